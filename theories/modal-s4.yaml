format: 1
name: modal-s4
about: the modal logic of reflexive and transitive frames
extends: modal-t

axioms:
  four(p): '[]p -> [][]p'
