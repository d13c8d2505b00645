//! metamath-knife, the fastest Metamath verifier that we know.

use std::path::Path;
use std::process::Command;

use crate::measure::Job;
use crate::scratch;

/// Builds `benches/knife` if it must, and gives the job that verifies a database with it.
pub fn verify(database: &Path, threads: usize) -> Job {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/knife/Cargo.toml");
    let target = scratch().join("knife");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--examples", "--manifest-path"]).arg(manifest);
    assert!(cargo.arg("--target-dir").arg(&target).status().unwrap().success(), "knife could not be built");
    let program = target.join("release/examples/knife");
    let command = vec![program.display().to_string(), database.display().to_string(), threads.to_string()];
    Job { command, success: "0 diagnostics" }
}
