//! A progress bar that appears on a terminal once a task has run for long.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::render::{Console, Text};
use crate::syntax::Diagnostic;
use crate::syntax::spelling::escape_controls;

/// The bar appears only once the task has run for this long.
const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(120);

/// The progress of a task. There is no bar unless standard error is a terminal.
pub struct Progress(Option<LiveBar>);

struct LiveBar {
    bar: ProgressBar,
    /// The painter thread ends when this sender is dropped.
    alive: Sender<()>,
    painter: JoinHandle<()>,
}

impl Progress {
    pub fn new(total_bytes: impl FnOnce() -> u64) -> Self {
        if !std::io::stderr().is_terminal() {
            return Self(None);
        }
        let style = ProgressStyle::with_template("[{bar:20}] {percent:>3}% {elapsed:>3} {wide_msg}");
        let bar = ProgressBar::with_draw_target(Some(total_bytes().max(1)), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is well formed").progress_chars("=> "));
        let (alive, ended) = mpsc::channel();
        let painted = bar.clone();
        // The bar has a thread of its own, so that it also appears in the middle of one long step.
        let painter = thread::Builder::new().spawn(move || {
            if ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                painted.set_draw_target(ProgressDrawTarget::stderr());
                while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                    painted.tick();
                }
            }
        });
        Self(painter.ok().map(|painter| LiveBar { bar, alive, painter }))
    }

    pub fn set_file(&self, name: impl std::fmt::Display) {
        if let Some(live) = &self.0 {
            live.bar.set_message(escape_controls(&name.to_string()).into_owned());
        }
    }

    pub fn advance(&self, bytes: usize) {
        if let Some(live) = &self.0 {
            live.bar.inc(bytes as u64);
        }
    }

    /// A console whose output does not run into the bar.
    pub fn above<'a>(&'a self, console: &'a mut dyn Console) -> impl Console + 'a {
        ConsoleAboveBar { progress: self, console }
    }

    fn suspend(&self, output: impl FnOnce()) {
        match &self.0 {
            Some(live) => live.bar.suspend(output),
            None => output(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(LiveBar { bar, alive, painter }) = self.0.take() {
            drop(alive);
            // A bar that failed to paint is no reason to withhold the verdict.
            let _ = painter.join();
            bar.finish_and_clear();
        }
    }
}

struct ConsoleAboveBar<'a> {
    progress: &'a Progress,
    console: &'a mut dyn Console,
}

impl Console for ConsoleAboveBar<'_> {
    fn print(&mut self, text: &Text) {
        self.progress.suspend(|| self.console.print(text));
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.progress.suspend(|| self.console.report(diagnostic));
    }
}
