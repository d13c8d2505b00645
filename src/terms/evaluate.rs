//! The homomorphic rules and the direct translation, at one point of one field.
//!
//! Each rule is written once, for a fingerprint and for an occurrence matrix alike: the two differ only in what a
//! head adds of its own. Results are remembered, and computed again if more rows are asked for later.

use ark_ff::{BigInteger, PrimeField};
use smallvec::SmallVec;

use super::Substitution;
use super::arena::{Arena, Shape};
use super::prints::{Origin, Print, Table};
use crate::fingerprint::algebra::{Layout, add_edge_product, add_matrix_product, divide_by_edge};
use crate::fingerprint::{Point, Scheme, Seed};
use crate::signature::{Head, Signature, Var};
use crate::support::limits::{self, Limit};
use crate::support::{Id, Map, deeper, interrupt};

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
    fn compute(&mut self, query: Query, print: Print) -> Result<(), Limit>;
    /// Compares the first `rows` rows.
    fn equal(&mut self, query: Query, left: Print, right: Print, rows: usize) -> Result<bool, Limit>;
    fn table(&mut self, query: Query, print: Print, part: Part) -> Result<Table, Limit>;
    fn head_tables(&mut self, signature: &Signature, head: Head, rows: usize) -> (Table, Vec<Table>);
    fn bytes(&self) -> usize;
    fn forget(&mut self);
}

/// A block in the pool. It counts only if it was computed since the pool was last emptied.
#[derive(Clone, Copy, Default)]
struct Slot {
    start: u32,
    rows: u8,
    generation: u16,
}

/// In nodes.
const LARGE: f64 = 10_000.0;
const SMALL: f64 = 200.0;
/// The start of a block that was computed once and not kept.
const NOT_KEPT: u32 = u32::MAX;

/// Where a block starts in the pool, or `None` for a zero matrix.
type Block = Option<usize>;

pub struct Evaluator<F> {
    point: Point<F>,
    columns: usize,
    pool: Vec<F>,
    capacity: usize,
    generation: u16,
    of_terms: Vec<Slot>,
    of_lines: Vec<Slot>,
    matrices: Map<(Print, Var), Slot>,
    /// The blocks that slots have pointed to so far.
    kept: usize,
    /// Inside a large formula, whose small parts mostly occur once. Their matrices are kept only when they are met again.
    is_sparing: bool,
}

