//! The circuit: every equation and lookup that two neighbouring rows must meet. The first row follows the last.
//!
//! It is the same for all proofs of a size class. `docs/circuit.md` shows why rows that meet it are a proof.

use p3_field::PrimeCharacteristicRing;

use super::columns::{Columns, Evaluated, KindCode, Origin, PUBLIC_RUNS, Public, Structure};
use super::fingerprint::{Element, Fingerprint};

/// Names an equation, or a lookup that must find its entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    PublicIsCopied,
    FlagIsBit,
    OneKind,
    OneMode,
    ClaimComesFirst,
    BlockStart,
    BlockKeepsMode,
    BlockKeepsAssertion,
    Context,
    PieceExists,
    DummyIsPublic,
    LemmaIsLater,
    LineExists,
    LineIsEarlier,
    LineHasText,
    LeafIsOwnValue,
    LeafIsOneToken,
    VariableIsBound,
    SecondVariableIsBound,
    RunExists,
    ValueExists,
    ValueIsToken,
    ValueLength,
    TextIsJoined,
    TextLength,
    LowDigit,
    HighDigit,
    PairIsApart,
    PartsExist,
    PrefixIsApart,
    ValueIsApart,
    DummyIsNewer,
}

/// What lookups search. Each entry of a table has the same number of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Table {
    /// origin, kind, assertion, offset, both operands, run
    Pieces,
    /// row, context, typecode
    Lines,
    /// block, offset of the variable, row of its value
    Bindings,
    /// id, whether it is a run, length, fingerprint
    Texts,
    /// the number of a row
    Numbers,
    /// the rows of two texts whose variables are pairwise disjoint
    Apart,
    /// row, whether it is a dummy, has a prefix and has a value, and the row of that value
    Parts,
}

/// The entries that one row can give to the tables. Each has a column that counts the lookups which find it.
pub const OFFERS: usize = 12;

/// Takes the circuit's demands, as polynomials for the proof system or as numbers for a tally.
pub trait Demands<T> {
    fn zero(&mut self, rule: Rule, value: T);
    /// `when` must be 0 or 1.
    fn look_up(&mut self, rule: Rule, when: T, table: Table, entry: Vec<T>);
    fn offer(&mut self, when: T, table: Table, entry: Vec<T>);
}

/// All that the circuit sees at one row.
pub struct Window<T> {
    pub previous: Structure<T>,
    pub previous_evaluated: Evaluated<T>,
    /// The checker's own columns for the previous row.
    pub previous_public: Public<T>,
    pub row: Structure<T>,
    pub evaluated: Evaluated<T>,
    /// This is zero at each row but the first.
    pub is_first: T,
    pub point: Element<T>,
    /// The number of rows.
    pub height: T,
}

pub fn constrain<T: PrimeCharacteristicRing>(window: &Window<T>, demands: &mut impl Demands<T>) {
    window.public_table(demands);
    window.flags(demands);
    window.blocks(demands);
    window.pieces(demands);
    window.lines(demands);
    window.bindings(demands);
    window.texts(demands);
    window.lengths(demands);
    window.disjoint_pairs(demands);
    window.apart_table(demands);
}

/// The number of the flag that is set.
fn code<T: PrimeCharacteristicRing, const N: usize>(flags: [(u8, T); N]) -> T {
    flags.into_iter().map(|(number, flag)| T::from_u8(number) * flag).sum()
}

fn mode<T: PrimeCharacteristicRing>(row: &Structure<T>) -> T {
    let Structure { applies_axiom, applies_lemma, declares_lemma, declares_claim, .. } = row.clone();
    code([(1, applies_axiom), (2, applies_lemma), (3, declares_lemma), (4, declares_claim)])
}

fn text_entry<T: Clone>(id: T, is_run: T, length: T, fingerprint: &Fingerprint<T>) -> Vec<T> {
    [vec![id, is_run, length], fingerprint.clone().into_cells()].concat()
}

fn equal<T: PrimeCharacteristicRing, C: Columns<T>>(demands: &mut impl Demands<T>, rule: Rule, left: C, right: C) {
    for (left, right) in left.into_cells().into_iter().zip(right.into_cells()) {
        demands.zero(rule, left - right);
    }
}

impl<T: PrimeCharacteristicRing> Window<T> {
    fn number(&self) -> T {
        self.evaluated.public.number.clone()
    }

    fn offset(&self) -> T {
        self.number() - self.row.start.clone()
    }

    fn length_of(&self, row: &Structure<T>) -> T {
        row.length_low.clone() + self.height.clone() * row.length_high.clone()
    }

    fn public_table(&self, demands: &mut impl Demands<T>) {
        equal(demands, Rule::PublicIsCopied, self.previous_evaluated.public.clone(), self.previous_public.clone());
        let Public { number, origin, kind, assertion, offset, operand, second_operand, run_length, run } =
            self.evaluated.public.clone();
        let id = number.clone() + T::from_u64(PUBLIC_RUNS);
        demands.offer(T::ONE, Table::Numbers, vec![number]);
        demands.offer(T::ONE, Table::Texts, text_entry(id.clone(), T::ONE, run_length, &run));
        demands.offer(T::ONE, Table::Pieces, vec![origin, kind, assertion, offset, operand, second_operand, id]);
    }

