//! The stack of a proof, with a summary in place of each string, and the instances that a step makes from it.

use super::prepared::{PieceId, Preparation, PreparedAssertion};
use super::variable_set::VariableSet;
use crate::fingerprint::{Product, StringField};
use crate::metamath::SymbolId;
use crate::support::Id;

/// What is known of a string without building it. The typecode is kept apart from the other symbols.
#[derive(Clone)]
pub struct StringSummary<F, S> {
    /// If no variable has the typecode, the string is never substituted. Then only `sum` is computed, and the rest of
    /// the product and `variables` are not used.
    pub product: Product<F>,
    /// It may be rounded, or infinite.
    pub length: f64,
    pub variables: S,
    pub typecode: SymbolId,
}

/// The constant pieces lie below the floor of the stack. So every piece of a string, constant or variable, is found
/// in the same way, and an instance is evaluated without a branch.
pub struct SummaryStack<F, S> {
    entries: Vec<StringSummary<F, S>>,
    floor: usize,
    /// For each piece, the index of its entry. Those of the variables are the substitution of the current step.
    places: Vec<u32>,
}

impl<F: StringField, S: VariableSet> SummaryStack<F, S> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), floor: 0, places: Vec::new() }
    }

    /// Empties the stack, and takes in the pieces that have been prepared since the last time.
    pub fn reset(&mut self, preparation: &Preparation<F>) {
        self.entries.truncate(self.floor);
        for &(product, length) in &preparation.constants[self.floor..] {
            self.places.push(self.entries.len() as u32);
            // A piece has no typecode, and nothing reads this one.
            let typecode = SymbolId::from_index(0);
            self.entries.push(StringSummary { product, length: length as f64, variables: S::default(), typecode });
        }
        self.floor = self.entries.len();
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.entries.len() - self.floor
    }

    /// The entry at a height above the floor.
    #[inline(always)]
    pub fn at(&self, height: usize) -> &StringSummary<F, S> {
        &self.entries[self.floor + height]
    }

    #[inline(always)]
    pub fn top(&self) -> &StringSummary<F, S> {
        self.at(self.len() - 1)
    }

    #[inline(always)]
    pub fn push(&mut self, summary: StringSummary<F, S>) {
        self.entries.push(summary);
    }

    #[inline(always)]
    pub fn truncate(&mut self, height: usize) {
        self.entries.truncate(self.floor + height);
    }

    /// Makes the entry at a height the value of a variable.
    #[inline(always)]
    pub fn assign(&mut self, variable: SymbolId, height: usize) {
        self.places[variable.index()] = (self.floor + height) as u32;
    }

    #[inline(always)]
    pub fn value(&self, piece: PieceId) -> &StringSummary<F, S> {
        &self.entries[self.places[piece.index()] as usize]
    }

    /// Evaluates an instance by Horner's rule, from its last piece to its first.
    #[inline(always)]
    pub fn sum_and_length(&self, pieces: &[PieceId]) -> (F, f64) {
        let Some((&last, before)) = pieces.split_last() else { return (F::ZERO, 0.0) };
        let mut sum = self.value(last).product.sum;
        let mut length = self.value(last).length;
        for &piece in before.iter().rev() {
            let value = self.value(piece);
            sum = value.product.before(sum);
            length += value.length;
        }
        (sum, length)
    }

    /// The instance of an assertion's conclusion. All of its mandatory variables must have been assigned.
    #[inline(always)]
    pub fn conclusion(&self, preparation: &Preparation<F>, assertion: &PreparedAssertion<F>) -> StringSummary<F, S> {
        let (sum, length) = self.sum_and_length(preparation.pieces(&assertion.conclusion));
        let mut product = F::ONE;
        let mut variables = S::default();
        if let Some(syntax) = &assertion.syntax {
            product = syntax.constants_product;
            for &variable in preparation.pieces(&syntax.variables) {
                let value = self.value(variable);
                product *= value.product.product;
                variables.insert_all(&value.variables);
            }
        }
        StringSummary { product: Product { product, sum }, length, variables, typecode: assertion.conclusion.typecode }
    }
}
