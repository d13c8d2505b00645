//! A session as a reader would see it: comments, statements and numbered lines with their reasons.

use std::rc::Rc;

use crate::kernel::{Fact, Goal};
use crate::session::{Detail, Outcome, Row, Session, refuse_if_too_large};
use crate::support::limits::WrittenNodes;
use crate::syntax::{Action, Command, Diagnostic, Parsed, Span};
use crate::tactics::Sides;
use crate::terms::Term;

pub enum OutlineItem {
    Comment(String),
    /// A command that is shown as it was typed.
    Declaration(String),
    Let(String, Term),
    /// A declared axiom, with its side conditions.
    Axiom(Rc<str>, Term, Vec<String>),
    Definition(Rc<str>, Term),
    /// A goal, with the conditions of its instances and the declarations that its statement uses.
    Goal(Goal, Vec<String>),
    Line(NumberedLine),
    /// The end of a proof, with the theorem's name and the declared axioms that it rests on.
    Proved(Rc<str>, Vec<Rc<str>>),
}

pub struct NumberedLine {
    pub number: u64,
    pub formula: Term,
    /// The sides of the formula, if it carries on a chain of equations.
    pub link: Option<Sides>,
    /// The name of the step, such as `MP` or `axiom K`.
    pub rule: String,
    pub cites: Vec<u64>,
    pub rests_on: Vec<u64>,
}

#[derive(Default)]
pub struct Outline {
    pub items: Vec<OutlineItem>,
}

impl Outline {
    /// Adds a command that the session has just accepted.
    pub fn record(&mut self, session: &mut Session, parsed: &Parsed, outcome: &Outcome) {
        if matches!(outcome, Outcome::Proved) {
            self.complete_statement(session);
        }
        if let Outcome::Axiom(fact) = outcome
            && let Some(formula) = session.language().stand_in(fact.conclusion())
        {
            self.items.push(OutlineItem::Axiom(fact.name().clone(), formula, session.side_conditions(fact)));
        }
        self.add(session, parsed, outcome);
    }

    /// A rule's conditions are known only at its `qed`.
    fn complete_statement(&mut self, session: &mut Session) {
        let Some(fact) = session.results().last().map(|proved| proved.fact.clone()) else { return };
        let opened =
            self.items.iter_mut().rev().find(|item| matches!(item, OutlineItem::Goal(..) | OutlineItem::Proved(..)));
        if let Some(OutlineItem::Goal(goal, provisos)) = opened {
            *provisos = session.side_conditions(&fact);
            let symbols = session.declared_symbols(&[&goal.given[..], &[goal.conclusion]].concat());
            for symbol in symbols {
                let word = if session.definiens(symbol).is_some() { "defined" } else { "declared" };
                provisos.push(format!("{word} {}", session.declaration_of(symbol)));
            }
        }
    }

    fn add(&mut self, session: &Session, parsed: &Parsed, outcome: &Outcome) {
        let original = parsed.text.original();
        let (code, comment) = match original.split_once('#') {
            Some((code, comment)) => (code, Some(comment)),
            None => (original, None),
        };
        let numbered = |row: &Row, rule: String, cites| {
            let rests_on = session.proof().rests_on(&row.line);
            OutlineItem::Line(NumberedLine {
                number: row.number,
                formula: row.line.formula(),
                link: row.link(),
                rule,
                cites,
                rests_on,
            })
        };
        let rows = &session.proof().rows;
        match (outcome, &parsed.command) {
            (Outcome::Step, Ok(Command::Step(step))) => {
                let (rule, cited) = reason(session, &step.action, parsed.text.as_str());
                let cites =
                    cited.iter().filter_map(|label| Some(session.proof().row(label.of(parsed.text.as_str()))?.number));
                if let Some(row) = rows.last() {
                    let unnamed = match row.detail.as_deref() {
                        Some(Detail::Took(numbers) | Detail::Search(_, numbers)) => numbers.clone(),
                        Some(Detail::Link(_)) => vec![rows[rows.len() - 2].number],
                        _ => vec![],
                    };
                    self.items.push(numbered(row, rule, cites.chain(unnamed).collect()));
                }
            }
            (Outcome::Opened, _) => {
                if let Some(goal) = &session.proof().goal {
                    self.items.push(OutlineItem::Goal(goal.clone(), Vec::new()));
                }
                self.items.extend(rows.iter().map(|row| numbered(row, row.reason.clone(), vec![])));
            }
            (Outcome::Proved, _) => {
                if let Some(proved) = session.results().last() {
                    let axioms = session.declared_axioms(&proved.fact);
                    self.items.push(OutlineItem::Proved(proved.fact.name().clone(), axioms));
                }
            }
            (Outcome::Let(name, term), _) => self.items.push(OutlineItem::Let(name.clone(), *term)),
            (Outcome::Defined(fact), _) => {
                self.items.extend(
                    fact.conclusion().as_plain().map(|formula| OutlineItem::Definition(fact.name().clone(), formula)),
                );
            }
            (Outcome::Nothing | Outcome::Axiom(_), _) => {}
            _ => self.items.push(OutlineItem::Declaration(code.trim().into())),
        }
        if let Some(comment) = comment {
            self.items.push(OutlineItem::Comment(comment.trim().into()));
        }
    }

