//! The rules for names and scopes: what may be declared, what is active, and which hypotheses are mandatory.

use std::ops::Range;

use crate::metamath::database::{Listing, Statement, Symbol, narrow};
use crate::metamath::names::Names;
use crate::metamath::{Database, ReadError, ReadFault, StatementId, StatementKind, SymbolId};
use crate::support::{Id, limits};

#[derive(Default)]
pub struct Declarations {
    pub database: Database,
    names: Names<SymbolId>,
    /// What holds of each symbol at the place that the reader has reached.
    states: Vec<SymbolState>,
    /// What the end of a block must take back, oldest first.
    scoped: Vec<Scoped>,
    /// The active essential hypotheses, each with the floating hypotheses of its variables.
    essentials: Vec<(StatementId, Vec<StatementId>)>,
    /// The floating hypotheses of the variables in the statement that is being read, each once.
    floating_used: Vec<StatementId>,
    /// The work that finding the mandatory hypotheses has taken so far.
    hypotheses_gathered: usize,
}

#[derive(Default)]
struct SymbolState {
    is_variable: bool,
    is_active: bool,
    floating: Option<StatementId>,
    /// The typecode of the variable's latest `$f`, active or not.
    typecode: Option<SymbolId>,
    /// The index of the variable's latest active listing in a `$d`.
    listing: Option<u32>,
    last_used_in: Option<StatementId>,
}

enum Scoped {
    Variable(SymbolId),
    Floating(StatementId),
    Essential(StatementId),
    Disjoint(usize),
    Listing(SymbolId),
}

/// The length that `Declarations::scoped` had when a block was opened.
pub struct OpenBlock(usize);

impl Declarations {
    fn next_statement(&self) -> StatementId {
        StatementId::from_index(self.database.statements.len())
    }

    pub fn open_block(&self) -> OpenBlock {
        OpenBlock(self.scoped.len())
    }

    pub fn close_block(&mut self, block: OpenBlock) {
        let end = Some(self.next_statement());
        for scoped in self.scoped.drain(block.0..).rev() {
            match scoped {
                Scoped::Variable(variable) => self.states[variable.index()].is_active = false,
                Scoped::Floating(hypothesis) => {
                    self.database.statements[hypothesis.index()].end = end;
                    self.states[self.database.string(hypothesis)[1].index()].floating = None;
                }
                Scoped::Essential(hypothesis) => {
                    self.database.statements[hypothesis.index()].end = end;
                    self.essentials.pop();
                }
                Scoped::Disjoint(disjoint) => self.database.disjoint_ends[disjoint] = end,
                Scoped::Listing(variable) => {
                    let latest = &mut self.states[variable.index()].listing;
                    *latest =
                        latest.and_then(|index| self.database.symbols[variable.index()].listings[index as usize].outer);
                }
            }
        }
    }

    fn add_symbol(&mut self, name: &[u8], is_variable: bool) -> Result<SymbolId, ReadFault> {
        if name.contains(&b'$') {
            return Err(ReadFault::Unexpected("a math symbol without `$`"));
        }
        if self.database.labels.get(name).is_some() {
            return Err(ReadFault::SymbolIsLabel);
        }
        let id = SymbolId::from_index(self.states.len());
        if self.names.insert(name, id).is_some() {
            return Err(ReadFault::SymbolTaken);
        }
        let name = String::from_utf8_lossy(name).into();
        self.database.symbols.push(Symbol { name, is_variable, is_variable_type: false, listings: Vec::new() });
        self.states.push(SymbolState { is_variable, is_active: true, ..SymbolState::default() });
        Ok(id)
    }

    pub fn declare_constant(&mut self, name: &[u8]) -> Result<(), ReadFault> {
        self.add_symbol(name, false).map(drop)
    }

    /// A variable may be declared again once its block has ended. A constant never becomes inactive.
    pub fn declare_variable(&mut self, name: &[u8]) -> Result<(), ReadFault> {
        let variable = match self.names.get(name) {
            Some(known) if !self.states[known.index()].is_active => known,
            _ => self.add_symbol(name, true)?,
        };
        self.states[variable.index()].is_active = true;
        self.scoped.push(Scoped::Variable(variable));
        Ok(())
    }

    #[inline]
    fn active_symbol(&self, name: &[u8]) -> Result<SymbolId, ReadFault> {
        match self.names.get(name) {
            Some(symbol) if self.states[symbol.index()].is_active => Ok(symbol),
            Some(_) => Err(ReadFault::InactiveVariable),
            None => Err(ReadFault::UndeclaredSymbol),
        }
    }

    pub fn begin_disjoint(&mut self) {
        self.scoped.push(Scoped::Disjoint(self.database.disjoint_ends.len()));
        self.database.disjoint_ends.push(None);
    }

