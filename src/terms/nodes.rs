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
/// The arguments that are stored in the node itself.
const INLINE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Node(Head),
    Pending(PendingId),
}

struct Node {
    shape: Shape,
    /// With more than `INLINE`, the first holds where they start in `Nodes::long_args`.
    args: [Term; INLINE],
    count: u8,
    /// The nodes above this one are in the table, and its list no longer counts.
    is_crowded: bool,
    /// The first of the nodes that are listed with this one, and the next in the list that this one is in.
    first_above: Option<Term>,
    next_beside: Option<Term>,
}

/// Where a missing node is to be listed.
pub enum Vacancy {
    Variable(Var),
    Above(Term),
    Beside(Term),
    HexMatrix(KeyHash),
    /// The list of this argument is full.
    Crowding(Term),
}

#[derive(Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    long_args: Vec<Term>,
    of_variables: Vec<Option<Term>>,
    table: Index<Term>,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn shape(&self, term: Term) -> Shape {
        self.nodes[term.index()].shape
    }

    /// A pending substitution has none.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        self.args_of(&self.nodes[term.index()])
    }

    #[inline]
    fn args_of<'a>(&'a self, Node { args, count, .. }: &'a Node) -> &'a [Term] {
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
                node.args == [first, last] && node.shape == Shape::Node(head) && usize::from(node.count) == args.len()
            }),
            _ => self.search(head, args, args.iter().copied().max(), |node| {
                node.shape == Shape::Node(head) && self.args_of(node) == args
            }),
        }
    }

    #[inline(always)]
    fn search(
        &self,
        head: Head,
        args: &[Term],
        youngest: Option<Term>,
        is_it: impl Fn(&Node) -> bool,
    ) -> Result<Term, Vacancy> {
        if let Some(youngest) = youngest.filter(|youngest| !self.nodes[youngest.index()].is_crowded) {
            let mut next = self.nodes[youngest.index()].first_above.ok_or(Vacancy::Above(youngest));
            for _ in 0..LISTED {
                let listed = next?;
                let node = &self.nodes[listed.index()];
                if is_it(node) {
                    return Ok(listed);
                }
                next = node.next_beside.ok_or(Vacancy::Beside(listed));
            }
            return Err(Vacancy::Crowding(youngest));
        }
        let hash = self.hash(head, args);
        self.table.find(hash, |term| is_it(&self.nodes[term.index()])).ok_or(Vacancy::HexMatrix(hash))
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
        let term = self.push(Shape::Node(head), args);
        match vacancy {
            Vacancy::Variable(var) => *entry_at(&mut self.of_variables, var.index()) = Some(term),
            Vacancy::Above(argument) => self.nodes[argument.index()].first_above = Some(term),
            Vacancy::Beside(last) => self.nodes[last.index()].next_beside = Some(term),
            Vacancy::HexMatrix(hash) => self.table.insert(hash, term),
            Vacancy::Crowding(argument) => {
                self.nodes[argument.index()].is_crowded = true;
                self.nodes[term.index()].next_beside = self.nodes[argument.index()].first_above;
                self.file_list(term);
            }
        }
        term
    }

    fn file_list(&mut self, first: Term) {
        let mut next = Some(first);
        while let Some(term) = next
            && let Shape::Node(head) = self.shape(term)
        {
            self.table.insert(self.hash(head, self.args(term)), term);
            next = self.nodes[term.index()].next_beside;
        }
    }

    pub fn add_pending(&mut self, pending: PendingId) -> Term {
        self.push(Shape::Pending(pending), &[])
    }

    fn push(&mut self, shape: Shape, args: &[Term]) -> Term {
        let count = u8::try_from(args.len()).expect("declarations keep to the limit on arity");
        let args = match *args {
            [first, last] | [first @ last] => [first, last],
            _ => {
                self.long_args.extend_from_slice(args);
                [Term::from_index(self.long_args.len() - args.len()); INLINE]
            }
        };
        self.nodes.push(Node { shape, args, count, is_crowded: false, first_above: None, next_beside: None });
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
        let (mut nodes, mut added, mut random) = (Nodes::default(), Map::default(), StdRng::seed_from_u64(1));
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
            assert!(nodes.shape(term) == Shape::Node(head) && nodes.args(term) == args);
            added.insert((head, args), term);
        }
        let crowded = nodes.nodes.iter().filter(|node| node.is_crowded).count();
        assert!(5 < crowded && crowded < nodes.len() / 2, "both ways are to be tested");
    }
}
