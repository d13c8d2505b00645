//! Dishonest witnesses. Each breaks exactly the rules that are listed with it.
//!
//! A claim with no variable and no hypothesis is declared by row 0 alone, and its proof starts at row 1.

use super::super::apart::entry;
use super::super::columns::{EMPTY_RUN, PUBLIC_RUNS};
use super::super::witness::{RowId, token};
use super::forgery::{Rows, append, erase, first, last};
use super::*;
use crate::certificate::statement::Constant;
use Rule::*;

struct Case {
    name: &'static str,
    breaks: BTreeSet<Rule>,
    forgery: Forgery,
}

fn case(name: &'static str, breaks: &[Rule], forgery: Forgery) -> Case {
    Case { name, breaks: breaks.iter().copied().collect(), forgery }
}

fn false_by(proof: &str) -> Forgery {
    Forgery::of(&format!("claim $p |- F $= {proof} $."))
}

fn true_claim() -> Forgery {
    Forgery::of("claim $p |- T $= truth $.")
}

/// A row that no proof here reaches.
const UNUSED: usize = 250;

fn cited_hypothesis(rows: &Rows) -> usize {
    last(rows, |row| row.is_hypothesis * row.applies_axiom)
}

fn citations() -> Vec<Case> {
    let with_lemma = || {
        let text = "${ assumed $e |- F $. lemma $p |- F $= assumed $. $} claim $p |- F $= truth lemma $.";
        Forgery::of(text).with_rows(|rows| {
            let step = first(rows, |row| row.applies_lemma);
            erase(rows, step);
            erase(rows, step + 1);
            rows[0].source = first(rows, |row| row.declares_lemma) as RowId;
        })
    };
    vec![
        case(
            "a step cites itself",
            &[LineIsEarlier],
            false_by("truth still-false").with_rows(|rows| rows[2].source = 3),
        ),
        case(
            "a step cites a later line",
            &[LineIsEarlier],
            false_by("truth still-false still-false").with_rows(|rows| rows[2].source = 5),
        ),
        case(
            "a lemma cites itself",
            &[LemmaIsLater],
            Forgery::of("wrong $p |- F $= truth $. lemma $p |- F $= wrong $. claim $p |- F $= lemma $.").with_rows(
                |rows| {
                    rows.truncate(last(rows, |row| row.declares_lemma));
                    let step = last(rows, |row| row.applies_lemma);
                    rows[step].assertion = rows[step].context;
                },
            ),
        ),
        case(
            "two lemmas cite each other",
            &[LemmaIsLater],
            Forgery::of("one $p |- F $= truth $. two $p |- F $= one $. claim $p |- F $= two $.").with_rows(|rows| {
                let step = rows.len() - 1;
                let use_of_two = rows[first(rows, |row| row.applies_lemma)];
                rows[step] = Structure { start: step as RowId, context: rows[step].context, ..use_of_two };
            }),
        ),
        case(
            "a step is its own lemma",
            &[PieceExists],
            false_by("truth").with_rows(|rows| {
                rows[1] = Structure { applies_axiom: 0, applies_lemma: 1, assertion: 1, run: rows[0].run, ..rows[1] }
            }),
        ),
        case("the claim cites a line of a lemma", &[LineExists], with_lemma()),
        case(
            "a lemma's hypothesis passes for one of the claim",
            &[Context],
            with_lemma().with_rows(|rows| rows.iter_mut().for_each(|row| row.context = 0)),
        ),
        case(
            "a lemma leaves out a hypothesis that its proof used",
            &[LineExists],
            Forgery::of("lemma $p |- F $= truth $. ${ stated $e |- F $. claim $p |- F $= lemma $. $}").with_rows(
                |rows| {
                    let goal = last(rows, |row| row.declares_lemma);
                    rows[goal].source = 0;
                },
            ),
        ),
        case(
            "the claim cites a padding row that spells it",
            &[LineExists, LineHasText],
            false_by("truth").with_rows(|rows| {
                const F: Constant = Constant(2);
                append(rows, token(0, EMPTY_RUN, F));
                rows[0].source = 2;
            }),
        ),
        case("the claim is its own line", &[LineExists], false_by("truth").with_rows(|rows| rows[0].source = 0)),
    ]
}

