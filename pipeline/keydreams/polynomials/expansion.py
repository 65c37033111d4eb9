"""`expand`: a caller's polynomial in keys, atoms or Schubert polynomials."""

import reprlib
from typing import Any, Literal

from keydreams.errors import RequestError
from keydreams.model.compositions import Composition
from keydreams.polynomials.change_of_basis import expand_terms
from keydreams.polynomials.expressions import read_polynomial


def expand(f: Any, basis: Literal["key", "atom", "schubert"] = "key") -> dict[Composition, int]:
    """The non-zero coefficients of an integer polynomial in x1, x2, …, in a basis.

    f may be text, a dictionary of terms, or a polynomial of SymPy or SageMath. The index of a key
    or an atom has a part for each variable up to the last that occurs in f. Schubert polynomials
    are indexed by permutations of one length, the least that is no less than that and holds them.

    >>> expand("k[1,0,1] * k[0,1,0]")
    {(1, 1, 1): 1, (1, 2, 0): 1, (2, 0, 1): 1, (2, 1, 0): -1}
    >>> expand("s[2,1,3] * s[1,3,2]", "schubert")
    {(2, 3, 1): 1, (3, 1, 2): 1}
    """
    if basis not in ("key", "atom", "schubert"):
        raise RequestError(f"the basis must be key, atom or schubert, not {reprlib.repr(basis)}")
    return expand_terms(read_polynomial(f), basis)