    pub fn list_as_disjoint(&mut self, name: &[u8]) -> Result<(), ReadFault> {
        let variable = self.active_symbol(name)?;
        let start = self.next_statement();
        let disjoint = self.database.disjoint_ends.len() as u32 - 1;
        let state = &mut self.states[variable.index()];
        let listings = &mut self.database.symbols[variable.index()].listings;
        if !state.is_variable {
            return Err(ReadFault::NotAVariable);
        }
        if listings.last().is_some_and(|last| last.disjoint == disjoint) {
            return Err(ReadFault::RepeatedVariable);
        }
        listings.push(Listing { disjoint, start, outer: state.listing });
        state.listing = Some(listings.len() as u32 - 1);
        self.scoped.push(Scoped::Listing(variable));
        Ok(())
    }

    pub fn begin_statement(
        &mut self,
        kind: StatementKind,
        label: &[u8],
        file: usize,
        label_range: Range<usize>,
    ) -> Result<StatementId, ReadFault> {
        if !label.iter().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.')) {
            return Err(ReadFault::IllegalLabel);
        }
        if self.names.get(label).is_some() {
            return Err(ReadFault::LabelIsSymbol);
        }
        let id = self.next_statement();
        if self.database.labels.insert(label, id).is_some() {
            return Err(ReadFault::LabelTaken);
        }
        let string = narrow(self.database.strings.len()..self.database.strings.len());
        let label = narrow(label_range);
        self.database.statements.push(Statement { file, label, proof: 0..0, string, frame: 0..0, end: None });
        self.database.kinds.push(kind);
        self.floating_used.clear();
        Ok(id)
    }

    /// Adds a symbol to the statement that is being read. The typecode has position 0.
    #[inline]
    pub fn add_to_string(&mut self, kind: StatementKind, name: &[u8], position: usize) -> Result<(), ReadFault> {
        let symbol = self.active_symbol(name)?;
        let statement = StatementId::from_index(self.database.statements.len() - 1);
        let state = &mut self.states[symbol.index()];
        match (kind, position) {
            (_, 0) if state.is_variable => return Err(ReadFault::NotAConstant),
            (StatementKind::Floating, 1) if !state.is_variable => return Err(ReadFault::NotAVariable),
            (StatementKind::Floating, 1) if state.floating.is_some() => return Err(ReadFault::TypedTwice),
            (StatementKind::Floating, 0 | 1) => {}
            (StatementKind::Floating, _) => return Err(ReadFault::Unexpected("`$.` after the variable")),
            _ if state.is_variable && state.last_used_in != Some(statement) => {
                self.floating_used.push(state.floating.ok_or(ReadFault::UntypedVariable)?);
                state.last_used_in = Some(statement);
            }
            _ => {}
        }
        self.database.strings.push(symbol);
        Ok(())
    }

    pub fn end_statement(&mut self, id: StatementId) -> Result<(), ReadFault> {
        self.database.statements[id.index()].string.end = self.database.strings.len() as u32;
        match self.database.kind(id) {
            StatementKind::Floating => self.give_type(id),
            StatementKind::Essential => {
                self.essentials.push((id, self.floating_used.clone()));
                self.scoped.push(Scoped::Essential(id));
            }
            StatementKind::Axiom | StatementKind::Theorem => self.make_frame(id)?,
        }
        Ok(())
    }

    fn give_type(&mut self, hypothesis: StatementId) {
        let typecode = self.database.string(hypothesis)[0];
        let state = &mut self.states[self.database.string(hypothesis)[1].index()];
        if state.typecode.is_some_and(|earlier| earlier != typecode) {
            let location = self.database.location(hypothesis);
            self.database.warnings.push(ReadError { location, fault: ReadFault::TypeChanged });
        }
        state.typecode = Some(typecode);
        state.floating = Some(hypothesis);
        self.database.symbols[typecode.index()].is_variable_type = true;
        self.scoped.push(Scoped::Floating(hypothesis));
    }

    /// The mandatory hypotheses are the active essential ones, and the floating ones of the variables in those and in
    /// the assertion.
    fn make_frame(&mut self, assertion: StatementId) -> Result<(), ReadFault> {
        let frame = &mut self.floating_used;
        for (essential, floating) in &self.essentials {
            frame.push(*essential);
            frame.extend(floating);
        }
        self.hypotheses_gathered += frame.len();
        if self.hypotheses_gathered > limits::DATABASE_HYPOTHESES {
            return Err(ReadFault::TooManyHypotheses);
        }
        frame.sort_unstable();
        frame.dedup();
        let start = self.database.frames.len();
        self.database.frames.extend_from_slice(frame);
        self.database.statements[assertion.index()].frame = narrow(start..self.database.frames.len());
        Ok(())
    }
}
