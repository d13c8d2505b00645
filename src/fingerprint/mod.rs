//! The mathematics of fingerprints: the two schemes, the fields, polynomials and error bounds.
//!
//! Nothing here knows how formulas are stored. `docs/fingerprints.md` has the definitions and the proof of the bound.

pub mod algebra;
mod bound;
mod fields;
mod mersenne;
mod point;
mod product;
pub mod symbolic;

pub use bound::{ErrorBound, remedy};
pub use fields::{Bn254, FieldChoice, Goldilocks};
pub use mersenne::M127;
pub use point::{Point, Seed};
pub use product::{Product, StringField};

/// How formulas become field elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Vectors whose dimension follows the formula. Two formulas rarely collide, and the chance is bounded.
    #[default]
    Sound,
    /// The published 2x2 matrices. Some formulas always collide, so it can accept false theorems.
    Paper,
}

impl Scheme {
    /// The paper's fingerprint is a matrix, and the sound one a single column.
    pub(crate) fn columns(self) -> usize {
        match self {
            Scheme::Sound => 1,
            Scheme::Paper => 2,
        }
    }

    /// The rows that a formula of this Strahler number needs.
    pub(crate) fn dimension(self, strahler: usize) -> usize {
        match self {
            Scheme::Sound => strahler,
            Scheme::Paper => 2,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Scheme::Sound => "sound",
            Scheme::Paper => "paper",
        }
    }
}
