//! Conflict-driven clause learning that remembers how it learned each clause.
//!
//! A solver from a crate would give its answer, or at best a list of clauses. Replaying a refutation as Hilbert steps
//! needs every propagation with its reason, and finding those again is most of a solver.

use std::collections::BinaryHeap;

use crate::support::limits::Limit;
use crate::support::{Id, id_type, interrupt};

id_type!(
    /// The given clauses in order, then the learned ones.
    ClauseId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal(usize);

impl Literal {
    pub fn positive(variable: usize) -> Self {
        Self(2 * variable)
    }

    pub fn negative(variable: usize) -> Self {
        Self(2 * variable + 1)
    }

    pub fn variable(self) -> usize {
        self.0 / 2
    }

    pub fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// With every literal false, the steps propagate in order, and then `conflict` has only false literals.
pub struct Derivation {
    /// Those decided earliest come first.
    pub literals: Vec<Literal>,
    pub steps: Vec<(Literal, ClauseId)>,
    pub conflict: ClauseId,
}

pub struct Refutation {
    pub learned: Vec<Derivation>,
    /// For each variable that needs no decision, the clause that propagated it.
    pub reasons: Vec<Option<ClauseId>>,
    pub conflict: ClauseId,
}

pub enum Answer {
    Satisfied(Vec<bool>),
    Refuted(Refutation),
    GaveUp,
}

#[derive(Clone, Default)]
struct Variable {
    value: Option<bool>,
    last_value: bool,
    level: usize,
    position: usize,
    reason: Option<ClauseId>,
    /// When it last took part in a conflict. The latest is decided first.
    activity: usize,
    seen: bool,
}

#[derive(Default)]
struct Solver {
    /// The first two literals of each are watched.
    clauses: Vec<Vec<Literal>>,
    watchers: Vec<Vec<ClauseId>>,
    variables: Vec<Variable>,
    undecided: BinaryHeap<(usize, usize)>,
    trail: Vec<Literal>,
    /// Where each level starts on the trail.
    levels: Vec<usize>,
    propagated: usize,
    clock: usize,
    /// In a large formula, each dead end can cost many of these, and remember as many steps.
    inferences: usize,
    learned: Vec<Derivation>,
}

/// When the search gives up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub conflicts: usize,
    pub inferences: usize,
}

pub fn solve<'a>(
    variables: usize,
    clauses: impl Iterator<Item = &'a [Literal]>,
    patience: Patience,
) -> Result<Answer, Limit> {
    let mut solver = Solver {
        watchers: vec![Vec::new(); 2 * variables],
        variables: vec![Variable::default(); variables],
        undecided: (0..variables).map(|variable| (0, variable)).collect(),
        ..Solver::default()
    };
    for clause in clauses {
        let mut literals = clause.to_vec();
        literals.sort_unstable();
        literals.dedup();
        let (id, only) =
            (ClauseId::from_index(solver.clauses.len()), Some(literals[0]).filter(|_| literals.len() == 1));
        solver.add(literals);
        match only.map(|literal| (literal, solver.value(literal))) {
            Some((_, Some(false))) => return Ok(solver.refuted(id)),
            Some((literal, None)) => solver.set(literal, Some(id)),
            _ => {}
        }
    }
    solver.search(patience)
}

impl Solver {
    fn value(&self, literal: Literal) -> Option<bool> {
        self.variables[literal.variable()].value.map(|value| value == literal.is_positive())
    }

    fn add(&mut self, literals: Vec<Literal>) -> ClauseId {
        let id = ClauseId::from_index(self.clauses.len());
        if let [first, second, ..] = literals[..] {
            self.watchers[first.0].push(id);
            self.watchers[second.0].push(id);
        }
        self.clauses.push(literals);
        id
    }

    fn set(&mut self, literal: Literal, reason: Option<ClauseId>) {
        let (level, position, variable) =
            (self.levels.len(), self.trail.len(), &mut self.variables[literal.variable()]);
        *variable = Variable {
            value: Some(literal.is_positive()),
            last_value: literal.is_positive(),
            level,
            position,
            reason,
            ..*variable
        };
        self.trail.push(literal);
        self.inferences += 1;
    }

    fn refuted(self, conflict: ClauseId) -> Answer {
        let reasons = self.variables.iter().map(|variable| variable.reason).collect();
        Answer::Refuted(Refutation { learned: self.learned, reasons, conflict })
    }

    fn search(mut self, patience: Patience) -> Result<Answer, Limit> {
        loop {
            interrupt::check()?;
            match self.propagate() {
                Some(conflict) if self.levels.is_empty() => return Ok(self.refuted(conflict)),
                Some(_) if self.learned.len() >= patience.conflicts || self.inferences > patience.inferences => {
                    return Ok(Answer::GaveUp);
                }
                Some(conflict) => self.learn(conflict),
                None if self.decide() => {}
                None => {
                    return Ok(Answer::Satisfied(self.variables.iter().map(|variable| variable.last_value).collect()));
                }
            }
        }
    }

