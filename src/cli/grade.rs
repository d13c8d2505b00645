//! `grade`: marks each submission in a process of its own, which is stopped if it takes too much time or memory.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::arguments::{Flags, Grade, MarkOne};
use super::discovery::{SessionPath, sessions_among};
use super::parallel::in_order;
use super::progress;
use crate::grading::{Mark, Progress, Sheet, Submission, Verdict};
use crate::render::{Console, Text, marks};
use crate::support::limits;
use crate::syntax::{Diagnostic, list, source};

pub fn run(flags: &Flags, request: &Grade, console: &mut dyn Console) -> Result<(), Diagnostic> {
    let exercises = Sheet::read(&request.sheet, flags.settings().made_sound())?.exercises();
    let program = std::env::current_exe().map_err(|error| {
        Diagnostic::unreadable(format!("cannot find this program's own file: {}", source::describe(&error)))
    })?;
    let mut paths = Vec::new();
    for path in &request.submissions {
        paths.extend(submissions_at(path, &request.sheet, console)?);
    }
    let progress = progress::Progress::new(|| paths.len() as u64);
    let grader = Grader { program, flags, request, exercises: &exercises };
    let mut submissions = Vec::new();
    in_order(
        &paths,
        |found| grader.grade(found),
        |submission| {
            progress.advance(1);
            submissions.push(submission);
        },
    );
    drop(progress);
    console.print(&match (request.csv, request.json) {
        (true, _) => Text::plain(marks::csv(&exercises, &submissions).trim_end()),
        (_, true) => Text::plain(marks::to_json(&submissions)),
        _ => marks::table(&exercises, &submissions),
    });
    Ok(())
}

/// A link could lead to the solutions, or to a classmate's work, so none is followed below the path that was named.
fn submissions_at(path: &Path, sheet: &Path, console: &mut dyn Console) -> Result<Vec<SessionPath>, Diagnostic> {
    path.symlink_metadata().map_err(|error| source::unreadable_file(path, &error))?;
    let mut others = Vec::new();
    let mut found = sessions_among(path, &mut |other| others.push(other.display().to_string()));
    if !others.is_empty() {
        let warning = Diagnostic::warning(format!("not marked, since not named *.proof: {}", list(others, "and")));
        console.report(&warning.help("to mark such a file, name it on the command line"));
    }
    if let [SessionPath { path: only, error: Some(error) }] = &found[..]
        && only == path
    {
        return Err(error.clone());
    }
    found.retain(|found| {
        found.path == path || found.path.is_symlink() || found.path.canonicalize().ok() != sheet.canonicalize().ok()
    });
    for found in &mut found {
        let mut below = found.path.ancestors().take_while(|part| *part != path);
        if found.path.is_symlink() || below.any(Path::is_symlink) {
            found.error =
                Some(Diagnostic::unreadable("this is a link to another file").help("hand in the file itself"));
        }
    }
    Ok(found)
}

struct Grader<'a> {
    program: PathBuf,
    flags: &'a Flags,
    request: &'a Grade,
    exercises: &'a [String],
}

impl Grader<'_> {
    fn grade(&self, found: &SessionPath) -> Submission {
        let mut marks = vec![None; self.exercises.len()];
        let stopped = match &found.error {
            Some(error) => Err(error.clone()),
            None => self.fill_in(&found.path, &mut marks),
        };
        let mark = |(mark, name): (Option<Mark>, &String)| match (mark, &stopped) {
            (Some(mark), _) => mark,
            (None, Err(error)) => Mark::of_error(name, error),
            (None, Ok(line)) => {
                let reason = "the time or memory for this file ran out here; remove or shorten what is slow".into();
                Mark::failed(name, Verdict::Limit, reason, *line)
            }
        };
        Submission {
            file: found.path.display().to_string(),
            exercises: marks.into_iter().zip(self.exercises).map(mark).collect(),
        }
    }

    /// A proof may take half of the time that is left. If it takes more, or ends the process, the file is run again
    /// without it. Returns the line at which the last run was stopped.
    fn fill_in(&self, path: &Path, marks: &mut [Option<Mark>]) -> Result<Option<usize>, Diagnostic> {
        let end = Instant::now() + Duration::from_secs(self.request.time_limit);
        let mut given_up = Vec::new();
        loop {
            let failed = |error| Diagnostic::limit(format!("cannot start the checker: {}", source::describe(&error)));
            let (mut child, told) = self.start(path, &given_up).map_err(failed)?;
            let mut at = None;
            let mut deadline = end;
            let mut is_done = false;
            while let Some(left) = deadline.checked_duration_since(Instant::now())
                && let Ok(progress) = told.recv_timeout(left)
            {
                match progress {
                    Progress::At(line) => {
                        at = Some(line);
                        deadline = end - end.saturating_duration_since(Instant::now()) / 2;
                    }
                    Progress::Marked(mark) => {
                        if let Some(place) = self.exercises.iter().position(|name| *name == mark.name) {
                            marks[place] = Some(mark);
                        }
                    }
                    Progress::Done => is_done = true,
                }
            }
            // It may have ended by itself.
            let _ = child.kill();
            let _ = child.wait();
            match at {
                Some(line) if !is_done && !given_up.contains(&line) && Instant::now() < end => given_up.push(line),
                _ => return Ok(at),
            }
        }
    }

    fn start(&self, path: &Path, given_up: &[usize]) -> std::io::Result<(Child, Receiver<Progress>)> {
        let mut command = Command::new(&self.program);
        command
            .arg("mark-one")
            .args(self.flags.as_arguments())
            .arg(format!("--memory-limit={}", self.request.memory_limit));
        command
            .args(given_up.iter().map(|line| format!("--given-up={line}")))
            .arg("--")
            .args([&self.request.sheet, path]);
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let output = BufReader::new(child.stdout.take().expect("the output is piped"));
        let (sender, told) = mpsc::sync_channel(64);
        let forward = move || {
            let mut messages = output.lines().map_while(|line| serde_json::from_str(&line.ok()?).ok());
            messages.try_for_each(|progress| sender.send(progress))
        };
        if let Err(error) = std::thread::Builder::new().spawn(forward) {
            child.kill()?;
            return Err(error);
        }
        Ok((child, told))
    }
}

/// The other process. It writes its progress as lines of JSON.
pub fn mark_one(flags: &Flags, request: &MarkOne) -> Result<(), Diagnostic> {
    limit_memory(request.memory_limit);
    let sheet = Sheet::read(&request.sheet, flags.settings().made_sound())?;
    let mut tell = |progress: Progress| {
        let line = serde_json::to_string(&progress).expect("progress is plain data") + "\n";
        if std::io::stdout().write_all(line.as_bytes()).is_err() {
            std::process::exit(2);
        }
    };
    match source::read(&request.submission, limits::SUBMISSION_BYTES) {
        Ok(text) => sheet.mark(&request.submission.display().to_string(), &text, &request.given_up, &mut tell),
        Err(error) => {
            for name in sheet.exercises() {
                tell(Progress::Marked(Mark::of_error(&name, &error)));
            }
            tell(Progress::Done);
        }
    }
    Ok(())
}

#[cfg(unix)]
fn limit_memory(mebibytes: u64) {
    use nix::sys::resource::{Resource, setrlimit};
    // This fails only if a lower limit is in force already.
    let _ = setrlimit(Resource::RLIMIT_DATA, mebibytes << 20, mebibytes << 20);
    let _ = setrlimit(Resource::RLIMIT_CORE, 0, 0);
}

/// Elsewhere only the limits of every session hold.
#[cfg(not(unix))]
fn limit_memory(_: u64) {}
