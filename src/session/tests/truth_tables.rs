//! `taut` proves exactly what a truth table allows.

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::{MODES, run, words};

const ATOMS: [&str; 4] = ["p", "q", "[]p", "<>(p & q)"];

/// A formula, with a bit for each row of its truth table. In row `r`, atom `a` is true if bit `a` of `r` is set.
fn formula(random: &mut StdRng, depth: usize) -> (String, u16) {
    if depth == 0 {
        return match random.random_range(0..10usize) {
            8 => ("true".into(), u16::MAX),
            9 => ("false".into(), 0),
            atom => (ATOMS[atom % 4].into(), [0xAAAA, 0xCCCC, 0xF0F0, 0xFF00][atom % 4]),
        };
    }
    let other_depth = random.random_range(0..depth);
    let (left, a) = formula(random, depth - 1);
    let (right, b) = formula(random, other_depth);
    match random.random_range(0..5) {
        0 => (format!("~{left}"), !a),
        1 => (format!("({left} & {right})"), a & b),
        2 => (format!("({left} | {right})"), a | b),
        3 => (format!("({left} -> {right})"), !a | b),
        _ => (format!("({left} <-> {right})"), !(a ^ b)),
    }
}

#[test]
fn taut_agrees_with_a_truth_table() {
    let mut random = StdRng::seed_from_u64(1);
    let mut proved = 0;
    for round in 0..240 {
        let (goal, table) = formula(&mut random, 1 + round % 4);
        let mut text = "theory modal-k\n".to_string();
        let mut falsifying = !table;
        let cited = random.random_range(0..4);
        for _ in 0..cited {
            let (hypothesis, table) = formula(&mut random, 2);
            text += &format!("assume {hypothesis}\n");
            falsifying &= table;
        }
        text += &format!("taut {goal}{}", ["", " from 1", " from 1, 2", " from 1, 2, 3"][cited]);
        let Err(error) = run(MODES[round % 3], &text).1 else {
            assert_eq!(falsifying, 0, "{text}");
            proved += 1;
            continue;
        };
        let said = words(&error);
        assert!(said.contains("does not follow"), "{text}\n{said}");
        for row in 0..16 {
            let excluded = |atom: usize| said.contains(&format!("`{}` is {}", ATOMS[atom], row >> atom & 1 == 0));
            assert!((0..4).any(excluded) || falsifying >> row & 1 == 1, "{text}\n{said}");
        }
    }
    assert!((40..200).contains(&proved), "{proved}");
}
