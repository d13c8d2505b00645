//! Cuts a file into tokens, and drops its comments.

use std::ops::Range;

use super::ReadFault;

/// A fault, with the bytes that it is about.
pub type ScanError = (ReadFault, Range<usize>);

/// Refuses anything but printable ASCII and the five white-space characters, in comments too.
pub fn check_characters(bytes: &[u8]) -> Result<(), ScanError> {
    const BLOCK: usize = 256;
    let is_legal = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\x0c' | b'\r');
    // A whole block is tested without a branch, which lets the compiler test many bytes at once.
    let is_legal_block = |block: &[u8]| block.iter().fold(true, |all, byte| all & is_legal(byte));
    let Some(block) = bytes.chunks(BLOCK).position(|block| !is_legal_block(block)) else { return Ok(()) };
    let at = block * BLOCK + bytes[block * BLOCK..].iter().take_while(|byte| is_legal(byte)).count();
    Err((ReadFault::IllegalCharacter, at..at + 1))
}

/// Once the characters are checked, every byte up to the space is white space.
#[inline]
fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

pub struct Scanner<'a> {
    bytes: &'a [u8],
    /// Where the latest token is. Scanning goes on at its end.
    token: Range<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8], start: usize) -> Self {
        Self { bytes, token: start..start }
    }

    pub fn range(&self) -> Range<usize> {
        self.token.clone()
    }

    /// An error about the latest token.
    pub fn fail<T>(&self, fault: ReadFault) -> Result<T, ScanError> {
        Err((fault, self.range()))
    }

    /// The next token outside comments. It is empty at the end of the file.
    #[inline]
    pub fn next(&mut self) -> Result<&'a [u8], ScanError> {
        loop {
            let token = self.token_from(self.token.end);
            if token != b"$(" {
                return Ok(token);
            }
            self.skip_comment()?;
        }
    }

    /// The next token outside comments that holds a `$`. This passes over a proof without reading it.
    pub fn next_keyword(&mut self) -> Result<&'a [u8], ScanError> {
        loop {
            let token = self.next_with_dollar();
            if token != b"$(" {
                return Ok(token);
            }
            self.skip_comment()?;
        }
    }

    #[inline]
    fn token_from(&mut self, mut start: usize) -> &'a [u8] {
        while start < self.bytes.len() && is_blank(self.bytes[start]) {
            start += 1;
        }
        let mut end = start;
        while end < self.bytes.len() && !is_blank(self.bytes[end]) {
            end += 1;
        }
        self.token = start..end;
        &self.bytes[start..end]
    }

    fn next_with_dollar(&mut self) -> &'a [u8] {
        let from = self.token.end;
        let Some(dollar) = memchr::memchr(b'$', &self.bytes[from..]) else { return self.token_from(self.bytes.len()) };
        let start = self.bytes[from..from + dollar].iter().rposition(|&byte| is_blank(byte)).unwrap_or(0);
        self.token_from(from + start)
    }

    fn skip_comment(&mut self) -> Result<(), ScanError> {
        let opening = self.range();
        loop {
            match self.next_with_dollar() {
                b"" => return Err((ReadFault::UnclosedComment, opening)),
                b"$)" => return Ok(()),
                token if token.windows(2).any(|pair| pair == b"$(" || pair == b"$)") => {
                    return self.fail(ReadFault::CommentMarkInComment);
                }
                _ => {}
            }
        }
    }
}
