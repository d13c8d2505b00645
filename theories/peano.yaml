format: 1
name: peano
about: first-order arithmetic, with induction
extends: fol

symbols:
  zero:
    result: term
    spellings: 0
    letter: Zero
  s:
    arity: 1
    result: term
  plus:
    result: term
    notation: infixl
    precedence: 70
    spellings: +
  times:
    result: term
    notation: infixl
    precedence: 80
    spellings: '*'

# 2 is s(s(0)).
numerals: 0 s

shorthands:
  product(x, y): {means: x * y, notation: infixl, precedence: 80, spellings: · ⋅ × \cdot \times}

axioms:
  succ_not_zero(x): ~s(x) = 0
  succ_injective(x, y): s(x) = s(y) -> x = y
  add_zero(x): x + 0 = x
  add_succ(x, y): x + s(y) = s(x + y)
  mul_zero(x): x * 0 = 0
  mul_succ(x, y): x * s(y) = x * y + x
  induction(x, p): p[x := 0] -> (forall x. p -> p[x := s(x)]) -> forall x. p
