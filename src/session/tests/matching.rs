//! Matching logic: each side condition from both sides, and the tactics, whose connectives are only notation here.

use super::{gives, refuses};

#[track_caller]
fn proves(steps: &str, formula: &str) {
    gives(&format!("theory matching\n{steps}"), formula);
}

#[track_caller]
fn refused(steps: &str, expected: &str) {
    refuses(&format!("theory matching\n{steps}"), expected);
}

const NOT_POSITIVE: &str = "to occur only positively";
const NOT_ELEMENT: &str = "only an element variable";
const NOT_THEOREM: &str = "applies only to theorems";

#[test]
fn a_fixpoint_needs_a_positive_body() {
    for pattern in ["mu Y. ~~Y", "mu Y. p @ Y", "mu Y. exists x. x @ Y", "mu Y. ~mu Y. Y", "nu Y. p & Y"] {
        proves(&format!("assume {pattern}"), pattern);
    }
    for pattern in ["mu Y. ~Y", "mu Y. Y -> p", "mu Y. Y | ~Y", "mu Y. p @ ~Y", "mu Y. Y <-> p", "nu Y. ~Y"] {
        refused(&format!("assume {pattern}"), NOT_POSITIVE);
    }
    refused("use K(mu Y. p, q)\nsubst 1 p := ~Y", "would capture `Y`");
}

#[test]
fn each_binder_takes_its_own_kind_of_variable() {
    refused("assume mu x. x", "cannot bind `x`, an element variable");
    refused("assume exists X. X", "cannot bind `X`, a set variable");
}

#[test]
fn only_an_element_variable_replaces_an_element_variable() {
    proves("use existence(y)", "exists y. y");
    refused("use existence(p)", NOT_ELEMENT);
    proves("use K(x, p)\nsubst 1 x := y, p := q @ x", "y -> q @ x -> y");
    refused("use K(x, p)\nsubst 1 x := y @ y", NOT_ELEMENT);
    proves("use ex_intro(x, x @ p, y)", "y @ p -> exists x. x @ p");
    refused("use ex_intro(x, x, p)", NOT_ELEMENT);
    refused("use ex_intro(x, exists y. x @ y, y)", "would capture `y`");
}

#[test]
fn prefix_needs_a_positive_body_and_no_capture() {
    proves("use prefix(Y, p @ Y)", "p @ (mu Y. p @ Y) -> mu Y. p @ Y");
    refused("use prefix(Y, ~Y)", NOT_POSITIVE);
    refused("use prefix(Y, x @ exists x. Y)", "would capture `x`");
    refused("use prefix(Y, Z @ mu Z. Y)", "would capture `Z`");
}

#[test]
fn an_existential_leaves_an_application_only_past_what_does_not_mention_it() {
    proves("use prop_ex_left(x, x, y)", "(exists x. x) @ y -> exists x. x @ y");
    proves("use prop_ex_right(x, x, y)", "y @ (exists x. x) -> exists x. y @ x");
    refused("use prop_ex_left(x, x, p @ x)", "`x` must not be free in `q`");
    refused("use prop_ex_right(x, x, p @ x)", "`x` must not be free in `q`");
}

#[test]
fn singleton_takes_only_application_contexts() {
    proves("use singleton(H, q @ H @ r, H, x, p)", "~(q @ (x & p) @ r & (x & ~p))");
    for other in ["q", "H @ H", "~H", "q @ (H | r)", "exists y. H", "mu Y. H"] {
        refused(&format!("use singleton(H, {other}, H, x, p)"), "given for `C`, is not a context");
        refused(&format!("use singleton(H, H, {other}, x, p)"), "given for `D`, is not a context");
    }
    refused("use singleton(H, H, H, q, p)", NOT_ELEMENT);
}

#[test]
fn ex_gen_needs_a_consequent_without_the_variable() {
    proves("taut x & p -> p\napply ex_gen 1", "(exists x. x & p) -> p");
    refused("taut x -> x\napply ex_gen 1", "`x` must not be free in `q`");
}