impl<F: PrimeField> Evaluator<F> {
    pub fn new(seed: Seed, round: usize, rounds: usize, scheme: Scheme) -> Self {
        Self {
            point: Point::new(seed, round, scheme),
            columns: scheme.columns(),
            pool: Vec::new(),
            capacity: limits::FINGERPRINT_BYTES / size_of::<F>() / rounds,
            generation: 0,
            of_terms: Vec::new(),
            of_lines: Vec::new(),
            matrices: Map::default(),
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
    fn slot(&mut self, print: Print, part: Part) -> &mut Slot {
        let (table, index) = match (part, print.line()) {
            (Part::Occurrences(var), _) => return self.matrices.entry((print, var)).or_default(),
            (Part::Fingerprint, Some(line)) => (&mut self.of_lines, line.index()),
            (Part::Fingerprint, None) => (&mut self.of_terms, print.formula().index()),
        };
        if table.len() <= index {
            table.resize(index + 256, Slot::default());
        }
        &mut table[index]
    }

    #[inline]
    fn block(&mut self, query: Query, print: Print, part: Part) -> Result<Block, Limit> {
        let is_large = part != Part::Fingerprint && query.arena.summary(print.formula()).measure.size > LARGE;
        let was_sparing = std::mem::replace(&mut self.is_sparing, is_large);
        let block = self.find_or_compute(query, print, part, false);
        self.is_sparing = was_sparing;
        block
    }

    #[inline]
    fn find_or_compute(&mut self, query: Query, print: Print, part: Part, may_drop: bool) -> Result<Block, Limit> {
        if matches!(part, Part::Occurrences(var) if !query.arena.summary(print.formula()).free.contains(var)) {
            return Ok(None);
        }
        let slot = *self.slot(print, part);
        let is_known = slot.generation == self.generation && usize::from(slot.rows) >= query.rows;
        if is_known && slot.start != NOT_KEPT {
            return Ok(Some(slot.start as usize));
        }
        let start = deeper(|| self.apply_rule(query, print, part))?;
        let keeps = is_known || !may_drop;
        self.kept += usize::from(keeps);
        *self.slot(print, part) = Slot {
            start: if keeps { start as u32 } else { NOT_KEPT },
            rows: query.rows as u8,
            generation: self.generation,
        };
        Ok(Some(start))
    }

    fn apply_rule(&mut self, query: Query, print: Print, part: Part) -> Result<usize, Limit> {
        interrupt::check()?;
        let origin = print.line().map_or(&Origin::Direct, |line| &query.origins[line.index()]);
        match *origin {
            Origin::Direct => match query.arena.shape(print.formula()) {
                Shape::Node { head, first, count } => {
                    self.join(query, head, query.arena.args(first, count).iter().map(|&arg| Print::direct(arg)), part)
                }
                Shape::Pending(id) => {
                    let pending = query.arena.pending(id);
                    self.substitute(query, Print::direct(pending.body), &pending.substitution, part)
                }
            },
            Origin::Detach { implication, major, minor } => self.split(query, implication, major, Some(minor), part),
            Origin::Wrap { head, body } => self.join(query, head, std::iter::once(body), part),
            // The quantified line has no matrix for its bound variable, so that one comes from the body.
            Origin::Unwrap { head: Head::Binder(_, var), .. } if part == Part::Occurrences(var) => {
                self.apply_rule(query, Print::direct(print.formula()), part)
            }
            Origin::Unwrap { head, whole } => self.split(query, head, whole, None, part),
            Origin::Substitute { body, ref substitution } => self.substitute(query, body, substitution, part),
        }
    }

    /// Appends a copy of a block.
    fn allocate(&mut self, copy: Block, len: usize) -> Result<usize, Limit> {
        let start = self.pool.len();
        if start + len > self.capacity {
            return Err(Limit::FingerprintMemory);
        }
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
        let start = self.allocate(None, len)?;
        let block = &mut self.pool[start..];
        match part {
            Part::Fingerprint => {
                block.copy_from_slice(&self.point.values(&query.arena.signature, head, query.rows).label[..len]);
            }
            Part::Occurrences(var) if head == Head::Var(var) => {
                (1..=query.rows).for_each(|rows| block[Layout::Triangle.len(rows) - 1] = F::ONE);
            }
            Part::Occurrences(_) => {}
        }
        Ok(start)
    }

    /// `l(c) + E(c,1)[T1] + ...`: the direct translation, and also generalization and necessitation.
    fn join(
        &mut self,
        query: Query,
        head: Head,
        args: impl Iterator<Item = Print>,
        part: Part,
    ) -> Result<usize, Limit> {
        let (mut blocks, first, kept) = (SmallVec::<[Block; 2]>::new(), self.pool.len(), self.kept);
        for arg in args {
            let is_small =
                || query.arena.is_built(arg.formula()) && query.arena.summary(arg.formula()).measure.size <= SMALL;
            let may_drop = self.is_sparing && arg.line().is_none() && is_small();
            blocks.push(self.find_or_compute(query, arg, part, may_drop)?);
        }
        let (layout, start) = (self.layout(part), self.own(query, head, part)?);
        let (old, sum) = self.pool.split_at_mut(start);
        for (edge, block) in self.point.values(&query.arena.signature, head, query.rows).edges.iter().zip(blocks) {
            if let Some(block) = block {
                add_edge_product(sum, &edge[..query.rows], &old[block..], layout);
            }
        }
        if self.kept > kept {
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
        whole: Print,
        first: Option<Print>,
        part: Part,
    ) -> Result<usize, Limit> {
        let whole = self.block(query, whole, part)?;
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
        body: Print,
        substitution: &Substitution,
        part: Part,
    ) -> Result<usize, Limit> {
        let mut products = SmallVec::<[(Var, usize, Block); 2]>::new();
        for (var, replacement) in substitution.iter() {
            let replacement = self.block(query, Print::direct(replacement), part)?;
            if (replacement.is_some() || part == Part::Occurrences(var))
                && let Some(matrix) = self.block(query, body, Part::Occurrences(var))?
            {
                products.push((var, matrix, replacement));
            }
        }
        let (layout, body) = (self.layout(part), self.block(query, body, part)?);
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

    fn fingerprint(&mut self, query: Query, print: Print) -> Result<usize, Limit> {
        Ok(self.block(query, print, Part::Fingerprint)?.expect("only occurrence matrices are left out"))
    }
}

/// `block = minuend - block`
fn subtract_from<F: PrimeField>(block: &mut [F], minuend: Option<&[F]>) {
    for (index, entry) in block.iter_mut().enumerate() {
        *entry = minuend.map_or(F::ZERO, |minuend| minuend[index]) - *entry;
    }
}

/// Lays a block out as on paper: the top row first.
fn tabulate<F: PrimeField>(rows: usize, layout: Layout, entry: impl Fn(usize, usize) -> F) -> Table {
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
    fn compute(&mut self, query: Query, print: Print) -> Result<(), Limit> {
        self.fingerprint(query, print).map(drop)
    }

    fn equal(&mut self, query: Query, left: Print, right: Print, rows: usize) -> Result<bool, Limit> {
        let (left, right) = (self.fingerprint(query, left)?, self.fingerprint(query, right)?);
        let len = rows * self.columns;
        Ok(self.pool[left..left + len] == self.pool[right..right + len])
    }

    fn table(&mut self, query: Query, print: Print, part: Part) -> Result<Table, Limit> {
        let (layout, block) = (self.layout(part), self.block(query, print, part)?);
        let entry = |row, column| block.map_or(F::ZERO, |start| self.pool[start + layout.len(row) + column]);
        Ok(tabulate(query.rows, layout, entry))
    }

    fn head_tables(&mut self, signature: &Signature, head: Head, rows: usize) -> (Table, Vec<Table>) {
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
        self.matrices.clear();
        self.generation = self.generation.wrapping_add(1);
        if self.generation == 0 {
            self.of_terms.clear();
            self.of_lines.clear();
        }
    }
}
