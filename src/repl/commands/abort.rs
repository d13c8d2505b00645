//! `abort`: takes back the open theorem with all its steps.

use crate::render::{Text, Tone};
use crate::repl::shell::Shell;
use crate::syntax::{Diagnostic, plural};

pub fn run(shell: &mut Shell) -> Result<Text, Diagnostic> {
    let (Some(goal), Some(age)) = (&shell.session.proof().goal, shell.session.commands_since_goal()) else {
        return Err(Diagnostic::unreadable("no theorem is open").help("`undo` takes back single commands"));
    };
    let dropped = Text::plain("Dropped ").and(Tone::Name, goal.name.to_string());
    let mut undone: Vec<String> = std::iter::from_fn(|| shell.session.undo()).take(age).collect();
    undone.reverse();
    shell.undone.push(undone.join("\n"));
    Ok(dropped.and(Tone::Plain, format!(" ({}). `redo` brings it back.", plural(age, "command"))))
}
