//! Stands in for the argument in a build without the feature `certificates`.

use std::convert::Infallible;

use super::SizeClass;
use super::statement::Statement;
use crate::metamath::{Database, StatementId};
use crate::syntax::Diagnostic;

pub struct Absent;

impl From<Absent> for Diagnostic {
    fn from(_: Absent) -> Self {
        Diagnostic::unreadable("this polyproof was built without certificates")
            .note("their proof system is slow to compile, so it is left out unless you ask for it")
            .help("in polyproof's source folder, run `cargo install --locked --path . --features certificates`")
    }
}

pub fn refuse_if_absent() -> Result<(), Diagnostic> {
    Err(Absent.into())
}

pub struct Prover {
    never: Infallible,
    pub smallest_class: SizeClass,
}

impl Prover {
    pub fn new(_: &Statement, _: &Database, _: StatementId) -> Result<Self, Absent> {
        Err(Absent)
    }

    pub fn rows(&self) -> usize {
        match self.never {}
    }

    pub fn prove(&self, _: &str, _: SizeClass, _: &(dyn Fn() + Sync)) -> Result<Vec<u8>, Absent> {
        match self.never {}
    }
}

pub fn check(_: &str, _: &str, _: SizeClass, _: &Statement, _: &[u8]) -> Result<(), Diagnostic> {
    Err(Absent.into())
}
