format: 1
name: groups
about: the first-order theory of groups
extends: fol

symbols:
  e:
    result: term
  times:
    result: term
    notation: infixl
    precedence: 80
    spellings: '*'
  inv:
    arity: 1
    result: term

shorthands:
  product(x, y): {means: x * y, notation: infixl, precedence: 80, spellings: · ⋅ × \cdot \times}
  inverse(x): {means: inv(x), notation: postfix, spellings: '⁻¹ ^-1 ^{-1}'}

axioms:
  assoc(x, y, z): x * y * z = x * (y * z)
  identity_left(x): e * x = x
  identity_right(x): x * e = x
  inverse_left(x): inv(x) * x = e
  inverse_right(x): x * inv(x) = e
