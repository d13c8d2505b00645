//! What a session adds to the names of its theory.

use super::{Bench, words};
use crate::signature::{Polarity, Role, VarSet};

#[test]
fn each_category_has_its_default_sorts() {
    let mut bench = Bench::of("extends: fol");
    for what in [
        "relation P/1, Raining, less infix \"<\"",
        "function f/2, plus infixl 70 \"+\"",
        "constant c",
        "symbol g/1, e",
        "connective nand infixl \"↑\"",
        "modality K",
        "binder most, sum(term, term): term",
        "sort person letters a b",
        "function age(person): term",
    ] {
        bench.declare(what).unwrap();
    }
    bench.assert_same("K P(f(c, x)) ↑ age(a) + c < x", "(K(P(f(c, x)))) nand ((age(a) plus c) less x)");
    bench.assert_same("most x. g(e) & (sum y. y) = x & Raining", "most x (g(e) & ((sum y. y) = x) & Raining)");
    assert_eq!(bench.symbol("K").role, Some(Role::Necessity));
    assert_eq!(bench.symbol("g").arguments[0].polarity, Polarity::Mixed);
}

#[test]
fn a_bad_declaration_is_refused_at_its_place() {
    for (theory, what, underlined, says) in [
        ("prop", "relation P/1", "P", "no terms"),
        ("fol", "function f", "f", "write `f/1`"),
        ("fol", "function f/256", "256", "from 0 to 255"),
        ("fol", "function f/2 infix 1001", "1001", "from 0 to 1000"),
        ("fol", "function f/3 infix", "f", "its notation is for 2 arguments"),
        ("fol", "function f(trem)", "trem", "did you mean `term`"),
        ("fol", "constant c/1", "c", "takes no arguments"),
        ("fol", "constant c, c", "c", "already declared"),
        ("fol", "relation P/1: term", "P", "gives a formula"),
        ("fol", "connective o(term)", "o", "takes formulas"),
        ("fol", "modality M/2", "M", "one formula"),
        ("fol", "binder Q/2", "Q", "one variable and one body"),
        ("fol", "symbol o \"->\"", "o \"->\"", "already a spelling"),
        ("fol", "sort term", "term", "already"),
        ("fol", "sort set letters ab", "ab", "not a letter"),
    ] {
        let error = Bench::of(&format!("extends: {theory}")).declare(what).unwrap_err();
        assert!(words(&error).contains(says), "{what}: {error:?}");
        assert_eq!(error.span.unwrap().of(&format!("declare {what}")), underlined);
    }
}

#[test]
fn only_an_unused_letter_can_be_taken_over() {
    let mut bench = Bench::of("extends: fol");
    bench.note_use("x = y1");
    for what in ["constant x", "constant c \"y1\"", "sort set letters y"] {
        assert!(bench.declare(what).unwrap_err().title.contains("in use as a variable"), "{what}");
    }
    bench.declare("constant y").unwrap();
    bench.declare("sort set letters z").unwrap();
    assert!(bench.read("forall y. y = y").is_err() && bench.read("x = z").is_err());
}

#[test]
fn returning_to_a_mark_takes_back_a_sort_and_its_copies() {
    let mut bench = Bench::of("extends: fol");
    let mark = bench.names.mark();
    bench.declare("sort set letters x").unwrap();
    assert!(bench.read("x = y").is_err());
    bench.names.return_to(mark);
    assert!(bench.read("x = y").is_ok());
    assert_eq!(bench.names.facts.all("refl").count(), 1);
    bench.declare("sort set letters a").unwrap();
    bench.assert_instance("refl", &["a"], "a = a");
}

#[test]
fn absorbing_brings_in_what_was_gained_once() {
    let mut bench = Bench::of("extends: fol");
    let (start, mark) = (bench.names.clone(), bench.names.mark());
    bench.declare("sort set letters w").unwrap();
    bench.declare("constant u: set").unwrap();
    let formula = bench.read("w = u").unwrap();
    bench.names.facts.add("own", bench.kernel.declare_axiom("own", formula).unwrap());
    let library = std::mem::replace(&mut bench.names, start.clone());

    for variable in ["w2", "u"] {
        bench.used = VarSet::default();
        bench.note_use(variable);
        let error = start.clone().absorb(&mut bench.kernel, &library, mark, &bench.used).unwrap_err();
        assert!(error.title.contains("in use as a variable"));
    }
    let mut rival = start.clone();
    let formula = bench.read("p").unwrap();
    rival.facts.add("own", bench.kernel.declare_axiom("own", formula).unwrap());
    let error = rival.absorb(&mut bench.kernel, &library, mark, &VarSet::default()).unwrap_err();
    assert_eq!(error.title, "`own` is already the name of a declared axiom");

    for _ in 0..2 {
        bench.names.absorb(&mut bench.kernel, &library, mark, &VarSet::default()).unwrap();
    }
    bench.assert_states("own", "w = u");
    assert_eq!(["own", "refl"].map(|name| bench.names.facts.all(name).count()), [1, 2]);
}
