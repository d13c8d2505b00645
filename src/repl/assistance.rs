//! What the tactics have to show: hints, and the primitive steps behind a line.

use unicode_width::UnicodeWidthStr;

use super::looking::no_line;
use super::shell::CommandArgument;
use crate::render::text::{glossary, padded};
use crate::render::{Text, Tone};
use crate::session::Session;
use crate::syntax::{Diagnostic, plural};

/// Of each proof that is listed. A hard tautology takes hundreds of thousands.
const MOST_STEPS: usize = 2_000;
const WIDEST_FORMULA: usize = 60;

pub fn hints(session: &mut Session) -> Result<Text, Diagnostic> {
    let hints = session.hints()?;
    if hints.is_empty() {
        return Ok(Text::plain("No single step gets nearer. `search` finds facts, and `show` the lines so far."));
    }
    // As comments, the reasons can be pasted along with the steps.
    let reasons: Vec<String> = hints.iter().map(|hint| format!("# {}", hint.why)).collect();
    let entries = hints.iter().zip(&reasons).map(|(hint, why)| (hint.command.as_str(), why.as_str()));
    Ok(glossary(&entries.collect::<Vec<_>>()))
}

pub fn steps(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    let row =
        if argument.text().is_empty() { session.proof().rows.last() } else { session.proof().row(argument.text()) };
    let mut text = Text::default();
    for expansion in session.expand(row.ok_or_else(|| no_line(argument))?) {
        if let Some(lemma) = &expansion.lemma {
            text.push(Text::plain("where ").and(Tone::Strong, session.show_fact(lemma)));
        } else if expansion.steps.is_empty() {
            text.push(Text::plain("This line repeats an earlier one, and takes no step."));
        }
        let shown = &expansion.steps[..expansion.steps.len().min(MOST_STEPS)];
        let formulas: Vec<String> = shown.iter().map(|step| session.language().show(step.formula)).collect();
        let width = formulas.iter().map(|formula| formula.width()).max().unwrap_or(0).min(WIDEST_FORMULA);
        for (step, formula) in shown.iter().zip(formulas) {
            let label = Text::of(Tone::Name, format!("{:>7} ", step.label));
            text.push(label.and(Tone::Strong, padded(&formula, width)).and(Tone::Plain, format!("  {}", step.reason)));
        }
        if expansion.steps.len() > shown.len() {
            text.push(Text::of(
                Tone::Faint,
                format!("  and {}", plural(expansion.steps.len() - shown.len(), "more step")),
            ));
        }
    }
    Ok(text)
}
