//! The random point: a vector for each head and a matrix for each of its argument places.
//!
//! The two schemes differ only in the values drawn here. The paper's `A(x)` is an edge matrix of dimension 2 whose
//! other entries are 1.

use ark_ff::PrimeField;
use rand::{TryRng, rngs::SysRng};

use super::Scheme;
use super::algebra::EdgeRow;
use crate::signature::{Form, Head, Signature};
use crate::support::{Id, Map, entry_at};

/// The 256 bits from which a whole point follows.
#[derive(Clone, Copy)]
pub struct Seed([u8; 32]);

impl Seed {
    pub fn from_system() -> Self {
        let mut bytes = [0; 32];
        SysRng.try_fill_bytes(&mut bytes).expect("the operating system gives random bytes");
        Self(bytes)
    }

    pub fn from_number(number: u64) -> Self {
        Self(blake3::derive_key("polyproof seed", &number.to_le_bytes()))
    }

    /// Returns the next seed of a reproducible series.
    pub fn successor(self) -> Self {
        Self(blake3::derive_key("polyproof next seed", &self.0))
    }

    /// The value of a symbol of a Metamath database. It depends on the name, and not on the order of declarations.
    pub fn math_symbol<F: PrimeField>(self, round: usize, name: &str) -> F {
        self.draw([round, usize::MAX, 0, 0], name)
    }

    /// Draws a non-zero element uniformly, by rejection. The key comes last, so the encoding is injective.
    fn draw<F: PrimeField>(self, coordinates: [usize; 4], key: &str) -> F {
        let mut hasher = blake3::Hasher::new_keyed(&self.0);
        for number in coordinates {
            hasher.update(&(number as u64).to_le_bytes());
        }
        let mut stream = hasher.update(key.as_bytes()).finalize_xof();
        loop {
            let mut number = F::BigInt::default();
            let mut bits = F::MODULUS_BIT_SIZE;
            for limb in number.as_mut().iter_mut().take(bits.div_ceil(64) as usize) {
                let mut bytes = [0; 8];
                stream.fill(&mut bytes);
                *limb = u64::from_le_bytes(bytes) >> 64u32.saturating_sub(bits);
                bits = bits.saturating_sub(64);
            }
            if number < F::MODULUS
                && let Some(element) = F::from_bigint(number).filter(|element| !element.is_zero())
            {
                return element;
            }
        }
    }
}

/// The values of one head, in as many rows as have been needed.
#[derive(Clone, Default)]
pub struct HeadValues<F> {
    rows: usize,
    /// The head's own term in a fingerprint: `l(c)`, or the paper's `A(C)`.
    pub label: Vec<F>,
    pub edges: Vec<Vec<EdgeRow<F>>>,
    /// The inverses of the last edge's diagonal: the edge that modus ponens and quantifier removal undo.
    pub inverses: Vec<F>,
}

pub struct Point<F> {
    seed: Seed,
    round: usize,
    scheme: Scheme,
    variables: Vec<HeadValues<F>>,
    symbols: Vec<HeadValues<F>>,
    binders: Map<Head, HeadValues<F>>,
}

impl<F: PrimeField> Point<F> {
    pub fn new(seed: Seed, round: usize, scheme: Scheme) -> Self {
        Self { seed, round, scheme, variables: Vec::new(), symbols: Vec::new(), binders: Map::default() }
    }

    /// The head's values, with at least `rows` rows.
    #[inline]
    pub fn values(&mut self, signature: &Signature, head: Head, rows: usize) -> &mut HeadValues<F> {
        let values = match head {
            Head::Var(var) => entry_at(&mut self.variables, var.index()),
            Head::Symbol(symbol) => entry_at(&mut self.symbols, symbol.index()),
            Head::Binder(..) => self.binders.entry(head).or_default(),
        };
        if values.rows < rows {
            values.extend(self.seed, self.round, self.scheme, signature, head, rows);
        }
        values
    }

    /// The head's values, with at least `rows` rows and with `inverses` filled in.
    pub fn invertible_values(&mut self, signature: &Signature, head: Head, rows: usize) -> &HeadValues<F> {
        let values = self.values(signature, head, rows);
        if let Some(edge) = values.edges.last() {
            let missing = edge[values.inverses.len()..].iter();
            values.inverses.extend(missing.map(|row| row.diagonal.inverse().expect("diagonals are not zero")));
        }
        values
    }
}

impl<F: PrimeField> HeadValues<F> {
    #[cold]
    fn extend(&mut self, seed: Seed, round: usize, scheme: Scheme, signature: &Signature, head: Head, rows: usize) {
        let key = signature.key(head);
        let draw = |place, row, entry| seed.draw::<F>([round, place, row, entry], &key);
        let symbol = head.symbol().map(|symbol| signature.symbol(symbol));
        self.edges.resize(symbol.map_or(0, |symbol| symbol.arguments.len()), Vec::new());
        // In the paper a binder or modality is one factor, and adds no term of its own.
        let has_label = symbol.is_none_or(|symbol| symbol.form == Form::Plain);
        for row in self.rows..rows {
            match scheme {
                Scheme::Sound => self.label.push(draw(0, row, 0)),
                Scheme::Paper if !has_label => self.label.extend([F::ZERO; 2]),
                Scheme::Paper if row == 0 => self.label.extend([F::ZERO, F::ONE]),
                Scheme::Paper => self.label.extend([draw(0, row, 0), F::ONE]),
            }
            for (place, edge) in (1..).zip(&mut self.edges) {
                edge.push(match scheme {
                    Scheme::Sound => EdgeRow { diagonal: draw(place, row, 0), beside: draw(place, row, 1) },
                    Scheme::Paper if row == 0 => EdgeRow { diagonal: F::ONE, beside: F::ZERO },
                    Scheme::Paper => EdgeRow { diagonal: draw(place, row, 0), beside: F::ONE },
                });
            }
        }
        self.rows = rows;
    }
}