fn comparisons() -> Vec<Case> {
    let last_token = "claim $p wff T T F $= wt grow $.";
    vec![
        case("two strings differ only in their last token", &[LineHasText], Forgery::of(last_token)),
        case("a hypothesis is not the cited line", &[LineHasText], false_by("truth still-false")),
        case("a formula passes for a theorem", &[LineExists], false_by("wf")),
        case(
            "a variable has a value of the wrong type",
            &[LineExists],
            Forgery::of("claim $p wff A. T T $= wt wt wal $."),
        ),
        case(
            "a variable has two values in one step",
            &[VariableIsBound],
            false_by("wf truth again").with_rows(|rows| {
                let hypothesis = cited_hypothesis(rows);
                rows[hypothesis - 1].source = rows[hypothesis].source;
            }),
        ),
        case(
            "a variable takes its value from another step",
            &[VariableIsBound],
            false_by("wf wt truth again again").with_rows(|rows| {
                let hypothesis = cited_hypothesis(rows);
                rows[hypothesis - 1].source = rows[first(rows, |row| row.is_variable)].source;
            }),
        ),
        case(
            "an occurrence in a lemma binds itself",
            &[VariableIsBound],
            true_claim().with_rows(|rows| {
                let start = rows.len() as RowId;
                let declaration = Structure { declares_lemma: 1, run: EMPTY_RUN, ..Structure::default() };
                append(rows, Structure { is_occurrence: 1, ..declaration });
                rows.push(Structure { is_hypothesis: 1, start, context: start, ..declaration });
                let goal = Structure { run: rows[0].run, source: start + 1, ..declaration };
                rows.push(Structure { is_conclusion: 1, start, context: start, ..goal });
            }),
        ),
        case(
            "a lemma is proved for one value of its variable",
            &[LeafIsOwnValue],
            Forgery::of("lemma $p |- p $= truth $. ${ stated $e |- T $. claim $p |- F $= wf lemma $. $}").with_rows(
                |rows| {
                    let variable = first(rows, |row| row.declares_lemma);
                    rows[variable].source = 0;
                    rows[variable + 1].source = 0;
                },
            ),
        ),
        case(
            "a lemma's variable stands for a longer text",
            &[LeafIsOneToken],
            Forgery::of("${ given $e |- p $. lemma $p |- p $= given $. $} claim $p |- T $= wt truth lemma $.")
                .with_rows(|rows| {
                    let run = rows[0].run;
                    rows.iter_mut().filter(|row| row.is_variable == 1).for_each(|row| row.run = run);
                }),
        ),
    ]
}

fn assertions() -> Vec<Case> {
    let with_dummy = || Forgery::of("claim $p |- T $= wp wp formed $.");
    vec![
        case(
            "a hypothesis is left out",
            &[PieceExists],
            false_by("truth still-false").with_rows(|rows| {
                erase(rows, 2);
                rows[3].start = 3;
            }),
        ),
        case(
            "a step starts after its hypothesis",
            &[BlockStart],
            false_by("truth still-false").with_rows(|rows| erase(rows, 2)),
        ),
        case(
            "a step goes over to another axiom",
            &[BlockKeepsAssertion],
            false_by("truth still-true").with_rows(|rows| {
                rows[3].assertion += 1;
                rows[3].run += 2;
            }),
        ),
        case(
            "the claim goes on as a lemma with another conclusion",
            &[BlockKeepsMode],
            Forgery::of("${ stated $e |- T $. claim $p |- F $= stated $. $}").with_rows(|rows| {
                rows[1] = Structure { declares_claim: 0, declares_lemma: 1, run: rows[0].run, ..rows[1] }
            }),
        ),
        case("there is no claim", &[ClaimComesFirst], false_by("truth").with_rows(Vec::clear)),
        case(
            "the claim stands as an axiom",
            &[PieceExists],
            false_by("truth").with_rows(|rows| rows[1] = Structure { assertion: 0, run: rows[0].run, ..rows[1] }),
        ),
        case(
            "an assertion that is not public stands as an axiom",
            &[PieceExists],
            Forgery::of("lemma $p |- F $= truth $. claim $p |- F $= lemma $.").with_rows(|rows| {
                rows.truncate(first(rows, |row| row.declares_lemma));
                let step = rows.len() - 1;
                rows[step] = Structure { applies_lemma: 0, applies_axiom: 1, ..rows[step] };
            }),
        ),
        case(
            "the copy of the public table has another axiom",
            &[PublicIsCopied],
            false_by("truth").after_point(|trace| {
                let [claim, axiom] = [0, 1].map(|row| public_row(trace.structure[row].run));
                let mut forged = trace.public.clone();
                forged[axiom].run = forged[claim].run;
                trace.evaluated = trace::evaluate(&trace.structure, &forged, &trace.point);
            }),
        ),
        case(
            "the claim rests on a hypothesis that its head does not state",
            &[PieceExists],
            false_by("truth").with_rows(|rows| {
                rows[1] = Structure { source: 0, ..rows[0] };
                rows[0] = Structure { is_conclusion: 0, is_hypothesis: 1, ..rows[0] };
            }),
        ),
        case("a dummy has two types", &[LineExists], Forgery::of("claim $p |- T $= wp wp wal wp wp wal formed $.")),
        case(
            "a dummy has the type of theorems",
            &[PieceExists],
            with_dummy().with_rows(|rows| {
                let source = rows.len() as RowId;
                append(rows, Structure { operand: rows[0].operand, source, ..rows[1] });
            }),
        ),
        case(
            "a lemma declares a dummy of its own type",
            &[DummyIsPublic],
            with_dummy().with_rows(|rows| {
                let source = rows.len() as RowId;
                append(
                    rows,
                    Structure { applies_axiom: 0, declares_lemma: 1, operand: rows[0].operand, source, ..rows[1] },
                );
            }),
        ),
    ]
}

