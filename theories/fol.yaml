format: 1
name: fol
about: first-order logic with equality
extends: prop

sorts: term

# These replace the letters of prop, which leaves the others free for relations, functions and constants.
variables:
  term: x y z u v w
  formula: p q r A B C φ ψ χ

# Letters for the schemes of this file only.
metavariables:
  term: s t

# With `each_sort`, every further sort gets its own equality, quantifiers and axioms.
symbols:
  equals:
    arguments: term term
    notation: infix
    precedence: 60
    spellings: =
    role: equality
    letter: Eq
    each_sort: true

# `gen` writes the universal binder, and `inst` removes it.
binders:
  forall:
    binds: term
    spellings: ∀ forall \forall
    role: universal
    polarity: positive
    letter: All
    each_sort: true
  exists:
    binds: term
    spellings: ∃ exists \exists
    role: existential
    polarity: positive
    letter: Ex
    each_sort: true

shorthands:
  unequal(s, t): {means: ~s = t, notation: infix, precedence: 60, spellings: ≠ != /= \neq \ne}

# A parameter that stands under a binder of x may hold x only if the scheme says so, or substitutes for x in it.
axioms:
  all_elim(x, p, t):
    formula: (forall x. p) -> p[x := t]
    each_sort: true
  all_dist(x, p, q):
    formula: (forall x. p -> q) -> p -> forall x. q
    where: [x not free in p, q may hold x]
    each_sort: true
  ex_intro(x, p, t):
    formula: p[x := t] -> exists x. p
    each_sort: true
  ex_elim(x, p, q):
    formula: (forall x. p -> q) -> (exists x. p) -> q
    where: [x not free in q, p may hold x]
    each_sort: true
  refl(t):
    formula: t = t
    each_sort: true
  leibniz(x, p, s, t):
    formula: s = t -> p[x := s] -> p[x := t]
    each_sort: true
