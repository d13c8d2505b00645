//! Drops the rest of a paste, where the terminal does not mark pastes and sends them as keys.

use super::helper::Editor;

/// Drops the input that is already waiting, and counts its lines.
#[cfg(unix)]
pub fn discard(editor: &mut Editor) -> usize {
    /// A terminal holds a few kilobytes, and takes in more of a long paste only when those are read.
    const REFILL: std::time::Duration = std::time::Duration::from_millis(50);
    let Ok(_redirection) = unix::Redirection::begin() else { return 0 };
    let mut skipped = 0;
    loop {
        let mut lines = 0;
        // The editor has read ahead into a buffer of its own, so only it can give the lines up.
        while let Ok(line) = editor.readline("") {
            lines += super::lines::filled_lines(&line);
        }
        // The last line of a paste may have no end.
        if editor.helper().is_some_and(|helper| helper.saw_text()) {
            lines += 1;
        }
        if lines == 0 {
            return skipped;
        }
        skipped += lines;
        std::thread::sleep(REFILL);
    }
}

#[cfg(not(unix))]
pub fn discard(_: &mut Editor) -> usize {
    0
}

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{Result, stdin, stdout};
    use std::os::fd::{AsFd, OwnedFd};
    use std::os::unix::fs::OpenOptionsExt;

    use nix::fcntl::OFlag;
    use nix::unistd::{dup2_stdin, dup2_stdout, ttyname};

    /// While this lives, reading does not wait and nothing is drawn.
    pub struct Redirection {
        input: OwnedFd,
        output: OwnedFd,
    }

    impl Redirection {
        pub fn begin() -> Result<Self> {
            let redirection =
                Self { input: stdin().as_fd().try_clone_to_owned()?, output: stdout().as_fd().try_clone_to_owned()? };
            // The terminal is opened anew, since the flag would otherwise reach the shell that started us.
            let flags = (OFlag::O_NONBLOCK | OFlag::O_NOCTTY).bits();
            dup2_stdin(File::options().read(true).custom_flags(flags).open(ttyname(stdin())?)?)?;
            dup2_stdout(File::options().write(true).open("/dev/null")?)?;
            Ok(redirection)
        }
    }

    impl Drop for Redirection {
        fn drop(&mut self) {
            // Both descriptors are open, so neither call can fail.
            let _ = (dup2_stdin(&self.input), dup2_stdout(&self.output));
        }
    }
}
