//! The words for what is wrong with a Metamath database.

use crate::fingerprint::remedy;
use crate::metamath::{
    Database, Difference, Location, ProofError, ProofFault, ReadError, ReadFault, StatementId, StatementKind,
};
use crate::support::limits;
use crate::syntax::{Diagnostic, Place, Span, plural};

/// A line may hold a whole database, so only this many bytes on each side of a place are kept.
const CONTEXT: usize = 200;

fn place(location: &Location) -> Place {
    let (first_line, line) = location.file.line_at(location.range.start);
    let start = line.start.max(location.range.start.saturating_sub(CONTEXT));
    let marked_end = location.range.end.min(line.end).min(location.range.start + CONTEXT);
    let end = line.end.min(marked_end + CONTEXT);
    // The text before a place is ASCII, since the first other character is itself reported.
    let text: String = String::from_utf8_lossy(&location.file.bytes[start..end]).trim_end_matches('\r').into();
    let span = Span::new((location.range.start - start).min(text.len()), text.ceil_char_boundary(marked_end - start));
    Place { file: location.file.path.display().to_string(), first_line, columns_before: start - line.start, text, span }
}

fn token(location: &Location) -> String {
    String::from_utf8_lossy(&location.bytes()[..location.range.len().min(CONTEXT)]).into()
}

pub fn unreadable(ReadError { location, fault }: &ReadError) -> Diagnostic {
    let token = token(location);
    let error = |title: &str, help: &str| Diagnostic::unreadable(title).help(help);
    let about_token = |rest: &str, help: &str| error(&format!("`{token}` {rest}"), help);
    let diagnostic = match fault {
        ReadFault::IllegalCharacter => return illegal_character(location),
        ReadFault::UnclosedComment => {
            error("this comment is never closed", "end it with `$)`, with a blank on each side")
        }
        ReadFault::CommentMarkInComment => error(
            "a comment cannot hold `$(` or `$)`",
            "comments do not nest, and the `$)` that ends one needs a blank on each side",
        ),
        ReadFault::UnclosedStatement => error("the file ends inside this statement", "end it with `$.`"),
        ReadFault::UnclosedBlock => error("this block is never closed", "end it with `$}`, in the same file"),
        ReadFault::UnopenedBlock => error("no block is open here", "remove this `$}`, or open the block with `${`"),
        ReadFault::Unexpected(expected) if token.is_empty() => {
            error("the file ends too early", &format!("write {expected}"))
        }
        ReadFault::Unexpected(expected) => error(
            &format!("expected {expected}, and found `{token}`"),
            "each statement ends with `$.`, and each keyword needs a blank on both sides",
        ),
        ReadFault::MissingLabel => {
            error(&format!("this `{token}` statement has no label"), "write a new label before it")
        }
        ReadFault::IllegalLabel => {
            about_token("cannot be a label", "a label has only letters, digits, `-`, `_` and `.`")
        }
        ReadFault::LabelTaken => {
            about_token("labels an earlier statement", "choose another label; blocks do not free one")
        }
        ReadFault::LabelIsSymbol => about_token("is a math symbol, so it cannot be a label", "choose another label"),
        ReadFault::SymbolIsLabel => about_token("is a label, so it cannot be a math symbol", "choose another symbol"),
        ReadFault::SymbolTaken => about_token(
            "is declared already",
            "remove it here; only a variable whose block has ended can be declared again, and only as a variable",
        ),
        ReadFault::UndeclaredSymbol => about_token(
            "is not declared",
            "declare it above with `$c` or `$v`; symbols need blanks between them, and statements end with `$.`",
        ),
        ReadFault::InactiveVariable => {
            about_token("was declared in a block that has ended", "declare it again with `$v`")
        }
        ReadFault::NotAConstant => {
            about_token("is a variable, and a typecode must be a constant", "start with a constant such as `|-`")
        }
        ReadFault::NotAVariable => {
            about_token("is a constant, and a variable is needed here", "name a symbol that `$v` declared")
        }
        ReadFault::TooFewSymbols(needed) => error("this statement ends too early", &format!("it needs {needed}")),
        ReadFault::RepeatedVariable => {
            about_token("is listed twice", "a variable cannot be disjoint from itself: list it once")
        }
        ReadFault::UntypedVariable => {
            about_token("has no type here", &format!("give it one above, as in `LABEL $f TYPECODE {token} $.`"))
        }
        ReadFault::TypedTwice => {
            about_token("has an active `$f` already", "remove one of the two, or put them in separate blocks")
        }
        ReadFault::TypeChanged => {
            Diagnostic::warning(format!("`{token}` gives its variable another type than an earlier block did"))
                .note("the Metamath book forbids this; it does not affect what is proved, and other verifiers allow it")
                .help("use another variable for each type")
        }
        ReadFault::ConstantInBlock => {
            error("constants cannot be declared inside a block", "move this `$c` outside all `${ ... $}`")
        }
        ReadFault::InclusionInBlock => {
            error("a file cannot be included inside a block", "move this `$[` outside all `${ ... $}`")
        }
        ReadFault::Inclusion(reason) => error(
            &format!("cannot read {token}: {}", reason.split(" (os error").next().unwrap_or_default().to_lowercase()),
            "a file is looked for beside this one, then beside the first file, and then in the working folder",
        ),
        ReadFault::TooLarge => {
            Diagnostic::limit(format!("the database is larger than {} MiB", limits::DATABASE_BYTES >> 20))
                .help("split it into databases that stand alone")
        }
        ReadFault::TooManyHypotheses => Diagnostic::limit(format!(
            "the assertions up to here have more than {} hypotheses in all",
            limits::DATABASE_HYPOTHESES
        ))
        .help("put each `$e` in a block with only the assertions that need it"),
        ReadFault::TooDeeplyIncluded => {
            Diagnostic::limit(format!("more than {} files include one another in a chain", limits::FILE_DEPTH))
                .help("include them all from the first file")
        }
    };
    diagnostic.placed(place(location))
}

