//! The rules for proofs.

use super::{LOGIC, database, evaluation, verify_all};
use crate::fingerprint::{FieldChoice, M127, Seed};
use crate::metamath::products::{ProductChecker, SymbolValues};
use crate::metamath::proof::DecodedProof;
use crate::metamath::{Dependencies, Method, ProofFault, trace};

/// The name of the first fault in the theorem `t`, or "" if there is none. All methods and fields must agree on it.
#[track_caller]
fn fault_in(text: &str) -> String {
    let database = database(text);
    let theorem = database.find(b"t").unwrap();
    let name = |fault: &ProofFault| format!("{fault:?}").split([' ', '(']).next().unwrap().to_owned();
    let mut faults = Vec::new();
    for method in [Method::Strings, Method::Fingerprints, Method::Both] {
        for field in FieldChoice::BY_SIZE {
            let verification = verify_all(&database, method, field);
            let error = verification.errors().find(|&(failed, _)| failed == theorem);
            faults.push(error.map(|(_, error)| name(&error.fault)).unwrap_or_default());
        }
    }
    // A failure is explained by the exact check, so the fingerprints are also asked alone.
    let mut proof = DecodedProof::default();
    if proof.decode(&database, theorem).is_ok() {
        let values = SymbolValues::<M127>::draw(&database, Seed::from_number(2), 0);
        let result = ProductChecker::new(&database, &values).check(theorem, &proof, None);
        faults.push(result.err().map(|(_, fault)| name(&fault)).unwrap_or_default());
    }
    assert!(faults.iter().all(|fault| *fault == faults[0]), "{faults:?}");
    faults.swap_remove(0)
}

#[track_caller]
fn rule(right: &str, wrong: &str, fault: &str) {
    assert_eq!(fault_in(&format!("{LOGIC} {right}")), "");
    assert_eq!(fault_in(&format!("{LOGIC} {wrong}")), fault);
}

const ID: &str = "t $p |- ( p -> p ) $=";

#[test]
fn a_proof_cites_earlier_assertions_and_active_hypotheses() {
    let right = &format!("{ID} wp id $.");
    rule(right, &format!("{ID} wp di $."), "UnknownLabel");
    rule(right, &format!("{ID} wp t $."), "NotYetStated");
    rule(right, &format!("{ID} ( later ) AB $. later $a |- ( p -> p ) $."), "NotYetStated");
    rule("${ h $e |- p $. t $p |- p $= h $. $}", "${ h $e |- p $. $} t $p |- p $= h $.", "InactiveHypothesis");
    rule("${ h $e |- p $. t $p |- p $= ( ) B $. $}", "t $p |- p $= ( minor ) B $.", "InactiveHypothesis");
    rule(right, &format!("{ID} ? id $."), "Unfinished");
    rule(right, &format!("{ID} ( id ) ?B $."), "Unfinished");
}

#[test]
fn compressed_proofs_are_well_formed() {
    let right = &format!("{ID} ( id $( a comment $) ) A $( another $) B Z $.");
    rule(right, &format!("{ID} ( wp id ) AC $."), "MandatoryHypothesisListed");
    rule(right, &format!("{ID} ( id $."), "UnclosedList");
    rule(right, &format!("{ID} ( id ) Ab $."), "IllegalLetter");
    rule(right, &format!("{ID} ( id ) ABU $."), "IncompleteNumber");
    rule(right, &format!("{ID} ( id ) AUZB $."), "IncompleteNumber");
    rule(right, &format!("{ID} ( id ) AC $."), "NumberTooLarge");
    rule(right, &format!("{ID} ( id ) A{}B $.", "Y".repeat(100)), "NumberTooLarge");
    rule(right, &format!("{ID} ( id ) ZAB $."), "NothingToSave");
    rule(&format!("{ID} ( id ) ABZZ $."), &format!("{ID} ( id ) AZB $."), "NothingToSave");
    rule(right, &format!("{ID} ( id ) ABZCZ $."), "NothingToSave");
    // The book's appendix B: `UA` is 21, `YT` is 120 and `UUA` is 121.
    for (number, letters) in [(20, "T"), (21, "U A"), (120, "YT"), (121, "UUA")] {
        let with_padding = |padding: usize| format!("{ID} ( {} id wi ) A{letters} $.", "wi ".repeat(padding));
        rule(&with_padding(number - 2), &with_padding(number - 1), "TooFewEntries");
    }
}

