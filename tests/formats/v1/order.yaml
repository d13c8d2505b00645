# A theory in version 1 of the format. Never change it: every later program must still read it.
format: 1
name: order
about: points in a preorder
extends: prop
sorts: point
variables:
  formula: p q r
  point: {letters: x y z}
metavariables:
  point: t
symbols:
  below:
    arguments: point point
    notation: infix
    precedence: 60
    spellings: ≤ <=
binders:
  forall: {binds: point, spellings: ∀ forall, role: universal}
modalities:
  always: {spellings: always, role: necessity}
notation:
  nand(p, q):
    means: ~(p & q)
    notation: infixl
    precedence: 40
    spellings: ↑ nand
axioms:
  reflexive(t): t <= t
  all_elim(x, p, t): (forall x. p) -> p[x := t]
rules:
  all_intro(x, p, q):
    from: p -> q
    gives: p -> forall x. q
    where:
      - x not free in p
      - q may hold x
