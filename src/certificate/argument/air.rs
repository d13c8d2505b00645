//! The circuit in the form that Plonky3 takes.
//!
//! Plonky3 commits to its *preprocessed* columns ahead of the main ones, so they hold the structure. The public table
//! is given as periodic columns, which the checker evaluates itself.

use std::borrow::Cow;

use p3_air::{Air, AirBuilder, BaseAir, WindowAccess};
use p3_field::PrimeCharacteristicRing;
use p3_lookup::{Count, InteractionBuilder};
use p3_matrix::dense::RowMajorMatrix;

use super::circuit::{Demands, OFFERS, Rule, Table, Window, constrain};
use super::columns::{Columns, Evaluated, Public, Structure};
use super::fingerprint::Element;
use super::{SizeClass, Value};

#[derive(Clone)]
pub struct Circuit<'a> {
    class: SizeClass,
    public_columns: Vec<Vec<Value>>,
    /// Only the prover has the structure.
    structure: Option<&'a RowMajorMatrix<Value>>,
}

impl<'a> Circuit<'a> {
    pub fn new(class: SizeClass, public: &[Public<Value>], structure: Option<&'a RowMajorMatrix<Value>>) -> Self {
        let mut public_columns = vec![Vec::new(); Public::<Value>::WIDTH];
        for row in public {
            for (column, cell) in public_columns.iter_mut().zip(row.into_cells()) {
                column.push(cell);
            }
        }
        Self { class, public_columns, structure }
    }
}

impl BaseAir<Value> for Circuit<'_> {
    fn width(&self) -> usize {
        Evaluated::<Value>::WIDTH + OFFERS
    }

    fn preprocessed_width(&self) -> usize {
        Structure::<Value>::WIDTH
    }

    fn preprocessed_trace(&self) -> Option<RowMajorMatrix<Value>> {
        self.structure.cloned()
    }

    fn num_periodic_columns(&self) -> usize {
        Public::<Value>::WIDTH
    }

    fn periodic_columns(&self) -> Cow<'_, [Vec<Value>]> {
        Cow::Borrowed(&self.public_columns)
    }

    fn num_public_values(&self) -> usize {
        Element::<Value>::WIDTH
    }
}

impl<B: InteractionBuilder<F = Value>> Air<B> for Circuit<'_> {
    fn eval(&self, builder: &mut B) {
        let structure = builder.preprocessed().clone();
        let main = builder.main();
        let window = Window {
            previous: Structure::from_cells(structure.current_slice()),
            previous_evaluated: Evaluated::from_cells(main.current_slice()),
            previous_public: Public::from_cells(builder.periodic_values()),
            row: Structure::from_cells(structure.next_slice()),
            evaluated: Evaluated::from_cells(main.next_slice()),
            is_first: builder.is_last_row(),
            point: Element::from_cells(builder.public_values()),
            height: B::Expr::from_usize(self.class.rows()),
        };
        let multiplicities = main.next_slice()[Evaluated::<Value>::WIDTH..].iter();
        constrain(&window, &mut Constraints { builder, multiplicities });
    }
}

struct Constraints<'a, B: AirBuilder> {
    builder: &'a mut B,
    multiplicities: std::slice::Iter<'a, B::Var>,
}

fn bus(table: Table) -> &'static str {
    match table {
        Table::Pieces => "pieces",
        Table::Lines => "lines",
        Table::Bindings => "bindings",
        Table::Texts => "texts",
        Table::Numbers => "numbers",
        Table::Apart => "apart",
        Table::Parts => "parts",
    }
}

impl<B: InteractionBuilder> Demands<B::Expr> for Constraints<'_, B> {
    fn zero(&mut self, _: Rule, value: B::Expr) {
        self.builder.assert_zero(value);
    }

    fn look_up(&mut self, _: Rule, when: B::Expr, table: Table, entry: Vec<B::Expr>) {
        self.builder.push_interaction(bus(table), entry, Count::bounded(when, 1));
    }

    fn offer(&mut self, when: B::Expr, table: Table, entry: Vec<B::Expr>) {
        let multiplicity = *self.multiplicities.next().expect("each offer has a column");
        self.builder.push_interaction(bus(table), entry, Count::provided(-when * multiplicity));
    }
}
