//! Writes the session for a collection of D-proofs, running each command as it goes.

use std::path::Path;

use super::plan::Plan;
use super::{Item, Source, Theorem, Token, line_starts, plan};
use crate::session::{DETACH_ORDER, FORMAT, Keep, Session, refuse_if_too_large};
use crate::signature::{Role, Style};
use crate::support::{Map, limits, with_stack_room};
use crate::syntax::spelling::plain_lines;
use crate::syntax::{Diagnostic, Parsed, Span};
use crate::tactics::Failure;
use crate::terms::{Checking, Mode, Term};

/// A step states its result if that has at most this many nodes.
const STATED: f64 = 40.0;

pub struct Imported {
    pub session: String,
    /// One for each wrong proof. The session holds that proof too, so it does not verify.
    pub errors: Vec<Diagnostic>,
}

struct Writer {
    session: Session,
    /// The commands of the theorem in hand, and how many of them were accepted.
    commands: Vec<String>,
    accepted: usize,
    error: Option<Diagnostic>,
    /// What the source calls each theorem that failed, by its name here.
    failed: Map<String, String>,
}

pub fn import(file: &str, written: &str) -> Result<Imported, Diagnostic> {
    let (text, written_lines) = (plain_lines(written), written.split('\n').collect::<Vec<_>>());
    let source = Source { file, text: &text, line_starts: &line_starts(&text) };
    let as_written = |error: Diagnostic| error.in_original(&written_lines);
    let collection = source.read().map_err(as_written)?;
    plan::check_length(source, &collection).map_err(as_written)?;
    // Unification builds every formula anyway, so fingerprints would only add to the cost.
    let checking = Checking { mode: Mode::Exact, ..Checking::default() };
    let mut writer = Writer {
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
    collection.declarations.into_iter().for_each(|declaration| writer.run(declaration));
    imported.session += &(writer.take().0 + "\n");
    for item in &collection.items {
        let (title, at) = match item {
            Item::Comment(comment) => {
                imported.session += &format!("{}\n", format!("# {comment}").trim_end());
                continue;
            }
            Item::Axiom { name, formula, at } => {
                let formula = writer.tidy(formula, false);
                writer.run(format!("axiom {name}: {formula}"));
                (name, at)
            }
            Item::Theorem(theorem) => {
                writer.theorem(theorem);
                writer.failed.extend(writer.error.is_some().then(|| (theorem.name.clone(), theorem.title.clone())));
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
fn under_name(error: Diagnostic, title: &str, source: Source, at: &std::ops::Range<usize>) -> Diagnostic {
    let place = error.place.clone().filter(|place| place.file == source.file).unwrap_or_else(|| source.place(at));
    let named = Diagnostic::new(error.fault, format!("{title}: {}", error.title)).placed(place);
    // A D-proof has its premises the other way round, and no line numbers.
    let named = error.notes.iter().filter(|note| !note.starts_with(DETACH_ORDER)).fold(named, Diagnostic::note);
    error.helps.iter().fold(named, |named, help| named.help(help))
}

impl Writer {
    /// After an error, commands are only written down.
    fn run(&mut self, command: String) {
        if self.error.is_none() {
            self.error = self.session.run(&Parsed::new(&command), "", 1).err();
            self.accepted += usize::from(self.error.is_none());
        }
        self.commands.push(command);
    }

    /// The commands so far. If one was refused, the session forgets them all.
    fn take(&mut self) -> (String, Option<Diagnostic>) {
        for _ in 0..std::mem::take(&mut self.accepted) * usize::from(self.error.is_some()) {
            self.session.undo();
        }
        (self.commands.drain(..).map(|command| command + "\n").collect(), self.error.take())
    }

    /// The formula without needless brackets, and without abbreviations if it has them.
    fn tidy(&mut self, formula: &str, has_abbreviations: bool) -> String {
        let read = self.session.read_term(formula, Span::all_of(formula)).and_then(|term| match has_abbreviations {
            true => self.expand(term, &mut Map::default()).map_err(|failure| self.session.failed(failure)),
            false => Ok(term),
        });
        match read.and_then(|term| refuse_if_too_large(&mut self.session, term).map(|()| term)) {
            Ok(term) => self.session.language().show_up_to(term, f64::INFINITY),
            Err(error) => {
                self.error.get_or_insert(error);
                formula.into()
            }
        }
    }

    /// The definitions of Metamath Solitaire: `~a -> b`, `~(a -> ~b)`, and the conjunction of the two implications.
    fn expand(&mut self, term: Term, done: &mut Map<Term, Term>) -> Result<Term, Failure> {
        if let Some(&known) = done.get(&term) {
            return Ok(known);
        }
        let (head, mut args) = self.session.deriver().terms.view(term)?;
        for arg in &mut args {
            *arg = with_stack_room(|| self.expand(*arg, done))?;
        }
        let (role, mut prover) = (self.session.terms().signature().role_of(head), self.session.prover());
        if role == Some(Role::Equivalence) {
            args = [prover.connect(Role::Implication, &args)?, prover.connect(Role::Implication, &[args[1], args[0]])?]
                [..]
                .into();
        }
        let expanded = match role {
            Some(Role::Disjunction) => prover
                .connect(Role::Negation, &args[..1])
                .and_then(|not| prover.connect(Role::Implication, &[not, args[1]]))?,
            Some(Role::Conjunction | Role::Equivalence) => {
                let inner = prover
                    .connect(Role::Negation, &args[1..])
                    .and_then(|not| prover.connect(Role::Implication, &[args[0], not]))?;
                prover.connect(Role::Negation, &[inner])?
            }
            _ => self.session.deriver().terms.make(head, &args)?,
        };
        done.insert(term, expanded);
        Ok(expanded)
    }

    fn theorem(&mut self, theorem: &Theorem) {
        let [statement, result] = [&theorem.statement, &theorem.result]
            .map(|formula| formula.as_ref().map(|formula| self.tidy(formula, theorem.has_abbreviations)));
        statement.iter().for_each(|statement| self.run(format!("theorem {}: {statement}", theorem.name)));
        let failed = |token: &Token| if let Token::Fact(name) = token { self.failed.get(name) } else { None };
        if let Some(title) = theorem.proof.iter().flatten().find_map(failed) {
            self.error.get_or_insert(
                Diagnostic::wrong(format!("it cites {title}, which is not proved")).help("correct that proof first"),
            );
        }
        match &theorem.proof {
            Ok(tokens) => {
                self.steps(tokens, result.iter().filter(|&result| Some(result) != statement.as_ref()).chain(&statement))
            }
            Err(error) => drop(self.error.get_or_insert(error.clone())),
        }
        let last = self.session.proof().rows.last().map(|row| row.line.formula());
        match (
            statement,
            last.filter(|&last| {
                self.error.is_none() && self.session.terms().measure(last).size <= limits::EXPORTED_NODES as f64
            }),
        ) {
            (Some(_), _) => self.run("qed".into()),
            // What a bare proof proves is known only now. It is run as `qed NAME`, and written as a theorem.
            (None, Some(last)) => {
                self.run(format!("qed {}", theorem.name));
                self.commands.insert(
                    0,
                    format!("theorem {}: {}", theorem.name, self.session.language().show_up_to(last, f64::INFINITY)),
                );
                self.commands.last_mut().expect("`qed` was just added").truncate("qed".len());
            }
            (None, None) => self.run(format!("qed {}", theorem.name)),
        }
    }

    /// The outermost step is taken once for each formula that is claimed for it.
    fn steps<'c>(&mut self, tokens: &[Token], claims: impl Iterator<Item = &'c String>) {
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
            term = self.session.prover().parts(Role::Necessity, term).ok().flatten().map_or(term, |inside| inside[0]);
        }
        self.session.language().show_up_to(term, f64::INFINITY)
    }

    fn step(&mut self, step: String, claim: Option<String>) {
        let stated = |formula: &str| format!("{step:<20} |- {formula}");
        self.run(claim.as_deref().map_or_else(|| step.clone(), stated));
        let last = self.session.proof().rows.last().map(|row| row.line.formula());
        if let Some(last) = last.filter(|&last| {
            claim.is_none() && self.error.is_none() && self.session.terms().measure(last).size <= STATED
        }) {
            *self.commands.last_mut().expect("the step was just added") = stated(&self.session.language().show(last));
        }
    }
}
