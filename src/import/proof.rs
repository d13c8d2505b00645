//! A D-proof, read from Polish notation into its distinct subproofs. Nothing here recurses, so any depth will do.

use super::polish::next_word;
use super::{ReadError, Source};
use crate::support::Map;
use crate::support::limits::IMPORTED_STEPS;

const HELP: &str = "`D` takes two proofs, the major premise first; `N` takes one; a digit is an axiom, and `[0]` a lemma \
                    above";
const AXIOM_HELP: &str = "the axioms are 1, 2 and 3, unless lines such as `CLpp = 4` above list them all, or \
                          pmGenerator's header or `!.def` does";

/// A step cites earlier steps, and the names of facts, by their index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    Fact(usize),
    Detach { minor: usize, major: usize },
    Necessitate(usize),
}

pub struct Proof {
    /// The last step is the whole proof.
    pub steps: Vec<Step>,
    names: Vec<String>,
}

#[derive(Clone, Copy)]
enum Token {
    Fact(u32),
    Detach,
    Necessitate,
}

impl Proof {
    /// `fact` names the axiom or lemma that a word cites.
    pub fn read<'n>(
        source: Source,
        written: &str,
        fact: impl Fn(&str) -> Option<&'n String>,
    ) -> Result<Self, ReadError> {
        let mut tokens = Vec::new();
        let mut names = Vec::new();
        let mut indices: Map<&str, u32> = Map::default();
        let mut awaited = 1usize;
        let mut rest = written;
        while let Some(word) = next_word(&mut rest) {
            if awaited == 0 {
                return Err(source.error(word, "the proof is complete before this", HELP));
            }
            let (token, arguments) = match word {
                "D" => (Token::Detach, 2),
                "N" => (Token::Necessitate, 1),
                _ => {
                    let name = fact(word).ok_or_else(|| unknown_fact(source, word))?;
                    let index = indices.entry(name).or_insert_with(|| {
                        names.push(name.clone());
                        names.len() as u32 - 1
                    });
                    (Token::Fact(*index), 0)
                }
            };
            tokens.push(token);
            awaited = awaited - 1 + arguments;
        }
        if awaited > 0 {
            return Err(source.error(written.trim(), "this proof stops short", HELP));
        }
        let steps = distinct_steps(&tokens).ok_or_else(|| {
            source.error(written.trim(), format!("this proof has more than {IMPORTED_STEPS} steps"), "shorten it")
        })?;
        Ok(Self { steps, names })
    }

    pub fn name(&self, fact: usize) -> &str {
        &self.names[fact]
    }

    /// The names of the axioms and lemmas, in the order of the steps that cite them.
    pub fn facts(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| if let Step::Fact(fact) = step { Some(self.name(*fact)) } else { None })
    }

    pub fn has_necessitation(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Necessitate(_)))
    }
}

fn unknown_fact(source: Source, word: &str) -> ReadError {
    let is_number = word.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase());
    let help = if is_number { AXIOM_HELP } else { HELP };
    source.error(word, format!("there is no axiom or earlier lemma `{word}`"), help)
}

/// The steps of a complete proof, unless there are too many.
fn distinct_steps(tokens: &[Token]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    let mut indices = Map::with_capacity_and_hasher(tokens.len().min(64), Default::default());
    let mut stack = Vec::new();
    for token in tokens.iter().rev() {
        let mut operand = || stack.pop().expect("the proof was checked to be complete");
        let step = match *token {
            Token::Fact(fact) => Step::Fact(fact as usize),
            Token::Necessitate => Step::Necessitate(operand()),
            Token::Detach => {
                let major = operand();
                let minor = operand();
                Step::Detach { minor, major }
            }
        };
        stack.push(*indices.entry(step).or_insert_with(|| {
            steps.push(step);
            steps.len() - 1
        }));
        if steps.len() > IMPORTED_STEPS {
            return None;
        }
    }
    Some(steps)
}
