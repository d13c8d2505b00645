//! The lemmas of a proof that `auto` found, for a person to follow. Each is a line that the kernel made.

use crate::kernel::Line;
use crate::support::Map;

pub struct OutlineStep {
    pub line: Line,
    pub reason: String,
    /// The places of the earlier steps that it follows from.
    pub from: Vec<usize>,
}

#[derive(Default)]
pub struct Outline {
    pub steps: Vec<OutlineStep>,
    places: Map<u64, usize>,
}

impl Outline {
    /// Adds a step, unless it is there. Of the lines that it follows from, only those in the outline are named.
    pub(super) fn add<'l>(&mut self, line: &Line, reason: impl Into<String>, from: impl IntoIterator<Item = &'l Line>) {
        let mut from: Vec<usize> =
            from.into_iter().filter_map(|source| self.places.get(&source.serial()).copied()).collect();
        from.sort_unstable();
        from.dedup();
        if let [only] = from[..]
            && self.steps[only].line.formula() == line.formula()
        {
            // To the reader, this says nothing new.
            self.places.insert(line.serial(), only);
        } else if !self.places.contains_key(&line.serial()) {
            self.places.insert(line.serial(), self.steps.len());
            self.steps.push(OutlineStep { line: line.clone(), reason: reason.into(), from });
        }
    }
}
