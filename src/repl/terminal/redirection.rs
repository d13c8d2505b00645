//! Points standard input and output elsewhere for a while, since the line editor knows no other streams.

use std::fs::File;
use std::io::{IsTerminal, Result, Write, stdin, stdout};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::unistd::{dup2_stdin, dup2_stdout, ttyname};

/// Dropping it puts both streams back.
pub struct Redirection {
    input: OwnedFd,
    input_flags: OFlag,
    output: OwnedFd,
}

impl Redirection {
    fn begin() -> Result<Self> {
        stdout().flush()?;
        Ok(Self {
            input: stdin().as_fd().try_clone_to_owned()?,
            input_flags: OFlag::from_bits_retain(fcntl(stdin(), FcntlArg::F_GETFL)?),
            output: stdout().as_fd().try_clone_to_owned()?,
        })
    }

    /// Reading does not wait, and nothing is drawn.
    pub fn for_draining() -> Result<Self> {
        let redirection = Self::begin()?;
        match reopen_terminal(File::options().read(true), OFlag::O_NONBLOCK) {
            Ok(terminal) => dup2_stdin(terminal)?,
            // After `su` the terminal is another user's. The flag then reaches our parent too, until it is put back.
            Err(_) => {
                fcntl(stdin(), FcntlArg::F_SETFL(redirection.input_flags | OFlag::O_NONBLOCK))?;
            }
        }
        dup2_stdout(File::options().write(true).open("/dev/null")?)?;
        Ok(redirection)
    }

    /// The editor draws on the terminal, also while results go to a file or a pipe.
    pub fn for_editing() -> Result<Option<Self>> {
        if stdout().is_terminal() {
            return Ok(None);
        }
        let redirection = Self::begin()?;
        match reopen_terminal(File::options().write(true), OFlag::empty()) {
            Ok(terminal) => dup2_stdout(terminal)?,
            Err(_) => dup2_stdout(&redirection.input)?,
        }
        Ok(Some(redirection))
    }
}

fn reopen_terminal(options: &mut std::fs::OpenOptions, flags: OFlag) -> Result<File> {
    options.custom_flags((flags | OFlag::O_NOCTTY).bits()).open(ttyname(stdin())?)
}

impl Drop for Redirection {
    fn drop(&mut self) {
        // The descriptors are open, so none of these calls can fail.
        let _ = stdout().flush();
        let _ = (dup2_stdin(&self.input), dup2_stdout(&self.output));
        let _ = fcntl(stdin(), FcntlArg::F_SETFL(self.input_flags));
    }
}
