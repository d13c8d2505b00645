//! The prompt as a person meets it, through a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

const PROGRAM: &str = env!("CARGO_BIN_EXE_polyproof");
const UP: &str = "\x1b[A";
/// Only so that a prompt that never answers fails the test and does not hang it.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    program: Box<dyn Child>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    display: vt100::Parser,
}

impl Terminal {
    /// Starts `polyproof prop` with the folder as its working folder and its home.
    fn start(folder: &Path, environment: &[(&str, &str)]) -> Self {
        let size = PtySize { rows: 120, cols: 100, ..PtySize::default() };
        let pair = native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::new(PROGRAM);
        command.arg("prop");
        command.cwd(folder);
        command.env_clear();
        command.env("HOME", folder);
        command.env("TERM", "xterm");
        environment.iter().for_each(|(name, value)| command.env(name, value));
        let program = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(read @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..read].to_vec()).is_ok()
            {}
        });
        let [rows, columns] = [size.rows, size.cols].map(|count| count.try_into().unwrap());
        let (keyboard, display) = (pair.master.take_writer().unwrap(), vt100::Parser::new(rows, columns, 0));
        let mut terminal = Self { program, keyboard, output, display };
        terminal.wait_for("prop>", 1);
        terminal
    }

    fn row(&self) -> u16 {
        self.display.screen().cursor_position().0
    }

    fn text(&self) -> String {
        self.display.screen().contents()
    }

    /// Waits until the cursor's line, at this row or below, reads so.
    #[track_caller]
    fn wait_for(&mut self, line: &str, from_row: u16) {
        let current = |terminal: &Self| terminal.display.screen().rows(0, 100).nth(terminal.row().into()).unwrap();
        while self.row() < from_row || current(self).trim_end() != line {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.display.process(&bytes),
                Err(_) => panic!("no `{line}` on the screen:\n{}", self.text()),
            }
        }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).and_then(|()| self.keyboard.flush()).unwrap();
    }

    /// Types a line, and waits for the next prompt.
    #[track_caller]
    fn enter(&mut self, line: &str, next_prompt: &str) {
        self.press(&format!("{line}\r"));
        self.wait_for(next_prompt, self.row() + 1);
    }

    fn has_colour(&self) -> bool {
        let cells =
            (0..=self.row()).flat_map(|row| (0..100).filter_map(move |column| self.display.screen().cell(row, column)));
        cells.map(vt100::Cell::fgcolor).any(|colour| colour != vt100::Color::Default)
    }

    fn quit(mut self) {
        self.press("quit\r");
        while self.output.recv_timeout(PATIENCE).is_ok() {}
        assert!(self.program.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.program.try_wait(), Ok(None)) {
            let _ = self.program.kill();
        }
    }
}

#[test]
fn a_proof_is_typed_saved_and_recalled_in_the_next_run() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(folder.path(), &[]);
    for line in ["theorem id: A -> A", "use S(A, A -> A, A)", "use K(A, A -> A)", "mp 2 2", "mp 2 1", "use K(A, A)"] {
        terminal.enter(line, "prop id>");
    }
    terminal.enter("mp 4 3", "prop id>");
    terminal.enter("qed", "prop>");
    terminal.enter("save id.proof", "prop>");
    for words in ["<prompt>:4:", "5. A → A", "This is the goal", "Proved id", "Saved id.proof"] {
        assert!(terminal.text().contains(words), "no `{words}` in:\n{}", terminal.text());
    }
    assert!(terminal.has_colour());
    terminal.quit();
    let verify =
        std::process::Command::new(PROGRAM).arg("verify").arg(folder.path().join("id.proof")).output().unwrap();
    assert!(verify.status.success());

    let mut terminal = Terminal::start(folder.path(), &[("NO_COLOR", "1")]);
    terminal.press(&UP.repeat(2));
    terminal.wait_for("prop> save id.proof", 0);
    terminal.enter("\x15mp 1 2", "prop>");
    assert!(terminal.text().contains("error") && !terminal.has_colour());
    terminal.quit();
}

#[test]
fn another_theory_offers_to_save_and_an_unwritable_history_costs_one_warning() {
    let folder = tempfile::tempdir().unwrap();
    let not_a_folder = folder.path().join("file");
    std::fs::write(&not_a_folder, "").unwrap();
    let mut terminal = Terminal::start(folder.path(), &[("XDG_STATE_HOME", not_a_folder.to_str().unwrap())]);
    terminal.enter("use K(p, q)", "prop>");
    terminal.enter("theory fol", "The session is not saved. Save it first? [y/n]");
    terminal.enter("y", "File name:");
    terminal.enter("old.proof", "fol>");
    assert!(std::fs::read_to_string(folder.path().join("old.proof")).unwrap().ends_with("theory prop\nuse K(p, q)\n"));
    assert_eq!(terminal.text().matches("history cannot be kept").count(), 1);
    terminal.quit();
}
