//! What a fuzzer calls. Each function takes any bytes, and panics only if the program breaks a promise.
//!
//! `fuzz/` guides its inputs by coverage, and `tests` makes a few from a fixed seed.

#[cfg(test)]
mod tests;

use std::path::Path;

use crate::export::{Outline, dot, latex, metamath};
use crate::render::{Console, Text, diagnostic};
use crate::repl::{Flow, Position, Shell};
use crate::session::{Keep, Session, Settings};
use crate::signature::Style;
use crate::syntax::{Command, Diagnostic, Fault, Parsed, PromptWord, source};
use crate::terms::{Checking, Mode};

const FILE: &str = "input";

/// Renders everything, as the real console does, and drops it.
struct Silent;

impl Console for Silent {
    fn print(&mut self, text: &Text) {
        text.render(true);
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        diagnostic::render(diagnostic, false);
    }
}

fn settings(mode: Mode) -> Settings {
    Settings { checking: Checking { mode, seed: Some(1), ..Checking::default() }, style: Style::Unicode }
}

/// The text, with a space after each slash that could lead to a file in another folder.
pub fn without_paths(text: &str) -> String {
    let mut pieces = text.split('/');
    let first = pieces.next().unwrap_or_default().to_string();
    pieces.fold(first, |text, piece| {
        text + if piece.starts_with(|c: char| c.is_ascii_digit() || " \\".contains(c)) { "/" } else { "/ " } + piece
    })
}

fn text_of(bytes: &[u8]) -> Option<String> {
    source::decode(FILE, bytes.into()).inspect_err(|error| Silent.report(error)).ok().map(|text| without_paths(&text))
}

/// Types each command but `save` and `load`, and tells how many were accepted.
fn type_into(shell: &mut Shell, text: &str) -> usize {
    let mut accepted = 0;
    for (line, command) in source::commands(text) {
        if matches!(Parsed::new(command).command, Ok(Command::AtPrompt(PromptWord::Save | PromptWord::Load, _))) {
            continue;
        }
        let before = shell.session().revision();
        match shell.run(command, Position { file: FILE, line }, &mut Silent) {
            Flow::Accepted => accepted += 1,
            Flow::Refused => assert_eq!(shell.session().revision(), before, "a refused command changed the session"),
            Flow::Quit => break,
        }
    }
    accepted
}

/// Runs a text that is known to be right. A limit may still stop it, and differs between the modes.
fn replay(mode: Mode, text: &str) -> Option<(Session, Outline)> {
    let (mut session, mut outline) = (settings(mode).new_session(Keep::Everything, Path::new(".")), Outline::default());
    match session.run_text(FILE, text, &mut |session, parsed, done| outline.record(session, parsed, &done.outcome)) {
        Ok(()) => Some((session, outline)),
        Err(error) if error.fault == Fault::Limit => None,
        Err(error) => panic!("{mode:?} refuses what was accepted:\n{}\n{text}", diagnostic::render(&error, false)),
    }
}

/// Commands at the prompt. What it would save must replay in another mode, and is then exported.
///
/// Tells how many commands were accepted.
pub fn commands(bytes: &[u8]) -> usize {
    let Some(text) = text_of(bytes) else { return 0 };
    let mut shell = Shell::new(settings(Mode::Both));
    let accepted = type_into(&mut shell, &text);
    let is_sound = shell.session().terms().fingerprints().checking().scheme == Checking::default().scheme;
    let (saved, mode) = (shell.session().transcript(Path::new(".")), [Mode::Exact, Mode::Fingerprint][text.len() % 2]);
    if is_sound && let Some((mut session, outline)) = replay(mode, &saved) {
        session
            .finish(FILE)
            .and_then(|()| latex::export(&mut session, &outline, FILE))
            .and_then(|_| dot::dependencies(&mut session, &outline, None))
            .and_then(|_| metamath::export(&mut session, &saved))
            .err()
            .inspect(|error| Silent.report(error));
    }
    accepted
}

/// A theory file. If it loads, it is listed, each of its axioms is used, and it is exported.
///
/// Tells whether it loaded.
pub fn theory(bytes: &[u8]) -> bool {
    let Some(text) = text_of(bytes) else { return false };
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (path, mut shell) = (folder.path().join("input.yaml"), Shell::new(settings(Mode::Both)));
    std::fs::write(&path, text).expect("a temporary file");
    if shell.open(&path, &mut Silent).inspect_err(|error| Silent.report(error)).is_err() {
        return false;
    }
    let facts = shell.session().names().facts.entries().iter();
    let uses: String = facts.map(|(name, _)| format!("use {name}\n")).collect();
    type_into(&mut shell, &format!("signature\naxioms\n{uses}explain\ntree 1\ntaut p -> p\nsearch _"));
    if let Some((mut session, _)) = replay(Mode::Fingerprint, &shell.session().transcript(Path::new("."))) {
        metamath::export(&mut session, "").err().inspect(|error| Silent.report(error));
    }
    true
}

/// A file to import. If no proof in it is reported, the session must verify.
///
/// Tells whether it did.
pub fn import(bytes: &[u8]) -> bool {
    match source::decode(FILE, bytes.into()).and_then(|text| crate::import::import(FILE, &text)) {
        Ok(imported) if imported.errors.is_empty() => replay(Mode::Fingerprint, &imported.session)
            .is_some_and(|(session, _)| session.finish(FILE).map(|()| true).expect("an import closes its theorems")),
        Ok(imported) => {
            imported.errors.iter().for_each(|error| Silent.report(error));
            false
        }
        Err(error) => {
            Silent.report(&error);
            false
        }
    }
}
