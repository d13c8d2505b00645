//! Assertions as runs of constants between variables. Each thread prepares an assertion at its first use.
//!
//! Checking a real database mostly waits for memory. So an assertion is a few ranges of 32-bit numbers in shared
//! vectors, and equal runs are kept once.

use std::ops::Range;

use crate::fingerprint::{Product, Seed, StringField};
use crate::metamath::database::{narrow, widen};
use crate::metamath::{Database, StatementId, StatementKind, SymbolId};
use crate::support::{Id, Map, id_type};

id_type!(
    /// A piece of a prepared string. The database's symbols come first, under their own numbers, and then the runs of
    /// two or more constants.
    PieceId
);
id_type!(
    /// An assertion, numbered in the order of preparation.
    PreparedId
);

/// A random value for each symbol of a database.
pub struct SymbolValues<F>(Vec<F>);

impl<F: StringField> SymbolValues<F> {
    pub fn draw(database: &Database, seed: Seed, round: usize) -> Self {
        Self(database.symbols.iter().map(|symbol| seed.math_symbol(round, &symbol.name)).collect())
    }

    pub(super) fn product_of(&self, symbols: &[SymbolId]) -> Product<F> {
        let products = symbols.iter().map(|symbol| Product::of_symbol(self.0[symbol.index()]));
        products.reduce(Product::followed_by).unwrap_or(Product::EMPTY)
    }

    /// The same as `product_of(symbols).sum`, with half the multiplications.
    pub(super) fn sum_of(&self, symbols: &[SymbolId]) -> F {
        symbols.iter().rfold(F::ZERO, |sum, symbol| Product::of_symbol(self.0[symbol.index()]).before(sum))
    }
}

pub struct PreparedAssertion<F> {
    pub id: StatementId,
    /// The number of mandatory hypotheses.
    pub hypotheses: u32,
    /// The work of one use, in hypotheses and pieces.
    pub cost: u32,
    pub conclusion: PreparedString,
    floating: Range<u32>,
    essential: Range<u32>,
    disjoint: Range<u32>,
    /// This is set if a variable can stand for the conclusion.
    pub syntax: Option<SyntaxConclusion<F>>,
}

pub struct SyntaxConclusion<F> {
    /// The product of all the constants after the typecode.
    pub constants_product: F,
    /// The occurrences of variables.
    pub variables: PreparedString,
}

#[derive(Clone)]
pub struct PreparedString {
    pub typecode: SymbolId,
    pieces: Range<u32>,
}

pub struct FloatingHypothesis {
    /// Its position among the mandatory hypotheses.
    pub position: u32,
    pub typecode: SymbolId,
    pub variable: SymbolId,
}

pub struct EssentialHypothesis {
    /// Its position among the mandatory hypotheses.
    pub position: u32,
    pub string: PreparedString,
}

pub struct Preparation<'a, F> {
    database: &'a Database,
    values: &'a SymbolValues<F>,
    /// The fingerprint and the length of each piece. Those of a variable are the variable's own, and not its value's.
    pub constants: Vec<(Product<F>, usize)>,
    runs: Map<&'a [SymbolId], PieceId>,
    ids: Vec<Option<PreparedId>>,
    /// Many assertions may share an essential hypothesis, which is prepared once.
    known_hypotheses: Map<StatementId, PreparedString>,
    assertions: Vec<PreparedAssertion<F>>,
    pieces: Vec<PieceId>,
    floating: Vec<FloatingHypothesis>,
    essential: Vec<EssentialHypothesis>,
    /// Each group of variables that must be disjoint, as a range of `pieces`.
    groups: Vec<Range<u32>>,
}

fn piece_of(symbol: SymbolId) -> PieceId {
    PieceId::from_index(symbol.index())
}