fn illegal_character(location: &Location) -> Diagnostic {
    let bytes = &location.file.bytes;
    let is_packed =
        [&b"\xfd7zXZ"[..], b"\x1f\x8b", b"BZh", b"\x28\xb5\x2f\xfd"].iter().any(|magic| bytes.starts_with(magic));
    if is_packed {
        let title = format!("{} is compressed", location.file.path.display());
        return Diagnostic::unreadable(title)
            .help("unpack it first, or through a pipe: `xz -dc FILE | polyproof verify /dev/stdin`");
    }
    let title = match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] => "the file starts with a byte-order mark".into(),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] => "the file is in UTF-16".into(),
        _ => format!("the byte 0x{:02x} is not allowed in a database", location.bytes()[0]),
    };
    Diagnostic::unreadable(title)
        .help("save it as plain ASCII: Metamath allows no other character, not even in a comment")
        .placed(place(location))
}

pub fn refused(database: &Database, theorem: StatementId, ProofError { location, fault }: &ProofError) -> Diagnostic {
    let name = database.label(theorem);
    let token = token(location);
    let wrong = |cause: &str| Diagnostic::wrong(format!("the proof of `{name}` {cause}"));
    let too_large = |cause: String| Diagnostic::limit(format!("the proof of `{name}` {cause}"));
    let recompress = "the compressed proof is damaged: write it out again with the program that made it";
    let diagnostic = match fault {
        ProofFault::Unfinished => Diagnostic::wrong(format!("`{name}` is unfinished"))
            .label("this step is not known")
            .help("replace each `?` by a proof"),
        ProofFault::UnknownLabel => {
            let error = wrong(&format!("cites `{token}`, which is no label"));
            // A search through all labels for each of thousands of errors would take minutes.
            let near = database.labels_before(theorem).take(2_000);
            error.suggest(&token, near, "cite an active hypothesis or an earlier assertion")
        }
        ProofFault::NotYetStated if token == name => {
            wrong("cites the theorem itself").help("cite only what comes before it")
        }
        ProofFault::NotYetStated => {
            wrong(&format!("cites `{token}`, which comes later")).help(format!("move `{token}` above `{name}`"))
        }
        ProofFault::InactiveHypothesis => wrong(&format!("cites the hypothesis `{token}`, whose block has ended"))
            .help("move the theorem into that block"),
        ProofFault::MandatoryHypothesisListed => wrong(&format!("lists its mandatory hypothesis `{token}`"))
            .help("remove it from the list: the mandatory hypotheses take the first letters without being listed"),
        ProofFault::UnclosedList => wrong("does not close its list of labels").help("write `)` before the letters"),
        ProofFault::IllegalLetter => wrong(&format!("has `{token}` among its letters"))
            .note("only `A` to `Z` and `?` may follow the list of labels")
            .help(recompress),
        ProofFault::IncompleteNumber => wrong("has a number that does not end")
            .note("letters from `U` to `Y` must be followed by one from `A` to `T`")
            .help(recompress),
        ProofFault::NumberTooLarge { entries } => wrong("refers to a step that does not exist")
            .note(format!("its hypotheses, labels and saved steps number {entries} here"))
            .help(recompress),
        ProofFault::NothingToSave => wrong("has a `Z` that does not follow a step by an assertion").help(recompress),
        ProofFault::TooFewEntries { assertion, found } => {
            let needed = database.hypotheses(*assertion).len();
            let label = database.label(*assertion);
            wrong(&format!("applies `{label}` too early"))
                .label(format!("this takes {} from the stack, which has {found}", plural(needed, "step")))
                .help(format!("before it, prove its hypotheses in this order: {}", hypotheses(database, *assertion)))
        }
        ProofFault::WrongHypothesis { assertion, hypothesis, difference } => {
            let label = database.label(*assertion);
            let error = wrong(&format!("does not meet the hypothesis `{}` of `{label}`", database.label(*hypothesis)))
                .label(format!("this step applies `{label}`"));
            let error = contrast(error, database, difference.as_deref(), "needed");
            let order = hypotheses(database, *assertion);
            if database.kind(*hypothesis) == StatementKind::Floating {
                let typecode = database.name(database.string(*hypothesis)[0]);
                error.help(format!("give a `{typecode}` there; the hypotheses come in this order: {order}"))
            } else {
                error.help(format!("correct the steps before it; the hypotheses come in this order: {order}"))
            }
        }
        ProofFault::NotDisjoint { assertion, parameters, variables } => {
            let label = database.label(*assertion);
            let [first, second] = parameters.map(|parameter| database.name(parameter));
            let [left, right] = variables.map(|variable| database.name(variable));
            let error = wrong(&format!("breaks the condition `$d {first} {second}` of `{label}`"))
                .label(format!("this step applies `{label}`"));
            if left == right {
                error
                    .note(format!("the values of `{first}` and `{second}` both hold `{left}`"))
                    .help("use another variable in one of them")
            } else {
                error
                    .note(format!("the value of `{first}` holds `{left}`, and that of `{second}` holds `{right}`"))
                    .help(format!("write `$d {left} {right} $.` above `{name}`, in its block"))
            }
        }
        ProofFault::EntriesLeft(0) => wrong("is empty").help("write its steps between `$=` and `$.`, or `?` for now"),
        ProofFault::EntriesLeft(entries) => wrong(&format!("ends with {entries} results instead of one"))
            .help("remove the steps that nothing uses, or add the last step"),
        ProofFault::WrongConclusion(difference) => {
            contrast(wrong("proves another statement"), database, difference.as_deref(), "stated")
                .help("correct the proof or the statement")
        }
        ProofFault::TooManySymbols => too_large(format!("builds more than {} symbols", limits::PROOF_SYMBOLS))
            .help("`--mode fingerprint` builds none"),
        ProofFault::TooManyOccurrences => {
            too_large(format!("substitutes for more than {} occurrences of variables", limits::PROOF_OCCURRENCES))
                .help("split it into lemmas")
        }
        ProofFault::ErrorBound { length } => {
            let symbols =
                if length.is_finite() { format!("about 2^{:.0}", length.log2()) } else { "over 2^1023".into() };
            too_large(format!("would raise the error bound above 2^{}", limits::ERROR_BOUND_LOG2))
                .note(format!(
                    "it compares a string of {symbols} symbols, and a run with a larger bound proves nothing"
                ))
                .help(match remedy(*length) {
                    Some((field, rounds)) => format!("`--field {} --rounds {rounds}` would do", field.name()),
                    None => "no field here is large enough for that length: prove it in smaller steps".into(),
                })
        }
        ProofFault::Disagreement => Diagnostic::limit(format!("the two checks disagree on the proof of `{name}`"))
            .help("this is a fault in polyproof: please report it; `--mode exact` accepts the proof"),
    };
    diagnostic.placed(place(location))
}

