//! `auto` at the edges of what it may assume.

use super::{accepts, gives, refuses};

const FOL: &str = "theory fol\ndeclare relation P/1, R/2\ndeclare function f/1\n";

#[test]
fn the_variables_of_hypotheses_and_witnesses_stay_fixed() {
    refuses(&format!("{FOL}assume P(x)\nauto forall x. P(x) from 1"), "countermodel");
    refuses(&format!("{FOL}assume P(x)\nauto P(y) from 1"), "countermodel");
    refuses(&format!("{FOL}assume exists x. P(x)\nwitness 1 y\nauto P(z) from 2"), "countermodel");
    accepts(&format!("{FOL}theorem t: P(x) |- exists x. P(x)\nauto\nqed"));
    gives(&format!("{FOL}axiom all: P(x)\nuse all\nauto P(f(y)) from 1"), "P(f(y))");
}

#[test]
fn a_premise_may_be_generalized_and_has_no_instances() {
    accepts(&format!("{FOL}rule r: P(x) |- forall x. P(x)\nauto\nqed"));
    accepts("theory modal-k\nrule r: p -> q |- <>p -> <>q\nauto\nqed");
    refuses("theory modal-k\ntheorem t: p -> q |- <>p -> <>q\nauto", "countermodel");
    refuses("theory modal-k\nrule r: p |- q\nauto", "countermodel");
}

#[test]
fn sorts_have_domains_of_their_own() {
    let start = "theory fol\ndeclare sort vector letters u v\ndeclare relation R(term, vector)\n";
    accepts(&format!("{start}theorem t: exists u. forall x. R(x, u) |- forall x. exists u. R(x, u)\nauto\nqed"));
    refuses(&format!("{start}theorem t: forall x y. x = y |- forall u v. u = v\nauto"), "{term#0, vector#0, vector#1}");
}

#[test]
fn a_countermodel_is_as_small_as_can_be() {
    refuses("theory modal-k\nauto []p -> p", "model of 1 world");
    refuses("theory modal-t\nauto []p -> [][]p", "model of 3 worlds");
    refuses("theory intuitionistic\nauto ~~p -> p", "w0: no atom holds; then comes w1\n  w1: holds p");
    refuses("theory prop\nauto p -> q", "`p` is true and `q` is false");
    refuses("theory groups\nauto x * y = y * x", " * | #0 #1");
}

#[test]
fn a_model_that_may_break_an_axiom_claims_less() {
    refuses("theory groups\nauto e * x = x", "does not follow from what was cited");
    refuses("theory modal-k\naxiom t: []p -> p\nauto []q -> q", "does not follow from what was cited");
    gives("theory modal-k\naxiom t: []p -> p\nauto [][]q -> q from t", "[][]q -> q");
    gives("theory peano\nauto 0 + x = x from induction, add_zero, add_succ", "0 + x = x");
    refuses("theory peano\nauto x = s(x) from induction", "cannot tell");
}

#[test]
fn without_a_complete_method_it_proves_what_it_can_and_refutes_nothing() {
    let start = "theory modal-fol\ndeclare relation P/1\n";
    accepts(&format!("{start}theorem t: [](forall x. P(x)) -> forall x. []P(x)\nauto\nqed"));
    accepts(&format!("{start}theorem t: (exists x. []P(x)) -> [](exists x. P(x))\nauto\nqed"));
    refuses(&format!("{start}auto (forall x. []P(x)) -> [](forall x. P(x))"), "cannot tell");
    gives("theory matching\nauto p & q -> q", "p & q -> q");
    refuses("theory matching\nauto p -> q", "cannot tell");
}

#[test]
fn a_formula_with_only_infinite_countermodels_meets_the_limit() {
    let order = "forall x. R(x, f(x)), forall x. ~R(x, x), forall x y z. R(x, y) & R(y, z) -> R(x, z)";
    refuses(&format!("{FOL}theorem t: {order} |- false\nauto"), "gave up");
}

#[test]
fn definitions_are_known_and_the_word_reserves_no_name() {
    accepts(&format!("{FOL}define relation D(x) := exists y. R(x, y)\ntheorem t: R(x, x) |- D(x)\nauto\nqed"));
    accepts(
        "theory prop\ndeclare symbol countermodel\ntheorem auto: countermodel -> countermodel\nauto\nqed\nuse auto\nqed b",
    );
    refuses("theory intuitionistic\ntaut p -> p", "`auto` decides");
}
