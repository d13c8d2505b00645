//! The commands that a D-proof becomes: one for each distinct subproof.

use super::proof::{Proof, Step};

pub struct Plan {
    /// The commands without their labels. They cite one another by position, counting from 1.
    pub steps: Vec<String>,
    /// The number of necessitations at the end. They choose no instance, so claims are made of the step inside them.
    pub boxes: usize,
    /// The index of the first step that carries a claim.
    pub first_claimed: usize,
}

impl Plan {
    /// The step inside the boxes is repeated, once for each claim.
    pub fn of(proof: &Proof, claims: usize) -> Self {
        let boxes = proof.steps.iter().rev().take_while(|step| matches!(step, Step::Necessitate(_))).count();
        let first_claimed = proof.steps.len() - boxes - 1;
        let command = |step: &Step| match *step {
            Step::Fact(fact) => format!("use {}", proof.name(fact)),
            Step::Necessitate(body) => format!("nec {}", body + 1),
            Step::Detach { minor, major } => format!("detach {} {}", minor + 1, major + 1),
        };
        let mut steps: Vec<String> = proof.steps[..first_claimed].iter().map(command).collect();
        steps.extend(std::iter::repeat_n(command(&proof.steps[first_claimed]), claims));
        for _ in 0..boxes {
            steps.push(format!("nec {}", steps.len()));
        }
        Self { steps, boxes, first_claimed }
    }
}
