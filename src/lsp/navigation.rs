//! What stands under the cursor: its description for a hover, and the place that defines it.

use std::path::Path;
use std::rc::Rc;

use lsp_types::{Hover, HoverContents, Location, MarkupContent, MarkupKind, Position, Range};

use super::analysis::{Analysis, ProofLine};
use super::positions;
use crate::kernel::Fact;
use crate::render::{facts, rows};
use crate::session::Site;
use crate::syntax::spelling::is_word_char;
use crate::syntax::{Action, Command, Parsed, Span, keyword, manual};
use crate::terms::LazyFingerprint;

enum Subject {
    /// A line of a proof, by its entry and its place among that entry's lines.
    Line(usize, usize),
    Fact(Rc<Fact>),
    Command(&'static manual::CommandHelp),
}

/// The latest line with this label in the proof that an entry belongs to.
fn cited_line(analysis: &Analysis, citing: usize, label: &str) -> Option<Subject> {
    let label = label.trim_matches(['(', ')']);
    let is_it = |line: &ProofLine| label.parse() == Ok(line.number) || line.name.as_deref() == Some(label);
    for (index, entry) in analysis.entries[..citing].iter().enumerate().rev() {
        if let Some(place) = entry.lines.iter().position(is_it) {
            return Some(Subject::Line(index, place));
        }
        if entry.starts_proof {
            break;
        }
    }
    None
}

fn subject(analysis: &Analysis, position: Position) -> Option<Subject> {
    let index = analysis.entry_at(position.line as usize + 1);
    let entry = &analysis.entries[index];
    let cursor = positions::offset(&entry.text, entry.line, position);
    let parsed = Parsed::new(&entry.text);
    let text = parsed.text.as_str();
    let is_under_cursor = |span: &Span| {
        let span = parsed.text.written_span(*span);
        (span.start()..=span.end()).contains(&cursor)
    };
    let fact = |name: &str| analysis.session.fact(name).ok().map(Subject::Fact);
    let own_line = || entry.lines.len().checked_sub(1).map(|last| Subject::Line(index, last));
    let word = &entry.text[entry.text[..cursor].trim_end_matches(is_word_char).len()..];
    let word = &word[..word.find(|c| !is_word_char(c)).unwrap_or(word.len())];
    let defined = || fact(&format!("{word}_def"));
    let command =
        || manual::find(keyword(text).of(text)).filter(|_| is_under_cursor(&keyword(text))).map(Subject::Command);
    match &parsed.command {
        Ok(Command::Step(step)) => {
            let (lines, lines_or_facts) = step.action.citations();
            match (&step.action, lines.into_iter().chain(lines_or_facts).find(is_under_cursor)) {
                (Action::Fact { name, .. }, _) if is_under_cursor(name) => fact(name.of(text)),
                (_, Some(cited)) => cited_line(analysis, index, cited.of(text)).or_else(|| fact(cited.of(text))),
                _ => defined().or_else(own_line).or_else(command),
            }
        }
        Ok(Command::Goal { name, .. } | Command::Exercise { name, .. } | Command::Axiom { name, .. })
            if is_under_cursor(name) =>
        {
            fact(name.of(text))
        }
        _ => defined().or_else(command),
    }
}

pub fn hover(analysis: &mut Analysis, position: Position) -> Option<Hover> {
    let subject = subject(analysis, position)?;
    let session = &mut analysis.session;
    let value = match subject {
        Subject::Command(help) => format!("{} {}\n{}", help.name, help.arguments, help.summary),
        Subject::Fact(fact) => {
            let fingerprint = fact
                .conclusion()
                .as_plain()
                .map(|formula| rows::short_fingerprint(session, LazyFingerprint::direct(formula)));
            facts::statement(session, &fact).render(false)
                + &fingerprint.map(|digits| format!("\nfingerprint {digits}")).unwrap_or_default()
        }
        Subject::Line(entry, place) => {
            let line = &analysis.entries[entry].lines[place];
            let mut text = format!("{}. {}", line.number, line.shown);
            for &(number, hypothesis) in &line.rests_on {
                text += &format!("\nrests on {number}. {}", session.language().show(hypothesis));
            }
            text + &format!("\nfingerprint {}", rows::short_fingerprint(session, LazyFingerprint::direct(line.formula)))
        }
    };
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value }), range: None })
}

/// A built-in library or theory is written to the folder, so that the editor can open it.
pub fn definition(analysis: &Analysis, position: Position, folder: Option<&Path>) -> Option<Location> {
    let (path, line) = match subject(analysis, position)? {
        Subject::Command(_) => return None,
        Subject::Line(entry, _) => (analysis.path.clone(), analysis.entries[entry].line),
        Subject::Fact(fact) => match analysis.session.site(&fact)? {
            Site::File { path, line } => (path, line),
            Site::BuiltIn { name, text, line } => {
                let path = folder?.join(name);
                std::fs::write(&path, text).ok()?;
                (path, line)
            }
        },
    };
    let start = Position::new(line as u32 - 1, 0);
    Some(Location::new(positions::uri_of(&path)?, Range::new(start, start)))
}
