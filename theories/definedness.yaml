format: 1
name: definedness
about: matching logic with definedness, totality, equality, inclusion and membership
extends: matching

symbols:
  def: {}

# Each of these is everything or nothing, so it can be read as true or false.
notation:
  # p matches something.
  defined(p):
    means: def @ p
    spellings: defined ceil
    brackets: ⌈ ⌉
  # p matches everything.
  total(p):
    means: ~defined(~p)
    spellings: total floor
    brackets: ⌊ ⌋
  equals(p, q):
    means: total(p <-> q)
    notation: infix
    precedence: 60
    spellings: =
  included(p, q):
    means: total(p -> q)
    notation: infix
    precedence: 60
    spellings: ⊆ <= subset \subseteq
  member(x, p):
    means: defined(x & p)
    notation: infix
    precedence: 60
    spellings: ∈ in \in

shorthands:
  unequal(p, q): {means: ~p = q, notation: infix, precedence: 60, spellings: ≠ != /= \neq \ne}

axioms:
  definedness(x): defined(x)
