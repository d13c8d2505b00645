//! `axioms`: lists the axioms of the theory, those that were declared, and the definitions.

use crate::kernel::FactKind;
use crate::render::{Text, Tone, facts};
use crate::repl::shell::require_theory;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    let mut text = facts::of_kinds(session, &[FactKind::AxiomScheme, FactKind::Declared, FactKind::DeclaredScheme]);
    let definitions = facts::of_kinds(session, &[FactKind::Definition]);
    if !definitions.is_empty() {
        text.push(Text::of(Tone::Strong, "Definitions, which prove nothing new:").then(definitions));
    }
    Ok(if text.is_empty() { Text::plain("This theory has no axioms. `axiom` declares one.") } else { text })
}
