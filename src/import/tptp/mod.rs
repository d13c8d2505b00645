//! Reads a TPTP problem in `fof` and `cnf`, and writes a session that asks `auto` for it.

mod parser;
mod writer;

use std::path::{Path, PathBuf};

use parser::{Entry, Formula};

use crate::support::limits;
use crate::syntax::{Diagnostic, source};

/// Includes nest no deeper, and there are no more of them.
const DEEPEST: usize = 50;
const MOST_FILES: usize = 1_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    Classical,
    Intuitionistic,
}

struct Statement {
    name: String,
    is_conjecture: bool,
    formula: Formula,
}

/// Whether the first thing after any comments is a TPTP formula or include.
pub fn is_problem(start: &str) -> bool {
    let mut rest = start.trim_start();
    while let Some((_, end)) = [("%", "\n"), ("/*", "*/")].into_iter().find(|(open, _)| rest.starts_with(open)) {
        rest = rest.split_once(end).map_or("", |(_, after)| after).trim_start();
    }
    let opens = |word| rest.strip_prefix(word).is_some_and(|after: &str| after.trim_start().starts_with('('));
    ["fof", "cnf", "include", "tff", "thf", "tcf"].into_iter().any(opens)
}

pub fn session(path: &Path, text: &str, logic: Logic) -> Result<String, Diagnostic> {
    let statements = Reader { open: Vec::new(), files: 0, bytes: 0 }.statements(path, text)?;
    writer::session(&path.file_stem().unwrap_or_default().to_string_lossy(), statements, logic)
}

struct Reader {
    /// The files that wait for their includes.
    open: Vec<PathBuf>,
    files: usize,
    bytes: usize,
}

impl Reader {
    fn statements(&mut self, path: &Path, text: &str) -> Result<Vec<Statement>, Diagnostic> {
        let place = |error| parser::located(error, &path.display().to_string(), text);
        self.open.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        let mut statements = Vec::new();
        for entry in parser::entries(text).map_err(place)? {
            match entry {
                Entry::Formula { name, is_conjecture, formula } => {
                    statements.push(Statement { name, is_conjecture, formula })
                }
                Entry::Include(file, names, span) => {
                    statements.extend(self.included(&file, names.as_deref()).map_err(|error| place(error.at(span)))?);
                }
            }
        }
        self.open.pop();
        Ok(statements)
    }

    fn included(&mut self, file: &str, names: Option<&[String]>) -> Result<Vec<Statement>, Diagnostic> {
        let path = self.find(file)?;
        self.files += 1;
        if self.open.contains(&path) {
            return Err(Diagnostic::unreadable(format!("{file} includes itself")).help("remove this include"));
        }
        if self.open.len() > DEEPEST || self.files > MOST_FILES {
            let error = Diagnostic::limit(format!("a problem may have {MOST_FILES} includes, nested {DEEPEST} deep"));
            return Err(error.help("merge some of the files"));
        }
        let text = source::read(&path, limits::LINE_BYTES.saturating_sub(self.bytes).max(1 << 20))?;
        self.bytes += text.len();
        let mut statements = self.statements(&path, &text)?;
        if let Some(names) = names {
            if let Some(missing) = names.iter().find(|&name| statements.iter().all(|statement| statement.name != *name))
            {
                let error = Diagnostic::unreadable(format!("{file} has no formula `{missing}`"));
                return Err(error.suggest(
                    missing,
                    statements.iter().map(|statement| statement.name.as_str()),
                    "remove the name",
                ));
            }
            statements.retain(|statement| names.contains(&statement.name));
        }
        Ok(statements)
    }

    /// Looks beside the including file, then in the folder that `TPTP` names, and then where the library keeps its
    /// axioms, which is two folders above a problem.
    fn find(&self, file: &str) -> Result<PathBuf, Diagnostic> {
        let mut folders =
            self.open.last().expect("a file is being read").ancestors().skip(1).take(3).map(Path::to_path_buf);
        let roots = folders.next().into_iter().chain(std::env::var_os("TPTP").map(PathBuf::from)).chain(folders);
        roots
            .map(|root| root.join(file))
            .find(|path| path.is_file())
            .and_then(|path| path.canonicalize().ok())
            .ok_or_else(|| {
                Diagnostic::unreadable(format!("cannot find {file}"))
                    .help("put it beside the problem, or set `TPTP` to the library's folder")
            })
    }
}
