//! `undo`, `redo` and `abort`.

use super::{CommandArgument, Position, Shell};
use crate::render::{Console, Text, Tone, outcome};
use crate::session::Outcome;
use crate::syntax::{Diagnostic, Parsed, plural, source};

/// Of the commands that are taken back or run again at once.
const MOST_SHOWN: usize = 10;
const WIDEST_COMMAND: usize = 70;

impl Shell {
    pub(super) fn undo(&mut self, argument: CommandArgument) -> Result<Text, Diagnostic> {
        let count = count(argument, "undo", self.session.commands())?;
        let undone: Vec<String> = std::iter::from_fn(|| self.session.undo()).take(count).collect();
        let mut text: Text = undone.iter().take(MOST_SHOWN).map(|command| taken_back(command)).collect();
        if count > MOST_SHOWN {
            text.push(Text::plain(format!("and {}", plural(count - MOST_SHOWN, "more command"))));
        }
        self.undone.extend(undone);
        Ok(text)
    }

    pub(super) fn abort(&mut self) -> Result<Text, Diagnostic> {
        let (Some(goal), Some(age)) = (&self.session.proof().goal, self.session.goal_age()) else {
            return Err(Diagnostic::unreadable("no theorem is open").help("`undo` takes back single commands"));
        };
        let dropped = Text::plain("Dropped ").and(Tone::Name, goal.name.to_string());
        let mut undone: Vec<String> = std::iter::from_fn(|| self.session.undo()).take(age).collect();
        undone.reverse();
        self.undone.push(undone.join("\n"));
        Ok(dropped.and(Tone::Plain, format!(" ({}). `redo` brings it back.", plural(age, "command"))))
    }

    pub(super) fn redo(
        &mut self,
        argument: CommandArgument,
        at: Position,
        console: &mut dyn Console,
    ) -> Result<Text, Diagnostic> {
        let kept = self.undone.len() - count(argument, "redo", self.undone.len())?;
        let again: String = self.undone[kept..].iter().rev().flat_map(|text| [text, "\n"]).collect();
        let commands: Vec<Parsed> = source::commands(&again).map(|(_, command)| Parsed::new(command)).collect();
        let (before, unshown) = (self.session.commands(), commands.len().saturating_sub(MOST_SHOWN));
        let (mut text, mut warnings) = (Text::default(), Vec::new());
        if unshown > 0 {
            text.push(Text::plain(format!("Ran {} again, and then:", plural(unshown, "line"))));
        }
        for (index, parsed) in commands.iter().enumerate() {
            match self.session.run(parsed, at.file, at.line) {
                Ok(accepted) if index >= unshown && !matches!(accepted.outcome, Outcome::Nothing) => {
                    text.push(outcome::describe(&mut self.session, &accepted.outcome));
                    warnings.extend(accepted.warnings);
                }
                Ok(_) => {}
                Err(error) => {
                    for _ in before..self.session.commands() {
                        self.session.undo();
                    }
                    return Err(Diagnostic::wrong("this cannot be run again, and nothing has changed").because(error));
                }
            }
        }
        self.undone.truncate(kept);
        console.report_warnings(&warnings);
        Ok(text.then(outcome::if_goal_reached(&mut self.session)))
    }
}

/// How many commands the argument asks for, if there are that many.
fn count(argument: CommandArgument, verb: &str, available: usize) -> Result<usize, Diagnostic> {
    let typed = if argument.text().is_empty() { "1" } else { argument.text() };
    match typed.parse() {
        _ if available == 0 => Err(Diagnostic::unreadable(format!("there is nothing to {verb}")).help(match verb {
            "redo" => "`redo` follows `undo` or `abort`, with no new command between",
            _ => "`undo` takes back steps and statements",
        })),
        Ok(count @ 1..) if count <= available => Ok(count),
        _ => Err(Diagnostic::unreadable(format!("cannot {verb} `{typed}` commands"))
            .at(argument.span)
            .help(format!("give a count from 1 to {available}"))),
    }
}

fn taken_back(command: &str) -> Text {
    let line = command.lines().next().unwrap_or_default().trim();
    let start: String = line.chars().take(WIDEST_COMMAND).collect();
    let cut = if start.len() < line.len() || source::has_open_bracket(line) { " ..." } else { "" };
    Text::plain("Took back ").and(Tone::Strong, format!("`{start}{cut}`"))
}
