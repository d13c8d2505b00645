//! Questions to the user that are answered with yes or no.

use crate::render::{Answer, Console};
use crate::syntax::Diagnostic;

pub fn cancelled() -> Diagnostic {
    Diagnostic::warning("cancelled, and nothing has changed")
}

/// Asks until the answer is yes or no. Returns `None` if there is nobody to ask.
pub fn confirm(console: &mut dyn Console, question: &str) -> Result<Option<bool>, Diagnostic> {
    loop {
        match console.ask(&format!("{question} [y/n] ")) {
            Answer::Typed(word) => match word.trim().to_lowercase().as_str() {
                "y" | "yes" => return Ok(Some(true)),
                "n" | "no" => return Ok(Some(false)),
                _ => {}
            },
            Answer::Cancelled => return Err(cancelled()),
            Answer::Nobody => return Ok(None),
        }
    }
}
