//! A hash table of ids, whose keys are kept elsewhere.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct KeyHash(u32);

impl KeyHash {
    /// The table takes its bucket from the low bits and its tag from the high ones.
    fn spread(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

#[derive(Clone)]
pub struct Index<I> {
    /// Each entry keeps its hash, so growing the table reads no key.
    table: HashTable<(I, KeyHash)>,
    hasher: foldhash::fast::RandomState,
}

impl<I> Default for Index<I> {
    fn default() -> Self {
        Self { table: HashTable::new(), hasher: Default::default() }
    }
}

impl<I: Copy> Index<I> {
    #[inline]
    pub fn hash(&self, key: impl Hash) -> KeyHash {
        KeyHash(self.hasher.hash_one(key) as u32)
    }

    #[inline]
    pub fn find(&self, hash: KeyHash, has_the_key: impl Fn(I) -> bool) -> Option<I> {
        self.table.find(hash.spread(), |&(id, known)| known == hash && has_the_key(id)).map(|&(id, _)| id)
    }

    /// The caller knows that no entry has the same key.
    pub fn insert(&mut self, hash: KeyHash, id: I) {
        self.table.insert_unique(hash.spread(), (id, hash), |&(_, hash)| hash.spread());
    }
}