    pub fn check_sizes(&self, session: &mut Session) -> Result<(), Diagnostic> {
        let formulas = self.items.iter().filter_map(|item| match item {
            OutlineItem::Let(_, formula)
            | OutlineItem::Axiom(_, formula, _)
            | OutlineItem::Definition(_, formula)
            | OutlineItem::Line(NumberedLine { formula, .. }) => Some(*formula),
            _ => None,
        });
        let size = |formula| session.terms().measure(formula).size;
        let total = WrittenNodes::default().add(formulas.clone().map(size).sum());
        let largest = formulas.max_by(|&a, &b| size(a).total_cmp(&size(b)));
        if let Some(largest) = largest {
            refuse_if_too_large(session, largest)?;
        }
        total.map_err(|limit| session.language().explain_limit(limit))
    }
}

/// The name that a textbook would give the step, and the lines that it cites.
fn reason(session: &Session, action: &Action, text: &str) -> (String, Vec<Span>) {
    let (rule, cited) = match *action {
        Action::Fact { name, ref lines, .. } => {
            let is_axiom =
                |fact: Rc<Fact>| fact.proof().is_none() && fact.premises().is_empty() && fact.defined().is_none();
            let is_axiom = session.fact(name.of(text)).is_ok_and(is_axiom);
            return (format!("{}{}", if is_axiom { "axiom " } else { "" }, name.of(text)), lines.to_vec());
        }
        Action::Taut { ref lines, .. } => ("tautology", lines.to_vec()),
        Action::Assume(_) => ("assumption", vec![]),
        Action::Mp(first, second) => ("MP", vec![first, second]),
        Action::Detach { minor, major } => ("detachment", vec![minor, major]),
        Action::Discharge { line, hypothesis } => ("deduction", vec![line, hypothesis]),
        Action::Rewrite { line, equation, .. } => return with_facts(session, "rewriting", &[line, equation], text),
        Action::Calc { ref cited, .. } => return with_facts(session, "calculation", cited, text),
        Action::Simp { ref cited, .. } => return with_facts(session, "simplification", cited, text),
        Action::Auto { ref cited, .. } => return with_facts(session, "logic", cited, text),
        Action::Sorry(_) => ("gap", vec![]),
        Action::DischargeLatest => ("deduction", vec![]),
        Action::Reductio { hypothesis, ref lines } => ("reductio", [&[hypothesis], &lines[..]].concat()),
        Action::Conclude { line, witness } => ("witness dropped", vec![line, witness]),
        Action::Subst { line, .. } => ("substitution", vec![line]),
        Action::Gen { line, .. } => ("generalization", vec![line]),
        Action::Inst { line, .. } => ("instantiation", vec![line]),
        Action::Nec { line, .. } => ("necessitation", vec![line]),
        Action::Rename { line, .. } => ("renaming", vec![line]),
        Action::Witness { line, .. } => ("witness", vec![line]),
    };
    (rule.into(), cited)
}

/// Names the cited facts along with the rule, and returns the cited lines.
fn with_facts(session: &Session, rule: &str, cited: &[Span], text: &str) -> (String, Vec<Span>) {
    let earlier = session.proof().rows.len() - 1;
    let is_line = |span: &Span| session.proof().place(span.of(text)).is_some_and(|place| place < earlier);
    let (lines, facts): (Vec<Span>, Vec<Span>) = cited.iter().copied().partition(is_line);
    let names: Vec<&str> = facts.iter().map(|span| span.of(text)).collect();
    let separator = if lines.is_empty() { "" } else { ";" };
    (if names.is_empty() { rule.into() } else { format!("{rule} by {}{separator}", names.join(", ")) }, lines)
}
