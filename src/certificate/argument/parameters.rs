//! The choices that make up the proof system. A change to any of them is a new version of the format.

use p3_blake3::Blake3;
use p3_challenger::{HashChallenger, SerializingChallenger64};
use p3_commit::ExtensionMmcs;
use p3_dft::Radix2DitParallel;
use p3_field::extension::CubicTrinomialExtensionField;
use p3_fri::{FriParameters, HidingFriPcs};
use p3_merkle_tree::MerkleTreeHidingMmcs;
use p3_symmetric::{CompressionFunctionFromHasher, SerializingHasher};
use p3_uni_stark::StarkConfig;
use rand::rngs::StdRng;

use super::Value;
use super::commitments::AllHidden;

const DIGEST_BYTES: usize = 32;
/// The salt of each Merkle leaf has this many field elements, which is 256 bits.
const SALT_ELEMENTS: usize = 4;
/// Each committed matrix gets one random column for each coordinate of a challenge.
pub const RANDOM_COLUMNS: usize = 3;

pub type Challenge = CubicTrinomialExtensionField<Value>;
pub type Challenger = SerializingChallenger64<Value, HashChallenger<u8, Blake3, DIGEST_BYTES>>;
type Compression = CompressionFunctionFromHasher<Blake3, 2, DIGEST_BYTES>;
type Trees =
    MerkleTreeHidingMmcs<Value, u8, SerializingHasher<Blake3>, Compression, StdRng, 2, DIGEST_BYTES, SALT_ELEMENTS>;
type ChallengeTrees = ExtensionMmcs<Value, Challenge, Trees>;
pub type HidingPcs = HidingFriPcs<Value, Radix2DitParallel<Value>, Trees, ChallengeTrees, StdRng>;
pub type Config<'a> = StarkConfig<AllHidden<'a, HidingPcs>, Challenge, Challenger>;

/// The masks and salts come from the system, whatever `--seed` says: anyone who knew them could test a guessed proof.
fn secret_randomness() -> StdRng {
    rand::make_rng()
}

fn trees() -> Trees {
    Trees::new(SerializingHasher::new(Blake3), Compression::new(Blake3), 0, secret_randomness())
}

/// A test holds these to 100 bits by the proven bound, in each size class.
pub fn fri() -> FriParameters<ChallengeTrees> {
    FriParameters {
        log_blowup: 2,
        log_final_poly_len: 5,
        max_log_arity: 3,
        num_queries: 92,
        batch_proof_of_work_bits: 0,
        commit_proof_of_work_bits: 0,
        query_proof_of_work_bits: 12,
        mmcs: ChallengeTrees::new(trees()),
    }
}

pub fn challenger(start: Vec<u8>) -> Challenger {
    Challenger::from_hasher(start, Blake3)
}

pub fn config(challenger: Challenger, progress: &(dyn Fn() + Sync)) -> Config<'_> {
    let inner = HidingPcs::new(Radix2DitParallel::default(), trees(), fri(), RANDOM_COLUMNS, secret_randomness());
    Config::new(AllHidden { inner, progress }, challenger)
}