    fn decide(&mut self) -> bool {
        while let Some((activity, index)) = self.undecided.pop() {
            let variable = &self.variables[index];
            if variable.value.is_none() && variable.activity == activity {
                let literal = if variable.last_value { Literal::positive(index) } else { Literal::negative(index) };
                self.levels.push(self.trail.len());
                self.set(literal, None);
                return true;
            }
        }
        false
    }

    /// Sets what the clauses force, and returns a clause that cannot be satisfied if there is one.
    fn propagate(&mut self) -> Option<ClauseId> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let (falsified, mut conflict) = (!literal, None);
            let mut watchers = std::mem::take(&mut self.watchers[falsified.0]);
            watchers.retain(|&id| conflict.is_some() || self.revisit(id, falsified, &mut conflict));
            self.watchers[falsified.0] = watchers;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Whether the clause must go on watching a literal that became false.
    fn revisit(&mut self, id: ClauseId, falsified: Literal, conflict: &mut Option<ClauseId>) -> bool {
        if self.clauses[id.index()][0] == falsified {
            self.clauses[id.index()].swap(0, 1);
        }
        let clause = &self.clauses[id.index()];
        let other = clause[0];
        if self.value(other) == Some(true) {
            return true;
        }
        if let Some(place) = (2..clause.len()).find(|&place| self.value(clause[place]) != Some(false)) {
            self.watchers[clause[place].0].push(id);
            self.clauses[id.index()].swap(1, place);
            return false;
        }
        match self.value(other) {
            None => self.set(other, Some(id)),
            Some(_) => *conflict = Some(id),
        }
        true
    }

    /// Resolves back to the first unique implication point, and jumps back to where the new clause propagates.
    fn learn(&mut self, conflict: ClauseId) {
        let (mut literals, mut steps, mut touched) = (Vec::new(), Vec::new(), Vec::new());
        let (mut clause, mut open, mut position) = (conflict, 0, self.trail.len());
        let asserted = loop {
            for &literal in &self.clauses[clause.index()] {
                let variable = &mut self.variables[literal.variable()];
                if variable.level > 0 && !std::mem::replace(&mut variable.seen, true) {
                    touched.push(literal.variable());
                    if variable.level == self.levels.len() { open += 1 } else { literals.push(literal) }
                }
            }
            position = self.trail[..position]
                .iter()
                .rposition(|literal| self.variables[literal.variable()].seen)
                .expect("a literal is open");
            let literal = self.trail[position];
            open -= 1;
            match self.variables[literal.variable()].reason.filter(|_| open > 0) {
                Some(reason) => clause = reason,
                None => break !literal,
            }
            steps.push((literal, clause));
        };
        steps.extend(literals.iter().filter_map(|&literal| Some((!literal, self.settled_by(literal)?))));
        literals.retain(|&literal| self.settled_by(literal).is_none());
        steps.sort_unstable_by_key(|&(literal, _)| self.variables[literal.variable()].position);
        literals.sort_unstable_by_key(|literal| self.variables[literal.variable()].position);
        touched.sort_unstable_by_key(|&variable| self.variables[variable].activity);
        for variable in touched {
            self.clock += 1;
            (self.variables[variable].seen, self.variables[variable].activity) = (false, self.clock);
        }
        self.backtrack(literals.last().map_or(0, |literal| self.variables[literal.variable()].level));
        literals.push(asserted);
        let id = self.add(literals.iter().rev().copied().collect());
        self.learned.push(Derivation { literals, steps, conflict });
        self.set(asserted, Some(id));
    }

    /// The clause by which the other literals of the conflict already settle this one.
    fn settled_by(&self, literal: Literal) -> Option<ClauseId> {
        let is_settled =
            |other: &Literal| self.variables[other.variable()].seen || self.variables[other.variable()].level == 0;
        self.variables[literal.variable()].reason.filter(|reason| self.clauses[reason.index()].iter().all(is_settled))
    }

    fn backtrack(&mut self, level: usize) {
        for literal in self.trail.drain(self.levels[level]..) {
            let variable = &mut self.variables[literal.variable()];
            (variable.value, variable.reason) = (None, None);
            self.undecided.push((variable.activity, literal.variable()));
        }
        self.levels.truncate(level);
        self.propagated = self.trail.len();
        // Stale entries are skipped when they come up, but must not pile up.
        if self.undecided.len() > 8 * self.variables.len() {
            self.undecided =
                self.variables.iter().enumerate().map(|(index, variable)| (variable.activity, index)).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every clause over five variables, so each assignment is ruled out by one alone.
    fn answer(patience: Patience) -> Answer {
        let literal = |signs: usize, variable: usize| Literal(2 * variable + (signs >> variable & 1));
        let clauses: Vec<_> = (0..32).map(|signs| [0, 1, 2, 3, 4].map(|variable| literal(signs, variable))).collect();
        solve(5, clauses.iter().map(|clause| &clause[..]), patience).unwrap()
    }

    #[test]
    fn either_limit_stops_the_search() {
        let enough = Patience { conflicts: 100, inferences: 1_000 };
        assert!(matches!(answer(enough), Answer::Refuted(_)));
        assert!(matches!(answer(Patience { conflicts: 5, ..enough }), Answer::GaveUp));
        assert!(matches!(answer(Patience { inferences: 10, ..enough }), Answer::GaveUp));
    }
}
