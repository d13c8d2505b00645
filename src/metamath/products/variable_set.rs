//! The exact set of variables in a string, which `$d` conditions need.

use crate::support::{Id, IdSet, id_type};

id_type!(
    /// A variable, numbered within one proof.
    ProofVariable
);

pub trait VariableSet: Clone + Default {
    fn insert(&mut self, variable: ProofVariable);
    fn insert_all(&mut self, other: &Self);
    fn without(&self, variable: ProofVariable) -> Self;
    fn contains(&self, variable: ProofVariable) -> bool;
    fn members(&self) -> impl Iterator<Item = ProofVariable>;
    /// The first member that `other` lacks.
    fn first_outside(&self, other: &Self) -> Option<ProofVariable>;
}

/// One bit for each variable. It is used only for proofs of at most 64 variables.
impl VariableSet for u64 {
    fn insert(&mut self, variable: ProofVariable) {
        assert!(variable.index() < 64, "a larger proof has sets of another type");
        *self |= 1 << variable.index();
    }

    #[inline]
    fn insert_all(&mut self, other: &Self) {
        *self |= other;
    }

    fn without(&self, variable: ProofVariable) -> Self {
        self & !(1 << variable.index())
    }

    fn contains(&self, variable: ProofVariable) -> bool {
        self & (1 << variable.index()) != 0
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = ProofVariable> {
        let mut left = *self;
        std::iter::from_fn(move || {
            let lowest = left.first_outside(&0)?;
            left &= left - 1;
            Some(lowest)
        })
    }

    #[inline]
    fn first_outside(&self, other: &Self) -> Option<ProofVariable> {
        let outside = self & !other;
        (outside != 0).then(|| ProofVariable::from_index(outside.trailing_zeros() as usize))
    }
}

impl VariableSet for IdSet<ProofVariable> {
    fn insert(&mut self, variable: ProofVariable) {
        IdSet::insert(self, variable);
    }

    fn insert_all(&mut self, other: &Self) {
        IdSet::insert_all(self, other);
    }

    fn without(&self, variable: ProofVariable) -> Self {
        IdSet::without(self, variable)
    }

    fn contains(&self, variable: ProofVariable) -> bool {
        IdSet::contains(self, variable)
    }

    fn members(&self) -> impl Iterator<Item = ProofVariable> {
        self.iter()
    }

    fn first_outside(&self, other: &Self) -> Option<ProofVariable> {
        self.difference(other).first()
    }
}
