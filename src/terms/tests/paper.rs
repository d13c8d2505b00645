//! The paper's scheme is checked against the published example, and against plain 2x2 arithmetic.

use rand::{SeedableRng, rngs::StdRng};

use super::{fingerprinted, number};
use crate::fingerprint::symbolic::Unknowns;
use crate::fingerprint::{FieldChoice, Scheme};
use crate::fixture::{SHAPES, random_text};
use crate::signature::{Form, Head};
use crate::terms::{HexMatrix, LazyFingerprint, Part, Term, Terms};

const GOLDILOCKS: u128 = (1 << 64) - (1 << 32) + 1;

type Matrix2x2 = [[u128; 2]; 2];

fn entries(entry: impl Fn(usize, usize) -> u128) -> Matrix2x2 {
    [0, 1].map(|row| [0, 1].map(|column| entry(row, column) % GOLDILOCKS))
}

/// Builds `A(x)`. Only the value of `x` is taken from the code under test.
fn elementary(drawn: &HexMatrix) -> Matrix2x2 {
    [[number(&drawn[0][0]), 1], [0, 1]]
}

fn translate(terms: &mut Terms, term: Term, part: Part) -> Matrix2x2 {
    let (head, args) = terms.view(term).unwrap();
    let (label, edges) = terms.head_tables(head, 2);
    let plain = head.symbol().is_none_or(|symbol| terms.signature().symbol(symbol).form == Form::Plain);
    let mut sum = match (part, head) {
        (Part::Fingerprint, _) if plain => elementary(&label),
        (Part::Occurrences(var), Head::Var(found)) if var == found => [[1, 0], [0, 1]],
        (Part::Occurrences(var), Head::Binder(_, bound)) if var == bound => return Matrix2x2::default(),
        _ => Matrix2x2::default(),
    };
    for (edge, arg) in edges.iter().map(elementary).zip(args) {
        let below = translate(terms, arg, part);
        sum = entries(|row, column| {
            sum[row][column] + (0..2).map(|middle| edge[row][middle] * below[middle][column] % GOLDILOCKS).sum::<u128>()
        });
    }
    sum
}

#[test]
fn values_are_those_of_plain_matrix_arithmetic() {
    let mut fixture = fingerprinted(Scheme::Paper, FieldChoice::Goldilocks);
    let mut random = StdRng::seed_from_u64(3);
    let parts = [Part::Fingerprint, Part::Occurrences(fixture.var("p")), Part::Occurrences(fixture.var("x"))];
    for _ in 0..100 {
        let text = random_text(&mut random, "$", SHAPES, 4);
        let term = fixture.read(&text);
        for part in parts {
            let table = fixture.terms().tables(LazyFingerprint::direct(term), part, 2).unwrap().remove(0);
            let found = entries(|row, column| number(&table[row][column]));
            assert_eq!(found, translate(fixture.terms(), term, part), "{part:?} of {text}");
        }
    }
}

#[test]
fn the_symbolic_example_has_the_published_entries() {
    let mut fixture = fingerprinted(Scheme::Paper, FieldChoice::M127);
    let formulas = *fixture.scope.kinds.get("formula").unwrap();
    let [x, y, z] = ["x", "y", "z"].map(|name| {
        let var = fixture.terms().variable(name, formulas);
        fixture.terms().var(var).unwrap()
    });
    let halves = [fixture.apply("->", &[x, y]), fixture.apply("->", &[x, z])];
    let example = fixture.apply("->", &halves);
    let mut unknowns = Unknowns::default();
    let matrices = fixture.terms().polynomials(example, &[Part::Fingerprint], &mut unknowns).unwrap();
    assert_eq!(
        matrices[0].entries(&unknowns),
        ["I + I*I1 + I*I2 + I1^2*X + I1*I2*X + I1*I2*Y + I2^2*Z", "I1^2 + 2*I1*I2 + I2^2 + 3*I1 + 3*I2 + 7", "7"]
    );
}
