"""Private. Tilings counted, numbered and listed, and the polynomials that they add up to."""
