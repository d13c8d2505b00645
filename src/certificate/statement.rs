//! What a certificate states, in the one form that the circuit reads.
//!
//! The form has no labels, and numbers constants and variables as it meets them. So two databases that differ only in
//! their names, or in the order of their hypotheses, have the same statement.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::error::TooLarge;
use crate::metamath::{Database, StatementId, StatementKind, SymbolId};
use crate::support::{Map, limits};

/// The number of a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constant(pub u32);

/// The place of a variable's own piece in its assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Offset(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PieceKind {
    /// A `$f`, with its typecode.
    Variable(Constant),
    /// One pair of a `$d`.
    Disjoint(Offset, Offset),
    /// A variable within a hypothesis or the conclusion.
    Occurrence(Offset),
    /// The end of a `$e`, with its typecode.
    Hypothesis(Constant),
    /// The end of the assertion, with its typecode.
    Conclusion(Constant),
}

/// The part of an assertion that takes one row of the circuit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Piece {
    /// The constants between the piece before and this one.
    pub run: Vec<Constant>,
    pub kind: PieceKind,
}

/// An axiom, a lemma or the claim: its variables, its disjoint pairs, its hypotheses and then its conclusion.
#[derive(Debug, PartialEq, Hash)]
pub struct Assertion {
    pub pieces: Vec<Piece>,
}

/// An assertion, and where the database has its hypotheses.
pub struct Source {
    pub assertion: Assertion,
    /// For each `Variable` and `Hypothesis` piece in turn, its place among the database's mandatory hypotheses.
    pub places: Vec<usize>,
}

/// All that a claim may rest on.
#[derive(Debug, PartialEq, Hash)]
pub struct Assumptions {
    pub axioms: Vec<Assertion>,
    /// The typecodes that a dummy variable may have.
    pub variable_types: Vec<Constant>,
}

#[derive(Debug, PartialEq, Hash)]
pub struct Statement {
    pub assumptions: Assumptions,
    pub claim: Assertion,
}

/// Puts the assertions of one database into their canonical form.
pub struct Numbering<'a> {
    pub database: &'a Database,
    constants: Map<SymbolId, Constant>,
    pieces_left: usize,
    bytes_left: usize,
}

impl<'a> Numbering<'a> {
    pub fn new(database: &'a Database) -> Self {
        // The axioms may fill the public table, and the lemmas the private one.
        Self {
            database,
            constants: Map::default(),
            pieces_left: 2 * limits::CERTIFICATE_ROWS,
            bytes_left: limits::STATEMENT_BYTES,
        }
    }

    /// Every `$a` but the claim is an axiom.
    pub fn statement(&mut self, claim: StatementId) -> Result<Statement, TooLarge> {
        let assumptions = self.assumptions(Some(claim))?;
        let statement = Statement { assumptions, claim: self.source(claim)?.assertion };
        if statement.pieces() >= limits::CERTIFICATE_ROWS { Err(TooLarge::Statement) } else { Ok(statement) }
    }

    pub fn assumptions(&mut self, claim: Option<StatementId>) -> Result<Assumptions, TooLarge> {
        let database = self.database;
        let axioms = database.statements_of_kind(StatementKind::Axiom).filter(|&axiom| Some(axiom) != claim);
        let axioms = axioms.map(|axiom| Ok(self.source(axiom)?.assertion)).collect::<Result<_, _>>()?;
        let types = variable_types(database).into_iter().map(|typing| self.constant(database.string(typing)[0]));
        Ok(Assumptions { axioms, variable_types: types.sorted().collect() })
    }

    pub fn constant(&mut self, symbol: SymbolId) -> Constant {
        let next = Constant(self.constants.len() as u32);
        *self.constants.entry(symbol).or_insert(next)
    }

