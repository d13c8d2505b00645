//! The paper's matrices over integer polynomials, before any point is chosen.

use std::collections::BTreeMap;

use crate::signature::{Form, Head, Signature};
use crate::support::{Id, Map, Set, id_type};

id_type!(
    /// A polynomial variable.
    Unknown
);

/// Gives each head and argument place its own polynomial variable, named as in the paper where that is unambiguous.
#[derive(Default)]
pub struct Unknowns {
    names: Vec<String>,
    taken: Set<String>,
    heads: Map<Head, HeadUnknowns>,
}

#[derive(Clone)]
pub struct HeadUnknowns {
    /// Binders and modalities have an edge and no variable of their own.
    pub own: Option<Unknown>,
    pub edges: Vec<Unknown>,
}

impl Unknowns {
    pub fn of(&mut self, signature: &Signature, head: Head) -> HeadUnknowns {
        if let Some(known) = self.heads.get(&head) {
            return known.clone();
        }
        let symbol = head.symbol().map(|symbol| signature.symbol(symbol));
        let letter = symbol.map(|symbol| symbol.notation.letter.clone().unwrap_or_else(|| capital(&symbol.name)));
        let mut stem = match head {
            Head::Var(var) => capital(signature.name_of(var)),
            Head::Symbol(_) => letter.unwrap_or_default(),
            Head::Binder(_, var) => format!("{}_{}", letter.unwrap_or_default(), signature.name_of(var)),
        };
        let plain = symbol.is_none_or(|symbol| symbol.form == Form::Plain);
        let places = match symbol {
            Some(symbol) if plain => symbol.arguments.len(),
            _ => 0,
        };
        let family = |stem: &str| -> Vec<String> {
            std::iter::once(stem.into()).chain((1..=places).map(|place| format!("{stem}{place}"))).collect()
        };
        while family(&stem).iter().any(|name| self.taken.contains(name)) {
            stem.push('_');
        }
        let mut edges: Vec<Unknown> = family(&stem).into_iter().map(|name| self.add(name)).collect();
        let own = if plain { Some(edges.remove(0)) } else { None };
        let unknowns = HeadUnknowns { own, edges };
        self.heads.insert(head, unknowns.clone());
        unknowns
    }

    fn add(&mut self, name: String) -> Unknown {
        self.taken.insert(name.clone());
        self.names.push(name);
        Unknown::from_index(self.names.len() - 1)
    }

    pub fn name(&self, unknown: Unknown) -> &str {
        &self.names[unknown.index()]
    }
}

fn capital(name: &str) -> String {
    let mut letters = name.chars();
    match letters.next() {
        Some(first) if first.is_alphabetic() => first.to_uppercase().chain(letters).collect(),
        _ => format!("C{name}"),
    }
}

/// Monomials, each a sorted list of factors, with their coefficients. No coefficient is ever negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Vec<Unknown>, u64>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum DegreeOrder {
    Rising,
    Falling,
}

impl Polynomial {
    fn constant(value: u64) -> Self {
        if value == 0 { Self::default() } else { Self(BTreeMap::from([(Vec::new(), value)])) }
    }

    fn add_multiple(&mut self, factor: Option<Unknown>, other: &Polynomial) {
        for (monomial, coefficient) in &other.0 {
            let mut monomial = monomial.clone();
            if let Some(factor) = factor {
                monomial.insert(monomial.partition_point(|&other| other < factor), factor);
            }
            *self.0.entry(monomial).or_default() += coefficient;
        }
    }

    fn text(&self, unknowns: &Unknowns, order: DegreeOrder) -> String {
        let named = |(monomial, &coefficient): (&Vec<Unknown>, &u64)| {
            let mut factors: Vec<&str> = monomial.iter().map(|&unknown| unknowns.name(unknown)).collect();
            factors.sort_unstable();
            let degree = factors.len() as isize;
            (if order == DegreeOrder::Rising { degree } else { -degree }, factors, coefficient)
        };
        let mut monomials: Vec<_> = self.0.iter().map(named).collect();
        monomials.sort_unstable();
        let written = monomials.into_iter().map(|(_, factors, coefficient)| {
            let powers = factors.chunk_by(|a, b| a == b).map(|same| match same.len() {
                1 => same[0].to_string(),
                exponent => format!("{}^{exponent}", same[0]),
            });
            let coefficient = (coefficient != 1 || factors.is_empty()).then(|| coefficient.to_string());
            coefficient.into_iter().chain(powers).collect::<Vec<_>>().join("*")
        });
        if self.0.is_empty() { "0".into() } else { written.collect::<Vec<_>>().join(" + ") }
    }
}

/// An upper-triangular 2x2 matrix.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Matrix {
    top_left: Polynomial,
    top_right: Polynomial,
    bottom_right: u64,
}

impl Matrix {
    pub fn identity() -> Self {
        Self { top_left: Polynomial::constant(1), top_right: Polynomial::default(), bottom_right: 1 }
    }

    /// Computes `self += A(unknown) * other`.
    pub fn add_edge_product(&mut self, unknown: Unknown, other: &Matrix) {
        self.top_left.add_multiple(Some(unknown), &other.top_left);
        self.top_right.add_multiple(Some(unknown), &other.top_right);
        self.top_right.add_multiple(None, &Polynomial::constant(other.bottom_right));
        self.bottom_right += other.bottom_right;
    }

    /// A measure of the memory that the matrix takes.
    pub fn factors(&self) -> usize {
        self.top_left.0.keys().chain(self.top_right.0.keys()).map(|monomial| monomial.len() + 1).sum()
    }

    /// Writes the top left entry by rising degree, the top right one by falling degree, and the bottom right one.
    pub fn entries(&self, unknowns: &Unknowns) -> [String; 3] {
        [
            self.top_left.text(unknowns, DegreeOrder::Rising),
            self.top_right.text(unknowns, DegreeOrder::Falling),
            self.bottom_right.to_string(),
        ]
    }
}
