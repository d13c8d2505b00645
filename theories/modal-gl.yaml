format: 1
name: modal-gl
about: provability logic, of transitive frames with no infinite path
extends: modal-k

axioms:
  loeb(p): '[]([]p -> p) -> []p'