    /// The names of the constants that have been met, in the order of their numbers.
    pub fn constant_names(&self) -> Vec<&'a str> {
        let numbered = self.constants.iter().sorted_by_key(|&(_, &constant)| constant);
        numbered.map(|(&symbol, _)| self.database.name(symbol)).collect()
    }

    pub fn source(&mut self, assertion: StatementId) -> Result<Source, TooLarge> {
        let database = self.database;
        let frame = database.hypotheses(assertion);
        self.spend(frame.len())?;
        for &statement in frame.iter().chain([&assertion]) {
            self.spend_bytes(self.bytes_of(database.string(statement)))?;
        }
        let (typings, essentials): (Vec<usize>, Vec<usize>) =
            (0..frame.len()).partition(|&place| database.kind(frame[place]) == StatementKind::Floating);
        // An export lists side conditions first and in no fixed order, so the numbering starts from the other end.
        let mut offsets = Map::default();
        let conclusion = self.expression(assertion, PieceKind::Conclusion, &mut offsets)?;
        let mut hypotheses = Vec::new();
        for &place in essentials.iter().rev() {
            hypotheses.push((self.expression(frame[place], PieceKind::Hypothesis, &mut offsets)?, place));
        }
        hypotheses.sort();

        let mut places = typings;
        places.sort_by_key(|&place| offsets[&database.string(frame[place])[1]]);
        let mut kinds = Vec::new();
        for &place in &places {
            kinds.push(PieceKind::Variable(self.constant(database.string(frame[place])[0])));
        }
        kinds.extend(self.disjoint_pairs(assertion, &offsets)?);
        let mut pieces: Vec<Piece> = kinds.into_iter().map(|kind| Piece { run: Vec::new(), kind }).collect();
        for (hypothesis, place) in hypotheses {
            pieces.extend(hypothesis);
            places.push(place);
        }
        pieces.extend(conclusion);
        Ok(Source { assertion: Assertion { pieces }, places })
    }

    fn expression(
        &mut self,
        statement: StatementId,
        end: fn(Constant) -> PieceKind,
        offsets: &mut Map<SymbolId, Offset>,
    ) -> Result<Vec<Piece>, TooLarge> {
        let string = self.database.string(statement);
        let typecode = self.constant(string[0]);
        let mut pieces = Vec::new();
        let mut run = Vec::new();
        for &symbol in &string[1..] {
            if self.database.is_variable(symbol) {
                self.spend(1)?;
                let next = Offset(offsets.len() as u32);
                let kind = PieceKind::Occurrence(*offsets.entry(symbol).or_insert(next));
                pieces.push(Piece { run: std::mem::take(&mut run), kind });
            } else {
                run.push(self.constant(symbol));
            }
        }

        pieces.push(Piece { run, kind: end(typecode) });
        Ok(pieces)
    }

    fn disjoint_pairs(
        &mut self,
        assertion: StatementId,
        offsets: &Map<SymbolId, Offset>,
    ) -> Result<Vec<PieceKind>, TooLarge> {
        self.spend_bytes(self.database.disjoint_listings(assertion))?;
        let mut pairs = BTreeSet::new();
        for group in self.database.mandatory_disjoints(assertion) {
            self.spend_bytes(group.len() * self.bytes_of(&group))?;
            let group: Vec<Offset> = group.iter().map(|variable| offsets[variable]).sorted().collect();
            for (place, &second) in group.iter().enumerate() {
                for &first in &group[..place] {
                    if pairs.insert(PieceKind::Disjoint(first, second)) {
                        self.spend(1)?;
                    }
                }
            }
        }
        Ok(pairs.into_iter().collect())
    }

    fn bytes_of(&self, symbols: &[SymbolId]) -> usize {
        symbols.iter().map(|&symbol| self.database.name(symbol).len() + 1).sum()
    }

    fn spend(&mut self, pieces: usize) -> Result<(), TooLarge> {
        self.pieces_left = self.pieces_left.checked_sub(pieces).ok_or(TooLarge::Statement)?;
        Ok(())
    }

    /// One `$e` or `$d` may hold for many assertions, so a short file can ask for much work.
    fn spend_bytes(&mut self, bytes: usize) -> Result<(), TooLarge> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(TooLarge::Statement)?;
        Ok(())
    }
}

impl Statement {
    /// The rows that the statement takes in the public table.
    pub fn pieces(&self) -> usize {
        let assertions = self.assumptions.axioms.iter().chain([&self.claim]);
        assertions.map(|assertion| assertion.pieces.len()).sum::<usize>() + self.assumptions.variable_types.len()
    }
}

/// The first `$f` of each typecode, in the order of the typecodes' names.
pub fn variable_types(database: &Database) -> Vec<StatementId> {
    let typecode = |typing: &StatementId| database.name(database.string(*typing)[0]);
    let mut typings: Vec<StatementId> = database.statements_of_kind(StatementKind::Floating).collect();
    typings.sort_by_key(typecode);
    typings.dedup_by_key(|typing| typecode(typing));
    typings
}
