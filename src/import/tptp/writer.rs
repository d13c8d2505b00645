//! Writes a problem as a session: its axioms as hypotheses, and its conjectures, or else `false`, as the conclusion.

use super::parser::{Formula, Term};
use super::{Logic, Statement};
use crate::support::{Map, Set, limits, with_stack_room};
use crate::syntax::Diagnostic;

/// The words that a formula of `fol` or `intuitionistic` has already.
const TAKEN: &[&str] = &["iff", "or", "and", "not", "true", "false", "forall", "exists", "with", "from"];

/// TPTP lets one name serve as several symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Symbol {
    name: String,
    arity: usize,
    is_predicate: bool,
}

struct Writer {
    logic: Logic,
    spellings: Map<Symbol, String>,
    taken: Set<String>,
    declarations: Vec<String>,
    /// The variables of the formula at hand that are bound here, and those that nothing binds, each with its number.
    bound: Vec<(String, usize)>,
    free: Vec<(String, usize)>,
    variables: usize,
    text: String,
}

/// A word that a session can hold.
fn word(name: &str) -> String {
    let word: String = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { format!("n{word}") }
}

pub(super) fn session(name: &str, statements: Vec<Statement>, logic: Logic) -> Result<String, Diagnostic> {
    let mut writer = Writer {
        logic,
        spellings: Map::default(),
        taken: Set::default(),
        declarations: Vec::new(),
        bound: Vec::new(),
        free: Vec::new(),
        variables: 0,
        text: String::new(),
    };
    let mut hypotheses = Vec::new();
    let mut conjectures = Vec::new();
    let mut comments = String::new();
    for statement in &statements {
        let formula = writer
            .closed(&statement.formula)
            .map_err(|error| error.note(format!("the formula is `{}`", statement.name)))?;
        if statement.is_conjecture {
            conjectures.push(formula);
        } else {
            hypotheses.push(formula);
            comments += &format!("# Line {} is {}.\n", hypotheses.len(), statement.name);
        }
    }
    let conclusion = match &conjectures[..] {
        [] => "false".into(),
        [only] => only.clone(),
        several => format!("({})", several.join(") & (")),
    };
    let given = if hypotheses.is_empty() { String::new() } else { format!("({}) |- ", hypotheses.join("), (")) };
    if given.len() + conclusion.len() > limits::LINE_BYTES {
        return Err(Diagnostic::limit(format!("this problem takes more than {} MiB", limits::LINE_BYTES >> 20))
            .help("leave out some axioms"));
    }
    let theory = if logic == Logic::Classical { "fol" } else { "intuitionistic" };
    let declarations: String =
        writer.declarations.iter().map(|declaration| format!("declare {declaration}\n")).collect();
    Ok(format!(
        "format 1\ntheory {theory}\n{declarations}\n{comments}theorem tptp.{}: {given}{conclusion}\nauto\nqed\n",
        word(name)
    ))
}

impl Writer {
    /// The variables that nothing binds, as in a clause, are universal.
    fn closed(&mut self, formula: &Formula) -> Result<String, Diagnostic> {
        self.variables = 0;
        self.formula(formula, true)?;
        let text = std::mem::take(&mut self.text);
        let free: Vec<String> = self.free.drain(..).map(|(_, number)| format!("x{number}")).collect();
        Ok(if free.is_empty() { text } else { format!("forall {}. {text}", free.join(" ")) })
    }

    fn formula(&mut self, formula: &Formula, is_alone: bool) -> Result<(), Diagnostic> {
        let needs_brackets = !is_alone && matches!(formula, Formula::Chain(..) | Formula::Quantified(..));
        self.text += if needs_brackets { "(" } else { "" };
        match formula {
            Formula::Constant(value) => self.text += &value.to_string(),
            Formula::Atom(name, arguments) => self.application(name, arguments, true)?,
            Formula::Equal(left, right) => {
                self.term(left)?;
                self.text += " = ";
                self.term(right)?;
            }
            Formula::Not(inner) => {
                self.text += "~";
                with_stack_room(|| self.formula(inner, false))?;
            }
            Formula::Chain(connective, parts) => {
                for (place, part) in parts.iter().enumerate() {
                    if place > 0 {
                        self.text += &format!(" {connective} ");
                    }
                    with_stack_room(|| self.formula(part, false))?;
                }
            }
            Formula::Quantified(quantifier, variables, body) => {
                self.require_individuals()?;
                self.text += quantifier;
                for variable in variables {
                    self.variables += 1;
                    self.bound.push((variable.clone(), self.variables));
                    self.text += &format!(" x{}", self.variables);
                }
                self.text += ". ";
                with_stack_room(|| self.formula(body, true))?;
                self.bound.truncate(self.bound.len() - variables.len());
            }
        }
        self.text += if needs_brackets { ")" } else { "" };
        Ok(())
    }

    fn require_individuals(&self) -> Result<(), Diagnostic> {
        if self.logic == Logic::Classical {
            return Ok(());
        }
        Err(Diagnostic::unreadable("this problem is first-order, and the theory `intuitionistic` is propositional")
            .help("leave out `--theory`"))
    }

    fn term(&mut self, term: &Term) -> Result<(), Diagnostic> {
        self.require_individuals()?;
        match term {
            Term::Application(name, arguments) => with_stack_room(|| self.application(name, arguments, false))?,
            Term::Variable(name) => {
                let known =
                    self.bound.iter().rev().chain(&self.free).find(|(own, _)| own == name).map(|&(_, number)| number);
                let number = known.unwrap_or_else(|| {
                    self.variables += 1;
                    self.free.push((name.clone(), self.variables));
                    self.variables
                });
                self.text += &format!("x{number}");
            }
        }
        Ok(())
    }

    fn application(&mut self, name: &str, arguments: &[Term], is_predicate: bool) -> Result<(), Diagnostic> {
        if arguments.len() > limits::ARITY {
            return Err(Diagnostic::limit(format!("`{name}` has more than {} arguments", limits::ARITY))
                .help("group some of them"));
        }
        let symbol = Symbol { name: name.into(), arity: arguments.len(), is_predicate };
        if !self.spellings.contains_key(&symbol) {
            self.declare(symbol.clone());
        }
        self.text += &self.spellings[&symbol];
        for (place, argument) in arguments.iter().enumerate() {
            self.text += if place == 0 { "(" } else { ", " };
            self.term(argument)?;
        }
        self.text += if arguments.is_empty() { "" } else { ")" };
        Ok(())
    }

    /// A name keeps its spelling if it can. Otherwise it gets primes.
    fn declare(&mut self, symbol: Symbol) {
        let mut spelling = word(&symbol.name);
        let is_variable = |spelling: &str| spelling.strip_prefix('x').is_some_and(|rest| rest.parse::<usize>().is_ok());
        while TAKEN.contains(&spelling.to_lowercase().as_str())
            || is_variable(&spelling)
            || !self.taken.insert(spelling.clone())
        {
            spelling.push('\'');
        }
        self.declarations.push(match (symbol.is_predicate, symbol.arity) {
            (true, 0) => format!("symbol {spelling}"),
            (false, 0) => format!("constant {spelling}"),
            (true, arity) => format!("relation {spelling}/{arity}"),
            (false, arity) => format!("function {spelling}/{arity}"),
        });
        self.spellings.insert(symbol, spelling);
    }
}
