//! Definitions: facts about a new symbol that prove nothing new about the old ones.
//!
//! Write the body for the new symbol throughout a proof. Each use of an axiom or rule is again one, since the symbol
//! has no role and no polarity, and an instance of the body has no free variable beyond those of its arguments. Each
//! use of the definition becomes a formula such as `F <-> F`. So the result is a proof without the symbol, if the
//! theory proves those formulas. The kernel does not take that on trust: they are the definition's [`Obligation`]s.

use std::rc::Rc;

use super::{AxiomId, Deriver, Fact, FactKind, Goal, Kernel, Line, Refusal};
use crate::signature::{Form, Polarity, Symbol, SymbolId, Var, VarSet};
use crate::support::{Id, IdSet};
use crate::terms::{Substitution, Term};

/// What a new symbol is to mean.
#[derive(Clone)]
pub struct Definiens {
    pub parameters: Vec<Var>,
    pub body: Term,
    /// The fact to be, with `hole` where the new symbol will stand, as in `hole <-> body`.
    pub statement: Term,
    pub hole: Var,
}

/// A formula that must be proved before a definition may be used in some way.
#[derive(Clone, PartialEq)]
pub struct Obligation {
    pub definition: AxiomId,
    /// The bound variable of the body that keeps its name until then. With none, the definition has no use at all.
    pub renaming: Option<Var>,
    pub formula: Term,
}

impl Kernel {
    /// Adds the symbol, and the fact that defines it. The body was made earlier, so it cannot hold the symbol.
    pub fn define(&mut self, name: &str, symbol: Symbol, definiens: Definiens) -> Result<Rc<Fact>, Refusal> {
        let Definiens { ref parameters, body, statement, hole } = definiens;
        let is_plain = symbol.form == Form::Plain && symbol.role.is_none();
        if !is_plain || symbol.arguments.iter().any(|argument| argument.polarity != Polarity::Mixed) {
            return Err(Refusal::NotDefinable);
        }
        let mut listed = VarSet::default();
        for &parameter in parameters {
            if listed.contains(parameter) {
                return Err(Refusal::RepeatedParameter(parameter));
            }
            listed.insert(parameter);
        }
        if let Some(var) = self.terms.free(body).difference(&listed).first() {
            return Err(Refusal::FreeInDefinition(var));
        }
        self.require_formula(statement)?;

        let mut variants = vec![(None, body)];
        for var in self.terms.bound(body).clone().iter() {
            variants.push((Some(var), self.with_bound_renamed(body, var)?));
        }
        let definition = AxiomId::from_index(self.axioms.len());
        let mut obligations = Vec::new();
        for (renaming, variant) in variants {
            let formula = self.terms.substitute(statement, &Substitution::single(hole, variant))?;
            obligations.push(Obligation { definition, renaming, formula });
        }

        let symbol = self.signature_mut().add_symbol(symbol);
        let arguments: Vec<Term> = parameters.iter().map(|&var| self.terms.var(var)).collect::<Result<_, _>>()?;
        let defined = self.terms.apply(symbol, &arguments)?;
        let conclusion = self.terms.substitute(statement, &Substitution::single(hole, defined))?;
        let goal = Goal { name: name.into(), given: Vec::new(), conclusion, is_rule: false };
        let fact = self.stated(&goal, FactKind::Definition).defining(symbol, definiens);
        self.obligations.extend(obligations);
        Ok(self.register(fact))
    }
}

impl Deriver {
    fn with_bound_renamed(&mut self, term: Term, var: Var) -> Result<Term, Refusal> {
        let fresh = self.terms.fresh_variable(self.terms.signature().kind_of(var));
        let away = Substitution::single(var, self.terms.var(fresh)?);
        let back = Substitution::single(fresh, self.terms.var(var)?);
        let renamed = self.terms.replace(term, &away)?;
        Ok(self.terms.substitute(renamed, &back)?)
    }

    /// The obligations that are still open.
    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// Closes an obligation. Its proof may rest on no hypothesis, and on no definition that has an open one.
    pub fn meet(&mut self, obligation: &Obligation, proof: &Line) -> Result<(), Refusal> {
        let goal = Goal { name: "".into(), given: Vec::new(), conclusion: obligation.formula, is_rule: false };
        let proved = self.conclude(&goal, proof)?;
        if let Some(open) = self.open_obligations(proved.axioms()).next() {
            return Err(Refusal::Unjustified(open.formula));
        }
        self.obligations.retain(|open| open != obligation);
        Ok(())
    }

    fn open_obligations(&self, axioms: &IdSet<AxiomId>) -> impl Iterator<Item = &Obligation> {
        self.obligations.iter().filter(|open| axioms.contains(open.definition))
    }

    /// Refuses a use of the fact that a definition behind it does not allow. `names` are given to bound variables.
    pub(super) fn respect_definitions(&self, fact: &Fact, names: &Substitution) -> Result<(), Refusal> {
        for open in self.open_obligations(fact.axioms()) {
            let Some(pinned) = open.renaming else { return Err(Refusal::Unjustified(open.formula)) };
            for (old, name) in names.iter() {
                let new = self.terms.variable_for(old, name)?;
                if old != new && (old == pinned || new == pinned) {
                    return Err(Refusal::Pinned { var: pinned, definition: open.definition });
                }
            }
        }
        Ok(())
    }
}

/// The symbol that a fact defines, and its meaning.
pub struct Defined {
    pub symbol: SymbolId,
    pub definiens: Definiens,
}
