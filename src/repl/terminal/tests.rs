use std::path::Path;

use super::journal::{Abandoned, Journal, unsaved_session};
use super::{completion, helper, highlight};
use crate::render::{Console, Text};
use crate::repl::Shell;
use crate::repl::shell::{Flow, Position};
use crate::session::Settings;
use crate::signature::Style;
use crate::syntax::Diagnostic;
use crate::terms::{Checking, Mode};

#[derive(Default)]
struct Said(String);

impl Console for Said {
    fn print(&mut self, text: &Text) {
        self.0 += &text.render(false);
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        self.0 += &diagnostic.title;
    }
}

#[track_caller]
fn answer(shell: &mut Shell, command: &str, expected: Flow) -> String {
    let mut said = Said::default();
    assert!(shell.run(command, Position { file: "test", line: 1 }, &mut said) == expected, "{command}: {}", said.0);
    said.0
}

#[track_caller]
fn accept(shell: &mut Shell, commands: &str) -> String {
    commands.lines().map(|command| answer(shell, command, Flow::Accepted)).collect()
}

fn after(commands: &str) -> Shell {
    let mut shell = Shell::new(Settings { checking: Checking::default(), style: Style::Unicode });
    accept(&mut shell, commands);
    shell
}

fn transcript(shell: &Shell) -> String {
    shell.session().transcript(Path::new("."))
}

#[test]
fn completion_depends_on_the_place() {
    let shell = after("theory fol\nlet claim := p\ndeclare relation Prime/1\nuse K\nqed my-fact\nfirst. use K");
    let cases = [
        ("disch", "discharge "),
        ("7. as", "7. assume "),
        ("use my-", "use my-fact"),
        ("mp 1 f", "mp 1 first "),
        ("taut p from fi", "taut p from first "),
        ("use K(p, cl", "use K(p, claim"),
        ("assume p->Pr", "assume p->Prime"),
        ("theory modal-s4", "theory modal-s4"),
        ("include quan", "include quantifiers"),
        ("load Cargo.t", "load Cargo.toml"),
        ("save x --f", "save x --force "),
        ("help formu", "help formulas"),
        ("set sc", "set scheme "),
        ("set mode f", "set mode fingerprint"),
        ("assume p\\to", "assume p→"),
        ("assume (\\fora", "assume (∀"),
        ("assume \\phi1", "assume φ1"),
        ("use K \\vd", "use K ⊢"),
    ];
    for (typed, completed) in cases {
        let found = completion::complete(shell.session(), typed);
        let kept = &typed[..typed.len() - found.replaced];
        let lines: Vec<String> = found.candidates.iter().map(|pair| format!("{kept}{}", pair.replacement)).collect();
        assert_eq!(lines, [completed]);
    }
    for typed in ["use fir", "mp my", "7. sav", "theorem cl", "use K # cl", "assume \\nosuch"] {
        assert!(completion::complete(shell.session(), typed).candidates.is_empty(), "{typed}");
    }
}

#[test]
fn any_start_of_a_line_can_be_completed_hinted_and_coloured() {
    let lines = ["(α) use\u{a0}K(φ → [ψ), \\é) # (\n  ]] \"", "apply  (,é", "load\u{2003}~/é/\"", "1.", "é\\'1 /\\p"];
    for mut shell in [after(""), after("theory modal-k")] {
        for (line, cursor) in lines.iter().flat_map(|line| line.char_indices().map(move |(at, _)| (line, at))) {
            let before = &line[..cursor];
            assert!(before.is_char_boundary(cursor - completion::complete(shell.session(), before).replaced));
            helper::usage(&mut shell, before);
            assert_eq!(highlight::highlight(shell.session(), line, Some(cursor)).render(false), *line);
        }
    }
}

#[test]
fn undo_redo_and_abort_move_through_the_transcript() {
    let mut shell = after("theory prop\ntheorem t: p |- q -> p\nuse K(p, q)\n# why\nmp 1 2");
    let whole = transcript(&shell);
    assert_eq!(accept(&mut shell, "undo 2"), "Took back `mp 1 2`\nTook back `use K(p, q)`");
    for refused in ["undo 3", "undo 0", "undo x", "redo 3", "abort 1"] {
        answer(&mut shell, refused, Flow::Refused);
    }
    assert!(accept(&mut shell, "redo\nredo").contains("This is the goal"));
    assert!(accept(&mut shell, "abort").starts_with("Dropped t (3 commands)"));
    answer(&mut shell, "abort", Flow::Refused);
    accept(&mut shell, "redo");
    assert_eq!(transcript(&shell), whole);
    accept(&mut shell, "undo\nuse S");
    assert_eq!(answer(&mut shell, "redo", Flow::Refused), "there is nothing to redo");
}

#[test]
fn a_setting_or_a_redo_that_fails_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("library.proof");
    std::fs::write(&library, "theory prop").unwrap();
    let mut shell = after(&format!("theory prop\nuse K\ninclude {}\nset mode fingerprint", library.display()));
    assert!(accept(&mut shell, "set scheme paper").contains("can accept false theorems"));
    assert!(shell.has_unsaved_work() && accept(&mut shell, "set output ascii\nshow K").contains("->"));
    std::fs::remove_file(library).unwrap();
    for refused in ["set mode exact", "set rounds 0", "set seed -1", "set colour red"] {
        answer(&mut shell, refused, Flow::Refused);
    }
    assert_eq!(shell.session().terms().fingerprints().checking().mode, Mode::Fingerprint);
    accept(&mut shell, "undo 2");
    answer(&mut shell, "redo 2", Flow::Refused);
    assert_eq!(transcript(&shell), "format 1\ntheory prop\n");
}

#[test]
fn save_replaces_only_what_the_session_wrote() {
    let folder = tempfile::tempdir().unwrap();
    let [one, other] = ["one.proof", "other.proof"].map(|name| folder.path().join(name).display().to_string());
    let mut shell = after(&format!("theory prop\nsave {one}\nsave {other}\nuse K\nsave {one}\nuse S"));
    std::fs::write(&one, "# edited").unwrap();
    assert!(answer(&mut shell, "save", Flow::Refused).contains("was changed by another program"));
    assert_eq!(std::fs::read_to_string(one).unwrap(), "# edited");
}

#[test]
fn a_journal_follows_the_session_and_is_free_only_when_its_prompt_has_ended() {
    let folder = tempfile::tempdir().unwrap();
    let (mut shell, mut journal) = (after(""), Journal::new(folder.path().into()));
    for command in
        ["theory fol", "use K", "theory prop", "use K(p,\n q)", "# note", "undo", "redo", "set seed 1", "use S"]
    {
        answer(&mut shell, command, Flow::Accepted);
        journal.follow(&mut shell).unwrap();
    }
    assert_eq!(Abandoned::all_in(folder.path()).count(), 0);
    drop(journal);
    assert_eq!(Abandoned::all_in(folder.path()).next().unwrap().text, transcript(&shell));
    assert_eq!(unsaved_session("theory prop\nsave\nuse K\nuse S(p"), "theory prop\nuse K\n");
    assert_eq!(unsaved_session("theory prop\nuse K\nsave\n"), "");
}
