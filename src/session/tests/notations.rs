//! The notations of textbooks are read, give way to every other reading, and get a warning where they mislead.

use super::{accepts, gives, refuses, run, warnings};
use crate::terms::Mode;

const RELATIONS: &str = "theory fol\ndeclare relation P/1, Q/1, R/2";

#[test]
fn usual_notations_mean_what_the_book_means() {
    for (opening, written, meant) in [
        (RELATIONS, "(∀x)P(x) -> Q(x)", "(forall x. P(x)) -> Q(x)"),
        (RELATIONS, "(∀x)(∃y)Rxy", "forall x. exists y. R(x, y)"),
        (RELATIONS, "∀x, P(x) -> Q(x)", "forall x. P(x) -> Q(x)"),
        (RELATIONS, "∀x, y (x = y) -> p", "(forall x. forall y. x = y) -> p"),
        (RELATIONS, "∃xP(x) & Qy", "(exists x. P(x)) & Q(y)"),
        (RELATIONS, "x ≠ y & x != y & x /= y & x \\neq y", "~x = y & ~x = y & ~x = y & ~x = y"),
        (RELATIONS, "[p | q] & r", "(p | q) & r"),
        (RELATIONS, "x_{1} = x_1", "x1 = x1"),
        ("theory prop", "p_1 && q || _|_", "p1 & q | false"),
        ("theory prop", "\\left(p \\, \\to \\; q\\right) \\to r", "(p -> q) -> r"),
        ("theory peano", "x · y × z = x \\cdot y", "x * y * z = x * y"),
        ("theory groups", "(x * y)⁻¹ = y^-1 * x^{-1}", "inv(x * y) = inv(y) * inv(x)"),
        ("theory vector-spaces", "a · u ≠ v", "~a * u = v"),
        ("theory peano\ndeclare variable n, m", "forall n m. n = m", "forall n. forall m. n = m"),
    ] {
        gives(&format!("{opening}\nassume {written}"), meant);
    }
    accepts("theory prop\ntheorem L1.8: p -> p\ntaut p -> p\nqed\nuse L1.8(q)");
}

#[test]
fn a_shorthand_gives_way_to_a_declaration() {
    for (declaration, written, meant) in [
        ("function factorial/1 postfix \"!\"", "x!=y", "x! = y"),
        ("function dot/2 infixl 80 \"·\"", "x · y = x", "x dot y = x"),
        ("relation apart/2 infix 60 \"≠\"", "x ≠ y", "x apart y"),
        ("constant x_1", "x_1 = x1", "x_1 = x1"),
        ("relation P/1, Px/0", "Px & Py", "Px & P(y)"),
    ] {
        gives(&format!("theory peano\ndeclare {declaration}\nassume {written}"), meant);
    }
    refuses("theory fol\nassume x = x\ndeclare variable x: formula", "already in use");
}

#[test]
fn likely_misreadings_get_a_warning_and_their_neighbours_none() {
    for (formula, warning) in [
        ("forall x ~(x' = y)", "`x'` is another variable"),
        ("exists x P(y)", "binds nothing"),
        ("forall x.P(x) -> forall x.Q(x)", "reaches over"),
        ("\\exists x~P(x)", "in LaTeX it is a space"),
    ] {
        let found = warnings(&format!("{RELATIONS}\nassume {formula}"));
        assert!(found.contains(warning), "{formula}: {found}");
    }
    for formula in ["forall x. p", "(forall x. P(x)) -> forall x. Q(x)", "exists x ~P(x)", "∃x~P(x)"] {
        assert_eq!(warnings(&format!("{RELATIONS}\nassume {formula}")), "", "{formula}");
    }
}

#[test]
fn a_large_pending_statement_is_matched_in_every_mode() {
    accepts(
        "theory fol\nlet D := x = x & x = x & x = x & x = x\nlet E := D & D & D & D & D & D & D & D & D & D & D & D & D
         let G := (r -> forall x. x = x)[r := E]\ntheorem t: x = x -> G -> x = x\nuse K(x = x, G)\nqed
         use t |- x = x -> (E -> forall z. z = z) -> x = x",
    );
}

#[test]
fn taut_works_from_each_textbook_form_of_the_classical_axiom() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = |axioms: &[&str]| {
        let mut theory = String::from(
            "variables: {formula: p q r}\nsymbols:\n  implies: {notation: infixr, spellings: '->', role: implication}
  not: {notation: prefix, spellings: '~', role: negation}
notation:\n  or(p, q): {means: ~p -> q, notation: infixl, spellings: '|', role: disjunction}
axioms:\n  K(p, q): p -> q -> p\n  S(p, q, r): (p -> q -> r) -> (p -> q) -> p -> r\n",
        );
        for (place, axiom) in axioms.iter().enumerate() {
            theory += &format!("  A{place}({}): {axiom}\n", if axiom.contains('q') { "p, q" } else { "p" });
        }
        std::fs::write(folder.path().join("book.yaml"), theory).unwrap();
        super::run_in(Mode::Both, folder.path(), "theory book.yaml\ntaut ((p -> q) -> p) -> ~~p").1
    };
    for axioms in [
        &["(~p -> ~q) -> (~p -> q) -> p"][..],
        &["(p -> q) -> (p -> ~q) -> ~p", "~~p -> p"],
        &["(p -> q) -> ~q -> ~p", "~~p -> p", "p -> ~~p"],
        &["(p -> ~q) -> q -> ~p", "~~p -> p"],
        &["(~p -> p) -> p", "p -> ~p -> q"],
        &["(p -> q) -> (~p -> q) -> q", "~p -> p -> q"],
    ] {
        outcome(axioms).unwrap_or_else(|error| panic!("{axioms:?}: {error:#?}"));
    }
    let error = outcome(&["~p -> p -> q"]).unwrap_err();
    assert!(error.title.contains("`(~p -> ~q) -> q -> p`"), "{}", error.title);
    assert!(run(Mode::Both, "theory intuitionistic\ntaut p | ~p").1.is_err());
}
