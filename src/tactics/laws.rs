//! The axioms that tactics rely on. They are known by their shape, so a theory may call them what it likes, and a
//! session may prove those that its theory lacks.

use std::rc::Rc;

use super::{Application, Failure, Prover};
use crate::kernel::{Fact, FactKind, Line, Reason};
use crate::signature::Role::{Conjunction, Disjunction, Equivalence, Falsity, Negation, Truth};
use crate::terms::{Substitution, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Law {
    K,
    S,
    Contraposition,
    /// This is stated with falsity, as `((a -> false) -> false) -> a`.
    DoubleNegation,
    AndIntro,
    AndLeft,
    AndRight,
    OrLeft,
    OrRight,
    OrElim,
    IffIntro,
    IffLeft,
    IffRight,
    TrueIntro,
    FalseElim,
    Variant(Variant),
}

/// The other ways in which textbooks make a logic classical. `classical.rs` derives the laws above from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variant {
    /// `(~a -> ~b) -> (~a -> b) -> a`, or with the antecedents swapped.
    Reductio { swapped: bool },
    /// `(a -> b) -> (a -> ~b) -> ~a`, or with the antecedents swapped.
    NotIntro { swapped: bool },
    /// `~a -> a -> b`, or with the antecedents swapped.
    Explosion { swapped: bool },
    /// `~~a -> a`
    NotNotElim,
    /// `a -> ~~a`
    NotNotIntro,
    /// `(a -> b) -> ~b -> ~a`
    Tollens,
    /// `(a -> ~b) -> b -> ~a`
    Transposition,
    /// `(~a -> a) -> a`
    Clavius,
    /// `(a -> b) -> (~a -> b) -> b`
    Cases,
    /// `((a -> b) -> a) -> a`
    Peirce,
    /// `a | ~a`
    ExcludedMiddle,
}

/// A fact, and what its variables are in terms of the placeholders.
#[derive(Clone)]
pub(super) struct FactPattern {
    pub fact: Rc<Fact>,
    pub values: Substitution,
}

