format: 1
name: modal-s5
about: the modal logic of equivalence relations
extends: modal-t

axioms:
  five(p): <>p -> []<>p
