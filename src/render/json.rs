//! The verdict on a file as data, for `verify --json`. `docs/exchange.md` describes its shape.

mod certificate;
mod database;

use std::rc::Rc;

use serde::Serialize;

use super::verdict::claimed_bound;
use crate::kernel::{Fact, FactKind, Goal};
use crate::session::{AbandonedTheorem, Event, Outcome, ProvedTheorem, Session};
use crate::support::limits::{self, WrittenNodes};
use crate::syntax::spelling::is_unsafe;
use crate::syntax::{Diagnostic, Fault, Fix, Place};
use crate::terms::{Template, Term};

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum JsonVerdict {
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
    verdict: JsonVerdict,
    theory: Option<String>,
    /// This is null for a built-in theory. A file's own `name` proves nothing.
    theory_file: Option<String>,
    steps: usize,
    /// This is null if fingerprints alone decided nothing, or if no bound is claimed.
    error_bound_log2: Option<f64>,
    fingerprint_comparisons: u64,
    declared_axioms: Vec<AxiomReport>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    definitions: Vec<AxiomReport>,
    theorems: Vec<TheoremReport>,
    errors: Vec<Message>,
    warnings: Vec<Message>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recheck: Option<RecheckReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<certificate::CertificateReport>,
    #[serde(skip)]
    pub fault: Fault,
    /// The size of all the formulas that the report has written out so far.
    #[serde(skip)]
    written_nodes: WrittenNodes,
}

#[derive(Serialize)]
struct RecheckReport {
    lemmas: usize,
    steps: usize,
    covers: &'static str,
    trusts: &'static str,
}

#[derive(Serialize)]
struct AxiomReport {
    name: String,
    statement: Option<String>,
    /// Only the verdict on a certificate lists these.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hypotheses: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conditions: Option<Vec<String>>,
}

#[derive(Serialize)]
struct TheoremReport {
    name: String,
    kind: &'static str,
    line: usize,
    verdict: JsonVerdict,
    statement: Option<String>,
    hypotheses: Vec<Option<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    declarations: Vec<String>,
    steps: usize,
    /// The two lists of axioms are null only in a database, past the limit on their total length.
    axioms: Option<Vec<String>>,
    declared_axioms: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    definitions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rests_on_unproved: Vec<String>,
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<FixReport>,
    cause: Option<Box<Message>>,
}

/// `replacement` stands in place of the whole command, which starts at `line`.
#[derive(Clone, Serialize)]
struct FixReport {
    title: String,
    line: usize,
    command: String,
    replacement: String,
}

impl FixReport {
    fn new(fix: &Fix, place: &Place) -> Self {
        let replacement = fix.edit.applied_to(&place.text);
        Self { title: fix.title.clone(), line: place.first_line, command: place.text.clone(), replacement }
    }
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
            fixes: diagnostic.fixes.iter().filter_map(|fix| Some(FixReport::new(fix, place?))).collect(),
            cause: diagnostic.cause.as_ref().map(|cause| Box::new(cause.into())),
        }
    }
}

fn verdict_for(fault: Fault) -> JsonVerdict {
    match fault {
        Fault::Warning => JsonVerdict::Proved,
        Fault::Wrong => JsonVerdict::Wrong,
        Fault::Unreadable => JsonVerdict::Unreadable,
        Fault::Limit => JsonVerdict::Limit,
    }
}

/// Writes a formula out with no `let` name left in it. Returns `None` if it is too large.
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
        verdict: JsonVerdict,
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
            conditions: vec![],
            declarations: session.declarations(&[&goal.given[..], &[goal.conclusion]].concat()),
            axioms: Some(vec![]),
            declared_axioms: Some(vec![]),
            definitions: vec![],
            rests_on_unproved: vec![],
            error_bound_log2: None,
            errors: vec![],
        }
    }

    fn closed(fact: &Fact, line: usize, steps: usize, session: &mut Session, total: &mut WrittenNodes) -> Self {
        let goal = Goal {
            name: fact.name().clone(),
            given: fact.premises().iter().filter_map(Template::as_plain).collect(),
            conclusion: fact.conclusion().as_plain().expect("only a scheme waits"),
            is_rule: fact.kind() == FactKind::DerivedRule,
        };
        let behind: Vec<Rc<Fact>> = fact.axioms().iter().map(|id| session.deriver().axiom(id).clone()).collect();
        let names = |is_definition| {
            let kept = behind.iter().filter(|axiom| {
                axiom.kind() != FactKind::Gap && (axiom.kind() == FactKind::Definition) == is_definition
            });
            kept.map(|axiom| axiom.name().to_string()).collect()
        };
        let unproved = session.unproved(fact.axioms());
        let verdict = if unproved.is_empty() { JsonVerdict::Proved } else { JsonVerdict::Unfinished };
        Self {
            rests_on_unproved: unproved
                .iter()
                .filter(|&name| name != fact.name())
                .map(|name| name.to_string())
                .collect(),
            conditions: session.side_conditions(fact),
            axioms: Some(names(false)),
            definitions: names(true),
            declared_axioms: Some(session.declared_axioms(fact).iter().map(|name| name.to_string()).collect()),
            error_bound_log2: claimed_bound(session),
            ..Self::new(session, total, &goal, line, verdict, steps)
        }
    }
}

