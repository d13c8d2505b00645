#![allow(dead_code, unused_imports)]
mod fingerprint;
mod kernel;
mod signature;
mod support;
mod syntax;
mod terms;
