//! The modes agree on random derivations, step by step.

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::Step;
use crate::fixture::{Fixture, MODES, SHAPES, pick, random_substitution, random_text, seeded};
use crate::kernel::{Line, Refusal};
use crate::signature::Style;

const RULES: [&str; 8] = ["mp", "subst", "gen", "inst", "nec", "scheme", "theorem", "rule"];

/// The formula's text, or, one time in three, that text with one variable changed.
fn perhaps_spoilt(f: &mut Fixture, random: &mut StdRng, line: &Line) -> String {
    let mut text = f.show(line.formula(), Style::Ascii);
    let places: Vec<_> = text.match_indices(['q', 'z']).map(|(place, name)| (place, name == "q")).collect();
    if !places.is_empty() && random.random_range(0..3) == 0 {
        let (place, is_formula) = pick(random, &places);
        text.replace_range(place..=place, if is_formula { "r" } else { "y" });
    }
    text
}

fn step(f: &mut Fixture, random: &mut StdRng, rule: &str, line: &Line) -> Step {
    let text = perhaps_spoilt(f, random, line);
    let [formula, term] = ["$", "%"].map(|shape| random_text(random, shape, SHAPES, 2));
    match rule {
        "mp" => {
            let weakening = f.postulate(&[], "p -> q -> p");
            let major = f.cite(&weakening, &format!("p := {text}; q := {formula}"), &[])?;
            f.kernel.modus_ponens(line, &major)
        }
        "subst" => f.subst(line, &random_substitution(random)),
        "gen" => f.generalize(line, pick(random, &["x", "y", "z"])),
        "inst" => f.inst(line, &term),
        "nec" => f.nec(line),
        "scheme" => {
            let scheme = f.postulate(&["p"], "forall x. p[y := z]");
            f.cite(&scheme, &format!("p := {text}; z := {term}"), &[line])
        }
        _ => {
            let fact = f.close(rule == "rule", &[], &text, line)?;
            let mut values = f.substitution(&random_substitution(random));
            values = values.filter(|var, _| fact.variables().contains(var));
            f.kernel.use_fact(&fact, values.into(), &[])
        }
    }
}

/// The ids in a refusal differ between modes, so only its kind is kept.
fn kind_of(refusal: &Refusal) -> String {
    let text = if let Refusal::Term(error) = refusal { format!("{error:?}") } else { format!("{refusal:?}") };
    text.chars().take_while(char::is_ascii_alphabetic).collect()
}

fn transcript(f: &mut Fixture) -> Vec<(&'static str, Result<String, String>)> {
    let mut random = StdRng::seed_from_u64(5);
    let mut verdicts = Vec::new();
    for _ in 0..150 {
        let text = random_text(&mut random, "$", SHAPES, 3);
        let mut line = if random.random_range(0..4) == 0 { f.assume(&text) } else { f.proved(&text) };
        for _ in 0..12 {
            let rule = pick(&mut random, &RULES);
            let step = step(f, &mut random, rule, &line);
            verdicts.push((rule, step.as_ref().map(|line| f.show(line.formula(), Style::Ascii)).map_err(kind_of)));
            line = step.unwrap_or(line);
        }
    }
    assert_eq!(f.terms().confirm_at_fresh_point(), Ok(()));
    verdicts
}

#[test]
fn the_modes_agree_on_valid_and_spoilt_derivations() {
    let [exact, fingerprint, both] = MODES.map(|mode| transcript(&mut Fixture::new(seeded(mode))));
    for ((exact, fingerprint), both) in exact.iter().zip(&fingerprint).zip(&both) {
        assert_eq!((exact, exact), (fingerprint, both));
    }
    for (rule, accepted) in RULES.into_iter().flat_map(|rule| [(rule, true), (rule, false)]) {
        let count = exact.iter().filter(|(tried, verdict)| *tried == rule && verdict.is_ok() == accepted).count();
        assert!(count >= 10, "`{rule}` with verdict {accepted} came up only {count} times");
    }
}
