//! What the user sees and types.
//!
//! A [`Shell`] turns one command into [`Text`] or a diagnostic, and hands them to a [`Console`]. It knows nothing of
//! terminals: `terminal` feeds it from a line editor and `piped` from standard input. [`replay`] shows a file's steps
//! in the same words.

mod assistance;
mod console;
mod equation;
mod files;
mod help;
mod layout;
mod looking;
mod matrices;
pub mod outcome;
pub mod piped;
pub mod report;
mod rows;
mod saving;
mod shell;
mod stepping;
mod symbols;
pub mod terminal;
mod text;
mod tree;
mod tutorial;
pub mod verdict;

use std::path::Path;

pub use console::{Console, Streams};
pub use files::{SessionFile, replay};
pub use shell::Shell;
#[cfg(any(test, fuzzing))]
pub use shell::{Flow, Position};
pub use stepping::replay_by_steps;
pub use text::{Text, Tone};

use crate::session::{Keep, Session};
use crate::signature::Style;
use crate::terms::Checking;

/// What the user chose, and every new session starts with.
#[derive(Clone, Copy)]
pub struct Settings {
    pub checking: Checking,
    pub style: Style,
}

impl Settings {
    pub fn new_session(self, keep: Keep, folder: &Path) -> Session {
        let mut session = Session::new(self.checking, keep, folder);
        session.style = self.style;
        session
    }
}
