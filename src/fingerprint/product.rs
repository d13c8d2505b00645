//! The fingerprint of a string of symbols: the product of one 2x2 matrix for each.

use ark_ff::PrimeField;

use super::{Bn254, Goldilocks};

/// A field in which strings are evaluated. Nearly all of that work is a product followed by a sum.
pub trait StringField: PrimeField {
    #[inline(always)]
    fn mul_add(self, factor: Self, summand: Self) -> Self {
        self * factor + summand
    }
}

impl StringField for Goldilocks {}
impl StringField for Bn254 {}

/// For symbols with the values `t1, ..., tn`, the top row of the product of the matrices `[[t, t], [0, 1]]`.
///
/// The paper's matrices are `[[t, 1], [0, 1]]`, and give the corner `1 + sum - product`. That corner does not depend on
/// the last symbol. `sum` depends on all of them, so it is enough to compare it alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Product<F> {
    /// `t1 t2 ... tn`
    pub product: F,
    /// `t1 + t1 t2 + ... + t1 t2 ... tn`
    pub sum: F,
}

impl<F: StringField> Product<F> {
    pub const EMPTY: Self = Self { product: F::ONE, sum: F::ZERO };

    #[inline(always)]
    pub fn of_symbol(value: F) -> Self {
        Self { product: value, sum: value }
    }

    /// The sum of this string followed by one that has the given sum.
    #[inline(always)]
    pub fn before(&self, sum: F) -> F {
        self.product.mul_add(sum, self.sum)
    }

    #[inline(always)]
    pub fn followed_by(self, other: Self) -> Self {
        Self { product: self.product * other.product, sum: self.before(other.sum) }
    }
}
