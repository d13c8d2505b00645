//! The shape of every term, and the search for a node that exists already.
//!
//! A lookup in one large hash table would miss the processor's caches each time. Most nodes are an argument of very
//! few others, which were made just after them. So a node is listed with its youngest argument. Only the nodes of a
//! list that has grown too long, and constants, go into the table.

use std::collections::TryReserveError;

use super::Term;
use super::pending::PendingId;
use crate::signature::{Head, Var};
use crate::support::{Id, Index, KeyHash, entry_at};

/// The most nodes that are listed with one argument.
const LISTED: usize = 4;
/// The most arguments that are stored in the node itself.
const INLINE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermShape {
    Node(Head),
    Pending(PendingId),
}

struct TermNode {
    shape: TermShape,
    /// A single argument is stored twice. With none or more than `INLINE`, this is their start in `Nodes::long_args`.
    args: [Term; INLINE],
    count: u8,
    /// Whether the list of this node has moved to the table, so that `first_parent` no longer counts.
    has_overflowed: bool,
    /// The start of the list of the nodes that have this one as their youngest argument.
    first_parent: Option<Term>,
    /// The next node with the same youngest argument as this one.
    next_in_list: Option<Term>,
}

/// Where a missing node is to be listed.
pub enum Vacancy {
    Variable(Var),
    /// It starts the list of this argument.
    FirstParent(Term),
    /// It follows this node, which is the last of its list.
    After(Term),
    Table(KeyHash),
    /// The list of this argument is full, so the list and the node move to the table.
    Overflow(Term),
}

#[derive(Default)]
pub struct Nodes {
    nodes: Vec<TermNode>,
    long_args: Vec<Term>,
    of_variables: Vec<Option<Term>>,
    table: Index<Term>,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn shape(&self, term: Term) -> TermShape {
        self.nodes[term.index()].shape
    }

    /// Returns the arguments of a node. A pending substitution has none.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        self.args_of(&self.nodes[term.index()])
    }

    #[inline]
    fn args_of<'a>(&'a self, TermNode { args, count, .. }: &'a TermNode) -> &'a [Term] {
        let count = usize::from(*count);
        args.get(..count).unwrap_or_else(|| &self.long_args[args[0].index()..][..count])
    }

    #[inline]
    pub fn find(&self, head: Head, args: &[Term]) -> Result<Term, Vacancy> {
        if let Head::Var(var) = head {
            return self.of_variables.get(var.index()).copied().flatten().ok_or(Vacancy::Variable(var));
        }
        match *args {
            [first, last] | [first @ last] => self.search(head, args, Some(first.max(last)), |node| {
                node.args == [first, last]
                    && node.shape == TermShape::Node(head)
                    && usize::from(node.count) == args.len()
            }),
            _ => self.search(head, args, args.iter().copied().max(), |node| {
                node.shape == TermShape::Node(head) && self.args_of(node) == args
            }),
        }
    }

    #[inline(always)]
    fn search(
        &self,
        head: Head,
        args: &[Term],
        youngest: Option<Term>,
        is_match: impl Fn(&TermNode) -> bool,
    ) -> Result<Term, Vacancy> {
        if let Some(youngest) = youngest.filter(|youngest| !self.nodes[youngest.index()].has_overflowed) {
            let mut next = self.nodes[youngest.index()].first_parent.ok_or(Vacancy::FirstParent(youngest));
            for _ in 0..LISTED {
                let listed = next?;
                let node = &self.nodes[listed.index()];
                if is_match(node) {
                    return Ok(listed);
                }
                next = node.next_in_list.ok_or(Vacancy::After(listed));
            }
            return Err(Vacancy::Overflow(youngest));
        }
        let hash = self.hash(head, args);
        self.table.find(hash, |term| is_match(&self.nodes[term.index()])).ok_or(Vacancy::Table(hash))
    }

    /// Most nodes fit in two words, which hash in one step.
    #[inline]
    fn hash(&self, head: Head, args: &[Term]) -> KeyHash {
        match (head, args) {
            (Head::Symbol(symbol), [first, last] | [first @ last]) => {
                self.table.hash((symbol.index() as u128) << 64 | (first.index() as u128) << 32 | last.index() as u128)
            }
            _ => self.table.hash((head, args)),
        }
    }

    #[inline]
    pub fn make_room(&mut self) -> Result<(), TryReserveError> {
        self.nodes.try_reserve(1)
    }

    /// Adds the node that `find` has just missed.
    pub fn add(&mut self, head: Head, args: &[Term], vacancy: Vacancy) -> Term {
        let term = self.push(TermShape::Node(head), args);
        match vacancy {
            Vacancy::Variable(var) => *entry_at(&mut self.of_variables, var.index()) = Some(term),
            Vacancy::FirstParent(argument) => self.nodes[argument.index()].first_parent = Some(term),
            Vacancy::After(last) => self.nodes[last.index()].next_in_list = Some(term),
            Vacancy::Table(hash) => self.table.insert(hash, term),
            Vacancy::Overflow(argument) => {
                self.nodes[argument.index()].has_overflowed = true;
                self.nodes[term.index()].next_in_list = self.nodes[argument.index()].first_parent;
                self.move_list_to_table(term);
            }
        }
        term
    }

    fn move_list_to_table(&mut self, first: Term) {
        let mut next = Some(first);
        while let Some(term) = next
            && let TermShape::Node(head) = self.shape(term)
        {
            self.table.insert(self.hash(head, self.args(term)), term);
            next = self.nodes[term.index()].next_in_list;
        }
    }

    pub fn add_pending(&mut self, pending: PendingId) -> Term {
        self.push(TermShape::Pending(pending), &[])
    }

    fn push(&mut self, shape: TermShape, args: &[Term]) -> Term {
        let count = u8::try_from(args.len()).expect("declarations keep to the limit on arity");
        let args = match *args {
            [first, last] | [first @ last] => [first, last],
            _ => {
                self.long_args.extend_from_slice(args);
                [Term::from_index(self.long_args.len() - args.len()); INLINE]
            }
        };
        self.nodes.push(TermNode { shape, args, count, has_overflowed: false, first_parent: None, next_in_list: None });
        Term::from_index(self.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;
    use crate::signature::SymbolId;
    use crate::support::Map;

    #[test]
    fn finds_exactly_the_nodes_that_were_added() {
        let mut nodes = Nodes::default();
        let mut added = Map::default();
        let mut random = StdRng::seed_from_u64(1);
        for _ in 0..20_000 {
            let head = Head::Symbol(SymbolId::from_index(random.random_range(0..3)));
            // Few old arguments fill the lists, and young ones start new lists.
            let among =
                if random.random() { 0..nodes.len().min(6) } else { nodes.len().saturating_sub(3)..nodes.len() };
            let count = random.random_range(0..=among.len().min(4));
            let args: Vec<Term> = (0..count).map(|_| Term::from_index(random.random_range(among.clone()))).collect();
            let found = nodes.find(head, &args);
            assert_eq!(found.as_ref().ok(), added.get(&(head, args.clone())));
            let term = found.unwrap_or_else(|vacancy| nodes.add(head, &args, vacancy));
            assert!(nodes.shape(term) == TermShape::Node(head) && nodes.args(term) == args);
            added.insert((head, args), term);
        }
        let overflowed = nodes.nodes.iter().filter(|node| node.has_overflowed).count();
        assert!(5 < overflowed && overflowed < nodes.len() / 2, "both ways are to be tested");
    }
}
