//! Describes facts in words: their statements, their conditions and what they rest on.

use std::rc::Rc;

use super::Session;
use crate::kernel::{Fact, FactKind};
use crate::signature::{Var, VarSet};
use crate::syntax::{list, whole_list};
use crate::tactics::Sides;
use crate::terms::{Binding, Template};

impl Session {
    /// The axioms that the session declared and that the fact rests on.
    pub fn declared_axioms(&self, fact: &Fact) -> Vec<Rc<str>> {
        let axioms = fact.axioms().iter().map(|id| self.kernel.axiom(id));
        axioms.filter(|axiom| axiom.kind().is_declared()).map(|axiom| axiom.name().clone()).collect()
    }

    /// Prints a fact as in `K(p, q): p → q → p`, with any side conditions.
    pub fn show_fact(&mut self, fact: &Fact) -> String {
        const MOST_PARAMETERS: usize = 12;
        let parameters = self.parameters(fact).into_owned();
        let mut language = self.language();
        let (statement, quoted) = language.show_fact(fact.premises(), fact.conclusion());
        let mut names: Vec<String> =
            parameters.iter().take(MOST_PARAMETERS).map(|&var| language.variable_among(var, &quoted)).collect();
        if parameters.len() > MOST_PARAMETERS {
            names.push("...".into());
        }
        let arguments = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };

        let conditions = self.side_conditions(fact);
        let conditions = if conditions.is_empty() { String::new() } else { format!("    ({})", conditions.join("; ")) };
        format!("{}{arguments}: {statement}{conditions}", fact.name())
    }

    /// Prints an equation as its left side and the rest, from the relation on. A side of more nodes is shortened.
    pub fn show_link(&mut self, sides: Sides, nodes: Option<f64>) -> (String, String) {
        let relation = self.names().scope.with_role(sides.role).next().expect("the line has this relation");
        let [left, right] = [sides.left, sides.right].map(|side| {
            let is_nested = matches!(self.prover().parts(sides.role, side), Ok(Some(_)));
            let mut language = self.language();
            let shown = if let Some(nodes) = nodes { language.show_up_to(side, nodes) } else { language.show(side) };
            if is_nested { format!("({shown})") } else { shown }
        });
        (left, format!("{} {right}", self.language().symbol(relation)))
    }

    /// Where an instance of a scheme may capture, in words. Without these, it would print like a harmless axiom.
    pub fn captures(&mut self, scheme: &Fact) -> Vec<String> {
        let Some(conditions) = scheme.conditions() else { return Vec::new() };
        let Ok(binding) = Binding::of(&mut self.kernel.terms, scheme.statement()) else {
            return vec!["it is too large to tell what it may capture".into()];
        };
        let language = self.language();
        let mut lines = Vec::new();
        for (&holder, above) in binding.above.iter().filter(|&(&holder, _)| !conditions.fixed.contains(holder)) {
            let is_kept_out = |var: &Var| conditions.not_free.get(var).is_some_and(|within| within.contains(holder));
            let held: Vec<String> =
                above.iter().filter(|var| !is_kept_out(var)).map(|var| language.variable(var)).collect();
            if !held.is_empty() {
                lines.push(format!("{} may hold {}", language.variable(holder), whole_list(held, "and")));
            }
        }
        lines
    }

    /// What an instance of the fact must meet, in words. No list is cut short.
    pub fn side_conditions(&mut self, fact: &Fact) -> Vec<String> {
        let Some(conditions) = fact.conditions() else { return Vec::new() };
        let captures = if fact.kind() == FactKind::DeclaredScheme { self.captures(fact) } else { Vec::new() };
        let language = self.language();
        let names = |variables: &VarSet, conjunction| {
            whole_list(variables.iter().map(|var| language.variable(var)), conjunction)
        };
        let mut lines = Vec::new();
        for (&var, within) in &conditions.not_free {
            let within = within.difference(&conditions.fixed);
            if !within.is_empty() {
                lines.push(format!("{} not free in {}", language.variable(var), names(&within, "or")));
            }
        }
        lines.extend(captures);
        for context in fact.contexts() {
            let under = list(context.under.iter().map(|symbol| language.symbol(symbol)), "and");
            lines.push(format!(
                "{} once in {} under {under}",
                language.variable(context.hole),
                language.variable(context.parameter)
            ));
        }
        let arbitrary = fact.demands().iter().fold(VarSet::default(), |all, demand| all.union(&demand.arbitrary));
        if fact.demands().iter().any(|demand| demand.unconditional) {
            lines.push("not under hypotheses".into());
        } else if !arbitrary.is_empty() {
            lines.push(format!("{} free in no hypothesis", names(&arbitrary, "and")));
        }
        if fact.kind() == FactKind::DerivedRule {
            // That a bound variable stays a variable, apart from the others, goes without saying.
            let statement = fact.statement().filter_map(Template::as_plain);
            let loose =
                statement.fold(conditions.fixed.clone(), |loose, part| loose.difference(language.terms.bound(part)));
            match conditions.fixed.iter().count() {
                _ if loose.is_empty() => {}
                1 => lines.push(format!("{} a variable", names(&loose, "and"))),
                _ => lines.push(format!("{} distinct variables", names(&conditions.fixed, "and"))),
            }
        }
        lines
    }
}
