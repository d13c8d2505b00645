//! Each mistake in a theory file is reported at its place, with what would work.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::{LoadedTheory, words};
use crate::theory::yaml::YamlSource;

/// In each text a `§` marks the place that the error must name.
#[track_caller]
fn assert_refused(start: &str, cases: &[(&str, &str)]) {
    let mut failures = Vec::new();
    for (marked, says) in cases {
        let marked = format!("{start}{marked}");
        let before = &marked[..marked.find('§').unwrap()];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let error = LoadedTheory::of_files(&[("own.yaml", &marked.replace('§', ""))]).err();
        let found = error.as_ref().and_then(|error| error.place.as_ref()).map(|place| (place.line(), place.column()));
        let said = error.as_ref().map(words).unwrap_or_default();
        let is_complete = error.is_some_and(|error| !error.helps.is_empty() && error.fault.exit_status() == 2);
        if found != Some((line, column)) || !said.contains(says) || !is_complete {
            failures.push(format!("{marked}\n=> {found:?} {said}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn in_the_top_level() {
    assert_refused(
        "",
        &[
            ("§", "is empty"),
            ("§theory prop", "`KEY: VALUE`"),
            ("new_key: 1\nformat: §2", "in format 2"),
            ("format: §one", "no format `one`"),
            ("name: a\n§axoims:", "did you mean `axioms`"),
            ("name: a\n§name: b", "given twice"),
            ("name§:\nabout: b", "missing"),
            ("extends: §porp", "did you mean `prop`"),
            ("extends: §absent.yaml", "cannot read"),
            ("extends: §own.yaml", "extends itself"),
            ("extends: [fol, §modal-k]", "disagree on the letters for `formula`"),
            ("axioms:\n  §- a: b", "no dash"),
            ("name: a\n§\u{7}", "U+0007"),
            ("name: a\nabout: b\n  sorts§: c", "indent"),
            ("axioms:\n    a: b\n  §c: d", "indent"),
            ("name: §'a\nabout: b", "close the quotes"),
            ("name: a§\n---\nname: b", "one theory in a file"),
        ],
    );
}

#[test]
fn in_sorts_and_variables() {
    assert_refused(
        "extends: fol\n",
        &[
            ("sorts: set §term", "already"),
            ("sorts: §a+b", "cannot be a name"),
            ("rename_sorts: {§trem: scalar}", "did you mean `term`"),
            ("rename_sorts: {term: §formula}", "already"),
            ("variables: {§set: X}", "list it under `sorts`"),
            ("variables: {term: x §yz}", "not a letter"),
            ("variables: {term: x, formula: p §x}", "listed twice"),
            ("variables: {§term: {replaced_by: variables}}", "is inherited"),
            ("variables: {set: {sort: term, replaced_by: §variable}}", "did you mean `variables`"),
            ("sorts: set\nvariables: {§set: {sort: term}}", "another sort"),
            ("metavariables: {§set: X}", "no kind of variable"),
        ],
    );
}

#[test]
fn in_symbols() {
    assert_refused(
        "extends: fol\n",
        &[
            ("symbols: {f: {§arty: 1}}", "did you mean `arity`"),
            ("symbols: {f: {arity: §-1}}", "from 0 to 255"),
            ("symbols: {f: {arity: §2, arguments: term}}", "`arguments` lists 1"),
            ("symbols: {f: {arguments: term §trem}}", "did you mean `term`"),
            ("symbols: {§f: {arity: 3, notation: infix}}", "is for 2 arguments"),
            ("symbols: {f: {notation: §infix 20}}", "`precedence`"),
            ("symbols: {f: {notation: §binder}}", "move it to `binders`"),
            ("symbols: {f: {notation: infix, precedence: §1001}}", "from 0 to 1000"),
            ("symbols: {f: {precedence: §5}}", "only an operator"),
            ("symbols: {f: {notation: infix, spellings: ↑ §->}}", "already a spelling of the symbol `implies`"),
            ("symbols: {f: {spellings: §with}}", "command language"),
            ("symbols: {§implies: {}}", "already"),
            ("symbols: {f: {arity: 2, brackets: §⌈ ⌉}}", "only argument"),
            ("symbols: {f: {arity: 1, brackets: §‖ ‖}}", "different closing"),
            ("symbols: {f: {arity: 3, polarity: §positive mixed}}", "2 polarities for 3 arguments"),
            ("symbols: {f: {letter: §+}}", "polynomial"),
            ("symbols: {f: {arity: 1, role: §conjunction}}", "two formulas"),
            ("symbols: {f: {arity: 2, role: §implication}}", "is the implication already"),
            ("symbols: {f: {result: term, each_sort: §true}}", "told apart"),
            ("notation:\n  any: {means: ∃x x = x}\n  o(§x): {means: any & x = x}", "another letter"),
            ("binders: {§most: {}}", "has no `binds`"),
            ("binders: {most: {binds: term, positive: §maybe}}", "`true`"),
            ("notation: {§o(p): {}}", "has no `means`"),
            ("notation: {§o(p): {means: p & q}}", "write `o(p, q)`"),
            ("notation:\n  §o(p, q): {means: p & q, notation: binder}", "its variable and its body"),
            ("notation: {o(p): {means: p, role: §necessity}}", "unfolds"),
        ],
    );
}

#[test]
fn in_axioms_and_rules() {
    assert_refused(
        "extends: fol\nsymbols: {P: {arguments: term}}\n",
        &[
            ("axioms:\n  §K(p): p", "already the name of an axiom"),
            ("axioms:\n  §my axiom: true", "cannot be a name"),
            ("axioms:\n  §a(p: p", "`K(p, q)`"),
            ("axioms:\n  a(p, §p): p", "listed twice"),
            ("axioms:\n  a(p, §q): p", "does not occur"),
            ("axioms:\n  §a: p -> q", "write `a(p, q)`"),
            ("axioms:\n  a(x): §x", "must be a formula"),
            ("axioms:\n  a(x): §P(x, x)", "takes 1 argument"),
            ("axioms:\n  a(p): '𝑝\u{200b} →\n     𝑝 ∧ P(§p)'", "must be a term"),
            ("axioms:\n  a(t): §t = t", "`metavariables`"),
            ("axioms:\n  a(p): p §->", "stops short"),
            ("axioms:\n  §a(p): {where: x}", "has no `formula`"),
            ("axioms:\n  a(p): {formula: p, where: §x is fresh}", "not a side condition"),
            ("axioms:\n  a(p): {formula: p, where: §x not free in p}", "not a variable of this scheme"),
            ("axioms:\n  a(x): {formula: P(x), where: x not free in §p}", "not a parameter"),
            ("axioms:\n  a(p, q): {formula: p & q, where: p once in q under §o}", "not a symbol"),
            ("axioms:\n  a(p): {formula: ∀x p, where: [x not free in p, §p may hold x]}", "both allowed and"),
            ("axioms:\n  a(x): {formula: P(x), each_sort: §true}", "`P` is only for sort `term`"),
            ("axioms:\n  a(p): {formula: p, each_sort: §true}", "no variable of sort `term`"),
            ("rules:\n  §a(p): {from: p}", "has no `gives`"),
            ("rules:\n  §a(p): {from: [], gives: p}", "no premise"),
        ],
    );
}

#[test]
fn where_yaml_would_read_something_else() {
    assert_refused(
        "extends: modal-k\nrules:\n  a(p, q):\n    gives: q\n    from: ",
        &[
            ("§! p", "a tag"),
            ("§!p -> q", "a tag"),
            ("\n    - p\n    - §!q", "a tag"),
            ("§&a p", "an anchor"),
            ("§*p", "an alias"),
            ("[]§p -> p", "single quotes"),
            ("\n    - []§p -> p", "single quotes"),
            ("\"§\\neg p\"", "single quotes"),
            ("\"§\\Box p\"", "single quotes"),
            ("'p§'' -> q'", "two primes"),
            ("§p # -> q", "at the `#`"),
            ("'p §# q'", "not a symbol"),
            ("p§: q", "end of a key"),
            ("\n    - §p: q", "`KEY: VALUE`"),
            ("[§f(p, q), q]", "at its comma"),
            ("[p§[q := p], q]", "single quotes"),
            ("§|", "single quotes"),
            ("§@ p", "single quotes"),
        ],
    );
}

#[test]
fn deep_nesting_is_refused() {
    for (open, count) in [("[", 500_000), ("[", 900), ("- ", 10_000)] {
        let error =
            LoadedTheory::of_files(&[("own.yaml", &format!("sorts:\n  {}", open.repeat(count)))]).err().unwrap();
        assert_eq!(error.place.as_ref().unwrap().line(), 2);
    }
}

#[test]
fn any_text_is_read_or_refused_at_a_place() {
    let pieces: Vec<_> =
        "a;é→;: ;:;- ;? ;\n;\n  ; ;[;];{;};,;';\";#;|;>;~;null;1;true;---;%;\\;(;𝑝\u{200b}".split(';').collect();
    let mut random = StdRng::seed_from_u64(7);
    for _ in 0..20_000 {
        let text: String = (0..random.random_range(1..12)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        let source = YamlSource::new(&text);
        if let Err(error) = source.parse() {
            let place = source.place(error, "own.yaml").place.clone().unwrap();
            assert!(place.text.get(place.span.start()..place.span.end()).is_some(), "{text:?}");
            assert_eq!(text.split('\n').nth(place.line() - 1), Some(&*place.text));
        }
    }
}
