//! Times the prompt on a pseudo-terminal, with its line editor, history and journal.

use std::io::{Read, Write};
use std::path::Path;
use std::time::Instant;

use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

use crate::measure::POLYPROOF;

/// The line editor turns on bracketed paste each time that it starts to read.
const READY: &[u8] = b"\x1b[?2004h";
/// This is more than the history keeps, so that every command drops its oldest entry.
const HISTORY_ENTRIES: usize = 6_000;

pub struct Prompt {
    program: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    screen: Box<dyn Read + Send>,
    _home: tempfile::TempDir,
}

impl Prompt {
    /// Starts the prompt, and also returns the seconds until it was ready.
    pub fn start(argument: &Path) -> (Self, f64) {
        let home = tempfile::tempdir().unwrap();
        let entries: String = (0..HISTORY_ENTRIES).map(|line| format!("use K(p{line} -> q, r)\n")).collect();
        std::fs::create_dir(home.path().join("polyproof")).unwrap();
        std::fs::write(home.path().join("polyproof/history"), format!("#V2\n{entries}")).unwrap();
        let pair = native_pty_system().openpty(PtySize { rows: 40, cols: 100, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(POLYPROOF);
        command.arg(argument);
        command.env("XDG_STATE_HOME", home.path());
        command.env("TERM", "xterm");
        let keys = pair.master.take_writer().unwrap();
        let screen = pair.master.try_clone_reader().unwrap();
        let start = Instant::now();
        let mut prompt = Self { program: pair.slave.spawn_command(command).unwrap(), keys, screen, _home: home };
        prompt.wait();
        (prompt, start.elapsed().as_secs_f64())
    }

    /// The seconds from typing a command to the next prompt.
    pub fn answer(&mut self, command: &str) -> f64 {
        let start = Instant::now();
        self.keys.write_all(format!("{command}\r").as_bytes()).unwrap();
        self.wait();
        start.elapsed().as_secs_f64()
    }

    fn wait(&mut self) {
        let mut shown = Vec::new();
        let mut bytes = [0; 4096];
        while memchr::memmem::find(&shown, READY).is_none() {
            let read = self.screen.read(&mut bytes).ok().filter(|&read| read > 0).expect("the prompt goes on");
            shown.extend(&bytes[..read]);
        }
        let shown = String::from_utf8_lossy(&shown);
        assert!(!shown.contains("error"), "{shown}");
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        self.program.kill().unwrap();
        self.program.wait().unwrap();
    }
}
