//! Runs a saved session, for `load`, `replay` and `verify` alike.

use std::path::Path;

use super::{Console, Settings, Text, Tone, outcome, verdict};
use crate::session::{Accepted, Keep, Outcome, Session};
use crate::support::limits;
use crate::syntax::{Diagnostic, Parsed, source};

pub struct SessionFile<'a> {
    path: &'a Path,
    /// The path as messages show it.
    pub name: String,
    pub text: String,
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl<'a> SessionFile<'a> {
    pub fn read(path: &'a Path) -> Result<Self, Diagnostic> {
        Ok(Self { path, name: path.display().to_string(), text: source::read(path, limits::FILE_BYTES)? })
    }

    pub fn folder(&self) -> &Path {
        folder_of(self.path)
    }

    /// Runs the file in a new session, up to its first error. A file can hold no prompt command, so it writes nothing.
    pub fn run(
        &self,
        settings: Settings,
        keep: Keep,
        each: &mut dyn FnMut(&mut Session, &Parsed, Accepted),
    ) -> Result<Session, Diagnostic> {
        let mut session = settings.new_session(keep, self.folder());
        session.run_text(&self.name, &self.text, each)?;
        Ok(session)
    }
}

/// Shows the comments and each step as the prompt would, and then the verdict.
pub fn replay(settings: Settings, path: &Path, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let file = SessionFile::read(path)?;
    let mut show = |session: &mut Session, parsed: &Parsed, accepted| show_accepted(session, parsed, accepted, console);
    let mut session = file.run(settings, Keep::Everything, &mut show)?;
    show_verdict(&mut session, &file.name, console)
}

pub fn show_accepted(session: &mut Session, parsed: &Parsed, accepted: Accepted, console: &mut dyn Console) {
    accepted.warnings.iter().for_each(|warning| console.report(warning));
    let text = match accepted.outcome {
        Outcome::Nothing => Text::of(Tone::Faint, parsed.text.original().trim()),
        outcome => outcome::describe(session, &outcome),
    };
    console.print(&text.respelled(&session.language()));
}

pub fn show_verdict(session: &mut Session, file: &str, console: &mut dyn Console) -> Result<(), Diagnostic> {
    session.finish(file)?;
    console.print(&verdict::of_session(session, file));
    Ok(())
}
