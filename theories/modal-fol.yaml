format: 1
name: modal-fol
about: first-order modal logic, in which a term means the same in every world
extends: [fol, modal-k]

# The parents disagree on their letters, so they are listed again.
variables:
  term: x y z u v w
  formula: p q r A B C φ ψ χ
