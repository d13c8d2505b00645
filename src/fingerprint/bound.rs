//! The chance that a run took two different formulas for one.

use super::FieldChoice;
use crate::support::limits::{self, Limit};

/// The sum, over every comparison attempted, of `((height + 1) / (|F| - 1)) ^ rounds`.
///
/// `height` is the *larger* of the two: it bounds the degree of the difference. With the smaller one, `x` would pass
/// for `s` applied `|F| - 1` times to `x`.
#[derive(Clone, Copy, Debug)]
pub struct ErrorBound {
    field: FieldChoice,
    rounds: u32,
    comparisons: u64,
    /// The sum is kept in units of its largest term, which would underflow on its own after a few rounds.
    tallest: f64,
    units: f64,
}

impl ErrorBound {
    pub fn new(field: FieldChoice, rounds: u32) -> Self {
        Self { field, rounds, comparisons: 0, tallest: 1.0, units: 0.0 }
    }

    /// Counts a comparison that is about to be made, or refuses it if the bound would pass the limit.
    pub fn charge(&mut self, height: f64) -> Result<(), Limit> {
        self.charge_many(1, height)
    }

    /// Counts several comparisons, none of a greater height, or refuses them all.
    pub fn charge_many(&mut self, comparisons: u64, height: f64) -> Result<(), Limit> {
        if comparisons == 0 {
            return Ok(());
        }
        let degree = height + 1.0;
        let tallest = self.tallest.max(degree);
        let scale = |degree: f64| (degree / tallest).powi(self.rounds as i32);
        let units = self.units * scale(self.tallest) + comparisons as f64 * scale(degree);
        let charged = Self { comparisons: self.comparisons + comparisons, tallest, units, ..*self };
        if degree.is_finite() && charged.log2() <= limits::ERROR_BOUND_LOG2 {
            *self = charged;
            Ok(())
        } else {
            Err(Limit::ErrorBound { height })
        }
    }

    pub fn comparisons(&self) -> u64 {
        self.comparisons
    }

    /// Returns the binary logarithm of the bound, which is minus infinity if nothing was compared.
    pub fn log2(&self) -> f64 {
        self.units.log2() + f64::from(self.rounds) * (self.tallest / self.field.units()).log2()
    }
}

/// The cheapest field and rounds that would compare formulas of this height, with room for a million comparisons.
pub fn remedy(height: f64) -> Option<(FieldChoice, u32)> {
    let needed = 20.0 - limits::ERROR_BOUND_LOG2;
    let rounds_for = |field: FieldChoice| {
        let gain = (field.units() / (height + 1.0)).log2();
        let is_enough = gain * f64::from(limits::ROUNDS) >= needed;
        is_enough.then(|| (field, (needed / gain).ceil() as u32))
    };
    FieldChoice::BY_SIZE.into_iter().filter_map(rounds_for).min_by_key(|&(_, rounds)| rounds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_degree_over_field_size() {
        let mut bound = ErrorBound::new(FieldChoice::M127, 1);
        for height in [2.0, 9.0, 2.0] {
            bound.charge(height).unwrap();
        }
        assert!((bound.log2() - (4.0 - 127.0)).abs() < 1e-6);
    }

    #[test]
    fn many_rounds_do_not_underflow() {
        let mut bound = ErrorBound::new(FieldChoice::M127, 64);
        bound.charge(1.0).unwrap();
        assert!((bound.log2() + 64.0 * 126.0).abs() < 1e-3);
    }

    #[test]
    fn a_refused_comparison_is_not_counted() {
        let mut bound = ErrorBound::new(FieldChoice::M127, 1);
        bound.charge(86f64.exp2()).unwrap();
        assert!(bound.charge(87f64.exp2()).is_err());
        assert!(bound.charge(f64::INFINITY).is_err());
        assert_eq!(bound.comparisons(), 1);
    }

    #[test]
    fn names_the_field_that_would_do() {
        assert_eq!(remedy(127f64.exp2()), Some((FieldChoice::Bn254, 1)));
        assert_eq!(remedy(240f64.exp2()), Some((FieldChoice::Bn254, 5)));
        assert_eq!(remedy(260f64.exp2()), None);
    }
}
