//! Reads an operand: a name, a call, a prefix or binder with its body, or text in brackets.

use super::{Operand, Overloads, Reader, Reading};
use crate::signature::{Fixity, KindId, Notation, SymbolId, Var, VarSet};
use crate::syntax::lexer::{self, Token, TokenKind};
use crate::syntax::{Diagnostic, Meaning, Span};
use crate::terms::{Substitution, Template, Term};

impl<'a> Reader<'a> {
    pub(super) fn operand(&mut self) -> Result<Operand, Diagnostic> {
        if !matches!(self.next.kind, TokenKind::Open | TokenKind::Word) {
            return Err(self.missing_operand());
        }
        let mut operand = match self.recalled_operand() {
            Some((span, term)) => {
                // Skip to the closing bracket, as if all but the last token had been read.
                if self.next.kind == TokenKind::Open {
                    self.next.span = Span::new(span.end() - 1, span.end());
                }
                let token = self.advance();
                if token.kind == TokenKind::Word && self.next.kind == TokenKind::Open {
                    return Err(self.undeclared(token));
                }
                Operand { value: Template::Plain(term), span }
            }
            None => self.new_operand()?,
        };
        while self.next.kind == TokenKind::OpenSquare {
            operand = self.substitution(operand)?;
        }
        Ok(operand)
    }

    /// The text to look up in the cache: a word alone, or all from an opening bracket on, whose end is not yet known.
    #[inline]
    fn ahead_of(&self, token: Token) -> &'a str {
        if token.kind == TokenKind::Open { &self.text[token.span.start()..] } else { token.span.of(self.text) }
    }

    #[inline]
    fn recalled_operand(&self) -> Option<(Span, Term)> {
        let (len, term) = self.language.scope.recall(self.ahead_of(self.next))?;
        let span = Span::new(self.next.span.start(), self.next.span.start() + len);
        let is_whole = self.next.kind == TokenKind::Open || span == self.next.span;
        (is_whole && self.reading == Reading::Formula).then_some((span, term))
    }

    fn new_operand(&mut self) -> Result<Operand, Diagnostic> {
        let token = self.advance();
        let warnings = self.warnings.len();
        let operand = if token.kind == TokenKind::Open {
            let value = self.expression(0)?.value;
            Operand { value, span: self.close(token, TokenKind::Close)? }
        } else {
            self.word(token)?
        };
        // A constant is not remembered, since it may also be written with empty brackets.
        let is_variable = |term| operand.span == token.span && self.language.terms.as_var(term).is_some();
        if let Some(term) = operand.value.as_plain()
            && (token.kind == TokenKind::Open || is_variable(term))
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
        if self.next.kind == TokenKind::Open {
            return Err(self.undeclared(token));
        }
        Ok(Operand { value: Template::Plain(term), span: token.span })
    }

    pub(super) fn variable_at(&mut self, token: Token) -> Result<Var, Diagnostic> {
        let name = lexer::name(self.language.scope, token.span.of(self.text));
        if let Some(kind) = self.language.scope.kind_of_name(&name) {
            return Ok(self.language.terms.variable(&name, kind));
        }
        match self.language.scope.kinds.entries().first() {
            Some(&(_, kind)) if self.reading == Reading::Pattern && name == "_" => Ok(self.wildcard(kind)),
            _ => Err(self.undeclared(token)),
        }
    }

    pub(super) fn wildcard(&mut self, kind: KindId) -> Var {
        let var = self.language.terms.fresh_variable(kind);
        self.wildcards.insert(var);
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
            _ if self.next.kind == TokenKind::Open => {
                let open = self.advance();
                let mut args = if self.next.kind == TokenKind::Close {
                    vec![]
                } else {
                    self.separated(|reader| reader.expression(0))?.into_vec()
                };
                let span = token.span.to(self.close(open, TokenKind::Close)?);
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
        let scope = self.language.scope;
        let mut ahead = self.next;
        while ahead.kind == TokenKind::Comma
            || scope.kind_of_name(&lexer::name(scope, ahead.span.of(self.text))).is_some()
        {
            if ahead.kind == TokenKind::Word {
                names.push(ahead);
            }
            ahead = lexer::token(scope, self.text, ahead.span.end());
        }
        let dotted = ahead.kind == TokenKind::Dot;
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

    fn substitution(&mut self, body: Operand) -> Result<Operand, Diagnostic> {
        let open = self.advance();
        let pairs = self.separated(|reader| {
            let span = reader.assigned_name()?;
            let var = reader.variable_at(Token { kind: TokenKind::Word, span })?;
            let value = reader.expression(0)?;
            Ok((var, span, value))
        })?;
        let span = body.span.to(self.close(open, TokenKind::CloseSquare)?);
        let mut replaced = VarSet::default();
        for (var, name, value) in &pairs {
            if replaced.contains(*var) {
                return Err(self.language.assigned_twice(*var).at(*name));
            }
            replaced.insert(*var);
            let wanted = self.language.terms.signature().sort_of(*var);
            let found = value.value.sort(self.language.terms);
            if wanted != found {
                return Err(self
                    .language
                    .wrong_sort(&format!("`{}`", name.of(self.text)), wanted, found)
                    .at(value.span));
            }
        }
        let term = match body.value.as_plain() {
            Some(term) if self.reading != Reading::AxiomScheme => term,
            _ => {
                let pairs = pairs.into_iter().map(|(var, _, value)| (var, value.value)).collect();
                return self.checked_operand(Template::Substituted(body.value.into(), pairs), span);
            }
        };
        for &(var, name, _) in &pairs {
            if let Some(warning) = self.language.warn_if_absent(var, term) {
                self.warnings.push(warning.at(name));
            }
        }
        let substitution: Substitution =
            pairs.iter().filter_map(|(var, _, value)| Some((*var, value.value.as_plain()?))).collect();
        let value = self.language.terms.substitute(term, &substitution).map_err(|error| self.fail(error, span))?;
        Ok(Operand { value: Template::Plain(value), span })
    }
}
