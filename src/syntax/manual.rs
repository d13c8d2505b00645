//! What each command takes and does. Errors, `help`, completion and hints all read this one table.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Statement,
    Step,
    Inspection,
    Session,
}

pub struct CommandHelp {
    pub name: &'static str,
    pub group: Group,
    pub arguments: &'static str,
    pub summary: &'static str,
    /// The example is a whole session, so that a test can run it.
    pub example: &'static str,
}

const fn entry(
    group: Group,
    name: &'static str,
    arguments: &'static str,
    summary: &'static str,
    example: &'static str,
) -> CommandHelp {
    CommandHelp { name, group, arguments, summary, example }
}

use Group::{Inspection, Session, Statement, Step};

#[rustfmt::skip]
pub const COMMANDS: &[CommandHelp] = &[
    entry(Step, "use", "NAME[(E, ...)] [with v := E, ...]",
        "Writes an instance of an axiom or theorem. A stated result fills in what is left open.",
        "theory prop\nuse K(A, A -> A)\nuse K with p := q -> r\nuse K |- r -> s -> r"),
    entry(Step, "mp", "LINE LINE",
        "Modus ponens: from A and A -> B, in either order, gives B.",
        "theory prop\nassume p\nuse K(p, q)\nmp 1 2"),
    entry(Step, "subst", "LINE v := E, ...",
        "Replaces free variables, all at once. Refuses capture, and variables of the line's hypotheses.",
        "theory prop\nuse K(p, q)\nsubst 1 p := q, q := p"),
    entry(Step, "gen", "LINE VARIABLE",
        "Generalization: from A gives forall x. A, if x is free in no hypothesis of the line.",
        "theory fol\nuse refl(x)\ngen 1 x"),
    entry(Step, "inst", "LINE [TERM]",
        "Removes the outer forall, and puts the term, or the variable itself, in its place.",
        "theory fol\nassume forall x. x = x\ninst 1 y"),
    entry(Step, "nec", "LINE [MODALITY]",
        "Necessitation: from A gives []A, if the line rests on no hypothesis.",
        "theory modal-k\nuse K(p, q)\nnec 1"),
    entry(Step, "assume", "FORMULA",
        "Writes a hypothesis. Lines that follow from it rest on it until it is discharged.",
        "theory prop\nassume p -> q"),
    entry(Step, "apply", "NAME LINE ... [with v := E, ...]",
        "Applies a rule, or a theorem with hypotheses, to lines. Further lines are detached from its conclusion. \
         The lines may come in any order, if only one fits.",
        "theory prop\nassume p & q\napply and_left 1"),
    entry(Step, "discharge", "[LINE HYPOTHESIS_LINE]",
        "The deduction theorem: from A, resting on H, gives H -> A, no longer resting on H. Alone, it takes the last \
         line and its latest assumption.",
        "theory prop\nassume A\ndischarge 1 1\nassume B\ndischarge"),
    entry(Step, "taut", "FORMULA [from LINE, ...]",
        "Proves a tautology, or a propositional consequence of some lines.",
        "theory prop\ntaut p | ~p\nassume p & q\ntaut q & p from 2"),
    entry(Step, "auto", "[FORMULA] [from LINE or FACT, ...]",
        "Searches for a proof by logic and from what is cited, or for a countermodel. Alone, it takes the open goal \
         and its hypotheses.",
        "theory groups\ntheorem cancel: x * y = x * z |- y = z\nauto y = z from 1, assoc, identity_left, inverse_left\nqed"),
    entry(Step, "detach", "MINOR_LINE MAJOR_LINE",
        "Condensed detachment: modus ponens on the most general instances of the two lines that allow it.",
        "theory prop\nuse S\nuse K\ndetach 2 1"),
    entry(Step, "rewrite", "LINE with LINE or FACT [backwards]",
        "Replaces the left side of a proved equation or equivalence by the right. A stated result picks the places.",
        "theory groups\nassume x = y\nassume x * e = z\nrewrite 2 with 1\nrewrite 3 with identity_right"),
    entry(Step, "calc", "S = T by LINE or FACT, ...",
        "Proves an equation or equivalence by using each citation once, in either direction and at any place. \
         `_` for S goes on from the line before.",
        "theory groups\ncalc x * y * inv(y) = x * (y * inv(y)) by assoc\ncalc _ = x by inverse_right, identity_right"),
    entry(Step, "simp", "S = T by LINE or FACT, ...",
        "Proves an equation or equivalence by rewriting both sides, from left to right, until they meet.",
        "theory peano\nsimp 2 + 2 = 4 by add_zero, add_succ"),
    entry(Step, "reductio", "HYPOTHESIS_LINE [from LINE, ...]",
        "From lines that contradict each other, gives ~H, or classically G if H is ~G, no longer resting on H.",
        "theory prop\nassume ~q\nassume p -> q\nassume p\nmp 3 2\nreductio 3 from 1, 4"),
    entry(Step, "rename", "LINE x := y, or LINE |- FORMULA",
        "Gives bound variables new names: one throughout a line, or all as the stated result has them.",
        "theory fol\nassume forall x. x = x\nrename 1 x := y"),
    entry(Step, "witness", "LINE VARIABLE",
        "From exists x. A, assumes A of a fresh variable. `conclude` drops that assumption.",
        "theory fol\nassume exists x. x = y\nwitness 1 z"),
    entry(Step, "conclude", "LINE WITNESS_LINE",
        "Frees a line that no longer mentions a witness from the assumption about it.",
        "theory fol\nassume exists x. x = y & p\nwitness 1 z\napply and_right 2\nconclude 3 2"),
    entry(Step, "sorry", "[FORMULA]",
        "Leaves a gap, by default for the whole goal. The theorem is then unfinished, and so is all that uses it.",
        "theory prop\ntheorem later: p -> p\nsorry p -> p\nundo 2"),
    entry(Statement, "theory", "NAME or PATH",
        "Loads a built-in theory or a YAML file. It comes first; at the prompt, another starts a new session.",
        "theory prop"),
    entry(Statement, "theorem", "NAME: [H1, H2 |-] FORMULA",
        "Opens a goal. Its hypotheses become lines 1, 2, ...",
        "theory prop\ntheorem ponens: p, p -> q |- q\nmp 1 2\nqed"),
    entry(Statement, "rule", "NAME: [P1, P2 |-] FORMULA",
        "Opens a derived rule. Its premises stand for theorems, so gen and nec may use them.",
        "theory modal-k\nrule box_mono: p -> q |- []p -> []q\nnec 1\napply box_dist 2\nqed"),
    entry(Statement, "qed", "[NAME]",
        "Closes the goal, which the last line must be. With no goal open, names the last line.",
        "theory prop\nuse K(p, p)\nqed repeat"),
    entry(Statement, "axiom", "NAME: FORMULA [where CONDITION, ...]",
        "Declares an axiom of your own. Each theorem that rests on it says so. With `where` it is a scheme, \
         and a condition is `p may hold x` or `x not free in p`.",
        "theory fol\naxiom one_thing: forall x. forall y. x = y\n\
         axiom all_alike: (exists x. p) -> forall x. p where p may hold x"),
    entry(Statement, "declare", "relation P/1 | function f/2 | constant c | symbol f | connective | binder | modality | variable n | sort",
        "Adds symbols, letters for variables or a sort. A symbol may take sorts, a notation and spellings.",
        "theory fol\ndeclare relation P/1, R/2\ndeclare sort person letters a b\ndeclare function age(person): term\n\
         declare relation less/2 infix 60 \"<\"\ndeclare modality B\nassume B age(a) < age(b)"),
    entry(Statement, "define", "relation | function | constant | connective NAME(x, ...) [NOTATION] := BODY",
        "Adds a symbol, and the fact NAME_def that says what it means. A definition is no axiom: it proves nothing new.",
        "theory peano\ndefine function double(x) := x + x\ndefine relation divides(x, y) infix 60 := exists z. x * z = y\n\
         use double_def(3)"),
    entry(Statement, "let", "NAME := EXPRESSION",
        "Names a formula or term.",
        "theory prop\nlet same := A -> A\nuse K(A, same)"),
    entry(Statement, "include", "NAME or PATH",
        "Checks a library or another session, and brings in what it declares and proves.",
        "theory prop\ninclude propositional\nuse double_negation(q)"),
    entry(Statement, "exercise", "NAME: [H1, H2 |-] FORMULA",
        "Sets a theorem to be proved under that name. `theorem NAME` opens it.",
        "theory prop\nexercise weaken: p |- q -> p\ntheorem weaken\napply K 1 |- q -> p\nqed"),
    entry(Statement, "allow", "STEP, ... or all",
        "Names the steps that the exercises below may use, in their proofs and in the lemmas behind them.",
        "theory prop\nallow use, mp\nexercise id: A -> A\nallow all"),
    entry(Statement, "format", "NUMBER",
        "States the version of the session format. It is optional, and comes before `theory`.",
        "format 1\ntheory prop"),
    entry(Inspection, "show", "[LINE [--steps] or NAME]",
        "Prints the proof so far, one line in full, the primitive steps behind a line, or a fact.",
        "theory prop\nassume p\ndischarge 1 1\nshow\nshow 2 --steps\nshow S"),
    entry(Inspection, "hint", "",
        "Suggests steps toward the open goal, each ready to type.",
        "theory prop\ntheorem id: A -> A\nhint\ntaut A -> A\nqed"),
    entry(Inspection, "countermodel", "[FILE]",
        "Prints the last countermodel that `auto` or `hint` found as a Graphviz picture, or writes that to a new file.",
        "theory modal-k\ntheorem reflexive: []p -> p\nhint\ncountermodel\nabort"),
    entry(Inspection, "search", "TEXT or PATTERN",
        "Finds facts by name, or by a formula anywhere in them. In a name `*` stands for any text. In a formula `_` \
         stands for any part, and a variable for the same part each time.",
        "theory prop\nsearch and*\nsearch ~_ -> _"),
    entry(Inspection, "axioms", "", "Lists the axioms and rules, and then the definitions.", "theory prop\naxioms"),
    entry(Inspection, "theorems", "", "Lists what is proved so far.", "theory prop\nuse K(p, p)\nqed repeat\ntheorems"),
    entry(Inspection, "exercises", "", "Lists the exercises of a sheet, and which are left.",
        "theory prop\nexercise id: A -> A\nexercises"),
    entry(Inspection, "signature", "", "Lists the sorts, variables, symbols and `let` names.", "theory fol\nsignature"),
    entry(Inspection, "fingerprint", "LINE or EXPRESSION [--symbolic]",
        "Prints the fingerprint and its occurrence matrices, or with --symbolic the paper's polynomials.",
        "theory prop\nfingerprint p -> q\nfingerprint p -> q --symbolic"),
    entry(Inspection, "tree", "LINE or EXPRESSION",
        "Draws the formula as a tree, with the paper's edge variables.",
        "theory prop\ntree (x -> y) -> (x -> z)"),
    entry(Inspection, "explain", "[LINE]",
        "Shows the homomorphic equation that gave a line its fingerprint, beside the direct translation.",
        "theory prop\nassume p\nuse K(p, q)\nmp 1 2\nexplain 3"),
    entry(Session, "undo", "[COUNT]", "Takes back the last commands.", "theory prop\nuse K\nundo"),
    entry(Session, "redo", "[COUNT]", "Runs again what `undo` or `abort` took back.", "theory prop\nuse K\nundo\nredo"),
    entry(Session, "abort", "", "Drops the open theorem, with all typed since.", "theory prop\ntheorem hard: p\nabort"),
    entry(Session, "save", "[FILE] [--force]",
        "Writes the accepted commands and comments; a bare name gets .proof. With --force it replaces another file without asking.",
        "theory prop\nuse K\nsave work.proof"),
    entry(Session, "load", "FILE",
        "Resumes a saved session, finished or not. At an error it stops, and keeps the rest for `continue`.",
        "theory prop\nuse K\nsave work.proof\nload work.proof"),
    entry(Session, "continue", "[--skip]",
        "Runs the rest of a file at which `load` stopped. With --skip, the refused command becomes a comment.",
        "theory prop\nuse K\nsave work.proof\nload work.proof\ncontinue"),
    entry(Session, "set", "[mode | scheme | field | rounds | seed | output] [VALUE]",
        "Shows or changes a setting. A change in how proofs are checked checks the session again.",
        "theory prop\nuse K\nset mode fingerprint\nset output ascii\nset"),
    entry(Session, "tutorial", "[stop]", "Starts a short guided proof, or stops it.", "tutorial\ntutorial stop"),
    entry(Session, "help", "[COMMAND or TOPIC]", "Lists the commands, or explains one.", "help mp\nhelp formulas"),
    entry(Session, "quit", "", "Leaves. Unsaved work is offered back at the next start.", "quit"),
];

