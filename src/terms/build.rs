//! Carries a substitution out, as the exact store does.

use super::arena::Arena;
use super::{Substitution, Term};
use crate::signature::{Head, Var, VarSet};
use crate::support::limits::{Fuel, Limit};
use crate::support::{Id, Map, entry_at, id_type, with_stack_room};

/// What each term became in the substitution at hand, outside all binders of its variables. It is indexed by term,
/// which keeps to the order in memory that a hash table would lose.
#[derive(Default)]
pub struct BuildCache {
    /// Each substitution has its own generation, and the results of any other do not count.
    generation: u32,
    results: Vec<Option<(u32, Term)>>,
}

impl BuildCache {
    fn start(&mut self) {
        if self.generation == u32::MAX {
            *self = Self::default();
        }
        self.generation += 1;
    }

    fn get(&self, term: Term) -> Option<Term> {
        let (generation, new) = (*self.results.get(term.index())?)?;
        (generation == self.generation).then_some(new)
    }

    fn set(&mut self, term: Term, new: Term) {
        *entry_at(&mut self.results, term.index()) = Some((self.generation, new));
    }
}

impl Arena {
    /// Carries the substitution out. The caller knows that it captures nothing.
    pub fn build(&mut self, term: Term, substitution: &Substitution, fuel: &mut Fuel) -> Result<Term, Limit> {
        self.build_cache.start();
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
    /// The results for terms below a binder of a replaced variable. The others are in the [`BuildCache`].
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
            None => self.arena.build_cache.get(term),
            Some(shadowed) => self.done.get(&(term, shadowed)).copied(),
        };
        if let Some(known) = known {
            return Ok(known);
        }
        self.fuel.burn()?;
        let (head, mut args) = self.arena.view(term)?;
        with_stack_room(|| -> Result<(), Limit> {
            match head {
                Head::Binder(_, var) if active.contains(var) => {
                    let active = active.without(var);
                    let next = Shadowing::from_index(self.shadowings.len());
                    let shadowed = *self.shadowings.entry(active.iter().collect()).or_insert(next);
                    args[0] = self.below(args[0], &active, Some(shadowed))?;
                }
                _ => {
                    for arg in &mut args {
                        *arg = self.below(*arg, active, shadowed)?;
                    }
                }
            }
            Ok(())
        })?;
        let built = self.arena.node(head, &args)?;
        match shadowed {
            None => self.arena.build_cache.set(term, built),
            Some(shadowed) => {
                self.done.insert((term, shadowed), built);
            }
        }
        Ok(built)
    }
}
