//! Marks a submission against the teacher's copy of a sheet. `cli/grade.rs` runs this in a process of its own.

mod marking;
mod meaning;

use std::path::Path;
use std::rc::Rc;

pub use marking::Progress;
use serde::{Deserialize, Serialize};

use crate::session::{Exercise, Keep, Session, SessionFile, Settings};
use crate::syntax::{Diagnostic, Fault};
use meaning::{FactMeaning, Meanings, Statement};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    /// The submission has no theorem of that name.
    Missing,
    /// Its theorem of that name says something else.
    Different,
    /// The proof uses a step or a fact that the sheet does not give it.
    Forbidden,
    Wrong,
    Unfinished,
    Unreadable,
    Limit,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mark {
    pub name: String,
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The line of the submission that the reason is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

#[derive(Serialize)]
pub struct Submission {
    pub file: String,
    pub exercises: Vec<Mark>,
}

impl Mark {
    pub fn failed(name: &str, verdict: Verdict, reason: String, line: Option<usize>) -> Self {
        // A reason quotes the submission, which may hold megabytes in one name.
        const LONGEST: usize = 600;
        let reason = match reason.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}...", &reason[..end]),
            None => reason,
        };
        Self { name: name.into(), verdict, reason: Some(reason), line }
    }

    pub fn of_error(name: &str, error: &Diagnostic) -> Self {
        let verdict = match error.fault {
            Fault::Limit => Verdict::Limit,
            Fault::Unreadable => Verdict::Unreadable,
            Fault::Wrong | Fault::Warning => Verdict::Wrong,
        };
        let parts: Vec<&str> = [&error.title].into_iter().chain(error.helps.first()).map(String::as_str).collect();
        Self::failed(name, verdict, parts.join("; "), error.place.as_ref().map(|place| place.line()))
    }
}

/// An exercise, in terms that a submission's own symbols can be compared with.
struct Task {
    exercise: Exercise,
    statement: Statement,
    /// The statement as the sheet prints it.
    shown: String,
}

/// A sheet that was checked, in the session that will run one submission.
pub struct Sheet {
    session: Session,
    meanings: Meanings,
    tasks: Vec<Task>,
    /// The sheet's facts in order. Its own ones come with their meanings, since a submission states them again.
    facts: Vec<(Rc<crate::kernel::Fact>, Option<FactMeaning>)>,
}

impl Sheet {
    pub fn read(path: &Path, settings: Settings) -> Result<Self, Diagnostic> {
        let file = SessionFile::read(path)?;
        let mut meanings = Meanings::default();
        let mut own = Vec::new();
        let mut session = file.run(settings, Keep::Verdict, &mut |session, _, accepted| {
            meanings.note_symbols(&accepted.outcome);
            own.extend(marking::fact_of(session, &accepted.outcome));
        })?;
        session.refuse_if_unfinished(&file.name)?;
        if session.exercises().is_empty() {
            let error = Diagnostic::unreadable(format!("{} has no exercises", file.name));
            return Err(error.help("the sheet comes first, and sets each one with `exercise NAME: FORMULA`"));
        }
        let mut tasks = Vec::new();
        for exercise in session.exercises().to_vec() {
            let goal = &exercise.goal;
            let statement = meanings.of_statement(&mut session, &goal.given, goal.conclusion)?;
            let shown = session.language().show_sequent(&goal.given, goal.conclusion);
            tasks.push(Task { exercise, statement, shown });
        }
        let mut facts = Vec::new();
        for (name, fact) in session.names().facts.entries().to_vec() {
            // A teacher's copy may hold the answers, and those are not given.
            let is_answer = tasks.iter().any(|task| task.exercise.goal.name == name);
            let is_stated_again = !is_answer && own.iter().any(|own| Rc::ptr_eq(own, &fact));
            let meaning = is_stated_again.then(|| meanings.of_fact(&mut session, &fact)).transpose()?;
            facts.push((fact, meaning));
        }
        session.confine();
        Ok(Self { session, meanings, tasks, facts })
    }

    pub fn exercises(&self) -> Vec<String> {
        self.tasks.iter().map(|task| task.exercise.goal.name.to_string()).collect()
    }
}
