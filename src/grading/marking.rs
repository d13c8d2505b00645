//! Runs one submission, and gives each exercise its mark as soon as that is known.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::meaning::{FactMeaning, Meanings};
use super::{Mark, Sheet, Task, Verdict};
use crate::kernel::{Fact, FactKind};
use crate::session::{AbandonedTheorem, Audit, Event, Outcome, ProvedTheorem, Recovery, Session, name_given};
use crate::support::Set;
use crate::syntax::{Command, Diagnostic, Parsed, Unknown, nearest, source};
use crate::terms::{Template, Term};

/// The `theory` of a submission stands within this many lines.
const MOST_STRAY_LINES: usize = 20;

/// What the marking of a submission tells, while it runs.
#[derive(Serialize, Deserialize)]
pub enum Progress {
    /// The proof or other command that starts at this line comes next.
    At(usize),
    /// A later mark for the same exercise takes its place.
    Marked(Mark),
    Done,
}

/// The axiom or theorem that a command has added.
pub(super) fn fact_of(session: &Session, outcome: &Outcome) -> Option<Rc<Fact>> {
    match outcome {
        Outcome::Axiom(fact) | Outcome::Unfinished(ProvedTheorem { fact, .. }) => Some(fact.clone()),
        Outcome::Proved => session.results().last().map(|proved| proved.fact.clone()),
        _ => None,
    }
}

struct Marker<'a> {
    meanings: Meanings,
    tasks: &'a [Task],
    facts: &'a [(Rc<Fact>, Option<FactMeaning>)],
    /// The submission's own facts, each with the place of the first of the sheet's that says the same.
    restated: Vec<(Rc<Fact>, usize)>,
    /// The exercises whose mark is final, and those that have any.
    marked: Set<Rc<str>>,
    told: Set<Rc<str>>,
    /// The first error outside any theorem, which may be why a later one fails.
    stray_error: Option<Diagnostic>,
    tell: &'a mut dyn FnMut(Progress),
}

impl Sheet {
    /// The proofs that start at the lines `given_up` have run out of time or memory before, and are not run again.
    pub fn mark(self, file: &str, text: &str, given_up: &[usize], tell: &mut dyn FnMut(Progress)) {
        let Sheet { mut session, meanings, tasks, facts } = self;
        let mut marker = Marker {
            meanings,
            tasks: &tasks,
            facts: &facts,
            restated: Vec::new(),
            marked: Set::default(),
            told: Set::default(),
            stray_error: None,
            tell,
        };
        let mut recovery = Recovery::default();
        let mut is_whole = true;
        for (line, command) in source::commands(text) {
            let parsed = Parsed::new(command);
            let is_outside = session.proof().goal.is_none() && session.proof().rows.is_empty();
            let opens = matches!(parsed.command, Ok(Command::Goal { .. }));
            if opens || is_outside && !matches!(parsed.command, Ok(Command::Nothing)) {
                (marker.tell)(Progress::At(line));
            }
            let mut report = |session: &mut Session, event| marker.record(session, event, name_given(&parsed), line);
            let flow = if given_up.contains(&line) {
                let error = Diagnostic::limit("this takes too much time or memory").help("split it into smaller steps");
                recovery.refuse(&mut session, &parsed, error.in_command(file, line, &parsed.text), &mut report)
            } else {
                recovery.run(&mut session, &parsed, file, line, &mut report)
            };
            // A student's name above the `theory` is refused, and spoils nothing.
            let awaits_theory = session.theory().is_none()
                && !matches!(parsed.command, Ok(Command::Theory(..)))
                && line < MOST_STRAY_LINES;
            if flow.is_break() && !awaits_theory {
                is_whole = false;
                break;
            }
        }
        if is_whole && session.proof().goal.is_some() {
            recovery.finish(&mut session, file, &mut |session, event| marker.record(session, event, None, 0));
        }
        marker.mark_the_rest(&session, is_whole && (session.theory().is_some() || marker.stray_error.is_none()));
        (marker.tell)(Progress::Done);
        // The process ends here, which frees the memory sooner.
        std::mem::forget(session);
    }
}