impl Prover<'_> {
    fn shape(&mut self, law: Law, [a, b, c, _]: [Term; 4]) -> Result<Term, Failure> {
        let chain = match law {
            Law::K => vec![a, b, a],
            Law::S => vec![self.arrows(&[a, b, c])?, self.implies(a, b)?, a, c],
            Law::Contraposition => {
                let not_a = self.connect(Negation, &[a])?;
                let not_b = self.connect(Negation, &[b])?;
                vec![self.implies(not_a, not_b)?, b, a]
            }
            Law::DoubleNegation => {
                let falsity = self.connect(Falsity, &[])?;
                let not_a = self.implies(a, falsity)?;
                vec![self.implies(not_a, falsity)?, a]
            }
            Law::AndIntro => vec![a, b, self.connect(Conjunction, &[a, b])?],
            Law::AndLeft => vec![self.connect(Conjunction, &[a, b])?, a],
            Law::AndRight => vec![self.connect(Conjunction, &[a, b])?, b],
            Law::OrLeft => vec![a, self.connect(Disjunction, &[a, b])?],
            Law::OrRight => vec![b, self.connect(Disjunction, &[a, b])?],
            Law::OrElim => vec![self.implies(a, c)?, self.implies(b, c)?, self.connect(Disjunction, &[a, b])?, c],
            Law::IffIntro => vec![self.implies(a, b)?, self.implies(b, a)?, self.connect(Equivalence, &[a, b])?],
            Law::IffLeft => vec![self.connect(Equivalence, &[a, b])?, a, b],
            Law::IffRight => vec![self.connect(Equivalence, &[a, b])?, b, a],
            Law::TrueIntro => vec![self.connect(Truth, &[])?],
            Law::FalseElim => vec![self.connect(Falsity, &[])?, a],
            Law::Variant(variant) => self.variant_shape(variant, a, b)?,
        };
        self.arrows(&chain)
    }

    /// Gives the law with these formulas for `a`, `b` and `c`.
    pub(super) fn law(&mut self, law: Law, args: &[Term]) -> Result<Line, Failure> {
        let found = self.find_law(law)?;
        self.instance(&found, args)
    }

    pub(super) fn has_law(&mut self, law: Law) -> Result<bool, Failure> {
        match self.find_law(law) {
            Err(failure) if failure.is_final() => Err(failure),
            found => Ok(found.is_ok()),
        }
    }

    fn find_law(&mut self, law: Law) -> Result<Rc<FactPattern>, Failure> {
        if let Some(found) = self.cache.laws.get(&law) {
            return Ok(found.clone());
        }
        let placeholders = self.placeholders()?.map(|(_, term)| term);
        let shape = self.shape(law, placeholders)?;
        let names = self.names;
        let candidates = names.facts.entries().iter().map(|(_, fact)| fact).filter(|fact| fact.premises().is_empty());
        let found = Rc::new(match self.first_that_gives(candidates, &[], shape)? {
            Some(line) => {
                let Reason::Fact(fact, instance) = line.reason() else {
                    unreachable!("a fact with no lines gives its instance")
                };
                FactPattern { fact: fact.clone(), values: instance.values.clone() }
            }
            None => {
                let line = self.derive_classical(law, placeholders[0], placeholders[1])?;
                self.as_lemma("[classical]", &line.ok_or(Failure::NoAxiom { from: None, gives: shape })?)?
            }
        });
        self.cache.laws.insert(law, found.clone());
        Ok(found)
    }

    pub(super) fn instance(&mut self, found: &FactPattern, args: &[Term]) -> Result<Line, Failure> {
        let filled: Substitution = self.placeholders()?.iter().zip(args).map(|(&(var, _), &arg)| (var, arg)).collect();
        let terms = &mut self.deriver.terms;
        let values = found.values.iter().map(|(var, value)| match terms.as_var(value) {
            Some(placeholder) => Ok((var, filled.get(placeholder).unwrap_or(value))),
            None => Ok((var, terms.replace(value, &filled)?)),
        });
        let values: Substitution = values.collect::<Result<_, Failure>>()?;
        Ok(self.deriver.use_fact(&found.fact, values.into(), &[])?)
    }

    /// Proves the goal as an instance of one of the theory's axioms, or, from a line, by one of its rules.
    pub(super) fn by_theory(&mut self, from: Option<&Line>, goal: Term) -> Result<Line, Failure> {
        let lines = from.map_or(&[][..], std::slice::from_ref);
        let candidates = self.schemes().filter(|fact| fact.premises().len() == lines.len());
        self.first_that_gives(candidates, lines, goal)?
            .ok_or(Failure::NoAxiom { from: from.map(Line::formula), gives: goal })
    }

    /// Proves the goal by the first fact that gives it. If none does, but one fits and breaks a side condition, that
    /// failure is reported, since it is what the user has to mend.
    pub(super) fn first_that_gives<'f>(
        &mut self,
        facts: impl Iterator<Item = &'f Rc<Fact>>,
        lines: &[Line],
        goal: Term,
    ) -> Result<Option<Line>, Failure> {
        let mut refusal = None;
        for fact in facts {
            match self.apply(&Application { fact, given: Substitution::default(), lines, result: Some(goal) }) {
                Ok((line, _)) if self.deriver.terms.equal(line.formula(), goal)? => return Ok(Some(line)),
                Err(failure) if failure.is_final() => return Err(failure),
                Err(failure) if failure.is_side_condition() => refusal = refusal.or(Some(failure)),
                _ => {}
            }
        }
        match refusal {
            Some(failure) => Err(failure),
            None => Ok(None),
        }
    }
}

impl<'a> Prover<'a> {
    pub(super) fn schemes(&self) -> impl Iterator<Item = &'a Rc<Fact>> + use<'a> {
        self.names.facts.entries().iter().map(|(_, fact)| fact).filter(|fact| fact.kind() == FactKind::AxiomScheme)
    }
}
