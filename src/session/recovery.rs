//! Runs a text past its errors, so that each theorem in it gets a verdict of its own.

use super::{Accepted, Session};
use crate::kernel::Goal;
use crate::syntax::{Command, Diagnostic, Parsed, for_each_command};

/// The rest of a text is not run after this many errors.
const MOST_ERRORS: usize = 1_000;

/// What happens while a text is run with [`Session::run_with_recovery`].
pub enum Event {
    Accepted(Accepted),
    /// A command was refused, and the open theorem, if there was one, is given up.
    Refused(Diagnostic, Option<AbandonedTheorem>),
    /// A theorem was still open at the next theorem or at the end, or the text held no session at all.
    Unfinished(Diagnostic, Option<AbandonedTheorem>),
}

pub struct AbandonedTheorem {
    pub goal: Goal,
    /// The line of the file that states the goal.
    pub line: usize,
    pub steps: usize,
}

impl Session {
    /// Runs a whole text. After a refused step it skips the rest of that proof, and goes on at the next theorem.
    pub fn run_with_recovery(&mut self, file: &str, text: &str, report: &mut dyn FnMut(&mut Session, Event)) {
        let mut recovery = Recovery { session: self, file, report, errors: 0, is_skipping: false };
        if for_each_command(text, |line, parsed| recovery.run(parsed, line)).is_ok() {
            recovery.report_if_unfinished();
        }
    }
}

struct Recovery<'a> {
    session: &'a mut Session,
    file: &'a str,
    report: &'a mut dyn FnMut(&mut Session, Event),
    errors: usize,
    /// Whether the steps that come next belong to a proof that was given up.
    is_skipping: bool,
}

/// The rest of the text is not worth running.
struct GaveUp;

impl Recovery<'_> {
    fn run(&mut self, parsed: &Parsed, line: usize) -> Result<(), GaveUp> {
        let is_goal = matches!(parsed.command, Ok(Command::Goal { .. }));
        let is_step = matches!(parsed.command, Ok(Command::Step(_)));
        let is_qed = matches!(parsed.command, Ok(Command::Qed { .. }));
        if self.is_skipping && (is_step || is_qed) {
            self.is_skipping = !is_qed;
            return Ok(());
        }
        if is_goal {
            self.is_skipping = false;
            if self.session.proof().goal.is_some() {
                self.report_if_unfinished();
            }
        }
        match self.session.run(parsed, self.file, line) {
            Ok(accepted) => (self.report)(self.session, Event::Accepted(accepted)),
            Err(error) => {
                let proof = self.session.proof();
                let is_in_proof = self.is_skipping || proof.goal.is_some() || !proof.rows.is_empty();
                self.is_skipping = is_goal || (is_in_proof && !is_qed);
                self.errors += 1;
                let abandoned = self.abandon_proof();
                (self.report)(self.session, Event::Refused(error, abandoned));
                if self.session.theory().is_none() || self.errors >= MOST_ERRORS {
                    return Err(GaveUp);
                }
            }
        }
        Ok(())
    }

    fn report_if_unfinished(&mut self) {
        if let Err(error) = self.session.finish(self.file) {
            self.errors += 1;
            let abandoned = self.abandon_proof();
            (self.report)(self.session, Event::Unfinished(error, abandoned));
        }
    }

    fn abandon_proof(&mut self) -> Option<AbandonedTheorem> {
        let (goal, line, steps) = self.session.abandon_proof()?;
        Some(AbandonedTheorem { goal, line, steps })
    }
}
