//! `tutorial`: a guided proof, in a session of its own so that the user's is left as it was.
//!
//! The lesson in hand is the first whose aim the session does not meet. So the tutorial follows `undo`, extra steps,
//! other labels and other ways to the same line.

mod lessons;

use super::Shell;
use super::shell::{Flow, Position};
use crate::render::layout::{paragraph, prose};
use crate::render::{Console, Text, Tone};
use crate::session::Session;
use crate::syntax::{Command, Parsed, Span};
use crate::terms::Term;
use lessons::{Aim, FAREWELL, LESSONS, WELCOME};

pub struct Tutorial {
    pub shell: Shell,
    lesson: usize,
    /// For each lesson whose aim leaves no trace in the session, whether it has happened.
    happened: [bool; LESSONS.len()],
}

impl Tutorial {
    pub fn start(shell: Shell) -> (Self, Text) {
        let mut tutorial = Self { shell, lesson: 0, happened: [false; LESSONS.len()] };
        let text = prose(WELCOME).then(tutorial.lesson());
        (tutorial, text)
    }

    pub fn is_over(&self) -> bool {
        self.lesson == LESSONS.len()
    }

    /// Runs a command in the tutorial's session, and says what comes next.
    pub fn run(&mut self, parsed: &Parsed, position: Position, console: &mut dyn Console) -> Flow {
        let flow = self.shell.run(parsed.text.original(), position, console);
        if flow == Flow::Quit || matches!(parsed.command, Ok(Command::Nothing)) {
            return flow;
        }
        self.happened[self.lesson] |= match (LESSONS[self.lesson].aim, &parsed.command, flow) {
            (Aim::Mistake, Ok(Command::Step(_)), Flow::Refused) => true,
            (Aim::Typed(words), Ok(Command::AtPrompt(word, _)), Flow::Accepted) => words.contains(word),
            _ => false,
        };
        let before = std::mem::replace(&mut self.lesson, 0);
        self.lesson = (0..LESSONS.len()).find(|&lesson| !self.is_met(lesson)).unwrap_or(LESSONS.len());
        let only_looked = matches!(parsed.command, Ok(Command::AtPrompt(..)));
        console.print(&match flow {
            _ if self.is_over() => Text::plain("").then(prose(FAREWELL)),
            _ if self.lesson != before => self.lesson(),
            Flow::Refused => self.invitation("Nothing has changed. Type"),
            _ if only_looked => self.invitation("When you are ready, type"),
            _ => self.invitation("That was accepted, but is not what the lesson needs. `undo` takes it back. Type"),
        });
        flow
    }

    pub fn lesson(&mut self) -> Text {
        let heading = Text::of(Tone::Caution, format!("Tutorial {}/{}", self.lesson + 1, LESSONS.len()));
        Text::plain("").then(heading).then(prose(LESSONS[self.lesson].text)).then(self.invitation("Type"))
    }

    /// The command to type, with the label or name of each formula that it cites.
    fn invitation(&mut self, lead: &str) -> Text {
        let session = self.shell.session_mut();
        let parts = LESSONS[self.lesson].command.split(['{', '}']).enumerate();
        let command: String = parts
            .map(|(index, part)| if index % 2 == 0 { part.into() } else { cite(session, part).unwrap_or_default() })
            .collect();
        prose(&format!("{lead}:")).then(paragraph(4, Tone::Name, &command))
    }

    fn is_met(&mut self, index: usize) -> bool {
        let lesson = &LESSONS[index];
        let session = self.shell.session_mut();
        let goal = read(session, lesson.goal);
        let is_proved = goal.is_some_and(|goal| theorem_stating(session, goal).is_some());
        let is_open = session.proof().goal.as_ref().is_some_and(|open| Some(open.conclusion) == goal);
        match lesson.aim {
            Aim::Theory(name) => session.theory().is_some_and(|theory| &*theory.name == name),
            Aim::Opened => is_proved || is_open,
            Aim::Line(formula) => {
                let has_line = read(session, formula).is_some_and(|formula| line_stating(session, formula).is_some());
                is_proved || has_line || session.goal_reached()
            }
            Aim::Reached => is_proved || session.goal_reached(),
            Aim::Proved => is_proved,
            // Whoever has gone past such a lesson is not called back to it.
            Aim::Mistake | Aim::Typed(_) => self.happened[index] || index + 1 < LESSONS.len() && self.is_met(index + 1),
        }
    }
}

fn read(session: &mut Session, formula: &str) -> Option<Term> {
    session.read_term(formula, Span::all_of(formula)).ok()
}

fn line_stating(session: &mut Session, formula: Term) -> Option<String> {
    let proved = session.proof().rows.iter().filter(|row| row.line.hypotheses().is_empty());
    let lines: Vec<_> = proved.map(|row| (row.label(), row.line.formula())).collect();
    // In mode fingerprint a substituted line is not built yet.
    let terms = session.language().terms;
    let mut is_it = |line| terms.measure(line).size == terms.measure(formula).size && terms.built(line) == Ok(formula);
    lines.into_iter().find(|&(_, line)| is_it(line)).map(|(label, _)| label)
}

fn theorem_stating(session: &Session, formula: Term) -> Option<String> {
    let mut facts = session.results().iter().map(|proved| &proved.fact);
    let fact = facts.find(|fact| fact.premises().is_empty() && fact.conclusion().as_plain() == Some(formula))?;
    Some(fact.name().to_string())
}

fn cite(session: &mut Session, formula: &str) -> Option<String> {
    let formula = read(session, formula)?;
    line_stating(session, formula).or_else(|| theorem_stating(session, formula))
}
