//! What a search may still do. It is counted in small operations, so that every machine stops at the same point.

use super::Undecided;
use crate::support::interrupt;
use crate::tactics::Failure;

/// The work for a side question, such as whether an axiom is a law of logic.
pub const SMALL: u64 = 3_000_000;

pub struct Work {
    left: u64,
}

impl Work {
    pub fn new(left: u64) -> Self {
        Self { left }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn spend(&mut self, amount: u64) -> Result<(), Failure> {
        interrupt::check()?;
        let left = self.left.checked_sub(amount);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Failure::Undecided(Undecided::OutOfWork))
    }

    /// Sets some work apart. Running out of that leaves the rest.
    pub fn share(&mut self, most: u64) -> Work {
        let share = most.min(self.left / 2);
        self.left -= share;
        Work::new(share)
    }

    pub fn take_back(&mut self, share: Work) {
        self.left += share.left;
    }
}

/// The result, or `None` if the work for it ran out.
pub fn if_finished<T>(result: Result<T, Failure>) -> Result<Option<T>, Failure> {
    match result {
        Err(Failure::Undecided(Undecided::OutOfWork)) => Ok(None),
        result => result.map(Some),
    }
}
