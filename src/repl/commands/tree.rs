//! `tree`: draws the tree of a line or an expression.

use super::line_or_expression;
use crate::render::{Text, tree};
use crate::repl::argument::CommandArgument;
use crate::session::Session;
use crate::syntax::Diagnostic;

pub fn run(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    line_or_expression::draw(session, argument, "tree", |session, fingerprint| {
        tree::draw(session.language(), fingerprint.formula())
    })
}
