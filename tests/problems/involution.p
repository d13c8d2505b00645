% Status: Unsatisfiable
cnf(twice, axiom, f(f(X)) = X).
cnf(same, hypothesis, f(a) = f(b) | $false).
cnf(other, negated_conjecture, a != b).