fn public_row(run: Value) -> usize {
    (p3_field::PrimeField64::as_canonical_u64(&run) - PUBLIC_RUNS) as usize
}

fn disjoint_pairs() -> Vec<Case> {
    let captured = || Forgery::of("claim $p |- ( A. x T -> A. x A. x T ) $= wt tx wal tx vacuous $.");
    let pair = |rows: &Rows| first(rows, |row| row.is_disjoint);
    vec![
        case(
            "the claim leaves out a `$d`",
            &[PairIsApart],
            Forgery::of("claim $p |- ( p -> A. x p ) $= wp tx vacuous $."),
        ),
        case(
            "a lemma leaves out a `$d` that its proof used",
            &[PairIsApart],
            Forgery::of(
                "lemma $p |- ( p -> A. x p ) $= wp tx vacuous $.
                 claim $p |- ( A. x T -> A. x A. x T ) $= wt tx wal tx lemma $.",
            ),
        ),
        case(
            "a step leaves out a `$d`",
            &[PieceExists],
            captured().with_witness(|Witness { rows, apart }| {
                let pair = pair(rows);
                rows[pair] = Structure { run: rows[pair].run, ..rows[pair - 1] };
                apart.clear();
            }),
        ),
        case(
            "a step holds a `$d` against another variable",
            &[PieceExists],
            Forgery::of("claim $p |- ( T -> A. x T ) $= wt tx vacuous $.").with_witness(|Witness { rows, apart }| {
                let pair = pair(rows);
                rows[pair].second_operand = rows[pair].operand;
                rows[pair].second_source = rows[pair].source;
                *apart = vec![entry(rows, rows[pair].source, rows[pair].source)];
            }),
        ),
        case("two values share a variable", &[ValueIsApart], captured()),
        case(
            "only the end of a value is looked at",
            &[PrefixIsApart],
            captured().with_witness(|witness| witness.apart.truncate(1)),
        ),
        case(
            "a text with a variable is marked as having none",
            &[PartsExist],
            captured().with_witness(|witness| {
                witness.apart.truncate(1);
                witness.apart[0].left_has_prefix = 0;
            }),
        ),
        case(
            "a variable is marked as a text with no parts",
            &[PartsExist],
            captured().with_witness(|Witness { rows, apart }| apart.push(entry(rows, 0, 0))),
        ),
        case(
            "another text is held against the first variable of a `$d`",
            &[SecondVariableIsBound],
            captured().with_witness(|Witness { rows, apart }| {
                let pair = pair(rows);
                let constant = first(rows, |row| row.applies_axiom) as RowId;
                rows[pair].second_source = constant;
                *apart = vec![entry(rows, constant, rows[pair].source)];
            }),
        ),
        case(
            "another text is held against the second variable of a `$d`",
            &[VariableIsBound],
            captured().with_witness(|Witness { rows, apart }| {
                let pair = pair(rows);
                let constant = first(rows, |row| row.applies_axiom) as RowId;
                rows[pair].source = constant;
                *apart = vec![entry(rows, constant, rows[pair].second_source)];
            }),
        ),
        case(
            "a dummy is apart from itself",
            &[DummyIsNewer],
            Forgery::of("claim $p |- T $= wt ty wal wt ty wal ty wal wi wt ty wal ty vacuous forget $.").with_witness(
                |Witness { rows, apart }| {
                    let dummy = first(rows, |row| row.is_dummy) as RowId;
                    apart.push(entry(rows, dummy, dummy));
                },
            ),
        ),
        case(
            "a run holds a variable",
            &[RunExists],
            Forgery::of("claim $p wff p $= wp $.").with_rows(|rows| append(rows, token(0, 0, Constant(0)))),
        ),
    ]
}

