//! Parses text into commands and expressions, and prints expressions as text.

mod ascii;
mod command;
mod definition;
mod diagnostic;
mod explain;
mod expression;
mod folding;
pub mod lexer;
pub mod manual;
mod operand_cache;
mod parse;
mod printer;
mod scope;
pub mod source;
pub mod spelling;
mod stream;
#[cfg(test)]
mod tests;

pub use command::{Action, Category, Command, Declared, PromptWord, Span, Step};
pub use definition::Definition;
pub use diagnostic::{Diagnostic, Fault, Place, list, nearest, plural};
pub use explain::with_article;
pub use expression::{Reader, Reading};
pub use parse::{Parsed, keyword};
pub use scope::{Meaning, Scope, ScopeMark};
pub use stream::for_each_command;

use crate::signature::Style;
use crate::terms::Terms;

/// What it takes to read and write formulas: their store, the names in scope and the preferred spellings.
pub struct Language<'a> {
    pub terms: &'a mut Terms,
    pub scope: &'a Scope,
    pub style: Style,
}
