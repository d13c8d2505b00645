//! Finds the entries which show that the values of each disjoint pair are apart.

use super::columns::{Apart, Structure};
use super::witness::RowId;
use crate::certificate::error::TooLarge;
use crate::support::{Set, limits};

#[derive(Default)]
pub struct ApartTable {
    pub entries: Vec<Apart<u64>>,
}

impl ApartTable {
    /// Adds what the steps from the row `context` on need. `is_granted` tells whether a `$d` covers two variables.
    pub fn cover(
        &mut self,
        rows: &[Structure<u64>],
        context: RowId,
        is_granted: impl Fn(RowId, RowId) -> bool,
    ) -> Result<(), TooLarge> {
        let at = |row: RowId| &rows[row as usize];
        let is_leaf = |row| at(row).is_variable + at(row).is_dummy > 0;
        let pairs = rows[context as usize..].iter().filter(|row| row.is_disjoint == 1);
        let mut open: Vec<(RowId, RowId)> = pairs.map(|row| (row.source, row.second_source)).collect();
        let mut seen = Set::default();
        while let Some((left, right)) = open.pop() {
            let older = left.min(right);
            let newer = left.max(right);
            if !seen.insert((older, newer)) {
                continue;
            }
            let entry = match (is_leaf(left), is_leaf(right)) {
                (false, _) => entry(rows, left, right),
                (true, false) => entry(rows, right, left),
                (true, true) if at(newer).is_dummy == 1 && is_granted(older, newer) => entry(rows, newer, older),
                // The declaration has this pair, or nothing has.
                (true, true) => continue,
            };
            if entry.left_has_prefix == 1 {
                open.push((entry.left - 1, entry.right));
            }
            if entry.left_has_value == 1 {
                open.push((entry.left_value, entry.right));
            }
            if self.entries.len() >= limits::CERTIFICATE_ROWS {
                return Err(TooLarge::Proof);
            }
            self.entries.push(entry);
        }
        Ok(())
    }
}

pub fn entry(rows: &[Structure<u64>], left: RowId, right: RowId) -> Apart<u64> {
    let row = &rows[left as usize];
    Apart {
        left,
        right,
        left_is_dummy: row.is_dummy,
        left_has_prefix: rows[..left as usize].last().map_or(0, |previous| previous.is_occurrence),
        left_has_value: row.is_occurrence,
        left_value: row.source,
    }
}
