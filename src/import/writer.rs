//! Writes the session for a collection of D-proofs, running each command as it goes.

use std::path::Path;

use super::plan::Plan;
use super::{ImportedTheorem, InputFile, Item, ProofToken, line_starts, plan};
use crate::session::{DETACH_ORDER, FORMAT, Keep, Session, refuse_if_too_large};
use crate::signature::{Role, Style};
use crate::support::{Map, limits, with_stack_room};
use crate::syntax::spelling::plain_lines;
use crate::syntax::{Diagnostic, Parsed, Span};
use crate::tactics::Failure;
use crate::terms::{Checking, Mode, Term};

/// A step states its result if that has at most this many nodes.
const MOST_STATED_NODES: f64 = 40.0;

pub struct Imported {
    pub session: String,
    /// An error for each wrong proof. The session holds that proof too, so it does not verify.
    pub errors: Vec<Diagnostic>,
}

struct SessionWriter {
    session: Session,
    /// The commands of the theorem in hand, and how many of them were accepted.
    commands: Vec<String>,
    accepted: usize,
    error: Option<Diagnostic>,
    /// The title of each theorem that failed, by its name in the session.
    failed: Map<String, String>,
}

pub fn import(file: &str, written: &str) -> Result<Imported, Diagnostic> {
    let text = plain_lines(written);
    let written_lines: Vec<_> = written.split('\n').collect();
    let source = InputFile { file, text: &text, line_starts: &line_starts(&text) };
    let as_written = |error: Diagnostic| error.in_original(&written_lines);
    let collection = source.read().map_err(as_written)?;
    plan::check_length(source, &collection).map_err(as_written)?;
    // Unification builds every formula anyway, so fingerprints would only add to the cost.
    let checking = Checking { mode: Mode::Exact, ..Checking::default() };
    let mut writer = SessionWriter {
        session: Session::new(checking, Keep::Everything, Path::new(".")),
        commands: vec![],
        accepted: 0,
        error: None,
        failed: Map::default(),
    };
    writer.session.style = Style::Ascii;
    let name = Path::new(file).file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
    let mut imported = Imported {
        session: format!("# Imported from {name}, read as {}.\nformat {FORMAT}\n", collection.format),
        errors: vec![],
    };
    writer.run(format!("theory {}", if collection.is_modal { "modal-k" } else { "prop" }));
    for declaration in collection.declarations {
        writer.run(declaration);
    }
    let (preamble, _) = writer.take();
    imported.session += &(preamble + "\n");
    for item in &collection.items {
        let (title, at) = match item {
            Item::Comment(comment) => {
                imported.session += &format!("{}\n", format!("# {comment}").trim_end());
                continue;
            }
            Item::Axiom { name, formula, at } => {
                let formula = writer.trim_caches(formula, false);
                writer.run(format!("axiom {name}: {formula}"));
                (name, at)
            }
            Item::Theorem(theorem) => {
                writer.theorem(theorem);
                if writer.error.is_some() {
                    writer.failed.insert(theorem.name.clone(), theorem.title.clone());
                }
                (&theorem.title, &theorem.at)
            }
        };
        let (commands, error) = writer.take();
        if let Some(error) = error {
            imported.session += &format!("# WRONG, {title}: {}\n", error.title);
            imported.errors.push(as_written(under_name(error, title, source, at)));
        }
        imported.session += &(commands + "\n");
        if imported.session.len() > limits::FILE_BYTES {
            let error = format!("the session would be larger than {} MiB", limits::FILE_BYTES >> 20);
            return Err(Diagnostic::limit(error).placed(source.place(at)).help("split the file before this"));
        }
    }
    Ok(imported)
}

/// The error, placed in the imported file and named after its theorem.
fn under_name(error: Diagnostic, title: &str, source: InputFile, at: &std::ops::Range<usize>) -> Diagnostic {
    let place = error.place.clone().filter(|place| place.file == source.file).unwrap_or_else(|| source.place(at));
    let named = Diagnostic::new(error.fault, format!("{title}: {}", error.title)).placed(place);
    // A D-proof has its premises the other way round, and no line numbers.
    let named = error.notes.iter().filter(|note| !note.starts_with(DETACH_ORDER)).fold(named, Diagnostic::note);
    error.helps.iter().fold(named, |named, help| named.help(help))
}

impl SessionWriter {
    /// After an error, commands are only written down.
    fn run(&mut self, command: String) {
        if self.error.is_none() {
            self.error = self.session.run(&Parsed::new(&command), "", 1).err();
            self.accepted += usize::from(self.error.is_none());
        }
        self.commands.push(command);
    }

    /// Takes the commands so far, and their error. If one was refused, the session forgets them all.
    fn take(&mut self) -> (String, Option<Diagnostic>) {
        let accepted = std::mem::take(&mut self.accepted);
        if self.error.is_some() {
            for _ in 0..accepted {
                self.session.undo();
            }
        }
        (self.commands.drain(..).map(|command| command + "\n").collect(), self.error.take())
    }

    /// The formula without needless brackets, and without abbreviations if it has them.
    fn trim_caches(&mut self, formula: &str, has_abbreviations: bool) -> String {
        match self.read_formula(formula, has_abbreviations) {
            Ok(term) => self.session.language().show_up_to(term, f64::INFINITY),
            Err(error) => {
                self.error.get_or_insert(error);
                formula.into()
            }
        }
    }

