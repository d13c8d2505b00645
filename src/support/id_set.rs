//! Persistent sets of ids.
//!
//! Every node of a formula keeps its variables. With a vector per node, a formula of n variables would cost n^2;
//! these sets share their unchanged parts. The first 64 ids need no allocation, and no id is ever dropped or folded
//! onto another.

use std::marker::PhantomData;
use std::rc::Rc;

use super::Id;

/// A binary trie of 64-bit words. Word 0 is here; word `n > 0` is word `(n - 1) / 2` of child `(n - 1) % 2`.
/// `children` is `None` whenever both would be empty.
#[derive(Clone, Default, PartialEq, Eq)]
struct Trie {
    word: u64,
    children: Option<Rc<[Trie; 2]>>,
}

impl Trie {
    fn is_empty(&self) -> bool {
        self.word == 0 && self.children.is_none()
    }

    fn is_shared_with(&self, other: &Trie) -> bool {
        self.word == other.word && self.children.as_ref().map(Rc::as_ptr) == other.children.as_ref().map(Rc::as_ptr)
    }

    /// Copies only the parts of the path that another set shares.
    #[inline]
    fn insert(&mut self, mut position: usize, word: u64) {
        let mut trie = self;
        while let Some(below) = position.checked_sub(1) {
            (trie, position) = (&mut Rc::make_mut(trie.children.get_or_insert_default())[below % 2], below / 2);
        }
        trie.word |= word;
    }

    fn word_at(&self, position: usize) -> u64 {
        match (position.checked_sub(1), &self.children) {
            (None, _) => self.word,
            (Some(below), Some(children)) => children[below % 2].word_at(below / 2),
            (Some(_), None) => 0,
        }
    }

    /// Combines two pairs of children, and keeps an old pair if the result equals it.
    fn zip(ours: &Rc<[Trie; 2]>, theirs: &Rc<[Trie; 2]>, with: fn(&Trie, &Trie) -> Trie) -> Option<Rc<[Trie; 2]>> {
        let new = [with(&ours[0], &theirs[0]), with(&ours[1], &theirs[1])];
        let old = [ours, theirs].into_iter().find(|old| old.iter().zip(&new).all(|(a, b)| a.is_shared_with(b)));
        old.cloned().or_else(|| new.iter().any(|child| !child.is_empty()).then(|| Rc::new(new)))
    }

    #[inline]
    fn union(&self, other: &Trie) -> Trie {
        let children = match (&self.children, &other.children) {
            (Some(ours), Some(theirs)) if !Rc::ptr_eq(ours, theirs) => Trie::zip(ours, theirs, Trie::union),
            (ours, theirs) => ours.as_ref().or(theirs.as_ref()).cloned(),
        };
        Trie { word: self.word | other.word, children }
    }

    fn minus(&self, other: &Trie) -> Trie {
        let children = match (&self.children, &other.children) {
            (Some(ours), Some(theirs)) if Rc::ptr_eq(ours, theirs) => None,
            (Some(ours), Some(theirs)) => Trie::zip(ours, theirs, Trie::minus),
            (ours, _) => ours.clone(),
        };
        Trie { word: self.word & !other.word, children }
    }

    #[inline]
    fn meets(&self, other: &Trie) -> bool {
        self.word & other.word != 0
            || matches!((&self.children, &other.children), (Some(a), Some(b)) if a[0].meets(&b[0]) || a[1].meets(&b[1]))
    }

    /// Word `n` of this trie is word `first + n * stride` of the whole set.
    fn collect(&self, first: usize, stride: usize, into: &mut Vec<usize>) {
        let mut word = self.word;
        while word != 0 {
            into.push(first * 64 + word.trailing_zeros() as usize);
            word &= word - 1;
        }
        if let Some(children) = &self.children {
            children[0].collect(first + stride, 2 * stride, into);
            children[1].collect(first + 2 * stride, 2 * stride, into);
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct IdSet<I>(Trie, PhantomData<I>);

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self(Trie::default(), PhantomData)
    }
}

impl<I: Id> IdSet<I> {
    pub fn of(id: I) -> Self {
        let mut set = Self::default();
        set.add(id);
        set
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.0.word_at(id.index() / 64) >> (id.index() % 64) & 1 == 1
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.0.meets(&other.0)
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0), PhantomData)
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self(self.0.minus(&other.0), PhantomData)
    }

    pub fn common(&self, other: &Self) -> Self {
        self.minus(&self.minus(other))
    }

    pub fn without(&self, id: I) -> Self {
        self.minus(&Self::of(id))
    }

    #[inline]
    pub fn add_all(&mut self, other: &Self) {
        if other.0.children.is_none() {
            self.0.word |= other.0.word;
        } else {
            *self = self.union(other);
        }
    }

    #[inline]
    pub fn add(&mut self, id: I) {
        if !self.contains(id) {
            self.0.insert(id.index() / 64, 1 << (id.index() % 64));
        }
    }

    /// The members in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> + use<I> {
        let mut indices = Vec::new();
        self.0.collect(0, 1, &mut indices);
        indices.sort_unstable();
        indices.into_iter().map(I::from_index)
    }

    pub fn first(&self) -> Option<I> {
        self.iter().next()
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<T: IntoIterator<Item = I>>(ids: T) -> Self {
        let mut set = Self::default();
        ids.into_iter().for_each(|id| set.add(id));
        set
    }
}

impl<I: Id + std::fmt::Debug> std::fmt::Debug for IdSet<I> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    crate::support::id_type!(Number);

    #[test]
    fn behaves_like_an_ordinary_set() {
        let mut random = StdRng::seed_from_u64(1);
        for range in [10, 70, 300, 100_000].into_iter().cycle().take(400) {
            let mut draw = || -> BTreeSet<Number> {
                (0..random.random_range(0..20)).map(|_| Number::from_index(random.random_range(0..range))).collect()
            };
            let (a, b) = (draw(), draw());
            let set = |plain: &BTreeSet<Number>| plain.iter().copied().collect::<IdSet<_>>();
            assert!(set(&a).iter().eq(a.iter().copied()));
            assert_eq!(set(&a).union(&set(&b)), set(&(&a | &b)));
            assert_eq!(set(&a).minus(&set(&b)), set(&(&a - &b)));
            assert_eq!(set(&a).common(&set(&b)), set(&(&a & &b)));
            assert_eq!(set(&a).meets(&set(&b)), !a.is_disjoint(&b));
            assert!(b.iter().all(|&id| set(&a).contains(id) == a.contains(&id)));
            assert!(set(&a).minus(&set(&a)).is_empty());
        }
    }
}
