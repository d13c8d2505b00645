//! `import` and `import --check`.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::common::Folder;

const PM: &str = "\
A header, with no semicolon in it.
--------------------
(~ P v P); ! *2.1 (AB 9->7)
(~ ~ P -> P); ! Result of proof
DD2DD2D13DD2D1311; ! 17 steps

((P ^ Q) -> (P ^ Q)); ! Someone's law
(P -> P); ! Result of proof
DD2
11; ! 5 steps
";

const SUMMARY: &str = "\
% Identity, then reflexivity under a box.
    CpCqp = 1
    CCpCqrCCpqCpr = 2
    CLpp = a
[0] Cpp = DD211
[1] LCNqNq = N[0]
[2] CLLpLp = a
[3] CNpNp = Da[1]
";

const MODAL: &str = "\
Prose (with a bracket) and no line of dashes.
Proof system configuration: pmGenerator -c -n -N -1 -s CpCqp,CCpCqrCCpqCpr,CCNpNqCqp,CLpp,CLpLLp,CpNLNp  (or -s CpCqp)

(□ □ Q ->
  □ Q)
; ! Axiom4
(□ P -> P); ! Result of proof
4; ! 1 step

□ (P -> ◇ P); ! Possible
□ (P -> ~ □ ~ P); ! Result of proof
N6; ! 2 steps
";

const TABLE: &str = "\
dProofs5.txt:12               3 Cpp      DD211:C0.0
dProofs3-unfiltered3+.txt:4   7 CCpqCpp  D21:CC0.1C0.0 [instance of CpCqq]
";

/// The session of a file that imports, verifies and passes `--check`.
pub fn imported(text: &str) -> String {
    let folder = Folder::with(&[("in", text)]);
    let session = folder.run("import in").exits(0).output;
    Folder::with(&[("s.proof", &session)]).run("verify s.proof").exits(0);
    folder.run("import --check in").exits(0).prints(&format!("✓ in: {} proof", session.matches("\nqed").count()));
    session
}

#[track_caller]
fn imports_with(text: &str, lines: &[&str]) {
    let session = imported(text);
    for line in lines {
        assert!(session.lines().any(|found| found == *line), "no `{line}` in {session}");
    }
}

/// Both commands give this one error.
#[track_caller]
fn refused(text: &str, status: i32, words: &str) {
    let folder = Folder::with(&[("in", text)]);
    for command in ["import in", "import --check in"] {
        let run = folder.run(command).exits(status).reports(words);
        assert_eq!(run.errors.matches("error:").count(), 1, "{run:#?}");
    }
}

/// A comment that makes a few lines fill more than one of the blocks in which a file is read.
fn long_comment() -> String {
    format!("! {}\n", "x".repeat(200_000))
}

#[test]
fn each_format_is_recognized_and_verifies() {
    let pm = imported(PM);
    assert!(pm.contains("theorem pm2_1: ~~P -> P") && pm.contains("theorem someone: ~(P -> ~Q) -> ~(P -> ~Q)"), "{pm}");
    let summary = imported(SUMMARY);
    for expected in ["theory modal-k", "axiom axioma: []p -> p", "theorem lemma1: [](~q -> ~q)", "use lemma1"] {
        assert!(summary.contains(expected), "{summary}");
    }
    assert!(imported("DD211\n\nD13\n").contains("theorem line3: p -> (~q -> ~r) -> r -> q"));
}

#[test]
fn a_wrong_proof_is_named_and_kept_and_the_others_go_on() {
    let folder = Folder::with(&[
        ("pm", &PM.replace("(~ P v P)", "(P v P)")),
        ("s", &SUMMARY.replace("Cpp = DD211", "Cpq = DD211")),
    ]);
    let run = folder.run("import pm").exits(1).reports("error: *2.1: ").reports("pm:3:1").prints("# WRONG, *2.1");
    Folder::with(&[("s.proof", &run.prints("theorem someone").output)]).run("verify s.proof").exits(1);
    folder.run("import s").exits(1).reports("error: [0]: ").reports("[1]: it cites [0]").prints("theorem lemma2");
}

#[test]
fn unreadable_imports_name_their_place() {
    for (text, words) in
        [("DD21\n", "in:1:1"), ("DD2119\n", "in:1:6"), ("CpC = 1\n", "stops short"), ("% nothing\n", "holds no proof")]
    {
        refused(text, 2, words);
    }
}