impl<'a, F: StringField> Preparation<'a, F> {
    pub fn new(database: &'a Database, values: &'a SymbolValues<F>) -> Self {
        Self {
            database,
            values,
            constants: values.0.iter().map(|&value| (Product::of_symbol(value), 1)).collect(),
            runs: Map::default(),
            ids: vec![None; database.statements.len()],
            known_hypotheses: Map::default(),
            assertions: Vec::new(),
            pieces: Vec::new(),
            floating: Vec::new(),
            essential: Vec::new(),
            groups: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn assertion(&self, id: PreparedId) -> &PreparedAssertion<F> {
        &self.assertions[id.index()]
    }

    #[inline(always)]
    pub fn pieces(&self, string: &PreparedString) -> &[PieceId] {
        &self.pieces[widen(&string.pieces)]
    }

    #[inline(always)]
    pub fn floating(&self, assertion: &PreparedAssertion<F>) -> &[FloatingHypothesis] {
        &self.floating[widen(&assertion.floating)]
    }

    #[inline(always)]
    pub fn essential(&self, assertion: &PreparedAssertion<F>) -> &[EssentialHypothesis] {
        &self.essential[widen(&assertion.essential)]
    }

    /// The groups of variables whose values must be pairwise disjoint.
    #[inline(always)]
    pub fn disjoint_groups(&self, assertion: &PreparedAssertion<F>) -> impl ExactSizeIterator<Item = &[PieceId]> {
        self.groups[widen(&assertion.disjoint)].iter().map(|group| &self.pieces[widen(group)])
    }

    #[inline]
    pub fn prepare(&mut self, assertion: StatementId) -> PreparedId {
        if let Some(id) = self.ids[assertion.index()] {
            return id;
        }
        let prepared = self.prepare_assertion(assertion);
        self.assertions.push(prepared);
        *self.ids[assertion.index()].insert(PreparedId::from_index(self.assertions.len() - 1))
    }

    #[inline(never)]
    fn prepare_assertion(&mut self, id: StatementId) -> PreparedAssertion<F> {
        let hypotheses = self.database.hypotheses(id);
        let first_floating = self.floating.len();
        let first_essential = self.essential.len();
        let first_group = self.groups.len();
        let mut cost = hypotheses.len();
        for (&hypothesis, position) in hypotheses.iter().zip(0..) {
            if self.database.kind(hypothesis) == StatementKind::Floating {
                let string = self.database.string(hypothesis);
                self.floating.push(FloatingHypothesis { position, typecode: string[0], variable: string[1] });
            } else {
                let string = self.prepare_hypothesis(hypothesis);
                cost += string.pieces.len();
                self.essential.push(EssentialHypothesis { position, string });
            }
        }
        let conclusion = self.prepare_string(id);
        let syntax = self.database.is_syntax(id).then(|| self.prepare_syntax(id));
        for group in self.database.mandatory_disjoints(id) {
            cost += group.len();
            let group = self.add_symbols(group);
            self.groups.push(group);
        }
        PreparedAssertion {
            id,
            hypotheses: hypotheses.len() as u32,
            cost: u32::try_from(cost + conclusion.pieces.len()).unwrap_or(u32::MAX),
            conclusion,
            floating: narrow(first_floating..self.floating.len()),
            essential: narrow(first_essential..self.essential.len()),
            disjoint: narrow(first_group..self.groups.len()),
            syntax,
        }
    }

    fn prepare_hypothesis(&mut self, id: StatementId) -> PreparedString {
        if let Some(known) = self.known_hypotheses.get(&id) {
            return known.clone();
        }
        let string = self.prepare_string(id);
        self.known_hypotheses.insert(id, string.clone());
        string
    }

    fn prepare_string(&mut self, id: StatementId) -> PreparedString {
        let database = self.database;
        let string = database.string(id);
        let start = self.pieces.len();
        for run in string[1..].chunk_by(|&left, &right| !database.is_variable(left) && !database.is_variable(right)) {
            let piece = match run {
                &[symbol] => piece_of(symbol),
                _ => *self.runs.entry(run).or_insert_with(|| {
                    self.constants.push((self.values.product_of(run), run.len()));
                    PieceId::from_index(self.constants.len() - 1)
                }),
            };
            self.pieces.push(piece);
        }
        PreparedString { typecode: string[0], pieces: narrow(start..self.pieces.len()) }
    }

    fn prepare_syntax(&mut self, id: StatementId) -> SyntaxConclusion<F> {
        let string = self.database.string(id);
        let (variables, constants): (Vec<_>, Vec<_>) =
            string[1..].iter().partition(|&&symbol| self.database.is_variable(symbol));
        SyntaxConclusion {
            constants_product: self.values.product_of(&constants).product,
            variables: PreparedString { typecode: string[0], pieces: self.add_symbols(variables) },
        }
    }

    fn add_symbols(&mut self, symbols: Vec<SymbolId>) -> Range<u32> {
        let start = self.pieces.len();
        self.pieces.extend(symbols.into_iter().map(piece_of));
        narrow(start..self.pieces.len())
    }
}
