//! Reads the statements of a database in order: blocks, inclusions, and the form of each statement.

mod declarations;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::database::narrow;
use super::scanner::{ScanError, Scanner, check_characters};
use super::{Database, Location, ReadError, ReadFault, SourceFile, StatementKind};
use crate::support::{Id, Set, limits, with_stack_room};
use declarations::Declarations;

pub fn read(file: SourceFile) -> Result<Database, ReadError> {
    let mut reader = DatabaseReader::default();
    reader.included.extend(file.path.canonicalize());
    reader.file(file, 0)?;
    Ok(reader.declarations.database)
}

#[derive(Default)]
struct DatabaseReader {
    declarations: Declarations,
    /// The files that have been read or are being read. A second inclusion of one is passed over.
    included: Set<PathBuf>,
    bytes_read: usize,
}

impl DatabaseReader {
    fn file(&mut self, file: SourceFile, depth: usize) -> Result<(), ReadError> {
        let file = Arc::new(file);
        let placed = |(fault, range)| ReadError { location: Location { file: file.clone(), range }, fault };
        self.bytes_read += file.bytes.len();
        if self.bytes_read > limits::DATABASE_BYTES {
            return Err(placed((ReadFault::TooLarge, 0..0)));
        }
        check_characters(&file.bytes).map_err(placed)?;
        let index = self.declarations.database.files.len();
        self.declarations.database.files.push(file.clone());
        let mut scanner = Scanner::new(&file.bytes, 0);
        while let Some(name) = self.statements(&mut scanner, index).map_err(placed)? {
            if depth == limits::FILE_DEPTH {
                return Err(placed((ReadFault::TooDeeplyIncluded, name)));
            }
            let included = self.open(&String::from_utf8_lossy(&file.bytes[name.clone()]), &file.path);
            if let Some(included) = included.map_err(|error| placed((ReadFault::Inclusion(error.to_string()), name)))? {
                with_stack_room(|| self.file(included, depth + 1))?;
            }
        }
        Ok(())
    }

    /// Looks beside the including file, then beside the first file, and then, as `metamath` does, in the working folder.
    fn open(&mut self, name: &str, including: &Path) -> std::io::Result<Option<SourceFile>> {
        let first = &self.declarations.database.files[0].path;
        let beside = [including, first].map(|file| file.parent().unwrap_or(Path::new("")).join(name));
        let path = beside.into_iter().find(|path| path.exists()).unwrap_or_else(|| name.into());
        if !self.included.insert(path.canonicalize()?) {
            return Ok(None);
        }
        // Reading a pipe or a device could wait for ever.
        if !path.is_file() {
            return Err(std::io::Error::other("it is not an ordinary file"));
        }
        let input = std::fs::File::open(&path)?;
        SourceFile::read(path, input).map(Some)
    }

    /// Reads up to the next inclusion, and gives the place of its file name, or reads to the end of the file.
    fn statements(&mut self, scanner: &mut Scanner, file: usize) -> Result<Option<Range<usize>>, ScanError> {
        let mut open_blocks = Vec::new();
        loop {
            match scanner.next()? {
                b"" => match open_blocks.pop() {
                    Some((opening, _)) => return Err((ReadFault::UnclosedBlock, opening)),
                    None => return Ok(None),
                },
                b"${" => open_blocks.push((scanner.range(), self.declarations.open_block())),
                b"$}" => match open_blocks.pop() {
                    Some((_, block)) => self.declarations.close_block(block),
                    None => return scanner.fail(ReadFault::UnopenedBlock),
                },
                b"$[" if open_blocks.is_empty() => return inclusion(scanner).map(Some),
                b"$[" => return scanner.fail(ReadFault::InclusionInBlock),
                b"$c" if open_blocks.is_empty() => self.symbols(scanner, Declarations::declare_constant)?,
                b"$c" => return scanner.fail(ReadFault::ConstantInBlock),
                b"$v" => self.symbols(scanner, Declarations::declare_variable)?,
                b"$d" => self.disjoint(scanner)?,
                b"$f" | b"$e" | b"$a" | b"$p" => return scanner.fail(ReadFault::MissingLabel),
                [b'$', ..] => return scanner.fail(ReadFault::Unexpected("the start of a statement")),
                label => self.labelled(label, scanner, file)?,
            }
        }
    }

