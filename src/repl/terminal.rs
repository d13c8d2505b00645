//! The prompt on a terminal: line editing and history.

use std::path::PathBuf;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::console::Answer;
use super::shell::{Flow, Position};
use super::{Console, Shell, Streams, Text, Tone, help};
use crate::syntax::{Diagnostic, source};

const FILE: &str = "<prompt>";
const HISTORY_ENTRIES: usize = 5_000;

struct Terminal {
    editor: DefaultEditor,
    /// Its own, because a slip at the prompt does not count toward the exit status.
    streams: Streams,
    /// `None` once it has proved unwritable.
    history: Option<PathBuf>,
}

/// Runs the prompt until the user leaves. `opened` tells what the command line loaded.
pub fn run(mut shell: Shell, opened: &Text) -> Result<(), Diagnostic> {
    let mut terminal = Terminal::new().map_err(unusable)?;
    terminal.greet(&shell, opened);
    let mut lines = 0;
    'prompt: loop {
        let prompt = prompt(&shell);
        let input =
            match terminal.editor.readline(&(prompt.render(false), prompt.render(terminal.streams.has_colour()))) {
                Ok(input) => source::clean(input),
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => break,
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    terminal.report(&Diagnostic::unreadable("that was not UTF-8").help("set the terminal to UTF-8"));
                    continue;
                }
                Err(error) => return Err(unusable(error)),
            };
        // A paste holds several commands. Those after a refused one would cite lines that are not there.
        for (_, command) in source::commands(&input) {
            terminal.remember(command);
            let position = Position { file: FILE, line: lines + 1 };
            lines += command.split('\n').count();
            match shell.run(command, position, &mut terminal) {
                Flow::Accepted => {}
                Flow::Refused => break,
                Flow::Quit => break 'prompt,
            }
        }
    }
    if shell.has_unsaved_work() {
        terminal.print(&Text::of(Tone::Caution, "The session was not saved."));
    }
    Ok(())
}

fn unusable(error: ReadlineError) -> Diagnostic {
    Diagnostic::unreadable(format!("cannot use the terminal: {error}")).help("commands can also be piped in")
}

/// The theory and the open theorem: `prop id> `.
fn prompt(shell: &Shell) -> Text {
    let session = shell.session();
    let theory = Text::of(Tone::Name, session.theory().map(|theory| theory.name.to_string()).unwrap_or_default());
    let goal = session.proof().goal.as_ref().map(|goal| format!(" {}", goal.name));
    theory.and(Tone::Strong, goal.unwrap_or_default()).and(Tone::Plain, "> ")
}

/// Where polyproof keeps what it remembers between runs.
fn state_folder() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("polyproof"))
}

impl Terminal {
    fn new() -> rustyline::Result<Self> {
        let mut editor = DefaultEditor::with_config(Config::builder().max_history_size(HISTORY_ENTRIES)?.build())?;
        let history = state_folder().map(|folder| folder.join("history"));
        if let Some(history) = &history {
            // There is none on the first run. Any other fault shows when it is written.
            let _ = editor.load_history(history);
        }
        Ok(Self { editor, streams: Streams::new(), history })
    }

    fn greet(&mut self, shell: &Shell, opened: &Text) {
        let name = Text::of(Tone::Strong, concat!("polyproof ", env!("CARGO_PKG_VERSION")));
        self.print(&name.and(Tone::Plain, ". Type `help` for the commands, and `quit` to leave."));
        self.print(opened);
        if shell.session().theory().is_none() {
            self.print(&help::theories());
        }
    }

    /// Appends at once, so that neither a crash nor a second prompt loses an entry.
    fn remember(&mut self, command: &str) {
        if !matches!(self.editor.add_history_entry(command), Ok(true)) {
            return;
        }
        let Some(history) = self.history.take() else { return };
        let folder = history.parent().map_or(Ok(()), std::fs::create_dir_all);
        match folder.map_err(ReadlineError::from).and_then(|()| self.editor.append_history(&history)) {
            Ok(()) => self.history = Some(history),
            Err(error) => self.report(
                &Diagnostic::warning(format!("the history cannot be kept in {}: {error}", history.display()))
                    .help("set XDG_STATE_HOME to a folder that you may write to"),
            ),
        }
    }
}

impl Console for Terminal {
    fn print(&mut self, text: &Text) {
        self.streams.print(text);
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.streams.report(diagnostic);
    }

    fn ask(&mut self, question: &str) -> Answer {
        self.editor.readline(&Text::plain(question).render(false)).map_or(Answer::Cancelled, Answer::Typed)
    }
}
