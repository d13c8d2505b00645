//! The flag that Ctrl-C raises and that long computations poll.

use std::sync::atomic::{AtomicBool, Ordering};

use super::limits::Limit;

static REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn request() {
    REQUESTED.store(true, Ordering::Relaxed);
}

pub fn clear() {
    REQUESTED.store(false, Ordering::Relaxed);
}

#[inline]
pub fn check() -> Result<(), Limit> {
    if REQUESTED.load(Ordering::Relaxed) { Err(Limit::Interrupted) } else { Ok(()) }
}
