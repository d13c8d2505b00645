//! The formats that are read line by line: pmGenerator's summaries, tables and lists, and bare D-proofs.

use super::blocks::Block;
use super::system::System;
use super::{ImportedTheorem, Item, ReadError, Source, polish};

const COMMENT_MARKS: [char; 3] = ['%', '#', '!'];

pub struct ListReader {
    pub format: &'static str,
    /// The line in hand, which may go on in the next block.
    line: usize,
    proofs_on_line: usize,
}

/// A theorem as it is written.
#[derive(Default)]
struct Entry<'a> {
    whole: &'a str,
    label: Option<&'a str>,
    statement: Option<&'a str>,
    /// The conclusion that a table gives beside its statement.
    result: Option<&'a str>,
    proof: &'a str,
}

/// The block in hand, and what has been read of it.
struct Reading<'a> {
    source: Source<'a>,
    system: &'a mut System,
    items: Vec<Item>,
}

impl ListReader {
    pub fn new() -> Self {
        Self { format: "D-proofs", line: 0, proofs_on_line: 0 }
    }

    pub fn read(&mut self, block: &Block, system: &mut System) -> Result<Vec<Item>, ReadError> {
        let mut reading = Reading { source: Source(&block.text), system, items: Vec::new() };
        for (line, number) in block.text.lines().zip(block.first_line..) {
            if number != self.line {
                self.line = number;
                self.proofs_on_line = 0;
            }
            let (code, comment) = split_comment(line);
            reading.items.extend(comment.map(|comment| Item::Comment(comment.into())));
            if let Some((left, right)) = code.split_once('=') {
                self.format = "a pmGenerator summary";
                let (label, statement) = split_label(left.trim());
                let entry = Entry { whole: code, label, statement, result: None, proof: right.trim() };
                self.summary_line(&entry, &mut reading)?;
            } else if let Some(row) = table_row(code) {
                self.format = "a pmGenerator table";
                self.theorem(&row, &mut reading)?;
            } else {
                for written in split_at_commas(code) {
                    self.theorem(&with_conclusion(written), &mut reading)?;
                }
            }
        }
        Ok(reading.items)
    }

    fn summary_line(&mut self, entry: &Entry, reading: &mut Reading) -> Result<(), ReadError> {
        let is_number = matches!(entry.proof.as_bytes(), [b'0'..=b'9' | b'a'..=b'z']);
        if is_number
            && entry.label.is_none()
            && let Some(formula) = entry.statement
        {
            reading.items.extend(reading.system.list_axiom(reading.source, formula, entry.proof)?.map(Item::Axiom));
            return Ok(());
        }
        // Later lines build on this one, so a formula that cannot be read stops the file.
        reading.formula(entry.statement)?;
        self.theorem(entry, reading)
    }

    fn theorem(&mut self, entry: &Entry, reading: &mut Reading) -> Result<(), ReadError> {
        let (name, title) = self.next_name(entry.label);
        let mut proof = reading.system.read_proof(reading.source, entry.proof, &mut reading.items);
        let [statement, result] = [entry.statement, entry.result].map(|written| {
            reading.formula(written).unwrap_or_else(|error| {
                proof = Err(error);
                None
            })
        });
        if let Some(label) = entry.label {
            reading.system.list(reading.source, label, &name)?;
        }
        reading.items.push(Item::Theorem(ImportedTheorem {
            name,
            title,
            at: reading.source.range(entry.whole),
            statement,
            result,
            has_abbreviations: false,
            is_lemma: entry.label.is_some(),
            proof,
        }));
        Ok(())
    }

    /// The next theorem's name in the session, and its title.
    fn next_name(&mut self, label: Option<&str>) -> (String, String) {
        let line = self.line;
        self.proofs_on_line += 1;
        match (label, self.proofs_on_line) {
            (Some(label), _) => {
                let index = label[1..label.len() - 1].parse::<u32>().ok().filter(|index| label == format!("[{index}]"));
                (index.map_or_else(|| format!("line{line}"), |index| format!("lemma{index}")), label.into())
            }
            (None, 1) => (format!("line{line}"), format!("line {line}")),
            (None, place) => (format!("line{line}_{place}"), format!("line {line}, proof {place}")),
        }
    }
}

impl Reading<'_> {
    fn formula(&mut self, written: Option<&str>) -> Result<Option<String>, ReadError> {
        written.map(|written| polish::formula(self.source, written, &mut self.system.needs)).transpose()
    }
}

fn split_comment(line: &str) -> (&str, Option<&str>) {
    let (code, comment) = match line.split_once(COMMENT_MARKS) {
        Some((code, comment)) => (code, Some(comment.trim())),
        None => (line, None),
    };
    (code.trim().trim_end_matches([',', ';']), comment)
}

/// Splits the left side of a line, such as `[3] CpCqp`, into its label and its formula. Either may be missing.
fn split_label(left: &str) -> (Option<&str>, Option<&str>) {
    if left.starts_with('[')
        && let Some(end) = left.find(']')
    {
        let (label, formula) = left.split_at(end + 1);
        return (Some(label), (!formula.is_empty()).then_some(formula));
    }
    (None, Some(left))
}

/// Matches a mark except between square brackets, where a label may hold any character.
fn outside_labels(mark: char) -> impl FnMut(char) -> bool {
    let mut in_label = false;
    move |c| {
        in_label = (in_label || c == '[') && c != ']';
        c == mark && !in_label
    }
}

fn split_at_commas(code: &str) -> impl Iterator<Item = &str> {
    code.split(outside_labels(',')).map(str::trim).filter(|written| !written.is_empty())
}

/// Reads `DD211` or `DD211:C0.0`.
fn with_conclusion(whole: &str) -> Entry<'_> {
    match whole.split_once(outside_labels(':')) {
        Some((proof, conclusion)) => Entry { whole, proof, statement: Some(conclusion), ..Entry::default() },
        None => Entry { whole, proof: whole, ..Entry::default() },
    }
}

/// Reads a row such as `dProofs3.txt:4  7 CCpqCpp  D21:CC0.1C0.0 [instance of CpCqq]`. The origin, the size and the
/// remark are not part of what is proved.
fn table_row(code: &str) -> Option<Entry<'_>> {
    let mut columns = code.split_whitespace();
    let (origin, line) = columns.next()?.rsplit_once(':')?;
    let size = columns.next()?;
    let statement = columns.next()?;
    let (proof, result) = columns.next()?.split_once(':')?;
    let is_row = origin.contains('.')
        && [line, size].iter().all(|number| number.parse::<u64>().is_ok())
        && columns.next().is_none_or(|remark| remark.starts_with('['));
    is_row.then_some(Entry { whole: code, label: None, statement: Some(statement), result: Some(result), proof })
}

/// The first line that is not even meant as a proof, if most lines are like that.
pub fn foreign_text(text: &str) -> Option<&str> {
    let lines = text.lines().map(|line| split_comment(line).0).filter(|code| !code.is_empty());
    let (own, foreign): (Vec<&str>, Vec<&str>) = lines.partition(|code| is_meant_as_proof(code));
    foreign.first().copied().filter(|_| foreign.len() > own.len())
}

fn is_meant_as_proof(code: &str) -> bool {
    if code.contains('=') {
        return code.starts_with(|c: char| c == '[' || c.is_ascii_uppercase());
    }
    let first = code.split([',', ':']).next().unwrap_or_default();
    let cites_something = first.contains(|c: char| c.is_ascii_digit());
    first.len() == 1 || first.starts_with(['D', 'N']) && cites_something || table_row(code).is_some()
}