    fn read_formula(&mut self, formula: &str, has_abbreviations: bool) -> Result<Term, Diagnostic> {
        let mut term = self.session.read_term(formula, Span::all_of(formula))?;
        if has_abbreviations {
            term = self.expand(term, &mut Map::default()).map_err(|failure| self.session.explain_failure(failure))?;
        }
        refuse_if_too_large(&mut self.session, term)?;
        Ok(term)
    }

    /// Expands abbreviations as Metamath Solitaire defines them: `a | b` is `~a -> b`, `a & b` is `~(a -> ~b)`, and
    /// `a <-> b` is the conjunction of the two implications.
    fn expand(&mut self, term: Term, done: &mut Map<Term, Term>) -> Result<Term, Failure> {
        if let Some(&known) = done.get(&term) {
            return Ok(known);
        }
        let (head, mut args) = self.session.deriver().terms.view(term)?;
        for arg in &mut args {
            *arg = with_stack_room(|| self.expand(*arg, done))?;
        }
        let role = self.session.terms().signature().role_of(head);
        let mut prover = self.session.prover();
        if role == Some(Role::Equivalence) {
            let forward = prover.connect(Role::Implication, &args)?;
            let backward = prover.connect(Role::Implication, &[args[1], args[0]])?;
            args = [forward, backward][..].into();
        }
        let expanded = match role {
            Some(Role::Disjunction) => {
                let not_left = prover.connect(Role::Negation, &args[..1])?;
                prover.connect(Role::Implication, &[not_left, args[1]])?
            }
            Some(Role::Conjunction | Role::Equivalence) => {
                let not_right = prover.connect(Role::Negation, &args[1..])?;
                let inner = prover.connect(Role::Implication, &[args[0], not_right])?;
                prover.connect(Role::Negation, &[inner])?
            }
            _ => self.session.deriver().terms.make(head, &args)?,
        };
        done.insert(term, expanded);
        Ok(expanded)
    }

    fn theorem(&mut self, theorem: &ImportedTheorem) {
        let statement = theorem.statement.as_ref().map(|formula| self.trim_caches(formula, theorem.has_abbreviations));
        let result = theorem.result.as_ref().map(|formula| self.trim_caches(formula, theorem.has_abbreviations));
        if let Some(statement) = &statement {
            self.run(format!("theorem {}: {statement}", theorem.name));
        }
        let failed = |token: &ProofToken| if let ProofToken::Fact(name) = token { self.failed.get(name) } else { None };
        if let Some(title) = theorem.proof.iter().flatten().find_map(failed) {
            self.error.get_or_insert(
                Diagnostic::wrong(format!("it cites {title}, which is not proved")).help("correct that proof first"),
            );
        }
        match &theorem.proof {
            Ok(tokens) => {
                let more_general = result.iter().filter(|&result| Some(result) != statement.as_ref());
                self.steps(tokens, more_general.chain(&statement));
            }
            Err(error) => {
                self.error.get_or_insert(error.clone());
            }
        }
        if statement.is_some() {
            self.run("qed".into());
        } else {
            self.end_bare_proof(&theorem.name);
        }
    }

    /// What a bare proof proves is known only at its end. It is run as `qed NAME`, and written as a theorem.
    fn end_bare_proof(&mut self, name: &str) {
        let conclusion = self.last_formula(limits::EXPORTED_NODES as f64);
        self.run(format!("qed {name}"));
        if let Some(conclusion) = conclusion {
            let statement = self.session.language().show_up_to(conclusion, f64::INFINITY);
            self.commands.insert(0, format!("theorem {name}: {statement}"));
            self.commands.last_mut().expect("`qed` was just added").truncate("qed".len());
        }
    }

    /// The formula of the last line, unless a command failed or the formula is larger than `most_nodes`.
    fn last_formula(&self, most_nodes: f64) -> Option<Term> {
        let last = self.session.proof().rows.last()?.line.formula();
        (self.error.is_none() && self.session.terms().measure(last).size <= most_nodes).then_some(last)
    }

    /// The outermost step is taken once for each formula that is claimed for it.
    fn steps<'c>(&mut self, tokens: &[ProofToken], claims: impl Iterator<Item = &'c String>) {
        let claims: Vec<&String> = claims.collect();
        let plan = Plan::of(tokens, claims.len().max(1));
        for (place, step) in plan.steps.iter().enumerate() {
            let claim = place.checked_sub(plan.first_claimed).and_then(|place| claims.get(place));
            let claim = claim.map(|claim| self.inside_boxes(claim, plan.boxes));
            self.step(format!("{}. {step}", place + 1), claim);
        }
    }

    fn inside_boxes(&mut self, claim: &str, boxes: usize) -> String {
        let Ok(mut term) = self.session.read_term(claim, Span::all_of(claim)) else { return claim.into() };
        for _ in 0..boxes {
            if let Ok(Some(inside)) = self.session.prover().parts(Role::Necessity, term) {
                term = inside[0];
            }
        }
        self.session.language().show_up_to(term, f64::INFINITY)
    }

    fn step(&mut self, step: String, claim: Option<String>) {
        let stated = |formula: &str| format!("{step:<20} |- {formula}");
        self.run(claim.as_deref().map_or_else(|| step.clone(), stated));
        if claim.is_none()
            && let Some(last) = self.last_formula(MOST_STATED_NODES)
        {
            *self.commands.last_mut().expect("the step was just added") = stated(&self.session.language().show(last));
        }
    }
}
