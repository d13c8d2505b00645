//! The `$d` conditions of one proof, checked exactly on sets of variables.

use super::prepared::PieceId;
use super::stack::SummaryStack;
use super::variable_set::{ProofVariable, VariableSet};
use crate::fingerprint::StringField;
use crate::metamath::{Database, ProofFault, StatementId, SymbolId};
use crate::support::Id;

/// The variables of a proof, dummy variables included, and which of them its theorem keeps disjoint.
pub struct ProofVariables<S> {
    variables: Vec<SymbolId>,
    /// For each symbol that is in `variables`, its index there. The other entries are left from earlier proofs.
    indices: Vec<u32>,
    /// For each variable, those that the theorem keeps disjoint from it. It is empty until a step asks.
    granted: Vec<S>,
}

impl<S: VariableSet> ProofVariables<S> {
    pub fn new(database: &Database) -> Self {
        Self { variables: Vec::new(), indices: vec![0; database.symbols.len()], granted: Vec::new() }
    }

    pub fn reset(&mut self, variables: &[SymbolId]) {
        self.variables.clear();
        self.granted.clear();
        for &variable in variables {
            // A list of labels may repeat a dummy variable, which must still be one variable.
            if self.variables.get(self.indices[variable.index()] as usize) != Some(&variable) {
                self.indices[variable.index()] = self.variables.len() as u32;
                self.variables.push(variable);
            }
        }
    }

    pub fn number(&self, variable: SymbolId) -> ProofVariable {
        ProofVariable::from_index(self.indices[variable.index()] as usize)
    }

    /// Checks that the values of a group of an assertion's variables are disjoint, and returns the work that it took.
    pub fn check_group<F: StringField>(
        &mut self,
        database: &Database,
        [assertion, theorem]: [StatementId; 2],
        group: &[PieceId],
        stack: &SummaryStack<F, S>,
    ) -> Result<usize, ProofFault> {
        if self.granted.is_empty() {
            self.find_granted(database, theorem);
        }
        let mut work = 0;
        let mut earlier = stack.value(group[0]).variables.clone();
        for &parameter in &group[1..] {
            let held = &stack.value(parameter).variables;
            for variable in held.members() {
                work += 1;
                if let Some(other) = earlier.first_outside(&self.granted[variable.index()]) {
                    let holder = group.iter().find(|&&first| stack.value(first).variables.contains(other));
                    let parameters = [*holder.expect("an earlier value holds it"), parameter];
                    return Err(ProofFault::NotDisjoint {
                        assertion,
                        parameters: parameters.map(|piece| SymbolId::from_index(piece.index())),
                        variables: [other, variable].map(|variable| self.variables[variable.index()]),
                    });
                }
            }
            earlier.insert_all(held);
        }
        Ok(work)
    }

    fn find_granted(&mut self, database: &Database, theorem: StatementId) {
        self.granted.resize(self.variables.len(), S::default());
        database.each_disjoint_group(&self.variables, theorem, |group| {
            let mut listed = S::default();
            for &index in group {
                listed.insert(ProofVariable::from_index(index));
            }
            for &index in group {
                self.granted[index].insert_all(&listed.without(ProofVariable::from_index(index)));
            }
        });
    }
}
