//! What short texts were read as. A proof writes the same variables and subformulas over and over.

use std::cell::RefCell;

use crate::support::Map;
use crate::terms::Term;

/// Looking a longer text up would cost about as much as reading it.
pub const LONGEST: usize = 96;
/// Few enough to stay in the processor's cache.
const MOST: usize = 1 << 14;

/// The versions of the tables that decide what a text means.
pub type Version = [u64; 2];

#[derive(Clone, Default)]
pub struct Recent(RefCell<(Version, Map<Box<str>, Term>)>);

impl Recent {
    #[inline]
    pub fn get(&self, version: Version, text: &str) -> Option<Term> {
        let (known, terms) = &*self.0.borrow();
        (*known == version).then(|| terms.get(text).copied()).flatten()
    }

    pub fn put(&self, version: Version, text: &str, term: Term) {
        let (known, terms) = &mut *self.0.borrow_mut();
        if std::mem::replace(known, version) != version {
            *terms = Map::default();
        } else if terms.len() >= MOST {
            terms.clear();
        }
        terms.insert(text.into(), term);
    }
}
