//! What definitions ask of tactics: to be unfolded, and to be shown harmless.

use super::congruence::Congruence;
use super::matching::Matcher;
use super::{Failure, Prover};
use crate::kernel::{Line, Obligation};
use crate::signature::Role;
use crate::terms::{Template, Term};

impl Prover<'_> {
    /// The instance of the definition of the term's head that has the term as its left side.
    pub fn unfold_definition(&mut self, term: Term) -> Result<Option<Line>, Failure> {
        let (head, args) = self.deriver.terms.view(term)?;
        let names = self.names;
        let Some(fact) = head.symbol().and_then(|symbol| names.definition_of(self.deriver.terms.signature(), symbol))
        else {
            return Ok(None);
        };
        let mut matcher = Matcher::for_fact(fact);
        for (&parameter, arg) in fact.defined().expect("a definition").definiens.parameters.iter().zip(args) {
            let parameter = Template::Plain(self.deriver.terms.var(parameter)?);
            matcher.unify(&mut self.deriver.terms, &parameter, arg)?;
        }
        Ok(Some(self.use_as_matched(fact, matcher)?.0))
    }

    /// Proves that a definition's body equals itself, or itself with a bound variable renamed.
    pub fn meet(&mut self, obligation: &Obligation) -> Result<(), Failure> {
        let formula = obligation.formula;
        let sides = self.equation_sides(formula)?.ok_or(Failure::NotAnEquation(formula))?;
        let line = if sides.role == Role::Equality {
            let same = self.reflexive(sides.left)?;
            self.rename_to(&same, formula)?
        } else {
            let mut congruence = Congruence::renaming();
            let forth = self.by_congruence(sides.left, sides.right, &mut congruence)?;
            let back = self.by_congruence(sides.right, sides.left, &mut congruence)?;
            self.both_ways(&forth, &back)?
        };
        Ok(self.deriver.meet(obligation, &line)?)
    }
}
