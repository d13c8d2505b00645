//! Where in an evaluator's pool each remembered fingerprint and occurrence matrix is.

use super::{LazyFingerprint, Part};
use crate::signature::Var;
use crate::support::{Id, Map, entry_at};

/// What is known of one block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// It was computed once and not kept.
    Met,
    At(usize),
}

/// It counts only if it was filled in the present generation.
#[derive(Clone, Copy, Default)]
struct Slot {
    start: u32,
    rows: u8,
    is_kept: bool,
    generation: u16,
}

#[derive(Default)]
pub struct Slots {
    generation: u16,
    of_terms: Vec<Slot>,
    of_lines: Vec<Slot>,
    /// For each term, the first of its matrices to be asked for. Most have no second.
    first_matrices: Vec<Option<(Var, Slot)>>,
    other_matrices: Map<(LazyFingerprint, Var), Slot>,
}

impl Slots {
    #[inline(always)]
    fn slot(&mut self, fingerprint: LazyFingerprint, part: Part) -> &mut Slot {
        let var = match (part, fingerprint.line()) {
            (Part::Fingerprint, Some(line)) => return entry_at(&mut self.of_lines, line.index()),
            (Part::Fingerprint, None) => return entry_at(&mut self.of_terms, fingerprint.formula().index()),
            (Part::Occurrences(var), Some(_)) => return self.other_matrices.entry((fingerprint, var)).or_default(),
            (Part::Occurrences(var), None) => var,
        };
        let first = entry_at(&mut self.first_matrices, fingerprint.formula().index());
        first.take_if(|(_, slot)| slot.generation != self.generation);
        match first.get_or_insert((var, Slot { generation: self.generation, ..Slot::default() })) {
            (owner, slot) if *owner == var => slot,
            _ => self.other_matrices.entry((fingerprint, var)).or_default(),
        }
    }

    /// A block of fewer rows is of no use.
    #[inline(always)]
    pub fn get(&mut self, fingerprint: LazyFingerprint, part: Part, rows: usize) -> Known {
        let (generation, slot) = (self.generation, *self.slot(fingerprint, part));
        match slot.is_kept {
            _ if slot.generation != generation || usize::from(slot.rows) < rows => Known::Nothing,
            true => Known::At(slot.start as usize),
            false => Known::Met,
        }
    }

    /// The limits keep a pool under 2^32 entries, and a block under 2^8 rows.
    #[inline(always)]
    pub fn set(&mut self, fingerprint: LazyFingerprint, part: Part, rows: usize, start: Option<usize>) {
        let (is_kept, start) = (start.is_some(), start.unwrap_or_default() as u32);
        *self.slot(fingerprint, part) = Slot { start, rows: rows as u8, is_kept, generation: self.generation };
    }

    pub fn forget(&mut self) {
        self.other_matrices.clear();
        match self.generation.checked_add(1) {
            Some(next) => self.generation = next,
            None => *self = Self::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terms::Term;

    #[test]
    fn each_block_has_its_own_slot_until_all_are_forgotten() {
        let (mut slots, fingerprint) = (Slots::default(), LazyFingerprint::direct(Term::from_index(3)));
        let parts = [Part::Fingerprint, Part::Occurrences(Var::from_index(0)), Part::Occurrences(Var::from_index(1))];
        parts.into_iter().zip(10..).for_each(|(part, start)| slots.set(fingerprint, part, 2, Some(start)));
        assert!(parts.map(|part| slots.get(fingerprint, part, 2)) == [10, 11, 12].map(Known::At));
        assert!(parts.map(|part| slots.get(fingerprint, part, 3)) == [Known::Nothing; 3]);
        // Once around the count of generations, back to the one that they were filled in.
        (0..=u16::MAX).for_each(|_| slots.forget());
        assert!(parts.map(|part| slots.get(fingerprint, part, 1)) == [Known::Nothing; 3]);
    }
}
