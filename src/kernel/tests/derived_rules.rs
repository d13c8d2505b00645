//! Each side condition that held in a rule's proof binds the rule's instances.

use super::{assert_refused, in_each_mode};
use crate::kernel::Refusal;
use crate::terms::TermError;

#[test]
fn a_rule_made_by_modus_ponens_asks_for_nothing() {
    in_each_mode(|f| {
        let minor = f.premise("p");
        let major = f.premise("p -> q");
        let line = f.kernel.modus_ponens(&minor, &major).unwrap();
        let rule = f.rule(&["p", "p -> q"], "q", &line).unwrap();
        let minor = f.assume("P(x)");
        let major = f.assume("P(x) -> p");
        f.gives("p", |f| f.cite(&rule, "p := P(x); q := p", &[&minor, &major]));
    });
}

#[test]
fn generalization_demands_an_arbitrary_variable_also_through_another_rule() {
    in_each_mode(|f| {
        let premise = f.premise("p");
        let line = f.generalize(&premise, "x").unwrap();
        let inner = f.rule(&["p"], "forall x. p", &line).unwrap();
        let line = f.cite(&inner, "", &[&premise]).unwrap();
        for rule in [inner, f.rule(&["p"], "forall x. p", &line).unwrap()] {
            let source = f.under("P(y)", "R(x, y)");
            f.gives("forall x. R(x, y)", |f| f.cite(&rule, "p := R(x, y)", &[&source]));
            assert_refused!(f.cite(&rule, "p := R(x, y); x := y", &[&source]), Refusal::FreeInHypothesis { .. });
        }
    });
}

#[test]
fn necessitation_demands_a_theorem_of_just_the_premises_behind_it() {
    in_each_mode(|f| {
        let premise = f.premise("p");
        let major = f.premise("[]p -> q");
        let direct = f.nec(&premise).unwrap();
        let of_theory = f.postulate(&["p"], "[]p");
        for boxed in [direct, f.cite(&of_theory, "", &[&premise]).unwrap()] {
            let line = f.kernel.modus_ponens(&boxed, &major).unwrap();
            let rule = f.rule(&["[]p -> q", "p"], "q", &line).unwrap();
            let major = f.assume("[]p -> q");
            let proved = f.proved("p");
            let assumed = f.assume("p");
            f.gives("q", |f| f.cite(&rule, "", &[&major, &proved]));
            assert_refused!(f.cite(&rule, "", &[&major, &assumed]), Refusal::UnderHypothesis { .. });
        }
    });
}

