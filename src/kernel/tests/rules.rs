//! The primitive rules.

use super::{assert_refused, in_each_mode};
use crate::kernel::Refusal;
use crate::signature::Role;
use crate::terms::TermError;

#[test]
fn only_a_formula_can_be_granted() {
    in_each_mode(|f| {
        let term = f.read("s(x)");
        assert_refused!(f.kernel.assume(term), Refusal::NotAFormula(_));
        assert_refused!(f.kernel.premise(term), Refusal::NotAFormula(_));
        assert_refused!(f.kernel.declare_axiom("term", term), Refusal::NotAFormula(_));
        let hypothesis = f.assume("p");
        let premise = f.premise("p");
        assert!(hypothesis.hypotheses().contains(f.read("p")) && hypothesis.premises().is_empty());
        assert!(premise.premises().contains(f.read("p")) && premise.hypotheses().is_empty());
    });
}

#[test]
fn modus_ponens_needs_an_implication_from_the_minor_premise() {
    in_each_mode(|f| {
        let [minor, major, other, conjunction] = ["~p", "(q -> r)[q := ~p]", "~q", "~p & r"].map(|text| f.assume(text));
        let line = f.gives("r", |f| f.kernel.modus_ponens(&minor, &major));
        assert_eq!(*line.hypotheses(), minor.hypotheses().union(major.hypotheses()));
        assert_refused!(f.kernel.modus_ponens(&other, &major), Refusal::WrongAntecedent { .. });
        assert_refused!(f.kernel.modus_ponens(&minor, &conjunction), Refusal::LacksRole(Role::Implication, _));
    });
}

#[test]
fn bound_variables_are_compared_by_name() {
    in_each_mode(|f| {
        let [minor, major] = ["forall y. p", "(forall x. p) -> q"].map(|text| f.assume(text));
        assert_refused!(f.kernel.modus_ponens(&minor, &major), Refusal::WrongAntecedent { .. });
    });
}

#[test]
fn substitution_is_simultaneous_and_never_captures() {
    in_each_mode(|f| {
        let line = f.proved("R(x, y) -> p & forall x. R(x, z) & q");
        f.gives("R(y, x) -> P(x) & forall x. R(x, y) & q", |f| f.subst(&line, "x := y; y := x; z := y; p := P(x)"));
        assert_refused!(f.subst(&line, "z := s(x)"), Refusal::Term(TermError::Capture { .. }));
        let moved = f.subst(&line, "q := ~r").unwrap();
        assert_refused!(f.subst(&moved, "r := P(x)"), Refusal::Term(TermError::Capture { .. }));
    });
}

#[test]
fn substitution_keeps_sorts_and_kinds() {
    in_each_mode(|f| {
        let line = f.proved("i -> p");
        f.gives("j -> i", |f| f.subst(&line, "i := j; p := i"));
        assert_refused!(f.subst(&line, "p := c"), Refusal::Term(TermError::ReplacementSort { .. }));
        assert_refused!(f.subst(&line, "i := ~j"), Refusal::Term(TermError::NeedsVariable { .. }));
        assert_refused!(f.subst(&line, "i := p"), Refusal::Term(TermError::NeedsVariable { .. }));
    });
}

#[test]
fn substitution_spares_the_variables_of_hypotheses_and_premises() {
    in_each_mode(|f| {
        let line = f.under("p", "p & q");
        f.gives("p & p", |f| f.subst(&line, "q := p"));
        assert_refused!(f.subst(&line, "q := r; p := r"), Refusal::FreeInHypothesis { .. });
        let minor = f.premise("p");
        let major = f.proved("p -> p & q");
        let line = f.kernel.modus_ponens(&minor, &major).unwrap();
        f.gives("p & p", |f| f.subst(&line, "q := p"));
        assert_refused!(f.subst(&line, "p := r"), Refusal::FreeInPremise { .. });
    });
}

#[test]
fn generalization_needs_an_arbitrary_variable_and_a_universal_binder() {
    in_each_mode(|f| {
        let line = f.under("P(x) & forall y. P(y)", "R(x, y)");
        let premise = f.premise("P(x)");
        f.gives("forall y. R(x, y)", |f| f.generalize(&line, "y"));
        f.gives("forall x. P(x)", |f| f.generalize(&premise, "x"));
        assert_refused!(f.generalize(&line, "x"), Refusal::FreeInHypothesis { .. });
        assert_refused!(f.generalize(&line, "p"), Refusal::Term(TermError::CannotBind { .. }));
        let exists = f.symbol("exists");
        let y = f.var("y");
        assert_refused!(f.kernel.generalize(&line, exists, y), Refusal::LacksRole(Role::Universal, _));
    });
}

#[test]
fn instantiation_needs_a_universal_formula_and_a_term_that_is_free_for_its_variable() {
    in_each_mode(|f| {
        let line = f.assume("forall x. (exists y. R(x, y)) & forall x. P(x)");
        f.gives("(exists y. R(s(x), y)) & forall x. P(x)", |f| f.inst(&line, "s(x)"));
        f.gives("(exists y. R(x, y)) & forall x. P(x)", |f| f.kernel.instantiate(&line, None));
        assert_refused!(f.inst(&line, "s(y)"), Refusal::Term(TermError::Capture { .. }));
        assert_refused!(f.inst(&line, "p"), Refusal::Term(TermError::ReplacementSort { .. }));
        let existential = f.assume("exists x. P(x)");
        assert_refused!(f.inst(&existential, "c"), Refusal::LacksRole(Role::Universal, _));
    });
}

#[test]
fn necessitation_needs_a_theorem_and_a_necessity() {
    in_each_mode(|f| {
        let theorem = f.proved("p");
        let premise = f.premise("q");
        let conditional = f.under("P(c)", "p");
        f.gives("[]p", |f| f.nec(&theorem));
        f.gives("[]q", |f| f.nec(&premise));
        assert_refused!(f.nec(&conditional), Refusal::UnderHypothesis { .. });
        let diamond = f.symbol("<>");
        assert_refused!(f.kernel.necessitate(&theorem, diamond), Refusal::LacksRole(Role::Necessity, _));
    });
}
