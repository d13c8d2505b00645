//! Quantifiers among boxes, for which there is no complete method here.
//!
//! The first-order search cannot look into a box, and the modal one cannot look into a quantifier. So the modal search
//! tries the goal without its outer quantifiers, and the first-order search starts from what that has proved.

use super::assumptions::Problem;
use super::work::{SMALL, Work};
use super::{Answer, Outline};
use crate::signature::{Head, Role};
use crate::support::with_stack_room;
use crate::tactics::{Failure, Prover};
use crate::terms::{Args, Term};

impl Prover<'_> {
    /// The problem with one more assumption, if the modal search proves one.
    pub(super) fn with_modal_lemma(
        &mut self,
        problem: &Problem,
        work: &mut Work,
        outline: &mut Outline,
    ) -> Result<Option<Problem>, Failure> {
        let mut share = work.share(SMALL);
        let line = match self.modal_lemma(problem, &mut share, outline) {
            Ok(Answer::Proof(line)) => line,
            Err(failure) if failure.is_final() => return Err(failure),
            _ => return Ok(None),
        };
        let mut lemma = self.assumption(line, "modal logic")?;
        lemma.letters.clear();
        Ok(Some(Problem { assumptions: [&problem.assumptions[..], &[lemma]].concat(), ..*problem }))
    }

    fn modal_lemma(&mut self, problem: &Problem, work: &mut Work, outline: &mut Outline) -> Result<Answer, Failure> {
        let goal = self.without_outer_quantifiers(problem.goal, work)?;
        let mut assumptions = problem.assumptions.clone();
        for part in self.subformulas(problem.formulas())? {
            let (head, args) = self.deriver.terms.view(part)?;
            let law = match self.deriver.terms.signature().role_of(head) {
                Some(Role::Universal) => self.implies(part, args[0])?,
                Some(Role::Existential) => self.implies(args[0], part)?,
                _ => continue,
            };
            let line = self.by_theory(None, law)?;
            let mut law = self.assumption(line, "a law of the quantifier")?;
            law.letters.clear();
            assumptions.push(law);
        }
        self.modal(&Problem { goal, assumptions, is_partial: true }, work, outline)
    }

    /// Leaves out the quantifiers that stand below no box.
    fn without_outer_quantifiers(&mut self, formula: Term, work: &mut Work) -> Result<Term, Failure> {
        work.spend(10)?;
        let (head, args) = self.deriver.terms.view(formula)?;
        let role = self.deriver.terms.signature().role_of(head);
        if matches!(role, None | Some(Role::Necessity | Role::Equality)) {
            return Ok(formula);
        }
        let parts = args.iter().map(|&arg| with_stack_room(|| self.without_outer_quantifiers(arg, work)));
        let parts: Args = parts.collect::<Result<_, _>>()?;
        if let Head::Binder(..) = head { Ok(parts[0]) } else { Ok(self.deriver.terms.make(head, &parts)?) }
    }
}
