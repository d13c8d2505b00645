//! The public table: the pieces of the axioms and of the claim, with the fingerprints of their runs.

use p3_field::PrimeCharacteristicRing;

use super::columns::{KindCode, Origin, PUBLIC_RUNS, Public};
use super::fingerprint::{Element, Fingerprint};
use super::{SizeClass, Value};
use crate::certificate::statement::{Assertion, Constant, PieceKind, Statement};

/// A piece as a row names it.
#[derive(Clone, Copy)]
pub struct Operation {
    pub kind: KindCode,
    pub operand: u64,
    pub second_operand: u64,
}

impl From<PieceKind> for Operation {
    fn from(piece: PieceKind) -> Self {
        let (kind, operand, second_operand) = match piece {
            PieceKind::Variable(typecode) => (KindCode::Variable, typecode.0, 0),
            PieceKind::Disjoint(first, second) => (KindCode::Disjoint, first.0, second.0),
            PieceKind::Occurrence(variable) => (KindCode::Occurrence, variable.0, 0),
            PieceKind::Hypothesis(typecode) => (KindCode::Hypothesis, typecode.0, 0),
            PieceKind::Conclusion(typecode) => (KindCode::Conclusion, typecode.0, 0),
        };
        Self { kind, operand: operand.into(), second_operand: second_operand.into() }
    }
}

impl Operation {
    pub fn dummy(typecode: Constant) -> Self {
        Self { kind: KindCode::Dummy, operand: typecode.0.into(), second_operand: 0 }
    }
}

struct PublicPiece<'a> {
    origin: Origin,
    assertion: usize,
    offset: usize,
    operation: Operation,
    run: &'a [Constant],
}

/// The axioms have their own numbers. The claim and the dummies have the number 0, and differ from the first axiom in
/// their origin or kind.
pub struct PublicTable<'a> {
    /// Row 0 and the rows after these are blank.
    pieces: Vec<PublicPiece<'a>>,
    /// The id of the first run of each axiom, and then of the claim. Those of their other runs follow it.
    first_runs: Vec<u64>,
}

impl<'a> PublicTable<'a> {
    pub fn new(statement: &'a Statement) -> Self {
        let mut table = Self { pieces: Vec::new(), first_runs: Vec::new() };
        for (number, axiom) in statement.assumptions.axioms.iter().enumerate() {
            table.add(Origin::Axiom, number, axiom);
        }
        table.add(Origin::Claim, 0, &statement.claim);
        for &typecode in &statement.assumptions.variable_types {
            let operation = Operation::dummy(typecode);
            table.pieces.push(PublicPiece { origin: Origin::Axiom, assertion: 0, offset: 0, operation, run: &[] });
        }
        table
    }

    fn add(&mut self, origin: Origin, number: usize, assertion: &'a Assertion) {
        self.first_runs.push(PUBLIC_RUNS + self.rows() as u64);
        for (offset, piece) in assertion.pieces.iter().enumerate() {
            let operation = piece.kind.into();
            self.pieces.push(PublicPiece { origin, assertion: number, offset, operation, run: &piece.run });
        }
    }

    pub fn rows(&self) -> usize {
        1 + self.pieces.len()
    }

    pub fn first_run_of_axiom(&self, number: usize) -> u64 {
        self.first_runs[number]
    }

    pub fn first_run_of_claim(&self) -> u64 {
        self.first_runs[self.first_runs.len() - 1]
    }

    pub fn run_of_dummy(&self, typecode: Constant) -> Option<u64> {
        let is_it = |piece: &PublicPiece| {
            matches!(piece.operation.kind, KindCode::Dummy) && piece.operation.operand == u64::from(typecode.0)
        };
        self.pieces.iter().rposition(is_it).map(|index| PUBLIC_RUNS + 1 + index as u64)
    }

    fn piece_at(&self, row: usize) -> Option<&PublicPiece<'a>> {
        self.pieces.get(row.checked_sub(1)?)
    }

    pub fn run_length(&self, row: usize) -> u64 {
        self.piece_at(row).map_or(0, |piece| piece.run.len() as u64)
    }

    pub fn evaluate(&self, class: SizeClass, point: &Element<Value>) -> Vec<Public<Value>> {
        let row = |number: usize| {
            let blank = Public { number: Value::from_usize(number), run: Fingerprint::empty(), ..Public::default() };
            let Some(piece) = self.piece_at(number) else { return blank };
            let tokens = piece.run.iter().map(|constant| Fingerprint::of_constant(Value::from_u32(constant.0), point));
            Public {
                origin: Value::from_u8(piece.origin as u8),
                kind: Value::from_u8(piece.operation.kind as u8),
                assertion: Value::from_usize(piece.assertion),
                offset: Value::from_usize(piece.offset),
                operand: Value::from_u64(piece.operation.operand),
                second_operand: Value::from_u64(piece.operation.second_operand),
                run_length: Value::from_usize(piece.run.len()),
                run: tokens.fold(Fingerprint::empty(), |run, token| run.then(&token)),
                ..blank
            }
        };
        (0..class.rows()).map(row).collect()
    }
}
