//! Draws a diagnostic: its place as `FILE:LINE:COLUMN`, the line with the place underlined, notes and helps.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::syntax::spelling::escape_controls;
use crate::syntax::{Diagnostic, Fault, Place};

// When a line is too long to show, this many characters are kept before the place, in it and after it.
const KEPT_BEFORE: usize = 40;
const KEPT_INSIDE: usize = 60;
const KEPT_AFTER: usize = 30;
/// A message quotes what was typed, and that may be megabytes.
const LONGEST_MESSAGE: usize = 4_000;
const CUT: &str = "...";

pub fn render(diagnostic: &Diagnostic, colour: bool) -> String {
    let level = if diagnostic.fault == Fault::Warning { Level::WARNING } else { Level::ERROR };
    let causes = std::iter::successors(diagnostic.cause.as_ref(), |cause| cause.cause.as_ref());
    let causes = causes.map(|cause| draw(cause, Level::NOTE.with_name("because"), colour));
    std::iter::once(draw(diagnostic, level, colour)).chain(causes).collect::<Vec<_>>().join("\n")
}

fn draw(diagnostic: &Diagnostic, level: Level<'static>, colour: bool) -> String {
    let mut group = Group::with_title(level.primary_title(message(&diagnostic.title)));
    let mut positions = None;
    if let Some(place) = &diagnostic.place {
        let (line, span) = excerpt(place);
        let number = place.line();
        let columns = [line[..span.start].chars().count() + 1, place.column()];
        positions = Some(columns.map(|column| format!(":{number}:{column}")));
        let label = (!diagnostic.label.is_empty()).then(|| message(&diagnostic.label));
        let snippet = Snippet::source(line).path(message(&place.file)).line_start(number);
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(span).label(label)));
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(message(note)));
    let helps = diagnostic.helps.iter().map(|help| Level::HELP.message(message(help)));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    // The excerpt is already cut to size.
    let drawn = renderer.term_width(LONGEST_MESSAGE).render(&[group.elements(notes).elements(helps)]);
    // The renderer counts columns in the excerpt, which are not the file's once it is cut or escaped.
    match positions {
        Some([in_excerpt, in_file]) => drawn.replacen(&in_excerpt, &in_file, 1),
        None => drawn,
    }
}

fn message(words: &str) -> String {
    escape_controls(&without_middle(words, LONGEST_MESSAGE)).into_owned()
}

/// The line on which the place starts, fit to show, and where the place is in that.
fn excerpt(place: &Place) -> (String, Range<usize>) {
    let text = &place.text;
    let span = place.span;
    let before = text[..span.start()].rsplit('\n').next().unwrap_or_default();
    let rest = text[span.start()..].split('\n').next().unwrap_or_default();
    let (inside, after) = rest.split_at(rest.len().min(span.of(text).len()));
    let mut parts = [before, inside, after].map(String::from);
    if parts.iter().map(|part| part.chars().count()).sum::<usize>() > KEPT_BEFORE + KEPT_INSIDE + KEPT_AFTER {
        let end = last(before, KEPT_BEFORE);
        let start = first(after, KEPT_AFTER);
        parts = [
            if end == before { end.into() } else { format!("{CUT}{end}") },
            without_middle(inside, KEPT_INSIDE),
            if start == after { start.into() } else { format!("{start}{CUT}") },
        ];
    }
    let parts = parts.map(|part| escape_controls(&part).into_owned());
    (parts.concat(), parts[0].len()..parts[0].len() + parts[1].len())
}

fn first(text: &str, characters: usize) -> &str {
    &text[..text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)]
}

fn last(text: &str, characters: usize) -> &str {
    &text[text.char_indices().nth_back(characters - 1).map_or(0, |(at, _)| at)..]
}

fn without_middle(text: &str, characters: usize) -> String {
    if first(text, characters) == text {
        text.into()
    } else {
        format!("{}{CUT}{}", first(text, characters / 2), last(text, characters / 2))
    }
}
