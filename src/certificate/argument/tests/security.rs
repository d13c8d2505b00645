//! The parameters give the security and the hiding that the manual states.

use p3_air::BaseAir;
use p3_air::symbolic::AirLayout;
use p3_batch_stark::num_batched_openings;
use p3_batch_stark::symbolic::{get_max_constraint_degree, get_symbolic_constraints};
use p3_field::Field;
use p3_lookup::LogUpGadget;
use p3_uni_stark::{OpeningShape, ProvenSecurity, StarkSecurityParams};

use super::super::air::Circuit;
use super::super::parameters::{RANDOM_COLUMNS, fri};
use super::super::protocol::{Argument, DEGREE, lookups};
use super::*;

const COLLISION_BITS: usize = 128;
/// Masking raises the degree by one, and doubles the chunks.
const QUOTIENT_CHUNKS: usize = 2 * DEGREE;

#[test]
fn each_size_class_has_100_bits_by_the_proven_bound() {
    let circuit = Circuit::new(SizeClass::new(8).unwrap(), &honest().trace().public, None);
    let lookups = lookups(&circuit);
    let layout = AirLayout::from_air(&circuit);
    let gadget = LogUpGadget::new();
    assert_eq!(get_max_constraint_degree::<Value, Challenge, _, _>(&circuit, layout, 256, &lookups, &gadget), DEGREE);
    let (plain, extended) = get_symbolic_constraints::<Value, Challenge, _, _>(&circuit, layout, &lookups, &gadget);
    // The structure has random columns too, which the library does not expect of preprocessed ones.
    let openings = num_batched_openings(
        circuit.width(),
        true,
        circuit.preprocessed_width() + RANDOM_COLUMNS,
        true,
        QUOTIENT_CHUNKS,
        lookups.len(),
        Element::<Value>::WIDTH,
        OpeningShape::hiding(RANDOM_COLUMNS),
    );
    let parameters = StarkSecurityParams::new(
        fri().security_regime(),
        Challenge::bits() - 1,
        COLLISION_BITS,
        plain.len() + extended.len(),
        DEGREE + 1,
        2,
        openings,
        QUOTIENT_CHUNKS,
    );
    for class in SizeClass::all() {
        let bits = ProvenSecurity::compute_from_proof(class.log_rows() as usize + 1, &parameters).security_bits();
        println!("size class {}: {bits} bits", class.log_rows());
        assert!(bits >= 100, "{class:?}: {bits}");
    }
}

#[test]
fn the_structure_is_masked_like_every_other_round() {
    let Forgery { statement, witness, .. } = honest();
    let public = PublicTable::new(&statement);
    let prover = Prover { smallest_class: witness.size_class(&public).unwrap(), public, witness };
    let stages = std::sync::atomic::AtomicU64::new(0);
    let count_stage = || _ = stages.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    let [one, other] = [(); 2].map(|()| {
        let bytes = prover.prove("head", prover.smallest_class, &count_stage).unwrap();
        postcard::from_bytes::<Argument>(&bytes).unwrap()
    });
    assert_eq!(stages.into_inner(), 2 * crate::certificate::STAGES);
    assert_ne!(one.structure, other.structure);

    let (random_columns, _) = &one.proof.opening_proof;
    assert_eq!(random_columns.len(), 5);
    assert!(random_columns.iter().flatten().flatten().all(|values| values.len() == RANDOM_COLUMNS));
    // No row of this proof has a high digit, so without its mask that column would be zero everywhere.
    let opened = &one.proof.opened_values.instances[0].base_opened_values.preprocessed.as_ref().unwrap().local;
    assert_ne!(Structure::<Challenge>::from_cells(opened).length_high, Challenge::ZERO);
    assert_eq!(one.proof.lookup_terminals[0].unwrap().0, Challenge::ZERO);
}
