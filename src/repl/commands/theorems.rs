//! `theorems`: lists the theorems and the derived rules.

use crate::kernel::FactKind;
use crate::render::{Text, facts};
use crate::repl::shell::require_theory;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    let text = facts::of_kinds(session, &[FactKind::Theorem, FactKind::DerivedRule]);
    Ok(if text.is_empty() { Text::plain("Nothing is proved yet.") } else { text })
}
