# A theory says what formulas are made of and which of them are axioms. docs/theories.md lists every key.
#
# Write formulas as you would at the prompt. Put one in single quotes if it starts with a mark that YAML
# keeps for itself, such as [ ! & * | or >. Comments go on lines of their own.

format: 1
name: prop
about: classical propositional logic

# To build on another theory, name it or give the path of its file:
#
#   extends: prop

# The letters of each sort. The sort `formula` always exists; list any others under `sorts`.
# A variable is a letter with any digits or primes. Fresh ones are picked in this order.
variables:
  formula: p q r s t latin greek

# arity       the number of arguments
# notation    prefix, postfix, infixl, infixr, or infix if it does not chain; without one, f(a, b)
# precedence  higher binds tighter
# spellings   all mean the same; the first in Unicode, or on request the first in ASCII, is the one printed
# role        what commands take the symbol for: `mp` detaches from the implication
# polarity    whether the whole grows or shrinks with each argument; only fixpoint binders ask
# letter      the symbol's variable in polynomial fingerprints
symbols:
  iff:
    arity: 2
    notation: infixr
    precedence: 10
    spellings: ↔ <-> <=> iff ⇔ ≡ ⟷ ⟺ \leftrightarrow \iff \Leftrightarrow \equiv \longleftrightarrow
    role: equivalence
    letter: E
  implies:
    arity: 2
    notation: infixr
    precedence: 20
    spellings: → -> => ⊃ ⇒ ⟶ ⟹ \to \rightarrow \implies \Rightarrow \supset \longrightarrow
    role: implication
    polarity: negative positive
    letter: I
  or:
    arity: 2
    notation: infixl
    precedence: 30
    spellings: ∨ | \/ or ⋁ \lor \vee
    role: disjunction
    polarity: positive
    letter: O
  and:
    arity: 2
    notation: infixl
    precedence: 40
    spellings: ∧ & /\ and ⋀ \land \wedge
    role: conjunction
    polarity: positive
    letter: C
  not:
    arity: 1
    notation: prefix
    precedence: 50
    spellings: ¬ ~ ! not ∼ ˜ \neg \lnot \sim
    role: negation
    polarity: negative
    letter: N
  true:
    spellings: ⊤ true \top
    role: truth
  false:
    spellings: ⊥ false ⟂ \bot
    role: falsity

# These are read but never printed, and they give way to any other reading of the same text.
shorthands:
  both(p, q): {means: p & q, notation: infixl, precedence: 40, spellings: '&&'}
  either(p, q): {means: p | q, notation: infixl, precedence: 30, spellings: '||'}
  bottom: {means: false, spellings: _|_}

# Each axiom is a scheme. `use K(A, B -> A)` gives values to its parameters in this order.
# Modus ponens and substitution need no entry. For side conditions see fol.yaml. A rule is written so:
#
#   rules:
#     adjoin(p, q):
#       from: [p, q]
#       gives: p & q
axioms:
  K(p, q): p -> q -> p
  S(p, q, r): (p -> q -> r) -> (p -> q) -> p -> r
  N(p, q): (~p -> ~q) -> q -> p

  and_intro(p, q): p -> q -> p & q
  and_left(p, q): p & q -> p
  and_right(p, q): p & q -> q

  or_left(p, q): p -> p | q
  or_right(p, q): q -> p | q
  or_elim(p, q, r): (p -> r) -> (q -> r) -> p | q -> r

  iff_intro(p, q): (p -> q) -> (q -> p) -> (p <-> q)
  iff_left(p, q): (p <-> q) -> p -> q
  iff_right(p, q): (p <-> q) -> q -> p

  true_intro: true
  false_elim(p): false -> p
