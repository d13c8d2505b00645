//! The `define` command, and what the kernel asks before a definition may be used.

use std::rc::Rc;

use super::{Document, Outcome, RunningCommand, Session};
use crate::kernel::{Fact, Obligation};
use crate::syntax::{Category, Declared, Diagnostic, Span, Unknown};
use crate::theory::Meaning;

impl Session {
    pub(super) fn define(
        &mut self,
        heading: (Category, &Declared),
        parameters: Option<Span>,
        span: Span,
        running: &mut RunningCommand,
    ) -> Result<Outcome, Diagnostic> {
        let listed = parameters.map(|list| self.reader(list, running).arguments()).transpose()?.unwrap_or_default();
        let mut parameters = Vec::new();
        for (term, place) in listed {
            let Some(var) = self.terms().as_var(term) else {
                let error = Diagnostic::wrong(format!("the parameter {} is not a variable", self.quote_term(term)));
                return Err(error
                    .at(place)
                    .help("a definition has one case; to state recursion equations, use `declare` and `axiom`"));
            };
            self.note_variables(term);
            parameters.push((var, place));
        }
        let name = heading.1.name.of(running.text);
        let body =
            self.reader(span, running).term().map_err(|error| about_recursion(error, heading.1, running.text))?;
        self.note_variables(body);
        if self.proof().goal.as_ref().is_some_and(|goal| goal.name.strip_suffix("_def") == Some(name)) {
            let error = Diagnostic::wrong(format!("`{name}_def` is the name of the open goal"));
            return Err(error.at(heading.1.name).help("choose another name"));
        }
        let Document { names, used, .. } = &mut self.document;
        names
            .define(&mut self.kernel, running.text, heading, &Meaning { parameters, body, span }, used)
            .map(Outcome::Defined)
    }

    /// Proves what the kernel asks of the definitions that came after the first `known` obligations.
    pub(super) fn justify_definitions(&mut self, known: usize) -> Result<(), Diagnostic> {
        let open: Vec<Obligation> = self.kernel.obligations().iter().skip(known).cloned().collect();
        for obligation in open {
            match self.prover().meet(&obligation) {
                Err(failure) if failure.is_final() => return Err(self.explain_failure(failure)),
                Err(_) if obligation.renaming.is_none() => {
                    let definition: &Rc<Fact> = self.kernel.axiom(obligation.definition);
                    let error = Diagnostic::wrong(format!("`{}` could prove something new", definition.name()));
                    return Err(error
                        .note(format!(
                            "it gives {}, which does not follow from the theory's axioms",
                            self.quote_term(obligation.formula)
                        ))
                        .help("give the theory the usual axioms of its equivalence or equality; or use `let`"));
                }
                // A bound variable whose renaming cannot be proved keeps its name.
                _ => {}
            }
        }
        Ok(())
    }
}

/// To declare the name, as the usual advice goes, would not help.
fn about_recursion(error: Diagnostic, symbol: &Declared, text: &str) -> Diagnostic {
    let mut spellings = symbol.spellings.iter().chain([&symbol.name]).map(|span| span.of(text).trim_matches('"'));
    match &error.unknown {
        Some(Unknown::Spelling(unknown)) if spellings.any(|own| own == unknown) => {
            let own = Diagnostic::wrong(format!("`{}` occurs in its own definition", symbol.name.of(text)));
            own.at(error.span.unwrap_or(symbol.name))
                .note("the body may use only symbols that came before, or it could contradict itself")
                .help("to state recursion equations, use `declare` and `axiom`")
        }
        _ => error,
    }
}
