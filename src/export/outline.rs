//! A session as a reader would see it: comments, statements and numbered lines with their reasons.

use std::rc::Rc;

use crate::kernel::Goal;
use crate::session::{Outcome, Row, Session, refuse_if_too_large};
use crate::support::limits::WrittenNodes;
use crate::syntax::{Action, Command, Diagnostic, Parsed, Span};
use crate::terms::Term;

pub enum Entry {
    Comment(String),
    /// A command that is shown as it was typed.
    Declaration(String),
    Let(String, Term),
    Axiom(Rc<str>, Term),
    Goal(Goal),
    Line(Numbered),
    /// The name, and the declared axioms that it rests on.
    Proved(Rc<str>, Vec<Rc<str>>),
}

pub struct Numbered {
    pub number: u64,
    pub formula: Term,
    /// Such as `MP` or `axiom K`.
    pub rule: String,
    pub cites: Vec<u64>,
    pub rests_on: Vec<u64>,
}

#[derive(Default)]
pub struct Outline {
    pub entries: Vec<Entry>,
}

impl Outline {
    /// Adds a command that the session has just accepted.
    pub fn record(&mut self, session: &Session, parsed: &Parsed, outcome: &Outcome) {
        let (code, comment) = parsed
            .text
            .original()
            .split_once('#')
            .map_or((parsed.text.original(), None), |(code, comment)| (code, Some(comment)));
        let numbered = |row: &Row, rule: String, cites| {
            let rests_on = session.proof().rests_on(&row.line);
            Entry::Line(Numbered { number: row.number, formula: row.line.formula(), rule, cites, rests_on })
        };
        let rows = &session.proof().rows;
        match (outcome, &parsed.command) {
            (Outcome::Step, Ok(Command::Step(step))) => {
                let (rule, cited) = reason(session, &step.action, parsed.text.as_str());
                let cites =
                    cited.iter().filter_map(|label| Some(session.proof().row(label.of(parsed.text.as_str()))?.number));
                self.entries.extend(rows.last().map(|row| numbered(row, rule, cites.collect())));
            }
            (Outcome::Opened, _) => {
                self.entries.extend(session.proof().goal.clone().map(Entry::Goal));
                self.entries.extend(rows.iter().map(|row| numbered(row, row.reason.clone(), vec![])));
            }
            (Outcome::Proved, _) => {
                self.entries.extend(
                    session
                        .results()
                        .last()
                        .map(|proved| Entry::Proved(proved.fact.name().clone(), session.declared_axioms(&proved.fact))),
                );
            }
            (Outcome::Let(name, term), _) => self.entries.push(Entry::Let(name.clone(), *term)),
            (Outcome::Axiom(fact), _) => self
                .entries
                .extend(fact.conclusion().as_plain().map(|formula| Entry::Axiom(fact.name().clone(), formula))),
            (Outcome::Nothing, _) => {}
            _ => self.entries.push(Entry::Declaration(code.trim().into())),
        }
        self.entries.extend(comment.map(|comment| Entry::Comment(comment.trim().into())));
    }

    pub fn check_sizes(&self, session: &mut Session) -> Result<(), Diagnostic> {
        let formulas = self.entries.iter().filter_map(|entry| match entry {
            Entry::Let(_, formula) | Entry::Axiom(_, formula) | Entry::Line(Numbered { formula, .. }) => Some(*formula),
            _ => None,
        });
        let size = |formula| session.terms().measure(formula).size;
        let total = WrittenNodes::default().add(formulas.clone().map(size).sum());
        let largest = formulas.max_by(|&a, &b| size(a).total_cmp(&size(b)));
        largest.map_or(Ok(()), |largest| refuse_if_too_large(session, largest))?;
        total.map_err(|limit| session.language().explain_limit(limit))
    }
}

/// The name that a textbook would give the step, and the lines that it cites.
fn reason(session: &Session, action: &Action, text: &str) -> (String, Vec<Span>) {
    let (rule, cited) = match *action {
        Action::Fact { name, ref lines, .. } => {
            let is_axiom =
                session.fact(name.of(text)).is_ok_and(|fact| fact.proof().is_none() && fact.premises().is_empty());
            return (format!("{}{}", if is_axiom { "axiom " } else { "" }, name.of(text)), lines.to_vec());
        }
        Action::Taut { ref lines, .. } => ("tautology", lines.to_vec()),
        Action::Assume(_) => ("assumption", vec![]),
        Action::Mp(first, second) => ("MP", vec![first, second]),
        Action::Detach { minor, major } => ("detachment", vec![minor, major]),
        Action::Discharge { line, hypothesis } => ("deduction", vec![line, hypothesis]),
        Action::Rewrite { line, equation, .. } => ("rewriting", vec![line, equation]),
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
