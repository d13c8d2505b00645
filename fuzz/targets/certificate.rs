#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    polyproof::fuzzing::certificate(bytes);
});
