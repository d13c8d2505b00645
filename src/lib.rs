//! A Hilbert-style proof assistant that checks each step with polynomial fingerprints.
#![allow(dead_code, unused_imports)]

mod cli;
mod fingerprint;
#[cfg(test)]
mod fixture;
mod kernel;
mod repl;
mod session;
mod signature;
mod support;
mod syntax;
mod tactics;
mod terms;
mod theory;

#[doc(hidden)]
pub use cli::main;
