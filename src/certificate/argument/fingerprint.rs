//! The fingerprint of a string at a point `r`: the power `r^n`, and the sum `t1 + t2 r + ... + tn r^(n-1)`.
//!
//! The arithmetic is written over any ring, so that the prover's numbers and the circuit's polynomials share it.

use p3_field::PrimeCharacteristicRing;

use super::columns::{Columns, columns};

columns! {
    /// An element `a + b X + c X^2` of the field with about 2^192 elements, in which `X^3 = X + 1`.
    Element { a, b, c }
}

columns! {
    Fingerprint { ; power: Element, sum: Element }
}

impl<T: PrimeCharacteristicRing> Element<T> {
    fn of(a: T) -> Self {
        Self { a, b: T::ZERO, c: T::ZERO }
    }

    fn plus(self, other: Self) -> Self {
        Self { a: self.a + other.a, b: self.b + other.b, c: self.c + other.c }
    }

    fn scaled(&self, factor: &T) -> Self {
        let Self { a, b, c } = self.clone();
        Self { a: a * factor.clone(), b: b * factor.clone(), c: c * factor.clone() }
    }

    fn times_x(self) -> Self {
        Self { a: self.c.clone(), b: self.a + self.c, c: self.b }
    }

    pub fn times(&self, other: &Self) -> Self {
        let upper = self.scaled(&other.c).times_x().plus(self.scaled(&other.b));
        upper.times_x().plus(self.scaled(&other.a))
    }
}

impl<T: PrimeCharacteristicRing> Fingerprint<T> {
    pub fn empty() -> Self {
        Self { power: Element::of(T::ONE), sum: Element::of(T::ZERO) }
    }

    pub fn of_constant(number: T, point: &Element<T>) -> Self {
        Self { power: point.clone(), sum: Element::of(number) }
    }

    /// The token of a variable has the term `X`, which tells it from every constant.
    pub fn of_variable(name: T, point: &Element<T>) -> Self {
        Self { power: point.clone(), sum: Element { a: name, b: T::ONE, c: T::ZERO } }
    }

    /// The fingerprint of this string followed by the other.
    pub fn then(&self, other: &Self) -> Self {
        Self { power: self.power.times(&other.power), sum: self.sum.clone().plus(self.power.times(&other.sum)) }
    }

    /// The fingerprint of the choice whose flag is 1, or of the empty string if every flag is 0.
    pub fn choose<const N: usize>(choices: [(T, &Self); N]) -> Self {
        let none = choices.iter().fold(T::ONE, |none, (flag, _)| none - flag.clone());
        let start = Self { power: Element::of(none), sum: Element::of(T::ZERO) };
        choices.iter().fold(start, |chosen, (flag, choice)| Self {
            power: chosen.power.plus(choice.power.scaled(flag)),
            sum: chosen.sum.plus(choice.sum.scaled(flag)),
        })
    }
}
