//! The commands of a saved session, shown as the prompt would show them.

use super::{Console, Text, Tone, outcome, verdict};
use crate::session::{Accepted, Outcome, Session};
use crate::syntax::{Diagnostic, Parsed};

pub fn show_accepted(session: &mut Session, parsed: &Parsed, accepted: Accepted, console: &mut dyn Console) {
    accepted.warnings.iter().for_each(|warning| console.report(warning));
    let text = match accepted.outcome {
        Outcome::Nothing => Text::of(Tone::Faint, parsed.text.original().trim()),
        outcome => outcome::describe(session, &outcome),
    };
    console.print(&text.respelled(&session.language()));
}

pub fn show_verdict(session: &mut Session, file: &str, console: &mut dyn Console) -> Result<(), Diagnostic> {
    session.finish(file)?;
    console.print(&verdict::of_session(session, file));
    Ok(())
}
