format: 1
name: zf
about: Zermelo-Fraenkel set theory
extends: fol

variables:
  term: x y z u v w a b c d f g

# The sets that the axioms of the empty set, pairing, union and power set give are unique, so each has a name.
symbols:
  member:
    arguments: term term
    notation: infix
    precedence: 60
    spellings: ∈ in \in
  empty:
    result: term
    spellings: ∅ empty \emptyset \varnothing
  # The set whose members are the two arguments.
  pair:
    arity: 2
    result: term
  union:
    arity: 1
    result: term
  power:
    arity: 1
    result: term

# Each of these gives a fact, such as subset_def. None is an axiom.
definitions:
  subset(x, y):
    means: forall z. z in x -> z in y
    notation: infix
    precedence: 60
    spellings: ⊆ subset \subseteq
  singleton(x):
    means: pair(x, x)
  cup(x, y):
    means: union(pair(x, y))
    notation: infixl
    precedence: 70
    spellings: ∪ cup \cup
  # Kuratowski's ordered pair.
  ordered(x, y):
    means: pair(singleton(x), pair(x, y))

shorthands:
  nonmember(x, y): {means: ~x in y, notation: infix, precedence: 60, spellings: ∉ \notin}

axioms:
  extensionality(x, y): (forall z. z in x <-> z in y) -> x = y
  in_empty(x): ~x in empty
  in_pair(z, x, y): z in pair(x, y) <-> z = x | z = y
  in_union(z, x): z in union(x) <-> exists y. z in y & y in x
  in_power(z, x): z in power(x) <-> z subset x
  separation(y, x, a, p):
    formula: exists y. forall x. x in y <-> x in a & p
    where: [p may hold x]
  # If p relates each member of a to at most one y, then those y form a set.
  replacement(x, y, z, b, a, p):
    formula: (forall x. x in a -> exists z. forall y. p -> y = z) -> exists b. forall y. y in b <-> exists x. x in a & p
    where: [p may hold x y]
  infinity: exists x. empty in x & forall y. y in x -> y cup singleton(y) in x
  foundation(x): ~x = empty -> exists y. y in x & forall z. z in y -> ~z in x
