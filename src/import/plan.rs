//! The steps that a D-proof becomes: one for each distinct subproof.

use super::{Collection, InputFile, Item, ProofToken};
use crate::support::{Map, limits};
use crate::syntax::Diagnostic;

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
    pub fn of(tokens: &[ProofToken], claims: usize) -> Self {
        let boxes = tokens.iter().rev().take_while(|&token| *token == ProofToken::Necessitate).count();
        let mut steps = Vec::new();
        let mut stack = Vec::new();
        let mut lines = Map::default();
        let mut first_claimed = 0;
        for (token, after) in tokens.iter().zip((0..tokens.len()).rev()) {
            let mut operand = || stack.pop().expect("the proof was checked to be complete");
            let step = match token {
                ProofToken::Fact(name) => format!("use {name}"),
                ProofToken::Necessitate => format!("nec {}", operand()),
                ProofToken::Detach => {
                    let major = operand();
                    let minor = operand();
                    format!("detach {minor} {major}")
                }
            };
            if after == boxes {
                first_claimed = steps.len();
            }
            if after <= boxes || !lines.contains_key(&step) {
                let copies = if after == boxes { claims } else { 1 };
                steps.extend(std::iter::repeat_n(step.clone(), copies));
                lines.insert(step.clone(), steps.len());
            }
            stack.push(lines[&step]);
        }
        Self { steps, boxes, first_claimed }
    }
}

/// Counts the steps before any is taken, so that a file which is too long is refused at once.
pub fn check_length(source: InputFile, collection: &Collection) -> Result<(), Diagnostic> {
    let mut steps = 0;
    for item in &collection.items {
        let Item::Theorem(theorem) = item else { continue };
        steps += theorem.proof.as_ref().map_or(0, |tokens| Plan::of(tokens, 1).steps.len());
        if steps > limits::IMPORTED_STEPS {
            let title = format!("{}: the import would take more than {} steps", theorem.title, limits::IMPORTED_STEPS);
            let error = Diagnostic::limit(title).placed(source.place(&theorem.at));
            return Err(error.help("split the file, or name repeated subproofs as lemmas"));
        }
    }
    Ok(())
}
