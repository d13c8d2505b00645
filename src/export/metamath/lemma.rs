//! One lemma while its proof is being made: citing assertions, and proving the judgements that they ask for.

use std::rc::Rc;

use super::compressed::{Step, Steps};
use super::database::{Label, Proof};
use super::foundation::Rule;
use super::judgement::{Assertion, Frame, Judgement, Sign};
use super::{Exporter, Obstacle};
use crate::signature::{Head, KindId, Var, VarSet};
use crate::support::{Map, Set, with_stack_room};
use crate::terms::{Substitution, Term};

pub struct Lemma {
    label: Label,
    frame: Frame,
    stated: VarSet,
    hypothesis_labels: Vec<Label>,
    steps: Steps,
    known: Map<Judgement, Step>,
    /// The steps for lines of the kernel, by serial number.
    pub lines: Map<u64, Step>,
    apart: Vec<(Var, Var)>,
    is_apart: Set<(Var, Var)>,
    spares: usize,
}

impl Lemma {
    pub fn label(&self) -> Label {
        self.label
    }

    pub fn hypothesis(&self, formula: Term) -> Result<Step, Obstacle> {
        self.known.get(&Judgement::Proved(formula)).copied().ok_or(Obstacle::Unprovable)
    }
}

impl Exporter<'_> {
    pub(super) fn begin(&mut self, label: Label, frame: Frame) -> Lemma {
        let (hypothesis_labels, mut steps) = (self.database.hypothesis_labels(label, &frame), Steps::default());
        let known = frame
            .hypotheses
            .iter()
            .zip(&hypothesis_labels)
            .map(|(&hypothesis, &label)| (hypothesis, steps.add(label, vec![])));
        let (known, stated, (lines, apart, is_apart, spares)) =
            (known.collect(), frame.variables(self.terms()), Default::default());
        Lemma { label, frame, stated, hypothesis_labels, steps, known, lines, apart, is_apart, spares }
    }

    pub(super) fn end(&mut self, lemma: Lemma, last: Step) -> Result<Rc<Assertion>, Obstacle> {
        let proof = Proof { steps: &lemma.steps, last, hypotheses: &lemma.hypothesis_labels, apart: &lemma.apart };
        Ok(self.database.assert(&mut self.session.deriver().terms, lemma.label, &lemma.frame, Some(proof))?)
    }

    /// A variable that occurs nowhere else in the lemma.
    pub(super) fn spare(&mut self, lemma: &mut Lemma, kind: KindId) -> Result<(Var, Term), Obstacle> {
        lemma.spares += 1;
        let var = self.terms().variable(&format!("?spare{}", lemma.spares), kind);
        lemma.frame.named.insert(var);
        lemma.frame.distinct.insert(var);
        Ok((var, self.terms().var(var)?))
    }

    /// An instance of an assertion. `proofs` are for its hypotheses `|- ...`, and the others are proved here.
    pub(super) fn cite(
        &mut self,
        lemma: &mut Lemma,
        assertion: &Assertion,
        values: &Substitution,
        proofs: &[Step],
    ) -> Result<Step, Obstacle> {
        let (mut arguments, mut proofs) = (Vec::new(), proofs.iter().copied());
        for metavariable in &assertion.variables {
            let value = self.terms().value_of(metavariable.var, values)?;
            arguments.push(match self.terms().as_var(value) {
                Some(var) if metavariable.is_named => self.typing(lemma, var, true).ok_or(Obstacle::Unprovable)?,
                None if metavariable.is_named => return Err(Obstacle::Unprovable),
                _ => self.prove(lemma, Judgement::Formed(value))?,
            });
        }
        for hypothesis in &assertion.hypotheses {
            arguments.push(match hypothesis {
                Judgement::Proved(_) => proofs.next().expect("a proof is given for each premise"),
                _ => hypothesis
                    .at(self.terms(), values)
                    .map_err(Obstacle::from)
                    .and_then(|judgement| self.prove(lemma, judgement))?,
            });
        }
        self.database.written.add(arguments.len() as f64)?;
        Ok(lemma.steps.add(assertion.label, arguments))
    }

    /// The variable's typing, if it is of this type.
    fn typing(&mut self, lemma: &mut Lemma, var: Var, is_named: bool) -> Option<Step> {
        let signature = self.session.terms().signature();
        let metavariable = Some(lemma.frame.metavariable(signature, var)).filter(|found| found.is_named == is_named)?;
        Some(lemma.steps.add(self.database.metavariable(signature, metavariable).1, vec![]))
    }

    pub(super) fn by_rule(
        &mut self,
        lemma: &mut Lemma,
        rule: Rule,
        values: &[Term],
        proofs: &[Step],
    ) -> Result<Step, Obstacle> {
        let generated = self.foundation.rules.get(&rule).ok_or(Obstacle::Unprovable)?.clone();
        self.cite(lemma, &generated.0, &generated.1.iter().copied().zip(values.iter().copied()).collect(), proofs)
    }

    /// The head, and the bound variable and arguments in the order of a generated rule's slots.
    pub(super) fn slots(&mut self, term: Term) -> Result<(Head, Vec<Term>), Obstacle> {
        let (head, args) = self.terms().view(term)?;
        let bound = if let Head::Binder(_, var) = head { Some(self.terms().var(var)?) } else { None };
        Ok((head, bound.into_iter().chain(args).collect()))
    }

    fn prove(&mut self, lemma: &mut Lemma, judgement: Judgement) -> Result<Step, Obstacle> {
        if let Some(&step) = lemma.known.get(&judgement) {
            return Ok(step);
        }
        let step = with_stack_room(|| match judgement {
            Judgement::Formed(term) => self.form(lemma, term),
            _ => self.rule_for(lemma, judgement).and_then(|(rule, values)| self.by_rule(lemma, rule, &values, &[])),
        })?;
        lemma.known.insert(judgement, step);
        Ok(step)
    }

    fn form(&mut self, lemma: &mut Lemma, term: Term) -> Result<Step, Obstacle> {
        self.check_size(term)?;
        match self.slots(term)? {
            (Head::Var(var), _) => match self.typing(lemma, var, false) {
                Some(step) => Ok(step),
                None => {
                    self.by_rule(lemma, Rule::Variable(self.session.terms().signature().kind_of(var)), &[term], &[])
                }
            },
            (Head::Symbol(symbol) | Head::Binder(symbol, _), slots) => {
                self.by_rule(lemma, Rule::Syntax(symbol), &slots, &[])
            }
        }
    }

    /// The one generated rule that fits a side condition, with its values.
    fn rule_for(&mut self, lemma: &mut Lemma, judgement: Judgement) -> Result<(Rule, Vec<Term>), Obstacle> {
        let (Some(var), parts) = judgement.parts() else { return Err(Obstacle::Unprovable) };
        let term = if let Judgement::Substituted { body, .. } = judgement { body } else { parts[0] };
        let ((head, slots), terms) = (self.slots(term)?, self.terms());
        let (x, kind, sort, is_free) =
            (terms.var(var)?, terms.signature().kind_of(var), terms.sort(term), terms.free(term).contains(var));
        let within = [vec![x], slots.clone()].concat();
        Ok(match (judgement, head) {
            (Judgement::Fresh(..), Head::Var(other)) => {
                // Only what the statement lacks may be made distinct. Anything else would change the lemma.
                let are_distinct = lemma.frame.distinct.contains(var) && lemma.frame.distinct.contains(other);
                if var == other || !are_distinct && lemma.stated.contains(var) && lemma.stated.contains(other) {
                    return Err(Obstacle::Unprovable);
                }
                lemma.apart.extend((!are_distinct && lemma.is_apart.insert((var, other))).then_some((var, other)));
                (Rule::FreshApart(kind, sort), vec![x, term])
            }
            (Judgement::Fresh(..), Head::Binder(binder, bound)) if bound == var => (Rule::FreshBound(binder), slots),
            (Judgement::Fresh(..), Head::Symbol(symbol) | Head::Binder(symbol, _)) => {
                (Rule::FreshIn(kind, symbol), within)
            }
            (Judgement::Substituted { value, .. }, _) if value == x => {
                (Rule::SubstituteSame(kind, sort), vec![x, term])
            }
            (Judgement::Substituted { value, .. }, _) if !is_free => {
                (Rule::SubstituteFresh(kind, sort), vec![x, value, term])
            }
            (Judgement::Substituted { value, .. }, Head::Var(_)) => (Rule::SubstituteVariable(kind), vec![x, value]),
            (Judgement::Substituted { value, result, .. }, Head::Symbol(symbol) | Head::Binder(symbol, _)) => {
                (Rule::SubstituteIn(kind, symbol), [vec![x, value], slots, terms.view(result)?.1.to_vec()].concat())
            }
            (Judgement::Signed(sign, ..), _) if !is_free => (Rule::SignedFresh(sign, kind, sort), vec![x, term]),
            (Judgement::Signed(Sign::Positive, ..), Head::Var(_)) => (Rule::SignedVariable(kind), vec![x]),
            (Judgement::Signed(sign, ..), Head::Symbol(symbol) | Head::Binder(symbol, _)) => {
                (Rule::SignedIn(sign, kind, symbol), within)
            }
            (Judgement::Context(family, ..), Head::Var(_)) => (Rule::Hole(family), vec![x]),
            (Judgement::Context(family, ..), Head::Symbol(symbol) | Head::Binder(symbol, _)) => {
                let hole = terms.view(term)?.1.iter().position(|&arg| terms.free(arg).contains(var));
                (Rule::ContextIn(family, symbol, hole.ok_or(Obstacle::Unprovable)?), within)
            }
            _ => return Err(Obstacle::Unprovable),
        })
    }
}
