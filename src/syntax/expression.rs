//! Gives a run of operands and operators its shape, by the precedences of the theory.

mod building;
mod errors;

use std::borrow::Cow;

use smallvec::SmallVec;

use super::lexer::{self, Kind, Token};
use super::{Diagnostic, Language, Meaning, Span};
use crate::signature::{Associativity, Fixity, KindId, Notation, SymbolId, Var, VarSet};
use crate::support::deeper;
use crate::support::limits::{self, Limit};
use crate::terms::{Substitution, Template, Term, TermError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// `E[v := t]` is carried out.
    Formula,
    /// `E[v := t]` waits for an instance, as in a theory file.
    Scheme,
    /// As a formula, and `_` is a variable of whatever sort is needed.
    Pattern,
}

/// An expression with the text that it came from. The two are kept together for errors.
struct Operand {
    value: Template,
    span: Span,
}

/// The symbols that share a spelling and a notation. The sorts of the arguments choose among them.
type Overloads = SmallVec<[SymbolId; 2]>;

/// The name, the text of the whole pair, and the value.
pub type Assignment = (String, Span, Term);

pub struct Reader<'a> {
    language: Language<'a>,
    /// The command, up to the end of the run.
    text: &'a str,
    next: Token,
    last: Span,
    reading: Reading,
    depth: usize,
    warnings: &'a mut Vec<Diagnostic>,
    wildcards: VarSet,
}

impl<'a> Reader<'a> {
    pub fn new(
        language: Language<'a>,
        text: &'a str,
        run: Span,
        reading: Reading,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let text = &text[..run.end()];
        let next = lexer::token(language.scope, text, run.start());
        Self { language, text, next, last: next.span, reading, depth: 0, warnings, wildcards: VarSet::default() }
    }

    /// The whole run as one expression of a theory file.
    pub fn scheme(mut self) -> Result<Template, Diagnostic> {
        let operand = self.expression(0)?;
        self.end().map(|()| operand.value)
    }

    pub fn term(mut self) -> Result<Term, Diagnostic> {
        let (term, _) = self.item()?;
        self.end().map(|()| term)
    }

    /// A pattern, with the variables that stand for its wildcards.
    pub fn pattern(mut self) -> Result<(Term, VarSet), Diagnostic> {
        let (term, _) = self.item()?;
        self.end().map(|()| (term, self.wildcards))
    }

    /// `E, E, ...`
    pub fn list(mut self) -> Result<Vec<(Term, Span)>, Diagnostic> {
        let items = self.separated(Self::item)?;
        self.end().map(|()| items.into_vec())
    }

    /// `(E, E, ...)`
    pub fn arguments(mut self) -> Result<SmallVec<[(Term, Span); 4]>, Diagnostic> {
        let open = self.advance();
        let items = if self.next.kind == Kind::Close { SmallVec::new() } else { self.separated(Self::item)? };
        self.close(open, Kind::Close)?;
        self.end().map(|()| items)
    }

    /// `v := E, ...`. What each name means is for the caller to say.
    pub fn assignments(mut self) -> Result<SmallVec<[Assignment; 4]>, Diagnostic> {
        let pairs = self.separated(|reader| {
            let name = reader.assigned_name()?;
            let (value, span) = reader.item()?;
            Ok((lexer::name(reader.language.scope, name.of(reader.text)).into_owned(), name.to(span), value))
        })?;
        self.end().map(|()| pairs)
    }

    pub fn variable(mut self) -> Result<Var, Diagnostic> {
        let token = self.advance();
        let var = self.variable_at(token)?;
        self.end().map(|()| var)
    }

    fn item(&mut self) -> Result<(Term, Span), Diagnostic> {
        let operand = self.expression(0)?;
        Ok((operand.value.as_plain().expect("substitutions wait only in schemes"), operand.span))
    }

    fn separated<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<SmallVec<[T; 4]>, Diagnostic> {
        let mut items = SmallVec::new();
        loop {
            items.push(item(self)?);
            if self.next.kind != Kind::Comma {
                return Ok(items);
            }
            self.advance();
        }
    }

    #[inline]
    fn advance(&mut self) -> Token {
        let token = self.next;
        self.last = token.span;
        self.next = lexer::token(self.language.scope, self.text, token.span.end());
        token
    }

    fn end(&mut self) -> Result<(), Diagnostic> {
        if self.next.kind == Kind::End { Ok(()) } else { Err(self.unexpected_after_operand()) }
    }

    fn close(&mut self, open: Token, kind: Kind) -> Result<Span, Diagnostic> {
        if self.next.kind == kind { Ok(open.span.to(self.advance().span)) } else { Err(self.unclosed(open)) }
    }

    fn notation(&self, symbol: SymbolId) -> &Notation {
        &self.language.terms.signature().symbol(symbol).notation
    }