#[test]
fn instantiation_finds_the_same_occurrences_and_captures_nothing() {
    in_each_mode(|f| {
        let premise = f.premise("forall x. p & exists y. R(x, y)");
        let line = f.inst(&premise, "z").unwrap();
        let rule = f.rule(&["forall x. p & exists y. R(x, y)"], "p & exists y. R(z, y)", &line).unwrap();
        let [good, bad] = ["y", "x"].map(|name| f.assume(&format!("forall x. P({name}) & exists y. R(x, y)")));
        f.gives("P(y) & exists y. R(x, y)", |f| f.cite(&rule, "p := P(y); z := x", &[&good]));
        assert_refused!(f.cite(&rule, "p := P(x)", &[&bad]), Refusal::MustNotBeFree { .. });
        assert_refused!(f.cite(&rule, "p := P(y); z := y", &[&good]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn removing_a_quantifier_with_no_term_lets_its_variable_in() {
    in_each_mode(|f| {
        let premise = f.premise("forall x. p");
        let source = f.assume("forall x. P(x)");
        let line = f.kernel.instantiate(&premise, None).unwrap();
        let rule = f.rule(&["forall x. p"], "p", &line).unwrap();
        f.gives("P(x)", |f| f.cite(&rule, "p := P(x)", &[&source]));
    });
}

#[test]
fn the_conditions_of_a_cited_scheme_or_theorem_are_inherited() {
    in_each_mode(|f| {
        for fact in [f.vacuous(), f.axiom("p -> forall x. p")] {
            let line = f.cite(&fact, "p := q & exists x. r", &[]).unwrap();
            let rule = f.rule(&[], "q & (exists x. r) -> forall x. q & exists x. r", &line).unwrap();
            assert!(f.cite(&rule, "q := P(y); r := P(x)", &[]).is_ok());
            assert_refused!(f.cite(&rule, "q := P(x)", &[]), Refusal::MustNotBeFree { .. });
        }
    });
}

#[test]
fn a_substitution_in_a_cited_scheme_is_inherited() {
    in_each_mode(|f| {
        let scheme = f.postulate(&[], "(forall x. p) -> p[x := c]");
        let line = f.cite(&scheme, "", &[]).unwrap();
        let rule = f.rule(&[], "(forall x. p) -> p", &line).unwrap();
        f.gives("(forall x. P(y)) -> P(y)", |f| f.cite(&rule, "p := P(y)", &[]));
        assert_refused!(f.cite(&rule, "p := P(x)", &[]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn a_fixed_variable_of_a_cited_scheme_stays_a_variable() {
    in_each_mode(|f| {
        let mut scheme = f.scheme(&[], "R(x, y)");
        scheme.conditions.fixed = f.variables("x");
        let scheme = f.kernel.postulate("fixed", scheme);
        let line = f.cite(&scheme, "x := z", &[]).unwrap();
        let rule = f.rule(&[], "R(z, y)", &line).unwrap();
        f.gives("R(x, c)", |f| f.cite(&rule, "z := x; y := c", &[]));
        assert_refused!(f.cite(&rule, "z := c", &[]), Refusal::Term(TermError::NeedsVariable { .. }));
    });
}

#[test]
fn a_context_gains_no_second_hole() {
    in_each_mode(|f| {
        let mut scheme = f.scheme(&[], "p -> X");
        scheme.contexts = f.projection().contexts().to_vec();
        let scheme = f.kernel.postulate("conjunct", scheme);
        let line = f.cite(&scheme, "p := r & X", &[]).unwrap();
        let rule = f.rule(&[], "r & X -> X", &line).unwrap();
        f.gives("Y & X -> X", |f| f.cite(&rule, "r := Y", &[]));
        assert_refused!(f.cite(&rule, "r := X", &[]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn bound_variables_stay_distinct_even_in_an_unused_premise() {
    in_each_mode(|f| {
        let two = f.premise("forall x y. p");
        let line = f.proved("q");
        let swapped = f.assume("forall y x. p");
        let merged = f.assume("forall y y. p");
        for (conclusion, line) in [("forall x y. p", two), ("q", line)] {
            let rule = f.rule(&["forall x y. p"], conclusion, &line).unwrap();
            assert!(f.cite(&rule, "x := y; y := x", &[&swapped]).is_ok());
            assert_refused!(f.cite(&rule, "x := y", &[&merged]), Refusal::Merged { .. });
        }
    });
}

#[test]
fn a_fixed_point_inside_the_proof_stays_positive() {
    in_each_mode(|f| {
        let minor = f.postulate(&[], "mu X. p");
        let major = f.postulate(&[], "(mu X. p) -> p & X");
        let minor = f.cite(&minor, "", &[]).unwrap();
        let major = f.cite(&major, "", &[]).unwrap();
        let line = f.kernel.modus_ponens(&minor, &major).unwrap();
        let rule = f.rule(&[], "p & X", &line).unwrap();
        f.gives("~Y & X", |f| f.cite(&rule, "p := ~Y", &[]));
        assert_refused!(f.cite(&rule, "p := ~X", &[]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn a_variable_that_only_the_proof_has_is_fresh() {
    in_each_mode(|f| {
        let premise = f.premise("p");
        let source = f.assume("P(x)");
        let general = f.generalize(&premise, "x").unwrap();
        let line = f.inst(&general, "c").unwrap();
        let rule = f.rule(&["p"], "p", &line).unwrap();
        f.gives("P(x)", |f| f.cite(&rule, "p := P(x)", &[&source]));
    });
}

#[test]
fn a_substitution_passes_conditions_on_to_its_values() {
    in_each_mode(|f| {
        let scheme = f.vacuous();
        let line = f.cite(&scheme, "", &[]).unwrap();
        let line = f.subst(&line, "p := ~q").unwrap();
        let rule = f.rule(&["p"], "~q -> forall x. ~q", &line).unwrap();
        let source = f.assume("P(x)");
        f.gives("~P(y) -> forall x. ~P(y)", |f| f.cite(&rule, "p := P(x); q := P(y)", &[&source]));
        assert_refused!(f.cite(&rule, "p := P(x); q := P(x)", &[&source]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn a_substitution_for_a_fixed_variable_keeps_it_out_of_the_line_and_its_premises() {
    in_each_mode(|f| {
        let minor = f.premise("p");
        let major = f.proved("p -> q & P(x) & forall x. P(x)");
        let line = f.kernel.modus_ponens(&minor, &major).unwrap();
        let line = f.subst(&line, "x := c").unwrap();
        let rule = f.rule(&["p"], "q & P(c) & forall x. P(x)", &line).unwrap();
        let plain = f.under("P(y)", "p");
        let open = f.proved("P(x)");
        let conditional = f.under("P(x)", "p");
        assert!(f.cite(&rule, "q := P(y)", &[&plain]).is_ok());
        assert_refused!(f.cite(&rule, "q := P(x)", &[&plain]), Refusal::MustNotBeFree { .. });
        assert_refused!(f.cite(&rule, "p := P(x)", &[&open]), Refusal::MustNotBeFree { .. });
        assert_refused!(f.cite(&rule, "", &[&conditional]), Refusal::FreeInHypothesis { .. });
    });
}

#[test]
fn a_substitution_that_breaks_a_condition_does_not_shed_it() {
    in_each_mode(|f| {
        let scheme = f.vacuous();
        let major = f.postulate(&[], "(p -> forall x. p) -> p & q");
        let minor = f.cite(&scheme, "", &[]).unwrap();
        let major = f.cite(&major, "", &[]).unwrap();
        let line = f.kernel.modus_ponens(&minor, &major).unwrap();
        let line = f.subst(&line, "p := P(x)").unwrap();
        let rule = f.rule(&[], "P(x) & q", &line).unwrap();
        f.gives("P(x) & P(x)", |f| f.cite(&rule, "q := P(x)", &[]));
        let required = f.kernel.requirements(&line).unwrap();
        assert_eq!(required.of_lines[&line.serial()].not_free[&f.var("x")], f.variables("p"));
    });
}

#[test]
fn a_variable_generalized_under_a_hypothesis_is_kept_out_of_it() {
    in_each_mode(|f| {
        let hypothesis = f.assume("p");
        let line = f.generalize(&hypothesis, "x").unwrap();
        let required = f.kernel.requirements(&line).unwrap();
        assert_eq!(required.of_lines[&line.serial()].not_free[&f.var("x")], f.variables("p"));
    });
}

#[test]
fn a_substitution_leaves_the_conditions_on_other_variables() {
    in_each_mode(|f| {
        let scheme = f.vacuous();
        let line = f.cite(&scheme, "p := p & q", &[]).unwrap();
        let line = f.subst(&line, "q := P(c)").unwrap();
        let rule = f.rule(&[], "p & P(c) -> forall x. p & P(c)", &line).unwrap();
        assert!(f.cite(&rule, "p := P(y)", &[]).is_ok());
        assert_refused!(f.cite(&rule, "p := P(x)", &[]), Refusal::MustNotBeFree { .. });
    });
}

#[test]
fn variables_stay_distinct_where_a_step_needs_it_and_no_line_shows_it() {
    in_each_mode(|f| {
        let mut spare = f.scheme(&[], "R(x, y)");
        spare.parameters.push(f.var("p"));
        let mut kept_out = f.scheme(&[], "R(x, y)");
        for name in ["x", "y"] {
            kept_out.conditions.forbid(f.var(name), &f.variables("p"));
        }
        let spare = f.kernel.postulate("spare", spare);
        let kept_out = f.kernel.postulate("kept out", kept_out);
        let vanishing = f.postulate(&[], "R(x, y)[p := forall x y. q]");
        let idle = f.postulate(&[], "R(x, y)[x := x, y := y]");
        let plain = f.proved("R(x, y)");
        let steps = [
            f.cite(&spare, "p := forall x y. q", &[]),
            f.cite(&kept_out, "", &[]),
            f.cite(&vanishing, "", &[]),
            f.cite(&idle, "", &[]),
            f.subst(&plain, "p := forall x y. q"),
        ];
        for step in steps {
            let rule = f.rule(&[], "R(x, y)", &step.unwrap()).unwrap();
            f.gives("R(y, x)", |f| f.cite(&rule, "x := y; y := x", &[]));
            assert_refused!(f.cite(&rule, "x := y", &[]), Refusal::Merged { .. });
        }
    });
}
