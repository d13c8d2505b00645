//! Formulas in Polish notation. Nothing here recurses, so any depth will do.

use std::borrow::Cow;

use super::{Needs, ReadError, Source};

const HELP: &str = "in Polish notation `C` is implication, `N` negation and `L` necessity: `CpCqp` and `C0C1.0` are \
                    both p -> (q -> p)";

/// Each of pmGenerator's letters with its arity and its meaning, in which 1 and 2 stand for the arguments.
const OPERATORS: &[(&str, usize, &str)] = &[
    ("C", 2, "(1 -> 2)"),
    ("N", 1, "~1"),
    ("B", 2, "(2 -> 1)"),
    ("F", 2, "~(1 -> 2)"),
    ("G", 2, "~(2 -> 1)"),
    ("K", 2, "(1 & 2)"),
    ("A", 2, "(1 | 2)"),
    ("E", 2, "(1 <-> 2)"),
    ("D", 2, "nand(1, 2)"),
    ("X", 2, "nor(1, 2)"),
    ("J", 2, "xor(1, 2)"),
    ("L", 1, "[]1"),
    ("M", 1, "<>1"),
    ("V", 0, "true"),
    ("O", 0, "false"),
];

/// The operators that a session must declare.
pub const CONNECTIVES: [(&str, &str); 3] = [("D", "nand"), ("X", "nor"), ("J", "xor")];

/// The letters that no built-in theory has a meaning for, with pmGenerator's names for them.
const UNSUPPORTED: [(&str, &str); 4] = [("S", "com"), ("U", "app"), ("Z", "obli"), ("P", "perm")];

/// The letters that stand for the variables 0, 1, 2 and so on.
const VARIABLES: &str = "pqrstuvwxyzabcdefghijklmno";

enum Symbol<'a> {
    Operator { arity: usize, meaning: &'static str },
    Variable(Cow<'a, str>),
}

/// Splits off a single character, or a bracketed run such as `[12]` or `<27>`, after any spaces.
pub fn next_word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let first = text.chars().next()?;
    let closing = match first {
        '[' => text.find(']'),
        '<' => text.find('>'),
        _ => None,
    };
    let (word, after) = text.split_at(closing.map_or(first.len_utf8(), |end| end + 1));
    *rest = after;
    Some(word)
}

/// Splits off a number, and the dot that parts it from the next number.
fn next_number<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let (number, after) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    if number.is_empty() {
        return None;
    }
    *rest = after.strip_prefix('.').filter(|next| next.starts_with(|c: char| c.is_ascii_digit())).unwrap_or(after);
    Some(number)
}

/// The formula in the language of sessions.
pub fn formula(source: Source, written: &str, needs: &mut Needs) -> Result<String, ReadError> {
    let mut symbols = Vec::new();
    let mut awaited = 1usize;
    let mut uses_numbers = None;
    let mut rest = written;
    while let Some(word) = next_number(&mut rest).or_else(|| next_word(&mut rest)) {
        if awaited == 0 {
            return Err(source.error(word, "the formula is complete before this", HELP));
        }
        awaited -= 1;
        if let Some(&(_, arity, meaning)) = OPERATORS.iter().find(|&&(letter, ..)| letter == word) {
            note_needs(word, needs);
            awaited += arity;
            symbols.push(Symbol::Operator { arity, meaning });
            continue;
        }
        let name = variable(word).ok_or_else(|| unknown_word(source, word))?;
        // A number is given a letter, so the two kinds together could name one variable twice.
        let is_number = word.as_bytes()[0].is_ascii_digit();
        if *uses_numbers.get_or_insert(is_number) != is_number {
            return Err(source.error(word, "this formula has both letters and numbers as variables", HELP));
        }
        symbols.push(Symbol::Variable(name));
    }
    if awaited == 0 { Ok(infix(&symbols)) } else { Err(source.error(written, "this formula stops short", HELP)) }
}

fn note_needs(letter: &str, needs: &mut Needs) {
    needs.is_modal |= letter == "L" || letter == "M";
    if let Some((_, name)) = CONNECTIVES.iter().find(|&&(known, _)| known == letter)
        && !needs.connectives.contains(name)
    {
        needs.connectives.push(name);
    }
}

fn variable(word: &str) -> Option<Cow<'_, str>> {
    if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return Some(word.into());
    }
    if let Ok(number) = word.parse::<usize>() {
        return Some(VARIABLES.get(number..=number).map_or_else(|| format!("p{number}").into(), Cow::from));
    }
    let number = word.strip_prefix('<')?.strip_suffix('>')?;
    number.parse::<u32>().is_ok().then(|| format!("p{number}").into())
}

fn unknown_word(source: Source, word: &str) -> ReadError {
    match UNSUPPORTED.iter().find(|&&(letter, _)| letter == word) {
        Some((_, name)) => source.error(
            word,
            format!("pmGenerator's operator `{word}` (\\{name}) is not supported"),
            "the operators are C, N, B, F, G, K, A, E, D, X, J, L, M, V and O",
        ),
        None => source.error(word, format!("`{word}` is neither an operator nor a variable"), HELP),
    }
}

/// Writes out a complete formula.
fn infix(symbols: &[Symbol]) -> String {
    // For each symbol, this is the index just past the subformula that starts with it.
    let mut ends = vec![0; symbols.len()];
    for (index, symbol) in symbols.iter().enumerate().rev() {
        let arity = if let Symbol::Operator { arity, .. } = symbol { *arity } else { 0 };
        ends[index] = (0..arity).fold(index + 1, |start, _| ends[start]);
    }
    let mut text = String::new();
    // Each unfinished operator has an entry here: the rest of its meaning, and where its first argument starts.
    let mut unfinished = vec![("1".chars(), 0)];
    while let Some((meaning, first)) = unfinished.last_mut() {
        let argument = match meaning.next() {
            Some('1') => *first,
            Some('2') => ends[*first],
            Some(other) => {
                text.push(other);
                continue;
            }
            None => {
                unfinished.pop();
                continue;
            }
        };
        match &symbols[argument] {
            Symbol::Operator { meaning, .. } => unfinished.push((meaning.chars(), argument + 1)),
            Symbol::Variable(name) => text += name,
        }
    }
    text
}