    fn spelling(&self, token: Token) -> Cow<'a, str> {
        lexer::spelling(self.language.scope, self.language.terms.signature(), token.span.of(self.text))
    }

    /// The symbols that a token spells, among those that come after an operand or among the others.
    fn overloads(&self, token: Token, after_operand: bool) -> Overloads {
        let mut found = Overloads::new();
        for meaning in self.language.scope.meanings(&self.spelling(token)) {
            match meaning {
                Meaning::Symbol(symbol) if self.notation(symbol).fixity.follows_operand() == after_operand => {
                    found.push(symbol)
                }
                _ => {}
            }
        }
        found
    }

    /// An expression whose operators all have at least this precedence.
    fn expression(&mut self, least: u16) -> Result<Operand, Diagnostic> {
        self.depth += 1;
        if self.depth > limits::DEPTH {
            return Err(self.fail(Limit::Depth.into(), self.next.span));
        }
        let operand = deeper(|| self.operators(least));
        self.depth -= 1;
        operand
    }

    fn operators(&mut self, least: u16) -> Result<Operand, Diagnostic> {
        let mut left = self.operand()?;
        let mut unchainable = None;
        while self.next.kind == Kind::Word {
            let overloads = self.overloads(self.next, true);
            let Some(&Notation { fixity, precedence, .. }) = overloads.first().map(|&symbol| self.notation(symbol))
            else {
                break;
            };
            if precedence < least {
                break;
            }
            if unchainable == Some(precedence) {
                return Err(self.chained());
            }
            let operator = self.advance().span;
            left = match fixity {
                Fixity::Infix(associativity) => {
                    let right = self.expression(precedence + u16::from(associativity != Associativity::Right))?;
                    unchainable = (associativity == Associativity::Neither).then_some(precedence);
                    let span = left.span.to(right.span);
                    self.build(&overloads, None, &mut [left, right], span)?
                }
                _ => {
                    let span = left.span.to(operator);
                    self.build(&overloads, None, &mut [left], span)?
                }
            };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Operand, Diagnostic> {
        if !matches!(self.next.kind, Kind::Open | Kind::Word) {
            return Err(self.missing_operand());
        }
        let mut operand = match self.recalled_operand() {
            Some((span, term)) => {
                self.next.span = span;
                let token = self.advance();
                if token.kind == Kind::Word && self.next.kind == Kind::Open {
                    return Err(self.undeclared(token));
                }
                Operand { value: Template::Plain(term), span }
            }
            None => self.new_operand()?,
        };
        while self.next.kind == Kind::OpenSquare {
            operand = self.substitution(operand)?;
        }
        Ok(operand)
    }

    /// A word ends with its token. Text in brackets shows by itself where it ends.
    #[inline]
    fn ahead_of(&self, token: Token) -> &'a str {
        if token.kind == Kind::Open { &self.text[token.span.start()..] } else { token.span.of(self.text) }
    }

    #[inline]
    fn recalled_operand(&self) -> Option<(Span, Term)> {
        let (len, term) = self.language.scope.recall(self.ahead_of(self.next))?;
        let span = Span::new(self.next.span.start(), self.next.span.start() + len);
        let is_whole = self.next.kind == Kind::Open || span == self.next.span;
        (is_whole && self.reading == Reading::Formula).then_some((span, term))
    }

    fn new_operand(&mut self) -> Result<Operand, Diagnostic> {
        let (token, warnings) = (self.advance(), self.warnings.len());
        let operand = if token.kind == Kind::Open {
            let value = self.expression(0)?.value;
            Operand { value, span: self.close(token, Kind::Close)? }
        } else {
            self.word(token)?
        };
        // A constant is not remembered, since it may also be written with empty brackets.
        let is_variable = |term| operand.span == token.span && self.language.terms.as_var(term).is_some();
        if let Some(term) = operand.value.as_plain().filter(|&term| token.kind == Kind::Open || is_variable(term))
            && self.reading == Reading::Formula
            && self.warnings.len() == warnings
        {
            self.language.scope.remember(self.ahead_of(token), operand.span.end() - operand.span.start(), term);
        }
        Ok(operand)
    }

    fn word(&mut self, token: Token) -> Result<Operand, Diagnostic> {
        let meaning = self.language.scope.meanings(&self.spelling(token)).next();
        let term = match meaning {
            Some(Meaning::Let(term)) => term,
            Some(Meaning::Open(symbol)) => return self.bracketed(token, symbol),
            Some(_) => return self.symbol(token, self.overloads(token, false)),
            None => {
                let var = self.variable_at(token)?;
                self.language.terms.var(var).map_err(|limit| self.fail(limit.into(), token.span))?
            }
        };
        if self.next.kind == Kind::Open {
            return Err(self.undeclared(token));
        }
        Ok(Operand { value: Template::Plain(term), span: token.span })
    }

    fn variable_at(&mut self, token: Token) -> Result<Var, Diagnostic> {
        let name = lexer::name(self.language.scope, token.span.of(self.text));
        if let Some(kind) = self.language.scope.kind_of_name(&name) {
            return Ok(self.language.terms.signature_mut().variable(&name, kind));
        }
        match self.language.scope.kinds.entries().first() {
            Some(&(_, kind)) if self.reading == Reading::Pattern && name == "_" => Ok(self.wildcard(kind)),
            _ => Err(self.undeclared(token)),
        }
    }

    fn wildcard(&mut self, kind: KindId) -> Var {
        let var = self.language.terms.signature_mut().fresh_variable(kind);
        self.wildcards.add(var);
        var
    }

    fn symbol(&mut self, token: Token, overloads: Overloads) -> Result<Operand, Diagnostic> {
        let Some(&Notation { fixity, precedence, .. }) = overloads.first().map(|&symbol| self.notation(symbol)) else {
            self.next = token;
            return Err(self.missing_operand());
        };
        match fixity {
            Fixity::Binder => self.binder(token, &overloads, precedence),
            Fixity::Prefix => {
                let body = self.expression(precedence)?;
                let span = token.span.to(body.span);
                self.build(&overloads, None, &mut [body], span)
            }
            _ if self.next.kind == Kind::Open => {
                let open = self.advance();
                let mut args = if self.next.kind == Kind::Close {
                    vec![]
                } else {
                    self.separated(|reader| reader.expression(0))?.into_vec()
                };
                let span = token.span.to(self.close(open, Kind::Close)?);
                self.build(&overloads, None, &mut args, span)
            }
            _ => self.build(&overloads, None, &mut [], token.span),
        }
    }

    fn bracketed(&mut self, open: Token, symbol: SymbolId) -> Result<Operand, Diagnostic> {
        let body = self.expression(0)?;
        if !self.language.scope.meanings(self.next.span.of(self.text)).any(|meaning| meaning == Meaning::Close(symbol))
        {
            return Err(self.unclosed(open));
        }
        let span = open.span.to(self.advance().span);
        self.build(&[symbol], None, &mut [body], span)
    }

    /// `Q x. F` and `Q x y. F` reach as far right as they can, and `Q x F` as far as a prefix operator.
    fn binder(&mut self, token: Token, overloads: &[SymbolId], precedence: u16) -> Result<Operand, Diagnostic> {
        let first = self.advance();
        let mut names = vec![first];
        let (scope, mut ahead) = (self.language.scope, self.next);
        while ahead.kind == Kind::Comma || scope.kind_of_name(&lexer::name(scope, ahead.span.of(self.text))).is_some() {
            names.extend(Some(ahead).filter(|name| name.kind == Kind::Word));
            ahead = lexer::token(scope, self.text, ahead.span.end());
        }
        let dotted = ahead.kind == Kind::Dot;
        if dotted {
            self.next = ahead;
            self.advance();
        } else {
            names.truncate(1);
        }
        let variables: Vec<Var> = names.into_iter().map(|name| self.variable_at(name)).collect::<Result<_, _>>()?;
        let mut body = self.expression(if dotted { 0 } else { precedence })?;
        for var in variables.into_iter().rev() {
            let span = token.span.to(body.span);
            body = self.build(overloads, Some(var), &mut [body], span)?;
        }
        Ok(body)
    }

    fn assigned_name(&mut self) -> Result<Span, Diagnostic> {
        let name = self.advance();
        if name.kind != Kind::Word || self.next.kind != Kind::Assign {
            let place = if name.kind == Kind::Word { self.next.span } else { name.span };
            return Err(Diagnostic::unreadable("expected `VARIABLE := VALUE`")
                .at(place)
                .help("for example `p := q -> r`"));
        }
        self.advance();
        Ok(name.span)
    }

    fn substitution(&mut self, body: Operand) -> Result<Operand, Diagnostic> {
        let open = self.advance();
        let pairs = self.separated(|reader| {
            let span = reader.assigned_name()?;
            Ok((reader.variable_at(Token { kind: Kind::Word, span })?, span, reader.expression(0)?))
        })?;
        let span = body.span.to(self.close(open, Kind::CloseSquare)?);
        let mut replaced = VarSet::default();
        for (var, name, value) in &pairs {
            if replaced.contains(*var) {
                return Err(self.language.assigned_twice(*var).at(*name));
            }
            replaced.add(*var);
            let (wanted, found) =
                (self.language.terms.signature().sort_of(*var), value.value.sort(self.language.terms));
            if wanted != found {
                return Err(self
                    .language
                    .wrong_sort(&format!("`{}`", name.of(self.text)), wanted, found)
                    .at(value.span));
            }
        }
        let (Some(term), false) = (body.value.as_plain(), self.reading == Reading::Scheme) else {
            let pairs = pairs.into_iter().map(|(var, _, value)| (var, value.value)).collect();
            return self.limited(Template::Substituted(body.value.into(), pairs), span);
        };
        for &(var, name, _) in &pairs {
            self.warnings.extend(self.language.warn_if_absent(var, term).map(|warning| warning.at(name)));
        }
        let substitution: Substitution =
            pairs.iter().filter_map(|(var, _, value)| Some((*var, value.value.as_plain()?))).collect();
        let value = self.language.terms.substitute(term, &substitution).map_err(|error| self.fail(error, span))?;
        Ok(Operand { value: Template::Plain(value), span })
    }

    fn fail(&mut self, error: TermError, span: Span) -> Diagnostic {
        self.language.explain(&error).at(span)
    }
}
