//! The field of 2^127 - 1 elements, as a backend for ark-ff.
//!
//! Since 2^127 is 1 here, a product is reduced by adding its two halves, which is quicker than the Montgomery
//! reduction that ark-ff would generate. The tests hold each operation against that one.

use std::marker::PhantomData;

use ark_ff::{BigInt, Field, Fp, FpConfig, SqrtPrecomputation};

use super::StringField;

const MODULUS: u128 = (1 << 127) - 1;

pub struct Mersenne;

pub type M127 = Fp<Mersenne, 2>;

const fn limbs(number: u128) -> BigInt<2> {
    BigInt([number as u64, (number >> 64) as u64])
}

const fn element(number: u128) -> M127 {
    Fp(limbs(number), PhantomData)
}

#[inline(always)]
fn number(limbs: BigInt<2>) -> u128 {
    u128::from(limbs.0[0]) | u128::from(limbs.0[1]) << 64
}

/// Reduces a number that is below twice the modulus.
#[inline(always)]
fn reduced(number: u128) -> M127 {
    element((number + ((number + 1) >> 127)) & MODULUS)
}

/// The low and the high 128 bits of a product.
#[inline(always)]
fn wide_product(a: &M127, b: &M127) -> (u128, u128) {
    let widen = |[low, high]: [u64; 2]| [u128::from(low), u128::from(high)];
    let [a_low, a_high] = widen(a.0.0);
    let [b_low, b_high] = widen(b.0.0);
    // The high limbs have 63 bits, so this sum cannot overflow.
    let middle = a_low * b_high + a_high * b_low;
    let (low, carry) = (a_low * b_low).overflowing_add(middle << 64);
    (low, a_high * b_high + (middle >> 64) + u128::from(carry))
}

#[inline(always)]
fn product(a: &M127, b: &M127) -> M127 {
    let (low, high) = wide_product(a, b);
    reduced((low & MODULUS) + (high << 1 | low >> 127))
}

/// Two products still fit in 255 bits, so they are added before they are reduced.
#[inline(always)]
fn sum_of_two_products([a, b]: [&M127; 2], [c, d]: [&M127; 2]) -> M127 {
    let (low, high) = wide_product(a, b);
    let (other_low, other_high) = wide_product(c, d);
    let (low, carry) = low.overflowing_add(other_low);
    let high = high + other_high + u128::from(carry);
    reduced((low & MODULUS) + number(reduced(high << 1 | low >> 127).0))
}

/// A product has at most 254 bits, so the summand is added before the one reduction.
impl StringField for M127 {
    #[inline(always)]
    fn mul_add(self, factor: Self, summand: Self) -> Self {
        let (low, high) = wide_product(&self, &factor);
        let (low, carry) = low.overflowing_add(number(summand.0));
        let high = high + u128::from(carry);
        reduced((low & MODULUS) + (high << 1 | low >> 127))
    }
}

impl FpConfig<2> for Mersenne {
    const MODULUS: BigInt<2> = limbs(MODULUS);
    const GENERATOR: M127 = element(43);
    const ZERO: M127 = element(0);
    const ONE: M127 = element(1);
    const NEG_ONE: M127 = element(MODULUS - 1);
    const TWO_ADICITY: u32 = 1;
    const TWO_ADIC_ROOT_OF_UNITY: M127 = Self::NEG_ONE;
    const SQRT_PRECOMP: Option<SqrtPrecomputation<M127>> = None;

    #[inline(always)]
    fn add_assign(a: &mut M127, b: &M127) {
        *a = reduced(number(a.0) + number(b.0));
    }

    #[inline(always)]
    fn sub_assign(a: &mut M127, b: &M127) {
        *a = reduced(number(a.0) + (MODULUS - number(b.0)));
    }

    fn double_in_place(a: &mut M127) {
        *a = reduced(2 * number(a.0));
    }

    fn neg_in_place(a: &mut M127) {
        *a = reduced(MODULUS - number(a.0));
    }

    #[inline(always)]
    fn mul_assign(a: &mut M127, b: &M127) {
        *a = product(a, b);
    }

    #[inline(always)]
    fn sum_of_products<const T: usize>(a: &[M127; T], b: &[M127; T]) -> M127 {
        match (&a[..], &b[..]) {
            ([a, c], [b, d]) => sum_of_two_products([a, b], [c, d]),
            _ => a.iter().zip(b).map(|(a, b)| product(a, b)).sum(),
        }
    }

    fn square_in_place(a: &mut M127) {
        *a = product(a, a);
    }

    fn inverse(a: &M127) -> Option<M127> {
        (*a != Self::ZERO).then(|| a.pow(limbs(MODULUS - 2)))
    }

    fn from_bigint(limbs: BigInt<2>) -> Option<M127> {
        (number(limbs) < MODULUS).then_some(Fp(limbs, PhantomData))
    }

    fn into_bigint(element: M127) -> BigInt<2> {
        element.0
    }
}

#[cfg(test)]
mod tests {
    use ark_ff::{AdditiveGroup, PrimeField};
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    ark_ff::define_field!(modulus = "170141183460469231731687303715884105727", generator = "43", name = Montgomery,);

    fn results<F: PrimeField>(a: u128, b: u128) -> [F::BigInt; 9] {
        let a = F::from(a);
        let b = F::from(b);
        let inverse = a.inverse().unwrap_or_default();
        [
            a + b,
            a - b,
            a * b,
            -a,
            a.double(),
            a.square(),
            inverse,
            F::sum_of_products(&[a, b], &[b, b]),
            F::sum_of_products(&[a, b, a], &[b, b, a]),
        ]
        .map(F::into_bigint)
    }

    #[test]
    fn agrees_with_the_generated_arithmetic() {
        let mut random = StdRng::seed_from_u64(1);
        let edges = [
            0,
            1,
            2,
            (1 << 63) - 1,
            1 << 63,
            (1 << 64) - 1,
            1 << 64,
            1 << 126,
            MODULUS - (1 << 64),
            MODULUS - 2,
            MODULUS - 1,
        ];
        let numbers: Vec<u128> = edges.into_iter().chain((0..40).map(|_| random.random_range(0..MODULUS))).collect();
        for &a in &numbers {
            for &b in &numbers {
                assert_eq!(results::<M127>(a, b), results::<Montgomery>(a, b), "{a} {b}");
                let [a, b] = [a, b].map(M127::from);
                for summand in [a, b, -M127::ONE, -(a * b)] {
                    assert_eq!(a.mul_add(b, summand), a * b + summand, "{a} {b} {summand}");
                }
            }
        }
        assert_eq!(M127::from_bigint(limbs(MODULUS)), None);
        assert_eq!(M127::ZERO, M127::ONE + <M127 as Field>::NEG_ONE);
    }
}
