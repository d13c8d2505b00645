//! The proof that is under way, and the single lines and `let` names that are asked for.

use super::rows::{self, Cells};
use super::{Text, Tone, outcome};
use crate::session::Session;
use crate::syntax::plural;
use crate::terms::Term;

/// A formula that is asked for by name is shown in full up to this many nodes.
const SHOWN_ON_REQUEST: f64 = 20_000.0;

/// When an open proof is resumed, this many of its last lines are shown.
const SHOWN_ON_RESUMING: usize = 20;

/// The goal and all the lines, or a note that there are none.
pub fn so_far(session: &mut Session) -> Text {
    let text = from_row(session, 0);
    if text.is_empty() { Text::plain("No proof is under way. `theorem NAME: FORMULA` starts one.") } else { text }
}

/// The goal and the last lines. The text is empty if no proof is under way.
pub fn resumed(session: &mut Session) -> Text {
    from_row(session, session.proof().rows.len().saturating_sub(SHOWN_ON_RESUMING))
}

fn from_row(session: &mut Session, first_row: usize) -> Text {
    let mut text = outcome::goal(session);
    if first_row > 0 {
        text.push(Text::of(Tone::Faint, format!("({}; `show` lists them all)", plural(first_row, "earlier line"))));
    }
    text.then(rows::table(session, first_row)).then(outcome::if_goal_reached(session))
}

pub fn line_in_full(session: &mut Session, index: usize) -> Text {
    let formula = session.proof().rows[index].line.formula();
    let mut cells = Cells::of(session, index);
    cells.formula = session.language().show_up_to(formula, SHOWN_ON_REQUEST);
    cells.as_step()
}

pub fn let_in_full(session: &mut Session, name: &str, term: Term) -> Text {
    let value = session.language().show_up_to(term, SHOWN_ON_REQUEST);
    Text::plain(format!("{name} := ")).and(Tone::Strong, value)
}
