//! Runs a program on a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};

use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

/// The program, its keyboard, and what it prints.
pub type Spawned = (Box<dyn Child + Send + Sync>, Box<dyn Write + Send>, Receiver<Vec<u8>>);

pub fn spawn(command: CommandBuilder, size: PtySize) -> Spawned {
    let pair = native_pty_system().openpty(size).unwrap();
    let program = pair.slave.spawn_command(command).unwrap();
    let mut reader = pair.master.try_clone_reader().unwrap();
    let (sender, output) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = [0; 4096];
        while let Ok(read @ 1..) = reader.read(&mut bytes)
            && sender.send(bytes[..read].to_vec()).is_ok()
        {}
    });
    (program, pair.master.take_writer().unwrap(), output)
}
