//! `verify`: finds the sessions, checks every one, and gives a short verdict on each.

use std::path::{Path, PathBuf};

use super::progress::Progress;
use crate::repl::{Console, SessionFile, Settings, Text, Tone, verdict};
use crate::session::Keep;
use crate::support::Set;
use crate::syntax::{Diagnostic, plural, source};

pub fn verify(settings: Settings, paths: &[PathBuf], console: &mut dyn Console) {
    let (mut passed, mut failed) = (0, 0);
    let sessions: Vec<_> = paths.iter().flat_map(|path| sessions_at(path)).collect();
    let progress =
        Progress::new(|| sessions.iter().flatten().flat_map(|path| path.metadata()).map(|file| file.len()).sum());
    let console = &mut progress.above(console);
    for found in sessions {
        let mut warnings = Vec::new();
        match found.and_then(|path| check(settings, &path, &progress, &mut warnings)) {
            Ok(verdict) => {
                passed += 1;
                console.print(&verdict);
            }
            Err(error) => {
                failed += 1;
                console.report(&error);
            }
        }
        // After the error, so that the first place named is the line that was refused.
        console.report_warnings(&warnings);
    }
    if passed + failed > 1 {
        let summary = Text::of(Tone::Plain, format!("{} verified, ", plural(passed, "session")));
        console.print(&summary.and(if failed > 0 { Tone::Bad } else { Tone::Plain }, format!("{failed} failed")));
    }
}

fn check(
    settings: Settings,
    path: &Path,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Text, Diagnostic> {
    progress.now_at(path.display());
    let file = SessionFile::read(path)?;
    let mut session = file.run(settings, Keep::Verdict, &mut |_, parsed, accepted| {
        progress.advance(parsed.text.original().len() + 1);
        warnings.extend(accepted.warnings);
    })?;
    session.finish(&file.name)?;
    Ok(verdict::of_session(&mut session, &file.name))
}

/// The file itself, or the sessions below a folder in the order of their paths, with what could not be searched.
fn sessions_at(path: &Path) -> Vec<Result<PathBuf, Diagnostic>> {
    if !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let (mut found, mut waiting, mut visited) = (Vec::new(), vec![path.to_path_buf()], Set::default());
    while let Some(next) = waiting.pop() {
        if !next.is_dir() {
            found.extend(is_session(&next).then_some(Ok(next)));
        // Links can lead back to a folder that was searched.
        } else if visited.insert(next.canonicalize().unwrap_or_else(|_| next.clone())) {
            match visible_entries(&next) {
                Ok(entries) => waiting.extend(entries.into_iter().rev()),
                Err(error) => {
                    let title = format!("cannot read the folder {}: {}", next.display(), source::describe(&error));
                    found.push(Err(Diagnostic::unreadable(title).help("check its permissions")));
                }
            }
        }
    }
    if found.is_empty() {
        let error = Diagnostic::unreadable(format!("there is no session in {}", path.display()));
        found.push(Err(error.help("a folder is searched for files named *.proof; name any other file itself")));
    }
    found
}

/// A broken link counts, so that it is reported. A named pipe does not, since reading it could wait for ever.
fn is_session(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("proof"))
        && (path.is_file() || !path.exists())
}

/// Editors and file managers leave hidden files, such as `.#id.proof`, that are not sessions.
fn visible_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut entries = folder.read_dir()?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_cached_key(|entry| entry.file_name());
    Ok(entries.iter().map(|entry| entry.path()).collect())
}
