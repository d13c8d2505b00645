//! `save` and `load`, and the questions that keep work from being lost.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{Position, Shell, session_path};
use crate::render::{Answer, Console, Text, Tone};
use crate::repl::{looking, saving};
use crate::session::{Keep, SessionFile, Settings, folder_of};
use crate::support::Map;
use crate::syntax::{Diagnostic, plural, source};

/// A file is the session's own only while it holds what the session last read or wrote there.
#[derive(Default)]
pub(super) struct OwnFiles(Map<PathBuf, blake3::Hash>);

impl OwnFiles {
    fn identify(path: &Path) -> Option<(PathBuf, blake3::Hash)> {
        let path = path.canonicalize().ok().filter(|path| path.is_file())?;
        let hash = blake3::Hasher::new().update_reader(File::open(&path).ok()?).ok()?.finalize();
        Some((path, hash))
    }

    fn note(&mut self, path: &Path) {
        self.0.extend(Self::identify(path));
    }

    /// Why the file must not be replaced without a question.
    fn objection(&self, path: &Path) -> Option<&'static str> {
        match path.canonicalize().ok().and_then(|path| self.0.get(&path)) {
            Some(known) if Self::identify(path).is_some_and(|(_, hash)| hash == *known) => None,
            Some(_) => Some("was changed by another program"),
            None => Some("exists"),
        }
    }
}

impl Shell {
    pub(super) fn load(
        &mut self,
        path: &Path,
        position: Position,
        console: &mut dyn Console,
    ) -> Result<Text, Diagnostic> {
        let mut next = Self::read(self.settings, path, console)?;
        let saved_to = self.leave(position, console)?;
        // The answer to the question about saving may have been this very file.
        if saved_to.is_some_and(|saved| is_same_file(&saved, path)) {
            next = Self::read(self.settings, path, console)?;
        }
        *self = next;
        Ok(self.summary(Text::plain("Loaded ").and(Tone::Name, path.display().to_string())))
    }

    /// Resumes a session that was never saved, and so belongs to no file.
    pub fn recover(&mut self, path: &Path, console: &mut dyn Console) -> Result<Text, Diagnostic> {
        *self = Self::read(self.settings, path, console)?;
        (self.file, self.saved_revision, self.session.folder) = (None, None, ".".into());
        Ok(self.summary(Text::plain("Recovered")))
    }

    fn summary(&mut self, start: Text) -> Text {
        let session = &mut self.session;
        let (theorems, steps) = (plural(session.results().len(), "theorem"), plural(session.steps(), "step"));
        start.and(Tone::Plain, format!(": {theorems}, {steps}")).then(looking::resumed_proof(session))
    }

    fn read(settings: Settings, path: &Path, console: &mut dyn Console) -> Result<Self, Diagnostic> {
        let (file, mut warnings) = (SessionFile::read(path)?, Vec::new());
        let session = file.run(settings, Keep::Everything, &mut |_, _, accepted| warnings.extend(accepted.warnings))?;
        if session.theory().is_none() {
            session.finish(&file.name)?;
        }
        console.report_warnings(&warnings);
        let mut shell = Self::around(settings, session, Some(path.into()));
        shell.own_files.note(path);
        Ok(shell)
    }

    /// Offers to save a session that another is about to replace, and tells where it was saved.
    pub fn leave(&mut self, position: Position, console: &mut dyn Console) -> Result<Option<PathBuf>, Diagnostic> {
        if !self.has_unsaved_work() {
            return Ok(None);
        }
        let path = match confirm(console, "The session is not saved. Save it first?")? {
            Some(false) => return Ok(None),
            Some(true) if self.file.is_some() => None,
            Some(true) => match console.ask("File name: ") {
                Answer::Typed(name) if !name.trim().is_empty() => Some(session_path(name.trim())),
                _ => return Err(cancelled()),
            },
            None => {
                // A script must not pass by walking away from a theorem.
                self.report_unfinished(position.file, console);
                return Ok(None);
            }
        };
        let saved = self.save(path, false, console)?;
        console.print(&saved);
        Ok(self.file.clone())
    }

    pub fn report_unfinished(&self, file: &str, console: &mut dyn Console) {
        if self.session.proof().goal.is_some()
            && let Err(error) = self.session.finish(file)
        {
            console.report(&error);
        }
    }

    pub(super) fn save(
        &mut self,
        path: Option<PathBuf>,
        force: bool,
        console: &mut dyn Console,
    ) -> Result<Text, Diagnostic> {
        looking::require_theory(&self.session)?;
        let Some(path) = path.or_else(|| self.file.clone()) else {
            return Err(Diagnostic::unreadable("this session has no file yet").help("name one: `save work.proof`"));
        };
        let (name, text) = (path.display().to_string(), self.session.transcript(folder_of(&path)));
        if !force
            && saving::holds_other_text(&path, &text)
            && let Some(objection) = self.own_files.objection(&path)
            && confirm(console, &format!("{name} {objection}. Replace it?"))? != Some(true)
        {
            return Err(Diagnostic::unreadable(format!("{name} {objection}, and was left as it is"))
                .help(format!("choose another name, or replace it with `save {name} --force`")));
        }
        saving::write_atomically(&path, &text).map_err(|error| {
            Diagnostic::unreadable(format!("cannot write {name}: {}", source::describe(&error)))
                .help("the session is still here: name a file in a folder that exists and that you may write to")
        })?;
        self.own_files.note(&path);
        (self.file, self.saved_revision) = (Some(path), Some(self.session.revision()));
        let open = self.session.proof().goal.as_ref().map(|goal| format!(", with `{}` unfinished", goal.name));
        Ok(Text::plain("Saved ").and(Tone::Name, name).and(Tone::Plain, open.unwrap_or_default()))
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

fn cancelled() -> Diagnostic {
    Diagnostic::warning("cancelled, and nothing has changed")
}

/// Yes or no, or `None` if there is nobody to ask.
pub fn confirm(console: &mut dyn Console, question: &str) -> Result<Option<bool>, Diagnostic> {
    loop {
        match console.ask(&format!("{question} [y/n] ")) {
            Answer::Typed(word) => match word.trim().to_lowercase().as_str() {
                "y" | "yes" => return Ok(Some(true)),
                "n" | "no" => return Ok(Some(false)),
                _ => {}
            },
            Answer::Cancelled => return Err(cancelled()),
            Answer::Nobody => return Ok(None),
        }
    }
}
