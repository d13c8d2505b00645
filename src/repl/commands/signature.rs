//! `signature`: lists what a formula may use.

use crate::render::{Text, signature};
use crate::repl::shell::require_theory;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    Ok(signature::describe(session))
}
