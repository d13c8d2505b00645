//! A checked session, written in the formats of other programs.

pub mod dot;
pub mod latex;
pub mod metamath;
mod outline;

pub use outline::Outline;

use crate::support::Map;

/// Maps the number of each line that has comments just above it to their text.
fn source_comments(text: &str) -> Map<usize, String> {
    let mut comments = Map::default();
    let mut above = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if let Some(comment) = line.trim_start().strip_prefix('#') {
            above.push(comment.trim());
        } else if !above.is_empty() {
            comments.insert(number, above.join(" "));
            above.clear();
        }
    }
    comments
}
