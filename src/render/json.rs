//! The verdict on a session as data, for `verify --json`. `docs/exchange.md` describes its shape.

use serde::Serialize;

use super::verdict::claimed_bound;
use crate::kernel::{Fact, FactKind, Goal};
use crate::session::{Outcome, Session};
use crate::support::limits::{self, WrittenNodes};
use crate::syntax::spelling::is_unsafe;
use crate::syntax::{Command, Diagnostic, Fault, for_each_command};
use crate::terms::{Template, Term};

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    #[default]
    Proved,
    Wrong,
    Unfinished,
    Unreadable,
    Limit,
}

#[derive(Default, Serialize)]
pub struct FileReport {
    file: String,
    verdict: Verdict,
    theory: Option<String>,
    /// Null for a built-in theory. A file's own `name` proves nothing.
    theory_file: Option<String>,
    steps: usize,
    /// Null if fingerprints alone decided nothing, or if no bound is claimed.
    error_bound_log2: Option<f64>,
    fingerprint_comparisons: u64,
    declared_axioms: Vec<Axiom>,
    theorems: Vec<TheoremReport>,
    errors: Vec<Message>,
    warnings: Vec<Message>,
    #[serde(skip)]
    pub fault: Fault,
    #[serde(skip)]
    total: WrittenNodes,
}

#[derive(Serialize)]
struct Axiom {
    name: String,
    statement: Option<String>,
}

#[derive(Serialize)]
struct TheoremReport {
    name: String,
    kind: &'static str,
    line: usize,
    verdict: Verdict,
    statement: Option<String>,
    hypotheses: Vec<Option<String>>,
    steps: usize,
    axioms: Vec<String>,
    declared_axioms: Vec<String>,
    error_bound_log2: Option<f64>,
    errors: Vec<Message>,
}

#[derive(Clone, Serialize)]
struct Message {
    message: String,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    notes: Vec<String>,
    help: Vec<String>,
    cause: Option<Box<Message>>,
}

impl From<&Diagnostic> for Message {
    fn from(diagnostic: &Diagnostic) -> Self {
        let place = diagnostic.place.as_ref();
        Self {
            message: diagnostic.title.clone(),
            file: place.map(|place| place.file.clone()),
            line: place.map(|place| place.line()),
            column: place.map(|place| place.column()),
            notes: diagnostic.notes.clone(),
            help: diagnostic.helps.clone(),
            cause: diagnostic.cause.as_ref().map(|cause| Box::new(cause.into())),
        }
    }
}

fn verdict_for(fault: Fault) -> Verdict {
    match fault {
        Fault::Warning => Verdict::Proved,
        Fault::Wrong => Verdict::Wrong,
        Fault::Unreadable => Verdict::Unreadable,
        Fault::Limit => Verdict::Limit,
    }
}

/// With no `let` name left in it, or `None` if it is too large.
fn written(session: &mut Session, total: &mut WrittenNodes, formula: Term) -> Option<String> {
    let size = session.terms().measure(formula).size;
    let fits = size <= limits::EXPORTED_NODES as f64 && total.add(size).is_ok();
    fits.then(|| session.language().show_up_to(formula, f64::INFINITY))
}

impl TheoremReport {
    fn new(
        session: &mut Session,
        total: &mut WrittenNodes,
        goal: &Goal,
        line: usize,
        verdict: Verdict,
        steps: usize,
    ) -> Self {
        Self {
            name: goal.name.to_string(),
            kind: if goal.is_rule { "rule" } else { "theorem" },
            line,
            verdict,
            statement: written(session, total, goal.conclusion),
            hypotheses: goal.given.iter().map(|&formula| written(session, total, formula)).collect(),
            steps,
            axioms: vec![],
            declared_axioms: vec![],
            error_bound_log2: None,
            errors: vec![],
        }
    }

    fn proved(session: &mut Session, total: &mut WrittenNodes, fact: &Fact, line: usize, steps: usize) -> Self {
        let (given, is_rule) =
            (fact.premises().iter().filter_map(Template::as_plain).collect(), fact.kind() == FactKind::DerivedRule);
        let goal = Goal {
            name: fact.name().clone(),
            given,
            conclusion: fact.conclusion().as_plain().expect("only a scheme waits"),
            is_rule,
        };
        Self {
            axioms: fact.axioms().iter().map(|id| session.deriver().axiom(id).name().to_string()).collect(),
            declared_axioms: session.declared_axioms(fact).iter().map(|name| name.to_string()).collect(),
            error_bound_log2: claimed_bound(session),
            ..Self::new(session, total, &goal, line, Verdict::Proved, steps)
        }
    }
}

