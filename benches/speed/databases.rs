//! Real Metamath databases: speed beside the other verifiers, growth, and the operations that trees would need.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::factors;
use crate::{compare, file, header, knife, verify};

pub const DEBIAN: &str = "/usr/share/metamath/databases";
const K_PROOFS: [&str; 2] = ["transfer", "transfer-batch-1k"];

/// Debian's set.mm, and the K framework's proofs if the folder `shared` lies beside the checkout.
fn real_databases() -> Vec<(String, PathBuf)> {
    let set = Path::new(DEBIAN).join("set.mm");
    assert!(set.exists(), "install Debian's metamath-databases");
    let mut databases = vec![("set.mm".into(), set)];
    for name in K_PROOFS {
        let packed = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../shared/data/metamath/k/{name}.mm.xz"));
        if !packed.exists() {
            println!("{} is missing, and is left out.\n", packed.display());
            continue;
        }
        let unpacked = Command::new("xz").arg("-dc").arg(packed).output().expect("xz is installed").stdout;
        databases.push((format!("{name}.mm"), file(&format!("{name}.mm"), String::from_utf8(unpacked).unwrap())));
    }
    databases
}

pub fn speed() {
    let cores = std::thread::available_parallelism().unwrap().into();
    for (name, path) in real_databases() {
        let rows = vec![
            ("`--mode fingerprint`".into(), verify("", &path)),
            ("`--mode exact`".into(), verify("--mode exact", &path)),
            ("metamath-knife, 1 thread".into(), knife::verify(&path, 1)),
            (format!("metamath-knife, {cores} threads"), knife::verify(&path, cores)),
        ];
        compare(&format!("`{name}`"), rows, 5);
    }
}

pub fn operations() {
    header(&["millions of multiplications", "products", "the paper's 2x2 trees", "sound trees, k = 4", "k = 6"]);
    for (name, path) in real_databases() {
        let counted = Command::new(knife::program("count")).arg(path).output().unwrap();
        assert!(counted.status.success());
        println!("| `{name}` | {} |", String::from_utf8_lossy(&counted.stdout).trim());
    }
}

pub fn growth() {
    header(&["ten copies of", "`fingerprint`", "`exact`"]);
    for (name, path) in real_databases().into_iter().take(2) {
        let text = std::fs::read_to_string(path).unwrap();
        let paths = [1, 10]
            .map(|count| file(&format!("copies-{count}.mm"), (0..count).map(|copy| renamed(&text, copy)).collect()));
        let cells = ["fingerprint", "exact"].map(|mode| {
            let [time, memory] = factors(&paths.each_ref().map(|path| verify(&format!("--mode {mode}"), path)), 3);
            format!("{time:.1}, {memory:.1}")
        });
        println!("| `{name}` | {} |", cells.join(" | "));
    }
}

/// The database with a suffix on each label and symbol, so that copies of it can follow one another.
fn renamed(text: &str, copy: usize) -> String {
    let mut output = String::new();
    let mut is_in_comment = false;
    let mut is_in_proof = false;
    let mut is_in_letters = false;
    for token in text.split_ascii_whitespace() {
        output += token;
        match token {
            "$(" | "$)" => is_in_comment = token == "$(",
            _ if is_in_comment => {}
            "$=" | "$." => {
                is_in_proof = token == "$=";
                is_in_letters = false;
            }
            "(" | ")" if is_in_proof => is_in_letters = token == ")",
            _ if is_in_letters || token.starts_with('$') => {}
            _ => output += &format!("_{copy}"),
        }
        output.push(if token == "$." { '\n' } else { ' ' });
    }
    output
}
