//! The three prime fields. The one of 2^127 - 1 elements has its arithmetic in `mersenne`.

ark_ff::define_field!(modulus = "18446744069414584321", generator = "7", name = Goldilocks,);

ark_ff::define_field!(
    modulus = "21888242871839275222246405745257275088548364400416034343698204186575808495617",
    generator = "5",
    name = Bn254,
);

/// The field in which fingerprints are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldChoice {
    /// 2^64 - 2^32 + 1 elements.
    Goldilocks,
    /// 2^127 - 1 elements.
    #[default]
    M127,
    /// The scalar field of the curve BN254, of about 2^253.6 elements.
    Bn254,
}

impl FieldChoice {
    pub(crate) const BY_SIZE: [FieldChoice; 3] = [Self::Goldilocks, Self::M127, Self::Bn254];

    /// The number of non-zero elements, rounded down.
    pub(crate) fn units(self) -> f64 {
        match self {
            Self::Goldilocks => 1.844_674_406e19,
            Self::M127 => 1.701_411_834e38,
            Self::Bn254 => 2.188_824_287e76,
        }
    }

    /// Returns enough rounds to keep the error bound of an ordinary run under 2^-100.
    pub(crate) fn default_rounds(self) -> u32 {
        match self {
            Self::Goldilocks => 2,
            Self::M127 | Self::Bn254 => 1,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Goldilocks => "goldilocks",
            Self::M127 => "m127",
            Self::Bn254 => "bn254",
        }
    }
}

#[cfg(test)]
mod tests {
    use ark_ff::PrimeField;

    use super::*;
    use crate::fingerprint::M127;

    #[test]
    fn sizes_are_just_below_the_moduli() {
        let moduli = [Goldilocks::MODULUS.to_string(), M127::MODULUS.to_string(), Bn254::MODULUS.to_string()];
        for (field, modulus) in FieldChoice::BY_SIZE.into_iter().zip(moduli) {
            let ratio = field.units() / modulus.parse::<f64>().unwrap();
            assert!(0.999_999 < ratio && ratio < 1.0, "{field:?}: {ratio}");
        }
    }
}
