//! Between offsets in a text and the protocol's positions, which count UTF-16 units; and between paths and URIs.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::syntax::Span;

/// The position of an offset in a text whose first line has this number, counted from 1.
pub fn position(text: &str, first_line: usize, offset: usize) -> Position {
    let before = &text[..offset];
    let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
    Position::new((first_line - 1 + before.matches('\n').count()) as u32, column as u32)
}

pub fn range(text: &str, first_line: usize, span: Span) -> Range {
    Range::new(position(text, first_line, span.start()), position(text, first_line, span.end()))
}

/// The offset of a position. One past the end of its line, or of the text, means that end.
pub fn offset(text: &str, first_line: usize, position: Position) -> usize {
    let skipped = (position.line as usize).saturating_sub(first_line - 1);
    let start: usize = text.split_inclusive('\n').take(skipped).map(str::len).sum();
    let mut units = 0;
    let is_before = |c: &char| {
        units += c.len_utf16() as u32;
        *c != '\n' && units <= position.character
    };
    start + text[start..].chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
}

/// The protocol counts each of these as one line end.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    // Windows writes `/C:/...`.
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    PathBuf::from(&path[usize::from(has_drive)..])
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
    let path = std::path::absolute(path).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}
