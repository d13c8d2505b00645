//! What each theorem rests on, through all the theorems that it cites.

use std::collections::BTreeSet;

use super::proof::{DecodedProof, ProofStep};
use super::{Database, StatementId, StatementKind, Verification};
use crate::support::{Id, IdSet, id_type};

id_type!(
    /// A logical axiom, numbered among those alone so that sets of them are dense.
    AxiomNumber
);

pub struct Dependencies {
    axioms: Vec<StatementId>,
    /// For each statement, the logical axioms behind it.
    axioms_behind: Vec<IdSet<AxiomNumber>>,
    /// For each statement, the first theorem behind it, or itself, whose proof was not accepted.
    failure_behind: Vec<Option<StatementId>>,
}

impl Dependencies {
    /// The verification must cover every theorem of the database.
    pub fn new(database: &Database, verification: &Verification) -> Self {
        let axioms: Vec<StatementId> =
            database.statements_of_kind(StatementKind::Axiom).filter(|&axiom| !database.is_syntax(axiom)).collect();
        let mut axioms_behind = vec![IdSet::default(); database.statements.len()];
        let mut failure_behind = vec![None; database.statements.len()];
        for (number, axiom) in axioms.iter().enumerate() {
            axioms_behind[axiom.index()] = IdSet::of(AxiomNumber::from_index(number));
        }
        let mut proof = DecodedProof::default();
        for (theorem, result) in &verification.results {
            if result.is_err() || proof.decode(database, *theorem).is_err() {
                failure_behind[theorem.index()] = Some(*theorem);
                continue;
            }
            let mut behind = IdSet::default();
            for cited in used_statements(&proof) {
                behind.insert_all(&axioms_behind[cited.index()]);
                failure_behind[theorem.index()] = failure_behind[theorem.index()].or(failure_behind[cited.index()]);
            }
            axioms_behind[theorem.index()] = behind;
        }
        Self { axioms, axioms_behind, failure_behind }
    }

    pub fn axioms_behind(&self, theorem: StatementId) -> impl Iterator<Item = StatementId> {
        self.axioms_behind[theorem.index()].iter().map(|number| self.axioms[number.index()])
    }

    pub fn failure_behind(&self, theorem: StatementId) -> Option<StatementId> {
        self.failure_behind[theorem.index()]
    }
}

/// A compressed proof may list a label that no step uses.
fn used_statements(proof: &DecodedProof) -> impl Iterator<Item = StatementId> {
    let mut is_used = vec![false; proof.cited.len()];
    for step in &proof.steps {
        if let ProofStep::Use(entry) = step
            && let Some(is_used) = is_used.get_mut(entry.index())
        {
            *is_used = true;
        }
    }
    proof.cited.iter().zip(is_used).filter(|&(_, is_used)| is_used).map(|(&statement, _)| statement)
}

/// The theorem, and each that its proof cites in turn, in the order of the database.
pub fn theorems_behind(database: &Database, theorem: StatementId) -> Vec<StatementId> {
    let mut waiting = BTreeSet::from([theorem]);
    let mut found = Vec::new();
    let mut proof = DecodedProof::default();
    while let Some(next) = waiting.pop_last() {
        found.push(next);
        if proof.decode(database, next).is_ok() {
            waiting.extend(proof.cited.iter().filter(|&&cited| database.kind(cited) == StatementKind::Theorem));
        }
    }
    found.reverse();
    found
}
