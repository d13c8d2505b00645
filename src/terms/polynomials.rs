//! The paper's translation of a term into a matrix of polynomials.

use super::{Part, Term, Terms};
use crate::fingerprint::symbolic::{Matrix, Unknowns};
use crate::signature::Head;
use crate::support::limits::{self, Limit};
use crate::support::with_stack_room;

impl Terms {
    /// Returns the matrices for `parts`, in that order. They share one limit on their size.
    pub fn polynomials(&mut self, term: Term, parts: &[Part], unknowns: &mut Unknowns) -> Result<Vec<Matrix>, Limit> {
        if self.measure(term).size > limits::SYMBOLIC_NODES as f64 {
            return Err(Limit::Symbolic);
        }
        let mut room = limits::SYMBOLIC_FACTORS;
        parts.iter().map(|&part| self.polynomial(term, part, unknowns, &mut room)).collect()
    }

    fn polynomial(
        &mut self,
        term: Term,
        part: Part,
        unknowns: &mut Unknowns,
        room: &mut usize,
    ) -> Result<Matrix, Limit> {
        let mut sum = Matrix::default();
        let (head, args) = self.view(term)?;
        let names = unknowns.of(self.signature(), head);
        match part {
            Part::Fingerprint => {
                if let Some(own) = names.own {
                    sum.add_edge_product(own, &Matrix::identity());
                }
            }
            Part::Occurrences(var) if head == Head::Var(var) => return Ok(Matrix::identity()),
            Part::Occurrences(var) if !self.free(term).contains(var) => return Ok(sum),
            Part::Occurrences(_) => {}
        }
        for (edge, arg) in names.edges.into_iter().zip(args) {
            sum.add_edge_product(edge, &with_stack_room(|| self.polynomial(arg, part, unknowns, room))?);
        }
        *room = room.checked_sub(sum.factors()).ok_or(Limit::Symbolic)?;
        Ok(sum)
    }
}
