//! The choices that outlast a session.

use std::path::Path;

use super::{Keep, Session};
use crate::signature::Style;
use crate::terms::Checking;

/// What the user chose, and every new session starts with.
#[derive(Clone, Copy)]
pub struct Settings {
    pub checking: Checking,
    pub style: Style,
}

impl Settings {
    pub fn new_session(self, keep: Keep, folder: &Path) -> Session {
        let mut session = Session::new(self.checking, keep, folder);
        session.style = self.style;
        session
    }
}
