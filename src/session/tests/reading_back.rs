//! Whatever a session declares, a printed formula reads back as itself and cannot pass for another.

use std::path::Path;

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::{run, warnings};
use crate::fixture::{fuzz_times, pick, seeded};
use crate::session::{Keep, Session};
use crate::signature::{Form, Head, Signature, SortId, Style};
use crate::syntax::Span;
use crate::syntax::spelling::Normalized;
use crate::terms::{Mode, Term};

const PIECES: &[&str] = &[
    "¬", "~", "-", ">", "<", "→", "=", "|", "&", "!", "∀", "∧", "□", "[", "]", "x", "p", "φ", "'", "1", "_", ".", ":",
    "\\", "phi", "not", "forall", "+", "s", "0", "≠", "·",
];
const SHAPES: &[&str] = &[
    "modality NAME prefix 5",
    "modality NAME prefix 50",
    "connective NAME infixl 20",
    "connective NAME postfix 55",
    "relation NAME infix 60",
    "relation NAME/1",
    "function NAME prefix",
    "function NAME postfix",
    "constant NAME",
    "symbol NAME",
    "binder NAME",
];

fn declare_at_random(session: &mut Session, random: &mut StdRng) {
    for number in 0..5 {
        let spelling: String = (0..random.random_range(1..4)).map(|_| pick(random, PIECES)).collect();
        let shape = pick(random, SHAPES).replace("NAME", &format!("new{number}"));
        // Many are refused, which is as good.
        let _ = session.run_text("test", &format!("declare {shape} \"{spelling}\""), &mut |_, _, _| {});
    }
}

/// Builds a term without the reader, from the first `symbols` symbols of the scope.
fn random_term(session: &mut Session, random: &mut StdRng, sort: SortId, symbols: usize, depth: usize) -> Term {
    let signature = session.terms().signature();
    let known = session.names().scope.symbols()[..symbols].iter().copied();
    let fitting: Vec<_> = known.filter(|&symbol| signature.symbol(symbol).result == sort).collect();
    let mut variable = |session: &mut Session, sort| {
        let names = if sort == Signature::FORMULA { ["p", "φ", "p1"] } else { ["x", "x'", "y"] };
        let kind = session.names().scope.general_kind(session.terms().signature(), sort).unwrap();
        session.deriver().terms.variable(pick(random, &names), kind)
    };
    let own = variable(session, sort);
    let individuals = session.names().scope.sort("term").unwrap();
    let bound = variable(session, individuals);
    if depth == 0 {
        return session.deriver().terms.var(own).unwrap();
    }
    let id = pick(random, &fitting);
    let symbol = session.terms().signature().symbol(id).clone();
    let args: Vec<Term> =
        symbol.arguments.iter().map(|place| random_term(session, random, place.sort, symbols, depth - 1)).collect();
    let head = if matches!(symbol.form, Form::Binder { .. }) { Head::Binder(id, bound) } else { Head::Symbol(id) };
    session.deriver().terms.make(head, &args).unwrap()
}

fn read(session: &mut Session, text: &str) -> Option<Term> {
    let text = Normalized::new(text);
    session.read_term(text.as_str(), Span::all_of(text.as_str())).ok()
}

#[test]
fn under_hostile_declarations_each_formula_reads_back_as_itself() {
    let random = &mut StdRng::seed_from_u64(14);
    for _ in 0..150 * fuzz_times() {
        let (mut session, _) = run(Mode::Exact, "theory peano");
        declare_at_random(&mut session, random);
        for style in [Style::Unicode, Style::Ascii].repeat(15) {
            session.style = style;
            let symbols = session.names().scope.symbols().len();
            let formula = random_term(&mut session, random, Signature::FORMULA, symbols, 3);
            let printed = session.language().show(formula);
            let transcript = session.transcript(Path::new("."));
            assert_eq!(read(&mut session, &printed), Some(formula), "{transcript}{printed}");
        }
    }
}

#[test]
fn under_one_theory_no_declared_spelling_makes_a_formula_print_like_the_theorys_own() {
    let random = &mut StdRng::seed_from_u64(15);
    let (mut plain, _) = run(Mode::Exact, "theory peano");
    let mut with_declared = 0;
    for _ in 0..150 * fuzz_times() {
        let mut session = Session::new(seeded(Mode::Exact), Keep::Everything, Path::new("."));
        session.only_theory = Some("peano".into());
        session.open_theory("peano", "test").unwrap();
        declare_at_random(&mut session, random);
        for _ in 0..30 {
            let symbols = session.names().scope.symbols().len();
            let formula = random_term(&mut session, random, Signature::FORMULA, symbols, 2);
            let printed = session.language().show(formula);
            let is_declared = !session.declared_symbols(&[formula]).is_empty();
            with_declared += usize::from(is_declared);
            // A letter or a numeral may be taken over, and then the statement's declarations tell the two apart.
            let passes = read(&mut plain, &printed).is_some_and(|own| plain.language().show(own) == printed);
            let takes_over = || {
                let symbols = session.declared_symbols(&[formula]);
                let spellings = symbols.iter().map(|&id| &session.terms().signature().symbol(id).notation.spellings[0]);
                let is_numeral = |spelling: &str| spelling.bytes().all(|byte| byte.is_ascii_digit());
                spellings
                    .into_iter()
                    .any(|spelling| is_numeral(spelling) || plain.names().scope.kind_of_name(spelling).is_some())
            };
            assert!(!is_declared || !passes || takes_over(), "{}{printed}", session.transcript(Path::new(".")));
        }
    }
    assert!(with_declared > 500, "{with_declared}");
}

#[test]
fn an_imitation_gets_a_warning_and_an_honest_spelling_none() {
    let warned = |declaration: &str| warnings(&format!("theory peano\ndeclare {declaration}"));
    for declaration in
        ["modality M prefix 5 \"¬¬\"", "modality M \"~~\"", "constant nought \"О\"", "modality M \"∀x.\""]
    {
        assert!(warned(declaration).contains("imitates"), "{declaration}");
    }
    for declaration in
        ["relation less/2 infix 60 \"<\"", "modality M \"□\"", "function fact postfix \"!\"", "constant c"]
    {
        assert_eq!(warned(declaration), "", "{declaration}");
    }
}
