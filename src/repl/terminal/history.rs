//! The file in which the commands of earlier runs are kept.

use std::path::Path;

use super::helper::Editor;
use crate::repl::files::write_atomically;

pub fn load(editor: &mut Editor, file: &Path) {
    repair(file);
    // There is none on the first run. Any other fault shows when it is written.
    let _ = editor.load_history(file);
}

pub fn append(editor: &mut Editor, file: &Path) -> rustyline::Result<()> {
    if let Some(folder) = file.parent() {
        std::fs::create_dir_all(folder)?;
    }
    editor.append_history(file).or_else(|_| {
        repair(file);
        editor.append_history(file)
    })
}

/// The editor gives up on a file at its first byte that is not UTF-8, so each such byte is replaced.
fn repair(file: &Path) {
    if file.is_file()
        && let Ok(bytes) = std::fs::read(file)
        && std::str::from_utf8(&bytes).is_err()
    {
        // If this fails, so does the next append, and that is reported.
        let _ = write_atomically(file, &String::from_utf8_lossy(&bytes));
    }
}
