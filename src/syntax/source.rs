//! Decodes a file's bytes, and splits text into commands. Sessions, theories and imports all come through here.

use std::io::Read;
use std::path::{Path, PathBuf};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::spelling::Normalized;
use super::{Diagnostic, Place, Span, manual, parse};

/// Reads a text file of at most `most` bytes. An endless device is a file that is too long.
pub fn read(path: &Path, most: usize) -> Result<String, Diagnostic> {
    let file = std::fs::File::open(path).map_err(|error| unreadable_file(path, &error))?;
    read_from(path, file, most)
}

/// The same, for a file that is open already.
pub fn read_from(path: &Path, file: impl Read, most: usize) -> Result<String, Diagnostic> {
    let name = path.display().to_string();
    let size = path.metadata().map_or(0, |metadata| metadata.len().min(most as u64) as usize);
    let mut reader = file.take(most as u64 + 1);
    let mut bytes = Vec::with_capacity(size + 1);
    // The start is enough to tell a binary file, so the rest of one is never read.
    let start = reader.by_ref().take(4096).read_to_end(&mut bytes);
    start.map_err(|error| unreadable_file(path, &error))?;
    if utf16_encoding(&bytes).is_none() && bytes.contains(&0) {
        return Err(not_text(&name));
    }
    reader.read_to_end(&mut bytes).map_err(|error| unreadable_file(path, &error))?;
    if bytes.len() > most {
        return Err(
            Diagnostic::limit(format!("{name} is larger than {} MiB", most >> 20)).help("split it into several files")
        );
    }
    decode(&name, bytes)
}

pub fn expand_home(path: &str) -> PathBuf {
    if let Some(rest) = path.strip_prefix("~/")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    path.into()
}

pub fn unreadable_file(path: &Path, error: &std::io::Error) -> Diagnostic {
    let diagnostic = Diagnostic::unreadable(format!("cannot read {}: {}", path.display(), describe(error)));
    if path.is_dir() {
        return diagnostic.help("name a file in that folder");
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort_unstable();
    let typed = path.file_name().unwrap_or_default().to_string_lossy();
    if let Some(name) = names.iter().find(|name| name.rsplit_once('.').is_some_and(|(stem, _)| stem == typed)) {
        return diagnostic.help(format!("did you mean `{name}`?"));
    }
    diagnostic.suggest(&typed, names.iter().map(String::as_str), "check the path and its permissions")
}

/// The system's words for an error, without its number.
pub fn describe(error: &std::io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub fn not_text(name: &str) -> Diagnostic {
    Diagnostic::unreadable(format!("{name} is not a text file")).help("save it as plain text in UTF-8")
}

/// UTF-16 is known by its byte-order mark, or else by the zero half of each Latin letter.
pub fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding).filter(|&encoding| encoding != encoding_rs::UTF_8);
    }
    let start = &bytes[..bytes.len().min(4096)];
    let latin = |zero: usize| start.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| latin(zero) * 4 > start.len())
        .map(|(_, encoding)| encoding)
}

/// The text, without a byte-order mark and with `\n` for every line end.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Diagnostic> {
    let text = match utf16_encoding(&bytes) {
        Some(encoding) => match encoding.decode_with_bom_removal(&bytes) {
            (text, false) => text.into_owned(),
            (_, true) => return Err(not_text(name).note("it starts like UTF-16, but is cut short or damaged")),
        },
        None => String::from_utf8(bytes)
            .or_else(|error| decode_legacy(name, error.as_bytes(), error.utf8_error().valid_up_to()))?,
    };
    if text.contains('\0') { Err(not_text(name)) } else { Ok(clean(text)) }
}

pub fn clean(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text = text.trim_start_matches('\u{feff}').into();
    }
    // DOS editors end a file with this character.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if text.contains('\r') { text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// The East Asian encoding of a text that is ASCII outside its comments, or else Windows-1252.
