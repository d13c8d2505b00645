//! Keeps the transcripts and the example sessions of the README and of `docs/` true.

use std::path::Path;

use crate::common::Folder;

/// The name and the text of each page.
fn pages() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths =
        root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap().replace('\r', ""))).collect()
}

/// Fenced blocks with their language, and indented ones with none.
fn blocks(page: &str) -> Vec<(&str, String)> {
    let mut blocks = Vec::new();
    for (index, part) in page.split("```").enumerate() {
        if index % 2 == 1 {
            blocks.extend(part.split_once('\n').map(|(language, text)| (language, text.into())));
            continue;
        }
        for paragraph in part.split("\n\n").filter(|paragraph| paragraph.starts_with("    ")) {
            blocks.push(("", paragraph.lines().map(|line| format!("{}\n", line.trim_start())).collect()));
        }
    }
    blocks
}

#[test]
fn each_example_session_is_accepted() {
    let mut sessions = 0;
    for (name, page) in pages() {
        // A session may load the theory that was shown last before it.
        let mut theory = String::new();
        for (language, text) in blocks(&page) {
            if language == "yaml" {
                theory = text;
            } else if let Some(rest) = text.strip_prefix("theory ") {
                let file = rest.split_whitespace().next().filter(|file| file.ends_with(".yaml"));
                let folder = Folder::with(file.map(|file| (file, theory.as_str())).as_slice());
                assert_eq!(folder.pipe("", &text).exits(0).errors, "", "{name}");
                sessions += 1;
            }
        }
    }
    assert!(sessions >= 2);
}

/// The command on a line such as `prop id> qed`, and the prompt before it.
fn typed(line: &str) -> Option<(&str, &str)> {
    line.split_once("> ").filter(|(prompt, _)| {
        prompt.starts_with(char::is_alphabetic)
            && prompt.ends_with(char::is_alphanumeric)
            && prompt.split(' ').count() <= 2
    })
}

/// A transcript starts with `$ polyproof` and its arguments, which must fix the digits with `--seed`.
#[test]
fn each_transcript_is_what_the_program_prints() {
    let mut transcripts = 0;
    for (name, page) in pages() {
        for (_, text) in blocks(&page) {
            let Some((arguments, rest)) = text.strip_prefix("$ polyproof ").and_then(|text| text.split_once('\n'))
            else {
                continue;
            };
            let answer = |input: &str| Folder::with(&[]).pipe(arguments, input).output;
            let mut input = String::new();
            let mut printed = answer("");
            let mut actual = printed.clone();
            for (prompt, command) in rest.lines().filter_map(typed) {
                input += &format!("{command}\n");
                let before = std::mem::replace(&mut printed, answer(&input));
                actual += &format!("{prompt}> {command}\n{}", &printed[before.len()..]);
            }
            assert!(rest == actual, "{name} should show:\n{actual}");
            transcripts += 1;
        }
    }
    assert!(transcripts >= 1);
}
