//! Output before it is known whether it goes to a terminal.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

use crate::signature::Style;
use crate::syntax::Language;
use crate::syntax::spelling::escape_controls;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    Name,
    Good,
    Caution,
    Bad,
}

/// Lines of text in tones. It is the only way to standard output, so no input can send a terminal its own codes.
#[derive(Default)]
pub struct Text(Vec<(Tone, String)>);

impl Text {
    pub fn of(tone: Tone, words: impl Into<String>) -> Self {
        Self::default().and(tone, words)
    }

    pub fn plain(words: impl Into<String>) -> Self {
        Self::of(Tone::Plain, words)
    }

    /// Continues the last line.
    pub fn and(mut self, tone: Tone, words: impl Into<String>) -> Self {
        self.0.push((tone, words.into()));
        self
    }

    /// Adds the lines of another text, if it has any.
    pub fn push(&mut self, below: Text) {
        if !self.is_empty() && !below.is_empty() {
            self.0.push((Tone::Plain, "\n".into()));
        }
        self.0.extend(below.0);
    }

    pub fn then(mut self, below: Text) -> Self {
        self.push(below);
        self
    }

    /// Continues the last line with another text.
    pub fn then_on_line(mut self, rest: Text) -> Self {
        self.0.extend(rest.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Turns the text into ASCII if that is the style, even where it quotes the user's names and comments.
    pub fn respelled(mut self, language: &Language) -> Self {
        for (_, words) in &mut self.0 {
            if !words.is_ascii() {
                *words = language.respell(words);
            }
        }
        self
    }

    /// As `respelled`, where no language knows other spellings: each character that is not ASCII is escaped.
    pub fn in_style(mut self, style: Style) -> Self {
        let escaped = |c: char| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() };
        for (_, words) in self.0.iter_mut().filter(|_| style == Style::Ascii) {
            *words = words.chars().map(escaped).collect();
        }
        self
    }

    pub fn render(&self, colour: bool) -> String {
        let paint = |(tone, words): &(Tone, String)| {
            let words = escape_controls(words);
            let tone = if colour { *tone } else { Tone::Plain };
            match tone {
                Tone::Plain => words.into_owned(),
                Tone::Strong => words.bold().to_string(),
                Tone::Faint => words.dimmed().to_string(),
                Tone::Name => words.cyan().to_string(),
                Tone::Good => words.green().to_string(),
                Tone::Caution => words.yellow().to_string(),
                Tone::Bad => words.red().to_string(),
            }
        };
        self.0.iter().map(paint).collect()
    }
}

impl FromIterator<Text> for Text {
    fn from_iter<I: IntoIterator<Item = Text>>(lines: I) -> Self {
        lines.into_iter().fold(Text::default(), Text::then)
    }
}

/// Pads the words with spaces up to this many columns of a terminal.
pub fn padded(words: &str, columns: usize) -> String {
    format!("{words}{}", " ".repeat(columns.saturating_sub(words.width())))
}

/// Sets names in one column, and what is said of them in another. Nothing is wrapped.
pub fn glossary(entries: &[(&str, &str)]) -> Text {
    let columns = entries.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
    let line = |&(name, about): &(&str, &str)| {
        Text::of(Tone::Name, format!("  {}  ", padded(name, columns))).and(Tone::Plain, about)
    };
    entries.iter().map(line).collect()
}