impl FileReport {
    /// The report on a file that could not be read at all.
    pub fn unread(file: &str, error: &Diagnostic) -> Self {
        let mut report = Self::new(file);
        report.add_error(error);
        report
    }

    pub fn new(file: &str) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    pub fn add_error(&mut self, error: &Diagnostic) {
        self.fault = self.fault.max(error.fault);
        self.verdict = verdict_for(self.fault);
        self.errors.push(error.into());
    }

    /// Adds what happened at one command of the file.
    pub fn record(&mut self, session: &mut Session, event: Event) {
        match event {
            Event::Accepted(accepted) => {
                self.warnings.extend(accepted.warnings.iter().map(Message::from));
                let closed = match &accepted.outcome {
                    Outcome::Proved => session.results().last(),
                    Outcome::Unfinished(closed) => Some(closed),
                    _ => None,
                };
                if let Some(&ProvedTheorem { ref fact, line, steps }) = closed {
                    let mut theorem =
                        TheoremReport::closed(&fact.clone(), line, steps, session, &mut self.written_nodes);
                    if theorem.verdict == JsonVerdict::Unfinished {
                        theorem.errors = self
                            .errors
                            .iter()
                            .filter(|error| error.line >= Some(line) && error.file.as_ref() == Some(&self.file))
                            .cloned()
                            .collect();
                    }
                    self.theorems.push(theorem);
                }
            }
            Event::Refused(error, abandoned) => self.add_failure(session, &error, abandoned, verdict_for(error.fault)),
            Event::Unfinished(error, abandoned) => {
                self.add_failure(session, &error, abandoned, JsonVerdict::Unfinished)
            }
        }
    }

    /// Adds an error to the file, and to the theorem that was given up because of it.
    fn add_failure(
        &mut self,
        session: &mut Session,
        error: &Diagnostic,
        abandoned: Option<AbandonedTheorem>,
        verdict: JsonVerdict,
    ) {
        self.add_error(error);
        if let Some(AbandonedTheorem { goal, line, steps }) = abandoned {
            let mut theorem = TheoremReport::new(session, &mut self.written_nodes, &goal, line, verdict, steps);
            theorem.errors.push(error.into());
            self.theorems.push(theorem);
        }
    }

    /// Adds what is known only once the whole file has run.
    pub fn complete(mut self, session: &mut Session) -> Self {
        let facts = session.names().facts.entries().iter().map(|(_, fact)| fact);
        let facts = facts.filter(|fact| fact.kind().is_declared() || fact.kind() == FactKind::Definition);
        for fact in facts.cloned().collect::<Vec<_>>() {
            let formula = session.language().stand_in_up_to(fact.conclusion(), limits::EXPORTED_NODES as f64);
            let statement = formula.and_then(|formula| written(session, &mut self.written_nodes, formula));
            let conditions = fact.kind().is_scheme().then(|| session.side_conditions(&fact));
            let list = if fact.kind().is_declared() { &mut self.declared_axioms } else { &mut self.definitions };
            list.push(AxiomReport { name: fact.name().to_string(), statement, hypotheses: Vec::new(), conditions });
        }
        if let Some(theory) = session.theory() {
            self.theory = Some(theory.name.clone());
            self.theory_file = theory.file.as_ref().map(|file| file.display().to_string());
        }
        self.steps = session.steps();
        self.error_bound_log2 = claimed_bound(session);
        self.fingerprint_comparisons = session.terms().fingerprints().bound().comparisons();
        self
    }
}

pub fn to_json(files: &[FileReport]) -> String {
    #[derive(Serialize)]
    struct Report<'a> {
        format: u32,
        files: &'a [FileReport],
    }
    printable(&Report { format: 1, files })
}

pub(super) fn printable(report: &impl Serialize) -> String {
    let json = serde_json::to_string_pretty(report).expect("a report is plain data");
    // A terminal would obey some characters that JSON allows unescaped, so they get JSON's escapes too.
    let escape = |c: char| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    if json.contains(is_unsafe) { json.chars().map(escape).collect() } else { json }
}
