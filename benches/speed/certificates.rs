//! The time and memory to make and to check a certificate. This needs `--features certificates`.

use std::path::{Path, PathBuf};

use crate::databases::DEBIAN;
use crate::measure::{Job, POLYPROOF, side_by_side};
use crate::{file, header, scratch};

fn job(arguments: &[&str], success: &'static str) -> Job {
    Job { command: [POLYPROOF].iter().chain(arguments).map(|word| word.to_string()).collect(), success }
}

/// A proof that fills the largest size class: the claim, a first step, steps of two rows each, and a last token.
fn largest() -> PathBuf {
    let steps = "next ".repeat(((1 << 18) - 3) / 2);
    file(
        "largest.mm",
        format!("$c |- $. start $a |- $. ${{ e $e |- $. next $a |- $. $}} full $p |- $= start {steps} $."),
    )
}

pub fn costs() {
    if !cfg!(feature = "certificates") {
        println!("Run `cargo bench --features certificates -- certificates`.");
        return;
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let erc20 = root.join("../shared/data/metamath/erc20");
    let theorems = [
        (erc20.join("45.erc20transfer_success_tm_0_6.mm"), "tm_0_6"),
        (erc20.join("9.erc20transfer_success.mm"), "tm_0"),
        (root.join("sessions/arithmetic.proof"), "mul_le_mul"),
        (Path::new(DEBIAN).join("set.mm"), "2p2e4"),
        (Path::new(DEBIAN).join("set.mm"), "sbth"),
        (largest(), "full"),
    ];
    header(&["theorem", "size class", "certify", "memory", "argument", "check"]);
    for (path, theorem) in theorems.iter().filter(|(path, _)| path.exists()) {
        let output = scratch().join("claim.cert");
        let [path, output] = [path, &output].map(|path| path.to_str().unwrap());
        let jobs = [
            job(&["certify", path, "--theorem", theorem, "-o", output], "wrote"),
            job(&["verify", output], "certifies"),
        ];
        let costs = side_by_side(&jobs, 3);
        let text = std::fs::read_to_string(output).unwrap();
        let class = text.lines().nth(1).unwrap().rsplit(' ').next().unwrap();
        let kilobytes = text.split_once("[argument]").unwrap().1.len() / 1000;
        let [certify, check] = [costs[0].time(), costs[1].time()];
        println!("| `{theorem}` | {class} | {certify} | {:.0} MB | {kilobytes} kB | {check} |", costs[0].megabytes);
    }
}