fn encoding_of_comments(bytes: &[u8]) -> Option<&'static Encoding> {
    const SAMPLE: usize = 1 << 16;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut sampled = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r').filter(|line| !line.is_ascii()) {
        if !line[..memchr::memchr(b'#', line)?].is_ascii() {
            return None;
        }
        let sample = &line[..line.len().min(SAMPLE - sampled)];
        sampled += sample.len();
        detector.feed(sample, false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A wrong guess may garble a comment, but must not swallow the end of its line.
    let fits = !guess.is_single_byte() && guess.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    Some(if fits { guess } else { WINDOWS_1252 })
}

/// What is not UTF-8 is Windows-1252, unless parts of it are UTF-8: then either reading would garble something.
fn decode_legacy(name: &str, bytes: &[u8], first_bad: usize) -> Result<String, Diagnostic> {
    if let Some(encoding) = encoding_of_comments(bytes) {
        return Ok(encoding.decode_without_bom_handling(bytes).0.into_owned());
    }
    if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned());
    }
    let before = clean(String::from_utf8_lossy(&bytes[..first_bad]).into_owned());
    let text = format!("{}\u{fffd}", before.rsplit('\n').next().unwrap_or_default());
    let span = Span::new(text.len() - '\u{fffd}'.len_utf8(), text.len());
    let place =
        Place { columns_before: 0, file: name.into(), first_line: before.matches('\n').count() + 1, text, span };
    let error = Diagnostic::unreadable("this file mixes UTF-8 with another encoding").placed(place);
    Err(error.label("this byte is not UTF-8").help("retype the character, and save the file as UTF-8"))
}

/// The advice for a line that was copied from a Markdown page along with the text.
pub fn about_fence(line: &str) -> Option<&'static str> {
    line.trim_start().starts_with("```").then_some("remove the lines with ```: they mark code in Markdown")
}

/// Whether more brackets open than close, comments and quoted text aside.
pub fn has_open_bracket(command: &str) -> bool {
    command.lines().map(bracket_balance).sum::<isize>() > 0 && !takes_path(command)
}

/// The opening brackets of a line less its closing ones, outside any comment or quoted text.
pub fn bracket_balance(line: &str) -> isize {
    // Full-width brackets start with the byte 0xef, and few other characters do.
    let plain = memchr::memchr(0xef, line.as_bytes()).map(|_| Normalized::new(line));
    let line = plain.as_ref().map_or(line, Normalized::as_str);
    let mut rest = line.as_bytes();
    let mut balance = 0;
    loop {
        let (code, after) = rest.split_at(memchr::memchr2(b'#', b'"', rest).unwrap_or(rest.len()));
        // A sum that fits in a byte lets the processor count many characters at once.
        let step = |&byte: &u8| i8::from(byte == b'(' || byte == b'[') - i8::from(byte == b')' || byte == b']');
        balance += code.chunks(64).map(|chunk| isize::from(chunk.iter().map(step).sum::<i8>())).sum::<isize>();
        let Some(quoted) = after.strip_prefix(b"\"") else { return balance };
        let Some(end) = memchr::memchr(b'"', quoted) else { return balance };
        rest = &quoted[end + 1..];
    }
}

fn takes_path(command: &str) -> bool {
    manual::find(parse::keyword(command).of(command)).is_some_and(manual::CommandHelp::takes_path)
}

/// Whether a line starts a command of its own, so that a bracket left open above it is a mistake.
pub fn starts_command(line: &str) -> bool {
    manual::ends_continuation(parse::keyword(line).of(line))
}

/// The commands of a text, each with the number of its first line. A line with an open bracket continues on the next.
pub fn commands(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1).chain([text.len()]);
    let lines = ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]));
    let mut lines = lines.filter(|line| !line.is_empty()).zip(1..).peekable();
    let mut start = 0;
    std::iter::from_fn(move || {
        let (line, number) = lines.next()?;
        let mut end = start + line.len();
        let mut balance = bracket_balance(line);
        if balance > 0 && !takes_path(line) {
            while let Some((next, _)) = lines.next_if(|(next, _)| balance > 0 && !starts_command(next)) {
                end += next.len();
                balance += bracket_balance(next);
            }
        }
        let command = &text[start..end];
        start = end;
        Some((number, command.strip_suffix('\n').unwrap_or(command)))
    })
}
