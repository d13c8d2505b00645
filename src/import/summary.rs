//! pmGenerator's proof summaries, and bare D-proofs, which are summaries with neither axioms nor statements.

use super::polish;
use super::{Collection, ImportedTheorem, InputFile, Item, ProofToken, STANDARD_AXIOMS, standard_axiom};
use crate::support::Map;
use crate::syntax::Diagnostic;

pub fn read(source: InputFile) -> Result<Collection, Diagnostic> {
    let mut reader = SummaryReader {
        source,
        collection: Collection { format: "D-proofs", ..Collection::default() },
        names: Map::default(),
        has_axioms: false,
    };
    for (line, number) in source.text.lines().zip(1..) {
        let mut code = line;
        if let Some((before, comment)) = line.split_once(['%', '#', '!']) {
            reader.collection.items.push(Item::Comment(comment.trim().into()));
            code = before;
        }
        let code = code.trim().trim_end_matches([',', ';']);
        if !code.is_empty() {
            reader.line(code, number)?;
        }
    }
    Ok(reader.collection)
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

struct SummaryReader<'a> {
    source: InputFile<'a>,
    collection: Collection,
    /// The session's name for each axiom and lemma.
    names: Map<&'a str, String>,
    has_axioms: bool,
}

impl<'a> SummaryReader<'a> {
    fn line(&mut self, code: &'a str, number: usize) -> Result<(), Diagnostic> {
        let (left, right) = match code.split_once('=') {
            Some((left, right)) => (Some(left.trim()), right.trim()),
            None => (None, code),
        };
        let (label, formula) = left.map(split_label).unwrap_or_default();
        if left.is_some() {
            self.collection.format = "a pmGenerator summary";
        }
        let statement =
            formula.map(|formula| polish::formula(self.source, formula, &mut self.collection)).transpose()?;
        let is_number =
            right.len() == 1 && right.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase());
        if is_number
            && label.is_none()
            && let Some(written) = formula
            && let Some(formula) = statement.clone()
        {
            let standard =
                STANDARD_AXIOMS.iter().find(|&&(known, _)| known == written).map(|&(_, name)| name.to_string());
            let name = format!("axiom{right}");
            if standard.is_none() {
                self.collection.items.push(Item::Axiom { name: name.clone(), formula, at: self.source.range(code) });
            }
            self.has_axioms = true;
            return self.define(right, standard.unwrap_or(name));
        }
        let fact =
            |word: &str| self.names.get(word).cloned().or_else(|| standard_axiom(word).filter(|_| !self.has_axioms));
        let proof = polish::proof(self.source, right, &fact);
        self.collection.is_modal |= proof.as_ref().is_ok_and(|proof| proof.contains(&ProofToken::Necessitate));
        let index = label.and_then(|label| {
            label[1..label.len() - 1].parse::<u32>().ok().filter(|index| label == format!("[{index}]"))
        });
        let name = index.map_or_else(|| format!("line{number}"), |index| format!("lemma{index}"));
        let title = label.map_or_else(|| format!("line {number}"), String::from);
        if let Some(label) = label {
            self.define(label, name.clone())?;
        }
        let at = self.source.range(code);
        self.collection.items.push(Item::Theorem(ImportedTheorem {
            name,
            title,
            at,
            statement,
            result: None,
            has_abbreviations: false,
            proof,
        }));
        Ok(())
    }

    fn define(&mut self, word: &'a str, name: String) -> Result<(), Diagnostic> {
        match self.names.insert(word, name) {
            Some(_) => Err(self.source.error(
                word,
                format!("`{word}` is defined twice"),
                "give each axiom and lemma its own number",
            )),
            None => Ok(()),
        }
    }
}
