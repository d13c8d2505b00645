//! Where each fact was stated, for an editor to go to.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Keep, LIBRARIES, Outcome, RunningCommand, Session};
use crate::kernel::Fact;
use crate::support::Map;

/// Holding each fact keeps its address from being used again.
#[derive(Default)]
pub(super) struct Sites(Map<*const Fact, (Rc<Fact>, String, usize)>);

pub enum Site {
    File {
        path: PathBuf,
        line: usize,
    },
    /// A library or a theory that is built into the program, with the name of its file.
    BuiltIn {
        name: String,
        text: &'static str,
        line: usize,
    },
}

impl Session {
    pub(super) fn note_site(&mut self, outcome: &Outcome, running: &RunningCommand) {
        let (fact, line) = match outcome {
            _ if self.keep == Keep::Verdict => return,
            Outcome::Axiom(fact) | Outcome::Defined(fact) => (fact, running.line),
            Outcome::Unfinished(closed) => (&closed.fact, closed.line),
            Outcome::Proved if let Some(proved) = self.results().last() => (&proved.fact, proved.line),
            _ => return,
        };
        self.add_site(fact.clone(), running.file, line);
    }

    pub(super) fn add_site(&mut self, fact: Rc<Fact>, file: &str, line: usize) {
        self.sites.0.insert(Rc::as_ptr(&fact), (fact, file.into(), line));
    }

    pub fn site(&self, fact: &Rc<Fact>) -> Option<Site> {
        let Some((_, file, line)) = self.sites.0.get(&Rc::as_ptr(fact)) else { return self.site_in_theory(fact) };
        Some(match LIBRARIES.iter().find(|(name, _)| name == file) {
            Some((name, text)) => Site::BuiltIn { name: format!("{name}.proof"), text, line: *line },
            None => Site::File { path: file.into(), line: *line },
        })
    }

    fn site_in_theory(&self, fact: &Rc<Fact>) -> Option<Site> {
        let theory = self.theories.first_with(fact)?;
        let name = fact.name().strip_suffix("_def").filter(|_| fact.defined().is_some()).unwrap_or(fact.name());
        let line_in = |text: &str| {
            let is_heading =
                |line: &&str| line.trim_start().strip_prefix(name).is_some_and(|rest| rest.starts_with(['(', ':']));
            text.lines().collect::<Vec<_>>().iter().rposition(is_heading).unwrap_or(0) + 1
        };
        Some(match &theory.file {
            Some(path) => {
                Site::File { line: line_in(&std::fs::read_to_string(path).unwrap_or_default()), path: path.clone() }
            }
            None => {
                let text = crate::theory::built_in_text(&theory.name)?;
                Site::BuiltIn { name: format!("{}.yaml", theory.name), text, line: line_in(text) }
            }
        })
    }
}
