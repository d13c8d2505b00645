format: 1
name: epistemic
about: what two agents know, with S5 for each
extends: prop

# [a]p says that a knows p, and <a>p that p is possible for all that a knows.
# Each box has its own necessitation: write `nec 1 [a]`, or state the result.
modalities:
  knows_a:
    spellings: '[a] Ka'
    role: necessity
    polarity: positive
    letter: Ka
  knows_b:
    spellings: '[b] Kb'
    role: necessity
    polarity: positive
    letter: Kb

notation:
  allows_a(p):
    means: ~[a]~p
    notation: prefix
    spellings: <a> Ma
  allows_b(p):
    means: ~[b]~p
    notation: prefix
    spellings: <b> Mb

axioms:
  dist_a(p, q): '[a](p -> q) -> [a]p -> [a]q'
  truth_a(p): '[a]p -> p'
  five_a(p): ~[a]p -> [a]~[a]p
  dist_b(p, q): '[b](p -> q) -> [b]p -> [b]q'
  truth_b(p): '[b]p -> p'
  five_b(p): ~[b]p -> [b]~[b]p
