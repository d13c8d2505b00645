//! Metamath's pmproofs.txt: after a header, each theorem as three statements that end in `;`, with `!` for comments.

use super::polish;
use super::{Collection, ImportedTheorem, InputFile, Item, standard_axiom};
use crate::support::{Map, Set};
use crate::syntax::Diagnostic;

/// The header ends with the last line of dashes before the first statement.
fn body(text: &str) -> &str {
    let mut start = 0;
    let mut offset = 0;
    for line in text.split_inclusive('\n').take_while(|line| !line.contains(';')) {
        offset += line.len();
        if line.trim().len() >= 10 && line.trim().bytes().all(|byte| byte == b'-') {
            start = offset;
        }
    }
    &text[start..]
}

/// Only this format writes formulas with brackets, and ends them with a semicolon.
pub fn is_format_of(text: &str) -> bool {
    let code = || body(text).lines().filter_map(|line| line.split(['!', '%', '#']).next());
    code().any(|code| code.contains(';')) && code().any(|code| code.contains('('))
}

/// A statement with its comments blanked out, and the comment that follows it.
struct Statement<'a> {
    written: &'a str,
    comment: &'a str,
}

pub fn read(source: InputFile) -> Result<Collection, Diagnostic> {
    const HELP: &str =
        "each theorem has three statements that end in `;`: the theorem, the result of its proof, and the proof";
    let body = body(source.text);
    // Blanks of the same length keep every offset, so errors still point into the file.
    let blank = |line: &str| match line.find('!') {
        Some(start) => format!("{}{}\n", &line[..start], " ".repeat(line.trim_end_matches('\n').len() - start)),
        None => line.into(),
    };
    let header = &source.text[..source.text.len() - body.len()];
    let blanked = header.to_string() + &body.split_inclusive('\n').map(blank).collect::<String>();
    let code = InputFile { text: &blanked, ..source };
    let mut pieces: Vec<&str> = blanked[header.len()..].split(';').collect();
    if let Some(rest) = pieces.pop().map(|rest| rest.trim()).filter(|rest| !rest.is_empty()) {
        return Err(code.error(rest, "this statement has no `;`", HELP));
    }
    let comment_after = |piece: &str| {
        let rest = source.text[code.range(piece).end + 1..].lines().next().unwrap_or_default();
        rest.trim_start().strip_prefix('!').unwrap_or_default().trim()
    };
    let statements: Vec<Statement> =
        pieces.iter().map(|piece| Statement { written: piece.trim(), comment: comment_after(piece) }).collect();
    let mut collection = Collection { format: "Metamath's pmproofs.txt format", ..Collection::default() };
    let mut names = Set::default();
    // The next suffix is kept for each name, so that theorems of one name do not each try all the earlier suffixes.
    let mut next_copy: Map<String, usize> = Map::default();
    for (group, number) in statements.chunks(3).zip(1..) {
        let [theorem, result, proof] = group else {
            return Err(code.error(group[0].written, "this theorem has no proof", HELP));
        };
        let (stem, title) = name(theorem.comment, number);
        let mut name = stem.clone();
        let copy = next_copy.entry(stem.clone()).or_insert(2);
        while !names.insert(name.clone()) {
            name = format!("{stem}_{copy}");
            *copy += 1;
        }
        let on_one_line = theorem.written.split_whitespace().collect::<Vec<_>>().join(" ");
        collection.items.push(Item::Comment(format!("{title}: {on_one_line}")));
        collection.items.push(Item::Theorem(ImportedTheorem {
            name,
            title,
            at: code.range(theorem.written),
            statement: Some(formula(theorem.written)),
            result: Some(formula(result.written)),
            has_abbreviations: true,
            proof: polish::proof(code, proof.written, &standard_axiom),
        }));
    }
    Ok(collection)
}

fn formula(written: &str) -> String {
    written.replace('v', "|").replace('^', "&").replace('\n', " ")
}

/// A theorem's name in the session and its title, from the comment after its statement.
///
/// `*2.08 Id (SD 5->3)` is called `pm2_08`, and `Peirce's axiom` is `peirce`. The part in brackets gives credit.
fn name(comment: &str, number: usize) -> (String, String) {
    let title = comment.split('(').next().unwrap_or_default().trim();
    let word = title.split([' ', '\'']).next().unwrap_or_default().to_lowercase();
    let name: String =
        word.replace('*', "pm").replace('.', "_").chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
    if name.is_empty() { (format!("theorem{number}"), format!("theorem {number}")) } else { (name, title.into()) }
}
