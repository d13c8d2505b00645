//! What is stated for the first sort of individuals is copied for every other, whenever and wherever that is declared.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Namespace;
use crate::kernel::{AxiomScheme, Conditions, Context, Fact, Kernel};
use crate::signature::{Form, KindId, Signature, SortId, Style, SymbolId, Var, VarSet};
use crate::support::limits::Fuel;
use crate::support::{Map, Set};
use crate::syntax::{Definition, Diagnostic, Language};
use crate::terms::{Template, TermError, Terms};

#[derive(Clone)]
pub enum SymbolOrFact {
    Symbol(SymbolId),
    Fact(Rc<Fact>),
}

/// A symbol or fact that is marked `each_sort`.
pub struct Generic {
    original: SymbolOrFact,
    /// The kind of the variables that the original is stated with.
    kind: KindId,
    /// All namespaces share the copies, so that two which make the same copy can later be merged.
    copies: RefCell<Map<SortId, SymbolOrFact>>,
}

/// Carries what is stated with one kind of variable over to another.
struct Transfer<'a> {
    from: KindId,
    to: KindId,
    symbols: &'a Map<SymbolId, SymbolId>,
}

impl Transfer<'_> {
    fn var(&self, terms: &mut Terms, var: Var) -> Var {
        let signature = terms.signature();
        let name = signature.name_of(var).to_owned();
        if signature.kind_of(var) == self.from { terms.variable(&name, self.to) } else { var }
    }

    fn vars<C: FromIterator<Var>>(&self, terms: &mut Terms, vars: impl IntoIterator<Item = Var>) -> C {
        vars.into_iter().map(|var| self.var(terms, var)).collect()
    }

    fn head(&self, symbol: SymbolId) -> SymbolId {
        self.symbols.get(&symbol).copied().unwrap_or(symbol)
    }

    fn template(&self, terms: &mut Terms, template: &Template) -> Result<Template, TermError> {
        let variable = |terms: &mut Terms, var| {
            let var = self.var(terms, var);
            Ok(Template::Plain(terms.var(var)?))
        };
        template.map(terms, &variable, &|symbol| self.head(symbol), &mut Fuel::default())
    }

    fn symbol(&self, signature: &mut Signature, original: SymbolId) -> SymbolId {
        let mut copy = signature.symbol(original).clone();
        let from = signature.kind(self.from).sort;
        let to = signature.kind(self.to).sort;
        let sorts = copy.arguments.iter_mut().map(|argument| &mut argument.sort).chain([&mut copy.result]);
        for sort in sorts {
            if *sort == from {
                *sort = to;
            }
        }
        if let Form::Binder { binds, .. } = &mut copy.form
            && *binds == self.from
        {
            *binds = self.to;
        }
        signature.add_symbol(copy)
    }

    fn definition(&self, terms: &mut Terms, original: &Definition, symbol: SymbolId) -> Result<Definition, TermError> {
        let parameters = self.vars(terms, original.parameters.iter().copied());
        let body = self.template(terms, &original.body)?;
        Ok(Definition::new(terms, symbol, parameters, body)?)
    }

    fn scheme(&self, terms: &mut Terms, fact: &Fact) -> Result<AxiomScheme, TermError> {
        let stated = fact.conditions().expect("a scheme has conditions");
        let mut conditions = Conditions { fixed: self.vars(terms, stated.fixed.iter()), ..Conditions::default() };
        for (&var, within) in &stated.not_free {
            conditions.forbid(self.var(terms, var), &self.vars(terms, within.iter()));
        }
        let context = |context: &Context| Context {
            parameter: self.var(terms, context.parameter),
            hole: self.var(terms, context.hole),
            under: context.under.iter().map(|symbol| self.head(symbol)).collect(),
        };
        Ok(AxiomScheme {
            contexts: fact.contexts().iter().map(context).collect(),
            parameters: self.vars(terms, fact.parameters().iter().copied()),
            premises: fact.premises().iter().map(|premise| self.template(terms, premise)).collect::<Result<_, _>>()?,
            conclusion: self.template(terms, fact.conclusion())?,
            conditions,
        })
    }
}

/// Whether the sort is that of an argument of the symbol, or of the variable that it binds.
fn takes(signature: &Signature, symbol: SymbolId, sort: SortId) -> bool {
    let symbol = signature.symbol(symbol);
    matches!(symbol.form, Form::Binder { binds, .. } if signature.kind(binds).sort == sort)
        || symbol.arguments.iter().any(|argument| argument.sort == sort)
}

impl Namespace {
    /// Marks a symbol or fact of this namespace to be copied, for the sorts there are and for those to come.
    pub(super) fn state_for_each_sort(
        &mut self,
        kernel: &mut Kernel,
        original: SymbolOrFact,
    ) -> Result<(), Diagnostic> {
        let first = self.individual_sorts().next();
        let Some(kind) = first.and_then(|sort| self.scope.general_kind(kernel.terms.signature(), sort)) else {
            let title = "`each_sort` needs a sort other than `formula`, with variables that any expression may replace";
            return Err(Diagnostic::unreadable(title).help("list one under `sorts`, or remove `each_sort`"));
        };
        if let Some(obstacle) = self.obstacle(&mut kernel.terms, &original, kind) {
            let error = Diagnostic::unreadable(format!("this cannot be copied for each sort: {obstacle}"));
            return Err(error.help("change that, or remove `each_sort`"));
        }
        self.generics.push(Rc::new(Generic { original, kind, copies: RefCell::default() }));
        self.copy_for_each_sort(kernel)
    }

