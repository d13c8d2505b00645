//! metamath-knife, the fastest other Metamath verifier that we know.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::Job;
use crate::scratch;

/// The path of a program of `benches/knife`, which is built first if it must be.
pub fn program(name: &str) -> PathBuf {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/knife/Cargo.toml");
    let target = scratch().join("knife");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--example", name, "--manifest-path"]).arg(manifest);
    assert!(cargo.arg("--target-dir").arg(&target).status().unwrap().success(), "{name} could not be built");
    target.join("release/examples").join(name)
}

/// Its verdict is not looked at: it applies an outermost `$d` to earlier statements too, and so refuses one proof in
/// each of the K framework's databases. It still checks all the others.
pub fn verify(database: &Path, threads: usize) -> Job {
    let command = vec![program("knife").display().to_string(), database.display().to_string(), threads.to_string()];
    Job { command, success: " diagnostics" }
}
