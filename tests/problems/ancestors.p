% Status: Theorem
fof(parents, axiom, ! [X] : ? [Y] : 'is parent'(Y, X)).
fof(ancestors, definition, ! [X, Y] : (ancestor(X, Y) <= 'is parent'(X, Y)), file('family', 2), [note]).
/* Nobody is without an ancestor. */
fof(goal, conjecture, ~ ? [X] : ! [Y] : (ancestor(Y, X) <~> $true)).
