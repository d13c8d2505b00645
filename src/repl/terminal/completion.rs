//! What Tab offers.

use std::path::{Path, is_separator};

use rustyline::completion::Pair;

use super::place::{self, Begun, Wanted};
use crate::repl::help;
use crate::repl::shell::{Setting, expand_home};
use crate::session::{LIBRARIES, Row, Session};
use crate::signature::Style;
use crate::syntax::Meaning;
use crate::syntax::manual::{self, Group};
use crate::syntax::spelling::{GREEK, is_word_char};
use crate::theory;

/// The candidates, and how many bytes before the cursor each would replace.
pub struct Completion {
    pub replaced: usize,
    pub candidates: Vec<Pair>,
}

impl Completion {
    fn new(typed: &str, mut candidates: Vec<Pair>) -> Self {
        // Line 9 comes before line 10.
        let number = |pair: &Pair| pair.display.parse::<u64>().unwrap_or(u64::MAX);
        candidates.sort_by(|a, b| number(a).cmp(&number(b)).then_with(|| a.display.cmp(&b.display)));
        candidates.dedup_by(|a, b| a.display == b.display);
        Self { replaced: typed.len(), candidates }
    }
}

/// `before` is the command up to the cursor.
pub fn complete(session: &Session, before: &str) -> Completion {
    if let Some(begun) = Begun::of(before).filter(|begun| begun.entry.takes_path())
        && !last_word(before, true).starts_with("--")
    {
        let typed = begun.rest.trim_start().trim_start_matches("--force ").trim_start_matches('"');
        // `include` starts where the session's file is.
        let folder = if begun.entry.name == "include" { &session.folder } else { Path::new(".") };
        let mut candidates = files(folder, typed);
        if begun.entry.name != "save" {
            candidates.extend(names(session, &format!("{} ", begun.entry.name), typed));
        }
        return Completion::new(typed, candidates);
    }
    if let Some(completion) = latex(session, before) {
        return completion;
    }
    // A hyphen may be part of a name, or the start of an operator.
    let [long, short] = [true, false].map(|hyphens| last_word(before, hyphens));
    let of = |typed: &str| Completion::new(typed, names(session, &before[..before.len() - typed.len()], typed));
    Some(of(long)).filter(|found| !found.candidates.is_empty() || long == short).unwrap_or_else(|| of(short))
}

pub fn complete_path(before: &str) -> Completion {
    Completion::new(before, files(Path::new("."), before))
}

fn last_word(text: &str, with_hyphens: bool) -> &str {
    &text[text.trim_end_matches(|c| is_word_char(c) || c == '\'' || with_hyphens && c == '-').len()..]
}

fn names(session: &Session, before: &str, typed: &str) -> Vec<Pair> {
    let (mut found, names) = (Vec::new(), session.names());
    // A word that must be followed by another brings its space along.
    let mut offer = |name: &str, after: &str| {
        if name.starts_with(typed) {
            found.push(Pair { display: name.into(), replacement: format!("{name}{after}") });
        }
    };
    for wanted in place::wanted(before) {
        match wanted {
            Wanted::Commands | Wanted::Steps => manual::COMMANDS
                .iter()
                .filter(|entry| matches!(wanted, Wanted::Commands) || entry.group == Group::Step)
                .for_each(|entry| offer(entry.name, if entry.arguments.is_empty() { "" } else { " " })),
            Wanted::Facts => names.facts.names().for_each(|name| offer(name, "")),
            Wanted::Lines => session.proof().rows.iter().map(Row::label).for_each(|label| offer(&label, " ")),
            Wanted::Symbols => {
                names.scope.spellings().filter(|name| !name.starts_with('\\')).for_each(|name| offer(name, ""));
            }
            Wanted::Sorts => names.scope.sorts.names().for_each(|name| offer(name, "")),
            Wanted::Theories => theory::built_in().for_each(|(name, _)| offer(name, "")),
            Wanted::Libraries => LIBRARIES.iter().for_each(|(name, _)| offer(name, "")),
            Wanted::Topics => help::topics().for_each(|name| offer(name, "")),
            Wanted::Settings => Setting::ALL.iter().for_each(|setting| offer(setting.name(), " ")),
            Wanted::Values(setting) => setting.words().iter().for_each(|word| offer(word, "")),
            Wanted::Words(words) => words.iter().for_each(|word| offer(word, " ")),
        }
    }
    found
}

fn files(start: &Path, typed: &str) -> Vec<Pair> {
    let (folder, prefix) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let entries = start.join(expand_home(folder)).read_dir().into_iter().flatten().flatten();
    let offer = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(prefix))?;
        let is_shown = !name.contains(char::is_control) && (!name.starts_with('.') || !prefix.is_empty());
        let display = if entry.path().is_dir() { name + "/" } else { name };
        is_shown.then(|| Pair { replacement: format!("{folder}{display}"), display })
    };
    entries.filter_map(offer).collect()
}

/// `\to` becomes `→` although `\top` starts alike, and `\phi1` becomes `φ1`.
fn latex(session: &Session, before: &str) -> Option<Completion> {
    let stem = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    let start = stem.trim_end_matches(|c: char| c.is_ascii_alphabetic()).strip_suffix('\\')?.len();
    let (typed, suffix) = (&stem[start..], &before[stem.len()..]);
    // `/\` is an operator, and `/\p` has an operand after it.
    if before[..start].ends_with('/') {
        return None;
    }
    let mut known: Vec<_> = glyphs(session).filter(|(name, _)| name.starts_with(typed)).collect();
    if let Some(exact) = known.iter().position(|(name, _)| name == typed) {
        known = vec![known.swap_remove(exact)];
    }
    let is_decided = known.iter().all(|(_, glyph)| *glyph == known[0].1);
    known.truncate(if is_decided { 1 } else { known.len() });
    let pair = |(name, glyph): (String, String)| Pair {
        display: format!("{name} {glyph}"),
        replacement: if is_decided { glyph } else { name } + suffix,
    };
    Some(Completion::new(&before[start..], known.into_iter().map(pair).collect()))
}

/// Each name with a backslash, and what it stands for. The theory's own come first.
fn glyphs(session: &Session) -> impl Iterator<Item = (String, String)> {
    let (scope, signature) = (&session.names().scope, session.terms().signature());
    let is_latex = |name: &&str| name.strip_prefix('\\').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let symbols = scope.spellings().filter(is_latex).map(move |name| {
        let glyph = match scope.meanings(name).next() {
            Some(Meaning::Symbol(symbol)) => signature.symbol(symbol).notation.spelling(Style::Unicode),
            _ => name,
        };
        // A plain word could run into the letters around it.
        (name.into(), if glyph.starts_with(|c: char| c.is_ascii_alphanumeric()) { name } else { glyph }.into())
    });
    let letters = GREEK.iter().chain(&[("vdash", '⊢')]);
    symbols.chain(letters.map(|(name, letter)| (format!("\\{name}"), letter.to_string())))
}
