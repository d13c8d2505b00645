//! A whole fingerprint with its occurrence matrices, as values or as the paper's polynomials.

use super::text::{glossary, padded};
use super::{Text, Tone, rows, verdict};
use crate::fingerprint::symbolic::Unknowns;
use crate::session::Session;
use crate::support::limits::Limit;
use crate::syntax::{Diagnostic, plural};
use crate::terms::{HexMatrix, LazyFingerprint, Part};

/// Occurrence matrices are printed for at most this many free variables.
const MOST_VARIABLES: usize = 50;

pub fn describe(session: &mut Session, fingerprint: LazyFingerprint, symbolic: bool) -> Result<Text, Diagnostic> {
    let free = session.terms().free(fingerprint.formula()).clone();
    let mut variables: Vec<_> = free.iter().collect();
    variables.sort_by_key(|&var| session.terms().signature().name_of(var));
    let left_out = variables.split_off(variables.len().min(MOST_VARIABLES)).len();
    let parts: Vec<Part> =
        [Part::Fingerprint].into_iter().chain(variables.into_iter().map(Part::Occurrences)).collect();

    let matrices =
        if symbolic { polynomials(session, fingerprint, &parts) } else { values(session, fingerprint, &parts) };
    let matrices = matrices.map_err(|limit| session.language().explain(&limit.into()))?;
    let mut text = Text::of(Tone::Strong, session.language().show(fingerprint.formula())).then(matrices);
    if left_out > 0 {
        text.push(Text::of(Tone::Faint, format!("{} not shown", plural(left_out, "more variable"))));
    }
    Ok(text)
}

fn heading(session: &mut Session, part: Part) -> String {
    match part {
        Part::Fingerprint => "fingerprint".into(),
        Part::Occurrences(var) => format!("occurrences of {}", session.language().variable(var)),
    }
}

fn polynomials(session: &mut Session, fingerprint: LazyFingerprint, parts: &[Part]) -> Result<Text, Limit> {
    let mut unknowns = Unknowns::default();
    let matrices = session.language().terms.polynomials(fingerprint.formula(), parts, &mut unknowns)?;
    let mut text = Text::of(Tone::Faint, "the paper's 2x2 matrices over the integers; bottom left is always 0");
    for (&part, matrix) in parts.iter().zip(matrices) {
        let [left, right, corner] = matrix.entries(&unknowns);
        text.push(Text::plain(heading(session, part)));
        text.push(glossary(&[("top left", &left), ("top right", &right), ("bottom right", &corner)]));
    }
    Ok(text)
}

fn values(session: &mut Session, fingerprint: LazyFingerprint, parts: &[Part]) -> Result<Text, Limit> {
    let checking = session.terms().fingerprints().checking();
    let strahler = session.terms().measure(fingerprint.formula()).strahler as usize;
    let dimension = checking.scheme.dimension(strahler);
    let scheme = checking.scheme.name();
    let evaluation = verdict::evaluation(checking);
    let short = rows::short_fingerprint(session, fingerprint);
    let about = format!("{short} for short; scheme {scheme}, dimension {dimension}, {evaluation}; in hexadecimal");
    let mut text = Text::of(Tone::Faint, about);
    for &part in parts {
        let tables = session.language().terms.tables(fingerprint, part, dimension)?;
        for (table, round) in tables.iter().zip(1..) {
            let round = if tables.len() > 1 { format!(", round {round}") } else { String::new() };
            text.push(Text::plain(heading(session, part) + &round).then(matrix(table)));
        }
    }
    Ok(text)
}

fn matrix(table: &HexMatrix) -> Text {
    rows_of(table).iter().map(|row| Text::plain(format!("  {row}"))).collect()
}

pub fn rows_of(table: &HexMatrix) -> Vec<String> {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let entries: Vec<String> = row.iter().enumerate().map(|(column, entry)| padded(entry, width(column))).collect();
        format!("[ {} ]", entries.join("  "))
    };
    table.iter().map(line).collect()
}
