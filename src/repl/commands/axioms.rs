//! `axioms`: lists the axioms of the theory, and those that were declared.

use crate::kernel::FactKind;
use crate::render::{Text, facts};
use crate::repl::shell::require_theory;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    let text = facts::of_kinds(session, &[FactKind::AxiomScheme, FactKind::Declared]);
    Ok(if text.is_empty() { Text::plain("This theory has no axioms. `axiom` declares one.") } else { text })
}