#[test]
fn each_hypothesis_and_the_conclusion_must_match() {
    let weaken = |proof| format!("${{ h $e |- p $. t $p |- ( q -> p ) $= {proof} $. $}}");
    let right = &weaken("wp wq h weaken");
    rule(right, &weaken("wq wp h weaken"), "WrongHypothesis");
    rule(right, &weaken("wp wq wp weaken"), "WrongHypothesis");
    rule(right, &weaken("wp tx h weaken"), "WrongHypothesis");
    rule(right, &weaken("wq h weaken"), "TooFewEntries");
    rule(right, &weaken("wp wq h weaken h"), "EntriesLeft");
    rule(right, &weaken(""), "EntriesLeft");
    rule(right, &weaken("wp wr h weaken"), "WrongConclusion");
    rule(right, &weaken("wq wp wi"), "WrongConclusion");
}

#[test]
fn strings_differ_in_their_last_symbol_their_order_and_their_length() {
    let stated = |string| format!("a $a |- A. ( ) $. t $p |- {string} $= a $.");
    for wrong in ["A. ( (", "( A. )", "A. (", "A. ( ) )", ""] {
        rule(&stated("A. ( )"), &stated(wrong), "WrongConclusion");
    }
    rule("e $a wff $. t $p |- ( -> ) $= e id $.", "e $a wff $. t $p |- ( ) $= e id $.", "WrongConclusion");
}

#[test]
fn disjoint_variables_hold_from_their_place_to_the_end_of_their_block() {
    let theorem = "t $p |- ( ( q -> r ) -> A. y ( q -> r ) ) $= wq wr wi ty vacuous $.";
    let right = &format!("$d q y $. ${{ $d p y $. $}} ${{ $d y r $. {theorem} $}}");
    rule(right, &format!("$d q y $. {theorem}"), "NotDisjoint");
    rule(right, &format!("$d r y $. $d q r $. {theorem}"), "NotDisjoint");
    rule(right, &format!("$d q y $. ${{ $d y r $. $}} {theorem}"), "NotDisjoint");
    rule(right, &format!("$d q y $. {theorem} $d y r $."), "NotDisjoint");
    let twice = |variable| {
        format!("$d x y p $. t $p |- ( A. {variable} p -> A. x A. {variable} p ) $= wp t{variable} wal tx vacuous $.")
    };
    rule(&twice("y"), &twice("x"), "NotDisjoint");
    let use_of = |axiom| format!("{axiom} t $p |- p p $= wp wp a $.");
    rule(&use_of("a $a |- p q $. $d p q $."), &use_of("$d p r q $. a $a |- p q $."), "NotDisjoint");
}

#[test]
fn each_pair_of_a_longer_disjoint_statement_counts() {
    let with = |disjoint| format!("${{ $d p q r $. a $a |- p q r $. $}} {disjoint} t $p |- p q r $= wp wq wr a $.");
    for missing_one in ["$d p q $. $d q r $.", "$d p q $. $d p r $.", "$d p r $. $d q r $."] {
        rule(&with("$d p q $. $d q r $. $d r p $."), &with(missing_one), "NotDisjoint");
    }
}

#[test]
fn dummy_variables_need_their_disjoint_statements_too() {
    let with = |disjoint, proof| {
        format!("${{ $d x p $. h $e term x $. drop $a |- p $. $}} {disjoint} t $p |- p $= {proof} $.")
    };
    rule(&with("$d y p $.", "wp ty ty drop"), &with("", "wp ty ty drop"), "NotDisjoint");
    rule(&with("$d y p $.", "( ty ty drop ) ABCD"), &with("$d x p $.", "( ty ty drop ) ABCD"), "NotDisjoint");
}

#[test]
fn a_typecode_may_get_its_first_variable_after_its_syntax() {
    let with = |disjoint| {
        let late = "$c class $. of $a class A. p $. $v C $. cC $f class C $. ${ $d x C $. a $a |- x C $. $}";
        format!("{late} {disjoint} t $p |- y A. q $= ty wq of a $.")
    };
    rule(&with("$d y q $."), &with(""), "NotDisjoint");
}

