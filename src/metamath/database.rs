//! A database that has been read. Its declarations are valid, and its proofs are still text.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::names::Names;
use super::{Location, ReadError, SourceFile};
use crate::support::{Id, id_type};

id_type!(
    /// A constant or a variable.
    SymbolId
);
id_type!(
    /// A labelled statement. The ids are in the order of the database.
    StatementId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    /// `$f` gives a variable its type.
    Floating,
    /// `$e` is a hypothesis in the usual sense.
    Essential,
    Axiom,
    Theorem,
}

impl StatementKind {
    pub fn is_assertion(self) -> bool {
        matches!(self, StatementKind::Axiom | StatementKind::Theorem)
    }
}

pub(super) struct Symbol {
    pub name: Box<str>,
    pub is_variable: bool,
    /// Whether some `$f`, anywhere in the database, has this constant as its typecode.
    pub is_variable_type: bool,
    /// The `$d` statements that list this variable, in order.
    pub listings: Vec<Listing>,
}

/// One variable's place in one `$d` statement.
pub(super) struct Listing {
    /// The index of the `$d` statement.
    pub disjoint: u32,
    /// The first labelled statement that the `$d` holds for.
    pub start: StatementId,
    /// The index of this variable's latest listing that was still active when this one was made.
    pub outer: Option<u32>,
}

pub(super) struct Statement {
    pub file: usize,
    /// The bytes of the label, in the file.
    pub label: Range<u32>,
    /// The bytes between `$=` and `$.`, in the file.
    pub proof: Range<u32>,
    /// The typecode and the symbols after it, in `Database::strings`.
    pub string: Range<u32>,
    /// The mandatory hypotheses of an assertion, in `Database::frames`.
    pub frame: Range<u32>,
    /// The first statement after the block of a hypothesis, unless the hypothesis is outside all blocks.
    pub end: Option<StatementId>,
}

#[derive(Default)]
pub struct Database {
    pub(super) files: Vec<Arc<SourceFile>>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) statements: Vec<Statement>,
    /// The kind of each statement. It is asked for so often that it pays to keep it apart.
    pub(super) kinds: Vec<StatementKind>,
    pub(super) labels: Names<StatementId>,
    pub(super) strings: Vec<SymbolId>,
    pub(super) frames: Vec<StatementId>,
    /// For each `$d`, the first statement after its block, unless it is outside all blocks.
    pub(super) disjoint_ends: Vec<Option<StatementId>>,
    pub warnings: Vec<ReadError>,
}

/// The limit on a database's size keeps every offset under 2^32.
pub(super) fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

