//! Drops the rest of a paste, where the terminal does not mark pastes and sends them as keys.

use super::helper::Editor;

/// Drops the input that is already waiting, and counts its lines.
#[cfg(unix)]
pub fn discard(editor: &mut Editor) -> usize {
    /// A terminal holds a few kilobytes, and takes in more of a long paste only when those are read.
    const REFILL: std::time::Duration = std::time::Duration::from_millis(50);
    let Ok(_redirection) = super::redirection::Redirection::for_draining() else { return 0 };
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
