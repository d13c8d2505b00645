//! What a session sets up for its proofs: its theory, notation, definitions and axioms. A certificate states these.

use std::rc::Rc;

use super::{Keep, Outcome, Session};
use crate::syntax::lexer::{self, TokenKind};
use crate::syntax::{Command, Diagnostic, Meaning, Parsed};
use crate::theory::{EnclosedFiles, Theory, split_at_where};

pub struct Preamble {
    pub theory: Rc<Theory>,
    pub entries: Vec<PreambleEntry>,
}

#[derive(Clone)]
pub enum PreambleEntry {
    Include(Rc<Preamble>),
    Let(String, PreambleCommand),
    /// A `declare`, `define` or `axiom`.
    Declaration(PreambleCommand),
}

#[derive(Clone)]
pub struct PreambleCommand {
    /// It is on one line, and has no comment.
    pub text: String,
    /// The `let` names that its formula uses.
    pub lets: Vec<String>,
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

    pub(super) fn add_to_preamble(&mut self, command: &Command, parsed: &Parsed, outcome: &Outcome) {
        let is_let = matches!(command, Command::Let { .. });
        if self.keep == Keep::Verdict || !is_let && !is_declaration(command) {
            return;
        }
        let text = parsed.text.as_str();
        let formula = match (command, outcome) {
            (&Command::Axiom { formula, .. }, Outcome::Axiom(fact)) if fact.kind().is_scheme() => {
                split_at_where(text, formula).map(|(formula, _)| formula)
            }
            (
                &(Command::Axiom { formula, .. }
                | Command::Let { value: formula, .. }
                | Command::Define { body: formula, .. }),
                _,
            ) => Some(formula),
            _ => None,
        };
        let lets = formula.map_or_else(Vec::new, |formula| self.lets_in(formula.of(text)));
        let recorded = PreambleCommand { text: without_comment(text), lets };
        let entry = match self.names().scope.lets().next_back() {
            Some((name, _)) if is_let => PreambleEntry::Let(name.into(), recorded),
            _ => PreambleEntry::Declaration(recorded),
        };
        self.document.preamble.push(entry);
    }

    fn lets_in(&self, formula: &str) -> Vec<String> {
        let scope = &self.names().scope;
        let mut lets = Vec::new();
        let mut token = lexer::token(scope, formula, 0);
        while token.kind != TokenKind::End {
            let name = lexer::name(scope, token.span.of(formula));
            if scope.meanings(&name).any(|meaning| matches!(meaning, Meaning::Let(_))) {
                lets.push(name.into_owned());
            }
            token = lexer::token(scope, formula, token.span.end());
        }
        lets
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
