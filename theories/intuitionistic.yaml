format: 1
name: intuitionistic
about: intuitionistic propositional logic, without excluded middle

variables:
  formula: p q r s t latin greek

symbols:
  implies:
    notation: infixr
    precedence: 20
    spellings: → -> => ⇒ ⊃ ⟶ ⟹ \to \rightarrow \Rightarrow \implies \supset \longrightarrow
    role: implication
    letter: I
  or:
    notation: infixl
    precedence: 30
    spellings: ∨ | \/ or ⋁ \lor \vee
    role: disjunction
  and:
    notation: infixl
    precedence: 40
    spellings: ∧ & /\ and ⋀ \land \wedge
    role: conjunction
  false:
    spellings: ⊥ false ⟂ \bot
    role: falsity

notation:
  not(p):
    means: p -> false
    notation: prefix
    spellings: ¬ ~ ! not ∼ ˜ \neg \lnot \sim
    role: negation
  true:
    means: ~false
    spellings: ⊤ true \top
    role: truth
  iff(p, q):
    means: (p -> q) & (q -> p)
    notation: infixr
    precedence: 10
    spellings: ↔ <-> <=> iff ⇔ ≡ ⟷ ⟺ \leftrightarrow \Leftrightarrow \iff \equiv \longleftrightarrow
    role: equivalence

shorthands:
  both(p, q): {means: p & q, notation: infixl, precedence: 40, spellings: '&&'}
  either(p, q): {means: p | q, notation: infixl, precedence: 30, spellings: '||'}
  bottom: {means: false, spellings: _|_}

# These are the axioms of prop without N. `discharge` needs only K and S; `taut` needs N, and says so.
axioms:
  K(p, q): p -> q -> p
  S(p, q, r): (p -> q -> r) -> (p -> q) -> p -> r
  and_intro(p, q): p -> q -> p & q
  and_left(p, q): p & q -> p
  and_right(p, q): p & q -> q
  or_left(p, q): p -> p | q
  or_right(p, q): q -> p | q
  or_elim(p, q, r): (p -> r) -> (q -> r) -> p | q -> r
  false_elim(p): false -> p
