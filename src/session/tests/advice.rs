//! Advice keeps the meaning, and following it gets further.

use super::{refuses, run, words};
use crate::terms::Mode;

/// Follows the first fix of each error in turn, and returns the last line or goal once the command is accepted.
#[track_caller]
fn after_following_advice(opening: &str, command: &str) -> String {
    const MOST_FIXES: usize = 4;
    let mut text = format!("{opening}\n{command}");
    for _ in 0..=MOST_FIXES {
        let (mut session, result) = run(Mode::Both, &text);
        let Err(error) = result else {
            let proof = session.proof();
            let goal = proof.goal.as_ref().map(|goal| goal.conclusion);
            let last = goal.or(proof.rows.last().map(|row| row.line.formula()));
            return last.map_or("proved".into(), |formula| session.language().show(formula));
        };
        let fix = error.fixes.first().unwrap_or_else(|| panic!("no fix for {text}: {error:#?}"));
        let written = &error.place.as_ref().unwrap().text;
        text = format!("{}{}", text.strip_suffix(written).unwrap(), fix.edit.applied_to(written));
    }
    panic!("the advice loops: {text}");
}

#[test]
fn each_fix_leads_to_what_was_meant() {
    for (opening, command, meant) in [
        ("theory prop", "assume p v q v r", "p | q | r"),
        ("theory prop", "assume -p -> -q", "~p -> ~q"),
        ("theory prop", "assume p == q", "p <-> q"),
        ("theory prop", "theorem t: p, q |= p", "p"),
        ("theory prop", "taut F -> q", "false -> q"),
        ("theory prop", "taut q -> T", "q -> true"),
        ("theory prop", "asume p", "p"),
        ("theory prop", "use and_lef", "p & q -> p"),
        ("theory prop", "use excluded_middle", "p | ~p"),
        ("theory modal-k", "assume Lp -> Mp", "[]p -> <>p"),
        ("theory fol", "assume Ax(x = x)", "forall x. x = x"),
        ("theory fol", "assume Ex(x = x)", "exists x. x = x"),
        ("theory fol", "assume forall x Fx -> Gxy", "(forall x. F(x)) -> G(x, y)"),
        ("theory peano", "assume ∀n (n * 0 = 0)", "forall n. n * 0 = 0"),
        ("theory fol", "assume f(x) = x", "f(x) = x"),
        ("theory fol\ntheorem t: forall x. x = x\nuse refl(y)\ngen 1 y", "qed", "proved"),
    ] {
        assert_eq!(after_following_advice(opening, command), meant, "{command}");
    }
}

#[test]
fn no_advice_changes_the_meaning_or_names_an_unrelated_theory() {
    for (text, misleading) in [
        ("theory peano\nassume x >= y", "did you mean"),
        ("theory prop\nassume p <~> q", "<->"),
        ("theory prop\nassume -p", "fields"),
        ("theory fol\nassume Fx", "Fx/0"),
        ("theory peano\nassume ∀n (n = n)", "function"),
        ("theory fol\nassume ? [Y] : Y = Y", "encoding"),
    ] {
        let error = run(Mode::Both, text).1.unwrap_err();
        assert!(!words(&error).contains(misleading), "{text}: {}", words(&error));
    }
}

#[test]
fn an_error_says_where_a_name_is_and_what_differs() {
    refuses("theory modal-k\nuse four", "start with `theory modal-s4`");
    refuses("theory fol\nuse eq_sym", "`include equality`");
    refuses("theory fol\nassume forall x. x = x |- forall y. y = y", "only in the names of bound variables");
    refuses("theory fol\nassume x = y\nrewrite 1 with 1 |- y = x", "both directions at once");
}
