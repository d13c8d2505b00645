format: 1
name: matching
about: applicative matching logic, with least fixpoints

# A pattern stands for a set. An element variable stands for a set of one, so only its like may replace it.
rename_sorts:
  formula: pattern
variables:
  set: {sort: pattern, letters: p q r X Y Z H}
  element: {sort: pattern, letters: x y z, replaced_by: variables}
metavariables:
  set: C D

symbols:
  implies:
    notation: infixr
    precedence: 20
    spellings: → -> => ⇒ ⊃ ⟶ ⟹ \to \rightarrow \Rightarrow \implies \supset \longrightarrow
    role: implication
    polarity: negative positive
    letter: I
  app:
    notation: infixl
    precedence: 90
    spellings: '@ · ⋅ \cdot'
    polarity: positive
    letter: App

binders:
  exists:
    binds: element
    spellings: ∃ exists \exists
    role: existential
    polarity: positive
    letter: Ex
  mu:
    binds: set
    positive: true
    spellings: μ mu \mu
    polarity: positive
    letter: Mu

# All the rest is unfolded when it is read, and folded back when it is printed.
notation:
  false:
    means: mu X. X
    spellings: ⊥ false ⟂ \bot
    role: falsity
  not(p):
    means: p -> false
    notation: prefix
    spellings: ¬ ~ ! not ∼ ˜ \neg \lnot \sim
    role: negation
  true:
    means: ~false
    spellings: ⊤ true \top
    role: truth
  or(p, q):
    means: ~p -> q
    notation: infixl
    precedence: 30
    spellings: ∨ | \/ or ⋁ \lor \vee
    role: disjunction
  and(p, q):
    means: ~(~p | ~q)
    notation: infixl
    precedence: 40
    spellings: ∧ & /\ and ⋀ \land \wedge
    role: conjunction
  iff(p, q):
    means: (p -> q) & (q -> p)
    notation: infixr
    precedence: 10
    spellings: ↔ <-> <=> iff ⇔ ≡ ⟷ ⟺ \leftrightarrow \Leftrightarrow \iff \equiv \longleftrightarrow
    role: equivalence
  forall(x, p):
    means: ~exists x. ~p
    notation: binder
    spellings: ∀ forall \forall
  # The variable is Y because `false` binds X. Any set variable may be written.
  nu(Y, p):
    means: ~mu Y. ~p[Y := ~Y]
    notation: binder
    spellings: ν nu \nu

shorthands:
  both(p, q): {means: p & q, notation: infixl, precedence: 40, spellings: '&&'}
  either(p, q): {means: p | q, notation: infixl, precedence: 30, spellings: '||'}
  bottom: {means: false, spellings: _|_}

axioms:
  K(p, q): p -> q -> p
  S(p, q, r): (p -> q -> r) -> (p -> q) -> p -> r
  dne(p): ~~p -> p
  ex_intro(x, p, y): p[x := y] -> exists x. p
  existence(x): exists x. x
  prefix(X, p): p[X := mu X. p] -> mu X. p
  prop_bot_left(p): false @ p -> false
  prop_bot_right(p): p @ false -> false
  prop_or_left(p, q, r): (p | q) @ r -> p @ r | q @ r
  prop_or_right(p, q, r): r @ (p | q) -> r @ p | r @ q
  prop_ex_left(x, p, q):
    formula: (exists x. p) @ q -> exists x. p @ q
    where: [x not free in q, p may hold x]
  prop_ex_right(x, p, q):
    formula: q @ (exists x. p) -> exists x. q @ p
    where: [x not free in q, p may hold x]
  singleton(H, C, D, x, p):
    formula: ~(C[H := x & p] & D[H := x & ~p])
    where:
      - H once in C under @
      - H once in D under @

rules:
  ex_gen(x, p, q):
    from: p -> q
    gives: (exists x. p) -> q
    where: [x not free in q, p may hold x]
  frame_left(p, q, r):
    from: p -> q
    gives: p @ r -> q @ r
  frame_right(p, q, r):
    from: p -> q
    gives: r @ p -> r @ q
  kt(X, p, q):
    from: p[X := q] -> q
    gives: (mu X. p) -> q
