//! What the line editor asks while a line is typed: completions, colours and a hint.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::place::Begun;
use super::{completion, highlight};
use crate::render::{Text, Tone};
use crate::repl::Shell;
use crate::syntax::source;
use crate::syntax::spelling::escape_controls;

/// A longer line is left plain, since all of it would be drawn again at each key.
const LONGEST_DECORATED: usize = 4_000;

pub struct Helper {
    /// It is borrowed while a command runs, and then the line is the answer to a question.
    shell: Rc<RefCell<Shell>>,
    prompt_width: usize,
    /// The lines that this one continues.
    above: String,
    is_entered: Cell<bool>,
    saw_text: Cell<bool>,
}

impl Helper {
    pub fn new(shell: Rc<RefCell<Shell>>) -> Self {
        Self { shell, prompt_width: 0, above: String::new(), is_entered: Cell::new(false), saw_text: Cell::new(false) }
    }

    pub fn start_line(&mut self, prompt_width: usize, above: &str) {
        (self.prompt_width, self.above) = (prompt_width, above.into());
        self.is_entered.set(false);
    }

    /// Whether the line held something when the editor last showed it.
    pub fn saw_text(&self) -> bool {
        self.saw_text.get()
    }

    /// The command that the cursor is in, up to the cursor.
    fn command_before(&self, line: &str, cursor: usize) -> String {
        let text = format!("{}{}", self.above, &line[..cursor]);
        let last = source::commands(&text).last().map_or("", |(_, command)| command);
        match text.ends_with('\n') {
            true if source::has_open_bracket(last) => format!("{last}\n"),
            true => String::new(),
            false => last.into(),
        }
    }
}

/// What a command or the fact that it cites takes.
pub fn usage(shell: &mut Shell, command: &str) -> Option<String> {
    let begun = Begun::of(command).filter(|begun| !begun.entry.arguments.is_empty() && !begun.rest.contains('#'))?;
    let fact = begun.fact_name().and_then(|name| shell.show_fact(name));
    Some(fact.unwrap_or_else(|| format!("{} {}", begun.entry.name, begun.entry.arguments)))
}

/// The text if it fits in so many columns, or its start if a telling part does.
fn fitted(text: String, columns: usize) -> Option<String> {
    const CUT: &str = "...";
    const NARROWEST: usize = 16;
    if text.width() <= columns {
        return Some(text);
    }
    let mut width = CUT.len();
    let start = text.chars().take_while(|c| {
        width += c.width().unwrap_or(0);
        width <= columns
    });
    (columns >= NARROWEST).then(|| start.chain(CUT.chars()).collect())
}

/// Only to be read: no key inserts it.
pub struct Usage(String);

impl Hint for Usage {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Usage;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Usage> {
        self.saw_text.set(!line.trim().is_empty());
        if cursor < line.len() || line.len() + self.above.len() > LONGEST_DECORATED || line.contains('\n') {
            return None;
        }
        let mut shell = self.shell.try_borrow_mut().ok()?;
        let usage = match line.is_empty() && !self.above.is_empty() {
            true => "close the bracket, or cancel with Ctrl-C".into(),
            false => usage(&mut shell, &self.command_before(line, cursor))?,
        };
        let columns = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0));
        // As a comment, it is told from the input even without colour.
        let hint = format!("  # {}", escape_controls(&usage));
        fitted(hint, columns.saturating_sub(self.prompt_width + line.width() + 1)).map(Usage)
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let found = match self.shell.try_borrow() {
            Ok(shell) => completion::complete(shell.session(), &self.command_before(line, cursor)),
            Err(_) => completion::complete_path(&line[..cursor]),
        };
        Ok(cursor.checked_sub(found.replaced).map_or((cursor, Vec::new()), |start| (start, found.candidates)))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        match self.shell.try_borrow() {
            // The editor has measured the line, so no character of it may be escaped.
            Ok(shell) if line.len() <= LONGEST_DECORATED && escape_controls(line) == line => {
                let cursor = (!self.is_entered.get()).then_some(cursor);
                highlight::highlight(shell.session(), line, cursor).render(true).into()
            }
            _ => line.into(),
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Text::of(Tone::Faint, hint).render(true).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        line.len() <= LONGEST_DECORATED
    }
}

impl Validator for Helper {}

impl rustyline::Helper for Helper {}
