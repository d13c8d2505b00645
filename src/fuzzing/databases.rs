//! The fuzzer's entry for Metamath databases.

use super::{FILE, Silent, settings};
use crate::fingerprint::{FieldChoice, Seed};
use crate::metamath::{self, Evaluation, Method, ProofFault, SourceFile, StatementId, StatementKind};
use crate::render::json::FileReport;
use crate::render::{Console, database};
use crate::terms::Mode;

/// Reads the bytes as a database. Strings and fingerprints must agree on each proof that both can finish.
///
/// Tells whether every proof was accepted.
pub fn database(bytes: &[u8]) -> bool {
    // With no slash, an inclusion cannot lead to a file in another folder.
    let bytes = bytes.iter().map(|&byte| if byte == b'/' { b'%' } else { byte }).collect();
    let database = match metamath::read(SourceFile::new(FILE.into(), bytes)) {
        Ok(database) => database,
        Err(error) => {
            Silent.report(&database::errors::unreadable(&error));
            return false;
        }
    };
    let theorems: Vec<StatementId> = database.statements_of_kind(StatementKind::Theorem).collect();
    let evaluation = Evaluation { field: FieldChoice::M127, rounds: 1, seed: Seed::from_number(1) };
    let [by_strings, by_fingerprints] = [Method::Strings, Method::Fingerprints]
        .map(|method| metamath::verify(&database, &theorems, method, evaluation, &|_| {}));
    for ((theorem, exact), (_, fingerprinted)) in by_strings.results.iter().zip(&by_fingerprints.results) {
        let [exact, fingerprinted] = [exact, fingerprinted].map(|result| result.as_ref().map_err(|error| &error.fault));
        assert!(exact == fingerprinted || exact == Err(&ProofFault::TooManySymbols), "{exact:?} but {fingerprinted:?}");
        let trace = metamath::trace(&database, *theorem, evaluation);
        Silent.print(&database::steps(&database, *theorem, &trace, settings(Mode::Fingerprint)));
    }
    for (theorem, error) in by_fingerprints.errors() {
        Silent.report(&database::errors::refused(&database, theorem, error));
    }
    FileReport::of_database(FILE, &database, &by_fingerprints, settings(Mode::Fingerprint).checking);
    by_fingerprints.errors().next().is_none()
}
