//! Times whole processes.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const POLYPROOF: &str = env!("CARGO_BIN_EXE_polyproof");
/// The argument that makes this program start another and report on it.
pub const MEASURE: &str = "measure";

/// A program with its arguments, and words that it must print for a run to count.
pub struct Job {
    pub command: Vec<String>,
    pub success: &'static str,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Cost {
    pub fn time(self) -> String {
        duration(self.seconds)
    }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.001 => format!("{:.1} µs", seconds * 1e6),
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs a command, and prints its time and peak memory after its output.
///
/// A child starts out with its parent's peak memory, so the parent must be a small process of its own.
pub fn report_on(command: &[String]) {
    let start = Instant::now();
    let child =
        Command::new(&command[0]).args(&command[1..]).spawn().unwrap_or_else(|error| panic!("{}: {error}", command[0]));
    let usage = child.wait4().expect("the child can be waited for");
    println!("\n{} {}", start.elapsed().as_secs_f64(), usage.rusage.maxrss as f64 / 1e6);
}

fn run(job: &Job) -> Cost {
    let done = Command::new(std::env::current_exe().unwrap())
        .arg(MEASURE)
        .args(&job.command)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let (output, errors) = (String::from_utf8_lossy(&done.stdout), String::from_utf8_lossy(&done.stderr));
    assert!(output.contains(job.success) && !output.contains("?Error"), "{:?} failed:\n{output}{errors}", job.command);
    let figures: Vec<f64> = output.lines().last().unwrap().split(' ').map(|figure| figure.parse().unwrap()).collect();
    Cost { seconds: figures[0], megabytes: figures[1] }
}

/// The medians of several runs. The jobs take turns, so that a slow moment of the machine falls on all alike.
pub fn side_by_side(jobs: &[Job], runs: usize) -> Vec<Cost> {
    let rounds: Vec<Vec<Cost>> = (0..runs).map(|_| jobs.iter().map(run).collect()).collect();
    let middle =
        |place: usize, figure: fn(Cost) -> f64| median(rounds.iter().map(|round| figure(round[place])).collect());
    (0..jobs.len())
        .map(|place| Cost {
            seconds: middle(place, |cost| cost.seconds),
            megabytes: middle(place, |cost| cost.megabytes),
        })
        .collect()
}

/// The median time in which the prompt, fed through a pipe, answers each command of a round.
pub fn answer_times(session: &Path, round: &[&str]) -> Vec<f64> {
    let mut child = Command::new(POLYPROOF)
        .arg(session)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    // Each command is followed by one whose answer marks the end of its own.
    let mut ask = |command: &str| {
        let start = Instant::now();
        input.write_all(format!("{command}\nshow true_intro\n").as_bytes()).unwrap();
        assert!((&mut output).lines().any(|line| line.unwrap().starts_with("true_intro")), "the prompt ended");
        start.elapsed().as_secs_f64()
    };
    ask("");
    let rounds: Vec<Vec<f64>> = (0..21).map(|_| round.iter().map(|command| ask(command)).collect()).collect();
    child.kill().and_then(|()| child.wait()).unwrap();
    (0..round.len()).map(|place| median(rounds.iter().map(|times| times[place]).collect())).collect()
}
