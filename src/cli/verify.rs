//! `verify`: checks every session, on all cores, and gives the verdicts in a fixed order.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use super::arguments::Verify;
use super::finding::{Found, sessions_at};
use super::progress::Progress;
use crate::render::json::FileReport;
use crate::render::{Console, Streams, Text, Tone, json, verdict};
use crate::session::{Keep, Session, SessionFile, Settings};
use crate::syntax::{Diagnostic, plural};

struct Checker<'a> {
    settings: Settings,
    only_theory: Option<&'a str>,
    progress: &'a Progress,
}

pub fn verify(settings: Settings, request: &Verify, streams: &mut Streams) -> Result<(), Diagnostic> {
    // A teacher's slip must not be reported as the fault of every student.
    if let Some(theory) = &request.theory {
        settings.new_session(Keep::Verdict, Path::new(".")).open_theory(theory, "<arguments>")?;
    }
    let sessions: Vec<Found> = request.paths.iter().flat_map(|path| sessions_at(path)).collect();
    let progress =
        Progress::new(|| sessions.iter().flat_map(|found| found.path.metadata()).map(|file| file.len()).sum());
    let checker = Checker { settings, only_theory: request.theory.as_deref(), progress: &progress };
    if !request.json {
        checker.in_words(&sessions, &mut progress.above(streams));
        return Ok(());
    }
    let mut reports = Vec::new();
    in_order(&sessions, |found| checker.report(found), |report| reports.push(report));
    drop(progress);
    reports.iter().for_each(|report| streams.count(report.fault));
    streams.print(&Text::plain(json::to_json(&reports)));
    Ok(())
}

impl Checker<'_> {
    fn open<'f>(&self, found: &'f Found) -> Result<(SessionFile<'f>, Session), Diagnostic> {
        found.error.clone().map_or(Ok(()), Err)?;
        self.progress.now_at(found.path.display());
        let file = SessionFile::read(&found.path)?;
        let mut session = self.settings.new_session(Keep::Verdict, file.folder());
        session.only_theory = self.only_theory.map(String::from);
        Ok((file, session))
    }

    fn report(&self, found: &Found) -> FileReport {
        match self.open(found) {
            Ok((file, mut session)) => {
                let report = FileReport::of(&mut session, &file.name, &file.text);
                self.progress.advance(file.text.len());
                report
            }
            Err(error) => FileReport::unread(&found.path.display().to_string(), &error),
        }
    }

    fn check(&self, found: &Found, is_alone: bool, warnings: &mut Vec<Diagnostic>) -> Result<Text, Diagnostic> {
        let (file, mut session) = self.open(found)?;
        session.run_text(&file.name, &file.text, &mut |_, parsed, accepted| {
            self.progress.advance(parsed.text.original().len() + 1);
            warnings.extend(accepted.warnings);
        })?;
        session.finish(&file.name)?;
        let verdict = verdict::of_session(&mut session, &file.name);
        // The program is about to end, which frees the memory much faster than taking it apart.
        if is_alone {
            std::mem::forget(session);
        }
        Ok(verdict)
    }

    fn in_words(&self, sessions: &[Found], console: &mut dyn Console) {
        let (mut passed, mut failed) = (0, 0);
        let check = |found: &Found| {
            let mut warnings = Vec::new();
            (self.check(found, sessions.len() == 1, &mut warnings), warnings)
        };
        in_order(sessions, check, |(verdict, warnings)| {
            *if verdict.is_ok() { &mut passed } else { &mut failed } += 1;
            match verdict {
                Ok(verdict) => console.print(&verdict),
                Err(error) => console.report(&error),
            }
            // After the error, so that the first place named is the line that was refused.
            console.report_warnings(&warnings);
        });
        if passed + failed > 1 {
            let summary = Text::of(Tone::Plain, format!("{} verified, ", plural(passed, "session")));
            console.print(&summary.and(if failed > 0 { Tone::Bad } else { Tone::Plain }, format!("{failed} failed")));
        }
    }
}

/// Works on all cores, and delivers each result as soon as those before it are delivered.
fn in_order<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync, mut deliver: impl FnMut(R)) {
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
    let workers =
        if items.len() > 1 { thread::available_parallelism().map_or(1, usize::from).min(items.len()) } else { 0 };
    let mut delivered = 0;
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, workers) {
            let (next, work) = (&next, &work);
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&place| place < items.len());
            let mut done = claimed.map(move |place| (place, work(&items[place])));
            // If the system gives no thread, the work is done below.
            let _ = thread::Builder::new()
                .spawn_scoped(scope, move || done.try_for_each(|result| sender.send(result)).is_ok());
        }
        let mut early = BTreeMap::new();
        for (place, result) in results {
            early.insert(place, result);
            while let Some(result) = early.remove(&delivered) {
                deliver(result);
                delivered += 1;
            }
        }
    });
    items[delivered..].iter().map(work).for_each(deliver);
}
