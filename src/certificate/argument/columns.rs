//! The columns of the circuit. `docs/circuit.md` says what they mean together.

use p3_field::PrimeCharacteristicRing;

use super::fingerprint::Fingerprint;

/// A part of a row, which is laid out as its fields are written.
pub trait Columns<T>: Sized {
    const WIDTH: usize;
    fn read(next_cell: &mut impl FnMut() -> T) -> Self;
    fn write(self, cells: &mut Vec<T>);

    fn from_cells<C: Copy + Into<T>>(cells: &[C]) -> Self {
        let mut cells = cells.iter();
        Self::read(&mut || (*cells.next().expect("a row has the width of its columns")).into())
    }

    fn into_cells(self) -> Vec<T> {
        let mut cells = Vec::with_capacity(Self::WIDTH);
        self.write(&mut cells);
        cells
    }
}

/// Declares a struct of single columns, which groups of columns may follow after a semicolon.
macro_rules! columns {
    (
        $(#[$about:meta])*
        $name:ident { $($(#[$field_about:meta])* $field:ident),* $(,)? $(; $($(#[$group_about:meta])* $group:ident: $kind:ident),* $(,)?)? }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name<T> {
            $($(#[$field_about])* pub $field: T,)*
            $($($(#[$group_about])* pub $group: $kind<T>,)*)?
        }

        impl<T> Columns<T> for $name<T> {
            const WIDTH: usize = <[&str]>::len(&[$(stringify!($field)),*]) $($(+ $kind::<T>::WIDTH)*)?;

            fn read(next_cell: &mut impl FnMut() -> T) -> Self {
                Self { $($field: next_cell(),)* $($($group: $kind::read(next_cell),)*)? }
            }

            fn write(self, cells: &mut Vec<T>) {
                $(cells.push(self.$field);)*
                $($(self.$group.write(cells);)*)?
            }
        }
    };
}
pub(super) use columns;

/// The id of a public run is this plus the number of its row. That of a private run is the number of its row.
pub const PUBLIC_RUNS: u64 = 1 << 32;
/// The public table starts with a blank row, whose run has no constants.
pub const EMPTY_RUN: u64 = PUBLIC_RUNS;

/// Where a piece comes from. Zero is for the blank rows of the public table.
#[derive(Clone, Copy)]
pub enum Origin {
    Axiom = 1,
    Lemma,
    Claim,
}

/// The number by which a lookup names the kind of a piece.
#[derive(Clone, Copy)]
pub enum KindCode {
    Variable = 1,
    Disjoint,
    Occurrence,
    Hypothesis,
    Conclusion,
    Dummy,
}

columns! {
    /// What the prover commits to before the fingerprint point is drawn.
    ///
    /// The rows come in blocks, one row for each piece of an assertion. A block that *applies* an assertion is a step.
    /// One that *declares* an assertion opens the context in which it is proved. Tokens stand between the blocks.
    Structure {
        is_variable,
        is_disjoint,
        is_occurrence,
        is_hypothesis,
        is_conclusion,
        /// A new variable that no statement holds.
        is_dummy,
        /// A run of constants: another run and one constant more. Unused rows are tokens too.
        is_token,
        applies_axiom,
        applies_lemma,
        declares_lemma,
        declares_claim,
        /// The first row of this block.
        start,
        /// The first row of the latest declaration.
        context,
        /// The number of an axiom, or the first row of a lemma's declaration.
        assertion,
        /// A typecode, a variable's offset, or a token's constant.
        operand,
        /// The offset of the second variable of a disjoint pair.
        second_operand,
        /// The row of the cited line, or of the variable's value.
        source,
        second_source,
        /// The id of the constants that come before the value.
        run,
        run_length,
        value_length,
        /// The length of this row's text, as two digits whose base is the number of rows.
        length_low,
        length_high;
        apart: Apart,
    }
}

columns! {
    /// A table of its own, beside the steps. Each entry shows that two texts are apart, by the parts of the left one.
    Apart {
        left,
        right,
        left_is_dummy,
        /// Whether the left text starts with that of the row before it.
        left_has_prefix,
        left_has_value,
        left_value,
    }
}

columns! {
    /// A piece of an axiom or of the claim. The checker computes these columns.
    Public {
        /// The number of the row.
        number,
        origin,
        kind,
        assertion,
        offset,
        operand,
        second_operand,
        run_length;
        run: Fingerprint,
    }
}

columns! {
    /// What the prover commits to once the point is known. The multiplicities follow these columns.
    Evaluated {
        ;
        /// Lookups see only committed columns, so the public ones are copied here.
        public: Public,
        run: Fingerprint,
        value: Fingerprint,
        text: Fingerprint,
    }
}

impl<T: PrimeCharacteristicRing> Structure<T> {
    pub fn applies(&self) -> T {
        self.applies_axiom.clone() + self.applies_lemma.clone()
    }

    pub fn declares(&self) -> T {
        self.declares_lemma.clone() + self.declares_claim.clone()
    }

    /// Whether the row's text is one variable, whose name is the row's number.
    pub fn is_leaf(&self) -> T {
        self.declares() * self.is_variable.clone() + self.is_dummy.clone()
    }
}
