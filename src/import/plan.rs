//! The steps that a D-proof becomes: one for each distinct subproof.

use super::{Collection, Item, Source, Token};
use crate::support::{Map, limits};
use crate::syntax::Diagnostic;

pub struct Plan {
    /// Without their labels, which count from 1.
    pub steps: Vec<String>,
    /// The necessitations at the end. They choose no instance, so claims are made of the step inside them.
    pub boxes: usize,
    pub first_claimed: usize,
}

impl Plan {
    /// The step inside the boxes is there once for each claim.
    pub fn of(tokens: &[Token], claims: usize) -> Self {
        let boxes = tokens.iter().rev().take_while(|&token| *token == Token::Necessitate).count();
        let (mut steps, mut stack, mut lines, mut first_claimed) = (Vec::new(), Vec::new(), Map::default(), 0);
        for (token, after) in tokens.iter().zip((0..tokens.len()).rev()) {
            let mut operand = || stack.pop().expect("the proof was checked to be complete");
            let step = match token {
                Token::Fact(name) => format!("use {name}"),
                Token::Necessitate => format!("nec {}", operand()),
                Token::Detach => format!("detach {1} {0}", operand(), operand()),
            };
            if after == boxes {
                first_claimed = steps.len();
            }
            if after <= boxes || !lines.contains_key(&step) {
                steps.extend(std::iter::repeat_n(step.clone(), if after == boxes { claims } else { 1 }));
                lines.insert(step.clone(), steps.len());
            }
            stack.push(lines[&step]);
        }
        Self { steps, boxes, first_claimed }
    }
}

/// Counts the steps before any is taken, so that a file which is too long is refused at once.
pub fn check_length(source: Source, collection: &Collection) -> Result<(), Diagnostic> {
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
