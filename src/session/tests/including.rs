//! Tests `include` with the libraries and with files.

use super::{MODES, accepts, gives, refuses, run_in, words};

const SAME: (&str, &str) = ("same", "theory prop\ntaut x -> x\nqed same");

/// For each mode, the words of the error that the text meets in a folder of these files.
fn errors(files: &[(&str, &str)], text: &str) -> [Option<String>; 3] {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(format!("{name}.proof")), text).unwrap();
    }
    MODES.map(|mode| run_in(mode, folder.path(), text).1.err().map(|error| words(&error)))
}

#[track_caller]
fn accepts_with(files: &[(&str, &str)], text: &str) {
    assert_eq!(errors(files, text), [None, None, None]);
}

#[track_caller]
fn refuses_with(files: &[(&str, &str)], text: &str, expected: &str) {
    for error in errors(files, text) {
        let error = error.expect("the text must be refused");
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_library_loads_only_on_request() {
    refuses("theory prop\nuse syllogism", "syllogism");
    accepts("theory prop\ntaut p | ~p\nqed id");
    gives("theory prop\ninclude propositional\nuse id(q)", "q -> q");
    refuses("theory prop\ninclude propositionl", "the libraries are");
}

#[test]
fn the_libraries_work_together_at_open_formulas() {
    accepts(
        "theory fol\ndeclare relation P/1\ninclude propositional\ninclude quantifiers\ninclude equality\n\
         use double_negation(P(x))\nuse not_forall |- ~(forall y. P(y)) <-> exists y. ~P(y)\n\
         use prenex_all_or |- (forall x. P(x)) | P(y) <-> forall x. P(x) | P(y)\nuse eq_sym(y, x)",
    );
}

#[test]
fn a_library_rule_keeps_its_conditions() {
    refuses("theory fol\ninclude quantifiers\nuse all_vacuous |- (forall x. x = y) <-> x = y", "free");
}

#[test]
fn a_diamond_brings_each_file_once() {
    let side = "theory prop\ninclude same";
    accepts_with(&[SAME, ("left", side), ("right", side)], "theory prop\ninclude left\ninclude right\nuse same(q)");
}

#[test]
fn a_cycle_is_reported() {
    let files = [("a", "theory prop\ninclude b"), ("b", "theory prop\ninclude a")];
    refuses_with(&files, "theory prop\ninclude a", "a includes b includes a");
}

#[test]
fn a_wrong_or_unfinished_file_is_refused() {
    for text in ["theory prop\ntaut p", "theory prop\ntheorem open: p"] {
        refuses_with(&[("bad", text)], "theory prop\ninclude bad", "bad cannot be included");
    }
}

#[test]
fn another_theory_is_refused() {
    refuses("theory modal-k\ninclude equality", "the theory fol is not modal-k");
}

#[test]
fn a_file_keeps_its_letters_and_cannot_see_our_names() {
    accepts_with(&[SAME], "theory fol\ninclude same\nuse same(x = y) |- x = y -> x = y");
    let files = [("peek", "theory prop\nuse ours")];
    refuses_with(&files, "theory prop\naxiom ours: p\ninclude peek", "peek cannot be included");
}

#[test]
fn included_axioms_count_as_ours() {
    let files = [("given", "theory prop\naxiom bold: false")];
    accepts_with(&files, "theory prop\ninclude given\nuse bold |- false");
    refuses_with(&files, "theory prop\ninclude given\naxiom bold: true", "bold");
}

#[test]
fn undo_takes_an_include_back() {
    for mode in MODES {
        let (mut session, result) = super::run(mode, "theory prop\ninclude propositional");
        result.unwrap();
        assert_eq!(session.undo().as_deref(), Some("include propositional"));
        let again = "taut p | ~p\nqed id";
        session.run_text("test", again, &mut |_, _, _| {}).unwrap();
    }
}

#[test]
fn a_library_a_thousand_lemmas_deep_is_usable() {
    let mut deep = String::from("theory prop\ntheorem step0: p |- p | p\napply or_left 1 |- p | p\nqed\n");
    for level in 1..=1000 {
        deep += &format!("theorem step{level}: p |- p | p\napply step{} 1\nqed\n", level - 1);
    }
    let text = "theory prop\ninclude deep\nassume q & r\napply step1000 1\ndischarge 2 1 |- q & r -> q & r | q & r";
    accepts_with(&[("deep", &deep)], text);
}

#[test]
fn an_included_file_is_held_to_its_own_theory_too() {
    for text in ["theory fol\ninclude weak", "theory fol\ninclude equality\ninclude weak"] {
        for error in errors(&[("weak", "theory prop\ninclude equality")], text) {
            assert!(error.as_ref().is_some_and(|words| words.contains("fol is not prop")), "{error:?}");
        }
    }
}
