//! Writes a file so that a failure leaves the old one whole.

use std::fs;
use std::io::{Error, ErrorKind, Result, Write};
use std::path::{Path, PathBuf};

use crate::session::folder_of;

/// The file that a chain of links ends in, whether or not it exists.
fn follow_links(path: &Path) -> Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(Error::other("its links lead in a circle"))
}

/// Whether writing `text` would destroy something.
pub fn holds_other_text(path: &Path, text: &str) -> bool {
    fs::metadata(path).is_ok_and(|old| {
        let is_same = || old.len() == text.len() as u64 && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes());
        old.is_file() && old.len() > 0 && !is_same()
    })
}

/// Writes beside the file and then renames. The file keeps its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, text: &str) -> Result<()> {
    let path = follow_links(path)?;
    let permissions = match fs::metadata(&path) {
        Ok(old) if old.is_dir() => return Err(Error::other("it is a folder")),
        Ok(old) if !old.is_file() => return Err(Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => return Err(Error::other("it is read-only")),
        Ok(old) => Some(old.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // Created like any other file, since a temporary file would be private to its owner.
    let mut file =
        tempfile::Builder::new().prefix(".polyproof").make_in(folder_of(&path), |new| fs::File::create_new(new))?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
