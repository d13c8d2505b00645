//! Polish notation, for formulas and for proofs. Neither reader recurses, so any depth will do.

use super::{Collection, InputFile, ProofToken};
use crate::syntax::Diagnostic;

/// Each letter, with the text before, between and after its arguments. The letters are Lukasiewicz's and Bochenski's.
const OPERATORS: &[(char, &[&str])] = &[
    ('C', &["(", " -> ", ")"]),
    ('K', &["(", " & ", ")"]),
    ('A', &["(", " | ", ")"]),
    ('E', &["(", " <-> ", ")"]),
    ('D', &["nand(", ", ", ")"]),
    ('X', &["nor(", ", ", ")"]),
    ('J', &["xor(", ", ", ")"]),
    ('N', &["~", ""]),
    ('L', &["[]", ""]),
    ('M', &["<>", ""]),
    ('V', &["true"]),
    ('O', &["false"]),
];

/// Splits the text into single letters and bracketed runs such as `[12]` or `<27>`, skipping spaces.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let closing = match first {
            '[' => rest.find(']'),
            '<' => rest.find('>'),
            _ => None,
        };
        let (word, after) = rest.split_at(closing.map_or(first.len_utf8(), |end| end + 1));
        rest = after;
        Some(word)
    })
}

/// The formula in the language of sessions. What it needs of a theory is noted in the collection.
pub fn formula(source: InputFile, written: &str, collection: &mut Collection) -> Result<String, Diagnostic> {
    const HELP: &str =
        "in Polish notation `C` is implication, `N` negation and `L` necessity: `CpCqp` is p -> (q -> p)";
    let mut text = String::new();
    // Each unfinished operator has an entry here: the texts that follow its remaining arguments.
    let mut awaited = vec![&[""][..]];
    for word in words(written) {
        if awaited.is_empty() {
            return Err(source.error(word, "the formula is complete before this", HELP));
        }
        let numbered = word
            .strip_prefix('<')
            .and_then(|word| word.strip_suffix('>'))
            .filter(|number| number.parse::<u32>().is_ok());
        match OPERATORS.iter().find(|(letter, _)| word.starts_with(*letter)) {
            Some((letter, parts)) => {
                collection.is_modal |= "LM".contains(*letter);
                if let Some(name) = parts[0].strip_suffix('(')
                    && !name.is_empty()
                {
                    let declaration = format!("declare connective {name}/2");
                    if !collection.declarations.contains(&declaration) {
                        collection.declarations.push(declaration);
                    }
                }
                text += parts[0];
                if parts.len() > 1 {
                    awaited.push(&parts[1..]);
                    continue;
                }
            }
            None if word.bytes().all(|byte| byte.is_ascii_lowercase()) => text += word,
            None => {
                let Some(number) = numbered else {
                    return Err(source.error(word, format!("`{word}` is neither an operator nor a variable"), HELP));
                };
                text += &format!("p{number}");
            }
        }
        while let Some((first, rest)) = awaited.pop().and_then(|parts| parts.split_first()) {
            text += first;
            if !rest.is_empty() {
                awaited.push(rest);
                break;
            }
        }
    }
    if awaited.is_empty() { Ok(text) } else { Err(source.error(written, "this formula stops short", HELP)) }
}

/// The proof in reverse order. `fact` names the axiom or lemma that a word cites.
pub fn proof(
    source: InputFile,
    written: &str,
    fact: &dyn Fn(&str) -> Option<String>,
) -> Result<Vec<ProofToken>, Diagnostic> {
    const HELP: &str =
        "`D` takes two proofs, the major premise first; `N` takes one; a digit is an axiom, and `[0]` a lemma above";
    let mut tokens = Vec::new();
    let mut awaited = 1usize;
    for word in words(written) {
        awaited =
            awaited.checked_sub(1).ok_or_else(|| source.error(word, "the proof is complete before this", HELP))?;
        let (token, arguments) = match word {
            "D" => (ProofToken::Detach, 2),
            "N" => (ProofToken::Necessitate, 1),
            _ => {
                let unknown = || source.error(word, format!("there is no axiom or earlier lemma `{word}`"), HELP);
                (ProofToken::Fact(fact(word).ok_or_else(unknown)?), 0)
            }
        };
        tokens.push(token);
        awaited += arguments;
    }
    tokens.reverse();
    if awaited == 0 { Ok(tokens) } else { Err(source.error(written.trim(), "this proof stops short", HELP)) }
}
