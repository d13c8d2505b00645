//! What a session sets up for its proofs: its theory, notation, definitions and axioms. A certificate states these.

use std::rc::Rc;

use super::{Keep, Session};
use crate::syntax::{Command, Diagnostic, Parsed};
use crate::theory::{EnclosedFiles, Theory};

pub struct Preamble {
    pub theory: Rc<Theory>,
    pub entries: Vec<PreambleEntry>,
}

/// The commands are on one line, and have no comments.
#[derive(Clone)]
pub enum PreambleEntry {
    Include(Rc<Preamble>),
    Let {
        name: String,
        command: String,
    },
    /// A `declare`, `define` or `axiom`.
    Declaration(String),
}

fn is_declaration(command: &Command) -> bool {
    matches!(
        command,
        Command::Declare(..)
            | Command::DeclareSort { .. }
            | Command::DeclareVariables(_)
            | Command::Define { .. }
            | Command::Axiom { .. }
    )
}

/// Only a quoted spelling can hold a `#` that starts no comment.
fn without_comment(command: &str) -> String {
    let mut is_quoted = false;
    let starts_comment = |c: char| {
        is_quoted ^= c == '"';
        c == '#' && !is_quoted
    };
    command[..command.find(starts_comment).unwrap_or(command.len())].trim().into()
}

impl Session {
    /// It is complete only if the session keeps everything.
    pub fn preamble(&self) -> Option<Preamble> {
        Some(Preamble { theory: self.theory()?.clone(), entries: self.document.preamble.clone() })
    }

    pub(super) fn add_to_preamble(&mut self, command: &Command, parsed: &Parsed) {
        let text = parsed.text.as_str();
        self.document.preamble.push(match command {
            _ if self.keep == Keep::Verdict => return,
            Command::Let { name, .. } => {
                PreambleEntry::Let { name: name.of(text).into(), command: without_comment(text) }
            }
            _ if is_declaration(command) => PreambleEntry::Declaration(without_comment(text)),
            _ => return,
        });
    }

    /// From now on the session runs only a preamble, and opens no file but these.
    pub fn enclose(&mut self, files: EnclosedFiles) {
        self.enclosed = Some(Rc::new(files));
    }

    pub(super) fn refuse_unless_preamble(command: &Command) -> Result<(), Diagnostic> {
        let sets_up =
            matches!(command, Command::Nothing | Command::Theory(_) | Command::Include(_) | Command::Let { .. });
        if sets_up || is_declaration(command) {
            return Ok(());
        }
        Err(Diagnostic::unreadable("this command cannot stand in the head of a certificate")
            .help("a head has only a theory, declarations, definitions and axioms; ask for a new certificate"))
    }
}
