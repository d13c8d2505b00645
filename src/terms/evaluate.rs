//! The homomorphic rules and the direct translation, at one point of one field.
//!
//! Each rule is written once, for a fingerprint and for an occurrence matrix alike: the two differ only in what a
//! head adds of its own. Results are remembered, and computed again if more rows are asked for later.

use ark_ff::{BigInteger, PrimeField};
use smallvec::SmallVec;

use super::arena::Arena;
use super::fingerprints::{HexMatrix, LazyFingerprint, Origin};
use super::nodes::Shape;
use super::slots::{Known, Slots};
use super::{Substitution, Term};
use crate::fingerprint::algebra::{Layout, add_edge_product, add_matrix_product, divide_by_edge};
use crate::fingerprint::{Point, Scheme, Seed};
use crate::signature::{Head, Signature, Var};
use crate::support::limits::{self, Limit};
use crate::support::{Id, interrupt, with_stack_room};

/// One member of the paper's tuple `([T], [T]_x, [T]_y, ...)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Fingerprint,
    Occurrences(Var),
}

/// What to evaluate against, and how far up.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub arena: &'a Arena,
    pub origins: &'a [Origin],
    pub rows: usize,
}

/// One round, with its field hidden.
pub trait Round {
    fn compute(&mut self, query: Query, fingerprint: LazyFingerprint) -> Result<(), Limit>;
    /// Compares the first `rows` rows.
    fn equal(
        &mut self,
        query: Query,
        left: LazyFingerprint,
        right: LazyFingerprint,
        rows: usize,
    ) -> Result<bool, Limit>;
    fn table(&mut self, query: Query, fingerprint: LazyFingerprint, part: Part) -> Result<HexMatrix, Limit>;
    fn head_tables(&mut self, signature: &Signature, head: Head, rows: usize) -> (HexMatrix, Vec<HexMatrix>);
    fn bytes(&self) -> usize;
    fn forget(&mut self);
}

/// In nodes.
const LARGE: f64 = 10_000.0;
const SMALL: f64 = 200.0;

/// Where a block starts in the pool, or `None` for a zero matrix.
type Block = Option<usize>;

pub struct Evaluator<F> {
    point: Point<F>,
    columns: usize,
    pool: Vec<F>,
    capacity: usize,
    slots: Slots,
    /// The blocks that slots have pointed to so far.
    kept: usize,
    /// Inside a large formula, whose small parts mostly occur once. Their blocks are kept only when they are met again.
    is_sparing: bool,
}

impl<F: PrimeField> Evaluator<F> {
    pub fn new(seed: Seed, round: usize, rounds: usize, scheme: Scheme) -> Self {
        Self {
            point: Point::new(seed, round, scheme),
            columns: scheme.columns(),
            pool: Vec::new(),
            capacity: limits::FINGERPRINT_BYTES / size_of::<F>() / rounds,
            slots: Slots::default(),
            kept: 0,
            is_sparing: false,
        }
    }

    fn layout(&self, part: Part) -> Layout {
        match part {
            Part::Fingerprint => Layout::Columns(self.columns),
            Part::Occurrences(_) => Layout::Triangle,
        }
    }

    #[inline]
    fn block(&mut self, query: Query, fingerprint: LazyFingerprint, part: Part) -> Result<Block, Limit> {
        let is_large = query.arena.summary(fingerprint.formula()).measure.size > LARGE;
        let was_sparing = std::mem::replace(&mut self.is_sparing, is_large);
        let block = self.find_or_compute(query, fingerprint, part, false);
        self.is_sparing = was_sparing;
        block
    }

    /// The direct translation of a premise, where that is a shorter way than the whole proof behind it: to rows that
    /// are missing from the fingerprint of a built formula, and to the matrices of a small one.
    #[inline]
    fn nearest(&mut self, query: Query, premise: LazyFingerprint, part: Part) -> LazyFingerprint {
        let is_far = premise.line().is_some()
            && match part {
                Part::Fingerprint => {
                    self.slots.get(premise, part, query.rows) == Known::Nothing
                        && query.arena.is_built(premise.formula())
                }
                Part::Occurrences(_) => is_small(query, premise.formula()),
            };
        if is_far { LazyFingerprint::direct(premise.formula()) } else { premise }
    }

    fn of_premise(&mut self, query: Query, premise: LazyFingerprint, part: Part) -> Result<Block, Limit> {
        let nearest = self.nearest(query, premise, part);
        self.block(query, nearest, part)
    }

