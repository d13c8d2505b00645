//! Each rule gives what the direct translation of the built formula gives.

use rand::{SeedableRng, rngs::StdRng};

use crate::fingerprint::{FieldChoice, Scheme};
use crate::fixture::{Fixture, SHAPES, pick, random_substitution, random_text, seeded};
use crate::signature::Head;
use crate::terms::{Checking, LazyFingerprint, Mode, Origin, Part, Substitution, TermError};

fn in_each_scheme_and_field(test: impl Fn(&mut Fixture, &mut StdRng)) {
    for scheme in [Scheme::Sound, Scheme::Paper] {
        for field in FieldChoice::BY_SIZE {
            let checking = Checking { scheme, field, ..seeded(Mode::Fingerprint) };
            test(&mut Fixture::new(checking), &mut StdRng::seed_from_u64(field as u64));
        }
    }
}

/// Asks for ever more rows, and for fewer again: each answer must be the bottom corner of the largest.
fn assert_homomorphic(fixture: &mut Fixture, fingerprint: LazyFingerprint) {
    let variables = ["p", "q", "X", "x", "y", "z"].map(|name| Part::Occurrences(fixture.var(name)));
    let terms = fixture.terms();
    let built = LazyFingerprint::direct(terms.build_pending(fingerprint.formula()).unwrap());
    let dimensions: &[usize] =
        if terms.fingerprints().checking().scheme == Scheme::Paper { &[2] } else { &[1, 2, 5, 3] };
    for part in [Part::Fingerprint].into_iter().chain(variables) {
        let largest = terms.tables(built, part, *dimensions.iter().max().unwrap()).unwrap();
        for &rows in dimensions {
            let corner = |table: &Vec<Vec<String>>| -> Vec<Vec<String>> {
                table[table.len() - rows..].iter().map(|row| row[row.len().saturating_sub(rows)..].to_vec()).collect()
            };
            let expected: Vec<_> = largest.iter().map(corner).collect();
            assert_eq!(terms.tables(fingerprint, part, rows).unwrap(), expected, "{part:?} at {rows} rows");
        }
    }
}

fn random_fingerprint(fixture: &mut Fixture, random: &mut StdRng) -> LazyFingerprint {
    LazyFingerprint::direct(fixture.read(&random_text(random, "$", SHAPES, 3)))
}

fn substitute(fixture: &mut Fixture, body: LazyFingerprint, substitution: Substitution) -> Option<LazyFingerprint> {
    let formula = fixture.terms().substitute(body.formula(), &substitution).ok()?;
    Some(fixture.terms().derive(formula, Origin::Substitute { body, substitution: substitution.into() }).unwrap())
}

fn wrap(fixture: &mut Fixture, head: Head, body: LazyFingerprint) -> LazyFingerprint {
    let formula = fixture.terms().make(head, &[body.formula()]).unwrap();
    fixture.terms().derive(formula, Origin::Wrap { head, body }).unwrap()
}

fn detach(fixture: &mut Fixture, minor: LazyFingerprint, consequent: LazyFingerprint) -> LazyFingerprint {
    let major = LazyFingerprint::direct(fixture.apply("->", &[minor.formula(), consequent.formula()]));
    let implication = Head::Symbol(fixture.symbol("->"));
    fixture.terms().derive(consequent.formula(), Origin::Detach { implication, major, minor }).unwrap()
}

fn unwrap(fixture: &mut Fixture, whole: LazyFingerprint) -> LazyFingerprint {
    let (head, args) = fixture.terms().view(whole.formula()).unwrap();
    fixture.terms().derive(args[0], Origin::Unwrap { head, whole }).unwrap()
}

#[test]
fn chains_of_rules_match_the_direct_translation_also_after_values_are_forgotten() {
    in_each_scheme_and_field(|fixture, random| {
        let mut fingerprints = Vec::new();
        for _ in 0..8 {
            let mut fingerprint = random_fingerprint(fixture, random);
            for _ in 0..8 {
                let forall = Head::Binder(fixture.symbol("forall"), fixture.var(pick(random, &["x", "y", "z"])));
                fingerprint = match pick(random, &["mp", "subst", "subst", "gen", "nec", "inst"]) {
                    "mp" => {
                        let consequent = random_fingerprint(fixture, random);
                        detach(fixture, fingerprint, consequent)
                    }
                    "subst" => {
                        let substitution = fixture.substitution(&random_substitution(random));
                        substitute(fixture, fingerprint, substitution).unwrap_or(fingerprint)
                    }
                    "gen" => wrap(fixture, forall, fingerprint),
                    "nec" => wrap(fixture, Head::Symbol(fixture.symbol("[]")), fingerprint),
                    _ => {
                        let whole = wrap(fixture, forall, fingerprint);
                        unwrap(fixture, whole)
                    }
                };
                assert_homomorphic(fixture, fingerprint);
            }
            fingerprints.push(fingerprint);
        }
        fixture.terms().trim_caches();
        fixture.kernel.fingerprints_mut().forget();
        for fingerprint in fingerprints.into_iter().rev() {
            assert_homomorphic(fixture, fingerprint);
        }
    });
}

