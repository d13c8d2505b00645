//! From files of condensed-detachment proofs to sessions.
//!
//! A reader for each format gives a [`Collection`]. The session is then written and run at once, so it can state each
//! step's result, and so a wrong proof is found under its name.

mod plan;
mod pmproofs;
mod polish;
mod summary;
mod writer;

use std::ops::Range;

pub use writer::import;

use crate::syntax::{Diagnostic, Place, Span};

/// The axioms that D-proofs number 1, 2 and 3 unless they list their own.
const STANDARD_AXIOMS: [(&str, &str); 3] = [("CpCqp", "K"), ("CCpCqrCCpqCpr", "S"), ("CCNpNqCqp", "N")];

/// The contents of an imported file, whichever format it is in.
#[derive(Default)]
struct Collection {
    format: &'static str,
    is_modal: bool,
    /// The `declare` commands for connectives that the theory lacks.
    declarations: Vec<String>,
    items: Vec<Item>,
}

enum Item {
    Comment(String),
    Axiom { name: String, formula: String, at: Range<usize> },
    Theorem(ImportedTheorem),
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
    /// The proof in reverse Polish order. If it cannot be read, only this theorem fails.
    proof: Result<Vec<ProofToken>, Diagnostic>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum ProofToken {
    Fact(String),
    Detach,
    Necessitate,
}

/// A file that is being imported, in plain characters.
#[derive(Clone, Copy)]
struct InputFile<'a> {
    file: &'a str,
    text: &'a str,
    /// The offset of each line, so that a file with many wrong proofs is not searched for each.
    line_starts: &'a [usize],
}

impl InputFile<'_> {
    /// The byte range of `slice`, which must point into the text.
    fn range(self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr() as usize - self.text.as_ptr() as usize;
        start..start + slice.len()
    }

    fn place(self, range: &Range<usize>) -> Place {
        let first_line = self.line_starts.partition_point(|&start| start <= range.start);
        let start = self.line_starts[first_line - 1];
        let text = self.text[start..].lines().next().unwrap_or_default();
        let span = Span::new(range.start - start, (range.end - start).min(text.len()));
        Place { file: self.file.into(), first_line, text: text.into(), span }
    }

    fn error(self, slice: &str, title: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::unreadable(title).placed(self.place(&self.range(slice))).help(help)
    }

    fn read(self) -> Result<Collection, Diagnostic> {
        let collection = if pmproofs::is_format_of(self.text) { pmproofs::read(self)? } else { summary::read(self)? };
        if collection.items.iter().any(|item| matches!(item, Item::Theorem(_))) {
            return Ok(collection);
        }
        Err(Diagnostic::unreadable(format!("{} holds no proof", self.file)).help(
            "import reads Metamath's pmproofs.txt, pmGenerator's summaries, and D-proofs such as `DD211`, one a line",
        ))
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect()
}

fn standard_axiom(number: &str) -> Option<String> {
    let index = number.parse::<usize>().ok()?.checked_sub(1)?;
    STANDARD_AXIOMS.get(index).map(|&(_, name)| name.into())
}