    #[inline(always)]
    fn find_or_compute(
        &mut self,
        query: Query,
        fingerprint: LazyFingerprint,
        part: Part,
        is_argument: bool,
    ) -> Result<Block, Limit> {
        if matches!(part, Part::Occurrences(var) if !query.arena.variables(fingerprint.formula()).free.contains(var)) {
            return Ok(None);
        }
        let known = self.slots.get(fingerprint, part, query.rows);
        if let Known::At(start) = known {
            return Ok(Some(start));
        }
        let start = with_stack_room(|| self.apply_rule(query, fingerprint, part))?;
        let drops = self.is_sparing && is_argument && known == Known::Nothing && is_small(query, fingerprint.formula());
        self.kept += usize::from(!drops);
        self.slots.set(fingerprint, part, query.rows, (!drops).then_some(start));
        Ok(Some(start))
    }

    fn apply_rule(&mut self, query: Query, fingerprint: LazyFingerprint, part: Part) -> Result<usize, Limit> {
        interrupt::check()?;
        let origin = fingerprint.line().map_or(&Origin::Direct, |line| &query.origins[line.index()]);
        match *origin {
            Origin::Direct => match query.arena.shape(fingerprint.formula()) {
                Shape::Node(head) => self.join(
                    query,
                    head,
                    query.arena.args(fingerprint.formula()).iter().map(|&arg| LazyFingerprint::direct(arg)),
                    part,
                ),
                Shape::Pending(id) => {
                    let pending = query.arena.pending(id);
                    self.substitute(query, LazyFingerprint::direct(pending.body), &pending.substitution, part)
                }
            },
            Origin::Detach { implication, major, minor } => self.split(query, implication, major, Some(minor), part),
            Origin::Wrap { head, body } => self.join(query, head, std::iter::once(body), part),
            // The quantified line has no matrix for its bound variable, so that one comes from the body.
            Origin::Unwrap { head: Head::Binder(_, var), .. } if part == Part::Occurrences(var) => {
                self.apply_rule(query, LazyFingerprint::direct(fingerprint.formula()), part)
            }
            Origin::Unwrap { head, whole } => self.split(query, head, whole, None, part),
            Origin::Substitute { body, ref substitution } => self.substitute(query, body, substitution, part),
        }
    }

    /// Where the next block will start.
    #[inline]
    fn room_for(&mut self, len: usize) -> Result<usize, Limit> {
        if self.pool.len() + len > self.capacity {
            return Err(Limit::FingerprintMemory);
        }
        self.pool.try_reserve(len)?;
        Ok(self.pool.len())
    }

    /// Appends a copy of a block.
    fn allocate(&mut self, copy: Block, len: usize) -> Result<usize, Limit> {
        let start = self.room_for(len)?;
        match copy {
            Some(from) => self.pool.extend_from_within(from..from + len),
            None => self.pool.resize(start + len, F::ZERO),
        }
        Ok(start)
    }

    /// Appends what a head adds of its own: `l(c)`, or the identity where a variable meets itself.
    #[inline]
    fn own(&mut self, query: Query, head: Head, part: Part) -> Result<usize, Limit> {
        let len = self.layout(part).len(query.rows);
        if part == Part::Fingerprint {
            let start = self.room_for(len)?;
            self.pool.extend_from_slice(&self.point.values(&query.arena.signature, head, query.rows).label[..len]);
            return Ok(start);
        }
        let start = self.allocate(None, len)?;
        if matches!(head, Head::Var(var) if part == Part::Occurrences(var)) {
            (1..=query.rows).for_each(|rows| self.pool[start + Layout::Triangle.len(rows) - 1] = F::ONE);
        }
        Ok(start)
    }

    /// `l(c) + E(c,1)[T1] + ...`: the direct translation, and also generalization and necessitation.
    fn join(
        &mut self,
        query: Query,
        head: Head,
        args: impl Iterator<Item = LazyFingerprint>,
        part: Part,
    ) -> Result<usize, Limit> {
        let (mut blocks, first, kept) = (SmallVec::<[Block; 2]>::new(), self.pool.len(), self.kept);
        for arg in args {
            let arg = self.nearest(query, arg, part);
            blocks.push(self.find_or_compute(query, arg, part, arg.line().is_none())?);
        }
        let (layout, start) = (self.layout(part), self.own(query, head, part)?);
        let (old, sum) = self.pool.split_at_mut(start);
        for (edge, block) in self.point.values(&query.arena.signature, head, query.rows).edges.iter().zip(blocks) {
            if let Some(block) = block {
                add_edge_product(sum, &edge[..query.rows], &old[block..], layout);
            }
        }
        if self.kept > kept || first == start {
            return Ok(start);
        }
        // No slot points into what the arguments left behind.
        self.pool.drain(first..start);
        Ok(first)
    }

    /// Solves `join` for the last argument: modus ponens, or, with no `first`, the removal of a quantifier.
    fn split(
        &mut self,
        query: Query,
        head: Head,
        whole: LazyFingerprint,
        first: Option<LazyFingerprint>,
        part: Part,
    ) -> Result<usize, Limit> {
        let whole = self.of_premise(query, whole, part)?;
        let (layout, start) = (self.layout(part), self.join(query, head, first.into_iter(), part)?);
        let (old, rest) = self.pool.split_at_mut(start);
        subtract_from(rest, whole.map(|whole| &old[whole..]));
        let values = self.point.invertible_values(&query.arena.signature, head, query.rows);
        divide_by_edge(rest, &values.edges[values.edges.len() - 1][..query.rows], &values.inverses, layout);
        Ok(start)
    }

