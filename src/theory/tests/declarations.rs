//! What a session adds to the names of its theory.

use super::{LoadedTheory, words};
use crate::signature::{Polarity, Role, VarSet};

#[test]
fn each_category_has_its_default_sorts() {
    let mut loaded = LoadedTheory::of("extends: fol");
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
        loaded.declare(what).unwrap();
    }
    loaded.assert_same("K P(f(c, x)) ↑ age(a) + c < x", "(K(P(f(c, x)))) nand ((age(a) plus c) less x)");
    loaded.assert_same("most x. g(e) & (sum y. y) = x & Raining", "most x (g(e) & ((sum y. y) = x) & Raining)");
    assert_eq!(loaded.symbol("K").role, Some(Role::Necessity));
    assert_eq!(loaded.symbol("g").arguments[0].polarity, Polarity::Mixed);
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
        let error = LoadedTheory::of(&format!("extends: {theory}")).declare(what).unwrap_err();
        assert!(words(&error).contains(says), "{what}: {error:?}");
        assert_eq!(error.span.unwrap().of(&format!("declare {what}")), underlined);
    }
}

#[test]
fn only_an_unused_letter_can_be_taken_over() {
    let mut loaded = LoadedTheory::of("extends: fol");
    loaded.note_use("x = y1");
    for what in ["constant x", "constant c \"y1\"", "sort set letters y"] {
        assert!(loaded.declare(what).unwrap_err().title.contains("in use as a variable"), "{what}");
    }
    loaded.declare("constant y").unwrap();
    loaded.declare("sort set letters z").unwrap();
    assert!(loaded.read("forall y. y = y").is_err() && loaded.read("x = z").is_err());
}

#[test]
fn returning_to_a_mark_takes_back_a_sort_and_its_copies() {
    let mut loaded = LoadedTheory::of("extends: fol");
    let mark = loaded.names.mark();
    loaded.declare("sort set letters x").unwrap();
    assert!(loaded.read("x = y").is_err());
    loaded.names.return_to(mark);
    assert!(loaded.read("x = y").is_ok());
    assert_eq!(loaded.names.facts.all("refl").count(), 1);
    loaded.declare("sort set letters a").unwrap();
    loaded.assert_instance("refl", &["a"], "a = a");
}

#[test]
fn absorbing_brings_in_what_was_gained_once() {
    let mut loaded = LoadedTheory::of("extends: fol");
    let start = loaded.names.clone();
    let mark = loaded.names.mark();
    loaded.declare("sort set letters w").unwrap();
    loaded.declare("constant u: set").unwrap();
    let formula = loaded.read("w = u").unwrap();
    loaded.names.facts.add("own", loaded.kernel.declare_axiom("own", formula).unwrap());
    let library = std::mem::replace(&mut loaded.names, start.clone());

    for variable in ["w2", "u"] {
        loaded.used = VarSet::default();
        loaded.note_use(variable);
        let error = start.clone().absorb(&mut loaded.kernel, &library, mark, &loaded.used).unwrap_err();
        assert!(error.title.contains("in use as a variable"));
    }
    let mut rival = start.clone();
    let formula = loaded.read("p").unwrap();
    rival.facts.add("own", loaded.kernel.declare_axiom("own", formula).unwrap());
    let error = rival.absorb(&mut loaded.kernel, &library, mark, &VarSet::default()).unwrap_err();
    assert_eq!(error.title, "`own` is already the name of a declared axiom");

    for _ in 0..2 {
        loaded.names.absorb(&mut loaded.kernel, &library, mark, &VarSet::default()).unwrap();
    }
    loaded.assert_states("own", "w = u");
    assert_eq!(["own", "refl"].map(|name| loaded.names.facts.all(name).count()), [1, 2]);
}
