//! Condensed detachment: modus ponens on the most general instances of two lines that allow it.

use super::{Failure, Prover};
use crate::kernel::{Line, Refusal};
use crate::signature::{Head, KindId, Replacement, Role, Var, VarSet};
use crate::support::limits::{self, Fuel};
use crate::support::{Map, Set, with_stack_room};
use crate::syntax::Scope;
use crate::terms::{Substitution, Term, Terms};

/// Where a term comes from. The same letter in two lines is two variables, unless neither line may replace it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Minor,
    Major,
    Result,
}

type SidedTerm = (Side, Term);

struct Unifier<'a> {
    terms: &'a mut Terms,
    scope: &'a Scope,
    /// What the minor and the major line may not replace: their hypotheses' variables, and the bound ones.
    rigid: [VarSet; 2],
    taken: VarSet,
    bindings: Map<SidedTerm, SidedTerm>,
    met: Set<(SidedTerm, SidedTerm)>,
    /// A term maps to `None` while it is being resolved. Meeting it again then fails the occurs check.
    resolved: Map<SidedTerm, Option<Term>>,
    letters: Map<KindId, Box<dyn Iterator<Item = String> + 'a>>,
    named: usize,
    fuel: Fuel,
}

impl Prover<'_> {
    /// Applies condensed detachment. The variables of the result are named in order of appearance, or as the stated
    /// result has them.
    pub fn detach(&mut self, minor: &Line, major: &Line, result: Option<Term>) -> Result<Line, Failure> {
        let sides = self
            .parts(Role::Implication, major.formula())?
            .ok_or(Refusal::LacksRole(Role::Implication, major.formula()))?;
        let terms = &mut self.deriver.terms;
        let rigid = [minor, major].map(|line| line.rigid().union(terms.bound(line.formula())));
        let taken = rigid[0].union(&rigid[1]);
        let mut unifier = Unifier {
            terms,
            scope: &self.names.scope,
            rigid,
            taken,
            bindings: Map::default(),
            met: Set::default(),
            resolved: Map::default(),
            letters: Map::default(),
            named: 0,
            fuel: Fuel::default(),
        };
        unifier.unify((Side::Major, sides[0]), (Side::Minor, minor.formula()))?;
        if let Some(result) = result {
            unifier.unify((Side::Major, sides[1]), (Side::Result, result))?;
        }
        unifier.resolve((Side::Major, sides[1]))?;
        let for_minor = unifier.substitution(Side::Minor, minor)?;
        let for_major = unifier.substitution(Side::Major, major)?;
        // The unifier borrows the terms until it is dropped.
        drop(unifier);
        let mut instance = |line: &Line, substitution: &Substitution| {
            if substitution.is_empty() { Ok(line.clone()) } else { self.deriver.substitute(line, substitution) }
        };
        let minor = instance(minor, &for_minor);
        let major = instance(major, &for_major);
        self.mp(&major?, &[&minor?])
    }
}

impl Unifier<'_> {
    fn flexible(&self, (side, term): SidedTerm) -> Option<Var> {
        self.terms.as_var(term).filter(|&var| self.rigid.get(side as usize).is_some_and(|rigid| !rigid.contains(var)))
    }

    fn follow(&mut self, start: SidedTerm) -> SidedTerm {
        let end = std::iter::successors(Some(start), |term| self.bindings.get(term).copied()).last().unwrap_or(start);
        if end != start {
            self.bindings.insert(start, end);
        }
        end
    }

    fn unify(&mut self, left: SidedTerm, right: SidedTerm) -> Result<(), Failure> {
        let left = self.follow(left);
        let right = self.follow(right);
        if left == right || !self.met.insert((left, right)) {
            return Ok(());
        }
        self.fuel.burn()?;
        for (variable, value) in [(left, right), (right, left)] {
            let Some(var) = self.flexible(variable) else { continue };
            let signature = self.terms.signature();
            let takes_anything = signature.kind(signature.kind_of(var)).replacement == Replacement::AnyExpression;
            if takes_anything || self.terms.variable_for(var, value.1).is_ok() {
                self.bindings.insert(variable, value);
                return Ok(());
            }
        }
        let (head, args) = self.terms.view(left.1)?;
        let (other, others) = self.terms.view(right.1)?;
        if head != other {
            let is_rigid = |term: SidedTerm| {
                self.terms.as_var(term.1).filter(|_| term.0 != Side::Result && self.flexible(term).is_none())
            };
            return Err(Failure::NoUnifier { left: left.1, right: right.1, rigid: is_rigid(left).or(is_rigid(right)) });
        }
        for (arg, other) in args.into_iter().zip(others) {
            with_stack_room(|| self.unify((left.0, arg), (right.0, other)))?;
        }
        Ok(())
    }

    fn resolve(&mut self, start: SidedTerm) -> Result<Term, Failure> {
        let (side, term) = self.follow(start);
        if side == Side::Result || self.terms.free(term).is_empty() {
            return Ok(term);
        }
        if let Some(&known) = self.resolved.get(&(side, term)) {
            return known.ok_or(Failure::Occurs { variable: start.1, within: term });
        }
        self.fuel.burn()?;
        self.resolved.insert((side, term), None);
        let (head, mut args) = self.terms.view(term)?;
        for arg in &mut args {
            *arg = with_stack_room(|| self.resolve((side, *arg)))?;
        }
        let head = match self.flexible((side, term)) {
            Some(var) => Head::Var(self.next_letter(var)?),
            None => head,
        };
        let resolved = self.terms.make(head, &args)?;
        self.resolved.insert((side, term), Some(resolved));
        Ok(resolved)
    }

    fn next_letter(&mut self, like: Var) -> Result<Var, Failure> {
        self.named += 1;
        if self.named > limits::DETACH_VARIABLES {
            return Err(Failure::TooManyVariables);
        }
        let scope = self.scope;
        let kind = self.terms.signature().kind_of(like);
        let names = self.letters.entry(kind).or_insert_with(|| Box::new(scope.variable_names(kind)));
        let letter = names.map(|name| self.terms.variable(&name, kind)).find(|&var| !self.taken.contains(var));
        Ok(letter.unwrap_or_else(|| self.terms.fresh_variable(kind)))
    }

    fn substitution(&mut self, side: Side, line: &Line) -> Result<Substitution, Failure> {
        let mut pairs = Vec::new();
        for var in self.terms.free(line.formula()).difference(&self.rigid[side as usize]).iter() {
            let own = self.terms.var(var)?;
            let value = self.resolve((side, own))?;
            if value != own {
                pairs.push((var, value));
            }
        }
        Ok(pairs.into_iter().collect())
    }
}
