//! `replay --step`: walks a saved session one command at a time, and can hand it over to the prompt.

use std::io::{IsTerminal, Write};
use std::path::Path;

use super::{Shell, looking};
use crate::render::replay::{show_accepted, show_verdict};
use crate::render::{Console, Streams, Text};
use crate::session::{Keep, Session, SessionFile, Settings, folder_of};
use crate::syntax::{Command, Diagnostic, Fault, Parsed, source};

const QUESTION: &str = "Enter: next, c: continue, p: prompt, q: quit ";
const LAST_QUESTION: &str = "p: prompt, Enter: leave ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Next,
    Continue,
    Prompt,
    Quit,
}

/// The shell to go on in and its first words, if the user asked for the prompt.
pub fn replay_by_steps(
    settings: Settings,
    path: &Path,
    streams: &mut Streams,
) -> Result<Option<(Shell, Text)>, Diagnostic> {
    let file = SessionFile::read(path)?;
    let mut session = settings.new_session(Keep::Everything, folder_of(path));
    let (mut choice, mut result) = (Choice::Next, Ok(()));
    for (line, command) in source::commands(&file.text) {
        let parsed = Parsed::new(command);
        let is_comment = matches!(parsed.command, Ok(Command::Nothing));
        if choice == Choice::Next && !is_comment && session.theory().is_some() {
            choice = ask(QUESTION, streams);
        }
        match choice {
            Choice::Next | Choice::Continue => {}
            Choice::Prompt => return Ok(Some(hand_over(settings, session))),
            Choice::Quit => {
                streams.report(&Diagnostic::warning(format!("{} was not checked from line {line} on", file.name)));
                // Status 0 would say that all is proved.
                streams.count(Fault::Unreadable);
                return Ok(None);
            }
        }
        result = session
            .run(&parsed, &file.name, line)
            .map(|accepted| show_accepted(&mut session, &parsed, accepted, streams));
        if result.is_err() {
            break;
        }
    }
    if let Err(error) = result.and_then(|()| show_verdict(&mut session, &file.name, streams)) {
        streams.report(&error);
    }
    Ok((ask(LAST_QUESTION, streams) == Choice::Prompt).then(|| hand_over(settings, session)))
}

/// The shell is not told the file: a bare `save` would replace it with the part that was replayed.
fn hand_over(settings: Settings, mut session: Session) -> (Shell, Text) {
    let text = Text::plain("The session is yours from here. `save FILE` keeps it.");
    let text = text.then(looking::resumed_proof(&mut session)).respelled(&session.language());
    (Shell::around(settings, session, None), text)
}

/// Answers may be piped in, one a line. When they run out, the replay goes on to its end.
fn ask(question: &str, streams: &mut Streams) -> Choice {
    let is_person = std::io::stdin().is_terminal();
    let say = |words: &str| drop(std::io::stderr().write_all(words.as_bytes()));
    loop {
        if is_person {
            say(question);
        }
        let mut answer = String::new();
        if !matches!(std::io::stdin().read_line(&mut answer), Ok(1..)) {
            say(if is_person { "\n" } else { "" });
            return Choice::Continue;
        }
        if is_person && std::io::stderr().is_terminal() && streams.has_colour() {
            // The question gives its line to the next step.
            say("\x1b[A\x1b[2K");
        }
        match answer.trim().to_lowercase().as_str() {
            "" | "n" | "next" => return Choice::Next,
            "c" | "continue" => return Choice::Continue,
            "p" | "prompt" => return Choice::Prompt,
            "q" | "quit" => return Choice::Quit,
            other => streams.report(&Diagnostic::warning(format!("`{other}` is not a choice")).help(question.trim())),
        }
    }
}
