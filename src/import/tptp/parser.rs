//! Reads the formulas and includes of one TPTP file.

use pest::Parser as _;
use pest::error::InputLocation;

use crate::support::with_stack_room;
use crate::syntax::{Diagnostic, Place, Span};

#[derive(pest_derive::Parser)]
#[grammar = "src/import/tptp/tptp.pest"]
struct Lexer;

/// Formulas and terms nest no deeper. A chain of `&` or `|` counts as one level.
const DEEPEST: usize = 2_000;

pub enum Term {
    Variable(String),
    Application(String, Vec<Term>),
}

pub enum Formula {
    Constant(bool),
    Atom(String, Vec<Term>),
    Equal(Term, Term),
    Not(Box<Formula>),
    /// A connective as sessions spell it, between two or more formulas.
    Chain(&'static str, Vec<Formula>),
    Quantified(&'static str, Vec<String>, Box<Formula>),
}

pub enum Entry {
    Formula {
        name: String,
        is_conjecture: bool,
        formula: Formula,
    },
    /// The file, the names to take from it or `None` for all, and the place of the file's name.
    Include(String, Option<Vec<String>>, Span),
}

#[derive(Clone, Copy)]
struct Token<'a> {
    rule: Rule,
    text: &'a str,
    span: Span,
}

struct Parser<'a> {
    /// The last is the end of the input, and is never passed.
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
}

/// Places an error whose span is in the whole text of a file.
pub fn located(error: Diagnostic, file: &str, text: &str) -> Diagnostic {
    let span = error.span.unwrap_or_default();
    let start = text[..span.start()].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].split('\n').next().unwrap_or_default();
    let span = Span::new(span.start() - start, (span.end() - start).min(line.len()));
    error.placed(Place {
        file: file.into(),
        first_line: text[..start].matches('\n').count() + 1,
        columns_before: 0,
        text: line.into(),
        span,
    })
}

