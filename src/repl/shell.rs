//! The prompt without its terminal: one command in, text and diagnostics out.

mod keeping;
mod setting;
mod touring;
mod undoing;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub use keeping::confirm;
pub use setting::Setting;

use super::tutorial::Tutorial;
use super::{assistance, equation, help, looking};
use crate::render::{Console, Text, matrices, outcome};
use crate::session::{Keep, Outcome, Session, Settings};
use crate::syntax::spelling::Normalized;
use crate::syntax::{Command, Diagnostic, Parsed, PromptWord, Span, manual};
use crate::terms::LazyFingerprint;
use crate::theory;

/// Stands for the file in messages about the program's arguments.
const ARGUMENTS: &str = "<arguments>";

pub struct Shell {
    settings: Settings,
    session: Session,
    /// While it runs, it takes the commands.
    tutorial: Option<Box<Tutorial>>,
    /// The file that the session was last loaded from or saved to.
    file: Option<PathBuf>,
    /// The session's revision when it last had nothing to lose, if it ever did.
    saved_revision: Option<u64>,
    /// What the files held when this session loaded or wrote them.
    own_files: keeping::OwnFiles,
    /// What `redo` would run, the next one last.
    undone: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Accepted,
    Refused,
    Quit,
}

/// Where a command was typed.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub file: &'a str,
    pub line: usize,
}

/// What follows the word of a prompt command. It may be empty.
#[derive(Clone, Copy)]
pub struct CommandArgument<'a> {
    pub parsed: &'a Parsed<'a>,
    pub span: Span,
}

impl<'a> CommandArgument<'a> {
    pub fn text(self) -> &'a str {
        self.span.of(self.parsed.text.as_str())
    }

    /// The rest, and whether the flag stood before or after it.
    pub fn without_flag(self, flag: &str) -> (Self, bool) {
        let (text, start, end) = (self.text(), self.span.start(), self.span.end());
        let rest = if text.split_whitespace().next() == Some(flag) {
            Span::new(start + flag.len(), end)
        } else if text.split_whitespace().next_back() == Some(flag) {
            Span::new(start, end - flag.len())
        } else {
            return (self, false);
        };
        (Self { span: rest.trimmed(self.parsed.text.as_str()), ..self }, true)
    }

    fn path(self) -> Option<PathBuf> {
        (!self.text().is_empty()).then(|| session_path(self.parsed.path(self.span)))
    }
}

pub fn expand_home(path: &str) -> PathBuf {
    path.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| path.into())
}

/// A name without an extension gets `.proof`, unless a file of just that name exists.
fn session_path(typed: &str) -> PathBuf {
    let path = expand_home(typed);
    let is_bare = path.extension().is_none() && !typed.ends_with(std::path::is_separator);
    if is_bare && (path.is_dir() || !path.exists()) { path.with_extension("proof") } else { path }
}

impl Shell {
    pub fn new(settings: Settings) -> Self {
        Self::around(settings, settings.new_session(Keep::Everything, Path::new(".")), None)
    }

    pub(super) fn around(settings: Settings, mut session: Session, file: Option<PathBuf>) -> Self {
        session.at_prompt = true;
        Self {
            settings,
            saved_revision: Some(session.revision()),
            own_files: keeping::OwnFiles::default(),
            undone: Vec::new(),
            session,
            tutorial: None,
            file,
        }
    }

    /// The session that the next command goes to.
    pub fn session(&self) -> &Session {
        self.tutorial.as_ref().map_or(&self.session, |tutorial| tutorial.shell.session())
    }

    pub(super) fn session_mut(&mut self) -> &mut Session {
        &mut self.session
    }

    pub fn has_unsaved_work(&self) -> bool {
        Some(self.session.revision()) != self.saved_revision
    }

    /// See [`Session::take_changes`].
    pub fn take_changes(&mut self, for_folder: &Path) -> (usize, Vec<Cow<'_, str>>) {
        self.session.take_changes(for_folder)
    }

    pub fn show_fact(&mut self, name: &str) -> Option<String> {
        if let Some(tutorial) = &mut self.tutorial {
            return tutorial.shell.show_fact(name);
        }
        let fact = self.session.names().facts.all(name).next()?.clone();
        Some(self.session.show_fact(&fact))
    }

    /// Loads the theory, or resumes the session, that the command line names.
    pub fn open(&mut self, start: &Path, console: &mut dyn Console) -> Result<Text, Diagnostic> {
        let name = start.to_string_lossy();

        let position = Position { file: ARGUMENTS, line: 1 };
        let command = if name.contains(" #") { format!("theory \"{name}\"") } else { format!("theory {name}") };
        let text = match theory::names_a_theory(start) {
            true => self.answer(&Parsed::new(&command), position, console)?,
            false => self.load(start, position, console)?,
        };
        Ok(text.respelled(&self.session.language()))
    }

