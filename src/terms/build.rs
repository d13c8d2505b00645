//! Carries a substitution out, as the exact store does.

use super::arena::Arena;
use super::{Substitution, Term};
use crate::signature::{Head, Var, VarSet};
use crate::support::limits::{Fuel, Limit};
use crate::support::{Id, Map, deeper, id_type};

impl Arena {
    /// The caller knows that it captures nothing.
    pub fn build(&mut self, term: Term, substitution: &Substitution, fuel: &mut Fuel) -> Result<Term, Limit> {
        Builder { arena: self, substitution, fuel, done: Map::default(), shadowings: Map::default() }.below(
            term,
            &substitution.domain(),
            None,
        )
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
    done: Map<(Term, Option<Shadowing>), Term>,
    shadowings: Map<Vec<Var>, Shadowing>,
}

impl Builder<'_> {
    fn below(&mut self, term: Term, active: &VarSet, shadowed: Option<Shadowing>) -> Result<Term, Limit> {
        if !self.arena.variables(term).free.meets(active) {
            return Ok(term);
        }
        if let Some(var) = self.arena.as_var(term) {
            return Ok(self.substitution.get(var).unwrap_or(term));
        }
        // Rebuilding a small term is quicker than remembering it.
        let key = (self.arena.summary(term).measure.size > 24.0).then_some((term, shadowed));
        if let Some(&known) = key.as_ref().and_then(|key| self.done.get(key)) {
            return Ok(known);
        }
        self.fuel.burn()?;
        let (head, mut args) = self.arena.view(term)?;
        deeper(|| match head {
            Head::Binder(_, var) if active.contains(var) => {
                let (active, next) = (active.without(var), Shadowing::from_index(self.shadowings.len()));
                let shadowed = *self.shadowings.entry(active.iter().collect()).or_insert(next);
                self.below(args[0], &active, Some(shadowed)).map(|body| args[0] = body)
            }
            _ => args.iter_mut().try_for_each(|arg| self.below(*arg, active, shadowed).map(|new| *arg = new)),
        })?;
        let built = self.arena.node(head, &args)?;
        self.done.extend(key.map(|key| (key, built)));
        Ok(built)
    }
}
