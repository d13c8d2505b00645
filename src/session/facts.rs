//! `use` and `apply` find a fact by its name, read its arguments, and apply it.

use std::borrow::Cow;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{RunningCommand, Session};
use crate::kernel::{Fact, FactKind, Line, Refusal};
use crate::signature::Var;
use crate::syntax::{Diagnostic, Span, Unknown, list, plural};
use crate::tactics::{Application, Failure};
use crate::terms::{Substitution, Template, Term, TermError};

/// What stands after a fact's name: `(E, ...)` and `with v := E, ...`.
struct FactArguments<'a> {
    listed: Option<(Span, &'a [(Term, Span)])>,
    named: &'a [(String, Span, Term)],
}

impl Session {
    pub fn fact(&self, name: &str) -> Result<Rc<Fact>, Diagnostic> {
        let facts = &self.names().facts;
        facts.all(name).next().cloned().ok_or_else(|| match &self.proof().goal {
            Some(goal) if &*goal.name == name => {
                Diagnostic::wrong(format!("`{name}` is the goal that is being proved"))
                    .help("a proof cites only what came before it")
            }
            _ => Diagnostic::wrong(format!("there is no axiom, theorem or rule `{name}`"))
                .about(Unknown::Fact(name.into()))
                .suggest(name, facts.names(), "`axioms` and `theorems` list what is known"),
        })
    }

    /// The variables that a list of arguments gives values to, in order.
    pub fn parameters<'f>(&self, fact: &'f Fact) -> Cow<'f, [Var]> {
        if fact.kind() == FactKind::AxiomScheme {
            return fact.parameters().into();
        }
        let statement: Vec<Term> = fact.statement().filter_map(Template::as_plain).collect();
        self.terms().free_in_order(&statement).into()
    }

    pub(super) fn use_fact(
        &mut self,
        applied: bool,
        name: Span,
        [listed, named]: [Option<Span>; 2],
        lines: &[Line],
        result: Option<Term>,
        running: &mut RunningCommand,
    ) -> Result<Line, Diagnostic> {
        let written = name.of(running.text);
        let first = self.fact(written).map_err(|error| error.at(name))?;
        if !applied && !first.premises().is_empty() {
            let error =
                Diagnostic::wrong(format!("`{written}` has {}", plural(first.premises().len(), "premise"))).at(name);
            return Err(error
                .note(self.show_fact(&first))
                .help(format!("write `apply {written}{}`", " LINE".repeat(first.premises().len()))));
        }
        let items = match listed {
            Some(span) => self.reader(span, running).arguments()?,
            None => SmallVec::new(),
        };
        let named = match named {
            Some(span) => self.reader(span, running).assignments()?,
            None => SmallVec::new(),
        };
        let arguments = FactArguments { listed: listed.map(|span| (span, &items[..])), named: &named };
        // An axiom that holds for each sort is several facts under one name. The first that fits is meant.
        let mut errors = Vec::new();
        let mut next = Some(first);
        while let Some(fact) = next {
            let attempt = self
                .given_values(&fact, &arguments)
                .map(|given| self.prover().apply(&Application { fact: &fact, given, lines, result }));
            match attempt {
                Ok(Ok((line, open))) => {
                    let open = open.intersection(self.terms().free(line.formula()));
                    if applied
                        && result.is_none()
                        && let Some(var) = open.first()
                    {
                        let var = self.language().variable(var);
                        let warning =
                            Diagnostic::warning(format!("the lines do not determine `{var}`, so it is left as it is"));
                        let help = format!("add `with {var} := ...`, or state the result");
                        running.warnings.push(warning.at(name).help(help));
                    }
                    return Ok(line);
                }
                Ok(Err(failure)) if failure.is_final() => return Err(self.explain_failure(failure)),
                Ok(Err(failure)) => errors.push((is_about_sorts(&failure), self.failed_to_apply(&fact, failure))),
                Err(error) => errors.push((true, error)),
            }
            next = self.names().facts.all(written).nth(errors.len()).cloned();
        }
        // An error about sorts only says that another of the facts was meant, so any other error is preferred.
        let best = errors.iter().position(|&(about_sorts, _)| !about_sorts).unwrap_or(0);
        Err(errors.swap_remove(best).1)
    }

    fn given_values(&mut self, fact: &Fact, arguments: &FactArguments) -> Result<Substitution, Diagnostic> {
        let mut given = Substitution::default();
        if let Some((span, items)) = arguments.listed {
            let parameters = self.parameters(fact);
            if parameters.len() != items.len() {
                let title = format!(
                    "`{}` takes {}, and has {}",
                    fact.name(),
                    plural(parameters.len(), "argument"),
                    items.len()
                );
                let help = format!(
                    "give all of them; `{} with VARIABLE := ...` gives only some, or renames a bound variable",
                    fact.name()
                );
                return Err(Diagnostic::wrong(title).at(span).note(self.show_fact(fact)).help(help));
            }
            for (&var, &(value, span)) in parameters.iter().zip(items) {
                if let Err(error) = self.terms().check_replacement(var, value) {
                    return Err(self.language().explain(&error).at(span).note(self.show_fact(fact)));
                }
            }
            given = parameters.iter().zip(items).map(|(&var, &(value, _))| (var, value)).collect();
        }
        for (name, span, value) in arguments.named {
            let Some(var) = fact.variables().iter().find(|&var| self.terms().signature().name_of(var) == name) else {
                let known =
                    list(fact.variables().iter().map(|var| format!("`{}`", self.language().variable(var))), "and");
                let help =
                    if known.is_empty() { "it has none: remove `with`".into() } else { format!("it has {known}") };
                return Err(Diagnostic::wrong(format!("`{}` has no variable `{name}`", fact.name()))
                    .at(*span)
                    .help(help));
            };
            self.assign(&mut given, var, *value).map_err(|error| error.at(*span))?;
        }
        Ok(given)
    }

    fn failed_to_apply(&mut self, fact: &Fact, failure: Failure) -> Diagnostic {
        let captures = matches!(failure, Failure::Refused(Refusal::Term(TermError::Capture { .. })));
        let error = self.explain_failure(failure).note(self.show_fact(fact));
        if captures && fact.kind() == FactKind::Theorem {
            return error.help("`with x := z` renames a bound `x`; a `rule`, unlike a theorem, allows the captures that its proof does");
        }
        error
    }
}

fn is_about_sorts(failure: &Failure) -> bool {
    matches!(failure, Failure::Refused(Refusal::Term(TermError::ReplacementSort { .. })))
}
