//! Inlay hints, completion, the outline and formatting.

use lsp_types::{CompletionItem, CompletionList, DocumentSymbol, InlayHint, Position, Range, SymbolKind, TextEdit};

use super::analysis::Analysis;
use super::positions;
use crate::completion;
use crate::format::formatted;
use crate::session::{SessionFile, Settings};
use crate::syntax::{Action, Command, Diagnostic, Parsed, Span, list};

/// Shows after each step what it proves, unless the step says so itself; and before it, a number that is not written.
pub fn inlay_hints(analysis: &Analysis, range: Range) -> Vec<InlayHint> {
    let [first, last] = [range.start, range.end].map(|end| analysis.entry_at(end.line as usize + 1));
    let mut hints = Vec::new();
    for entry in analysis.entries.get(first..=last).unwrap_or_default() {
        let parsed = Parsed::new(&entry.text);
        let (Ok(Command::Step(step)), [line]) = (&parsed.command, &entry.lines[..]) else { continue };
        let whole = parsed.text.written_span(step.span.to(step.result.unwrap_or(step.span)));
        let mut hint = |offset: usize, label: String| {
            hints.push(InlayHint {
                position: positions::position(&entry.text, entry.line, offset),
                label: label.into(),
                padding_left: Some(offset == whole.end()),
                padding_right: Some(offset == whole.start()),
                kind: None,
                text_edits: None,
                tooltip: None,
                data: None,
            });
        };
        if step.label.is_none() {
            hint(whole.start(), format!("{}.", line.number));
        }
        let is_stated = step.result.is_some() || matches!(step.action, Action::Assume(_));
        let mut parts: Vec<String> = (!is_stated).then(|| format!("⊢ {}", line.shown)).into_iter().collect();
        if !line.rests_on.is_empty() {
            parts.push(format!("rests on {}", list(line.rests_on.iter().map(|(number, _)| number.to_string()), "and")));
        }
        if !parts.is_empty() {
            hint(whole.end(), parts.join("  "));
        }
    }
    hints
}

/// The session goes back to the command at the cursor, since only what stands above it may be cited.
pub fn completions(analysis: &mut Analysis, position: Position) -> CompletionList {
    let index = analysis.entry_at(position.line as usize + 1);
    analysis.go_back_to(index);
    let entry = &analysis.entries[index];
    let cursor = positions::offset(&entry.text, entry.line, position);
    let found = completion::complete(&analysis.session, None, &entry.text[..cursor]);
    let typed = &entry.text[cursor - found.replaced..cursor];
    let start = Position::new(position.line, position.character.saturating_sub(typed.encode_utf16().count() as u32));
    let item = |(place, candidate): (usize, completion::Candidate)| {
        // A LaTeX name is displayed with its glyph after it. An editor inserts that at once.
        let (name, glyph) = candidate.display.split_once(' ').filter(|_| typed.starts_with('\\')).unzip();
        let inserted =
            glyph.filter(|_| name == Some(&candidate.replacement)).map_or(candidate.replacement.clone(), String::from);
        CompletionItem {
            filter_text: Some(if name.is_some() { typed.into() } else { candidate.replacement.clone() }),
            sort_text: Some(format!("{place:06}")),
            text_edit: Some(TextEdit::new(Range::new(start, position), inserted).into()),
            label: candidate.display.clone(),
            ..Default::default()
        }
    };
    CompletionList { is_incomplete: true, items: found.candidates.into_iter().enumerate().map(item).collect() }
}

#[expect(deprecated, reason = "the protocol's crate has no constructor without that field")]
pub fn outline(analysis: &Analysis) -> Vec<DocumentSymbol> {
    let mut symbols: Vec<DocumentSymbol> = Vec::new();
    let mut open = None;
    for entry in &analysis.entries {
        let parsed = Parsed::new(&entry.text);
        let whole = positions::range(&entry.text, entry.line, Span::all_of(&entry.text));
        let (name, kind) = match parsed.command {
            Ok(Command::Step(_) | Command::Qed { .. }) if let Some(place) = open => {
                let theorem: &mut DocumentSymbol = &mut symbols[place];
                theorem.range.end = whole.end;
                open = open.filter(|_| matches!(parsed.command, Ok(Command::Step(_))));
                continue;
            }
            Ok(Command::Goal { name, .. }) => {
                open = Some(symbols.len());
                (name, SymbolKind::FUNCTION)
            }
            Ok(Command::Qed { name: Some(name) }) => (name, SymbolKind::FUNCTION),
            Ok(Command::Exercise { name, .. }) => (name, SymbolKind::INTERFACE),
            Ok(Command::Axiom { name, .. }) => (name, SymbolKind::CONSTANT),
            Ok(Command::Let { name, .. }) => (name, SymbolKind::VARIABLE),
            Ok(Command::Define { ref symbol, .. }) => (symbol.name, SymbolKind::OPERATOR),
            _ => continue,
        };
        let text = parsed.text.as_str();
        let statement = text[name.end()..].split('#').next().unwrap_or_default().trim_start_matches(": ").trim();
        symbols.push(DocumentSymbol {
            name: name.of(text).into(),
            detail: Some(statement.into()),
            kind,
            range: whole,
            selection_range: positions::range(&entry.text, entry.line, parsed.text.written_span(name)),
            children: None,
            tags: None,
            deprecated: None,
        });
    }
    symbols
}

/// Formatting keeps the number of lines, so each changed line is an edit, and the cursor stays where it is.
pub fn formatting(analysis: &Analysis, settings: Settings) -> Result<Vec<TextEdit>, Diagnostic> {
    let new = formatted(settings, &SessionFile::with_text(&analysis.path, analysis.text.clone()))?;
    let changed = analysis.text.lines().zip(new.lines()).zip(1..).filter(|((old, new), _)| old != new);
    Ok(changed
        .map(|((old, new), line)| TextEdit::new(positions::range(old, line, Span::all_of(old)), new.into()))
        .collect())
}