    /// A row has one kind. A token has no mode, and any other row has one.
    fn flags(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let kinds =
            [row.is_variable, row.is_disjoint, row.is_occurrence, row.is_hypothesis, row.is_conclusion, row.is_dummy];
        let modes = [row.applies_axiom, row.applies_lemma, row.declares_lemma, row.declares_claim];
        for flag in kinds.iter().chain(&modes).chain([&row.is_token]) {
            demands.zero(Rule::FlagIsBit, flag.bool_check());
        }
        demands.zero(Rule::OneKind, kinds.into_iter().sum::<T>() + row.is_token.clone() - T::ONE);
        demands.zero(Rule::OneMode, modes.into_iter().sum::<T>() + row.is_token - T::ONE);
    }

    /// A block goes on up to its conclusion, and a context up to the next declaration.
    fn blocks(&self, demands: &mut impl Demands<T>) {
        let previous = self.previous.clone();
        let row = self.row.clone();
        let opens_with_claim = previous.is_token * row.declares_claim;
        demands.zero(Rule::ClaimComesFirst, self.is_first.clone() * (opens_with_claim - T::ONE));

        let goes_on = previous.is_variable + previous.is_disjoint + previous.is_occurrence + previous.is_hypothesis;
        let start = goes_on.clone() * previous.start + (T::ONE - goes_on.clone()) * self.number();
        demands.zero(Rule::BlockStart, row.start.clone() - start);
        demands.zero(Rule::BlockKeepsMode, goes_on.clone() * (mode(&self.row) - mode(&self.previous)));
        demands.zero(Rule::BlockKeepsAssertion, goes_on * (row.assertion - previous.assertion));

        let declares = self.row.declares();
        let context = declares.clone() * row.start + (T::ONE - declares) * previous.context;
        demands.zero(Rule::Context, row.context - context);
    }

    /// The declaration of a lemma makes its own pieces. Every other block follows pieces that exist.
    fn pieces(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let kind = code([
            (KindCode::Variable as u8, row.is_variable),
            (KindCode::Disjoint as u8, row.is_disjoint),
            (KindCode::Occurrence as u8, row.is_occurrence),
            (KindCode::Hypothesis as u8, row.is_hypothesis),
            (KindCode::Conclusion as u8, row.is_conclusion),
            (KindCode::Dummy as u8, row.is_dummy.clone()),
        ]);
        let origin = code([
            (Origin::Axiom as u8, row.applies_axiom.clone()),
            (Origin::Lemma as u8, row.applies_lemma.clone()),
            (Origin::Claim as u8, row.declares_claim.clone()),
        ]);
        let piece = |origin, assertion| {
            let Structure { operand, second_operand, run, .. } = self.row.clone();
            vec![origin, kind.clone(), assertion, self.offset(), operand, second_operand, run]
        };
        demands.offer(row.declares_lemma, Table::Pieces, piece(T::from_u8(Origin::Lemma as u8), row.start));
        let follows = self.row.applies() + row.declares_claim;
        demands.look_up(Rule::PieceExists, follows, Table::Pieces, piece(origin, row.assertion.clone()));
        demands.zero(Rule::DummyIsPublic, row.is_dummy * (T::ONE - row.applies_axiom));
        // The claim comes first and each lemma after its last use, so no lemma rests on itself.
        demands.look_up(Rule::LemmaIsLater, row.applies_lemma, Table::Numbers, vec![row.assertion - self.number()]);
    }

    /// A step needs lines for its hypotheses and gives its conclusion. A declaration does the reverse.
    fn lines(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let applies = self.row.applies();
        let declares = self.row.declares();
        let line = |number| vec![number, row.context.clone(), row.operand.clone()];
        let gives = applies.clone() * row.is_conclusion.clone() + declares.clone() * row.is_hypothesis.clone();
        demands.offer(gives + self.row.is_leaf(), Table::Lines, line(self.number()));

        let supplies_value = applies.clone() * row.is_variable;
        let meets_hypothesis = applies * row.is_hypothesis;
        let is_goal = declares * row.is_conclusion;
        let cites = supplies_value + meets_hypothesis.clone();
        demands.look_up(Rule::LineExists, cites.clone() + is_goal.clone(), Table::Lines, line(row.source.clone()));
        demands.look_up(Rule::LineIsEarlier, cites, Table::Numbers, vec![self.number() - row.source.clone()]);
        let own_text = text_entry(row.source, T::ZERO, self.length_of(&self.row), &self.evaluated.text);
        demands.look_up(Rule::LineHasText, meets_hypothesis + is_goal, Table::Texts, own_text);
    }

