//! The rules of superposition. A clause that waits is kept only as the inference that makes it.

use super::bank::{Bank, LARGEST, Node};
use super::clause::{Clause, Input, Literal, Parent, Renumbering, Replacement};
use super::saturate::Saturation;

/// A literal of a clause that has had its turn. For an equation, `side` says which of its sides comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct At {
    pub clause: u32,
    pub literal: u16,
    pub side: u8,
}

#[derive(Clone, Copy)]
pub enum Inference {
    Input(usize),
    /// The clause was taken out again, since a newer one simplifies it.
    Again(usize),
    Resolution(At, At),
    /// Two positive literals of one clause.
    Factoring(At, At),
    /// The two sides of a negative equation are unified.
    Reflexivity(At),
    /// An equation, a literal, and the term in it that is replaced.
    Superposition(At, At, Node),
}

impl Inference {
    pub fn parents(self) -> impl Iterator<Item = usize> {
        let parents = match self {
            Inference::Input(_) | Inference::Again(_) => [None, None],
            Inference::Factoring(at, _) | Inference::Reflexivity(at) => [Some(at), None],
            Inference::Resolution(first, second) | Inference::Superposition(first, second, _) => {
                [Some(first), Some(second)]
            }
        };
        parents.into_iter().flatten().map(|at| at.clause as usize)
    }
}

fn oriented(bank: &Bank, literal: Literal, side: u8) -> Option<[Node; 2]> {
    bank.sides(literal.atom).map(|[left, right]| if side == 0 { [left, right] } else { [right, left] })
}

impl Saturation {
    /// The conclusion, unless the terms do not unify or the order rules it out. Without `records`, it lacks the
    /// values of its parents' variables.
    pub fn conclusion(
        &mut self,
        bank: &mut Bank,
        inputs: &[Input],
        inference: Inference,
        records: bool,
    ) -> Option<Clause> {
        self.bindings.undo_to(0);
        let own = |at: At| self.clauses[at.clause as usize].literals[usize::from(at.literal)];
        let copied = |at: At| self.copies[at.clause as usize].literals[usize::from(at.literal)];
        match inference {
            Inference::Input(place) => {
                let Input { literals, is_from_goal, .. } = &inputs[place];
                let mut variables = Renumbering::default();
                for literal in literals {
                    variables.apply(bank, literal.atom);
                }
                let parents = vec![(Parent::Input(place), variables.new)];
                Some(Clause {
                    literals: literals.clone(),
                    parents,
                    rule: "simplification",
                    is_from_goal: *is_from_goal,
                    ..Clause::default()
                })
            }
            Inference::Again(place) => {
                let Clause { literals, variables, is_from_goal, .. } = &self.clauses[place];
                let parents = vec![(Parent::Derived(place), variables.clone())];
                Some(Clause {
                    literals: literals.clone(),
                    parents,
                    rule: "simplification",
                    is_from_goal: *is_from_goal,
                    ..Clause::default()
                })
            }
            Inference::Resolution(first, second) => {
                self.bindings.unify(bank, copied(first).atom, own(second).atom).then_some(())?;
                self.remainder(bank, "resolution", &[(first, true, false), (second, false, false)], records)
            }
            Inference::Reflexivity(at) => {
                let [left, right] = bank.sides(own(at).atom)?;
                self.bindings.unify(bank, left, right).then_some(())?;
                self.remainder(bank, "reflexivity", &[(at, false, true)], records)
            }
            Inference::Factoring(first, second) => {
                let (literal, other) = (own(first), own(second));
                match (oriented(bank, literal, first.side), oriented(bank, other, second.side)) {
                    (Some(sides), Some(others)) => {
                        self.equality_factor(bank, first, literal.atom, [sides, others], records)
                    }
                    _ => {
                        self.bindings.unify(bank, literal.atom, other.atom).then_some(())?;
                        self.remainder(bank, "factoring", &[(first, false, false)], records)
                    }
                }
            }
            Inference::Superposition(from, into, target) => {
                let equation = copied(from);
                let [left, right] = oriented(bank, equation, from.side)?;
                self.bindings.unify(bank, left, target).then_some(())?;
                let [old, new] = [self.bindings.unified(bank, left)?, self.bindings.unified(bank, right)?];
                if old == new || bank.is_greater(new, old) {
                    return None;
                }
                let mut clause =
                    self.remainder(bank, "equality", &[(into, false, true), (from, true, false)], records)?;
                let place = usize::from(into.literal);
                if oriented(bank, clause.literals[place], into.side)
                    .is_some_and(|[side, other]| bank.is_greater(other, side))
                {
                    return None;
                }
                clause.replace(bank, place, equation.atom, [old, new]);
                (bank.size(clause.literals[place].atom) <= LARGEST).then_some(clause)
            }
        }
    }

    /// From `s = t | s = u`, gives `~t = u | s = u`.
    fn equality_factor(
        &mut self,
        bank: &mut Bank,
        at: At,
        equation: Node,
        [sides, others]: [[Node; 2]; 2],
        records: bool,
    ) -> Option<Clause> {
        self.bindings.unify(bank, sides[0], others[0]).then_some(())?;
        let [s, t, u] = [sides[0], sides[1], others[1]].map(|side| self.bindings.unified(bank, side));
        let (s, t, u) = (s?, t?, u?);
        if bank.is_greater(t, s) {
            return None;
        }
        let mut clause = self.remainder(bank, "factoring", &[(at, false, false)], records)?;
        let [equation, from, to] = [[t, u], [s, t], [s, u]].map(|sides| bank.with_args(equation, &sides));
        clause.literals.push(Literal { is_positive: false, atom: equation });
        clause.replacements.push(Replacement { equation, from, to });
        Some(clause)
    }

    /// The unified literals of the parents. Each comes with whether its copy is meant, and whether the literal that
    /// the rule works on stays.
    fn remainder(
        &self,
        bank: &mut Bank,
        rule: &'static str,
        parents: &[(At, bool, bool)],
        records: bool,
    ) -> Option<Clause> {
        let mut clause = Clause { rule, ..Clause::default() };
        for &(at, is_copy, stays) in parents {
            let place = at.clause as usize;
            let parent = if is_copy { &self.copies[place] } else { &self.clauses[place] };
            clause.is_from_goal |= self.clauses[place].is_from_goal;
            for (index, literal) in parent.literals.iter().enumerate() {
                if stays || index != usize::from(at.literal) {
                    clause.literals.push(Literal { atom: self.bindings.unified(bank, literal.atom)?, ..*literal });
                }
            }
            if records {
                let values = parent
                    .variables
                    .iter()
                    .map(|&variable| self.bindings.unified(bank, variable))
                    .collect::<Option<_>>()?;
                clause.parents.push((Parent::Derived(place), values));
            }
        }
        Some(clause)
    }
}
