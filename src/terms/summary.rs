//! The facts about each term that side conditions and error bounds read.

use std::collections::TryReserveError;

use super::Term;
use crate::signature::{Head, Signature, SortId, VarSet};
use crate::support::{Id, id_type};

id_type!(VariablesId);

/// The extent of a term as a tree. The counts are floats because they can be astronomic, and saturate at infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub size: f64,
    pub leaves: f64,
    pub height: f64,
    /// The Strahler number is exact for a built term, and an upper bound otherwise.
    pub strahler: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Variables {
    pub free: VarSet,
    /// The variables of all binders.
    pub bound: VarSet,
}

#[derive(Clone, Copy)]
pub struct Summary {
    pub sort: SortId,
    /// No substitution is pending anywhere in the term.
    pub built: bool,
    pub measure: Measure,
    variables: VariablesId,
}

/// One summary for each term. Most nodes have the variables of one of their arguments, and share them.
#[derive(Default)]
pub struct Summaries {
    of_terms: Vec<Summary>,
    variables: Vec<Variables>,
}

impl Variables {
    #[inline]
    pub fn insert_all(&mut self, other: &Variables) {
        self.free.insert_all(&other.free);
        self.bound.insert_all(&other.bound);
    }
}

impl Summaries {
    #[inline]
    pub fn of(&self, term: Term) -> &Summary {
        &self.of_terms[term.index()]
    }

    #[inline]
    pub fn variables(&self, term: Term) -> &Variables {
        &self.variables[self.of(term).variables.index()]
    }

    #[inline]
    pub fn make_room(&mut self) -> Result<(), TryReserveError> {
        self.of_terms.try_reserve(1)?;
        self.variables.try_reserve(1)
    }

    /// Adds the summary of the next term.
    pub fn push(&mut self, summary: Summary) {
        self.of_terms.push(summary);
    }

    /// Summarizes `body` with a substitution pending, which gives it this measure and these variables.
    pub fn for_pending(&mut self, body: Term, measure: Measure, variables: Variables) -> Summary {
        Summary { built: false, measure, variables: self.share(variables, &[body]), ..*self.of(body) }
    }

    pub fn for_node(&mut self, signature: &Signature, head: Head, args: &[Term]) -> Summary {
        let sort = match head {
            Head::Var(var) => signature.sort_of(var),
            Head::Symbol(symbol) | Head::Binder(symbol, _) => signature.symbol(symbol).result,
        };
        let mut sum = Measure { size: 1.0, leaves: if args.is_empty() { 1.0 } else { 0.0 }, height: 0.0, strahler: 1 };
        let mut built = true;
        let mut variables = Variables::default();
        let mut greatest = 0;
        for &arg in args {
            let part = self.of(arg).measure;
            built &= self.of(arg).built;
            variables.insert_all(self.variables(arg));
            sum.size += part.size;
            sum.leaves += part.leaves;
            sum.height = sum.height.max(part.height + 1.0);
            sum.strahler = sum.strahler.max(part.strahler.saturating_add(u32::from(part.strahler == greatest)));
            greatest = greatest.max(part.strahler);
        }
        match head {
            Head::Var(var) => variables.free = VarSet::of(var),
            Head::Binder(_, var) => {
                variables.free = variables.free.without(var);
                variables.bound.insert(var);
            }
            Head::Symbol(_) => {}
        }
        Summary { sort, built, measure: sum, variables: self.share(variables, args) }
    }

    #[inline]
    fn share(&mut self, variables: Variables, parts: &[Term]) -> VariablesId {
        let has_them = |&&part: &&Term| {
            let theirs = self.variables(part);
            theirs.free.is_copy_of(&variables.free) && theirs.bound.is_copy_of(&variables.bound)
        };
        if let Some(&part) = parts.iter().find(has_them) {
            return self.of(part).variables;
        }
        self.variables.push(variables);
        VariablesId::from_index(self.variables.len() - 1)
    }
}