/// The zero fingerprint stays the same when a token is added.
fn containing_itself(value_length: u64) -> Forgery {
    let change = move |structure: &mut Vec<Structure<Value>>| {
        structure[UNUSED].run = Value::from_usize(UNUSED);
        structure[UNUSED].run_length = structure[UNUSED].length_low;
        structure[UNUSED].value_length = Value::from_u64(value_length);
    };
    true_claim().before_point(change).after_point(|trace| {
        trace.evaluated[UNUSED].run = Fingerprint::default();
        trace.evaluated[UNUSED].text = Fingerprint::default();
    })
}

/// A text of `(2^32 - 1) 2^32` tokens, which is one less than the field's size. To end in `grow` adds the one.
fn as_long_as_the_field(last_step: &str) -> Forgery {
    let long = format!("wt {} {} {last_step}", "grow ".repeat(31), "double ".repeat(31));
    Forgery::of(&format!("claim $p |- T $= {long} {long} formed $."))
}

fn fingerprints() -> Vec<Case> {
    let in_one_digit = |structure: &mut Vec<Structure<Value>>| {
        let height = Value::from_usize(structure.len());
        for row in structure {
            row.length_low += height * std::mem::take(&mut row.length_high);
        }
    };
    vec![
        case(
            "a fetched run is not the stored one",
            &[RunExists],
            false_by("truth").evaluated_as(|structure| structure[1].run = structure[0].run),
        ),
        case(
            "a fetched value is not the stored one",
            &[ValueExists],
            false_by("wt truth again").evaluated_as(|structure| structure[6].source = Value::ZERO),
        ),
        case(
            "a token has the fingerprint of another",
            &[ValueIsToken],
            true_claim().evaluated_as(|structure| structure[UNUSED].operand += Value::ONE),
        ),
        case(
            "a text has the fingerprint of another",
            &[TextIsJoined],
            false_by("truth").after_point(|trace| trace.evaluated[1].text = trace.evaluated[0].text),
        ),
        case("a text contains itself", &[TextLength], containing_itself(1)),
        case("a text contains itself, and a token of no length", &[ValueLength], containing_itself(0)),
        case("a length is one less than the field's size", &[HighDigit], as_long_as_the_field("double")),
        case("a length wraps round the field", &[LowDigit], as_long_as_the_field("grow").before_point(in_one_digit)),
    ]
}

fn flags() -> Vec<Case> {
    let blank = Structure { run: EMPTY_RUN, ..Structure::default() };
    vec![
        case(
            "two modes cancel",
            &[FlagIsBit],
            true_claim().before_point(|structure| {
                structure[UNUSED].applies_axiom = Value::ONE;
                structure[UNUSED].applies_lemma = Value::NEG_ONE;
                structure[UNUSED].assertion = Value::from_usize(UNUSED);
            }),
        ),
        case(
            "a piece has no kind",
            &[OneKind],
            true_claim().with_rows(|rows| append(rows, Structure { declares_lemma: 1, ..blank })),
        ),
        case(
            "a piece has no mode",
            &[OneMode],
            true_claim().with_rows(|rows| append(rows, Structure { is_conclusion: 1, ..blank })),
        ),
    ]
}

fn cases() -> Vec<Case> {
    [citations, comparisons, assertions, disjoint_pairs, fingerprints, flags].iter().flat_map(|group| group()).collect()
}

#[test]
fn each_forgery_breaks_just_its_rules() {
    let mismatch = |case: &Case| {
        let broken = case.forgery.broken();
        (broken != case.breaks).then(|| format!("{}: {broken:?}", case.name))
    };
    assert_eq!(cases().iter().filter_map(mismatch).collect::<Vec<_>>(), Vec::<String>::new());
}

/// So the test above fails whichever rule is removed.
#[test]
fn each_rule_is_all_that_stops_some_forgery() {
    struct Rules(BTreeSet<Rule>);
    impl circuit::Demands<Value> for Rules {
        fn zero(&mut self, rule: Rule, _: Value) {
            self.0.insert(rule);
        }
        fn look_up(&mut self, rule: Rule, _: Value, _: circuit::Table, _: Vec<Value>) {
            self.0.insert(rule);
        }
        fn offer(&mut self, _: Value, _: circuit::Table, _: Vec<Value>) {}
    }
    let mut all = Rules(BTreeSet::new());
    true_claim().trace().visit(&mut all);
    let alone = cases().into_iter().filter(|case| case.breaks.len() == 1).flat_map(|case| case.breaks);
    assert_eq!(alone.collect::<BTreeSet<_>>(), all.0);
}

#[test]
fn the_checker_refuses_the_argument_of_each_forgery() {
    for Case { name, forgery, .. } in cases() {
        assert_eq!(forgery.verdict(), Err(ArgumentError::Refused), "{name}");
    }
}
