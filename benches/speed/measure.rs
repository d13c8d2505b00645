//! Times whole processes.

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
    /// The processor time, summed over all cores.
    pub processor_seconds: f64,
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

/// Runs a command, and prints its times and peak memory after its output.
///
/// A child starts out with its parent's peak memory, so the parent must be a small process of its own.
pub fn report_on(command: &[String]) {
    let start = Instant::now();
    let child =
        Command::new(&command[0]).args(&command[1..]).spawn().unwrap_or_else(|error| panic!("{}: {error}", command[0]));
    let usage = child.wait4().expect("the child can be waited for").rusage;
    let seconds = start.elapsed().as_secs_f64();
    println!("\n{seconds} {} {}", (usage.utime + usage.stime).as_secs_f64(), usage.maxrss as f64 / 1e6);
}

fn run(job: &Job) -> Cost {
    let done = Command::new(std::env::current_exe().unwrap())
        .arg(MEASURE)
        .args(&job.command)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&done.stdout);
    let errors = String::from_utf8_lossy(&done.stderr);
    assert!(output.contains(job.success) && !output.contains("?Error"), "{:?} failed:\n{output}{errors}", job.command);
    let figures: Vec<f64> = output.lines().last().unwrap().split(' ').map(|figure| figure.parse().unwrap()).collect();
    Cost { seconds: figures[0], processor_seconds: figures[1], megabytes: figures[2] }
}

/// The medians of several runs. The jobs take turns, so that a slow moment of the machine falls on all alike.
pub fn side_by_side(jobs: &[Job], runs: usize) -> Vec<Cost> {
    let rounds: Vec<Vec<Cost>> = (0..runs).map(|_| jobs.iter().map(run).collect()).collect();
    let middle =
        |place: usize, figure: fn(Cost) -> f64| median(rounds.iter().map(|round| figure(round[place])).collect());
    (0..jobs.len())
        .map(|place| Cost {
            seconds: middle(place, |cost| cost.seconds),
            processor_seconds: middle(place, |cost| cost.processor_seconds),
            megabytes: middle(place, |cost| cost.megabytes),
        })
        .collect()
}

/// The large job's time and memory, as multiples of the small job's. Each ratio is of two runs in a row, since the
/// machine may change its pace between rounds.
pub fn factors([small, large]: &[Job; 2], runs: usize) -> [f64; 2] {
    let pairs: Vec<[Cost; 2]> = (0..runs).map(|_| [run(small), run(large)]).collect();
    let middle =
        |figure: fn(Cost) -> f64| median(pairs.iter().map(|&[small, large]| figure(large) / figure(small)).collect());
    [middle(|cost| cost.seconds), middle(|cost| cost.megabytes)]
}
