% Status: CounterSatisfiable
fof(1, axiom, (rain => wet) & (dry ~| fog) & (x1 ~& not)).
fof(2, conjecture, (wet <=> rain) | dry).
