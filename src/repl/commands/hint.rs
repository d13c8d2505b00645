//! `hint`: suggests steps that get nearer to the goal.

use crate::render::{Text, hints};
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session) -> Result<Text, Diagnostic> {
    let found = session.hints()?;
    Ok(hints::describe(found.iter().map(|hint| (hint.command.as_str(), hint.why.as_str()))))
}
