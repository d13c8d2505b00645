//! What a proof does for the quantifiers that clausification removed.

use super::bank::{Meaning, Node};
use super::clause::Removal;
use super::replay::{Names, Replay};
use crate::kernel::Line;
use crate::signature::{Head, Role, SymbolId, Var};
use crate::tactics::Failure;
use crate::terms::{Substitution, Term};

/// A quantified formula, and its body with some term for the variable.
struct Opened {
    whole: Term,
    binder: SymbolId,
    var: Var,
    is_universal: bool,
    instance: Term,
}

impl Replay<'_, '_> {
    fn opened(&mut self, removal: &Removal, names: &mut Names) -> Result<Opened, Failure> {
        let whole = self.filled(removal.quantified, removal.values.iter().copied(), names)?;
        let (Head::Binder(binder, var), args) = self.prover.deriver.terms.view(whole)? else {
            unreachable!("a quantifier was removed")
        };
        let instance = self.filled(args[0], [(var, removal.value)].into_iter(), names)?;
        let is_universal = self.prover.deriver.terms.signature().symbol(binder).role == Some(Role::Universal);
        Ok(Opened { whole, binder, var, is_universal, instance })
    }

    fn witnessed(&mut self, skolem: Node, names: &mut Names) -> Result<Opened, Failure> {
        let function = self.bank.head(skolem).expect("a Skolem term has a function");
        let Meaning::Skolem(quantified, parameters) = &self.bank.info(function).meaning else {
            unreachable!("only a Skolem term has a guard")
        };
        let values = parameters.iter().copied().zip(self.bank.args(skolem).iter().copied()).collect();
        self.opened(&Removal { quantified: *quantified, values, value: skolem }, names)
    }

    /// Gives `(forall x. F) -> F[x := t]`, or `F[x := t] -> exists x. F`.
    pub fn instance_axiom(&mut self, removal: &Removal, names: &mut Names) -> Result<Line, Failure> {
        let Opened { whole, is_universal, instance, .. } = self.opened(removal, names)?;
        let formula = self.prover.arrows(&if is_universal { [whole, instance] } else { [instance, whole] })?;
        self.prover.by_theory(None, formula)
    }

    pub fn guard(&mut self, skolem: Node, names: &mut Names) -> Result<Term, Failure> {
        let Opened { whole, is_universal, instance, .. } = self.witnessed(skolem, names)?;
        self.prover.arrows(&if is_universal { [instance, whole] } else { [whole, instance] })
    }

    /// From `GUARD -> R`, gives `R`, which does not have the witness.
    pub fn without_guard(&mut self, line: &Line, skolem: Node, names: &mut Names) -> Result<Line, Failure> {
        let Opened { whole, binder, var, is_universal, instance } = self.witnessed(skolem, names)?;
        let back = Substitution::single(self.name(skolem, names), self.prover.deriver.terms.var(var)?);
        let prover = &mut *self.prover;
        let (_, rest) = prover.sides(line)?;
        let atoms = [whole, instance, rest];
        let [q, f, r] = [prover.letter(0)?, prover.letter(1)?, prover.letter(2)?];
        let not_r = prover.denial(r)?;
        let shapes = if is_universal { [[f, q], [not_r, f], [not_r, q]] } else { [[q, f], [f, r], [q, r]] };
        let [guard, of_instance, of_whole] =
            [prover.arrows(&shapes[0])?, prover.arrows(&shapes[1])?, prover.arrows(&shapes[2])?];
        let given = prover.implies(guard, r)?;
        let of_witness = prover.by_tautology(&[given, of_instance], &atoms, &[line])?;
        let of_variable = prover.deriver.substitute(&of_witness, &back)?;
        let quantified = if is_universal {
            let general = prover.deriver.generalize(&of_variable, binder, var)?;
            let denied = prover.denial(rest)?;
            let distribute = prover.arrows(&[general.formula(), denied, whole])?;
            let distribute = prover.by_theory(None, distribute)?;
            prover.mp(&distribute, &[&general])?
        } else {
            prover.eliminate_existential(binder, var, &of_variable)?
        };
        prover.by_tautology(&[given, of_whole, r], &atoms, &[line, &quantified])
    }
}
