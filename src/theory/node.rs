//! A theory file as a tree, and the ways to take it apart that say what was expected where.

use crate::syntax::spelling::is_word_char;
use crate::syntax::{Diagnostic, Span, list};

pub const QUOTE_IT: &str = "put the whole text in single quotes, as in '[]p -> p'";

/// A piece of the file.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Text<'a> {
    pub fn part(self, start: usize, end: usize) -> Self {
        Self { text: &self.text[start..end], span: Span::new(self.span.start() + start, self.span.start() + end) }
    }

    pub fn trimmed(self) -> Self {
        let within = Span::all_of(self.text).trimmed(self.text);
        self.part(within.start(), within.end())
    }

    /// The pieces between spaces and commas.
    pub fn words(self) -> Vec<Self> {
        let mut start = 0;
        let pieces = self.text.split([' ', '\n', ',']).map(|piece| {
            let word = self.part(start, start + piece.len());
            start += piece.len() + 1;
            word
        });
        pieces.filter(|word| !word.text.is_empty()).collect()
    }

    pub fn error(self, title: impl Into<String>) -> Diagnostic {
        Diagnostic::unreadable(title).at(self.span)
    }

    /// The text, if a command could cite it.
    pub fn name(self) -> Result<&'a str, Diagnostic> {
        let is_word = |part: &str| part.starts_with(is_word_char) && part.chars().all(|c| is_word_char(c) || c == '\'');
        if self.text.split('-').all(is_word) {
            return Ok(self.text);
        }
        Err(self.error(format!("`{}` cannot be a name", self.text)).help("use letters, digits and `_`"))
    }

    pub fn choice<T: Copy>(self, what: &str, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let found = choices.iter().find(|(name, _)| *name == self.text).map(|&(_, value)| value);
        found.ok_or_else(|| self.unknown(what, choices.iter().map(|&(name, _)| name)))
    }

    fn unknown<'n>(self, what: &str, names: impl Iterator<Item = &'n str> + Clone) -> Diagnostic {
        let known = format!("write {}", list(names.clone().map(|name| format!("`{name}`")), "or"));
        self.error(format!("`{}` is not {what}", self.text)).suggest(self.text, names, known)
    }

    /// The name and the parameters of `K(p, q)`.
    pub fn heading(self) -> Result<(Self, Vec<Self>), Diagnostic> {
        let Some(open) = self.text.find('(') else { return Ok((self, Vec::new())) };
        if !self.text.ends_with(')') {
            return Err(self.error("expected a name and its parameters").help("write it like `K(p, q)`"));
        }
        Ok((self.part(0, open).trimmed(), self.part(open + 1, self.text.len() - 1).words()))
    }
}

#[derive(Debug)]
pub struct Node<'a> {
    pub span: Span,
    pub shape: Shape<'a>,
}

#[derive(Debug)]
pub enum Shape<'a> {
    Empty,
    /// With `cut`, it has no quotes and a `#` ended it.
    Text {
        text: &'a str,
        cut: bool,
    },
    List(Vec<Node<'a>>),
    Map(Vec<(Text<'a>, Node<'a>)>),
}

impl<'a> Node<'a> {
    pub fn of_text(text: Text<'a>, cut: bool) -> Self {
        Self { span: text.span, shape: Shape::Text { text: text.text, cut } }
    }

    pub fn text(&self) -> Result<Text<'a>, Diagnostic> {
        let (title, help) = match self.shape {
            Shape::Text { text, .. } if !text.is_empty() => return Ok(Text { text, span: self.span }),
            Shape::Text { .. } | Shape::Empty => ("a value is missing here", "write one, or remove the entry"),
            Shape::List(_) => ("one text is expected here, and YAML reads this as a list", QUOTE_IT),
            Shape::Map(_) => ("one text is expected here, and YAML reads this as `KEY: VALUE`", QUOTE_IT),
        };
        Err(Diagnostic::unreadable(title).at(self.span).help(help))
    }

    /// A text of which no part may go missing.
    pub fn formula(&self) -> Result<Text<'a>, Diagnostic> {
        let text = self.text()?;
        if matches!(self.shape, Shape::Text { cut: true, .. }) {
            let help = "put a comment on a line of its own, or the formula before it in quotes";
            return Err(text.error("YAML ends this formula at the `#`").help(help));
        }
        Ok(text)
    }

    /// A single value counts as a list of one.
    pub fn items(&self) -> &[Node<'a>] {
        match &self.shape {
            Shape::Empty => &[],
            Shape::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Of a text, or of a list of texts.
    pub fn words(&self) -> Result<Vec<Text<'a>>, Diagnostic> {
        let lists: Vec<_> = self.items().iter().map(|item| item.text().map(Text::words)).collect::<Result<_, _>>()?;
        Ok(lists.concat())
    }

    /// The entries of a map. The example shows one, should this be something else.
    pub fn entries(&self, example: &str) -> Result<&[(Text<'a>, Node<'a>)], Diagnostic> {
        match &self.shape {
            Shape::Empty => Ok(&[]),
            Shape::Map(entries) => Ok(entries),
            _ => Err(Diagnostic::unreadable("expected entries of the form `KEY: VALUE`").at(self.span).help(format!(
                "write each on a line of its own, with no dash and a space after the colon: `{example}`"
            ))),
        }
    }

    /// A map with no keys but those allowed. `owner` is what it describes, with its article.
    pub fn keys(&self, owner: &str, allowed: &[&str]) -> Result<Keys<'_>, Diagnostic> {
        let entries = self.entries(&format!("{}: ...", allowed[0]))?;
        match entries.iter().find(|(key, _)| !allowed.contains(&key.text)) {
            Some((key, _)) => Err(key.unknown(&format!("a key of {owner}"), allowed.iter().copied())),
            None => Ok(Keys(entries)),
        }
    }

    pub fn is_map(&self) -> bool {
        matches!(self.shape, Shape::Map(_))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Keys<'a>(&'a [(Text<'a>, Node<'a>)]);

impl<'a> Keys<'a> {
    pub fn get(self, key: &str) -> Option<&'a Node<'a>> {
        self.0.iter().find(|(name, _)| name.text == key).map(|(_, node)| node)
    }

    pub fn require(self, key: &str, owner: Text, example: &str) -> Result<&'a Node<'a>, Diagnostic> {
        let missing = || owner.error(format!("`{}` has no `{key}`", owner.text));
        self.get(key).ok_or_else(|| missing().help(format!("add a line such as `{key}: {example}`")))
    }

    pub fn text(self, key: &str) -> Result<Option<Text<'a>>, Diagnostic> {
        self.get(key).map(Node::text).transpose()
    }

    pub fn items(self, key: &str) -> &'a [Node<'a>] {
        self.get(key).map_or(&[], Node::items)
    }

    pub fn words(self, key: &str) -> Result<Vec<Text<'a>>, Diagnostic> {
        self.get(key).map_or(Ok(Vec::new()), Node::words)
    }

    pub fn entries(self, key: &str, example: &str) -> Result<&'a [(Text<'a>, Node<'a>)], Diagnostic> {
        self.get(key).map_or(Ok(&[]), |node| node.entries(example))
    }

    pub fn flag(self, key: &str) -> Result<bool, Diagnostic> {
        let choices = [("true", true), ("false", false), ("yes", true), ("no", false)];
        self.text(key)?.map_or(Ok(false), |text| text.choice("a truth value", &choices))
    }
}
