//! What a pending substitution says of itself is true of the built term.

use rand::{SeedableRng, rngs::StdRng};

use crate::fixture::{Fixture, SHAPES, random_substitution, random_text, seeded};
use crate::signature::Style;
use crate::terms::{Measure, Mode, Substitution};

#[test]
fn a_built_term_is_measured_exactly() {
    let mut fixture = Fixture::new(seeded(Mode::Exact));
    let term = fixture.read("(p -> q) -> forall x. ~p & P(x)");
    let p = fixture.var("p");
    assert_eq!(fixture.terms().measure(term), Measure { size: 10.0, leaves: 4.0, height: 4.0, strahler: 3 });
    let found = fixture.terms().occurrence(term, p).unwrap().unwrap();
    assert_eq!((found.count, found.depth, found.positive, found.negative), (2.0, 4.0, true, true));
    assert_eq!(found.binders.iter().collect::<Vec<_>>(), [fixture.var("x")]);
}

#[test]
fn pending_summaries_match_the_built_term() {
    let mut fixture = Fixture::new(seeded(Mode::Fingerprint));
    let mut exact = Fixture::new(seeded(Mode::Exact));
    let mut random = StdRng::seed_from_u64(2);
    let mut pending = 0;
    let variables = ["p", "q", "X", "Y", "i", "j", "x", "y", "z"].map(|name| fixture.var(name));
    for _ in 0..200 {
        let text = random_text(&mut random, "$", SHAPES, 4);
        let mut term = fixture.read(&text);
        let mut eager = exact.read(&text);
        for _ in 0..4 {
            let text = random_substitution(&mut random);
            let lazily = fixture.substitution(&text);
            let eagerly = exact.substitution(&text);
            match (fixture.terms().substitute(term, &lazily), exact.terms().substitute(eager, &eagerly)) {
                (Ok(left), Ok(right)) => {
                    term = left;
                    eager = right;
                }
                (left, right) => assert_eq!(left.is_ok(), right.is_ok(), "{text}"),
            }
            let terms = fixture.terms();
            let built = terms.build_pending(term).unwrap();
            pending += usize::from(built != term);
            assert_eq!((terms.free(term), terms.bound(term)), (terms.free(built), terms.bound(built)));
            assert_eq!(terms.free_in_order(&[term]), terms.free_in_order(&[built]));
            let claimed = terms.measure(term);
            let actual = terms.measure(built);
            assert_eq!(Measure { strahler: actual.strahler, ..claimed }, actual);
            assert!(actual.strahler <= claimed.strahler && claimed.strahler <= actual.leaves.log2() as u32 + 1);
            for var in variables {
                assert_eq!(terms.occurrence(term, var), terms.occurrence(built, var));
                assert_eq!(terms.exposed(term, var), terms.exposed(built, var));
            }
            assert_eq!(fixture.show(built, Style::Ascii), exact.show(eager, Style::Ascii));
        }
    }
    assert!(pending > 300, "only {pending} terms were pending");
}

#[test]
fn repeated_substitution_keeps_the_dimension_small() {
    let mut fixture = Fixture::new(seeded(Mode::Fingerprint));
    let mut term = fixture.read("p -> p");
    let step = fixture.substitution("p := p -> q");
    for _ in 0..1000 {
        term = fixture.terms().substitute(term, &step).unwrap();
    }
    assert!((3..=11).contains(&fixture.terms().measure(term).strahler));
}

#[test]
fn checking_both_ways_stops_building_past_the_budget() {
    let mut fixture = Fixture::new(seeded(Mode::Both));
    let mut term = fixture.read("s(x)");
    let x = fixture.var("x");
    for doublings in 1..=40 {
        term = fixture.terms().substitute(term, &Substitution::single(x, term)).unwrap();
        assert!(doublings > 10 || fixture.terms().is_built(term));
    }
    assert!(!fixture.terms().is_built(term));
    assert_eq!(fixture.terms().measure(term).height, 40f64.exp2());
}
