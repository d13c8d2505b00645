//! Each test runs in all three modes, and pairs a step that is refused with a near one that is accepted.

mod definitions;
mod derived_rules;
mod facts;
mod modes;
mod rules;

use std::rc::Rc;

use super::{AxiomScheme, Conditions, Context, Fact, Goal, Instance, Line, Refusal};
use crate::fixture::{Fixture, MODES, seeded};
use crate::signature::{Style, VarSet};

type Step = Result<Line, Refusal>;

macro_rules! assert_refused {
    ($step:expr, $refusal:pat) => {
        let refusal = $step.err();
        assert!(matches!(refusal, Some($refusal)), "{refusal:?}");
    };
}
use assert_refused;

fn in_each_mode(test: impl Fn(&mut Fixture)) {
    for mode in MODES {
        println!("mode {}", mode.name());
        test(&mut Fixture::new(seeded(mode)));
    }
}

/// The kernel's steps, with formulas as text.
impl Fixture {
    fn assume(&mut self, text: &str) -> Line {
        let formula = self.read(text);
        self.kernel.assume(formula).unwrap()
    }

    fn premise(&mut self, text: &str) -> Line {
        let formula = self.read(text);
        self.kernel.premise(formula).unwrap()
    }

    fn axiom(&mut self, text: &str) -> Rc<Fact> {
        let formula = self.read(text);
        self.kernel.declare_axiom(text, formula).unwrap()
    }

    /// A line that rests on no hypothesis or premise.
    fn proved(&mut self, text: &str) -> Line {
        let axiom = self.axiom(text);
        self.cite(&axiom, "", &[]).unwrap()
    }

    /// A line that rests on just this hypothesis.
    fn under(&mut self, hypothesis: &str, text: &str) -> Line {
        let minor = self.assume(hypothesis);
        let major = self.proved(&format!("({hypothesis}) -> ({text})"));
        self.kernel.modus_ponens(&minor, &major).unwrap()
    }

    fn variables(&mut self, names: &str) -> VarSet {
        names.split_whitespace().map(|name| self.var(name)).collect()
    }

    fn scheme(&mut self, premises: &[&str], conclusion: &str) -> AxiomScheme {
        let premises: Vec<_> = premises.iter().map(|text| self.template(text)).collect();
        let conclusion = self.template(conclusion);
        let all = premises.iter().chain([&conclusion]).flat_map(|part| part.variables(&self.kernel.terms).iter());
        let parameters = all.collect::<VarSet>().iter().collect();
        AxiomScheme { parameters, premises, conclusion, conditions: Conditions::default(), contexts: vec![] }
    }

    fn postulate(&mut self, premises: &[&str], conclusion: &str) -> Rc<Fact> {
        let scheme = self.scheme(premises, conclusion);
        self.kernel.postulate(conclusion, scheme)
    }

    /// `p -> forall x. p`, where `x` is not free in `p`.
    fn vacuous(&mut self) -> Rc<Fact> {
        let mut scheme = self.scheme(&[], "p -> forall x. p");
        scheme.conditions.forbid(self.var("x"), &self.variables("p"));
        self.kernel.postulate("vacuous", scheme)
    }

    /// `p[X := q] -> q`, where `X` is in `p` once, and below nothing but `&`.
    fn projection(&mut self) -> Rc<Fact> {
        let mut scheme = self.scheme(&[], "p[X := q] -> q");
        let under = [self.symbol("&")].into_iter().collect();
        scheme.contexts.push(Context { parameter: self.var("p"), hole: self.var("X"), under });
        self.kernel.postulate("projection", scheme)
    }

    fn cite(&mut self, fact: &Rc<Fact>, values: &str, sources: &[&Line]) -> Step {
        let instance = self.substitution(values).into();
        let sources = sources.iter().copied().cloned();
        self.kernel.use_fact(fact, instance, &sources.collect::<Vec<_>>())
    }

    fn cite_renamed(&mut self, fact: &Rc<Fact>, values: &str, renaming: &str) -> Step {
        let instance =
            Instance { values: self.substitution(values), renaming: Some(self.substitution(renaming).into()) };
        self.kernel.use_fact(fact, instance, &[])
    }

    fn subst(&mut self, line: &Line, pairs: &str) -> Step {
        let substitution = self.substitution(pairs);
        self.kernel.substitute(line, &substitution)
    }

    fn generalize(&mut self, line: &Line, name: &str) -> Step {
        let binder = self.symbol("forall");
        let var = self.var(name);
        self.kernel.generalize(line, binder, var)
    }

    fn inst(&mut self, line: &Line, text: &str) -> Step {
        let term = self.read(text);
        self.kernel.instantiate(line, Some(term))
    }

    fn nec(&mut self, line: &Line) -> Step {
        let modality = self.symbol("[]");
        self.kernel.necessitate(line, modality)
    }

    fn close(&mut self, is_rule: bool, given: &[&str], conclusion: &str, line: &Line) -> Result<Rc<Fact>, Refusal> {
        let given = given.iter().map(|text| self.read(text)).collect();
        let goal = Goal { name: conclusion.into(), given, conclusion: self.read(conclusion), is_rule };
        self.kernel.conclude(&goal, line).map(Rc::new)
    }

    fn theorem(&mut self, hypotheses: &[&str], conclusion: &str, line: &Line) -> Result<Rc<Fact>, Refusal> {
        self.close(false, hypotheses, conclusion, line)
    }

    fn rule(&mut self, premises: &[&str], conclusion: &str, line: &Line) -> Result<Rc<Fact>, Refusal> {
        self.close(true, premises, conclusion, line)
    }

    /// The step is accepted, and both its formula and its fingerprint are those of the text.
    #[track_caller]
    fn gives(&mut self, text: &str, step: impl FnOnce(&mut Self) -> Step) -> Line {
        let line = step(self).unwrap();
        let expected = self.read(text);
        assert_eq!(self.show(line.formula(), Style::Ascii), self.show(expected, Style::Ascii));
        assert_eq!(self.terms().agrees(line.fingerprint(), expected), Ok(true));
        line
    }
}