    /// Says why a copy would fail, if it would. It is asked now, as the second sort may come only in some session.
    fn obstacle(&self, terms: &mut Terms, original: &SymbolOrFact, kind: KindId) -> Option<String> {
        let sort = terms.signature().kind(kind).sort;
        let name = terms.signature().sort_name(sort).to_owned();
        let mut kinds = Vec::new();
        let mut templates = Vec::new();
        match original {
            SymbolOrFact::Symbol(id) => {
                let symbol = terms.signature().symbol(*id);
                if !takes(terms.signature(), *id, sort) || symbol.notation.brackets.is_some() {
                    return Some(format!(
                        "copies are told apart by an argument of sort `{name}`, and have no brackets"
                    ));
                }
                if let Form::Binder { binds, .. } = symbol.form {
                    kinds.push(binds);
                }
                if let Some(definition) = self.scope.definition(*id) {
                    templates.push(&definition.body);
                }
            }
            SymbolOrFact::Fact(fact) => templates.extend(fact.statement()),
        }
        let variables = templates.iter().fold(VarSet::default(), |all, template| all.union(&template.variables(terms)));
        let signature = terms.signature();
        kinds.extend(variables.iter().map(|var| signature.kind_of(var)));
        if matches!(original, SymbolOrFact::Fact(_)) && !kinds.contains(&kind) {
            return Some(format!("it has no variable of sort `{name}`"));
        }
        if let Some(&other) = kinds.iter().find(|&&other| other != kind && signature.kind(other).sort == sort) {
            return Some(format!("other sorts have no variables like `{}`", signature.kind(other).name));
        }
        let is_tied = |&symbol: &SymbolId| takes(signature, symbol, sort) || signature.symbol(symbol).result == sort;
        let mut tied: Set<SymbolId> = self.scope.symbols().iter().copied().filter(is_tied).collect();
        for generic in &self.generics {
            if let SymbolOrFact::Symbol(symbol) = generic.original {
                tied.remove(&symbol);
            }
        }
        // The templates are mapped only to visit their symbols, and to find the first that is tied to the sort.
        let found = Cell::new(None);
        let notice = |symbol| {
            if found.get().is_none() && tied.contains(&symbol) {
                found.set(Some(symbol));
            }
            symbol
        };
        for template in templates {
            let keep = |terms: &mut Terms, var| Ok(Template::Plain(terms.var(var)?));
            if template.map(terms, &keep, &notice, &mut Fuel::default()).is_err() {
                return Some("it is too large".into());
            }
        }
        found.get().map(|symbol| format!("`{}` is only for sort `{name}`", terms.signature().symbol(symbol).name))
    }

    /// Whether the symbol is a copy, for another sort, of one that is marked `each_sort`.
    pub fn is_copy(&self, symbol: SymbolId) -> bool {
        let is_it = |copy: &SymbolOrFact| matches!(copy, SymbolOrFact::Symbol(copy) if *copy == symbol);
        self.generics.iter().any(|generic| generic.copies.borrow().values().any(is_it))
    }

    /// Adds whichever copies are missing.
    pub(super) fn copy_for_each_sort(&mut self, kernel: &mut Kernel) -> Result<(), Diagnostic> {
        self.copy_for(kernel, &self.individual_sorts().collect::<Vec<_>>())
    }

    pub(super) fn copy_for(&mut self, kernel: &mut Kernel, sorts: &[SortId]) -> Result<(), Diagnostic> {
        let mut present: Set<SymbolId> = self.scope.symbols().iter().copied().collect();
        for &sort in sorts {
            let Some(to) = self.kind_for(kernel.terms.signature(), sort) else { continue };
            let mut symbols = Map::default();
            for generic in self.generics.clone() {
                if kernel.terms.signature().kind(generic.kind).sort == sort {
                    continue;
                }
                let transfer = Transfer { from: generic.kind, to, symbols: &symbols };
                let copy = generic.copy(kernel, sort, &transfer).map_err(|error| self.explain(kernel, &error))?;
                match (&generic.original, copy) {
                    (&SymbolOrFact::Symbol(original), SymbolOrFact::Symbol(copy)) => {
                        if present.insert(copy) {
                            self.add_copy(kernel, original, copy, &transfer)?;
                        }
                        symbols.insert(original, copy);
                    }
                    (_, SymbolOrFact::Fact(copy)) if !self.has_fact(&copy) => self.facts.add(copy.name().clone(), copy),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn add_copy(
        &mut self,
        kernel: &mut Kernel,
        original: SymbolId,
        copy: SymbolId,
        transfer: &Transfer,
    ) -> Result<(), Diagnostic> {
        self.scope.add_symbol(kernel.terms.signature(), copy)?;
        if let Some(definition) = self.scope.definition(original) {
            let definition = transfer.definition(&mut kernel.terms, definition, copy);
            self.scope.add_definition(definition.map_err(|error| self.explain(kernel, &error))?);
        }
        Ok(())
    }

    fn explain(&self, kernel: &mut Kernel, error: &TermError) -> Diagnostic {
        Language { terms: &mut kernel.terms, scope: &self.scope, style: Style::Ascii }.explain(error)
    }
}

impl Generic {
    fn copy(&self, kernel: &mut Kernel, sort: SortId, transfer: &Transfer) -> Result<SymbolOrFact, TermError> {
        if let Some(known) = self.copies.borrow().get(&sort) {
            return Ok(known.clone());
        }
        let copy = match &self.original {
            SymbolOrFact::Symbol(symbol) => SymbolOrFact::Symbol(transfer.symbol(kernel.signature_mut(), *symbol)),
            SymbolOrFact::Fact(fact) => {
                let scheme = transfer.scheme(&mut kernel.terms, fact)?;
                SymbolOrFact::Fact(kernel.postulate(fact.name(), scheme))
            }
        };
        self.copies.borrow_mut().insert(sort, copy.clone());
        Ok(copy)
    }
}
