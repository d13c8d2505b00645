$( A small logic for the tests: implication, a quantifier, and both formats of proofs. $)
$c ( ) -> A. wff term |- $.
$v p q r x y $.
wp $f wff p $. wq $f wff q $. wr $f wff r $. tx $f term x $. ty $f term y $.
wi $a wff ( p -> q ) $.
wal $a wff A. x p $.
ax-k $a |- ( p -> ( q -> p ) ) $.
ax-s $a |- ( ( p -> ( q -> r ) ) -> ( ( p -> q ) -> ( p -> r ) ) ) $.
${ minor $e |- p $. major $e |- ( p -> q ) $. mp $a |- q $. $}
${ $d x p $. vacuous $a |- ( p -> A. x p ) $. $}

${
  weaken.1 $e |- p $.
  weaken $p |- ( q -> p ) $= wp wq wp wi weaken.1 wp wq ax-k mp $.
$}
id $p |- ( p -> p ) $=
  ( wi ax-k ax-s mp ) AAABZBZFAACAFABBGFBAFCAFADEE $.
${
  $d x p q $. $d y p $.
  both $p |- ( ( p -> q ) -> A. x ( p -> q ) ) $= ( wi vacuous ) ABDCE $.
  padded $p |- ( q -> ( p -> A. y p ) ) $= ( wal wi vacuous weaken ) AACDEBACFG $.
$}
