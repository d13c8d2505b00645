//! The program's entry: reads the arguments, runs one task, and turns the worst fault into the exit status.

mod arguments;
mod verify;

use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::repl::{self, Console, Settings, Shell, Streams};
use crate::syntax::Diagnostic;
use arguments::{Arguments, Task};

pub fn main() -> ExitCode {
    let Arguments { start, task, flags } = Arguments::parse();
    if start.is_some() && task.is_some() {
        let message = "a theory or file cannot stand before a command; write the command first";
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
    let (settings, mut streams) = (flags.settings(), Streams::new());
    if !matches!(task, Some(Task::Fingerprint { .. }))
        && let Some(warning) = repl::verdict::warn_if_unsound(settings.checking)
    {
        streams.report(&warning);
    }
    let result = match task {
        None => prompt(settings, start.as_deref(), &mut streams),
        Some(Task::Replay { file }) => repl::replay(settings, &file, &mut streams),
        Some(Task::Verify { paths }) => {
            verify::verify(settings, &paths, &mut streams);
            Ok(())
        }
        Some(Task::Fingerprint { theory, symbolic, expressions }) => {
            fingerprint(settings, &theory, symbolic, &expressions, &mut streams)
        }
    };
    if let Err(error) = result {
        streams.report(&error);
    }
    ExitCode::from(streams.exit_status())
}

fn prompt(settings: Settings, start: Option<&Path>, streams: &mut Streams) -> Result<(), Diagnostic> {
    let mut shell = Shell::new(settings);
    let opened = start.map(|start| shell.open(start, streams)).transpose()?.unwrap_or_default();
    if std::io::stdin().is_terminal() {
        repl::terminal::run(shell, &opened)
    } else {
        streams.print(&opened);
        repl::piped::run(shell, std::io::stdin().lock(), streams)
    }
}

fn fingerprint(
    settings: Settings,
    theory: &Path,
    symbolic: bool,
    expressions: &[String],
    streams: &mut Streams,
) -> Result<(), Diagnostic> {
    let mut shell = Shell::new(settings);
    shell.open(theory, streams)?;
    for (expression, number) in expressions.iter().zip(1..) {
        match shell.fingerprint_argument(expression, number, symbolic) {
            Ok(text) => streams.print(&text),
            Err(error) => streams.report(&error),
        }
    }
    Ok(())
}
