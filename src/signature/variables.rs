//! The name and the kind of every variable. A formula may have a hundred thousand, so none gets an allocation.

use std::ops::Range;

use super::{KindId, Var};
use crate::support::{Id, Index};

#[derive(Clone, Default)]
pub struct VariableTable {
    /// All names, concatenated. Each entry holds the range of its own.
    names: String,
    entries: Vec<(Range<usize>, KindId)>,
    index: Index<Var>,
}

impl VariableTable {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn name_of(&self, var: Var) -> &str {
        &self.names[self.entries[var.index()].0.clone()]
    }

    #[inline]
    pub fn kind_of(&self, var: Var) -> KindId {
        self.entries[var.index()].1
    }

    pub fn find(&self, name: &str, kind: KindId) -> Option<Var> {
        self.index.find(self.index.hash((name, kind)), |var| self.name_of(var) == name && self.kind_of(var) == kind)
    }

    pub fn find_or_add(&mut self, name: &str, kind: KindId) -> Var {
        if let Some(var) = self.find(name, kind) {
            return var;
        }
        let var = Var::from_index(self.len());
        self.entries.push((self.names.len()..self.names.len() + name.len(), kind));
        self.names.push_str(name);
        self.index.insert(self.index.hash((name, kind)), var);
        var
    }
}
