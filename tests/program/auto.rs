//! `auto` as a user meets it, and TPTP problems.

use crate::common::Folder;

/// What `auto` has proved once, every later release must prove. `.ci/problems` holds it to the public problems.
pub const PROVED: &[&str] = &[
    "theory groups\nauto inv(x * y) = inv(y) * inv(x) from assoc, identity_left, inverse_left\nqed a\n\
     theorem b: forall x. x * x = e |- x * y = y * x\nauto x * y = y * x from 1, assoc, identity_left\nqed",
    "theory fol\ndeclare relation P/1, R/2\ndeclare function f/1\nauto exists x. P(x) -> forall y. P(y)\nqed a\n\
     auto ~exists x. forall y. R(y, x) <-> ~R(y, y)\nqed b\n\
     theorem c: exists x. forall y. y = x |- P(f(z)) -> P(z)\nauto\nqed",
    "theory vector-spaces\nauto 0 * v = O from scale_scalars, add_zero, vadd_assoc, vadd_zero, vadd_inverse\nqed a",
    "theory peano\nauto 0 + x = x from induction, add_zero, add_succ\nqed a",
    "theory modal-gl\nauto []p -> [][]p\nqed a\nauto []<>true -> []false\nqed b",
    "theory modal-s5\nauto <>[]p -> []<>p\nqed a\nrule b: <>p -> q |- p -> []q\nauto\nqed",
    "theory epistemic\nauto [a][b]p & ~[a]q -> [a]p & [a]~[a]q\nqed a",
    "theory intuitionistic\nauto ~~(((p -> q) -> p) -> p)\nqed a\nauto ~(p <-> ~p)\nqed b",
    "theory modal-fol\ndeclare relation P/1\nauto [](forall x. P(x)) -> forall x. []P(x)\nqed a",
];

#[test]
fn what_was_proved_stays_proved_and_its_export_verifies() {
    for session in PROVED {
        Folder::with(&[("s", session)]).run("verify --recheck s").exits(0);
    }
}

#[test]
fn the_steps_are_lemmas_and_hint_warns_first() {
    let folder = Folder::with(&[]);
    let commands = "auto inv(inv(x)) = x from assoc, identity_left, inverse_left\nshow 1 --steps";
    let run = folder.pipe("groups", commands).exits(0).prints("the fact assoc").prints("proof by contradiction");
    assert!(run.output.lines().count() < 25, "{}", run.output);
    folder
        .pipe("modal-s4", "theorem t: <>[]p -> []<>p\nhint\ncountermodel\nabort")
        .reports("`t` has no proof")
        .prints("w0 -> w1");
    folder.pipe("groups", "theorem t: e * x = x\nhint\nabort").never_says("countermodel");
}

#[test]
fn a_countermodel_has_status_1_and_can_be_drawn() {
    let folder = Folder::with(&[("s", "theory intuitionistic\nauto p | ~p"), ("fine", "theory prop")]);
    folder.run("verify s").exits(1).reports("w1: holds p");
    folder.run("export --to dot --countermodel s").exits(0).prints("digraph countermodel");
    folder.run("export --to dot --countermodel fine").exits(2);
}

#[test]
fn problems_become_sessions_that_end_in_auto() {
    let problems = [
        (include_str!("../problems/ancestors.p"), 0),
        (include_str!("../problems/involution.p"), 0),
        (include_str!("../problems/converse.p"), 1),
    ];
    for (problem, status) in problems {
        let folder = Folder::with(&[("a.p", problem)]);
        let session = folder.run("import a.p").exits(0).prints("auto\nqed").output;
        Folder::with(&[("s", &session)]).run("verify s").exits(status);
        folder.run("import --check a.p").exits(status);
    }
    let folder = Folder::with(&[("a.p", "fof(a, conjecture, p | ~p).")]);
    folder.run("import --check a.p").exits(0);
    folder.run("import --check --theory intuitionistic a.p").exits(1);
}

#[test]
fn includes_are_found_selected_and_never_circular() {
    let folder = Folder::with(&[
        ("Axioms/A.ax", "fof(one, axiom, p). fof(two, axiom, q)."),
        ("Problems/X/all.p", "include('Axioms/A.ax'). fof(c, conjecture, q)."),
        ("Problems/X/some.p", "include('Axioms/A.ax', [one]). fof(c, conjecture, q)."),
        ("typo.p", "include('Axioms/A.ax', [ono])."),
        ("loop.p", "include('loop.p')."),
    ]);
    folder.run("import --check Problems/X/all.p").exits(0);
    folder.run("import --check Problems/X/some.p").exits(1);
    folder.run("import typo.p").exits(2).reports("`one`");
    folder.run("import loop.p").exits(2).reports("includes itself");
}

#[test]
fn what_would_change_the_meaning_is_refused_with_its_place() {
    let refused = [
        ("fof(a, axiom, p & q | r).", "without brackets"),
        ("fof(a, conjecture, 1 != 2).", "fixed meaning"),
        ("% typed\ntff(a, type, p: $o).", "a.p:2:1"),
        ("fof(a, conjectur, p).", "`conjecture`"),
    ];
    for (problem, words) in refused {
        Folder::with(&[("a.p", problem)]).run("import a.p").exits(2).reports(words);
    }
}
