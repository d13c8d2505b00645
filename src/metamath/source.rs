//! The files of a database, and places in them.

use std::io::Read;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::support::limits;

pub struct SourceFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// The offset of each line end. It is computed only if a place is reported.
    line_ends: OnceLock<Vec<usize>>,
}

impl SourceFile {
    pub fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self { path, bytes, line_ends: OnceLock::new() }
    }

    /// Stops one byte past the limit on size, so that the reader refuses an endless input.
    pub fn read(path: PathBuf, input: impl Read) -> std::io::Result<Self> {
        let most = limits::DATABASE_BYTES as u64 + 1;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(path.metadata().map_or(0, |metadata| metadata.len().min(most)) as usize + 1)?;
        input.take(most).read_to_end(&mut bytes)?;
        Ok(Self::new(path, bytes))
    }

    /// The number of the line that holds this offset, counted from 1, and the bytes of that line.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let ends = self.line_ends.get_or_init(|| {
            let ends_a_line = |&at: &usize| self.bytes[at] == b'\n' || self.bytes.get(at + 1) != Some(&b'\n');
            memchr::memchr2_iter(b'\n', b'\r', &self.bytes).filter(ends_a_line).collect()
        });
        let before = ends.partition_point(|&end| end < offset);
        let start = if before == 0 { 0 } else { ends[before - 1] + 1 };
        (before + 1, start..ends.get(before).copied().unwrap_or(self.bytes.len()))
    }
}

#[derive(Clone)]
pub struct Location {
    pub file: Arc<SourceFile>,
    pub range: Range<usize>,
}

impl Location {
    pub fn bytes(&self) -> &[u8] {
        &self.file.bytes[self.range.clone()]
    }

    pub fn line(&self) -> usize {
        self.file.line_at(self.range.start).0
    }
}
