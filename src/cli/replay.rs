//! `replay`: checks a session and shows each step.

use std::path::Path;

use crate::render::Console;
use crate::render::replay::{show_accepted, show_verdict};
use crate::session::{Keep, Session, SessionFile, Settings};
use crate::syntax::{Diagnostic, Parsed};

/// Shows the comments and each step as the prompt would, and then the verdict.
pub fn replay(settings: Settings, path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let file = SessionFile::read(path)?;
    let mut show = |session: &mut Session, parsed: &Parsed, accepted| show_accepted(session, parsed, accepted, console);
    let mut session = file.run(settings, Keep::Everything, &mut show)?;
    show_verdict(&mut session, &file.name, console)
}
