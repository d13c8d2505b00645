//! Instances of schemes: replacement that reaches under binders and may capture.
//!
//! The occurrence rule is false under capture, so no such replacement is ever left pending. The part of a formula
//! that holds the binders in question is rebuilt, and only what lies below them is substituted.

use super::{Args, Substitution, Template, Term, TermError, Terms};
use crate::signature::{Head, Var, VarSet};
use crate::support::limits::{Fuel, Limit};
use crate::support::{Map, with_stack_room};

impl Terms {
    /// Fills a template in. Each substitution in it refuses capture, and is reported to `carried_out`.
    pub fn fill(
        &mut self,
        template: &Template,
        values: &Substitution,
        carried_out: &mut dyn FnMut(Term, &Substitution),
    ) -> Result<Term, TermError> {
        match template {
            Template::Plain(term) => self.replace(*term, values),
            Template::Node(head, args) => {
                let args = args.iter().map(|arg| with_stack_room(|| self.fill(arg, values, carried_out)));
                let args: Args = args.collect::<Result<_, _>>()?;
                self.make(self.replace_head(*head, values)?, &args)
            }
            Template::Substituted(body, pairs) => {
                let body = with_stack_room(|| self.fill(body, values, carried_out))?;
                let mut substitution = Substitution::default();
                for (var, replacement) in pairs.iter() {
                    let replacement = with_stack_room(|| self.fill(replacement, values, carried_out))?;
                    substitution.set(self.renamed(*var, values)?, replacement);
                }
                carried_out(body, &substitution);
                self.substitute(body, &substitution)
            }
        }
    }

    /// Returns the value of a variable, or the variable itself if it has none.
    pub fn value_of(&mut self, var: Var, values: &Substitution) -> Result<Term, Limit> {
        values.get(var).map_or_else(|| self.var(var), Ok)
    }

    /// Returns what a variable becomes in a place where only a variable can stand.
    pub fn renamed(&self, var: Var, values: &Substitution) -> Result<Var, TermError> {
        values.get(var).map_or(Ok(var), |value| self.variable_for(var, value))
    }

    fn replace_head(&self, head: Head, values: &Substitution) -> Result<Head, TermError> {
        match head {
            Head::Binder(binder, var) => Ok(Head::Binder(binder, self.renamed(var, values)?)),
            _ => Ok(head),
        }
    }

    /// Replaces variables wherever they stand, in binders too.
    pub fn replace(&mut self, term: Term, values: &Substitution) -> Result<Term, TermError> {
        let mut changed = VarSet::default();
        let mut involved = VarSet::default();
        for (var, value) in values.iter().filter(|&(var, value)| self.as_var(value) != Some(var)) {
            changed.insert(var);
            match self.as_var(value) {
                Some(var) => involved.insert(var),
                None => involved.insert_all(self.free(value)),
            }
        }
        involved.insert_all(&changed);
        Replacer { values, changed, involved, fuel: Fuel::default(), done: Map::default() }.replace(self, term)
    }
}

struct Replacer<'a> {
    values: &'a Substitution,
    changed: VarSet,
    /// Below a binder of one of these, replacing is not the same as substituting.
    involved: VarSet,
    fuel: Fuel,
    done: Map<Term, Term>,
}

impl Replacer<'_> {
    /// Up to this size a statement is simply copied with its values in place, as the paper does with axioms.
    const SMALL: f64 = 100.0;

    fn replace(&mut self, terms: &mut Terms, term: Term) -> Result<Term, TermError> {
        if !terms.free(term).intersects(&self.changed) && !terms.bound(term).intersects(&self.changed) {
            return Ok(term);
        }
        if let Some(var) = terms.as_var(term) {
            return Ok(self.values.get(var).unwrap_or(term));
        }
        if terms.measure(term).size <= Self::SMALL {
            return self.rebuild(terms, term);
        }
        if let Some(&known) = self.done.get(&term) {
            return Ok(known);
        }
        let replaced = if terms.bound(term).intersects(&self.involved) {
            with_stack_room(|| self.rebuild(terms, term))?
        } else {
            terms.substitute(term, self.values)?
        };
        self.done.insert(term, replaced);
        Ok(replaced)
    }

    fn rebuild(&mut self, terms: &mut Terms, term: Term) -> Result<Term, TermError> {
        self.fuel.burn()?;
        let (head, mut args) = terms.view(term)?;
        for arg in &mut args {
            *arg = self.replace(terms, *arg)?;
        }
        terms.make(terms.replace_head(head, self.values)?, &args)
    }
}
