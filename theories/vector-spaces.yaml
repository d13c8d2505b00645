format: 1
name: vector-spaces
about: vector spaces over a field, in two sorts
extends: fields

# The new sort gets its own equality, quantifiers and first-order axioms.
rename_sorts:
  term: scalar
sorts: vector

variables:
  scalar: x y z a b c
  vector: u v w

# The operators share their spellings with the field's. The sorts of the arguments tell them apart.
symbols:
  origin:
    result: vector
    spellings: O
    letter: Origin
  vector_plus:
    arguments: vector vector
    result: vector
    notation: infixl
    precedence: 70
    spellings: +
    letter: Vp
  vector_minus:
    arguments: vector
    result: vector
    notation: prefix
    spellings: '-'
    letter: Vm
  scale:
    arguments: scalar vector
    result: vector
    notation: infixl
    precedence: 80
    spellings: '*'
    letter: Sc

axioms:
  vadd_assoc(u, v, w): u + v + w = u + (v + w)
  vadd_comm(u, v): u + v = v + u
  vadd_zero(v): v + O = v
  vadd_inverse(v): v + -v = O
  scale_one(v): 1 * v = v
  scale_assoc(a, b, v): a * b * v = a * (b * v)
  scale_vectors(a, u, v): a * (u + v) = a * u + a * v
  scale_scalars(a, b, v): (a + b) * v = a * v + b * v
