//! `count FILE` counts the work of checking a database in three ways, and prints it as a row of a table.
//!
//! Only the steps are counted. Preparing the assertions is left out, which favours the trees: they need a parse, and an
//! occurrence matrix for each variable of each formula.

use std::collections::{HashMap, HashSet};

use metamath_rs::database::{Database, DbOptions};
use metamath_rs::scopeck::{Frame, Hyp, VerifyExpr};
use metamath_rs::statement::{StatementRef, StatementType};

/// The multiplications of one use of an assertion.
#[derive(Clone, Copy, Default)]
struct Cost {
    products: u64,
    /// A syntax step multiplies each argument by its edge matrix.
    edges: u64,
    /// A logical step multiplies by an occurrence matrix, once for each distinct variable of each formula.
    matrices: u64,
}

fn pieces(string: &VerifyExpr) -> u64 {
    (string.tail.len() + string.const_ranges().filter(|run| !run.is_empty()).count()) as u64
}

fn cost(frame: &Frame, is_syntax: bool) -> Cost {
    let essential = frame.hypotheses.iter().filter_map(|hypothesis| match hypothesis {
        Hyp::Essential(_, string) => Some(string),
        Hyp::Floating(..) => None,
    });
    let mut cost = Cost::default();
    for string in essential.chain([&frame.target]).filter(|_| !frame.hypotheses.is_empty()) {
        let distinct = string.tail.iter().map(|fragment| fragment.var).collect::<HashSet<_>>().len() as u64;
        cost.products += pieces(string).saturating_sub(1);
        if is_syntax {
            cost.products += string.tail.len() as u64;
            cost.edges += distinct;
        } else {
            cost.matrices += distinct;
        }
    }
    cost
}

/// The label of each step of a proof that is not a mandatory hypothesis or a saved step.
fn cited<'a>(theorem: StatementRef<'a>, mandatory: usize) -> Vec<&'a [u8]> {
    let tokens: Vec<&[u8]> =
        (0..theorem.proof_spans().len()).map(|index| theorem.proof_slice_at(index as i32)).collect();
    let Some(close) = tokens.iter().position(|&token| token == b")") else { return tokens };
    let labels = &tokens[1..close];
    let mut steps = Vec::new();
    let mut twenties = 0;
    for letter in tokens[close + 1..].concat() {
        match letter {
            b'A'..=b'T' => {
                let index = 20 * twenties + usize::from(letter - b'A');
                steps.extend(index.checked_sub(mandatory).and_then(|index| labels.get(index)));
                twenties = 0;
            }
            b'U'..=b'Y' => twenties = 5 * twenties + usize::from(letter - b'T'),
            _ => {}
        }
    }
    steps
}

fn main() {
    let mut database = Database::new(DbOptions::default());
    database.parse(std::env::args().nth(1).expect("the argument is a database"), Vec::new());
    let frames = database.scope_pass().clone();
    let frame_of = |statement: StatementRef| frames.get(statement.label()).expect("the database is valid");
    let of_type = |wanted| database.statements().filter(move |statement| statement.statement_type() == wanted);
    let variable_types: HashSet<_> =
        of_type(StatementType::Floating).map(|floating| frame_of(floating).target.typecode).collect();
    let mut costs = HashMap::new();
    for assertion in of_type(StatementType::Axiom).chain(of_type(StatementType::Provable)) {
        let frame = frame_of(assertion);
        costs.insert(assertion.label(), cost(frame, variable_types.contains(&frame.target.typecode)));
    }
    let mut total = Cost::default();
    for theorem in of_type(StatementType::Provable) {
        for cost in cited(theorem, frame_of(theorem).hypotheses.len()).iter().filter_map(|label| costs.get(label)) {
            total.products += cost.products;
            total.edges += cost.edges;
            total.matrices += cost.matrices;
        }
    }
    let papers = 2 * total.edges + 4 * total.matrices;
    let sound = |rows: u64| (2 * rows - 1) * total.edges + rows * (rows + 1) / 2 * total.matrices;
    let millions = [total.products, papers, sound(4), sound(6)].map(|count| format!("{:.1}", count as f64 / 1e6));
    println!("{}", millions.join(" | "));
}
