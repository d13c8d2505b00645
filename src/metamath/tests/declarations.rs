//! The rules for tokens, scopes and declarations.

use super::{LOGIC, database, read_text};
use crate::metamath::ReadFault::{self, *};
use crate::metamath::{SourceFile, read};

const START: &str = "$c w |- $. $v p q $. wp $f w p $. wq $f w q $. ";

/// In the wrong text, `§` stands before the token that the error must point at.
#[track_caller]
fn rule(right: &str, wrong: &str, fault: ReadFault) {
    database(&format!("{START}{right}"));
    let marked = format!("{START}{wrong}");
    let error = read_text(&marked.replace('§', "")).err().expect("it is refused");
    assert_eq!(std::mem::discriminant(&error.fault), std::mem::discriminant(&fault), "{:?}", error.fault);
    assert_eq!(Some(error.location.range.start), marked.find('§'));
}

#[test]
fn characters_are_printable_ascii_or_white_space() {
    rule("$( ~ \t\x0c\r\n $)", "$( §é $)", IllegalCharacter);
    for illegal in ["\0", "\x0b", "\x1f", "\x7f"] {
        rule("", &format!("{} §{illegal}", " ".repeat(600)), IllegalCharacter);
    }
}

#[test]
fn comments_close_and_do_not_nest() {
    rule("$( a $ $. $x $) a $( b $) $a $( c $) w $( $) $.", "§$( a", UnclosedComment);
    rule("$( $ ( $)", "$( §$( $) $)", CommentMarkInComment);
    rule("$( a $)", "$( §a$) $)", CommentMarkInComment);
    rule("t $p w p $= $( $. $) wp $.", "t $p w p $= §wp$( $) $.", Unexpected(""));
}

#[test]
fn statements_and_blocks_close() {
    rule("a $a w $.", "a §$a w", UnclosedStatement);
    rule("t $p w p $= wp $.", "§t $p w p $= wp", UnclosedStatement);
    rule("t $p w p $= wp $.", "t $p w p §$.", Unexpected(""));
    rule("a $a w p $.", "a $a w p §$= wp $.", Unexpected(""));
    rule("t $p w p $= wp $. a $a w $.", "t $p w p $= wp a §$a w $.", Unexpected(""));
    rule("${ ${ $} $}", "§${ ${ $}", UnclosedBlock);
    rule("${ $}", "${ $} §$}", UnopenedBlock);
    rule("", "§$.", Unexpected(""));
}

#[test]
fn labels_are_unique_and_are_no_symbols() {
    rule("a-Z_0.9 $a w $.", "§a+ $a w $.", IllegalLabel);
    rule("a $a w $.", "§$a w $.", MissingLabel);
    rule("$v r $.", "a §$v r $.", Unexpected(""));
    rule("${ a $e w $. $} b $a w $.", "${ a $e w $. $} §a $a w $.", LabelTaken);
    rule("a-long-label1 $a w $. a-long-label2 $a w $.", "a-long-label $a w $. §a-long-label $a w $.", LabelTaken);
    rule("${ $v r $. $} s $a w $.", "${ $v r $. $} §r $a w $.", LabelIsSymbol);
    rule("$c wr $.", "$c §wp $.", SymbolIsLabel);
    rule("$v wr $.", "$v §wp $.", SymbolIsLabel);
}

#[test]
fn symbols_are_declared_once() {
    rule("$c a b $.", "$c a §a $.", SymbolTaken);
    rule("$c a $.", "$c §p $.", SymbolTaken);
    rule("$v a $.", "$v §w $.", SymbolTaken);
    rule("${ $v r $. $} $v r $.", "$v r $. ${ $v §r $. $}", SymbolTaken);
    rule("${ $v r $. $} $v r $.", "${ $v r $. $} $c §r $.", SymbolTaken);
    rule("$c a#b $.", "$c §a$b $.", Unexpected(""));
    rule("$c a $.", "$c §$.", TooFewSymbols(""));
    rule("$v a $.", "$v §$.", TooFewSymbols(""));
    rule("${ $v a $. $}", "${ §$c a $. $}", ConstantInBlock);
}

