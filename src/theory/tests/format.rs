//! What each key of a theory file does.

use super::LoadedTheory;
use crate::kernel::Refusal;
use crate::signature::{Form, Role, Style};
use crate::terms::TermError;

const FIXPOINTS: &str = "
variables:
  element: {sort: formula, letters: x y, replaced_by: variables}
  set: {sort: formula, letters: X Y H C p q}
symbols:
  implies: {notation: infixr, precedence: 20, spellings: ->, role: implication, polarity: negative positive}
  app: {notation: infixl, precedence: 90, spellings: '@', polarity: positive}
  defined: {arity: 1, brackets: ⌈ ⌉}
binders:
  mu: {binds: set, positive: true, polarity: positive}
notation:
  false: {means: mu X. X}
  not(p): {means: p -> false, notation: prefix, spellings: ~}
  nu(Y, p): {means: '~mu Y. ~p[Y := ~Y]', notation: binder}
axioms:
  single(x): x
  strict(H, C):
    formula: ~C[H := false]
    where: H once in C under @
";

#[test]
fn operators_group_by_precedence_and_associativity() {
    let mut loaded = LoadedTheory::of("extends: [fol, modal-k]\nvariables: {formula: p q r}");
    loaded.assert_same("p <-> q -> r -> p | q | ~r & []p", "p <-> (q -> (r -> ((p | q) | ((~r) & ([]p)))))");
    loaded.assert_same("∀x ¬x = y ⊃ ◻p ∧ ◊⊥", "(forall x. ~(x = y)) \\to (box p and <>false)");
    assert!(loaded.read("x = y = z").is_err());
    let notation = &loaded.symbol("implies").notation;
    assert_eq!([Style::Unicode, Style::Ascii].map(|style| notation.spelling(style)), ["→", "->"]);
    assert_eq!(notation.letter.as_deref(), Some("I"));
    assert_eq!((loaded.symbol("box").form, loaded.symbol("box").role), (Form::Modality, Some(Role::Necessity)));
}

#[test]
fn symbols_take_their_sorts() {
    let mut loaded = LoadedTheory::of(
        "extends: fol
symbols:
  0: {result: term}
  s: {arity: 1, result: term}
  minus: {notation: infixl, result: term, spellings: '-'}
  negative: {notation: prefix, result: term, spellings: '-'}
  factorial: {notation: postfix, result: term, spellings: '!'}
  even: {arguments: term}
binders:
  sum: {binds: term, body: term, result: term}",
    );
    loaded.assert_same("even(-x - s(0)!) & sum x x = y", "even((-x) - (s(0)!)) & ((sum x. x) = y)");
    assert!(loaded.read("even(p)").is_err() && loaded.read("s(x, y)").is_err());
}

