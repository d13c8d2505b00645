//! Gives a run of operands and operators its shape, by the precedences of the theory.

mod building;
mod errors;
mod operands;

use std::borrow::Cow;

use smallvec::SmallVec;

use super::lexer::{self, Token, TokenKind};
use super::{Diagnostic, Language, Meaning, Span};
use crate::signature::{Associativity, Fixity, Notation, SymbolId, Var, VarSet};
use crate::support::limits::{self, Limit};
use crate::support::with_stack_room;
use crate::terms::{Template, Term, TermError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// `E[v := t]` is carried out.
    Formula,
    /// `E[v := t]` waits for an instance, as in a theory file.
    AxiomScheme,
    /// The text is read as a formula in which `_` is a variable of whatever sort is needed.
    Pattern,
}

/// An expression with the text that it came from. The two are kept together for errors.
struct Operand {
    value: Template,
    span: Span,
}

/// The operators that may follow an operand, by their precedence.
#[derive(Clone, Copy)]
struct AllowedOperators {
    least: u16,
    /// Just after an operator that does not chain, its own precedence is excluded.
    except: Option<u16>,
}

/// The symbols that share a spelling and a notation. The sorts of the arguments choose among them.
type Overloads = SmallVec<[SymbolId; 2]>;

/// One `v := E`: the name, the span of the whole pair, and the value.
pub type Assignment = (String, Span, Term);

/// Parses one run of operands and operators by precedence climbing, and builds its terms.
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

    /// Reads the whole run as one expression of a theory file.
    pub fn scheme(mut self) -> Result<Template, Diagnostic> {
        let operand = self.expression(0)?;
        self.end()?;
        Ok(operand.value)
    }

    pub fn term(mut self) -> Result<Term, Diagnostic> {
        let (term, _) = self.item()?;
        self.end()?;
        Ok(term)
    }

    /// Reads a pattern, and returns it with the variables that stand for its wildcards.
    pub fn pattern(mut self) -> Result<(Term, VarSet), Diagnostic> {
        let (term, _) = self.item()?;
        self.end()?;
        Ok((term, self.wildcards))
    }

    /// Reads `E, E, ...`.
    pub fn list(mut self) -> Result<Vec<(Term, Span)>, Diagnostic> {
        let items = self.separated(Self::item)?;
        self.end()?;
        Ok(items.into_vec())
    }

    /// Reads `(E, E, ...)`.
    pub fn arguments(mut self) -> Result<SmallVec<[(Term, Span); 4]>, Diagnostic> {
        let open = self.advance();
        let items = if self.next.kind == TokenKind::Close { SmallVec::new() } else { self.separated(Self::item)? };
        self.close(open, TokenKind::Close)?;
        self.end()?;
        Ok(items)
    }

    /// Reads `v := E, ...`. What each name means is for the caller to say.
    pub fn assignments(mut self) -> Result<SmallVec<[Assignment; 4]>, Diagnostic> {
        let pairs = self.separated(|reader| {
            let name = reader.assigned_name()?;
            let (value, span) = reader.item()?;
            let spelling = lexer::name(reader.language.scope, name.of(reader.text)).into_owned();
            Ok((spelling, name.to(span), value))
        })?;
        self.end()?;
        Ok(pairs)
    }

    pub fn variable(mut self) -> Result<Var, Diagnostic> {
        let token = self.advance();
        let var = self.variable_at(token)?;
        self.end()?;
        Ok(var)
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
            if self.next.kind != TokenKind::Comma {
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
        if self.next.kind == TokenKind::End { Ok(()) } else { Err(self.unexpected_after_operand()) }
    }

    fn close(&mut self, open: Token, kind: TokenKind) -> Result<Span, Diagnostic> {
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
            if let Meaning::Symbol(symbol) = meaning
                && self.notation(symbol).fixity.follows_operand() == after_operand
            {
                found.push(symbol);
            }
        }
        found
    }

    /// Reads an expression whose operators all have at least this precedence.
    fn expression(&mut self, least: u16) -> Result<Operand, Diagnostic> {
        self.descend()?;
        let operand = with_stack_room(|| self.operators(least));
        self.depth -= 1;
        operand
    }

    fn descend(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > limits::DEPTH { Err(self.fail(Limit::Depth.into(), self.next.span)) } else { Ok(()) }
    }

    /// The infix or postfix operator that comes next, if it binds tightly enough.
    #[inline]
    fn operator(&self, least: u16) -> Option<(Overloads, Fixity, u16)> {
        if self.next.kind != TokenKind::Word {
            return None;
        }
        let overloads = self.overloads(self.next, true);
        let &Notation { fixity, precedence, .. } = self.notation(*overloads.first()?);
        (precedence >= least).then_some((overloads, fixity, precedence))
    }

    /// A chain of arrows may be long, so the operators that wait for their right side are kept in a list.
    fn operators(&mut self, least: u16) -> Result<Operand, Diagnostic> {
        let mut waiting = SmallVec::<[(Operand, Overloads, AllowedOperators); 2]>::new();
        let mut last = self.operand()?;
        let mut allowed = AllowedOperators { least, except: None };
        loop {
            let Some((overloads, fixity, precedence)) = self.operator(allowed.least) else {
                let Some((left, overloads, afterwards)) = waiting.pop() else { return Ok(last) };
                self.depth -= 1;
                let span = left.span.to(last.span);
                last = self.build(&overloads, None, &mut [left, last], span)?;
                allowed = afterwards;
                continue;
            };
            if allowed.except == Some(precedence) {
                return Err(self.chained());
            }
            let span = last.span.to(self.advance().span);
            let Fixity::Infix(associativity) = fixity else {
                last = self.build(&overloads, None, &mut [last], span)?;
                continue;
            };
            self.descend()?;
            let except = (associativity == Associativity::Neither).then_some(precedence);
            waiting.push((last, overloads, AllowedOperators { except, ..allowed }));
            allowed =
                AllowedOperators { least: precedence + u16::from(associativity != Associativity::Right), except: None };
            last = self.operand()?;
        }
    }

    fn assigned_name(&mut self) -> Result<Span, Diagnostic> {
        let name = self.advance();
        if name.kind != TokenKind::Word || self.next.kind != TokenKind::Assign {
            let place = if name.kind == TokenKind::Word { self.next.span } else { name.span };
            return Err(Diagnostic::unreadable("expected `VARIABLE := VALUE`")
                .at(place)
                .help("for example `p := q -> r`"));
        }
        self.advance();
        Ok(name.span)
    }

    fn fail(&mut self, error: TermError, span: Span) -> Diagnostic {
        self.language.explain(&error).at(span)
    }
}
