//! Gaps: what `sorry` leaves, and what stands in for a theorem that failed.

use std::rc::Rc;

use super::{Row, RunningCommand, Session};
use crate::kernel::{AxiomId, Fact, FactKind, Goal, Line, Reason, Refusal};
use crate::signature::Role;
use crate::support::IdSet;
use crate::syntax::{Diagnostic, Place, Span, list};
use crate::tactics::Failure;
use crate::terms::Term;

/// The place of a `sorry`, and the theorem that it is in.
pub struct Gap {
    theorem: Option<Rc<str>>,
    place: Place,
}

impl Gap {
    pub fn error(&self) -> Diagnostic {
        let title = match &self.theorem {
            Some(name) => format!("`{name}` is unfinished"),
            None => "this proof is unfinished".into(),
        };
        Diagnostic::wrong(title).placed(self.place.clone()).label("this is a gap").help("prove what `sorry` stands for")
    }
}

impl Session {
    pub(super) fn sorry(
        &mut self,
        step: Span,
        formula: Option<Span>,
        result: Option<Term>,
        running: &mut RunningCommand,
    ) -> Result<Line, Diagnostic> {
        let goal = self.proof().goal.as_ref();
        let theorem = goal.map(|goal| goal.name.clone());
        let formula = self.stated_formula(formula, result.or(goal.map(|goal| goal.conclusion)), running)?;
        let name = theorem.clone().unwrap_or_else(|| format!("the gap in line {}", running.line).into());
        let line = self.leave_gap(&name, formula).map_err(|refusal| self.explain_refusal(refusal))?;
        self.document.gaps.push(Gap { theorem, place: running.place(step) });
        Ok(line)
    }

    fn leave_gap(&mut self, name: &str, formula: Term) -> Result<Line, Refusal> {
        self.has_left_gaps = true;
        self.kernel.leave_gap(name, formula)
    }

    /// A proof with a `sorry` is unfinished, even if its last line does without it.
    pub(super) fn with_unused_gap(&mut self, goal: &Goal, fact: Fact) -> Result<Fact, Refusal> {
        let is_gap = |row: &Row| matches!(row.line.reason(), Reason::Fact(fact, _) if fact.kind() == FactKind::Gap);
        if self.gaps().is_empty() || !self.proof().rows.iter().any(is_gap) || !self.unproved(fact.axioms()).is_empty() {
            return Ok(fact);
        }
        let gap = self.leave_gap(&goal.name, goal.conclusion)?;
        self.kernel.conclude(goal, &gap)
    }

    /// The gaps that `sorry` has left in this file.
    pub fn gaps(&self) -> &[Gap] {
        &self.document.gaps
    }

    /// The names of the unproved theorems among these axioms.
    pub fn unproved(&self, axioms: &IdSet<AxiomId>) -> Vec<Rc<str>> {
        if !self.has_left_gaps {
            return Vec::new();
        }
        let gaps = axioms.iter().map(|id| self.kernel.axiom(id)).filter(|axiom| axiom.kind() == FactKind::Gap);
        let mut names: Vec<Rc<str>> = gaps.map(|gap| gap.name().clone()).collect();
        names.dedup();
        names
    }

    /// Says why a fact is unfinished, as in `has a gap` or `rests on a, which is not proved`.
    pub fn why_unfinished(&self, fact: &Fact) -> Option<String> {
        let (own, others): (Vec<_>, Vec<_>) =
            self.unproved(fact.axioms()).into_iter().partition(|name| name == fact.name());
        let verb = if others.len() == 1 { "is" } else { "are" };
        match (own.is_empty(), others.is_empty()) {
            (true, true) => None,
            (false, true) => Some("has a gap".into()),
            _ => Some(format!(
                "rests on {}, which {verb} not proved",
                list(others.iter().map(|name| format!("`{name}`")), "and")
            )),
        }
    }

    /// The notice that a theorem was checked, and is unfinished because of another.
    pub fn notice_of_resting(&self, fact: &Fact) -> Option<Diagnostic> {
        let rests_on_others = self.unproved(fact.axioms()).iter().any(|name| name != fact.name());
        let why = self.why_unfinished(fact).filter(|_| rests_on_others)?;
        Some(Diagnostic::warning(format!("`{}` {why}", fact.name())))
    }

    /// Lets later proofs cite a theorem that failed. All that cites it is unfinished too.
    pub(super) fn take_as_if_proved(&mut self, goal: &Goal) -> Result<(), Failure> {
        if self.names().check_fact_name(&goal.name).is_err() {
            return Ok(());
        }
        let mut whole = goal.conclusion;
        for &given in goal.given.iter().rev() {
            whole = self.prover().connect(Role::Implication, &[given, whole])?;
        }
        let mut line = self.leave_gap(&goal.name, whole)?;
        for &given in &goal.given {
            let granted = if goal.is_rule { self.kernel.premise(given) } else { self.kernel.assume(given) };
            line = self.kernel.modus_ponens(&granted?, &line)?;
        }
        let fact = Rc::new(self.kernel.conclude(goal, &line)?);
        self.document.names.facts.add(goal.name.clone(), fact);
        Ok(())
    }
}