#[test]
fn no_variable_is_lost_in_a_proof_of_many() {
    for count in [63, 64, 65, 200] {
        let names: Vec<String> = (1..count).map(|number| format!("v{number}")).collect();
        let typed: String = names.iter().map(|name| format!("$v {name} $. w{name} $f wff {name} $. ")).collect();
        let pushed: String = names.iter().map(|name| format!("w{name} ")).collect();
        let all = names.join(" ");
        let with = |disjoint: &str| {
            let proof = format!("{pushed} {} tx vacuous", "join ".repeat(count - 2));
            format!("join $a wff p q $. {typed} $d x {disjoint} $. t $p |- ( {all} -> A. x {all} ) $= {proof} $.")
        };
        rule(&with(&all), &with(&names[..count - 2].join(" ")), "NotDisjoint");
        rule(&with(&all), &with(&names[1..].join(" ")), "NotDisjoint");
    }
}

/// A proof of `|- T` that needs the empty string to be `2^doublings - 2` copies of `a`.
fn repeated_symbol(doublings: usize) -> String {
    let proof = format!("empty {} forget", "twice ".repeat(doublings - 1));
    let axioms = "empty $a w $. twice $a w p p a a $. forget $a |- T p $.";
    format!("$c w |- a T $. $v p $. wp $f w p $. {axioms} t $p |- T $= {proof} $.")
}

#[test]
fn a_string_as_long_as_the_field_is_refused_though_its_fingerprint_is_that_of_the_empty_one() {
    let database = database(&repeated_symbol(127));
    let fault = |field| verify_all(&database, Method::Fingerprints, field).errors().next().unwrap().1.fault.clone();
    assert!(matches!(fault(FieldChoice::M127), ProofFault::ErrorBound { length } if length > 1e38));
    assert_eq!(fault(FieldChoice::Bn254), ProofFault::WrongConclusion(None));
}

#[test]
fn fingerprints_go_on_where_strings_are_too_long() {
    let doubled = format!("wp {}", "double ".repeat(60));
    let text = format!(
        "{LOGIC} double $a wff p p $. ${{ h $e |- ( p -> p ) $. end $a |- A. $. $}} t $p |- A. $= {doubled} {doubled} id end $."
    );
    let database = database(&text);
    let bound = |method| {
        let verification = verify_all(&database, method, FieldChoice::M127);
        let fault = verification.errors().next().map(|(_, error)| error.fault.clone());
        fault.map_or(Ok(verification.bound.log2().ceil()), Err)
    };
    assert_eq!(bound(Method::Strings), Err(ProofFault::TooManySymbols));
    assert_eq!(bound(Method::Both), Ok(-64.0));
    assert_eq!(bound(Method::Fingerprints), Ok(-64.0));
}

#[test]
fn a_theorem_rests_on_the_axioms_and_failures_behind_it() {
    let database = database(&format!("{LOGIC} gap $p |- p $= ? $. user $p |- q $= wq gap $. {ID} ( gap id ) AC $."));
    let dependencies = Dependencies::new(&database, &verify_all(&database, Method::Fingerprints, FieldChoice::M127));
    let find = |label: &str| database.find(label.as_bytes()).unwrap();
    let axioms: Vec<&str> = dependencies.axioms_behind(find("padded")).map(|axiom| database.label(axiom)).collect();
    assert_eq!(axioms, ["ax-k", "mp", "vacuous"]);
    assert_eq!(dependencies.failure_behind(find("user")), Some(find("gap")));
    assert_eq!(dependencies.failure_behind(find("t")), None);
}

#[test]
fn a_trace_has_the_logical_steps_with_equal_fingerprints_for_equal_strings() {
    let database = database(&format!("{LOGIC} {ID} wp id $."));
    let traced = |label: &[u8]| trace(&database, database.find(label).unwrap(), evaluation(FieldChoice::M127)).steps;
    let steps = traced(b"id");
    let reasons: Vec<_> = steps.iter().map(|step| (database.label(step.cited), &step.premises[..])).collect();
    assert_eq!(reasons, [("ax-k", &[][..]), ("ax-k", &[]), ("ax-s", &[]), ("mp", &[1, 2]), ("mp", &[0, 3])]);
    assert_eq!(steps[4].fingerprint, traced(b"t")[0].fingerprint);
    assert_ne!(steps[4].fingerprint, steps[3].fingerprint);
}
