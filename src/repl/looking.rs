//! The commands that look at a session and change nothing.

use std::rc::Rc;

use super::assistance;
use super::shell::CommandArgument;
use crate::kernel::{Fact, FactKind};
use crate::render::rows::Cells;
use crate::render::{Text, Tone, layout, matrices, outcome, rows, signature, tree, verdict};
use crate::session::Session;
use crate::syntax::{Diagnostic, list, manual, plural};
use crate::terms::LazyFingerprint;

/// A formula that is asked for by name is shown in full up to this many nodes.
const SHOWN_ON_REQUEST: f64 = 20_000.0;

/// The last lines of an open proof that are shown when it is resumed.
const SHOWN_ON_RESUMING: usize = 20;

pub fn require_theory(session: &Session) -> Result<(), Diagnostic> {
    match session.theory() {
        Some(_) => Ok(()),
        None => Err(Diagnostic::unreadable("no theory is loaded yet")
            .help("type `theory NAME` first; `help theories` lists the names")),
    }
}

pub fn show(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    let (argument, with_steps) = argument.without_flag("--steps");
    let name = argument.text();
    if with_steps {
        return assistance::steps(session, argument);
    }
    if name.is_empty() {
        return Ok(proof(session));
    }
    if let Some(index) = session.proof().place(name) {
        let formula = session.proof().rows[index].line.formula();
        let mut cells = Cells::of(session, index);
        cells.formula = session.language().show_up_to(formula, SHOWN_ON_REQUEST);
        return Ok(cells.as_step());
    }
    let named = session.names().scope.lets().find(|&(known, _)| known == name).map(|(_, term)| term);
    match (session.fact(name), named) {
        (Ok(fact), _) => Ok(statement(session, &fact)),
        (_, Some(term)) => {
            let value = session.language().show_up_to(term, SHOWN_ON_REQUEST);
            Ok(Text::plain(format!("{name} := ")).and(Tone::Strong, value))
        }
        _ if is_number(name) => Err(no_line(argument)),
        (Err(error), _) => Err(error.at(argument.span)),
    }
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn no_line(argument: CommandArgument) -> Diagnostic {
    Diagnostic::wrong(format!("there is no line {}", argument.text())).at(argument.span).help("`show` lists the lines")
}

/// The goal and the lines from this one on, or nothing.
fn proof_under_way(session: &mut Session, first_row: usize) -> Text {
    let mut text = outcome::goal(session);
    if first_row > 0 {
        text.push(Text::of(Tone::Faint, format!("({}; `show` lists them all)", plural(first_row, "earlier line"))));
    }
    text.then(rows::table(session, first_row)).then(outcome::if_goal_reached(session))
}

pub fn resumed_proof(session: &mut Session) -> Text {
    proof_under_way(session, session.proof().rows.len().saturating_sub(SHOWN_ON_RESUMING))
}

fn proof(session: &mut Session) -> Text {
    let text = proof_under_way(session, 0);
    if text.is_empty() { Text::plain("No proof is under way. `theorem NAME: FORMULA` starts one.") } else { text }
}

fn statement(session: &mut Session, fact: &Fact) -> Text {
    let text = Text::plain(session.show_fact(fact));
    match fact.kind() {
        FactKind::AxiomScheme => text,
        FactKind::Declared => text.and(Tone::Caution, "  (declared)"),
        FactKind::Theorem | FactKind::DerivedRule => {
            text.then(verdict::declared_axioms(&session.declared_axioms(fact)))
        }
    }
}

pub fn axioms(session: &mut Session) -> Result<Text, Diagnostic> {
    facts(session, [FactKind::AxiomScheme, FactKind::Declared], "This theory has no axioms. `axiom` declares one.")
}

pub fn theorems(session: &mut Session) -> Result<Text, Diagnostic> {
    facts(session, [FactKind::Theorem, FactKind::DerivedRule], "Nothing is proved yet.")
}

fn facts(session: &mut Session, kinds: [FactKind; 2], if_none: &str) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    let all = session.names().facts.entries().iter().map(|(_, fact)| fact);
    let facts: Vec<Rc<Fact>> = all.filter(|fact| kinds.contains(&fact.kind())).cloned().collect();
    Ok(if facts.is_empty() {
        Text::plain(if_none)
    } else {
        facts.iter().map(|fact| statement(session, fact)).collect()
    })
}

pub fn fingerprint(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    let (argument, symbolic) = argument.without_flag("--symbolic");
    look_at(session, argument, "fingerprint", |session, fingerprint| matrices::describe(session, fingerprint, symbolic))
}

pub fn tree(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    look_at(session, argument, "tree", |session, fingerprint| tree::draw(session.language(), fingerprint.formula()))
}

/// Draws a line or an expression, and warns someone who may have meant the fact of that name.
fn look_at(
    session: &mut Session,
    argument: CommandArgument,
    command: &str,
    draw: impl FnOnce(&mut Session, LazyFingerprint) -> Result<Text, Diagnostic>,
) -> Result<Text, Diagnostic> {
    let name = argument.text();
    let is_fact = session.proof().row(name).is_none() && session.names().facts.all(name).next().is_some();
    let advice = format!("type `use {name}`, and give `{command}` the number of that line");
    match line_or_expression(session, argument, command) {
        Ok(fingerprint) => {
            let text = draw(session, fingerprint).map_err(|error| error.at(argument.span))?;
            let note =
                || layout::prose(&format!("This reads `{name}` as an expression. For the fact `{name}`, {advice}."));
            Ok(if is_fact { text.then(note()) } else { text })
        }
        Err(_) if is_fact => {
            let title = format!("`{name}` names a fact, and `{command}` takes a line or an expression");
            Err(Diagnostic::unreadable(title).at(argument.span).help(advice))
        }
        Err(error) => Err(error),
    }
}

pub fn signature(session: &mut Session) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    Ok(signature::signature(session))
}

pub fn search(session: &mut Session, argument: CommandArgument) -> Result<Text, Diagnostic> {
    require_theory(session)?;
    if argument.text().is_empty() {
        return Err(Diagnostic::unreadable("`search` needs a name or a pattern").help(manual::usage("search")));
    }
    let found = session.search(argument.parsed.text.as_str(), argument.span)?;
    let mut text: Text = found.facts.iter().map(|fact| statement(session, fact)).collect();
    if text.is_empty() {
        text = layout::prose("Nothing matches. In a name `*` stands for any text, and in a formula `_` for any part.");
    }
    if !found.too_large.is_empty() {
        text.push(Text::of(Tone::Caution, format!("Too large to search: {}", list(&found.too_large, "and"))));
    }
    Ok(text)
}

/// A line gives the fingerprint that came from its premises, and an expression its direct translation.
fn line_or_expression(
    session: &mut Session,
    argument: CommandArgument,
    command: &str,
) -> Result<LazyFingerprint, Diagnostic> {
    require_theory(session)?;
    if argument.text().is_empty() {
        let error = Diagnostic::unreadable(format!("`{command}` needs a line or an expression"));
        return Err(error.help(manual::usage(command)));
    }
    if let Some(row) = session.proof().row(argument.text()) {
        return Ok(row.line.fingerprint());
    }
    match session.read_term(argument.parsed.text.as_str(), argument.span) {
        Err(_) if is_number(argument.text()) => Err(no_line(argument)),
        read => read.map(LazyFingerprint::direct),
    }
}