#[test]
fn kt_needs_a_positive_body_and_no_capture() {
    proves("taut q & p -> q\napply kt 1 |- (mu Y. Y & p) -> q", "(mu Y. Y & p) -> q");
    refused("taut ~true -> true\napply kt 1 with X := Y, p := ~Y", NOT_POSITIVE);
    refused("axiom up: (exists x. x) -> x\nuse up\napply kt 1 with X := Y, p := exists x. Y", "would capture `x`");
}

#[test]
fn rules_take_theorems_and_no_hypotheses() {
    proves("taut p & q -> p\napply frame_left 1 with r := x", "(p & q) @ x -> p @ x");
    proves("taut p & q -> p\napply frame_right 1 with r := x", "x @ (p & q) -> x @ p");
    for step in ["frame_left 1", "frame_right 1", "ex_gen 1", "kt 1 with X := Y, p := p"] {
        refused(&format!("assume p -> q\napply {step}"), NOT_THEOREM);
    }
}

#[test]
fn discharge_does_not_get_round_a_rule() {
    for rule in ["frame_left", "frame_right", "ex_gen"] {
        refused(&format!("assume q\ntaut p -> q from 1\napply {rule} 2"), NOT_THEOREM);
        refused(&format!("assume r\nassume q\ndischarge 2 1\napply {rule} 3"), NOT_THEOREM);
    }
    let framed = "rule framed: p -> q |- r @ p -> r @ q\napply frame_right 1 with r := r";
    refused(&format!("{framed}\ndischarge 2 1"), "line 1 is not a hypothesis");
    refused(&format!("{framed}\nqed\nassume p -> q\napply framed 1"), NOT_THEOREM);
    proves("assume p\ndischarge 1 1\napply frame_right 2 with r := x", "x @ p -> x @ p");
}

#[test]
fn taut_and_discharge_see_through_notation() {
    proves("taut p & q <-> q & p", "p & q <-> q & p");
    proves("assume p @ x & q\ntaut q from 1\ndischarge 2 1", "p @ x & q -> q");
    refused("taut p @ q -> q @ p", "does not follow by propositional logic");
}

#[test]
fn rewrite_goes_under_application_and_binders_only_with_a_theorem() {
    for shape in ["r @ _", "_ @ r", "exists x. x & _", "mu Y. _ @ Y"] {
        let before = shape.replace('_', "(p & p)");
        let after = shape.replace('_', "p");
        proves(&format!("taut p & p <-> p\nassume {before}\nrewrite 2 with 1"), &after);
    }
    proves("taut ~~Y <-> Y\nassume mu Y. r @ ~~Y\nrewrite 2 with 1", "mu Y. r @ Y");
    for pattern in ["r @ p", "p @ r", "mu Y. p @ Y"] {
        refused(&format!("assume p <-> q\nassume {pattern}\nrewrite 2 with 1"), "hypothesis");
    }
}

#[test]
fn rename_changes_either_binder() {
    proves("assume exists x. x @ p\nrename 1 x := y", "exists y. y @ p");
    proves("assume mu Y. p @ Y\nrename 1 Y := Z", "mu Z. p @ Z");
    refused("assume exists x. x @ y\nrename 1 x := y", "capture");
    refused("assume mu Y. Z @ Y\nrename 1 Y := Z", "capture");
}

#[test]
fn a_witness_must_leave_the_conclusion() {
    let start = "assume exists x. x & p\nwitness 1 y";
    proves(&format!("{start}\ntaut p from 2\nconclude 3 2\ndischarge 4 1"), "(exists x. x & p) -> p");
    refused(&format!("{start}\ntaut y from 2\nconclude 3 2"), "the witness `y` is free");
}

#[test]
fn a_bound_variable_of_a_fact_stays_apart_from_the_one_in_false() {
    let fact = "taut (mu Y. Y @ p) -> true\nqed same";
    proves(&format!("{fact}\nuse same with Y := Z"), "(mu Z. Z @ p) -> true");
    refused(&format!("{fact}\nuse same with Y := X"), "would both become `X`");
    proves(&format!("{fact}\nuse same\nrename 1 Y := X"), "(mu X. X @ p) -> true");
}