#[test]
fn statements_use_active_typed_symbols() {
    rule("a $a |- p $.", "a $a |- §r $.", UndeclaredSymbol);
    rule("${ $v r $. wr $f w r $. $}", "${ $v r $. $} wr $f w §r $.", InactiveVariable);
    rule("a $a w p $.", "a $a §p $.", NotAConstant);
    rule("a $e w $.", "a $e §$.", TooFewSymbols(""));
    rule("$v r $. ${ wr $f w r $. a $a w r $. $}", "$v r $. ${ wr $f w r $. $} a $a w §r $.", UntypedVariable);
    rule("$v r $. wr $f w r $. a $e w r $.", "$v r $. a $e w §r $. wr $f w r $.", UntypedVariable);
}

#[test]
fn a_floating_hypothesis_types_one_variable_once() {
    rule("$v r $. wr $f w r $.", "$v r $. wr $f §p r $.", NotAConstant);
    rule("$v r $. wr $f w r $.", "wr $f w §w $.", NotAVariable);
    rule("$v r $. wr $f w r $.", "wr $f w §$.", TooFewSymbols(""));
    rule("$v r $. wr $f w r $.", "$v r $. wr $f w r §p $.", Unexpected(""));
    rule("$v r $. ${ wr $f w r $. $} again $f w r $.", "${ again $f w §p $. $}", TypedTwice);
    let warnings =
        |typecode| database(&format!("{START} $v r $. ${{ a $f w r $. $}} b $f {typecode} r $.")).warnings.len();
    assert_eq!([warnings("w"), warnings("|-")], [0, 1]);
}

#[test]
fn a_disjoint_statement_lists_distinct_active_variables() {
    rule("$d p q $. $d q p $.", "$d p q §p $.", RepeatedVariable);
    rule("$d p q $.", "$d p §w $.", NotAVariable);
    rule("$d p q $.", "$d p §$.", TooFewSymbols(""));
    rule("${ $v r $. $d p r $. $}", "${ $v r $. $} $d p §r $.", InactiveVariable);
}

#[test]
fn mandatory_hypotheses_are_in_the_order_of_the_database() {
    let database = database(&format!(
        "{START} $v r s $. ${{ e $e |- q $. wr $f w r $. ws $f w s $. a $a |- r $. $}} b $a |- p $."
    ));
    let frame = |label: &[u8]| {
        database.hypotheses(database.find(label).unwrap()).iter().map(|&id| database.label(id)).collect::<Vec<_>>()
    };
    assert_eq!(frame(b"a"), ["wq", "e", "wr"]);
    assert_eq!(frame(b"b"), ["wp"]);
}

#[test]
fn a_file_is_included_once_and_only_outside_blocks() {
    rule("", "${ §$[ a.mm $] $}", InclusionInBlock);
    rule("", "a $a w §$[ a.mm $] $.", Unexpected(""));
    rule("", "$[ a.mm §b.mm $]", Unexpected(""));
    rule("", "$[ §no-such-file.mm $]", Inclusion(String::new()));
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("parts")).unwrap();
    let files = [
        ("main.mm", "$[ parts/a.mm $] $[ ./parts/logic.mm $] last $a wff p $."),
        ("parts/a.mm", "$[ logic.mm $] $[ main.mm $] $[ a.mm $]"),
        ("parts/logic.mm", LOGIC),
        ("open.mm", "$[ parts/open.mm $] $}"),
        ("parts/open.mm", "${"),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let open = |name| read(SourceFile::new(folder.path().join(name), std::fs::read(folder.path().join(name)).unwrap()));
    assert!(open("main.mm").is_ok_and(|database| database.find(b"id") < database.find(b"last")));
    assert!(
        open("open.mm")
            .is_err_and(|error| error.fault == UnclosedBlock && error.location.file.path.ends_with("parts/open.mm"))
    );
}
