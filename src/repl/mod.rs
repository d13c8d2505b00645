//! The prompt.
//!
//! A [`Shell`] turns one command into text or a diagnostic, and hands them to a console. It knows nothing of
//! terminals: `terminal` feeds it from a line editor and `piped` from standard input.

mod assistance;
mod equation;
mod help;
mod looking;
pub mod piped;
mod saving;
mod shell;
mod stepping;
pub mod terminal;
mod tutorial;

pub use shell::Shell;
#[cfg(any(test, fuzzing))]
pub use shell::{Flow, Position};
pub use stepping::replay_by_steps;