    /// A variable has one row in its block, and so one value. In a declaration that is the variable itself.
    fn bindings(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let is_leaf = self.row.is_leaf();
        demands.zero(Rule::LeafIsOwnValue, is_leaf.clone() * (row.source.clone() - self.number()));
        demands.zero(Rule::LeafIsOneToken, is_leaf * (self.length_of(&self.row) - T::ONE));
        demands.offer(row.is_variable, Table::Bindings, vec![row.start.clone(), self.offset(), row.source.clone()]);

        let first = vec![row.start.clone(), row.operand, row.source];
        demands.look_up(Rule::VariableIsBound, row.is_occurrence + row.is_disjoint.clone(), Table::Bindings, first);
        let second = vec![row.start, row.second_operand, row.second_source];
        demands.look_up(Rule::SecondVariableIsBound, row.is_disjoint, Table::Bindings, second);
    }

    /// A row's text is that of an occurrence just before it, if there is one, then its run, and then its value.
    fn texts(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let Evaluated { run, value, text, .. } = &self.evaluated;
        demands.look_up(Rule::RunExists, T::ONE, Table::Texts, text_entry(row.run, T::ONE, row.run_length, run));
        let fetched = text_entry(row.source, T::ZERO, row.value_length, value);
        demands.look_up(Rule::ValueExists, row.is_occurrence.clone(), Table::Texts, fetched);
        let chosen = Fingerprint::choose([
            (row.is_occurrence, value),
            (row.is_token.clone(), &Fingerprint::of_constant(row.operand, &self.point)),
            (self.row.is_leaf(), &Fingerprint::of_variable(self.number(), &self.point)),
        ]);
        equal(demands, Rule::ValueIsToken, value.clone(), chosen);

        let prefix = Fingerprint::choose([(self.previous.is_occurrence.clone(), &self.previous_evaluated.text)]);
        equal(demands, Rule::TextIsJoined, text.clone(), prefix.then(run).then(value));
        demands.offer(T::ONE, Table::Texts, text_entry(self.number(), row.is_token, self.length_of(&self.row), text));
    }

    /// Lengths stay far below the field's size. That bounds the chance of a collision, and keeps a run out of itself.
    fn lengths(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let own_tokens = row.is_token + self.row.is_leaf();
        demands.zero(Rule::ValueLength, (T::ONE - row.is_occurrence) * row.value_length.clone() - own_tokens);
        let prefix = self.previous.is_occurrence.clone() * self.length_of(&self.previous);
        demands.zero(Rule::TextLength, self.length_of(&self.row) - prefix - row.run_length - row.value_length);
        demands.look_up(Rule::LowDigit, T::ONE, Table::Numbers, vec![row.length_low]);
        demands.look_up(Rule::HighDigit, T::ONE, Table::Numbers, vec![row.length_high]);
    }

    /// A declaration grants its pairs, and a step needs the values of its pairs to be apart.
    fn disjoint_pairs(&self, demands: &mut impl Demands<T>) {
        let Structure { is_disjoint, source, second_source, .. } = self.row.clone();
        let grants = self.row.declares() * is_disjoint.clone();
        demands.offer(grants.clone(), Table::Apart, vec![source.clone(), second_source.clone()]);
        demands.offer(grants, Table::Apart, vec![second_source.clone(), source.clone()]);
        demands.look_up(Rule::PairIsApart, self.row.applies() * is_disjoint, Table::Apart, vec![source, second_source]);
    }

    /// A text is apart from another if its parts are. A dummy is apart from each text that is older than itself.
    fn apart_table(&self, demands: &mut impl Demands<T>) {
        let row = self.row.clone();
        let is_declared_variable = self.row.declares() * row.is_variable;
        let parts =
            vec![self.number(), row.is_dummy, self.previous.is_occurrence.clone(), row.is_occurrence, row.source];
        demands.offer(T::ONE - is_declared_variable, Table::Parts, parts);

        let entry = row.apart;
        demands.offer(T::ONE, Table::Apart, vec![entry.left.clone(), entry.right.clone()]);
        demands.offer(T::ONE, Table::Apart, vec![entry.right.clone(), entry.left.clone()]);
        let parts = vec![
            entry.left.clone(),
            entry.left_is_dummy.clone(),
            entry.left_has_prefix.clone(),
            entry.left_has_value.clone(),
            entry.left_value.clone(),
        ];
        demands.look_up(Rule::PartsExist, T::ONE, Table::Parts, parts);
        let row_before = entry.left - T::ONE;
        let prefix = vec![row_before.clone(), entry.right.clone()];
        demands.look_up(Rule::PrefixIsApart, entry.left_has_prefix, Table::Apart, prefix);
        let value = vec![entry.left_value, entry.right.clone()];
        demands.look_up(Rule::ValueIsApart, entry.left_has_value, Table::Apart, value);
        demands.look_up(Rule::DummyIsNewer, entry.left_is_dummy, Table::Numbers, vec![row_before - entry.right]);
    }
}
