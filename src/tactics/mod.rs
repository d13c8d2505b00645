//! Search and rewriting that propose steps. Every line here comes from the kernel, so a fault can only fail a proof.

mod matching;

pub use matching::{Application, in_place_of};

use crate::kernel::{Kernel, Refusal};
use crate::signature::Var;
use crate::support::limits::Limit;
use crate::terms::{Template, Term, TermError};
use crate::theory::Namespace;

pub struct Prover<'a> {
    pub kernel: &'a mut Kernel,
    pub names: &'a Namespace,
}

/// Why a tactic found no proof.
#[derive(Clone, Debug)]
pub enum Failure {
    Refused(Refusal),
    /// A part of a fact has another shape than the formula that it must become.
    NoMatch {
        pattern: Template,
        target: Term,
    },
    /// One variable would need two values.
    Conflict {
        var: Var,
        first: Term,
        second: Term,
    },
    /// Several values would do, and they give different results.
    Ambiguous(Var),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Failure::Refused(refusal)
    }
}

impl From<TermError> for Failure {
    fn from(error: TermError) -> Self {
        Failure::Refused(error.into())
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Failure::Refused(limit.into())
    }
}

impl Failure {
    /// Whether trying another way is pointless or would hide something that the user must see.
    pub fn is_final(&self) -> bool {
        let is_final = |error: &TermError| {
            matches!(error, TermError::Limit(_) | TermError::Collision { .. } | TermError::Inconsistent { .. })
        };
        matches!(self, Failure::Refused(Refusal::Term(error)) if is_final(error))
    }
}