impl CommandHelp {
    pub fn takes_path(&self) -> bool {
        ["PATH", "FILE"].iter().any(|kind| self.arguments.contains(kind))
    }
}

pub fn find(word: &str) -> Option<&'static CommandHelp> {
    let word = if word.eq_ignore_ascii_case("exit") { "quit" } else { word };
    COMMANDS.iter().find(|entry| entry.name.eq_ignore_ascii_case(word))
}

pub fn steps() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().filter(|entry| entry.group == Step).map(|entry| entry.name)
}

pub fn is_keyword(word: &str) -> bool {
    find(word).is_some()
}

/// Whether the word ends a command that an open bracket would continue. A session in format 1 may have a later
/// command's name as a symbol at the start of a continued line.
pub fn ends_continuation(word: &str) -> bool {
    const LATER: &[&str] = &[
        "calc",
        "simp",
        "reductio",
        "define",
        "sorry",
        "exercise",
        "exercises",
        "allow",
        "continue",
        "auto",
        "countermodel",
    ];
    find(word).is_some_and(|entry| !LATER.contains(&entry.name))
}

/// The command that someone who knows another prover, or a textbook, means by this word.
pub fn synonym(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "lemma" | "prove" | "goal" | "corollary" | "proposition" => "theorem",
        "intro" | "intros" | "suppose" | "hyp" | "premise" => "assume",
        "import" | "require" => "include",
        "done" | "end" => "qed",
        "list" | "print" | "ls" | "proof" | "status" => "show",
        "open" | "read" => "load",
        "def" | "definition" => "define",
        "deduce" | "deduction" => "discharge",
        "tauto" | "tautology" => "taut",
        "mode" | "scheme" | "field" => "set",
        "find" => "search",
        "admit" | "admitted" => "sorry",
        "rw" => "rewrite",
        "simplify" => "simp",
        "raa" | "contradiction" => "reductio",
        "back" => "undo",
        "?" => "help",
        _ => return None,
    })
}

pub fn usage(name: &str) -> String {
    let arguments = find(name).map_or("", |entry| entry.arguments);
    format!("write `{}`", format!("{name} {arguments}").trim_end())
}
