//! `verify`: checks every session, database and certificate, on all cores, and gives the verdicts in a fixed order.

use std::path::Path;
use std::rc::Rc;

use super::arguments::{ARGUMENTS, Flags, Verify};
use super::database;
use super::discovery::{SessionPath, sessions_at};
use super::input::{self, Input};
use super::parallel::in_order;
use super::progress::Progress;
use crate::certificate::{self, Required};
use crate::metamath::{self, Database, SourceFile, Verification};
use crate::render::database::errors;
use crate::render::json::FileReport;
use crate::render::{self, Console, Streams, Text, Tone, json, verdict};
use crate::session::{Accepted, Event, Keep, Outcome, Recovery, Session, SessionFile, Settings};
use crate::syntax::{Diagnostic, Fault, for_each_command, plural};
use crate::terms::{Checking, Mode};
use crate::theory::Theory;

struct Checker<'a> {
    flags: &'a Flags,
    request: &'a Verify,
    /// The database that `--theory` names, if it names one.
    only_database: Option<Database>,
    progress: &'a Progress,
    /// With one file the program ends after it, which frees the memory much faster than taking it apart.
    is_alone: bool,
}

/// What is printed about one file.
#[derive(Default)]
struct Findings {
    errors: Vec<Diagnostic>,
    verdict: Text,
    warnings: Vec<Diagnostic>,
    is_not_a_session: bool,
}

pub fn run(flags: &Flags, request: &Verify, streams: &mut Streams) -> Result<(), Diagnostic> {
    // A teacher's slip must not be reported as the fault of every student.
    let only_database = match &request.theory {
        Some(theory) => required_database(flags, theory)?,
        None => None,
    };
    let paths: Vec<SessionPath> = request.paths.iter().flat_map(|path| sessions_at(path)).collect();
    let progress = Progress::new(|| paths.iter().flat_map(|input| input.path.metadata()).map(|file| file.len()).sum());
    let checker = Checker { flags, request, only_database, progress: &progress, is_alone: paths.len() == 1 };
    if !request.json {
        checker.print_verdicts(&paths, &mut progress.above(streams));
        return Ok(());
    }
    let mut reports = Vec::new();
    in_order(&paths, |path| checker.report(path), |report| reports.push(report));
    drop(progress);
    for report in &reports {
        streams.count(report.fault);
    }
    streams.print(&Text::plain(json::to_json(&reports)));
    Ok(())
}

/// What `--theory` names must be a theory or a database. Only a database is kept, since threads cannot share a theory.
fn required_database(flags: &Flags, reference: &str) -> Result<Option<Database>, Diagnostic> {
    let Err(no_theory) = required_theory(flags, reference) else { return Ok(None) };
    match input::open(Path::new(reference)) {
        Ok(Input::Database(file)) => metamath::read(file).map(Some).map_err(|error| errors::unreadable(&error)),
        _ => Err(no_theory),
    }
}

fn required_theory(flags: &Flags, reference: &str) -> Result<Rc<Theory>, Diagnostic> {
    let mut session = flags.settings().new_session(Keep::Verdict, Path::new("."));
    session.open_theory(reference, ARGUMENTS)?;
    Ok(session.theory().expect("it was just opened").clone())
}

