format: 1
name: modal-k
about: the least normal modal logic
extends: prop

# A modality is a prefix operator on one formula. `nec` writes the one whose role is necessity.
modalities:
  box:
    spellings: □ [] box ◻ ☐ ⬜ \Box \square
    role: necessity
    polarity: positive
    letter: B
  dia:
    spellings: ◇ <> dia ◊ ⋄ ♢ \Diamond \lozenge \diamond
    polarity: positive
    letter: D

axioms:
  # The quotes keep YAML from reading [] as a list.
  box_dist(p, q): '[](p -> q) -> []p -> []q'
  dual(p): <>p <-> ~[]~p
