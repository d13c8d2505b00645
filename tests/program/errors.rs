//! The words and the layout of the errors that users meet most. `cargo insta review` shows a change.

use crate::common::Folder;

/// Each is a session that ends in its mistake.
const MISTAKES: &[&str] = &[
    "use K",
    "theory prpo",
    "theory prop\ntheoremm id: p -> p",
    "theory prop\nlemma id: p -> p",
    "theory prop\ntheorem p -> p",
    "theory prop\nuse and_lfet",
    "theory prop\nuse K(p)",
    "theory prop\nuse K with z := p",
    "theory prop\nassume (p -> q",
    "theory prop\nassume p -> q)",
    "theory prop\nassume p ->",
    "theory prop\nassume p q",
    "theory prop\nassume forall x. p",
    "theory prop\nuse K\nmp 1",
    "theory prop\nuse K\nmp 1 2",
    "theory prop\nassume p\nassume q -> r\nmp 1 2",
    "theory prop\nassume p\nassume q\nmp 1 2",
    "theory prop\nuse K(p, q) |- q -> p -> q",
    "theory prop\nassume p\nsubst 1 p := q",
    "theory prop\nuse K\nsubst 1 r := q",
    "theory prop\nassume p\nuse K\ndischarge 1 2",
    "theory prop\ntaut (p -> q) -> q -> p",
    "theory prop\ntheorem id: p -> p\nuse K\nqed",
    "theory prop\ntheorem cheat: p\nassume p\nqed",
    "theory prop\ntheorem id: p -> p\nuse id",
    "theory prop\ntheorem K: p -> p",
    "theory fol\nassume P(x)",
    "theory fol\nassume x -> p",
    "theory fol\ndeclare relation R/2\nassume R(x)",
    "theory fol\nassume x = y\ngen 1 x",
    "theory fol\nassume forall x. exists y. ~x = y\ninst 1 y",
    "theory fol\nuse all_dist(x, x = x, p)",
    "theory modal-k\nassume p\nnec 1",
    "theory prop\nload missing.proof",
    "theory prop\nsave",
    "theory prop\nhelp serach",
    "theory prop\nexplain 7",
    "theory prop\ntree",
    "tutorial now",
];

#[test]
fn typical_mistakes() {
    let folder = Folder::with(&[]);
    let report = |session: &&str| {
        let run = folder.pipe("", session);
        assert!(!run.errors.is_empty(), "{session}");
        let typed: String = session.lines().map(|line| format!("> {line}\n")).collect();
        format!("{typed}{}exit status {}\n", run.errors, run.status.unwrap())
    };
    insta::assert_snapshot!(MISTAKES.iter().map(report).collect::<Vec<_>>().join("\n"));
}
