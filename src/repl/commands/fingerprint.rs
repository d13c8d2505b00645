//! `fingerprint`: prints the whole fingerprint of a line or an expression.

use super::line_or_expression;
use crate::render::{Text, matrices};
use crate::repl::argument::CommandArgument;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    let (argument, symbolic) = argument.without_flag("--symbolic");
    line_or_expression::draw(session, argument, "fingerprint", |session, fingerprint| {
        matrices::describe(session, fingerprint, symbolic)
    })
}