    fn symbols(
        &mut self,
        scanner: &mut Scanner,
        declare: fn(&mut Declarations, &[u8]) -> Result<(), ReadFault>,
    ) -> Result<(), ScanError> {
        match each_symbol(scanner, b"$.", |name, _| declare(&mut self.declarations, name))? {
            0 => scanner.fail(ReadFault::TooFewSymbols("at least one symbol")),
            _ => Ok(()),
        }
    }

    fn disjoint(&mut self, scanner: &mut Scanner) -> Result<(), ScanError> {
        self.declarations.begin_disjoint();
        match each_symbol(scanner, b"$.", |name, _| self.declarations.list_as_disjoint(name))? {
            0 | 1 => scanner.fail(ReadFault::TooFewSymbols("at least two variables")),
            _ => Ok(()),
        }
    }

    fn labelled(&mut self, label: &[u8], scanner: &mut Scanner, file: usize) -> Result<(), ScanError> {
        let label_range = scanner.range();
        let kind = match scanner.next()? {
            b"$f" => StatementKind::Floating,
            b"$e" => StatementKind::Essential,
            b"$a" => StatementKind::Axiom,
            b"$p" => StatementKind::Theorem,
            b"" => return Err((ReadFault::UnclosedStatement, label_range)),
            _ => return scanner.fail(ReadFault::Unexpected("`$f`, `$e`, `$a` or `$p` after a label")),
        };
        let at_label = |fault| (fault, label_range.clone());
        let declarations = &mut self.declarations;
        let id = declarations.begin_statement(kind, label, file, label_range.clone()).map_err(at_label)?;
        let end = if kind == StatementKind::Theorem { b"$=" } else { b"$." };
        let symbols = each_symbol(scanner, end, |name, position| declarations.add_to_string(kind, name, position))?;
        if kind == StatementKind::Floating && symbols < 2 {
            return scanner.fail(ReadFault::TooFewSymbols("a typecode and a variable"));
        }
        if symbols == 0 {
            return scanner.fail(ReadFault::TooFewSymbols("a typecode"));
        }
        if kind == StatementKind::Theorem {
            let start = scanner.range().end;
            match scanner.next_keyword()? {
                b"$." => declarations.database.statements[id.index()].proof = narrow(start..scanner.range().start),
                b"" => return Err(at_label(ReadFault::UnclosedStatement)),
                _ => return scanner.fail(ReadFault::Unexpected("the rest of the proof, or `$.`")),
            }
        }
        declarations.end_statement(id).map_err(at_label)
    }
}

/// Passes on each symbol up to the keyword `end`, with its position, and counts them.
fn each_symbol(
    scanner: &mut Scanner,
    end: &[u8; 2],
    mut accept: impl FnMut(&[u8], usize) -> Result<(), ReadFault>,
) -> Result<usize, ScanError> {
    let opening = scanner.range();
    let mut count = 0;
    loop {
        match scanner.next()? {
            b"" => return Err((ReadFault::UnclosedStatement, opening)),
            token if token == end => return Ok(count),
            [b'$', ..] if end == b"$=" => return scanner.fail(ReadFault::Unexpected("a math symbol or `$=`")),
            [b'$', ..] => return scanner.fail(ReadFault::Unexpected("a math symbol or `$.`")),
            token => accept(token, count).or_else(|fault| scanner.fail(fault))?,
        }
        count += 1;
    }
}

fn inclusion(scanner: &mut Scanner) -> Result<Range<usize>, ScanError> {
    let name = scanner.next()?;
    if name.is_empty() || name.contains(&b'$') {
        return scanner.fail(ReadFault::Unexpected("a file name without `$`"));
    }
    let range = scanner.range();
    match scanner.next()? {
        b"$]" => Ok(range),
        _ => scanner.fail(ReadFault::Unexpected("`$]`")),
    }
}
