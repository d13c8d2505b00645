//! `exercises`: lists the exercises of a sheet, and which are left.

use crate::render::{Text, sheet};
use crate::session::Session;

pub fn run(session: &mut Session) -> Text {
    let text = sheet::all(session);
    if text.is_empty() {
        Text::plain("This session has no exercises. `load` a sheet, or set one with `exercise`.")
    } else {
        text
    }
}
