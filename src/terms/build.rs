//! Carries a substitution out, as the exact store does.

use super::arena::Arena;
use super::{Substitution, Term};
use crate::signature::{Head, Var, VarSet};
use crate::support::limits::{Fuel, Limit};
use crate::support::{Id, Map, entry_at, id_type, with_stack_room};

/// What each term became in the substitution at hand, outside all binders of its variables. It is indexed by term,
/// which keeps to the order in memory that a hash table would lose.
#[derive(Default)]
pub struct Rebuilt {
    substitution: u32,
    results: Vec<Option<(u32, Term)>>,
}

impl Rebuilt {
    fn start(&mut self) {
        if self.substitution == u32::MAX {
            *self = Self::default();
        }
        self.substitution += 1;
    }

    fn get(&self, term: Term) -> Option<Term> {
        let (substitution, new) = (*self.results.get(term.index())?)?;
        (substitution == self.substitution).then_some(new)
    }

    fn set(&mut self, term: Term, new: Term) {
        *entry_at(&mut self.results, term.index()) = Some((self.substitution, new));
    }
}

impl Arena {
    /// The caller knows that the substitution captures nothing.
    pub fn build(&mut self, term: Term, substitution: &Substitution, fuel: &mut Fuel) -> Result<Term, Limit> {
        self.rebuilt.start();
        let mut builder = Builder { arena: self, substitution, fuel, done: Map::default(), shadowings: Map::default() };
        builder.below(term, &substitution.domain(), None)
    }
}

id_type!(
    /// A set of replaced variables that no enclosing binder shadows.
    Shadowing
);

struct Builder<'a> {
    arena: &'a mut Arena,
    substitution: &'a Substitution,
    fuel: &'a mut Fuel,
    /// Below binders of the replaced variables.
    done: Map<(Term, Shadowing), Term>,
    shadowings: Map<Vec<Var>, Shadowing>,
}

impl Builder<'_> {
    fn below(&mut self, term: Term, active: &VarSet, shadowed: Option<Shadowing>) -> Result<Term, Limit> {
        if !self.arena.variables(term).free.intersects(active) {
            return Ok(term);
        }
        if let Some(var) = self.arena.as_var(term) {
            return Ok(self.substitution.get(var).unwrap_or(term));
        }
        let known = match shadowed {
            None => self.arena.rebuilt.get(term),
            Some(shadowed) => self.done.get(&(term, shadowed)).copied(),
        };
        if let Some(known) = known {
            return Ok(known);
        }
        self.fuel.burn()?;
        let (head, mut args) = self.arena.view(term)?;
        with_stack_room(|| match head {
            Head::Binder(_, var) if active.contains(var) => {
                let (active, next) = (active.without(var), Shadowing::from_index(self.shadowings.len()));
                let shadowed = *self.shadowings.entry(active.iter().collect()).or_insert(next);
                self.below(args[0], &active, Some(shadowed)).map(|body| args[0] = body)
            }
            _ => args.iter_mut().try_for_each(|arg| self.below(*arg, active, shadowed).map(|new| *arg = new)),
        })?;
        let built = self.arena.node(head, &args)?;
        match shadowed {
            None => self.arena.rebuilt.set(term, built),
            Some(shadowed) => self.done.extend([((term, shadowed), built)]),
        }
        Ok(built)
    }
}
