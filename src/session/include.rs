//! `include`: checks another session, once, and brings in what it declares and proves.
//!
//! The other file is read with its own theory's letters and sees none of our names, so it means what it means alone.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Document, Outcome, Running, Session};
use crate::support::{Map, limits, with_stack_room};
use crate::syntax::{Diagnostic, Span, list, source};
use crate::theory::{Namespace, Theory};

/// The sessions that are built into the program.
pub const LIBRARIES: &[(&str, &str)] = &[
    ("propositional", include_str!("../../sessions/propositional.proof")),
    ("quantifiers", include_str!("../../sessions/quantifiers.proof")),
    ("equality", include_str!("../../sessions/equality.proof")),
];

pub(super) fn library(name: &str) -> Option<(&'static str, &'static str)> {
    LIBRARIES.iter().copied().find(|&(known, _)| known.eq_ignore_ascii_case(name))
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Source {
    Library(&'static str),
    File(PathBuf),
}

/// What a file adds to its theory.
struct Checked {
    names: Namespace,
    theory: Rc<Theory>,
}

#[derive(Default)]
pub(super) struct Includes {
    checked: Map<Source, Rc<Checked>>,
    order: Vec<Source>,
    /// The files being checked, outermost first, each with its name and the theory that includes it.
    running: Vec<(Source, String, Rc<Theory>)>,
}

impl Includes {
    pub fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn truncate(&mut self, len: usize) {
        for source in self.order.drain(len..) {
            self.checked.remove(&source);
        }
    }
}

impl Session {
    pub(super) fn include(&mut self, reference: Span, running: &Running) -> Result<Outcome, Diagnostic> {
        let name = running.parsed.path(reference);
        let checked = self.checked(name).map_err(|error| error.at(reference))?;
        // Within an included file, a theory may be loaded that this file's own does not extend.
        if let Some(ours) = self.theory().filter(|ours| !ours.is_or_extends(&checked.theory)) {
            return Err(not_extended(&checked.theory.name, &ours.name).at(reference));
        }
        let Document { names, used, .. } = &mut self.document;
        let before = names.facts.len();
        names.absorb(&mut self.kernel, &checked.names, checked.theory.names.mark(), used).map_err(|error| {
            Diagnostic::wrong(format!("{name} cannot be included here: {}", error.title))
                .at(reference)
                .help("rename one of the two, or include it earlier")
        })?;
        Ok(Outcome::Included { name: name.into(), facts: names.facts.len() - before })
    }

    fn checked(&mut self, name: &str) -> Result<Rc<Checked>, Diagnostic> {
        let path = self.path_of(name);
        let source = match library(name) {
            Some((name, _)) => Source::Library(name),
            None => Source::File(path.canonicalize().unwrap_or_else(|_| path.clone())),
        };
        if let Some(checked) = self.includes.checked.get(&source).cloned() {
            return Ok(checked);
        }
        self.refuse_cycle(&source, name)?;
        let (file, text) = match library(name) {
            Some((_, text)) => (name.to_string(), text.to_string()),
            None => (path.display().to_string(), read(name, &path)?),
        };
        let ours = self.theory().cloned().expect("a theory comes before `include`");
        self.includes.running.push((source.clone(), name.into(), ours));
        let folder = std::mem::replace(&mut self.folder, path.parent().unwrap_or(&path).into());
        let outer = std::mem::take(&mut self.document);
        let result =
            with_stack_room(|| self.run_text(&file, &text, &mut |_, _, _| {})).and_then(|()| self.finish(&file));
        let Document { theory, names, .. } = std::mem::replace(&mut self.document, outer);
        self.folder = folder;
        self.includes.running.pop();
        result.map_err(|error| Diagnostic::wrong(format!("{name} cannot be included")).because(error))?;
        let checked = Rc::new(Checked { names, theory: theory.expect("a finished session has a theory") });
        self.includes.checked.insert(source.clone(), checked.clone());
        self.includes.order.push(source);
        Ok(checked)
    }

    fn path_of(&self, name: &str) -> PathBuf {
        let (plain, with_extension) = (self.folder.join(name), self.folder.join(format!("{name}.proof")));
        if !plain.is_file() && with_extension.is_file() { with_extension } else { plain }
    }

    fn refuse_cycle(&self, source: &Source, name: &str) -> Result<(), Diagnostic> {
        let running = &self.includes.running;
        if let Some(start) = running.iter().position(|(open, ..)| open == source) {
            let cycle: Vec<&str> = running[start..].iter().map(|(_, name, _)| name.as_str()).chain([name]).collect();
            let error =
                Diagnostic::unreadable("these files include each other in a cycle").note(cycle.join(" includes "));
            return Err(error.help("move what they share into a file that includes neither"));
        }
        if running.len() >= limits::FILE_DEPTH {
            let title = format!("includes are nested more than {} deep", limits::FILE_DEPTH);
            return Err(Diagnostic::limit(title).help("include the deepest files first"));
        }
        Ok(())
    }

    /// An included file's theory must be ours or one that ours extends. Just those are loaded.
    pub(super) fn theory_of_included(&self, name: &str) -> Result<Rc<Theory>, Diagnostic> {
        let ours = &self.includes.running[0].2.name;
        self.theories.find(name, &self.folder).ok_or_else(|| not_extended(name, ours))
    }
}

fn not_extended(name: &str, ours: &str) -> Diagnostic {
    Diagnostic::wrong(format!("the theory {name} is not {ours}, nor one that {ours} extends"))
        .help(format!("its theorems need not hold in {ours}; start the session with a theory that extends {name}"))
}

fn read(name: &str, path: &Path) -> Result<String, Diagnostic> {
    source::read(path, limits::FILE_BYTES).map_err(|error| match name.contains(['.', '/', '\\']) {
        true => error,
        false => error.help(format!("the libraries are {}", list(LIBRARIES.iter().map(|&(name, _)| name), "and"))),
    })
}
