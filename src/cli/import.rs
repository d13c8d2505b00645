//! `import`: turns condensed-detachment proofs into a session.

use std::path::Path;

use crate::import;
use crate::render::{Console, Text};
use crate::session::Settings;
use crate::support::limits;
use crate::syntax::{Diagnostic, source};

pub fn run(path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let text = source::read(path, limits::FILE_BYTES)?;
    let imported = import::import(&path.display().to_string(), &text)?;
    console.print(&Text::plain(imported.session.trim_end()));
    for error in &imported.errors {
        console.report(error);
    }
    Ok(())
}

/// Checks the proofs and writes no session.
pub fn check(_settings: Settings, path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let text = source::read(path, limits::FILE_BYTES)?;
    for error in &import::import(&path.display().to_string(), &text)?.errors {
        console.report(error);
    }
    Ok(())
}
