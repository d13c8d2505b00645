//! pmGenerator's proof summaries, and bare D-proofs, which are summaries with neither axioms nor statements.

use super::polish;
use super::{Collection, Item, STANDARD, Source, Theorem, Token, standard_axiom};
use crate::support::Map;
use crate::syntax::Diagnostic;

pub fn read(source: Source) -> Result<Collection, Diagnostic> {
    let mut reader = Reader {
        source,
        collection: Collection { format: "D-proofs", ..Collection::default() },
        names: Map::default(),
        has_axioms: false,
    };
    for (line, number) in source.text.lines().zip(1..) {
        let (code, comment) =
            line.split_once(['%', '#', '!']).map_or((line, None), |(code, comment)| (code, Some(comment.trim())));
        reader.collection.items.extend(comment.map(|comment| Item::Comment(comment.into())));
        let code = code.trim().trim_end_matches([',', ';']);
        if !code.is_empty() {
            reader.line(code, number)?;
        }
    }
    Ok(reader.collection)
}

struct Reader<'a> {
    source: Source<'a>,
    collection: Collection,
    /// The session's name for each axiom and lemma.
    names: Map<&'a str, String>,
    has_axioms: bool,
}

impl<'a> Reader<'a> {
    fn line(&mut self, code: &'a str, number: usize) -> Result<(), Diagnostic> {
        let (left, right) =
            code.split_once('=').map_or((None, code), |(left, right)| (Some(left.trim()), right.trim()));
        let (label, formula) = match left.map(|left| (left, left.find(']').filter(|_| left.starts_with('[')))) {
            Some((left, Some(end))) => {
                (Some(&left[..=end]), Some(&left[end + 1..]).filter(|formula| !formula.is_empty()))
            }
            _ => (None, left),
        };
        if left.is_some() {
            self.collection.format = "a pmGenerator summary";
        }
        let statement =
            formula.map(|formula| polish::formula(self.source, formula, &mut self.collection)).transpose()?;
        let is_number =
            right.len() == 1 && right.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase());
        if let (None, Some(written), Some(formula), true) = (label, formula, statement.clone(), is_number) {
            let standard = STANDARD.iter().find(|&&(known, _)| known == written).map(|&(_, name)| name.to_string());
            let name = format!("axiom{right}");
            self.collection.items.extend(standard.is_none().then(|| Item::Axiom {
                name: name.clone(),
                formula,
                at: self.source.range(code),
            }));
            self.has_axioms = true;
            return self.define(right, standard.unwrap_or(name));
        }
        let fact =
            |word: &str| self.names.get(word).cloned().or_else(|| standard_axiom(word).filter(|_| !self.has_axioms));
        let proof = polish::proof(self.source, right, &fact);
        self.collection.is_modal |= proof.as_ref().is_ok_and(|proof| proof.contains(&Token::Necessitate));
        let index = label.and_then(|label| {
            label[1..label.len() - 1].parse::<u32>().ok().filter(|index| label == format!("[{index}]"))
        });
        let name = index.map_or_else(|| format!("line{number}"), |index| format!("lemma{index}"));
        let title = label.map_or_else(|| format!("line {number}"), String::from);
        label.map(|label| self.define(label, name.clone())).transpose()?;
        let at = self.source.range(code);
        self.collection.items.push(Item::Theorem(Theorem {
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
