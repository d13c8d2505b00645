//! A witness that a test may change at each round, past every check outside the circuit.

use std::collections::BTreeSet;

use super::super::columns::EMPTY_RUN;
use super::super::witness::{RowId, token};
use super::*;
use crate::certificate::statement::Constant;

/// `F` has no proof here.
const LOGIC: &str = "
    $c ( ) -> A. T F wff term |- $. $v p q x y $.
    wp $f wff p $. wq $f wff q $. tx $f term x $. ty $f term y $.
    wt $a wff T $. wf $a wff F $. wi $a wff ( p -> q ) $. wal $a wff A. x p $.
    double $a wff p p $. grow $a wff p p T $.
    truth $a |- T $.
    ax-k $a |- ( p -> ( q -> p ) ) $.
    ${ $d x p $. vacuous $a |- ( p -> A. x p ) $. $}
    ${ minor $e |- p $. major $e |- ( p -> q ) $. mp $a |- q $. $}
    ${ once $e |- p $. again $a |- p $. $}
    ${ anything $e |- p $. forget $a |- T $. $}
    ${ formula $e wff p $. formed $a |- T $. $}
    ${ true $e |- T $. still-true $a |- T $. $}
    ${ false $e |- F $. still-false $a |- F $. $}";

pub type Rows = Vec<Structure<u64>>;
type Change<T> = Box<dyn Fn(&mut T)>;

pub struct Forgery {
    pub statement: Statement,
    pub witness: Witness,
    before_point: Change<Vec<Structure<Value>>>,
    after_point: Change<Trace>,
}

impl Forgery {
    /// The rows of the theorem `claim`, which the text adds to a small logic. Its proof may be wrong.
    pub fn of(text: &str) -> Self {
        let database = database(&format!("{LOGIC} {text}")).expect(text);
        let claim = database.find(b"claim").unwrap();
        let mut numbering = Numbering::new(&database);
        let statement = numbering.statement(claim).unwrap();
        let witness = Witness::new(numbering, &PublicTable::new(&statement), claim).expect(text);
        Self { statement, witness, before_point: Box::new(|_| {}), after_point: Box::new(|_| {}) }
    }

    pub fn with_rows(mut self, change: impl FnOnce(&mut Rows)) -> Self {
        change(&mut self.witness.rows);
        self
    }

    pub fn with_witness(mut self, change: impl FnOnce(&mut Witness)) -> Self {
        change(&mut self.witness);
        self
    }

    /// Changes the structure once it has its lengths and its padding.
    pub fn before_point(self, change: impl Fn(&mut Vec<Structure<Value>>) + 'static) -> Self {
        Self { before_point: Box::new(change), ..self }
    }

    pub fn after_point(self, change: impl Fn(&mut Trace) + 'static) -> Self {
        Self { after_point: Box::new(change), ..self }
    }

    /// Takes the fingerprints from another structure than the committed one.
    pub fn evaluated_as(self, change: impl Fn(&mut Vec<Structure<Value>>) + 'static) -> Self {
        self.after_point(move |trace| {
            let mut other = trace.structure.clone();
            change(&mut other);
            trace.evaluated = trace::evaluate(&other, &trace.public, &trace.point);
        })
    }

    fn class(&self) -> SizeClass {
        SizeClass::all().find(|class| class.rows() > self.witness.rows.len()).unwrap()
    }

    fn structure(&self) -> Vec<Structure<Value>> {
        let mut structure = self.witness.structure(&PublicTable::new(&self.statement), self.class());
        (self.before_point)(&mut structure);
        structure
    }

    pub fn trace(&self) -> Trace {
        let mut trace = trace_of(self.structure(), &PublicTable::new(&self.statement), self.class());
        (self.after_point)(&mut trace);
        trace
    }

    pub fn broken(&self) -> BTreeSet<Rule> {
        self.trace().tally().broken
    }

    /// What the real checker says of the real prover's argument.
    pub fn verdict(&self) -> Result<(), ArgumentError> {
        let public = PublicTable::new(&self.statement);
        let complete = |trace: &mut Trace| {
            (self.after_point)(trace);
            Ok(trace.tally())
        };
        let argument = protocol::prove("head", self.class(), &public, self.structure(), complete, &|| {}).unwrap();
        protocol::check("head", self.class(), &public, &argument)
    }
}

pub fn first(rows: &Rows, is_it: impl Fn(&Structure<u64>) -> u64) -> usize {
    rows.iter().position(|row| is_it(row) == 1).unwrap()
}

pub fn last(rows: &Rows, is_it: impl Fn(&Structure<u64>) -> u64) -> usize {
    rows.iter().rposition(|row| is_it(row) == 1).unwrap()
}

/// Puts an unused token in the place of a row.
pub fn erase(rows: &mut Rows, row: usize) {
    rows[row] = Structure { context: rows[row].context, ..token(row as RowId, EMPTY_RUN, Constant(0)) };
}

/// Adds a block of one row, in a context of its own if it declares anything.
pub fn append(rows: &mut Rows, row: Structure<u64>) {
    let start = rows.len() as RowId;
    let context = if row.declares_lemma == 1 { start } else { rows[rows.len() - 1].context };
    rows.push(Structure { start, context, ..row });
}
