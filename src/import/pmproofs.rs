//! Metamath's pmproofs.txt: after a header, each theorem as three statements that end in `;`, with `!` for comments.

use super::system::System;
use super::{ImportedTheorem, Item, ReadError, Source, formulas};

const HELP: &str =
    "each theorem has three statements that end in `;`: the theorem, the result of its proof, and the proof";

const BOXES: [&str; 3] = ["□", "◻", "[]"];
const DIAMONDS: [&str; 3] = ["◇", "◊", "<>"];

pub struct PmproofsReader {
    /// The bytes of header at the start of the next block.
    header: usize,
    theorems: usize,
    /// The semicolons that `finished_lines` has seen.
    semicolons: usize,
    /// An operator is an abbreviation unless the axioms have it.
    abbreviates_connectives: bool,
    abbreviates_diamond: bool,
}

/// The text after the last line of dashes before the first statement.
fn after_dashes(text: &str) -> &str {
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
    let code = || after_dashes(text).lines().filter_map(|line| line.split(['!', '%', '#']).next());
    code().any(|code| code.contains(';')) && code().any(|code| code.contains('('))
}

/// The first line of a text in which hardly any statement is meant as a proof.
pub fn foreign_text(text: &str) -> Option<&str> {
    let code = without_comments(text);
    let statements = code.matches(';').count();
    let proofs = code.split(';').map(str::trim).filter(|statement| is_meant_as_proof(statement)).count();
    // A third of the statements should be proofs, and half of that leaves room for mistakes.
    let is_foreign = statements >= 3 && proofs * 6 < statements;
    text.lines().map(str::trim).find(|line| !line.is_empty()).filter(|_| is_foreign)
}

fn is_meant_as_proof(statement: &str) -> bool {
    statement.len() == 1 || statement.starts_with(['D', 'N']) && !statement.contains('(')
}

fn code_of(line: &str) -> &str {
    line.split('!').next().unwrap_or_default()
}

/// Blanks of the same length keep every offset, so errors still point into the file.
fn without_comments(text: &str) -> String {
    let blank = |line: &str| {
        let code = code_of(line);
        code.to_string() + &" ".repeat(line.len() - code.len())
    };
    text.split('\n').map(blank).collect::<Vec<_>>().join("\n")
}

/// The header ends with a line of dashes, or else where the formula before the first semicolon starts.
fn header_length(text: &str) -> usize {
    let body = after_dashes(text);
    let dashes_end = text.len() - body.len();
    let code = without_comments(body);
    let before = code.split(';').next().unwrap_or_default().trim_end();
    let mut start = before.len();
    let mut unopened = 0;
    for line in before.split_inclusive('\n').rev().take_while(|line| !line.trim().is_empty()) {
        start -= line.len();
        unopened += line.matches(')').count() as isize - line.matches('(').count() as isize;
        if unopened <= 0 {
            break;
        }
    }
    // Without outer brackets, a formula may start on an earlier line than its brackets show.
    let has_no_prose = before[..start].trim().is_empty() || formulas::is_formula(&in_session_language(before));
    if has_no_prose { dashes_end } else { dashes_end + start }
}

fn in_session_language(written: &str) -> String {
    written.replace('v', "|").replace('^', "&").replace('\n', " ")
}

impl PmproofsReader {
    /// Reads the header, which may give the axioms.
    pub fn new(first_block: &str, system: &mut System) -> Result<Self, ReadError> {
        let header = header_length(first_block);
        *system = System::of_header(Source(first_block), &first_block[..header])?;
        Ok(Self {
            header,
            theorems: 0,
            semicolons: 0,
            abbreviates_connectives: !system.has_operator(&['K', 'A', 'E']),
            abbreviates_diamond: !system.has_operator(&['M']),
        })
    }

    /// The number of lines up to the last one that ends a theorem. Each block must be given once, in order.
    pub fn finished_lines(&mut self, text: &str) -> Option<usize> {
        let mut finished = None;
        for (line, count) in text.split_inclusive('\n').zip(1..) {
            let code = code_of(line);
            self.semicolons += code.matches(';').count();
            if self.semicolons.is_multiple_of(3) && code.trim_end().ends_with(';') && line.ends_with('\n') {
                finished = Some(count);
            }
        }
        finished
    }

    pub fn read(&mut self, text: &str, system: &mut System) -> Result<Vec<Item>, ReadError> {
        let blanked = without_comments(text);
        let code = Source(&blanked);
        let mut statements: Vec<&str> = blanked[std::mem::take(&mut self.header)..].split(';').collect();
        if let Some(rest) = statements.pop().map(str::trim).filter(|rest| !rest.is_empty()) {
            return Err(code.error(rest, "this statement has no `;`", HELP));
        }
        let mut items = Vec::new();
        for group in statements.chunks(3) {
            let [theorem, result, proof] = group else {
                return Err(code.error(group[0].trim(), "this theorem has no proof", HELP));
            };
            self.theorems += 1;
            let (name, title) = name(leading_comment(&text[code.range(theorem).end + 1..]), self.theorems);
            let proof = system.read_proof(code, proof.trim(), &mut items);
            let on_one_line = theorem.split_whitespace().collect::<Vec<_>>().join(" ");
            items.push(Item::Comment(format!("{title}: {on_one_line}")));
            items.push(Item::Theorem(ImportedTheorem {
                name,
                title,
                at: code.range(theorem.trim()),
                statement: Some(self.formula(theorem.trim(), system)),
                result: Some(self.formula(result.trim(), system)),
                has_abbreviations: self.abbreviates_connectives,
                is_lemma: false,
                proof,
            }));
        }
        Ok(items)
    }

    fn formula(&self, written: &str, system: &mut System) -> String {
        system.needs.is_modal |= BOXES.iter().chain(&DIAMONDS).any(|mark| written.contains(mark));
        let formula = in_session_language(written);
        if !self.abbreviates_diamond {
            return formula;
        }
        DIAMONDS.iter().fold(formula, |formula, diamond| formula.replace(diamond, "~[]~"))
    }
}

/// The comment that the text starts with, if it starts with one on its first line.
fn leading_comment(text: &str) -> &str {
    let comment = text.trim_start_matches(' ').strip_prefix('!').unwrap_or_default();
    comment.lines().next().unwrap_or_default().trim()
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
