//! Notation that unfolds when it is read. The kernel never sees its symbol.

use crate::signature::{SymbolId, Var, VarSet};
use crate::support::limits::{Fuel, Limit};
use crate::terms::{Binding, Substitution, Template, TermError, Terms};

pub struct Definition {
    pub symbol: SymbolId,
    /// A binder's parameters are its variable and then its body.
    pub parameters: Vec<Var>,
    pub body: Template,
    /// For each parameter, the variables that the body binds above it and that no parameter names.
    private: Vec<VarSet>,
}

impl Definition {
    pub fn new(terms: &mut Terms, symbol: SymbolId, parameters: Vec<Var>, body: Template) -> Result<Self, Limit> {
        let binding = Binding::of(terms, [&body])?;
        let named = parameters.iter().copied().collect();
        let above =
            |parameter| binding.above.get(parameter).map_or_else(VarSet::default, |above| above.difference(&named));
        let private = parameters.iter().map(above).collect();
        Ok(Self { symbol, parameters, body, private })
    }

    pub(super) fn binds_nothing_over_arguments(&self) -> bool {
        self.private.iter().all(VarSet::is_empty)
    }

    /// Puts the arguments into the body. With `wait`, as in a theory file, the body's substitutions stay pending.
    pub fn unfold(&self, terms: &mut Terms, args: &[Template], wait: bool) -> Result<Template, TermError> {
        let mut values = Substitution::default();
        for ((&var, private), arg) in self.parameters.iter().zip(&self.private).zip(args) {
            let Some(replacement) = arg.as_plain() else { continue };
            terms.check_replacement(var, replacement)?;
            if let Some(captured) = private.intersection(terms.free(replacement)).first() {
                return Err(TermError::Capture { var, replacement, captured });
            }
            values.set(var, replacement);
        }
        if !wait {
            return terms.fill(&self.body, &values, &mut |_, _| {}).map(Template::Plain);
        }
        let value = |terms: &mut Terms, var| match self.parameters.iter().position(|&parameter| parameter == var) {
            Some(place) => Ok(args[place].clone()),
            None => Ok(Template::Plain(terms.var(var)?)),
        };
        self.body.map(terms, &value, &|symbol| symbol, &mut Fuel::default())
    }
}
