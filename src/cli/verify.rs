//! `verify`: checks every session, on all cores, and gives the verdicts in a fixed order.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use super::arguments::{ARGUMENTS, Verify};
use super::discovery::{SessionPath, sessions_at};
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

pub fn run(settings: Settings, request: &Verify, streams: &mut Streams) -> Result<(), Diagnostic> {
    // A teacher's slip must not be reported as the fault of every student.
    if let Some(theory) = &request.theory {
        settings.new_session(Keep::Verdict, Path::new(".")).open_theory(theory, ARGUMENTS)?;
    }
    let sessions: Vec<SessionPath> = request.paths.iter().flat_map(|path| sessions_at(path)).collect();
    let progress =
        Progress::new(|| sessions.iter().flat_map(|input| input.path.metadata()).map(|file| file.len()).sum());
    let checker = Checker { settings, only_theory: request.theory.as_deref(), progress: &progress };
    if !request.json {
        checker.print_verdicts(&sessions, &mut progress.above(streams));
        return Ok(());
    }
    let mut reports = Vec::new();
    in_order(&sessions, |input| checker.report(input), |report| reports.push(report));
    drop(progress);
    for report in &reports {
        streams.count(report.fault);
    }
    streams.print(&Text::plain(json::to_json(&reports)));
    Ok(())
}

impl Checker<'_> {
    fn open<'f>(&self, input: &'f SessionPath) -> Result<(SessionFile<'f>, Session), Diagnostic> {
        if let Some(error) = &input.error {
            return Err(error.clone());
        }
        self.progress.set_file(input.path.display());
        let file = SessionFile::read(&input.path)?;
        let mut session = self.settings.new_session(Keep::Verdict, file.folder());
        session.only_theory = self.only_theory.map(String::from);
        Ok((file, session))
    }

    fn report(&self, input: &SessionPath) -> FileReport {
        match self.open(input) {
            Ok((file, mut session)) => {
                let mut report = FileReport::new(&file.name);
                session.run_with_recovery(&file.name, &file.text, &mut |session, event| report.record(session, event));
                let report = report.complete(&mut session);
                self.progress.advance(file.text.len());
                report
            }
            Err(error) => FileReport::unread(&input.path.display().to_string(), &error),
        }
    }

    fn check(&self, input: &SessionPath, is_alone: bool, warnings: &mut Vec<Diagnostic>) -> Result<Text, Diagnostic> {
        let (file, mut session) = self.open(input)?;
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

    fn print_verdicts(&self, sessions: &[SessionPath], console: &mut dyn Console) {
        let mut passed = 0;
        let mut failed = 0;
        let check = |input: &SessionPath| {
            let mut warnings = Vec::new();
            let verdict = self.check(input, sessions.len() == 1, &mut warnings);
            (verdict, warnings)
        };
        in_order(sessions, check, |(verdict, warnings)| {
            match verdict {
                Ok(verdict) => {
                    passed += 1;
                    console.print(&verdict);
                }
                Err(error) => {
                    failed += 1;
                    console.report(&error);
                }
            }
            // The warnings come after the error, so that the first place named is the line that was refused.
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
    let next = AtomicUsize::new(0);
    let (sender, results) = mpsc::channel();
    let workers =
        if items.len() > 1 { thread::available_parallelism().map_or(1, usize::from).min(items.len()) } else { 0 };
    let mut delivered = 0;
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, workers) {
            let next = &next;
            let work = &work;
            let worker = move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(item) = items.get(index) else { break };
                    if sender.send((index, work(item))).is_err() {
                        break;
                    }
                }
            };
            // If the system gives no thread, the work is done below.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        let mut early = BTreeMap::new();
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&delivered) {
                deliver(result);
                delivered += 1;
            }
        }
    });
    for item in &items[delivered..] {
        deliver(work(item));
    }
}