#[test]
fn letters_replace_those_inherited_and_keep_their_order() {
    let fresh = |text: &str, kind: &str| {
        let scope = LoadedTheory::of(text).names.scope;
        scope.variable_names(scope.kind(kind).unwrap()).take(6).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(fresh("extends: prop", "formula"), "p q r s t a");
    assert_eq!(fresh("extends: prop\nvariables: {formula: [B, \\phi, A]}", "formula"), "B φ A B1 φ1 A1");
    assert_eq!(fresh("extends: fol\nsorts: v\nvariables: {v: u v w}", "term"), "x y z x1 y1 z1");
    assert_eq!(fresh("sorts: term\nvariables: {formula: latin, term: b c}", "formula"), "a d e f g h");
}

#[test]
fn metavariables_stay_in_their_file() {
    let mut loaded = LoadedTheory::of("extends: fol");
    assert!(loaded.read("t").is_err());
    loaded.assert_instance("refl", &["y"], "y = y");
}

#[test]
fn a_sort_can_be_renamed() {
    let mut loaded = LoadedTheory::of(
        "extends: fol\nrename_sorts: {term: scalar}\nsorts: vector\nvariables: {scalar: a, vector: v}",
    );
    loaded.assert_instance("all_elim", &["v", "v = v", "v1"], "(forall v. v = v) -> v1 = v1");
    assert_eq!(loaded.names.facts.all("refl").count(), 2);
    assert!(loaded.read("a = v").unwrap_err().title.contains("must be a scalar, not a vector"));
}

#[test]
fn notation_unfolds() {
    let mut loaded = LoadedTheory::of(FIXPOINTS);
    loaded.assert_same("~q", "q -> mu X. X");
    loaded.assert_same("nu Y. q @ Y", "~mu Y. ~(q @ ~Y)");
    loaded.assert_same("nu X. X", "~mu X. ~~X");
    loaded.assert_same("nu H. q", "~mu H. ~q");
    loaded.assert_same("⌈q⌉", "defined(q)");
}

#[test]
fn kinds_and_polarities_restrict_formulas() {
    let mut loaded = LoadedTheory::of(FIXPOINTS);
    assert!(loaded.read("mu X. ~~X @ p").is_ok());
    assert!(["mu X. ~X", "mu X. ⌈X⌉", "mu x. x"].iter().all(|text| loaded.read(text).is_err()));
    loaded.assert_instance("single", &["y"], "y");
    assert!(matches!(loaded.instance("single", &["X"]), Err(Refusal::Term(TermError::NeedsVariable { .. }))));
}

#[test]
fn a_context_has_one_hole_under_its_symbols() {
    let mut loaded = LoadedTheory::of(FIXPOINTS);
    // `false` binds X too, out of sight.
    loaded.assert_instance("strict", &["X", "p @ X"], "~(p @ false)");
    for context in ["H @ H", "p", "p -> H"] {
        assert!(matches!(loaded.instance("strict", &["H", context]), Err(Refusal::NotAContext { .. })), "{context}");
    }
}

#[test]
fn capture_is_refused_unless_allowed() {
    let mut loaded = LoadedTheory::of(
        "extends: fol
axioms:
  vacuous(x, p): p -> forall x. p
  other(x): forall x. exists y. ~x = y
  swap(x, y, p):
    formula: (forall x y. p) -> forall y x. p
    where: p may hold x, y",
    );
    loaded.assert_instance("vacuous", &["x", "y = y"], "y = y -> forall x. y = y");
    loaded.assert_instance("swap", &["u", "v", "u = v"], "(forall u v. u = v) -> forall v u. u = v");
    assert!(loaded.instance("all_dist", &["x", "p", "x = x"]).is_ok());
    assert!(loaded.instance("ex_elim", &["x", "x = x", "p"]).is_ok());
    for (name, values) in
        [("vacuous", &["y", "y = y"][..]), ("all_dist", &["x", "x = x", "p"]), ("ex_elim", &["x", "p", "x = x"])]
    {
        assert!(matches!(loaded.instance(name, values), Err(Refusal::MustNotBeFree { .. })), "{name}");
    }
    assert!(matches!(loaded.instance("swap", &["x", "x", "p"]), Err(Refusal::Merged { .. })));
    assert!(matches!(loaded.instance("other", &["y"]), Err(Refusal::Merged { .. })));
    let captured = loaded.instance("all_elim", &["x", "exists y. x = y", "y"]);
    assert!(matches!(captured, Err(Refusal::Term(TermError::Capture { .. }))));
}

#[test]
fn a_rule_takes_its_premises_in_order() {
    let mut loaded = LoadedTheory::of("extends: prop\nrules:\n  adjoin(p, q): {from: [p, q], gives: p & q}");
    let [truth, k, rule] = ["true_intro", "K", "adjoin"].map(|name| loaded.names.facts.get(name).unwrap().clone());
    let lines = [truth, k].map(|fact| loaded.kernel.use_fact(&fact, Default::default(), &[]).unwrap());
    let values = rule.parameters().iter().copied().zip(lines.iter().map(|line| line.formula()));
    let line = loaded.kernel.use_fact(&rule, values.collect::<crate::terms::Substitution>().into(), &lines).unwrap();
    assert_eq!(line.formula(), loaded.read("true & (p -> q -> p)").unwrap());
}

#[test]
fn copies_for_a_later_sort_keep_conditions_and_notation() {
    let mut loaded =
        LoadedTheory::of("extends: fol\nnotation:\n  ≠(x, y): {means: ~x = y, notation: infix, each_sort: true}");
    loaded.declare("sort person letters a b").unwrap();
    loaded.assert_same("a ≠ b", "~a = b");
    assert!(matches!(loaded.instance("all_dist", &["a", "a = b", "p"]), Err(Refusal::MustNotBeFree { .. })));
}

#[test]
fn every_way_of_writing_a_formula_gives_the_same() {
    for written in [
        "'! p -> q'",
        "\"!p -> q\" # a comment",
        "'\\neg p \\to q'",
        "\\neg p \\to q",
        "~p\n    -> q",
        ">-\n    !p ->\n    q\n# a comment",
        "|\n    ~p -> q\n",
        "\n    formula: ~p -> q\n    where:\n    each_sort: no",
        "{formula: ~p -> q, where: [], }",
        "“¬𝑝\u{a0}−>\u{200b}\tq”",
    ] {
        let mut loaded = LoadedTheory::of(&format!("extends: prop\naxioms:\n  own(p, q): {written}\n  next(r): r"));
        loaded.assert_states("own", "~p -> q");
        loaded.assert_states("next", "r");
    }
}

#[test]
fn what_yaml_takes_for_a_value_is_an_ordinary_name() {
    let mut loaded = LoadedTheory::of(
        "extends: prop\nsymbols:\n  no:\n  null:\n  1:\n  1e3:\n  0x1:\naxioms:\n  no: no\n  null: null\n  1: 1e3\n  true: 0x1",
    );
    for (name, formula) in [("no", "no"), ("null", "null"), ("1", "1e3"), ("true", "0x1")] {
        loaded.assert_states(name, formula);
    }
}

#[test]
fn the_habits_of_editors_change_nothing() {
    for text in [
        "\u{feff}extends: prop\r\naxioms:\r\n  own(p): p\r\n",
        "%YAML 1.2\n---\nextends:\n- prop\naxioms:\n\town(p):\tp\n...\n",
        "# a comment\n\nextends: prop # another\naxioms:\n\u{a0}\u{a0}own(p):\u{a0}p",
        "{\"extends\":[\"prop\"], \"axioms\":{\"own(p)\":\"p\"}}",
    ] {
        LoadedTheory::of(text).assert_states("own", "p");
    }
}
