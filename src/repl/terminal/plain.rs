//! Ctrl-C on a terminal that cannot edit lines. There it is a signal and not a key, and reading simply goes on.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use crate::support::interrupt;

/// The prompt to show afresh at a Ctrl-C, while a line is being read.
static AWAITED: Mutex<Option<String>> = Mutex::new(None);

/// These are the terminals on which the editor reads plain lines.
pub fn is_in_use() -> bool {
    std::env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&name.to_lowercase().as_str()))
}

pub fn set_awaited(prompt: Option<String>) {
    *AWAITED.lock().unwrap_or_else(PoisonError::into_inner) = prompt;
}

pub fn on_interrupt() {
    interrupt::request();
    if let Some(prompt) = &*AWAITED.lock().unwrap_or_else(PoisonError::into_inner) {
        // A prompt that cannot be shown can still be answered.
        let _ = write!(std::io::stderr(), "\n{prompt}");
    }
}
