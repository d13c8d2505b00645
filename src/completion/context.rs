//! What may be typed at the cursor, judged by the text before it.

use crate::syntax::keyword;
use crate::syntax::manual::{self, CommandHelp};

/// A kind of word that may come next.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    Commands,
    Steps,
    Facts,
    Lines,
    Symbols,
    Sorts,
    Theories,
    Libraries,
    Topics,
    Settings,
    /// The values of the setting of this name.
    Values(&'a str),
    Exercises,
    Words(&'static [&'static str]),
}

/// A command that is being typed, and whose keyword is complete.
pub struct PartialCommand<'a> {
    pub help: &'static CommandHelp,
    /// The text after the keyword.
    pub rest: &'a str,
}

impl<'a> PartialCommand<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let word = keyword(text);
        let rest = &text[word.end()..];
        if rest.is_empty() {
            return None;
        }
        Some(Self { help: manual::find(word.of(text))?, rest })
    }

    /// The name after `use` or `apply`.
    pub fn fact_name(&self) -> Option<&'a str> {
        if !matches!(self.help.name, "use" | "apply") {
            return None;
        }
        self.rest.trim_start().split(|c: char| c.is_whitespace() || "(,".contains(c)).next()
    }
}

const CATEGORIES: &[&str] =
    &["relation", "function", "constant", "symbol", "connective", "binder", "modality", "variable", "sort"];

/// What may start where this text ends.
pub fn wanted(before: &str) -> Vec<Wanted<'_>> {
    use Wanted::*;
    let Some(PartialCommand { help, rest }) = PartialCommand::of(before) else {
        return match keyword(before).of(before) {
            _ if before.trim().is_empty() => vec![Commands],
            "" => vec![Steps],
            _ => vec![],
        };
    };
    let words: Vec<&str> =
        rest.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()).collect();
    let has = |word: &str| words.iter().any(|typed| typed.eq_ignore_ascii_case(word));
    match (help.name, words.len()) {
        _ if rest.contains('#') => vec![],
        _ if ["|-", "⊢", "\\vdash"].iter().any(|turnstile| rest.contains(turnstile)) => vec![Symbols],
        ("use" | "apply", 0) => vec![Facts],
        ("use" | "apply", _) if has("with") || rest.matches('(').count() > rest.matches(')').count() => vec![Symbols],
        ("use", _) => vec![Words(&["with"])],
        ("apply", _) => vec![Lines, Words(&["with"])],
        ("rewrite", 1) => vec![Words(&["with"])],
        ("rewrite", 3) => vec![Words(&["backwards"])],
        ("rewrite", 2) => vec![Lines, Facts],
        ("mp" | "discharge" | "detach" | "conclude", 0 | 1) | ("rewrite" | "reductio", 0) => vec![Lines],
        ("reductio", 1) => vec![Words(&["from"])],
        ("reductio", _) => vec![Lines],
        ("calc" | "simp", _) if has("by") => vec![Lines, Facts],
        ("calc" | "simp", 0) => vec![Symbols],
        ("calc" | "simp", _) => vec![Symbols, Words(&["by"])],
        ("axiom", _) if has("where") => vec![Words(&["may hold", "not free in"])],
        ("axiom", 2..) if rest.contains(':') => vec![Symbols, Words(&["where"])],
        ("define", 0) => vec![Words(&["relation", "function", "constant", "connective"])],
        ("define", _) if rest.contains(":=") || rest.contains('≔') => vec![Symbols],
        ("subst" | "gen" | "inst" | "nec" | "rename" | "witness" | "explain", 0) => vec![Lines],
        ("taut", _) if has("from") => vec![Lines],
        ("auto", _) if has("from") => vec![Lines, Facts],
        ("taut", 1..) | ("auto", _) => vec![Symbols, Words(&["from"])],
        ("subst" | "inst" | "nec" | "assume" | "taut" | "sorry", _) => vec![Symbols],
        ("theorem", 0) => vec![Exercises],
        ("allow", _) => vec![Steps, Words(&["all"])],
        ("continue", 0) => vec![Words(&["--skip"])],
        ("theorem" | "rule" | "exercise" | "axiom" | "let", _) if rest.contains([':', '=', '≔']) => vec![Symbols],
        ("declare", 0) => vec![Words(CATEGORIES)],
        ("declare", 2..) if rest.contains(['(', ':']) => vec![Sorts],
        ("theory", 0) => vec![Theories],
        ("include", 0) => vec![Libraries],
        ("show", 0) => vec![Lines, Facts],
        ("show", 1) => vec![Words(&["--steps"])],
        ("search", 0) => vec![Facts, Symbols],
        ("fingerprint" | "tree", 0) => vec![Lines, Symbols],
        ("fingerprint", _) => vec![Symbols, Words(&["--symbolic"])],
        ("search" | "tree", _) => vec![Symbols],
        ("save", _) => vec![Words(&["--force"])],
        ("help", 0) => vec![Commands, Topics],
        ("tutorial", 0) => vec![Words(&["stop"])],
        ("set", 0) => vec![Settings],
        ("set", 1) => vec![Values(words[0])],
        _ => vec![],
    }
}
