//! A checked session, written in the formats of other programs.

pub mod dot;
pub mod latex;
pub mod metamath;
mod outline;

pub use outline::Outline;

use crate::support::Map;

/// For each line that has comments just above it, their text.
fn source_comments(text: &str) -> Map<usize, String> {
    let (mut comments, mut above) = (Map::default(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        match line.trim_start().strip_prefix('#') {
            Some(comment) => above.push(comment.trim()),
            None if above.is_empty() => {}
            None => drop(comments.insert(number, std::mem::take(&mut above).join(" "))),
        }
    }
    comments
}
