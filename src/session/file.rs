//! Runs a saved session, for `load`, `replay` and `verify` alike.

use std::path::Path;

use super::{Accepted, Keep, Session, Settings};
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
        Ok(Self::with_text(path, source::read(path, limits::FILE_BYTES)?))
    }

    pub fn with_text(path: &'a Path, text: String) -> Self {
        Self { path, name: path.display().to_string(), text }
    }

    pub fn folder(&self) -> &Path {
        folder_of(self.path)
    }

    /// Runs the file so that work can go on from its end, where a theorem may be unfinished. Also gives its warnings.
    pub fn resume(&self, settings: Settings) -> Result<(Session, Vec<Diagnostic>), Diagnostic> {
        let mut warnings = Vec::new();
        let session = self.run(settings, Keep::Everything, &mut |_, _, accepted| warnings.extend(accepted.warnings))?;
        if session.theory().is_none() {
            session.finish(&self.name)?;
        }
        Ok((session, warnings))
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
