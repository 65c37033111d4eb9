"""Private. Keys, atoms and Schubert polynomials, their operators, and expansions in them."""
