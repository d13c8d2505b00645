//! Offers back the work that an earlier prompt left unsaved.

use super::journal::Abandoned;
use super::{Terminal, filled_lines};
use crate::render::{Console, Text, Tone};
use crate::repl::shell::confirm;
use crate::repl::{Shell, saving};
use crate::syntax::{Diagnostic, plural, source};

const LINES_SHOWN: usize = 3;
const WIDEST_LINE: usize = 70;

/// Goes through the journals that were left behind, until one is taken back or the user cancels.
pub fn offer(shell: &mut Shell, terminal: &mut Terminal) {
    let Some(journal) = terminal.journal.as_ref().filter(|_| !shell.has_unsaved_work()) else {
        return terminal.store_journal(shell);
    };
    for abandoned in Abandoned::all_in(journal.folder()) {
        if filled_lines(&abandoned.text) == 0 {
            abandoned.remove();
            continue;
        }
        terminal.print(&describe(&abandoned));
        let Ok(Some(is_wanted)) = confirm(terminal, "Take it back?") else {
            terminal.print(&Text::plain("The next start offers it again."));
            break;
        };
        match settle(abandoned, is_wanted, shell, terminal) {
            Ok(()) if is_wanted => break,
            Ok(()) => {}
            Err(error) => terminal.report(&error),
        }
    }
    terminal.store_journal(shell);
}

/// Turns the journal into a session file, which stays unless the new journal has all of it.
fn settle(abandoned: Abandoned, is_wanted: bool, shell: &mut Shell, terminal: &mut Terminal) -> Result<(), Diagnostic> {
    let file = abandoned.path.with_extension("proof");
    let name = file.display().to_string();
    saving::write_atomically(&file, &abandoned.text).map_err(|error| {
        Diagnostic::unreadable(format!("cannot write {name}: {}", source::describe(&error)))
            .help("the next start offers the work again; make that folder writable")
    })?;
    if !is_wanted {
        abandoned.remove();
        terminal.print(&Text::plain("It will not be offered again. It is kept as ").and(Tone::Name, name));
        return Ok(());
    }
    let recovered = shell.recover(&file, terminal);
    terminal.store_journal(shell);
    abandoned.remove();
    terminal.print(&recovered.map_err(|error| {
        let help = format!("it is kept as {name}: put that right, and `load` it");
        Diagnostic::wrong("the work could not be taken back").help(help).because(error)
    })?);
    if terminal.journal.is_some() {
        // A spare copy does no harm.
        let _ = std::fs::remove_file(file);
    }
    Ok(())
}

fn describe(abandoned: &Abandoned) -> Text {
    let age = match abandoned.written.elapsed().unwrap_or_default().as_secs() as usize / 60 {
        0 => "a moment".into(),
        minutes @ ..120 => plural(minutes, "minute"),
        minutes @ ..2880 => plural(minutes / 60, "hour"),
        minutes => plural(minutes / 1440, "day"),
    };
    let lines: Vec<&str> = abandoned.text.lines().filter(|line| !line.trim().is_empty()).collect();
    let quote = |line: &&str| Text::of(Tone::Faint, format!("    {line:.WIDEST_LINE$}"));
    Text::of(
        Tone::Caution,
        format!("A session of {} was left unsaved {age} ago. It ends:", plural(lines.len(), "line")),
    )
    .then(lines[lines.len().saturating_sub(LINES_SHOWN)..].iter().map(quote).collect())
}