#[test]
fn a_formula_too_large_for_the_direct_way_gets_its_matrices_from_its_premises() {
    in_each_scheme_and_field(|fixture, random| {
        let padding = " & (q -> P(x))".repeat(60);
        let consequent = LazyFingerprint::direct(fixture.read(&format!("p{padding}")));
        let minor = random_fingerprint(fixture, random);
        let mut fingerprint = detach(fixture, minor, consequent);
        for text in ["p := q -> p", "x := s(y); q := p", "y := z"] {
            let substitution = fixture.substitution(text);
            fingerprint = wrap(fixture, Head::Symbol(fixture.symbol("[]")), fingerprint);
            fingerprint = substitute(fixture, fingerprint, substitution).unwrap();
        }
        assert_homomorphic(fixture, fingerprint);
    });
}

/// Inside a large formula, the values of small parts are dropped once they are used, unless they are known already.
#[test]
fn dropping_the_values_of_small_parts_changes_no_result() {
    let mut random = StdRng::seed_from_u64(5);
    let parts: Vec<String> = (0..3_000).map(|_| random_text(&mut random, "$", SHAPES, 3)).collect();
    let [dropping, keeping] = [&parts[..0], &parts[..]].map(|known| {
        let mut fixture = Fixture::new(seeded(Mode::Fingerprint));
        let asked = [Part::Fingerprint, Part::Occurrences(fixture.var("p")), Part::Occurrences(fixture.var("x"))];
        let mut tables = |text: &str| {
            let term = fixture.read(text);
            let tables = asked.map(|part| fixture.terms().tables(LazyFingerprint::direct(term), part, 4).unwrap());
            (fixture.terms().measure(term).size, tables)
        };
        for part in known {
            tables(part);
        }
        tables(&format!("({})", parts.join(") & (")))
    });
    assert!(dropping.0 > 10_000.0);
    assert_eq!(dropping, keeping);
}

#[test]
fn simultaneous_substitution_swaps_and_feeds_variables() {
    in_each_scheme_and_field(|fixture, _| {
        let mut fingerprint = LazyFingerprint::direct(fixture.read("p & R(x, y) -> q -> forall x. R(x, z) & ~p"));
        for text in ["p := q; q := p", "x := y; y := s(x)", "p := p -> q; q := P(z); z := y + z", "p := p; r := q"] {
            let substitution = fixture.substitution(text);
            fingerprint = substitute(fixture, fingerprint, substitution).unwrap();
            assert_homomorphic(fixture, fingerprint);
        }
    });
}

#[test]
fn quantifier_removal_respects_shadowing() {
    in_each_scheme_and_field(|fixture, _| {
        let whole = LazyFingerprint::direct(fixture.read("forall x. R(x, y) -> (forall x. P(x)) & P(s(x))"));
        let body = unwrap(fixture, whole);
        let substitution = fixture.substitution("x := x + y");
        let fingerprint = substitute(fixture, body, substitution).unwrap();
        assert_homomorphic(fixture, fingerprint);
        let expected = fixture.read("R(x + y, y) -> (forall x. P(x)) & P(s(x + y))");
        assert_eq!(fixture.terms().build_pending(fingerprint.formula()), Ok(expected));
    });
}

#[test]
fn a_captured_variable_is_out_of_reach_of_later_substitutions() {
    in_each_scheme_and_field(|fixture, _| {
        // Large enough for the part below the binder to be left pending.
        let padding = " & q".repeat(60);
        let scheme = fixture.read(&format!("P(y) & p -> exists x. p{padding}"));
        let values = fixture.substitution("p := P(x)");
        let instance = fixture.terms().replace(scheme, &values).unwrap();
        let substitution = fixture.substitution("x := c");
        let fingerprint = substitute(fixture, LazyFingerprint::direct(instance), substitution).unwrap();
        assert_homomorphic(fixture, fingerprint);
        let expected = fixture.read(&format!("P(y) & P(c) -> exists x. P(x){padding}"));
        assert_eq!(fixture.terms().agrees(fingerprint, expected), Ok(true));
    });
}

#[test]
fn checking_both_ways_notices_a_fingerprint_from_the_wrong_premise() {
    let mut fixture = Fixture::new(seeded(Mode::Both));
    let formula = fixture.read("[]p");
    let body = LazyFingerprint::direct(fixture.read("q"));
    let origin = Origin::Wrap { head: Head::Symbol(fixture.symbol("[]")), body };
    assert_eq!(fixture.terms().derive(formula, origin), Err(TermError::Inconsistent { formula }));
}
