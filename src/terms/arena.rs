//! The hash-consed table of nodes, each with the facts about it that side conditions read.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::Substitution;
use super::occurrence::Occurrence;
use super::pending::{Pending, PendingId};
use crate::signature::{Head, Signature, SortId, Var, VarSet};
use crate::support::limits::{self, Fuel, Limit};
use crate::support::{Id, Map, deeper, id_type, interrupt};

id_type!(
    /// A formula or a term.
    Term
);

pub type Args = SmallVec<[Term; 4]>;

/// The counts are floats because they can be astronomic. They saturate at infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub size: f64,
    pub leaves: f64,
    pub height: f64,
    /// Exact for a built term, and an upper bound otherwise.
    pub strahler: u32,
}

#[derive(Clone, Debug)]
pub struct Summary {
    pub sort: SortId,
    pub built: bool,
    pub free: VarSet,
    pub bound: VarSet,
    pub measure: Measure,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// The arguments are a range of `Arena::args`.
    Node {
        head: Head,
        first: u32,
        count: u8,
    },
    Pending(PendingId),
}

#[derive(Default)]
pub struct Arena {
    pub signature: Signature,
    shapes: Vec<Shape>,
    summaries: Vec<Summary>,
    args: Vec<Term>,
    /// Each entry keeps part of its hash, so growing the table reads no node.
    index: HashTable<(Term, u32)>,
    hasher: foldhash::fast::RandomState,
    pub(super) pendings: Vec<Pending>,
    pub(super) pending_index: Map<(Term, Substitution), Term>,
    pub(super) occurrences: Map<(Term, Var), Occurrence>,
}

/// The table takes its bucket from the low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Arena {
    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    #[inline]
    pub fn shape(&self, term: Term) -> Shape {
        self.shapes[term.index()]
    }

    #[inline]
    pub fn summary(&self, term: Term) -> &Summary {
        &self.summaries[term.index()]
    }

    #[inline]
    pub fn args(&self, first: u32, count: u8) -> &[Term] {
        &self.args[first as usize..][..usize::from(count)]
    }

    pub fn is_built(&self, term: Term) -> bool {
        self.summary(term).built
    }

    pub fn as_var(&self, term: Term) -> Option<Var> {
        match self.shape(term) {
            Shape::Node { head: Head::Var(var), .. } => Some(var),
            _ => None,
        }
    }

    /// Finds or adds a node. The caller knows that it is well formed.
    #[inline]
    pub fn node(&mut self, head: Head, args: &[Term]) -> Result<Term, Limit> {
        let hash = self.hash(head, args);
        let same = |&(term, known): &(Term, u32)| {
            known == hash
                && matches!(self.shape(term), Shape::Node { head: other, first, count }
                    if other == head && self.args(first, count).iter().eq(args))
        };
        match self.index.find(spread(hash), same) {
            Some(&(term, _)) => Ok(term),
            None => self.add_node(head, args, hash),
        }
    }

    /// Most nodes fit in two words, which hash in one step.
    #[inline]
    fn hash(&self, head: Head, args: &[Term]) -> u32 {
        let hash = match (head, args) {
            (Head::Symbol(symbol), [first, .., last] | [first @ last]) if args.len() <= 2 => self
                .hasher
                .hash_one((symbol.index() as u128) << 64 | (first.index() as u128) << 32 | last.index() as u128),
            _ => self.hasher.hash_one((head, args)),
        };
        hash as u32
    }

    fn add_node(&mut self, head: Head, args: &[Term], hash: u32) -> Result<Term, Limit> {
        let summary = self.summarize(head, args);
        if summary.built && summary.measure.height > limits::DEPTH as f64 {
            return Err(Limit::Depth);
        }
        let first = u32::try_from(self.args.len()).map_err(|_| Limit::Nodes)?;
        let count = u8::try_from(args.len()).expect("declarations keep to the limit on arity");
        let term = self.push(Shape::Node { head, first, count }, summary)?;
        self.args.extend_from_slice(args);
        self.index.insert_unique(spread(hash), (term, hash), |&(_, hash)| spread(hash));
        Ok(term)
    }

    pub(super) fn push(&mut self, shape: Shape, summary: Summary) -> Result<Term, Limit> {
        interrupt::check()?;
        if self.len() >= limits::NODES {
            return Err(Limit::Nodes);
        }
        self.shapes.push(shape);
        self.summaries.push(summary);
        Ok(Term::from_index(self.len() - 1))
    }

    fn summarize(&self, head: Head, args: &[Term]) -> Summary {
        let (sort, free) = match head {
            Head::Var(var) => (self.signature.sort_of(var), VarSet::of(var)),
            Head::Symbol(symbol) | Head::Binder(symbol, _) => (self.signature.symbol(symbol).result, VarSet::default()),
        };
        let measure = Measure { size: 1.0, leaves: if args.is_empty() { 1.0 } else { 0.0 }, height: 0.0, strahler: 1 };
        let mut whole = Summary { sort, built: true, free, bound: VarSet::default(), measure };
        let mut greatest = 0;
        for part in args.iter().map(|&arg| self.summary(arg)) {
            whole.built &= part.built;
            whole.free.add_all(&part.free);
            whole.bound.add_all(&part.bound);
            let (sum, part) = (&mut whole.measure, part.measure);
            sum.size += part.size;
            sum.leaves += part.leaves;
            sum.height = sum.height.max(part.height + 1.0);
            sum.strahler = sum.strahler.max(part.strahler.saturating_add(u32::from(part.strahler == greatest)));
            greatest = greatest.max(part.strahler);
        }
        if let Head::Binder(_, var) = head {
            whole.free = whole.free.without(var);
            whole.bound.add(var);
        }
        whole
    }

    #[inline]
    pub fn view(&mut self, term: Term) -> Result<(Head, Args), Limit> {
        match self.shape(term) {
            Shape::Node { head, first, count } => Ok((head, Args::from_slice(self.args(first, count)))),
            Shape::Pending(pending) => self.push_down(pending),
        }
    }

    /// The pairs that change the term.
    pub fn restrict(&self, substitution: &Substitution, term: Term) -> Substitution {
        let free = &self.summary(term).free;
        substitution.filter(|var, replacement| free.contains(var) && self.as_var(replacement) != Some(var))
    }

    /// Carries a substitution out. The caller knows that it captures nothing.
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
        let summary = self.arena.summary(term);
        if !summary.free.meets(active) {
            return Ok(term);
        }
        if let Some(var) = self.arena.as_var(term) {
            return Ok(self.substitution.get(var).unwrap_or(term));
        }
        // Rebuilding a small term is quicker than remembering it.
        let key = (summary.measure.size > 24.0).then_some((term, shadowed));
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
