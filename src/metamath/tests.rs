//! Each rule is tested with a database that keeps it and one that breaks it. Proofs are checked by every method.

mod declarations;
mod proofs;

use super::*;
use crate::fingerprint::{FieldChoice, Seed};

const LOGIC: &str = include_str!("../../tests/databases/logic.mm");

fn read_text(text: &str) -> Result<Database, ReadError> {
    read(SourceFile::new("test.mm".into(), text.into()))
}

fn database(text: &str) -> Database {
    read_text(text).unwrap_or_else(|error| panic!("{:?} at {:?} in {text}", error.fault, error.location.range))
}

fn evaluation(field: FieldChoice) -> Evaluation {
    Evaluation { field, rounds: field.default_rounds(), seed: Seed::from_number(1) }
}

fn verify_all(database: &Database, method: Method, field: FieldChoice) -> Verification {
    let theorems: Vec<StatementId> = database.statements_of_kind(StatementKind::Theorem).collect();
    verify(database, &theorems, method, evaluation(field), &|_| {})
}