pub(super) fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Database {
    fn statement(&self, id: StatementId) -> &Statement {
        &self.statements[id.index()]
    }

    pub fn statements_of_kind(&self, kind: StatementKind) -> impl Iterator<Item = StatementId> {
        (0..self.statements.len()).map(StatementId::from_index).filter(move |&id| self.kind(id) == kind)
    }

    pub fn find(&self, label: &[u8]) -> Option<StatementId> {
        self.labels.get(label)
    }

    pub fn kind(&self, id: StatementId) -> StatementKind {
        self.kinds[id.index()]
    }

    pub fn label(&self, id: StatementId) -> &str {
        let Statement { file, label, .. } = self.statement(id);
        std::str::from_utf8(&self.files[*file].bytes[widen(label)]).expect("a database is ASCII")
    }

    /// The typecode, and then the statement's other symbols.
    pub fn string(&self, id: StatementId) -> &[SymbolId] {
        &self.strings[widen(&self.statement(id).string)]
    }

    /// The mandatory hypotheses of an assertion, in the order in which a proof must supply them.
    pub fn hypotheses(&self, id: StatementId) -> &[StatementId] {
        &self.frames[widen(&self.statement(id).frame)]
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol.index()].name
    }

    pub fn spell(&self, symbols: &[SymbolId]) -> String {
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    pub fn is_variable(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol.index()].is_variable
    }

    /// Whether a variable can stand for what the statement states. Other statements, mostly of `|-`, are logical.
    pub fn is_syntax(&self, id: StatementId) -> bool {
        self.symbols[self.string(id)[0].index()].is_variable_type
    }

    /// Whether the block of an earlier hypothesis is still open at a statement.
    pub(super) fn is_active(&self, hypothesis: StatementId, at: StatementId) -> bool {
        self.statement(hypothesis).end.is_none_or(|end| at < end)
    }

    /// The labels of the statements before this one, the nearest first.
    pub fn labels_before(&self, id: StatementId) -> impl Iterator<Item = &str> {
        (0..id.index()).rev().map(|index| self.label(StatementId::from_index(index)))
    }

    /// The size of a theorem's proof, in bytes.
    pub fn proof_size(&self, theorem: StatementId) -> usize {
        self.statement(theorem).proof.len()
    }

    pub(super) fn proof_text(&self, theorem: StatementId) -> (&[u8], Range<usize>) {
        let Statement { file, proof, .. } = self.statement(theorem);
        (&self.files[*file].bytes, widen(proof))
    }

    /// The place of a statement's label.
    pub fn location(&self, id: StatementId) -> Location {
        self.location_in_file_of(id, widen(&self.statement(id).label))
    }

    pub(super) fn location_in_file_of(&self, id: StatementId, range: Range<usize>) -> Location {
        Location { file: self.files[self.statement(id).file].clone(), range }
    }

    /// The index of each `$d` that lists the variable and is active at a statement, the latest first.
    fn active_disjoints(&self, variable: SymbolId, at: StatementId) -> impl Iterator<Item = u32> {
        let listings = &self.symbols[variable.index()].listings;
        // Whatever is active at the statement was also active when the last listing before it was made.
        let last = listings[..listings.partition_point(|listing| listing.start <= at)].last();
        std::iter::successors(last, |listing| listing.outer.map(|index| &listings[index as usize]))
            .map(|listing| listing.disjoint)
            .filter(move |&disjoint| self.disjoint_ends[disjoint as usize].is_none_or(|end| at < end))
    }

    /// What the `$d` statements that are active at a statement say of these variables. Each group holds the indices of
    /// variables that must be pairwise disjoint. A `$d` may list dozens, so its pairs are never written out.
    pub(super) fn each_disjoint_group(&self, variables: &[SymbolId], at: StatementId, mut visit: impl FnMut(&[usize])) {
        let mut listed: SmallVec<[(u32, usize); 128]> = SmallVec::new();
        for (index, &variable) in variables.iter().enumerate() {
            listed.extend(self.active_disjoints(variable, at).map(|disjoint| (disjoint, index)));
        }
        listed.sort_unstable();
        for group in listed.chunk_by(|left, right| left.0 == right.0).filter(|group| group.len() > 1) {
            visit(&group.iter().map(|&(_, index)| index).collect::<SmallVec<[usize; 16]>>());
        }
    }

    /// How many places in active `$d` statements the variables of an assertion have.
    pub fn disjoint_listings(&self, assertion: StatementId) -> usize {
        let variables = self.variables_typed_by(self.hypotheses(assertion));
        variables.iter().map(|&variable| self.active_disjoints(variable, assertion).count()).sum()
    }

    /// Whether a `$d` that is active at a statement keeps two variables apart.
    pub fn are_disjoint(&self, variables: [SymbolId; 2], at: StatementId) -> bool {
        let mut are_listed = false;
        self.each_disjoint_group(&variables, at, |_| are_listed = true);
        are_listed && variables[0] != variables[1]
    }

    /// The variables of the floating hypotheses among these statements, in order.
    pub(super) fn variables_typed_by(&self, statements: &[StatementId]) -> Vec<SymbolId> {
        let floating = statements.iter().filter(|&&id| self.kind(id) == StatementKind::Floating);
        floating.map(|&id| self.string(id)[1]).collect()
    }

    /// The groups of an assertion's mandatory variables whose values must be pairwise disjoint.
    pub fn mandatory_disjoints(&self, assertion: StatementId) -> Vec<Vec<SymbolId>> {
        let variables = self.variables_typed_by(self.hypotheses(assertion));
        let mut groups = Vec::new();
        self.each_disjoint_group(&variables, assertion, |group| {
            groups.push(group.iter().map(|&index| variables[index]).collect())
        });
        groups
    }
}
