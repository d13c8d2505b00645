//! A table from tokens to ids. Most of the time that reading takes is spent here.

use crate::support::Map;

pub struct Names<I> {
    /// A token of up to eight bytes is its own key, which spares a comparison of bytes stored elsewhere.
    short: Map<u64, I>,
    long: Map<Box<[u8]>, I>,
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Self { short: Map::default(), long: Map::default() }
    }
}

/// No token of a database holds a zero byte, so different tokens get different numbers.
#[inline]
fn packed(token: &[u8]) -> Option<u64> {
    (token.len() <= 8).then(|| token.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

impl<I: Copy> Names<I> {
    #[inline]
    pub fn get(&self, token: &[u8]) -> Option<I> {
        match packed(token) {
            Some(number) => self.short.get(&number).copied(),
            None => self.long.get(token).copied(),
        }
    }

    /// Returns the id that the token had before, if it had one.
    pub fn insert(&mut self, token: &[u8], id: I) -> Option<I> {
        match packed(token) {
            Some(number) => self.short.insert(number, id),
            None => self.long.insert(token.into(), id),
        }
    }
}
