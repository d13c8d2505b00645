//! Proves `A -> B` for two formulas that differ only in parts known to be equivalent, or in the names of bound variables.

use super::laws::Law;
use super::lemmas::Lemma;
use super::matching::{Matcher, open};
use super::{Failure, Prover};
use crate::kernel::{Instance, Line};
use crate::signature::{Form, Head, Role, SymbolId, Var};
use crate::support::{Map, with_stack_room};
use crate::terms::{Substitution, Template, Term};

/// The implications that may be used, and those found so far.
#[derive(Default)]
pub(super) struct Bridges {
    given: Vec<Line>,
    /// An equation, both ways round.
    equations: Vec<Line>,
    may_rename: bool,
    found: Map<(Term, Term), Line>,
}

impl Bridges {
    pub fn implications(given: [Line; 2]) -> Self {
        Self { given: given.into(), ..Self::default() }
    }

    pub fn equations(equations: [Line; 2]) -> Self {
        Self { equations: equations.into(), ..Self::default() }
    }

    pub fn renaming() -> Self {
        Self { may_rename: true, ..Self::default() }
    }
}

impl Prover<'_> {
    /// `from -> to`
    pub(super) fn bridge(&mut self, from: Term, to: Term, bridges: &mut Bridges) -> Result<Line, Failure> {
        if let Some(found) = bridges.found.get(&(from, to)) {
            return Ok(found.clone());
        }
        let line = with_stack_room(|| self.build_bridge(from, to, bridges))?;
        bridges.found.insert((from, to), line.clone());
        Ok(line)
    }

    fn build_bridge(&mut self, from: Term, to: Term, bridges: &mut Bridges) -> Result<Line, Failure> {
        if self.deriver.terms.equal(from, to)? {
            return self.lemma(Lemma::Identity, &[from]);
        }
        for given in &bridges.given {
            let (left, right) = self.sides(given)?;
            if self.deriver.terms.equal(left, from)? && self.deriver.terms.equal(right, to)? {
                return Ok(given.clone());
            }
        }
        // Leibniz's axiom covers the whole formula, unless that binds a variable of the equation.
        if let [forwards, backwards] = &bridges.equations[..]
            && !self.deriver.terms.bound(from).intersects(self.deriver.terms.free(forwards.formula()))
        {
            return match self.replace_equals(forwards, from, to) {
                Err(Failure::NoMatch { .. }) => self.replace_equals(backwards, from, to),
                done => done,
            };
        }
        let ((head, old), (other, new)) = (self.deriver.terms.view(from)?, self.deriver.terms.view(to)?);
        match (head, other) {
            (Head::Symbol(symbol), _) if head == other => self.under_symbol(symbol, [from, to], [&old, &new], bridges),
            (Head::Binder(binder, var), Head::Binder(same, name))
                if binder == same && (var == name || bridges.may_rename) =>
            {
                let renaming = Substitution::single(name, self.deriver.terms.var(var)?);
                let body = self.deriver.terms.substitute(new[0], &renaming)?;
                let inner = self.bridge(old[0], body, bridges)?;
                self.under_binder(binder, [var, name], [from, to], &inner)
            }
            _ => Err(Failure::NoMatch { pattern: Template::Plain(from), target: to }),
        }
    }

    /// From `A -> B`, gives `(Q x. A) -> Q y. B[x := y]`.
    fn under_binder(
        &mut self,
        binder: SymbolId,
        [var, name]: [Var; 2],
        [from, to]: [Term; 2],
        inner: &Line,
    ) -> Result<Line, Failure> {
        let declared = self.deriver.terms.signature().symbol(binder);
        let (role, form, (_, body)) = (declared.role, declared.form, self.sides(inner)?);
        match (role, form) {
            (Some(Role::Universal), _) => {
                let assumed = self.assume(from)?;
                let opened = self.deriver.instantiate(&assumed, None)?;
                let changed = self.mp(inner, &[&opened])?;
                let same_name = self.deriver.generalize(&changed, binder, var)?;
                let line = self.discharge(&same_name, from)?;
                if var == name {
                    return Ok(line);
                }
                // The new name may be free in the line's hypotheses, so the renaming is proved apart from them.
                let (assumed, new) = (self.assume(same_name.formula())?, self.deriver.terms.var(name)?);
                let opened = self.deriver.instantiate(&assumed, Some(new))?;
                let renamed = self.deriver.generalize(&opened, binder, name)?;
                let renaming = self.discharge(&renamed, assumed.formula())?;
                self.chain(&line, &renaming)
            }
            (Some(Role::Existential), _) => {
                let goal = self.implies(body, to)?;
                let introduce = self.by_theory(None, goal)?;
                let line = self.chain(inner, &introduce)?;
                self.eliminate_existential(binder, var, &line)
            }
            (_, Form::Binder { positive: true, .. }) => {
                // The new fixpoint is a prefixpoint of the old body.
                let at_fixpoint = self.deriver.substitute(inner, &Substitution::single(var, to))?;
                let (_, unfolded) = self.sides(&at_fixpoint)?;
                let (fold, goal) = (self.implies(unfolded, to)?, self.implies(from, to)?);
                let fold = self.by_theory(None, fold)?;
                let closed = self.chain(&at_fixpoint, &fold)?;
                self.by_theory(Some(&closed), goal)
            }
            _ => {
                let goal = self.implies(from, to)?;
                self.by_theory(Some(inner), goal)
            }
        }
    }

    /// From `B -> C`, gives `(exists x. B) -> C`: by generalization and an axiom, or else by a rule.
    pub(super) fn eliminate_existential(&mut self, binder: SymbolId, var: Var, line: &Line) -> Result<Line, Failure> {
        let (body, conclusion) = self.sides(line)?;
        let existential = self.bind(binder, var, body)?;
        let goal = self.implies(existential, conclusion)?;
        let Some(universal) = self.quantifier(Role::Universal, var) else { return self.by_theory(Some(line), goal) };
        let general = self.deriver.generalize(line, universal, var)?;
        let axiom = self.implies(general.formula(), goal)?;
        let axiom = self.by_theory(None, axiom)?;
        self.mp(&axiom, &[&general])
    }

    fn under_symbol(
        &mut self,
        symbol: SymbolId,
        [from, to]: [Term; 2],
        [old, new]: [&[Term]; 2],
        bridges: &mut Bridges,
    ) -> Result<Line, Failure> {
        let role = self.deriver.terms.signature().symbol(symbol).role;
        let assumed = self.assume(from)?;
        let reached = match (role, old, new) {
            (Some(Role::Implication), &[a, b], &[c, d]) => {
                let (before, after) = (self.bridge(c, a, bridges)?, self.bridge(b, d, bridges)?);
                self.between(&before, &assumed, &after)?
            }
            (Some(Role::Negation), &[a], &[c]) => {
                let (before, absurd) = (self.bridge(c, a, bridges)?, self.absurdity()?);
                let (explode, deny) = (self.lemma(Lemma::Explosion, &[a, absurd])?, self.lemma(Lemma::NotIntro, &[c])?);
                let refutes = self.mp(&explode, &[&assumed])?;
                let refutes = self.chain(&before, &refutes)?;
                self.mp(&deny, &[&refutes])?
            }
            (Some(Role::Conjunction), &[a, b], &[c, d]) => {
                let mut side = |law, from, to| {
                    let (part, bridge) = (self.law_on(law, old, &[&assumed])?, self.bridge(from, to, bridges)?);
                    self.mp(&bridge, &[&part])
                };
                let (left, right) = (side(Law::AndLeft, a, c)?, side(Law::AndRight, b, d)?);
                self.law_on(Law::AndIntro, new, &[&left, &right])?
            }
            (Some(Role::Disjunction), &[a, b], &[c, d]) => {
                let mut case = |law, from, to| {
                    let (bridge, introduce) = (self.bridge(from, to, bridges)?, self.law(law, new)?);
                    self.chain(&bridge, &introduce)
                };
                let (left, right) = (case(Law::OrLeft, a, c)?, case(Law::OrRight, b, d)?);
                return self.law_on(Law::OrElim, &[a, b, to], &[&left, &right]);
            }
            (Some(Role::Equivalence), &[a, b], &[c, d]) => {
                let mut direction = |law, [start, first, last, end]: [Term; 4]| {
                    let (before, after) = (self.bridge(start, first, bridges)?, self.bridge(last, end, bridges)?);
                    let middle = self.law_on(law, old, &[&assumed])?;
                    self.between(&before, &middle, &after)
                };
                let (forward, backward) =
                    (direction(Law::IffLeft, [c, a, b, d])?, direction(Law::IffRight, [d, b, a, c])?);
                self.law_on(Law::IffIntro, new, &[&forward, &backward])?
            }
            (Some(Role::Necessity), &[a], &[c]) => {
                let inner = self.bridge(a, c, bridges)?;
                let necessary = self.deriver.necessitate(&inner, symbol)?;
                let distribute = self.arrows(&[necessary.formula(), from, to])?;
                let distribute = self.by_theory(None, distribute)?;
                return self.mp(&distribute, &[&necessary]);
            }
            _ => return self.under_other_symbol(symbol, [from, to], [old, new], bridges),
        };
        self.discharge(&reached, from)
    }

    pub(super) fn law_on(&mut self, law: Law, args: &[Term], minors: &[&Line]) -> Result<Line, Failure> {
        let law = self.law(law, args)?;
        self.mp(&law, minors)
    }

    fn between(&mut self, before: &Line, middle: &Line, after: &Line) -> Result<Line, Failure> {
        let start = self.chain(before, middle)?;
        self.chain(&start, after)
    }

    /// Through an axiom that says what the symbol is equivalent to, or else by a rule for each argument in turn.
    fn under_other_symbol(
        &mut self,
        symbol: SymbolId,
        [from, to]: [Term; 2],
        [old, new]: [&[Term]; 2],
        bridges: &mut Bridges,
    ) -> Result<Line, Failure> {
        if let (Some(before), Some(after)) = (self.unfolding(from)?, self.unfolding(to)?) {
            let ([unfold, _], [_, fold]) = (self.directions(&before)?, self.directions(&after)?);
            let ((_, start), (end, _)) = (self.sides(&unfold)?, self.sides(&fold)?);
            let middle = self.bridge(start, end, bridges)?;
            return self.between(&unfold, &middle, &fold);
        }
        let (mut line, mut args, mut reached) = (self.lemma(Lemma::Identity, &[from])?, old.to_vec(), from);
        for place in 0..args.len() {
            if self.deriver.terms.equal(old[place], new[place])? {
                continue;
            }
            if self.deriver.terms.sort(old[place]) != self.deriver.terms.sort(from) {
                return Err(Failure::NoMatch { pattern: Template::Plain(old[place]), target: new[place] });
            }
            args[place] = new[place];
            let (inner, next) =
                (self.bridge(old[place], new[place], bridges)?, self.deriver.terms.apply(symbol, &args)?);
            let goal = self.implies(std::mem::replace(&mut reached, next), next)?;
            let step = self.by_theory(Some(&inner), goal)?;
            line = self.chain(&line, &step)?;
        }
        Ok(line)
    }

    /// An instance of an axiom `formula <-> ...` whose right side does without the formula's symbol, like `dual`.
    fn unfolding(&mut self, formula: Term) -> Result<Option<Line>, Failure> {
        let symbol = self.deriver.terms.view(formula)?.0.symbol();
        for axiom in self.schemes().filter(|axiom| axiom.premises().is_empty()) {
            let Some(whole) = axiom.conclusion().as_plain() else { continue };
            let Some(sides) = self.parts(Role::Equivalence, whole)? else { continue };
            let (terms, left, mut matcher) =
                (&mut self.deriver.terms, Template::Plain(sides[0]), Matcher::for_fact(axiom));
            let mut is_definition = open(terms, &left)?.is_some_and(|(head, _)| head.symbol() == symbol);
            for var in terms.free(sides[1]).iter() {
                is_definition &= terms
                    .occurrence(sides[1], var)?
                    .zip(symbol)
                    .is_some_and(|(found, symbol)| !found.symbols.contains(symbol));
            }
            if is_definition && matcher.unify(terms, &left, formula).is_ok() {
                return Ok(Some(self.deriver.use_fact(axiom, Instance::from(matcher.values()), &[])?));
            }
        }
        Ok(None)
    }

    /// From `a <-> b`, gives `a -> b` and `b -> a`.
    pub(super) fn directions(&mut self, equivalence: &Line) -> Result<[Line; 2], Failure> {
        let sides = self
            .parts(Role::Equivalence, equivalence.formula())?
            .ok_or(Failure::NotAnEquation(equivalence.formula()))?;
        let mut direction = |law, from, to| match self.has_law(law)? {
            true => self.law_on(law, &sides, &[equivalence]),
            false => self.implies(from, to).and_then(|goal| self.taut(goal, std::slice::from_ref(equivalence))),
        };
        Ok([direction(Law::IffLeft, sides[0], sides[1])?, direction(Law::IffRight, sides[1], sides[0])?])
    }
}
