//! What the database assumes before any axiom: the grammar, the rules of the judgements, and the kernel's rules.
//!
//! All of it follows from the signature and the theory, and is the same for every proof.

mod side_conditions;

use std::rc::Rc;

use super::judgement::Judgement::{Formed, Proved, Substituted};
use super::judgement::{Assertion, Frame, Judgement, Sign};
use super::{Exporter, Obstacle};
use crate::kernel::{Fact, FactKind};
use crate::signature::{Form, Head, Kind, KindId, Replacement, Role, Signature, SortId, SymbolId, Var, VarSet};
use crate::support::{IdSet, Map};
use crate::terms::Term;

/// Names a generated axiom. A kind is that of the variable which the judgement is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rule {
    Variable(KindId),
    Syntax(SymbolId),
    FreshApart(KindId, SortId),
    FreshIn(KindId, SymbolId),
    FreshBound(SymbolId),
    SubstituteSame(KindId, SortId),
    SubstituteVariable(KindId),
    SubstituteFresh(KindId, SortId),
    SubstituteIn(KindId, SymbolId),
    SignedVariable(KindId),
    SignedFresh(Sign, KindId, SortId),
    SignedIn(Sign, KindId, SymbolId),
    Hole(usize),
    ContextIn(usize, SymbolId, usize),
    ModusPonens(SymbolId),
    /// Generalization or necessitation.
    Introduce(SymbolId),
    Instantiate(SymbolId),
    Substitute(KindId),
}

/// An axiom, and its variables in the order in which [`Exporter::generate`] was given them.
pub type Generated = (Rc<Assertion>, Vec<Var>);

#[derive(Default)]
pub struct Foundation {
    pub rules: Map<Rule, Rc<Generated>>,
    /// The kind of the hole and the symbols above it, for each family of contexts.
    pub contexts: Vec<(KindId, IdSet<SymbolId>)>,
    /// A kind for each sort, whose variables stand for any expression.
    slots: Map<SortId, KindId>,
}

/// A variable, and the same as a term.
type Slot = (Var, Term);

/// A symbol applied to variables.
struct Pattern {
    bound: Option<Slot>,
    args: Vec<Slot>,
    whole: Term,
}

impl Pattern {
    fn slots(&self) -> Vec<Slot> {
        self.bound.iter().chain(&self.args).copied().collect()
    }
}