impl Checker<'_> {
    fn open<'f>(&self, found: &'f SessionPath) -> Result<Input<'f>, Diagnostic> {
        if let Some(error) = &found.error {
            return Err(error.clone());
        }
        self.progress.set_file(found.path.display());
        match (input::open(&found.path)?, &self.only_database) {
            (Input::Session(file), Some(_)) => {
                let error =
                    Diagnostic::unreadable(format!("{} is a session, and `--theory` names a database", file.name));
                Err(error.help("only a certificate can be held to a database; name a theory for a session"))
            }
            (input, _) => Ok(input),
        }
    }

    fn new_session(&self, file: &SessionFile) -> Session {
        let keep = if self.request.recheck { Keep::Everything } else { Keep::Verdict };
        let mut session = self.flags.settings().new_session(keep, file.folder());
        session.only_theory = self.request.theory.clone();
        session
    }

    fn check_database(&self, file: SourceFile) -> Result<(Database, Verification), Diagnostic> {
        let name = file.path.display();
        if self.request.theory.is_some() {
            let error = Diagnostic::unreadable(format!("{name} is a Metamath database, which has axioms of its own"));
            return Err(error.help("`--theory` accepts only sessions and certificates; check a database without it"));
        }
        database::check(file, self.database_checking(), &|bytes| self.progress.advance(bytes))
    }

    fn check_certificate(&self, name: &str, text: &str) -> Result<certificate::Verdict, Diagnostic> {
        let theory;
        let required = match (self.request.theory.as_deref(), &self.only_database) {
            (None, _) => None,
            (Some(reference), Some(database)) => Some((reference, Required::Database(database))),
            (Some(reference), None) => {
                theory = required_theory(self.flags, reference)?;
                Some((reference, Required::Theory(&theory)))
            }
        };
        let verdict = certificate::check(name, text, self.flags.settings().style, required);
        self.progress.advance(text.len());
        Ok(verdict?)
    }

    /// The second opinion on a database is the exact check beside the fingerprints.
    fn database_checking(&self) -> Checking {
        match self.flags.database_settings().checking {
            checking if self.request.recheck => Checking { mode: Mode::Both, ..checking },
            checking => checking,
        }
    }

    fn report(&self, found: &SessionPath) -> FileReport {
        let name = found.path.display().to_string();
        let report = self.open(found).and_then(|input| match input {
            Input::Session(file) => Ok(self.report_on_session(&file)),
            Input::Certificate(text) => Ok(FileReport::of_certificate(&name, self.check_certificate(&name, &text)?)),
            Input::Database(file) => {
                let (database, verification) = self.check_database(file)?;
                Ok(FileReport::of_database(&name, &database, &verification, self.database_checking()))
            }
        });
        report.unwrap_or_else(|error| FileReport::unread(&name, &error))
    }

    fn report_on_session(&self, file: &SessionFile) -> FileReport {
        let mut session = self.new_session(file);
        let mut report = FileReport::new(&file.name);
        session.run_with_recovery(&file.name, &file.text, &mut |session, event| report.record(session, event));
        let mut report = report.complete(&mut session);
        if self.request.recheck && report.fault == Fault::Warning {
            match database::recheck(&mut session, file) {
                Ok(verification) => report.add_recheck(&verification),
                Err(error) => report.add_error(&error),
            }
        }
        self.progress.advance(file.text.len());
        report
    }

    fn findings(&self, found: &SessionPath) -> Findings {
        let mut findings = Findings::default();
        let result = self.open(found).and_then(|input| match input {
            Input::Session(file) => self.examine_session(&file, &mut findings),
            Input::Database(file) => self.examine_database(file, &mut findings),
            Input::Certificate(text) => self.examine_certificate(&found.path, &text, &mut findings),
        });
        findings.errors.extend(result.err());
        findings
    }

    fn examine_session(&self, file: &SessionFile, findings: &mut Findings) -> Result<(), Diagnostic> {
        let mut session = self.new_session(file);
        let mut recovery = Recovery::default();
        let mut report = |_: &mut Session, event| match event {
            // That a theorem rests on a failed one is told in its place among the errors.
            Event::Accepted(Accepted { outcome: Outcome::Unfinished(_), warnings }) => findings.errors.extend(warnings),
            Event::Accepted(accepted) => findings.warnings.extend(accepted.warnings),
            Event::Refused(error, _) | Event::Unfinished(error, _) => findings.errors.push(error),
        };
        let ran = for_each_command(&file.text, |line, parsed| {
            self.progress.advance(parsed.text.original().len() + 1);
            recovery.run(&mut session, parsed, &file.name, line, &mut report).continue_value().ok_or(())
        });
        if ran.is_ok() {
            recovery.finish(&mut session, &file.name, &mut report);
        }
        if !findings.errors.is_empty() {
            return Ok(());
        }
        let mut verdict = verdict::of_session(&mut session, &file.name);
        if self.request.recheck {
            verdict.push(render::database::rechecked(&database::recheck(&mut session, file)?));
        }
        findings.verdict = verdict;
        if self.is_alone {
            std::mem::forget(session);
        }
        Ok(())
    }

    fn examine_database(&self, file: SourceFile, findings: &mut Findings) -> Result<(), Diagnostic> {
        findings.is_not_a_session = true;
        let name = file.path.display().to_string();
        let (database, verification) = self.check_database(file)?;
        findings.warnings = database.warnings.iter().map(errors::unreadable).collect();
        findings.errors =
            verification.errors().map(|(theorem, error)| errors::refused(&database, theorem, error)).collect();
        let settings = Settings { checking: self.database_checking(), ..self.flags.database_settings() };
        findings.verdict = if findings.errors.is_empty() {
            render::database::accepted(&database, &verification, &name, settings)
        } else {
            render::database::refused(&database, &verification, &name)
        };
        if self.is_alone {
            std::mem::forget(database);
        }
        Ok(())
    }

    fn examine_certificate(&self, path: &Path, text: &str, findings: &mut Findings) -> Result<(), Diagnostic> {
        findings.is_not_a_session = true;
        let name = path.display().to_string();
        let verdict = self.check_certificate(&name, text)?;
        findings.verdict = render::certificate::accepted(&verdict, &name, self.flags.settings().style);
        findings.warnings = verdict.description.warnings;
        Ok(())
    }

    fn print_verdicts(&self, paths: &[SessionPath], console: &mut dyn Console) {
        let mut failed = 0;
        let mut noun = "session";
        let print = |findings: Findings| {
            for error in &findings.errors {
                console.report(error);
            }
            console.print(&findings.verdict);
            // The warnings come after the errors, so that the first place named is the line that was refused.
            console.report_warnings(&findings.warnings);
            failed += usize::from(!findings.errors.is_empty());
            if findings.is_not_a_session {
                noun = "file";
            }
        };
        in_order(paths, |path| self.findings(path), print);
        if paths.len() > 1 {
            let summary = Text::of(Tone::Plain, format!("{} verified, ", plural(paths.len() - failed, noun)));
            console.print(&summary.and(if failed > 0 { Tone::Bad } else { Tone::Plain }, format!("{failed} failed")));
        }
    }
}
