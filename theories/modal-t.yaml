format: 1
name: modal-t
about: the modal logic of reflexive frames
extends: modal-k

axioms:
  T(p): '[]p -> p'