impl<'a> Marker<'a> {
    fn task(&self, name: &str) -> Option<&'a Task> {
        self.tasks.iter().find(|task| &*task.exercise.goal.name == name)
    }

    /// The first theorem of an exercise's name counts. A second could not have that name, unless the first was unread.
    fn give(&mut self, mark: Mark, is_final: bool) {
        if !self.marked.contains(mark.name.as_str()) {
            if is_final {
                self.marked.insert(mark.name.as_str().into());
            }
            self.told.insert(mark.name.as_str().into());
            (self.tell)(Progress::Marked(mark));
        }
    }

    /// `named` is the name that the command gives, if any.
    fn record(&mut self, session: &mut Session, event: Event, named: Option<&str>, line: usize) {
        let (error, abandoned, is_unfinished) = match event {
            Event::Accepted(accepted) => return self.accepted(session, &accepted.outcome, line),
            Event::Refused(error, abandoned) => (error, abandoned, false),
            Event::Unfinished(error, abandoned) => (error, abandoned, true),
        };
        let name =
            abandoned.as_ref().map(|AbandonedTheorem { goal, .. }| &*goal.name).or(named.filter(|_| !is_unfinished));
        if let Some(Ok(stand_in)) = abandoned.as_ref().map(|abandoned| session.fact(&abandoned.goal.name)) {
            self.note_if_restated(session, stand_in);
        }
        let Some(name) = name.filter(|name| self.task(name).is_some()) else {
            if name.is_none() && !is_unfinished {
                self.stray_error.get_or_insert(error);
            }
            return;
        };
        let mut mark = Mark::of_error(name, &error);
        if is_unfinished {
            mark.verdict = Verdict::Unfinished;
        }
        if let (Some(Unknown::Fact(_) | Unknown::Spelling(_)), Some(earlier)) = (&error.unknown, &self.stray_error) {
            let at = earlier.place.as_ref().map_or(0, |place| place.line());
            mark = Mark::failed(
                name,
                mark.verdict,
                format!("{}; before that, in line {at}: {}", error.title, earlier.title),
                mark.line,
            );
        }
        self.give(mark, abandoned.is_some());
    }

    fn accepted(&mut self, session: &mut Session, outcome: &Outcome, line: usize) {
        self.meanings.note_symbols(outcome);
        let Some(fact) = fact_of(session, outcome) else { return };
        let line = match outcome {
            Outcome::Unfinished(closed) => closed.line,
            Outcome::Proved => session.results().last().map_or(line, |proved| proved.line),
            _ => line,
        };
        if let Some(task) = self.task(fact.name()) {
            let mark = self
                .judge(session, task, &fact, line)
                .unwrap_or_else(|error| Mark { line: Some(line), ..Mark::of_error(fact.name(), &error) });
            self.give(mark, true);
        }
        self.note_if_restated(session, fact);
    }

    fn note_if_restated(&mut self, session: &mut Session, fact: Rc<Fact>) {
        if self.facts.iter().all(|(_, meaning)| meaning.is_none()) {
            return;
        }
        let meaning = self.meanings.of_fact(session, &fact).ok();
        if let Some(place) = self.facts.iter().position(|(_, stated)| stated.is_some() && *stated == meaning) {
            self.restated.push((fact, place));
        }
    }

    fn judge(&mut self, session: &mut Session, task: &Task, fact: &Rc<Fact>, line: usize) -> Result<Mark, Diagnostic> {
        let name = fact.name();
        let different = |reason| Ok(Mark::failed(name, Verdict::Different, reason, Some(line)));
        if fact.kind() != FactKind::Theorem {
            let what = if fact.kind() == FactKind::DerivedRule { "a rule" } else { "an axiom" };
            return different(format!("{what} does not answer an exercise; write `theorem {name}: {}`", task.shown));
        }
        let mut given: Vec<Term> = fact.statement().filter_map(Template::as_plain).collect();
        let conclusion = given.pop().expect("a theorem has a conclusion");
        if self.meanings.of_statement(session, &given, conclusion)? != task.statement {
            let shown = session.language().show_sequent(&given, conclusion);
            return different(if shown == task.shown {
                "the statement reads like the sheet's, but a symbol in it means something else; copy the sheet's `declare` and `define` lines, with the letters of their parameters".into()
            } else {
                format!("this proves {shown}, and the exercise is {}", task.shown)
            });
        }
        let above = task.exercise.facts_above;
        let mut is_given = |fact: &Rc<Fact>| {
            self.facts[..above].iter().any(|(shared, _)| Rc::ptr_eq(shared, fact))
                || self.restated.iter().any(|(own, place)| Rc::ptr_eq(own, fact) && *place < above)
        };
        let working = session.working(fact).unwrap_or_default();
        let objection = Audit::new(session, &task.exercise.allowed).first_objection(working, Some(fact), &mut is_given);
        Ok(match objection {
            None => Mark { name: name.to_string(), verdict: Verdict::Proved, reason: None, line: None },
            Some(objection) => {
                let verdict = if objection.is_gap { Verdict::Unfinished } else { Verdict::Forbidden };
                Mark::failed(
                    name,
                    verdict,
                    format!("{}; {}", objection.reason, objection.help),
                    objection.line.or(Some(line)),
                )
            }
        })
    }

    /// Marks the exercises that no theorem was named after. They take the place of no other mark.
    fn mark_the_rest(&mut self, session: &Session, is_whole: bool) {
        for task in self.tasks {
            let name = &task.exercise.goal.name;
            let is_the_sheets =
                |name: &str| self.task(name).is_some() || self.facts.iter().any(|(fact, _)| &**fact.name() == name);
            let own = session.results().iter().filter(|proved| !is_the_sheets(proved.fact.name()));
            let mark = match (&self.stray_error, nearest(name, own.clone().map(|proved| &**proved.fact.name()))) {
                (Some(error), _) if !is_whole => Mark::of_error(name, error),
                (_, Some(near)) => {
                    let line = own.clone().find(|proved| &**proved.fact.name() == near).map(|proved| proved.line);
                    Mark::failed(
                        name,
                        Verdict::Missing,
                        format!("there is no theorem `{name}`; is `{near}` meant to be it?"),
                        line,
                    )
                }
                (Some(error), None) if error.place.as_ref().is_some_and(|place| place.text.contains(&**name)) => {
                    let line = error.place.as_ref().map(|place| place.line());
                    Mark::failed(
                        name,
                        Verdict::Missing,
                        format!("there is no theorem `{name}`, and this line is refused: {}", error.title),
                        line,
                    )
                }
                (_, None) => {
                    let set = session.exercises().iter().find(|exercise| exercise.goal.name == *name);
                    let reason = format!("there is no theorem `{name}`; write `theorem {name}: {}`", task.shown);
                    Mark::failed(name, Verdict::Missing, reason, set.map(|exercise| exercise.place.line()))
                }
            };
            if !self.told.contains(name) {
                self.give(mark, true);
            }
        }
    }
}
