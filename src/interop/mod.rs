//! Proofs from and for other programs.

pub mod dot;
pub mod import;
pub mod latex;
pub mod metamath;
mod outline;
pub mod report;

pub use outline::Outline;

use crate::session::Session;
use crate::support::{Map, limits};
use crate::syntax::Diagnostic;
use crate::terms::Term;

/// No export shortens a formula, so one that cannot be written out stops it.
fn refuse_if_too_large(session: &mut Session, formula: Term) -> Result<(), Diagnostic> {
    if session.terms().measure(formula).size <= limits::EXPORTED_NODES as f64 {
        return Ok(());
    }
    let (size, shown) = (session.language().size(formula), session.language().show(formula));
    Err(Diagnostic::limit(format!("a formula of {size} is too large to write out"))
        .note(format!("it is `{shown}`"))
        .help(format!(
            "an export takes formulas of up to {} nodes; `verify` checks this one as it is",
            limits::EXPORTED_NODES
        )))
}

/// For each line that has comments just above it, their text.
fn source_comments(text: &str) -> Map<usize, String> {
    let (mut comments, mut above) = (Map::default(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        match line.trim_start().strip_prefix('#') {
            Some(comment) => above.push(comment.trim()),
            None if above.is_empty() => {}
            None => drop(comments.insert(number, std::mem::take(&mut above).join(" "))),
        }
    }
    comments
}