impl FileReport {
    /// For a file that could not be read at all.
    pub fn unread(file: &str, error: &Diagnostic) -> Self {
        let mut report = Self::new(file);
        report.count(error);
        report
    }

    fn new(file: &str) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    fn count(&mut self, error: &Diagnostic) {
        self.fault = self.fault.max(error.fault);
        self.verdict = verdict_for(self.fault);
        self.errors.push(error.into());
    }

    /// Counts an error against the open theorem, if there is one, and gives that proof up.
    fn fail(&mut self, session: &mut Session, error: &Diagnostic, verdict: Verdict) {
        self.count(error);
        if let Some((goal, line, steps)) = session.abandon_proof() {
            self.theorems.push(TheoremReport {
                errors: vec![error.into()],
                ..TheoremReport::new(session, &mut self.total, &goal, line, verdict, steps)
            });
        }
    }

    /// Runs the text. After a refused step it goes on at the next theorem, so that each gets a verdict of its own.
    pub fn of(session: &mut Session, file: &str, text: &str) -> Self {
        const MOST_ERRORS: usize = 1_000;
        let (mut report, mut is_skipping) = (Self::new(file), false);
        let ran_to_its_end = for_each_command(text, |line, parsed| {
            let (opens, closes) =
                (matches!(parsed.command, Ok(Command::Goal { .. })), matches!(parsed.command, Ok(Command::Qed { .. })));
            if is_skipping && (closes || matches!(parsed.command, Ok(Command::Step(_)))) {
                is_skipping = !closes;
                return Ok(());
            }
            if opens && session.proof().goal.is_some() {
                report.finish(session, file);
            }
            is_skipping &= !opens;
            match session.run(parsed, file, line) {
                Ok(accepted) => {
                    report.warnings.extend(accepted.warnings.iter().map(Message::from));
                    if let (Outcome::Proved, Some(proved)) = (accepted.outcome, session.results().last()) {
                        let (fact, line, steps) = (proved.fact.clone(), proved.line, proved.steps);
                        report.theorems.push(TheoremReport::proved(session, &mut report.total, &fact, line, steps));
                    }
                }
                Err(error) => {
                    is_skipping = opens
                        || !closes
                            && (is_skipping || session.proof().goal.is_some() || !session.proof().rows.is_empty());
                    report.fail(session, &error, verdict_for(error.fault));
                    if session.theory().is_none() || report.errors.len() >= MOST_ERRORS {
                        return Err(());
                    }
                }
            }
            Ok(())
        });
        if ran_to_its_end.is_ok() {
            report.finish(session, file);
        }
        report.complete(session)
    }

    fn finish(&mut self, session: &mut Session, file: &str) {
        if let Err(error) = session.finish(file) {
            self.fail(session, &error, Verdict::Unfinished);
        }
    }

    fn complete(mut self, session: &mut Session) -> Self {
        let facts = session.names().facts.entries().iter().filter(|(_, fact)| fact.kind() == FactKind::Declared);
        for (name, formula) in
            facts.map(|(name, fact)| (name.to_string(), fact.conclusion().as_plain())).collect::<Vec<_>>()
        {
            self.declared_axioms.push(Axiom {
                name,
                statement: formula.and_then(|formula| written(session, &mut self.total, formula)),
            });
        }
        Self {
            theory: session.theory().map(|theory| theory.name.clone()),
            theory_file: session
                .theory()
                .and_then(|theory| theory.file.as_ref())
                .map(|file| file.display().to_string()),
            steps: session.steps(),
            error_bound_log2: claimed_bound(session),
            fingerprint_comparisons: session.terms().fingerprints().bound().comparisons(),
            ..self
        }
    }
}

pub fn to_json(files: &[FileReport]) -> String {
    #[derive(Serialize)]
    struct Whole<'a> {
        format: u32,
        files: &'a [FileReport],
    }
    let json = serde_json::to_string_pretty(&Whole { format: 1, files }).expect("a report is plain data");
    // JSON's own escapes, for what a terminal would obey and JSON does not ask to be escaped.
    let escape = |c: char| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    if json.contains(is_unsafe) { json.chars().map(escape).collect() } else { json }
}
