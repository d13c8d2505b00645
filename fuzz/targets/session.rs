//! The public interface: the modes must give one verdict on any text.
#![no_main]

use polyproof::{Mode, Options, verify};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = polyproof::fuzzing::without_paths(text);
    let verdicts = [Mode::Exact, Mode::Fingerprint, Mode::Both]
        .map(|mode| verify(&text, Options::default().mode(mode).seed(1)).inspect_err(|error| drop(error.to_string())));
    // A limit, which differs between the modes, is neither a proof nor a wrong one.
    let is_wrong = verdicts.iter().any(|verdict| verdict.as_ref().is_err_and(|error| error.is_wrong_proof()));
    assert!(!is_wrong || verdicts.iter().all(Result::is_err), "{verdicts:#?}");
});