impl Exporter<'_> {
    fn named(&mut self, name: &str, kind: KindId) -> Result<Slot, Obstacle> {
        let var = self.terms().variable(name, kind);
        Ok((var, self.terms().var(var)?))
    }

    pub(super) fn slot(&mut self, name: &str, sort: SortId) -> Result<Slot, Obstacle> {
        let general = self.session.names().scope.general_kind(self.session.terms().signature(), sort);
        let terms = &mut self.session.deriver().terms;
        let new_kind = || general.unwrap_or_else(|| terms.add_metavariable_kind(sort));
        let kind = *self.foundation.slots.entry(sort).or_insert_with(new_kind);
        self.named(name, kind)
    }

    /// What may replace a variable of this kind.
    fn value_slot(&mut self, kind: KindId) -> Result<Slot, Obstacle> {
        match *self.terms().signature().kind(kind) {
            Kind { replacement: Replacement::VariableOnly, .. } => self.named("t", kind),
            Kind { sort, .. } => self.slot("t", sort),
        }
    }

    fn pattern(&mut self, symbol: SymbolId, letter: char) -> Result<Pattern, Obstacle> {
        let declared = self.terms().signature().symbol(symbol).clone();
        let bound = if let Form::Binder { binds, .. } = declared.form { Some(self.named("y", binds)?) } else { None };
        let args = declared
            .arguments
            .iter()
            .zip(1..)
            .map(|(place, number)| self.slot(&format!("{letter}{number}"), place.sort));
        let args: Vec<Slot> = args.collect::<Result<_, _>>()?;
        let head = bound.map_or(Head::Symbol(symbol), |(var, _)| Head::Binder(symbol, var));
        let whole = self.terms().make(head, &args.iter().map(|&(_, term)| term).collect::<Vec<_>>())?;
        Ok(Pattern { bound, args, whole })
    }

    /// The subjects of the judgements, and the bound variables, stand for variables.
    fn generate(
        &mut self,
        rule: Rule,
        name: &str,
        slots: &[Slot],
        distinct: &[Var],
        hypotheses: Vec<Judgement>,
        conclusion: Judgement,
    ) -> Result<(), Obstacle> {
        let mut named: VarSet = matches!(rule, Rule::Variable(_)).then(|| slots[0].0).into_iter().collect();
        for (subject, parts) in hypotheses.iter().chain([&conclusion]).map(|judgement| judgement.parts()) {
            named = parts
                .into_iter()
                .fold(named.union(&subject.into_iter().collect()), |named, part| named.union(self.terms().bound(part)));
        }
        let (frame, label) = (
            Frame { named, distinct: distinct.iter().copied().collect(), hypotheses, conclusion },
            self.database.label(name),
        );
        let assertion = self.database.assert(&mut self.session.deriver().terms, label, &frame, None)?;
        self.foundation.rules.insert(rule, Rc::new((assertion, slots.iter().map(|&(var, _)| var).collect())));
        Ok(())
    }

    fn name_of(&self, prefix: &str, kind: Option<KindId>, symbol: SymbolId) -> String {
        let signature = self.session.terms().signature();
        let kind = kind.map(|kind| format!("{}-", signature.kind(kind).name)).unwrap_or_default();
        format!("{prefix}-{kind}{}", signature.symbol(symbol).name)
    }

    pub(super) fn lay_foundation(&mut self, known: &[Rc<Fact>]) -> Result<(), Obstacle> {
        let (kinds, scope) = (self.session.language().kinds(), &self.session.names().scope);
        let symbols: Vec<SymbolId> =
            scope.symbols().iter().copied().filter(|&symbol| scope.definition(symbol).is_none()).collect();
        let sorts: IdSet<SortId> =
            scope.sorts.entries().iter().map(|&(_, sort)| sort).chain([Signature::FORMULA]).collect();
        let signature = self.session.terms().signature();
        let forms: Vec<Form> = symbols.iter().map(|&symbol| signature.symbol(symbol).form).collect();
        let schemes = || known.iter().filter(|fact| fact.kind() == FactKind::AxiomScheme);
        let has_variables = forms.iter().any(|form| matches!(form, Form::Binder { .. }))
            || schemes().any(|scheme| scheme.conditions().is_some_and(|conditions| !conditions.fixed.is_empty()));
        for family in schemes()
            .flat_map(|scheme| scheme.contexts())
            .map(|context| (signature.kind_of(context.hole), context.under.clone()))
        {
            self.foundation.contexts.extend((!self.foundation.contexts.contains(&family)).then_some(family));
        }
        self.grammar(&kinds, &symbols, has_variables)?;
        if has_variables {
            self.database.heading("Side conditions");
            self.database.comment(
                "fresh x a: x is not free in a. substitute x t a b: b is a with t for x, and nothing is captured.",
            );
            for &kind in &kinds {
                self.freshness_and_substitution(kind, &sorts, &symbols)?;
                if forms.contains(&Form::Binder { binds: kind, positive: true }) {
                    self.signs(kind, &sorts, &symbols)?;
                }
            }
            (0..self.foundation.contexts.len()).try_for_each(|family| self.context_rules(family))?;
        }
        self.kernel_rules(if has_variables { &kinds } else { &[] }, &symbols)
    }

    fn grammar(&mut self, kinds: &[KindId], symbols: &[SymbolId], has_variables: bool) -> Result<(), Obstacle> {
        self.database.heading("The signature");
        for &kind in kinds {
            let Kind { name, replacement, .. } = self.terms().signature().kind(kind).clone();
            if has_variables || replacement == Replacement::VariableOnly {
                let x = self.named("x", kind)?;
                self.generate(Rule::Variable(kind), &format!("form-{name}-variable"), &[x], &[], vec![], Formed(x.1))?;
            }
        }
        for &symbol in symbols {
            let pattern = self.pattern(symbol, 'a')?;
            self.generate(
                Rule::Syntax(symbol),
                &self.name_of("form", None, symbol),
                &pattern.slots(),
                &[],
                vec![],
                Formed(pattern.whole),
            )?;
        }
        Ok(())
    }

    fn kernel_rules(&mut self, kinds: &[KindId], symbols: &[SymbolId]) -> Result<(), Obstacle> {
        self.database.heading("The rules of the kernel");
        let (a, b) = (self.slot("a1", Signature::FORMULA)?, self.slot("b1", Signature::FORMULA)?);
        for &symbol in symbols {
            let (pattern, role) = (self.pattern(symbol, 'a')?, self.terms().signature().symbol(symbol).role);
            if role == Some(Role::Implication) {
                self.generate(
                    Rule::ModusPonens(symbol),
                    "mp",
                    &pattern.args,
                    &[],
                    vec![Proved(a.1), Proved(pattern.whole)],
                    Proved(pattern.args[1].1),
                )?;
            }
            if let Some(role @ (Role::Universal | Role::Necessity)) = role {
                let name = if role == Role::Universal { "gen" } else { "nec" };
                self.generate(
                    Rule::Introduce(symbol),
                    name,
                    &pattern.slots(),
                    &[],
                    vec![Proved(a.1)],
                    Proved(pattern.whole),
                )?;
            }
            if let (Some(Role::Universal), Some(y)) = (role, pattern.bound) {
                let t = self.value_slot(self.session.terms().signature().kind_of(y.0))?;
                let hypotheses =
                    vec![Proved(pattern.whole), Substituted { var: y.0, value: t.1, body: a.1, result: b.1 }];
                self.generate(Rule::Instantiate(symbol), "inst", &[y, t, a, b], &[], hypotheses, Proved(b.1))?;
            }
        }
        for &kind in kinds {
            let (x, t, name) = (
                self.named("x", kind)?,
                self.value_slot(kind)?,
                format!("subst-{}", self.terms().signature().kind(kind).name),
            );
            let hypotheses = vec![Proved(a.1), Substituted { var: x.0, value: t.1, body: a.1, result: b.1 }];
            self.generate(Rule::Substitute(kind), &name, &[x, t, a, b], &[], hypotheses, Proved(b.1))?;
        }
        Ok(())
    }
}
