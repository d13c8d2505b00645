#![allow(dead_code, unused_imports)]
mod fingerprint;
#[cfg(test)]
mod fixture;
mod kernel;
mod signature;
mod support;
mod syntax;
mod terms;
mod theory;
