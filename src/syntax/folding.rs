//! Finds the notation that a term is the unfolding of, so that it prints as it would be written.

use std::rc::Rc;

use super::{Definition, Language};
use crate::signature::{Head, SymbolId, Var, VarSet};
use crate::support::deeper;
use crate::terms::{Args, Substitution, Template, Term};

impl Language<'_> {
    /// The most specific notation for the term, with its arguments. For a binder the first is its variable.
    pub fn fold(&mut self, term: Term) -> Option<(SymbolId, Args)> {
        let scope = self.scope;
        let mut best: Option<(isize, SymbolId, Args)> = None;
        for definition in scope.definitions() {
            let Some(args) = self.arguments_of(definition, term) else { continue };
            // What the arguments leave over is what the notation explains.
            let rest: f64 = args.iter().map(|&arg| self.terms.measure(arg).size).sum();
            let mut score = (self.terms.measure(term).size - rest) as isize;
            if self.reads_badly(definition, &args) {
                score = score.min(1) - 2;
            }
            if score >= 0 && best.as_ref().is_none_or(|&(known, ..)| score >= known) {
                best = Some((score, definition.symbol, args));
            }
        }
        best.map(|(_, symbol, args)| (symbol, args))
    }

    /// `~~p -> q` and `~~p` are also `~p | q` and `p | false`, but nobody means them so.
    fn reads_badly(&mut self, definition: &Rc<Definition>, args: &[Term]) -> bool {
        use crate::signature::Role::{Disjunction, Falsity, Negation};
        let scope = self.scope;
        let mut is = |role, term| {
            scope.definitions().iter().any(|other| {
                self.terms.signature().symbol(other.symbol).role == Some(role)
                    && self.arguments_of(other, term).is_some()
            })
        };
        let odd = args.len() == 2 && (is(Falsity, args[1]) || is(Negation, args[0]));
        odd && self.terms.signature().symbol(definition.symbol).role == Some(Disjunction)
    }

    /// The arguments at which the notation unfolds to exactly this term.
    pub fn arguments_of(&mut self, definition: &Definition, term: Term) -> Option<Args> {
        // Folding compares no fingerprints, so that printing never adds to the error bound.
        const LARGEST_TO_BUILD: f64 = 2_000.0;
        let term = if self.terms.measure(term).size <= LARGEST_TO_BUILD { self.terms.built(term).ok()? } else { term };
        let mut values = Substitution::default();
        self.read_off(&definition.body, term, &definition.parameters, &mut values)?;
        let args: Args = definition.parameters.iter().map(|&parameter| values.get(parameter)).collect::<Option<_>>()?;
        let templates: Vec<Template> = args.iter().map(|&arg| Template::Plain(arg)).collect();
        let unfolded = definition.unfold(self.terms, &templates, false).ok()?.as_plain()?;
        let is_same = unfolded == term || self.terms.built(unfolded).ok() == Some(term);
        (is_same || !self.terms.is_built(term) && definition.body.as_plain().is_some()).then_some(args)
    }

    fn bind(&mut self, var: Var, term: Term, parameters: &[Var], values: &mut Substitution) -> Option<()> {
        let known =
            if parameters.contains(&var) { values.get(var).unwrap_or(term) } else { self.terms.var(var).ok()? };
        values.set(var, known);
        (known == term).then_some(())
    }

    fn read_off(
        &mut self,
        template: &Template,
        term: Term,
        parameters: &[Var],
        values: &mut Substitution,
    ) -> Option<()> {
        let (head, parts): (Head, Vec<Template>) = match template {
            Template::Plain(plain) => self
                .terms
                .view(*plain)
                .ok()
                .map(|(head, args)| (head, args.into_iter().map(Template::Plain).collect()))?,
            Template::Node(head, args) => (*head, args.to_vec()),
            Template::Substituted(body, pairs) => {
                let mut undone = Some(term).filter(|&term| self.terms.is_built(term))?;
                for (var, replacement) in pairs.iter() {
                    let var = self.terms.renamed(*var, values).ok()?;
                    let (old, new) =
                        (self.terms.fill(replacement, values, &mut |_, _| {}).ok()?, self.terms.var(var).ok()?);
                    undone = self.terms.swap_subterm(undone, old, new, &VarSet::of(var)).ok()?;
                }
                return self.read_off(body, undone, parameters, values);
            }
        };
        if let Head::Var(var) = head {
            return self.bind(var, term, parameters, values);
        }
        let (found, args) = self.terms.view(term).ok().filter(|(found, _)| found.symbol() == head.symbol())?;
        if let (Head::Binder(_, var), Head::Binder(_, name)) = (head, found) {
            let name = self.terms.var(name).ok()?;
            self.bind(var, name, parameters, values)?;
        }
        parts.iter().zip(args).try_for_each(|(part, arg)| deeper(|| self.read_off(part, arg, parameters, values)))
    }
}
