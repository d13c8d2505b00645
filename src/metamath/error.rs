//! Why a database cannot be read, or a proof is not accepted. `render` has the words.

use super::{Location, StatementId, SymbolId};

/// A breach of the rules for declarations. Nothing is checked after one.
pub struct ReadError {
    pub location: Location,
    pub fault: ReadFault,
}

/// Each is about the token at the error's location.
#[derive(Clone, Debug, PartialEq)]
pub enum ReadFault {
    IllegalCharacter,
    UnclosedComment,
    CommentMarkInComment,
    /// The file ends inside the statement that starts here.
    UnclosedStatement,
    UnclosedBlock,
    UnopenedBlock,
    /// A keyword, or a token that holds `$`, stands where these are expected.
    Unexpected(&'static str),
    MissingLabel,
    IllegalLabel,
    LabelTaken,
    LabelIsSymbol,
    SymbolIsLabel,
    SymbolTaken,
    UndeclaredSymbol,
    InactiveVariable,
    NotAConstant,
    NotAVariable,
    TooFewSymbols(&'static str),
    RepeatedVariable,
    UntypedVariable,
    TypedTwice,
    /// This one is only a warning: the book forbids it, but it is harmless and other verifiers allow it.
    TypeChanged,
    ConstantInBlock,
    InclusionInBlock,
    /// The system's reason why the included file cannot be read.
    Inclusion(String),
    TooLarge,
    TooManyHypotheses,
    TooDeeplyIncluded,
}

#[derive(Clone)]
pub struct ProofError {
    pub location: Location,
    pub fault: ProofFault,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ProofFault {
    Unfinished,
    UnknownLabel,
    /// The label is the theorem's own, or a later one.
    NotYetStated,
    InactiveHypothesis,
    MandatoryHypothesisListed,
    UnclosedList,
    IllegalLetter,
    IncompleteNumber,
    NumberTooLarge {
        entries: usize,
    },
    NothingToSave,
    TooFewEntries {
        assertion: StatementId,
        found: usize,
    },
    /// An entry of the stack is not what this hypothesis of the assertion asks for.
    WrongHypothesis {
        assertion: StatementId,
        hypothesis: StatementId,
        difference: Option<Box<Difference>>,
    },
    /// The assertion keeps two `parameters` apart. Their values hold `variables`, which the theorem does not.
    NotDisjoint {
        assertion: StatementId,
        parameters: [SymbolId; 2],
        variables: [SymbolId; 2],
    },
    EntriesLeft(usize),
    WrongConclusion(Option<Box<Difference>>),
    TooManySymbols,
    TooManyOccurrences,
    /// Comparing strings of this length would raise the error bound past its limit.
    ErrorBound {
        length: f64,
    },
    /// Fingerprints refused a proof that strings accept. Only a fault in this program can cause it.
    Disagreement,
}

/// Two strings around the first place where they differ. Only the check that builds strings can give one.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// The number of symbols that the strings share at their start.
    pub position: usize,
    /// The last of those symbols.
    pub shared: Vec<SymbolId>,
    /// The next symbols of each string.
    pub expected: Vec<SymbolId>,
    pub found: Vec<SymbolId>,
}

impl Difference {
    /// The most symbols that are kept on each side of the place, since thousands of proofs may fail.
    pub const KEPT: usize = 60;

    pub fn between(expected: &[SymbolId], found: &[SymbolId]) -> Option<Box<Self>> {
        let position = expected.iter().zip(found).take_while(|(left, right)| left == right).count();
        let rest = |string: &[SymbolId]| string[position..].iter().copied().take(Self::KEPT + 1).collect();
        let shared = expected[position.saturating_sub(Self::KEPT)..position].to_vec();
        Some(Box::new(Self { position, shared, expected: rest(expected), found: rest(found) }))
    }
}