#[test]
fn a_header_needs_no_dashes_and_may_give_the_axioms() {
    let expected = [
        "theory modal-k",
        "axiom axiom4: []p -> p",
        "theorem axiom4_2: [][]Q -> []Q",
        "theorem possible: [](P -> ~[]~P)",
    ];
    imports_with(MODAL, &expected);
    refused(&MODAL.replace("N6;", "N7;"), 2, "no axiom or earlier lemma `7`");
    refused(&MODAL.replace("N6;", "N5;"), 1, "Possible: ");
    refused(&MODAL.replace("-s CpCqp,", "-i CpCqp,"), 2, "does not give the axioms");
}

#[test]
fn an_operator_of_the_axioms_is_no_abbreviation() {
    let text = "Proof system configuration: pmGenerator -c -s CK0.1M0\n((P ^ Q) -> ◇ P);\n((P ^ Q) -> ◇ P);\n1;\n";
    imports_with(text, &["theorem theorem1: P & Q -> <>P"]);
}

#[test]
fn the_start_of_a_formula_is_not_taken_for_a_header() {
    imports_with("R ->\n(Q -> R);\n(P -> (Q -> P));\n1;\n", &["theorem theorem1: R -> Q -> R"]);
}

#[test]
fn the_verdict_is_one_line_that_names_the_cited_axioms() {
    let folder = Folder::with(&[("modal", MODAL), ("table", TABLE)]);
    assert_eq!(
        folder.run("import --check modal").exits(0).output,
        "✓ modal: 2 proofs in modal-k, checked exactly; rests on the declared axioms axiom4 (□p → p), axiom6 (p → ¬□¬p)\n"
    );
    assert_eq!(folder.run("import --check --ascii table").output, "ok table: 2 proofs in prop, checked exactly\n");
}

#[test]
fn conclusions_in_lists_and_tables_are_checked() {
    imports_with(TABLE, &["theorem line1: p -> p", "theorem line2: (p -> q) -> p -> p"]);
    imports_with("DD211:CN1N1, 1\n", &["theorem line1: ~q -> ~q", "theorem line1_2: p -> q -> p"]);
    refused(&TABLE.replace("3 Cpp", "3 Cpq"), 1, "line 1: ");
    refused(&TABLE.replace(":C0.0", ":C0.1"), 1, "line 1: ");
    refused("D11,1:C0C1.1,D12\n", 1, "line 1, proof 2: ");
    refused("D11\nDD211:C0\nD12\n", 2, "line 2: this formula stops short");
    refused("NDD211:C0.0\n", 1, "line 1: ");
}

#[test]
fn a_label_may_hold_a_comma_or_a_colon() {
    imports_with("[a,b:c] = DD211\nD1[a,b:c]\n", &["theorem line2: p -> q -> q"]);
}

#[test]
fn numbers_are_variables() {
    let session = imported("C0C1.0 = 1\n[0] C10C1C30.1 = D11\n");
    assert!(session.contains("theorem lemma0: z -> q -> p30 -> q") && !session.contains("axiom"), "{session}");
    refused("1:C0Cqp\n", 2, "both letters and numbers");
    refused("1:C0.C1.0\n", 2, "`.` is neither");
}

#[test]
fn operators_have_their_meanings_or_are_refused_by_name() {
    imports_with("CBpNqCFpqGpBqr = 1\n1\n", &["axiom axiom1: (~q -> p) -> ~(p -> q) -> ~((r -> q) -> p)"]);
    imports_with("CJpVDOXpq = 1\n1\n", &["axiom axiom1: xor(p, true) -> nand(false, nor(p, q))"]);
    for letter in ["S", "U", "Z", "P"] {
        refused(&format!("C{letter}pp = 1\n"), 2, &format!("operator `{letter}`"));
    }
}

#[test]
fn the_files_of_a_generated_system_have_the_axioms_of_its_definition() {
    let folder = Folder::with(&[
        ("s/!.def", "[0123]\n(1) CL0.0    -    CLpp\n(2) C0C1.0    -    CpCqp\n#iterations;1:2\n"),
        ("s/dProofs-withConclusions/dProofs3.txt", "D21:C0CL1.1"),
        ("s/top1SmallestConclusions.txt", "dProofs1.txt:1 4 CLpp 1:CL0.0"),
        ("s/mine.txt", "1:CL0.0"),
        ("t/!.def", "nothing"),
        ("t/dProofs1.txt", "1"),
    ]);
    folder.run("import --check s/dProofs-withConclusions/dProofs3.txt").exits(0).prints("axiom1 (□p → p)");
    folder.run("import s/top1SmallestConclusions.txt").exits(0).prints("axiom axiom1: []p -> p");
    folder.run("import --check s/mine.txt").exits(1);
    folder.run("import t/dProofs1.txt").exits(2).reports("lists no axiom");
}

