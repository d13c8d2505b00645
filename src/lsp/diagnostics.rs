//! The prompt's errors and warnings, and their fixes, in the protocol's terms.

use std::collections::HashMap;

use lsp_types::{CodeAction, CodeActionKind, DiagnosticSeverity, Position, Range, TextEdit, Uri, WorkspaceEdit};

use super::analysis::{Analysis, Entry};
use super::positions;
use crate::syntax::{Diagnostic, Fault, Span};

fn message(diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.title.clone()];
    lines.extend((!diagnostic.label.is_empty()).then(|| diagnostic.label.clone()));
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.helps.iter().map(|help| format!("help: {help}")));
    if let Some(cause) = &diagnostic.cause {
        let place =
            cause.place.as_ref().map(|place| format!(" in {}:{}", place.file, place.line())).unwrap_or_default();
        lines.push(format!("because{place}: {}", message(cause)));
    }
    lines.join("\n")
}

/// The range of a span of the command that the diagnostic is about.
fn range_in(entry: &Entry, diagnostic: &Diagnostic, span: impl Fn(&crate::syntax::Place) -> Span) -> Range {
    match &diagnostic.place {
        Some(place) => {
            positions::range(&place.text, place.first_line.saturating_add_signed(entry.moved_by).max(1), span(place))
        }
        None => Range::new(Position::new(entry.line as u32 - 1, 0), Position::new(entry.line as u32 - 1, 0)),
    }
}

fn converted(entry: &Entry, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let severity =
        if diagnostic.fault == Fault::Warning { DiagnosticSeverity::WARNING } else { DiagnosticSeverity::ERROR };
    lsp_types::Diagnostic {
        range: range_in(entry, diagnostic, |place| place.span),
        severity: Some(severity),
        source: Some(env!("CARGO_PKG_NAME").into()),
        message: message(diagnostic),
        ..Default::default()
    }
}

fn each(analysis: &Analysis) -> impl Iterator<Item = (&Entry, &Diagnostic)> {
    analysis.entries.iter().flat_map(|entry| entry.diagnostics.iter().map(move |diagnostic| (entry, diagnostic)))
}

pub fn all(analysis: &Analysis) -> Vec<lsp_types::Diagnostic> {
    each(analysis).map(|(entry, diagnostic)| converted(entry, diagnostic)).collect()
}

/// The fixes of the commands that the range touches.
#[expect(clippy::mutable_key_type, reason = "the protocol's crate keys its edits by URI")]
pub fn actions(analysis: &Analysis, uri: &Uri, range: Range) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    for (entry, diagnostic) in each(analysis) {
        let Some(place) = &diagnostic.place else { continue };
        let whole = range_in(entry, diagnostic, |place| Span::all_of(&place.text));
        if whole.end.line < range.start.line || range.end.line < whole.start.line {
            continue;
        }
        for fix in &diagnostic.fixes {
            let changes = HashMap::from([(uri.clone(), vec![TextEdit::new(whole, fix.edit.applied_to(&place.text))])]);
            actions.push(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![converted(entry, diagnostic)]),
                edit: Some(WorkspaceEdit::new(changes)),
                ..Default::default()
            });
        }
    }
    actions
}
