//! Fills the circuit's columns from a witness: first its padding and lengths, and then its fingerprints.

use p3_field::{PrimeCharacteristicRing, PrimeField64};

use super::columns::{Columns, EMPTY_RUN, Evaluated, PUBLIC_RUNS, Public, Structure};
use super::fingerprint::{Element, Fingerprint};
use super::public::PublicTable;
use super::witness::{Witness, token};
use super::{SizeClass, Value, apart};
use crate::certificate::error::TooLarge;
use crate::certificate::statement::Constant;

/// The lengths of one row's run, value and text.
#[derive(Clone, Copy, Default)]
struct Lengths {
    run: u64,
    value: u64,
    text: u64,
}

fn lengths(rows: &[Structure<u64>], public: &PublicTable) -> Vec<Lengths> {
    let mut lengths: Vec<Lengths> = Vec::with_capacity(rows.len());
    let mut prefix = 0_u64;
    for row in rows {
        let of_row = |id: u64| lengths.get(id as usize).map_or(0, |earlier| earlier.text);
        let run = match row.run.checked_sub(PUBLIC_RUNS) {
            Some(number) => public.run_length(number as usize),
            None => of_row(row.run),
        };
        let own_tokens = row.is_token + row.is_dummy + row.is_variable * (row.declares_lemma + row.declares_claim);
        let value = if row.is_occurrence == 1 { of_row(row.source) } else { own_tokens };
        let text = prefix.saturating_add(run).saturating_add(value);
        lengths.push(Lengths { run, value, text });
        prefix = if row.is_occurrence == 1 { text } else { 0 };
    }
    lengths
}

impl Witness {
    /// The smallest class that holds the rows, the public table and the longest text.
    pub fn size_class(&self, public: &PublicTable) -> Result<SizeClass, TooLarge> {
        let rows = public.rows().max(self.rows.len() + 1).max(self.apart.len());
        let longest = lengths(&self.rows, public).iter().map(|lengths| lengths.text).max().unwrap_or(0);
        let fits = |class: &SizeClass| rows <= class.rows() && longest < (class.rows() as u64).pow(2);
        SizeClass::all().find(fits).ok_or(TooLarge::Formula)
    }

    pub fn structure(&self, public: &PublicTable, class: SizeClass) -> Vec<Structure<Value>> {
        let height = class.rows() as u64;
        let context = self.rows.last().map_or(0, |last| last.context);
        let padding = (self.rows.len() as u64..height).map(|start| token(start, EMPTY_RUN, Constant(0)));
        let rows: Vec<Structure<u64>> =
            self.rows.iter().copied().chain(padding.map(|row| Structure { context, ..row })).collect();
        // A token holds no variable, so it is apart from anything.
        let unused = apart::entry(&rows, height - 1, 0);
        let entries = self.apart.iter().copied().chain(std::iter::repeat(unused));
        let complete = |((&row, lengths), apart): ((&Structure<u64>, Lengths), _)| {
            let row = Structure {
                run_length: lengths.run,
                value_length: lengths.value,
                length_low: lengths.text % height,
                length_high: lengths.text / height,
                apart,
                ..row
            };
            Structure::from_cells(&row.into_cells().into_iter().map(Value::from_u64).collect::<Vec<_>>())
        };
        rows.iter().zip(lengths(&rows, public)).zip(entries).map(complete).collect()
    }
}

pub fn evaluate(
    structure: &[Structure<Value>],
    public: &[Public<Value>],
    point: &Element<Value>,
) -> Vec<Evaluated<Value>> {
    let mut evaluated: Vec<Evaluated<Value>> = Vec::with_capacity(structure.len());
    let mut prefix = Fingerprint::empty();
    for (row, own_public) in structure.iter().zip(public) {
        let fetch = |id: Value| {
            let id = id.as_canonical_u64();
            let found = match id.checked_sub(PUBLIC_RUNS) {
                Some(number) => public.get(number as usize).map(|piece| piece.run),
                None => evaluated.get(id as usize).map(|earlier| earlier.text),
            };
            found.unwrap_or_else(Fingerprint::empty)
        };
        let run = fetch(row.run);
        let value = Fingerprint::choose([
            (row.is_occurrence, &fetch(row.source)),
            (row.is_token, &Fingerprint::of_constant(row.operand, point)),
            (row.is_leaf(), &Fingerprint::of_variable(own_public.number, point)),
        ]);
        let text = prefix.then(&run).then(&value);
        prefix = Fingerprint::choose([(row.is_occurrence, &text)]);
        evaluated.push(Evaluated { public: *own_public, run, value, text });
    }
    evaluated
}
