//! The logical steps of one proof, with their strings and fingerprints, for `replay`.

use super::exact::ExactChecker;
use super::products::{ProductChecker, SymbolValues};
use super::proof::{DecodedProof, ProofStep};
use super::{Database, Evaluation, StatementId, SymbolId};
use crate::fingerprint::{Bn254, FieldChoice, Goldilocks, M127, StringField};
use crate::support::{Id, Map};

/// The steps up to the end of the proof, or up to the first that fails.
pub struct Trace {
    pub steps: Vec<TracedStep>,
}

pub struct TracedStep {
    pub cited: StatementId,
    /// The indices of the steps that were given for the logical hypotheses.
    pub premises: Vec<usize>,
    /// The start of the string, and its whole length. It is `None` once the strings are too long to build.
    pub string: Option<(Vec<SymbolId>, usize)>,
    /// Eight hexadecimal digits that stand for the fingerprint.
    pub fingerprint: u32,
}

/// The most symbols of one step that are kept.
const KEPT_SYMBOLS: usize = 2_000;

pub fn trace(database: &Database, theorem: StatementId, evaluation: Evaluation) -> Trace {
    let mut proof = DecodedProof::default();
    if proof.decode(database, theorem).is_err() {
        return Trace { steps: Vec::new() };
    }
    let fingerprints = match evaluation.field {
        FieldChoice::Goldilocks => fingerprints::<Goldilocks>(database, theorem, &proof, evaluation),
        FieldChoice::M127 => fingerprints::<M127>(database, theorem, &proof, evaluation),
        FieldChoice::Bn254 => fingerprints::<Bn254>(database, theorem, &proof, evaluation),
    };
    let (mut steps, shown_at) = outline(database, theorem, &proof, &fingerprints);
    let mut index = 0;
    // The verdict is not taken from here. A failure only ends the strings.
    let _ = ExactChecker::new(database).check(theorem, &proof, |string| {
        if let Some(&shown) = shown_at.get(&index) {
            steps[shown].string = Some((string[..string.len().min(KEPT_SYMBOLS)].to_vec(), string.len()));
        }
        index += 1;
    });
    Trace { steps }
}

fn fingerprints<F: StringField>(
    database: &Database,
    theorem: StatementId,
    proof: &DecodedProof,
    evaluation: Evaluation,
) -> Vec<u32> {
    let values = SymbolValues::<F>::draw(database, evaluation.seed, 0);
    let mut sums = Vec::new();
    let _ = ProductChecker::new(database, &values).check(theorem, proof, Some(&mut sums));
    sums.iter().map(|sum| sum.into_bigint().as_ref()[0] as u32).collect()
}

/// Picks the steps to show among those that have a fingerprint, and maps the index of each in the proof to its own.
fn outline(
    database: &Database,
    theorem: StatementId,
    proof: &DecodedProof,
    fingerprints: &[u32],
) -> (Vec<TracedStep>, Map<usize, usize>) {
    let mut steps = Vec::new();
    let mut shown_at = Map::default();
    let mut stack: Vec<Option<usize>> = Vec::new();
    // For each entry of the proof's table, the step that shows it, if a second use would only repeat that step.
    let mut table: Vec<Option<usize>> = vec![None; proof.cited.len()];
    for (index, (&step, &fingerprint)) in proof.steps.iter().zip(fingerprints).enumerate() {
        let ProofStep::Use(entry) = step else {
            table.push(stack[stack.len() - 1]);
            continue;
        };
        let Some(&cited) = proof.cited.get(entry.index()).filter(|_| table[entry.index()].is_none()) else {
            stack.push(table[entry.index()]);
            continue;
        };
        let hypotheses = database.hypotheses(cited).len();
        let premises = stack.drain(stack.len() - hypotheses..).flatten().collect();
        // The proof of a syntax theorem has no logical steps, so all of its steps are shown.
        if database.is_syntax(cited) && !database.is_syntax(theorem) {
            stack.push(None);
            continue;
        }
        if hypotheses == 0 {
            table[entry.index()] = Some(steps.len());
        }
        stack.push(Some(steps.len()));
        shown_at.insert(index, steps.len());
        steps.push(TracedStep { cited, premises, string: None, fingerprint });
    }
    (steps, shown_at)
}