fn hypotheses(database: &Database, assertion: StatementId) -> String {
    crate::syntax::list(database.hypotheses(assertion).iter().map(|&hypothesis| database.label(hypothesis)), "and")
}

/// Sets two strings one above the other, with a mark below the first symbol in which they differ.
fn contrast(error: Diagnostic, database: &Database, difference: Option<&Difference>, expected_as: &str) -> Diagnostic {
    const SHARED_COLUMNS: usize = 50;
    let Some(Difference { position, shared, expected, found }) = difference else {
        return error.note("the two strings have different fingerprints, and are too long to show");
    };
    let mut shown = &shared[..];
    while database.spell(shown).len() > SHARED_COLUMNS {
        shown = &shown[1..];
    }
    let mut start = String::from(if shown.len() < *position { "... " } else { "" });
    for &symbol in shown {
        start += &format!("{} ", database.name(symbol));
    }
    let line = |rest: &[_]| match rest.split_at_checked(Difference::KEPT) {
        Some((kept, [_, ..])) => format!("{start}{} ...", database.spell(kept)),
        _ => format!("{start}{}", database.spell(rest)).trim_end().into(),
    };
    let mark = format!("{}^ they part at symbol {}", " ".repeat("proved: ".len() + start.len()), position + 1);
    error.note(format!("{expected_as}: {}\nproved: {}\n{mark}", line(expected), line(found)))
}
