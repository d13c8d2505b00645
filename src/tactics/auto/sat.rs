//! An incremental SAT solver, with its work counted.

use std::cell::Cell;

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};

use super::work::Work;
use crate::support::interrupt;
use crate::tactics::Failure;
pub use crate::tactics::taut::Literal;

/// The work of one decision, of one literal that is propagated or added, and of each variable in a call.
const DECISION: u64 = 4;
const LITERAL: u64 = 3;

/// The solver asks whether to stop before each decision.
#[derive(Default)]
struct Decisions {
    left: Cell<u64>,
}

impl Callbacks for Decisions {
    fn stop(&self) -> bool {
        self.left.set(self.left.get().saturating_sub(1));
        self.left.get() == 0 || interrupt::check().is_err()
    }
}

pub struct Sat {
    solver: batsat::Solver<Decisions>,
    variables: Vec<batsat::Var>,
    unpaid: u64,
    propagations: u64,
    buffer: Vec<Lit>,
}

pub enum Outcome {
    Model(Vec<bool>),
    /// These of the assumptions cannot all hold.
    Core(Vec<Literal>),
}

impl Sat {
    pub fn new(variables: usize) -> Self {
        let solver = batsat::Solver::new(SolverOpts::default(), Decisions::default());
        let mut sat = Self { solver, variables: Vec::new(), unpaid: 0, propagations: 0, buffer: Vec::new() };
        sat.add_variables(variables);
        sat
    }

    /// Returns the first of the new variables. Each is tried false first, which keeps models small.
    pub fn add_variables(&mut self, count: usize) -> usize {
        let first = self.variables.len();
        self.variables.extend((0..count).map(|_| self.solver.new_var(lbool::FALSE, true)));
        self.unpaid += LITERAL * count as u64;
        first
    }

    fn lit(&self, literal: Literal) -> Lit {
        Lit::new(self.variables[literal.variable()], literal.is_positive())
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.clear();
        buffer.extend(clause.into_iter().map(|literal| self.lit(literal)));
        self.unpaid += LITERAL * (1 + buffer.len() as u64);
        self.solver.add_clause_reuse(&mut buffer);
        self.buffer = buffer;
    }

    pub fn solve(&mut self, assumed: &[Literal], work: &mut Work) -> Result<Outcome, Failure> {
        // The solver cannot say how much it has propagated while it runs, so it is stopped now and then.
        const DECISIONS_AT_ONCE: u64 = 20_000;
        work.spend(std::mem::take(&mut self.unpaid))?;
        let lits: Vec<Lit> = assumed.iter().map(|&literal| self.lit(literal)).collect();
        let at_once = DECISIONS_AT_ONCE + self.variables.len() as u64;
        loop {
            self.solver.cb().left.set(at_once);
            let result = self.solver.solve_limited(&lits);
            let decisions = at_once - self.solver.cb().left.get();
            let before = std::mem::replace(&mut self.propagations, self.solver.num_propagations());
            work.spend(
                DECISION * decisions + LITERAL * (self.propagations - before) + self.variables.len() as u64 / 2,
            )?;
            if result == lbool::TRUE {
                return Ok(Outcome::Model(
                    self.variables.iter().map(|&var| self.solver.value_var(var) == lbool::TRUE).collect(),
                ));
            }
            if result == lbool::FALSE {
                let core = assumed.iter().zip(&lits).filter(|&(_, &lit)| self.solver.unsat_core_contains_lit(!lit));
                return Ok(Outcome::Core(core.map(|(&literal, _)| literal).collect()));
            }
        }
    }
}