    /// `[T] + sum of [T]_x ([t] - [x])`. For the matrix of a replaced `x`, `[x]` is the identity and `[T]` cancels.
    fn substitute(
        &mut self,
        query: Query,
        body: LazyFingerprint,
        substitution: &Substitution,
        part: Part,
    ) -> Result<usize, Limit> {
        let mut products = SmallVec::<[(Var, usize, Block); 2]>::new();
        for (var, replacement) in substitution.iter() {
            let replacement = self.block(query, LazyFingerprint::direct(replacement), part)?;
            if (replacement.is_some() || part == Part::Occurrences(var))
                && let Some(matrix) = self.of_premise(query, body, Part::Occurrences(var))?
            {
                products.push((var, matrix, replacement));
            }
        }
        let (layout, body) = (self.layout(part), self.of_premise(query, body, part)?);
        let start = self.allocate(body, layout.len(query.rows))?;
        for (var, matrix, replacement) in products {
            let end = self.own(query, Head::Var(var), part)?;
            let (known, change) = self.pool.split_at_mut(end);
            let (old, sum) = known.split_at_mut(start);
            subtract_from(change, replacement.map(|replacement| &old[replacement..]));
            add_matrix_product(sum, &old[matrix..], change, layout, query.rows);
            self.pool.truncate(end);
        }
        Ok(start)
    }

    fn fingerprint(&mut self, query: Query, fingerprint: LazyFingerprint) -> Result<usize, Limit> {
        Ok(self.block(query, fingerprint, Part::Fingerprint)?.expect("only occurrence matrices are left out"))
    }
}

fn is_small(query: Query, term: Term) -> bool {
    query.arena.is_built(term) && query.arena.summary(term).measure.size <= SMALL
}

/// `block = minuend - block`
fn subtract_from<F: PrimeField>(block: &mut [F], minuend: Option<&[F]>) {
    for (index, entry) in block.iter_mut().enumerate() {
        *entry = minuend.map_or(F::ZERO, |minuend| minuend[index]) - *entry;
    }
}

/// Lays a block out as on paper: the top row first.
fn tabulate<F: PrimeField>(rows: usize, layout: Layout, entry: impl Fn(usize, usize) -> F) -> HexMatrix {
    let text = |row, column| {
        let bytes = entry(row, column).into_bigint().to_bytes_be();
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        Some(digits.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0").to_string()
    };
    let row = |row| match layout {
        Layout::Columns(columns) => (0..columns).map(|column| text(row, column)).collect(),
        Layout::Triangle => {
            (0..rows).rev().map(|column| if column > row { "0".into() } else { text(row, column) }).collect()
        }
    };
    (0..rows).rev().map(row).collect()
}

impl<F: PrimeField> Round for Evaluator<F> {
    fn compute(&mut self, query: Query, fingerprint: LazyFingerprint) -> Result<(), Limit> {
        self.fingerprint(query, fingerprint).map(drop)
    }

    fn equal(
        &mut self,
        query: Query,
        left: LazyFingerprint,
        right: LazyFingerprint,
        rows: usize,
    ) -> Result<bool, Limit> {
        let (left, right) = (self.fingerprint(query, left)?, self.fingerprint(query, right)?);
        let len = rows * self.columns;
        Ok(self.pool[left..left + len] == self.pool[right..right + len])
    }

    fn table(&mut self, query: Query, fingerprint: LazyFingerprint, part: Part) -> Result<HexMatrix, Limit> {
        let (layout, block) = (self.layout(part), self.block(query, fingerprint, part)?);
        let entry = |row, column| block.map_or(F::ZERO, |start| self.pool[start + layout.len(row) + column]);
        Ok(tabulate(query.rows, layout, entry))
    }

    fn head_tables(&mut self, signature: &Signature, head: Head, rows: usize) -> (HexMatrix, Vec<HexMatrix>) {
        let (columns, values) = (self.columns, self.point.values(signature, head, rows));
        let label = tabulate(rows, Layout::Columns(columns), |row, column| values.label[row * columns + column]);
        let edges = values.edges.iter().map(|edge| {
            tabulate(rows, Layout::Triangle, |row, column| match row - column {
                0 => edge[row].diagonal,
                1 => edge[row].beside,
                _ => F::ZERO,
            })
        });
        (label, edges.collect())
    }

    fn bytes(&self) -> usize {
        self.pool.len() * size_of::<F>()
    }

    fn forget(&mut self) {
        self.pool.clear();
        self.slots.forget();
    }
}
