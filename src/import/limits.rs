//! The limits that only an import has. `docs/limits.md` lists them for users.

/// Bytes that are read at a time. The first block decides the format.
pub const BLOCK_BYTES: usize = 512 << 10;
/// Wrong proofs that are reported one by one. The others are counted.
pub const REPORTED_PROOFS: usize = 50;
/// Nodes that a checker may have built before it forgets the subproofs that it knows.
pub const REMEMBERED_NODES: f64 = 4_000_000.0;
/// Steps that `--check` takes in a file with lemmas, where nothing can be forgotten.
pub const STEPS_WITH_LEMMAS: usize = 1_000_000;
