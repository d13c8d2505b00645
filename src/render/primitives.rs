//! The primitive steps behind a line, for `show --steps`.

use unicode_width::UnicodeWidthStr;

use super::text::padded;
use super::{Text, Tone};
use crate::session::Session;
use crate::syntax::plural;

/// No more steps than this are listed of any one proof. A hard tautology takes hundreds of thousands.
const MOST_STEPS: usize = 2_000;
const WIDEST_FORMULA: usize = 60;

/// Lists the steps of the proof's row at this index, and then those of each auxiliary lemma that they use.
pub fn describe(session: &mut Session, index: usize) -> Text {
    let mut text = Text::default();
    for expansion in session.expand(&session.proof().rows[index]) {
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
    text
}