#[test]
fn a_file_of_another_kind_gets_one_message() {
    for text in
        ["theory prop\nuse K\nqed one\n", "[package]\nname = 1\n", "f(x);\ng(y);\nh(z);\n", "Dear all,\nhello\n"]
    {
        refused(&text.repeat(30), 2, "in is not a file of D-proofs");
    }
    refused("D11\n\0\0\0\n", 2, "in is not a text file");
}

#[test]
fn failures_past_the_first_are_counted_and_decide_the_status() {
    let wrong = "1:C0.0\nD11\n".repeat(120);
    let folder = Folder::with(&[("wrong", &wrong), ("unreadable", &format!("{wrong}D1\n"))]);
    let run = folder.run("import --check wrong").exits(1).reports("line 99: ").reports("70 more proofs failed");
    assert_eq!(run.output, "✗ wrong: 240 proofs in prop, 120 failed\n");
    assert_eq!(run.errors.matches("error:").count(), 51);
    folder.run("import --check unreadable").exits(2).reports("71 more proofs failed");
    folder.run("import unreadable").exits(2).reports("71 more proofs failed").prints("# WRONG, line 241");
}

#[test]
fn a_check_trusts_only_what_a_lemma_has_proved() {
    let folder =
        Folder::with(&[("wrong", "[0] Cpq = DD211\n[1] = D1[0]\n"), ("narrow", "[0] CNpNp = DD211\n[0]:C0.0\n")]);
    folder.run("import --check wrong").exits(1).reports("[1]: it cites [0]").prints("2 failed");
    folder.run("import --check narrow").exits(1).reports("line 2: ").prints("1 failed");
}

#[test]
fn lines_axioms_and_lemmas_carry_over_from_block_to_block() {
    let gap = long_comment().repeat(3);
    let text = format!("CLpp = 4\n{gap}4:CL0.0\n[0] = N4\n{gap}N[0]:LLCL0.0\n4:C0.0\n");
    let folder = Folder::with(&[]);
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.replace('\n', "\r").into_bytes(), utf16] {
        std::fs::write(folder.0.path().join("in"), bytes).unwrap();
        folder.run("import --check in").exits(1).reports("in:11:1").prints("4 proofs in modal-k, 1 failed");
    }
}

#[test]
fn a_theorem_or_a_line_may_span_blocks() {
    let gap = long_comment().repeat(3);
    refused(&format!("{PM}(P -> Q); ! Last\n{gap}(P -> P);\nDD211;\n"), 1, "in:11:1");
    let spread = format!("D11,{}", " ".repeat(200_000)).repeat(4);
    refused(&format!("{spread}1:C0.0\n1\n"), 1, "line 1, proof 5: ");
}

#[test]
fn a_file_past_the_size_limit_is_sent_to_the_check() {
    let folder = Folder::with(&[("in", &format!("D11\n{}", long_comment().repeat(3)))]);
    std::fs::File::options().write(true).open(folder.0.path().join("in")).unwrap().set_len(300 << 20).unwrap();
    assert_eq!(folder.run("import in").exits(2).reports("larger than 256 MiB").reports("import --check").output, "");
}

#[test]
fn a_check_and_an_import_fail_the_same_proofs() {
    fn proof(random: &mut StdRng, depth: usize) -> String {
        match random.random_range(0..8) {
            0..5 if depth > 0 => format!("D{}{}", proof(random, depth - 1), proof(random, depth - 1)),
            5 if depth > 0 => format!("N{}", proof(random, depth - 1)),
            _ => random.random_range(1..=3).to_string(),
        }
    }
    let mut random = StdRng::seed_from_u64(1);
    let conclusions = ["", "", "", ":C0C1C2.1", ":LC0C0.0"];
    let text: String = (0..60).map(|line| format!("{}{}\n", proof(&mut random, 3), conclusions[line % 5])).collect();
    let folder = Folder::with(&[("in", &text)]);
    let [imported, checked] = ["import in", "import --check in"].map(|command| {
        let errors = folder.run(command).exits(1).errors;
        errors.lines().filter(|line| line.contains("--> in:")).map(String::from).collect::<Vec<_>>()
    });
    assert!((10..50).contains(&checked.len()), "{checked:?}");
    assert_eq!(imported, checked);
}
