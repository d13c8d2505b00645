//! `knife FILE THREADS` verifies a database as metamath-knife does. Only that program's library is on crates.io.

use metamath_rs::database::{Database, DbOptions};

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let jobs = arguments[2].parse().expect("the second argument is a number of threads");
    let mut database = Database::new(DbOptions { jobs, autosplit: jobs > 1, ..DbOptions::default() });
    database.parse(arguments[1].clone(), Vec::new());
    database.verify_pass();
    println!("{} diagnostics", database.diag_notations().len());
    // Taking the database apart would only add to its time.
    std::mem::forget(database);
}
