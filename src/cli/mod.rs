//! The program's entry: reads the arguments, runs one task, and turns the worst fault into the exit status.

mod arguments;
mod exchange;
mod finding;
mod progress;
mod replay;
mod verify;

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::render::{Console, Streams, Text, verdict};
use crate::repl;
use crate::repl::Shell;
use crate::session::Settings;
use crate::syntax::spelling::escape_controls;
use crate::syntax::{Diagnostic, source};
use arguments::{Arguments, Task};

/// The whole program, for the binary.
pub fn main() -> ExitCode {
    let Arguments { start, task, flags } = arguments();
    if start.is_some() && task.is_some() {
        let message = "a theory or file cannot stand before a command; write the command first";
        Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
    }
    let (settings, mut streams) = (flags.settings(), Streams::new());
    if !matches!(task, Some(Task::Fingerprint { .. }))
        && let Some(warning) = verdict::warn_if_unsound(settings.checking)
    {
        streams.report(&warning);
    }
    let result = match task {
        None => prompt(settings, start.as_deref(), &mut streams),
        Some(Task::Replay { file, step: false }) => replay::replay(settings, &file, &mut streams),
        Some(Task::Replay { file, step: true }) => repl::replay_by_steps(settings, &file, &mut streams)
            .and_then(|taken_over| taken_over.map_or(Ok(()), |(shell, text)| converse(shell, &text, &mut streams))),
        Some(Task::Completions { shell }) => print_generated(|script| {
            clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_PKG_NAME"), script);
            Ok(())
        }),
        Some(Task::Man) => print_generated(man_page),
        Some(Task::Export(request)) => exchange::export(settings, &request, &mut streams),
        Some(Task::Import { file }) => exchange::import(&file, &mut streams),
        Some(Task::Verify(request)) => verify::verify(settings, &request, &mut streams),
        Some(Task::Fingerprint { theory, symbolic, expressions }) => {
            fingerprint(settings, &theory, symbolic, &expressions, &mut streams)
        }
    };
    if let Err(error) = result {
        streams.report(&error);
    }
    ExitCode::from(streams.exit_status())
}

/// clap quotes a bad argument as it is, and that may be any file's name. So the escaped arguments give the message.
fn arguments() -> Arguments {
    Arguments::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|argument| escape_controls(&argument.to_string_lossy()).into_owned());
        Arguments::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

fn prompt(settings: Settings, start: Option<&Path>, streams: &mut Streams) -> Result<(), Diagnostic> {
    let mut shell = Shell::new(settings);
    let opened = start.map(|start| shell.open(start, streams)).transpose()?.unwrap_or_default();
    converse(shell, &opened, streams)
}

fn converse(shell: Shell, opened: &Text, streams: &mut Streams) -> Result<(), Diagnostic> {
    if std::io::stdin().is_terminal() {
        repl::terminal::run(shell, opened)
    } else {
        streams.print(opened);
        repl::piped::run(shell, std::io::stdin().lock(), streams)
    }
}

/// Generates into memory first, since clap_complete panics on a closed pipe.
fn print_generated(generate: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<(), Diagnostic> {
    let mut bytes = Vec::new();
    match generate(&mut bytes).and_then(|()| std::io::stdout().write_all(&bytes)) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::unreadable(format!("cannot write the output: {}", source::describe(&error))))
        }
        _ => Ok(()),
    }
}

/// One page. The commands are described in it, where clap would refer to a page for each.
fn man_page(page: &mut Vec<u8>) -> std::io::Result<()> {
    let program = Arguments::command();
    let manual = clap_mangen::Man::new(program.clone());
    manual.render_title(page)?;
    manual.render_name_section(page)?;
    manual.render_synopsis_section(page)?;
    manual.render_description_section(page)?;
    manual.render_options_section(page)?;
    writeln!(page, ".SH COMMANDS")?;
    for task in program.get_subcommands() {
        let mut sections = Vec::new();
        let manual = clap_mangen::Man::new(task.clone().disable_help_flag(true));
        manual.render_description_section(&mut sections)?;
        manual.render_options_section(&mut sections)?;
        writeln!(page, ".SS {}", task.get_name())?;
        page.extend(
            String::from_utf8_lossy(&sections).replace(".SH DESCRIPTION\n", "").replace(".SH OPTIONS\n", "").bytes(),
        );
    }
    manual.render_extra_section(page)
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