    /// The fingerprint of the expression that stands at this place among the program's arguments.
    pub fn fingerprint_argument(&mut self, written: &str, number: usize, symbolic: bool) -> Result<Text, Diagnostic> {
        let text = Normalized::new(written);
        let term = self.session.read_term(text.as_str(), Span::all_of(text.as_str()));
        term.and_then(|term| matrices::describe(&mut self.session, LazyFingerprint::direct(term), symbolic))
            .map(|text| text.respelled(&self.session.language()))
            .map_err(|error| error.in_command(ARGUMENTS, number, &text))
    }

    /// Runs one command. If it is refused, nothing has changed.
    pub fn run(&mut self, command: &str, position: Position, console: &mut dyn Console) -> Flow {
        let parsed = Parsed::new(command);
        if let Some(flow) = self.run_in_tutorial(&parsed, position, console) {
            return flow;
        }
        match self.answer(&parsed, position, console) {
            Ok(_) if matches!(parsed.command, Ok(Command::AtPrompt(PromptWord::Quit, _))) => Flow::Quit,
            Ok(text) => {
                console.print(&text.respelled(&self.session.language()));
                Flow::Accepted
            }
            Err(error) => {
                console.report(&error.in_command(position.file, position.line, &parsed.text));
                Flow::Refused
            }
        }
    }

    fn answer(&mut self, parsed: &Parsed, position: Position, console: &mut dyn Console) -> Result<Text, Diagnostic> {
        match parsed.command {
            Ok(Command::AtPrompt(word, rest)) => self
                .prompt_command(word, CommandArgument { parsed, span: rest.unwrap_or_default() }, position, console)
                .map_err(|error| self.session.with_other_theory(error)),
            Ok(Command::Theory(_)) if self.session.theory().is_some() => {
                let mut next = Shell::new(self.settings);
                let text = next.answer(parsed, position, console)?;
                self.leave(position, console)?;
                *self = next;
                Ok(Text::plain("This starts a new session.").then(text))
            }
            _ => self.session_command(parsed, position, console),
        }
    }

    fn session_command(
        &mut self,
        parsed: &Parsed,
        at: Position,
        console: &mut dyn Console,
    ) -> Result<Text, Diagnostic> {
        let had_unsaved_work = self.has_unsaved_work();
        let accepted = self.session.run(parsed, at.file, at.line)?;
        if !matches!(accepted.outcome, Outcome::Nothing) {
            self.undone.clear();
        }
        accepted.warnings.iter().for_each(|warning| console.report(warning));
        let text = outcome::describe(&mut self.session, &accepted.outcome);
        // The name of a theory is not worth a question about saving.
        if !had_unsaved_work && matches!(accepted.outcome, Outcome::Theory) {
            self.saved_revision = Some(self.session.revision());
        }
        Ok(match accepted.outcome {
            Outcome::Step | Outcome::Opened => text.then(outcome::if_goal_reached(&mut self.session)),
            _ => text,
        })
    }

    fn prompt_command(
        &mut self,
        word: PromptWord,
        argument: CommandArgument,
        position: Position,
        console: &mut dyn Console,
    ) -> Result<Text, Diagnostic> {
        match word {
            PromptWord::Save => {
                let (argument, force) = argument.without_flag("--force");
                self.save(argument.path(), force, console)
            }
            PromptWord::Load => match argument.path() {
                Some(path) => self.load(&path, position, console).map_err(|error| error.at(argument.span)),
                None => Err(Diagnostic::unreadable("`load` needs a file").help(manual::usage("load"))),
            },
            PromptWord::Undo => self.undo(argument),
            PromptWord::Redo => self.redo(argument, position, console),
            PromptWord::Set => self.set(argument, console),
            PromptWord::Show => looking::show(&mut self.session, argument),
            PromptWord::Fingerprint => looking::fingerprint(&mut self.session, argument),
            PromptWord::Tree => looking::tree(&mut self.session, argument),
            PromptWord::Explain => equation::explain(&mut self.session, argument),
            PromptWord::Search => looking::search(&mut self.session, argument),
            PromptWord::Tutorial => self.tutorial(argument),
            PromptWord::Help => help::help(&mut self.session, argument.text()).map_err(|error| error.at(argument.span)),
            PromptWord::Axioms
            | PromptWord::Theorems
            | PromptWord::Signature
            | PromptWord::Hint
            | PromptWord::Abort
            | PromptWord::Quit
                if !argument.text().is_empty() =>
            {
                Err(Diagnostic::unreadable("this command takes no argument").at(argument.span).help("remove it"))
            }
            PromptWord::Abort => self.abort(),
            PromptWord::Hint => assistance::hints(&mut self.session),
            PromptWord::Axioms => looking::axioms(&mut self.session),
            PromptWord::Theorems => looking::theorems(&mut self.session),
            PromptWord::Signature => looking::signature(&mut self.session),
            PromptWord::Quit => Ok(Text::default()),
        }
    }
}
