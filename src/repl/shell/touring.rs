//! Starts and stops the tutorial, and passes commands to it while it runs.

use super::{CommandArgument, Flow, Position, Shell};
use crate::render::{Console, Text};
use crate::repl::tutorial::Tutorial;
use crate::syntax::{Command, Diagnostic, Parsed, PromptWord, manual};

impl Shell {
    pub(super) fn tutorial(&mut self, argument: CommandArgument) -> Result<Text, Diagnostic> {
        match (argument.text().to_lowercase().as_str(), &mut self.tutorial) {
            ("", Some(tutorial)) => Ok(tutorial.lesson()),
            ("", None) => {
                let (tutorial, text) = Tutorial::start(Shell::new(self.settings));
                self.tutorial = Some(tutorial.into());
                Ok(text)
            }
            ("stop", Some(_)) => {
                self.tutorial = None;
                Ok(Text::plain("The tutorial is stopped, and your own session is back."))
            }
            ("stop", None) => Ok(Text::plain("No tutorial is running. `tutorial` starts it.")),
            _ => Err(Diagnostic::unreadable("`tutorial` takes only the word `stop`")
                .at(argument.span)
                .help(manual::usage("tutorial"))),
        }
    }

    /// `None` if the command is for this shell itself.
    pub(super) fn run_in_tutorial(&mut self, parsed: &Parsed, at: Position, console: &mut dyn Console) -> Option<Flow> {
        if matches!(parsed.command, Ok(Command::AtPrompt(PromptWord::Tutorial | PromptWord::Quit, _))) {
            return None;
        }
        let flow = self.tutorial.as_mut()?.run(parsed, at, console);
        self.tutorial.take_if(|tutorial| tutorial.is_over());
        Some(flow)
    }
}
