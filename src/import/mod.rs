//! From files of condensed-detachment proofs to sessions, or to a verdict. TPTP problems are read by [`tptp`] alone.
//!
//! An [`Input`] reads a file of any format a block at a time. [`import`] writes a session and runs it at once, so it
//! can state each step's result. [`check`] only asks the kernel for each proof, and forgets each block when it is done.

mod blocks;
mod check;
mod checker;
mod failures;
mod formulas;
mod input;
mod limits;
mod list;
mod plan;
mod pmproofs;
mod polish;
mod proof;
mod system;
pub mod tptp;
mod writer;

use std::ops::Range;

pub use check::{Event, Verdict, check};
pub use input::{Input, Opened};
pub use writer::import;

use proof::Proof;

enum Item {
    Comment(String),
    Axiom(Axiom),
    Theorem(ImportedTheorem),
}

/// An axiom that the theory lacks.
#[derive(Clone)]
struct Axiom {
    name: String,
    formula: String,
    at: Range<usize>,
}

struct ImportedTheorem {
    name: String,
    /// The theorem's name in the imported file.
    title: String,
    at: Range<usize>,
    /// The formula that the file claims for the proof, in the language of sessions.
    statement: Option<String>,
    /// A more general formula that the file also claims for the proof.
    result: Option<String>,
    /// Whether `|`, `&` and `<->` in the formulas are abbreviations, to be expanded.
    has_abbreviations: bool,
    /// Whether later proofs can cite this one.
    is_lemma: bool,
    /// If the proof cannot be read, only this theorem fails.
    proof: Result<Proof, ReadError>,
}

impl Item {
    fn as_theorem(&self) -> Option<&ImportedTheorem> {
        if let Item::Theorem(theorem) = self { Some(theorem) } else { None }
    }
}

/// What the formulas and proofs of a file need beyond propositional logic.
#[derive(Default)]
struct Needs {
    is_modal: bool,
    /// The binary connectives to declare, in the order of their first use.
    connectives: Vec<&'static str>,
}

impl Needs {
    fn theory(&self) -> &'static str {
        if self.is_modal { "modal-k" } else { "prop" }
    }
}

/// Text that cannot be read. It gets its line and column only if it is reported, since a file may have millions.
struct ReadError {
    at: Range<usize>,
    title: String,
    help: &'static str,
}

/// The text that a reader takes its slices from.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

impl Source<'_> {
    /// The byte range of `slice`, which must point into the text.
    fn range(self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr() as usize - self.0.as_ptr() as usize;
        start..start + slice.len()
    }

    fn error(self, slice: &str, title: impl Into<String>, help: &'static str) -> ReadError {
        ReadError { at: self.range(slice), title: title.into(), help }
    }
}