pub fn entries(text: &str) -> Result<Vec<Entry>, Diagnostic> {
    let pairs = Lexer::parse(Rule::tokens, text).map_err(|error| {
        let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
        Diagnostic::unreadable("a quotation or a comment is not closed").at(Span::new(start, start)).help("close it")
    })?;
    let token = |pair: pest::iterators::Pair<'_, Rule>| {
        let span = Span::new(pair.as_span().start(), pair.as_span().end());
        Token { rule: pair.as_rule(), text: span.of(text), span }
    };
    let mut parser = Parser { tokens: pairs.map(token).collect(), next: 0, depth: 0 };
    let mut entries = Vec::new();
    while parser.peek().rule != Rule::EOI {
        entries.push(parser.entry()?);
    }
    Ok(entries)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        token
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_there = self.peek().text == mark;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let error = Diagnostic::unreadable(format!("expected {wanted}")).at(self.peek().span);
        error.help(if self.peek().text.is_ascii() {
            "a formula is written like `fof(name, axiom, ! [X] : (p(X) => q)).`"
        } else {
            "TPTP writes its connectives in ASCII, and a name with other letters in single quotes"
        })
    }

    fn expect(&mut self, mark: &str) -> Result<(), Diagnostic> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    /// `'cat'` and `cat` are one name.
    fn name(&mut self) -> Result<String, Diagnostic> {
        match self.peek() {
            Token { rule: Rule::lower | Rule::number, .. } => Ok(self.advance().text.into()),
            Token { rule: Rule::quoted, text, .. } => {
                self.advance();
                Ok(text[1..text.len() - 1]
                    .split("\\\\")
                    .map(|part| part.replace("\\'", "'"))
                    .collect::<Vec<_>>()
                    .join("\\"))
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    fn separated<T>(
        &mut self,
        item: fn(&mut Self) -> Result<T, Diagnostic>,
        close: &str,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        self.expect(close)?;
        Ok(items)
    }

    fn entry(&mut self) -> Result<Entry, Diagnostic> {
        let entry = match self.peek() {
            Token { text: "include", .. } => self.include()?,
            Token { text: "fof" | "cnf", .. } => self.annotated_formula()?,
            Token { text: language @ ("tff" | "thf" | "tcf" | "tpi"), span, .. } => {
                return Err(Diagnostic::unreadable(format!("`{language}` formulas are not read"))
                    .at(span)
                    .help("give the problem in `fof` or `cnf`"));
            }
            _ => return Err(self.unexpected("`fof`, `cnf` or `include`")),
        };
        self.expect(")")?;
        self.expect(".")?;
        Ok(entry)
    }

    fn include(&mut self) -> Result<Entry, Diagnostic> {
        self.advance();
        self.expect("(")?;
        let span = self.peek().span;
        let file = self.name()?;
        let names = if self.eat(",") {
            self.expect("[").and_then(|()| self.separated(Self::name, "]")).map(Some)?
        } else {
            None
        };
        Ok(Entry::Include(file, names, span))
    }

    fn annotated_formula(&mut self) -> Result<Entry, Diagnostic> {
        const ASSUMED: &[&str] = &[
            "axiom",
            "hypothesis",
            "definition",
            "assumption",
            "lemma",
            "theorem",
            "corollary",
            "negated_conjecture",
            "plain",
        ];
        self.advance();
        self.expect("(")?;
        let name = self.name()?;
        self.expect(",")?;
        let role = self.advance();
        let is_conjecture = ["conjecture", "question"].contains(&role.text);
        if !is_conjecture && !ASSUMED.contains(&role.text) {
            let error =
                Diagnostic::unreadable(format!("a formula cannot have the role `{}` here", role.text)).at(role.span);
            return Err(error.suggest(
                role.text,
                ASSUMED.iter().copied().chain(["conjecture"]),
                "write `axiom` or `conjecture`",
            ));
        }
        self.expect(",")?;
        let formula = self.formula()?;
        if self.eat(",") {
            self.skip_annotations();
        }
        Ok(Entry::Formula { name, is_conjecture, formula })
    }

    fn skip_annotations(&mut self) {
        let mut open = 0;
        while self.peek().rule != Rule::EOI && (open > 0 || self.peek().text != ")") {
            match self.advance().text {
                "(" => open += 1,
                ")" => open -= 1,
                _ => {}
            }
        }
    }

    /// TPTP has no precedences: only `&` and `|` chain, and each only with itself.
    fn formula(&mut self) -> Result<Formula, Diagnostic> {
        let first = self.unit()?;
        let written = self.peek().text;
        let (connective, is_negated) = match written {
            "&" | "~&" => ("&", written != "&"),
            "|" | "~|" => ("|", written != "|"),
            "=>" | "<=" => ("->", false),
            "<=>" | "<~>" => ("<->", written != "<=>"),
            _ => return Ok(first),
        };
        let mut parts = vec![first];
        while (parts.len() == 1 || written.len() == 1) && self.eat(written) {
            parts.push(self.unit()?);
        }
        if ["&", "|", "=>", "<=", "<=>", "<~>", "~&", "~|"].contains(&self.peek().text) {
            let error =
                Diagnostic::unreadable(format!("`{}` cannot follow `{written}` without brackets", self.peek().text));
            return Err(error.at(self.peek().span).help("put brackets around the part that belongs together"));
        }
        if written == "<=" {
            parts.reverse();
        }
        let chain = Formula::Chain(connective, parts);
        Ok(if is_negated { Formula::Not(chain.into()) } else { chain })
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        if self.depth == DEEPEST {
            let error = Diagnostic::limit(format!("this formula is nested more than {DEEPEST} levels deep"));
            return Err(error.at(self.peek().span).help("split it into several"));
        }
        self.depth += 1;
        let part = with_stack_room(|| read(self));
        self.depth -= 1;
        part
    }

    fn unit(&mut self) -> Result<Formula, Diagnostic> {
        match self.peek().text {
            "(" => {
                self.advance();
                let inner = self.nested(Self::formula)?;
                self.expect(")").map(|()| inner)
            }
            "~" => {
                self.advance();
                Ok(Formula::Not(self.nested(Self::unit)?.into()))
            }
            "!" | "?" => {
                let quantifier = if self.advance().text == "!" { "forall" } else { "exists" };
                self.expect("[")?;
                let variables = self.separated(Self::variable, "]")?;
                self.expect(":")?;
                Ok(Formula::Quantified(quantifier, variables, self.nested(Self::unit)?.into()))
            }
            "$true" | "$false" => Ok(Formula::Constant(self.advance().text == "$true")),
            _ => self.atom(),
        }
    }

    fn variable(&mut self) -> Result<String, Diagnostic> {
        if self.peek().rule == Rule::upper {
            Ok(self.advance().text.into())
        } else {
            Err(self.unexpected("a variable"))
        }
    }

    fn atom(&mut self) -> Result<Formula, Diagnostic> {
        let left = self.term()?;
        if self.eat("=") {
            return Ok(Formula::Equal(left, self.term()?));
        }
        if self.eat("!=") {
            return Ok(Formula::Not(Formula::Equal(left, self.term()?).into()));
        }
        match left {
            Term::Application(name, arguments) => Ok(Formula::Atom(name, arguments)),
            Term::Variable(_) => Err(self.unexpected("`=` or `!=` after a variable")),
        }
    }

    fn term(&mut self) -> Result<Term, Diagnostic> {
        match self.peek() {
            Token { rule: Rule::upper, .. } => self.variable().map(Term::Variable),
            Token { rule: Rule::lower | Rule::quoted, .. } => {
                let name = self.name()?;
                let arguments =
                    if self.eat("(") { self.separated(|parser| parser.nested(Self::term), ")")? } else { Vec::new() };
                Ok(Term::Application(name, arguments))
            }
            // Taken for plain constants, these would give countermodels that TPTP does not allow.
            Token { rule: Rule::number | Rule::distinct | Rule::defined, text, span } => {
                let error =
                    Diagnostic::unreadable(format!("`{text}` has a fixed meaning in TPTP, which is not supported"))
                        .at(span);
                Err(error.help("write a plain constant, with axioms that say what it means"))
            }
            _ => Err(self.unexpected("a formula or a term")),
        }
    }
}
