format: 1
name: fields
about: the first-order theory of fields
extends: fol

# The letters are those of the paper's example, in which x + 1 is A(P) + A(P1)A(X) + A(P2)A(O).
symbols:
  zero:
    result: term
    spellings: 0
    letter: Z
  one:
    result: term
    spellings: 1
    letter: O
  plus:
    result: term
    notation: infixl
    precedence: 70
    spellings: +
    letter: P
  times:
    result: term
    notation: infixl
    precedence: 80
    spellings: '*'
    letter: T
  minus:
    result: term
    notation: prefix
    spellings: '-'
    letter: M
  # No axiom says what inv(0) is.
  inv:
    arity: 1
    result: term

shorthands:
  product(x, y): {means: x * y, notation: infixl, precedence: 80, spellings: · ⋅ × \cdot \times}
  inverse(x): {means: inv(x), notation: postfix, spellings: '⁻¹ ^-1 ^{-1}'}

axioms:
  add_assoc(x, y, z): x + y + z = x + (y + z)
  add_comm(x, y): x + y = y + x
  add_zero(x): x + 0 = x
  add_inverse(x): x + -x = 0
  mul_assoc(x, y, z): x * y * z = x * (y * z)
  mul_comm(x, y): x * y = y * x
  mul_one(x): x * 1 = x
  mul_inverse(x): ~x = 0 -> x * inv(x) = 1
  distribute(x, y, z): x * (y + z) = x * y + x * z
  zero_not_one: ~0 = 1
