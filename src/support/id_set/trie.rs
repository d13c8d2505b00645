//! A persistent set of numbers, in which equal sets have equal shapes.

use std::rc::Rc;

/// A binary trie of 64-bit words. Word 0 is here; word `n > 0` is word `(n - 1) / 2` of child `(n - 1) % 2`.
/// `children` is `None` whenever both would be empty.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Trie {
    word: u64,
    children: Option<Rc<[Trie; 2]>>,
}

impl Trie {
    pub fn is_empty(&self) -> bool {
        self.word == 0 && self.children.is_none()
    }

    fn is_shared_with(&self, other: &Trie) -> bool {
        self.word == other.word && self.children.as_ref().map(Rc::as_ptr) == other.children.as_ref().map(Rc::as_ptr)
    }

    /// Copies only the parts of the path that another set shares.
    pub fn insert(&mut self, mut position: usize, word: u64) {
        if word & !self.word_at(position) == 0 {
            return;
        }
        let mut trie = self;
        while let Some(below) = position.checked_sub(1) {
            trie = &mut Rc::make_mut(trie.children.get_or_insert_default())[below % 2];
            position = below / 2;
        }
        trie.word |= word;
    }

    pub fn word_at(&self, position: usize) -> u64 {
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

    pub fn union(&self, other: &Trie) -> Trie {
        let children = match (&self.children, &other.children) {
            (Some(ours), Some(theirs)) if !Rc::ptr_eq(ours, theirs) => Trie::zip(ours, theirs, Trie::union),
            (ours, theirs) => ours.as_ref().or(theirs.as_ref()).cloned(),
        };
        Trie { word: self.word | other.word, children }
    }

    pub fn difference(&self, other: &Trie) -> Trie {
        let children = match (&self.children, &other.children) {
            (Some(ours), Some(theirs)) if Rc::ptr_eq(ours, theirs) => None,
            (Some(ours), Some(theirs)) => Trie::zip(ours, theirs, Trie::difference),
            (ours, _) => ours.clone(),
        };
        Trie { word: self.word & !other.word, children }
    }

    pub fn intersects(&self, other: &Trie) -> bool {
        self.word & other.word != 0
            || matches!((&self.children, &other.children), (Some(a), Some(b)) if a[0].intersects(&b[0]) || a[1].intersects(&b[1]))
    }

    /// Word `n` of this trie is word `first + n * stride` of the whole set.
    pub fn collect(&self, first: usize, stride: usize, into: &mut Vec<usize>) {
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
