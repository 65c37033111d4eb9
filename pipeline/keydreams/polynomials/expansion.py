"""`expand`: a caller's polynomial in keys, atoms or Schubert polynomials."""

import reprlib
from collections import defaultdict
from functools import cache
from itertools import accumulate
from typing import Any, Literal

from keydreams.errors import RequestError
from keydreams.limits import Budget
from keydreams.model.compositions import Coefficient, Composition, Polynomial
from keydreams.polynomials.bases import schubert
from keydreams.polynomials.change_of_basis import expand_terms
from keydreams.polynomials.expressions import read_polynomial
from keydreams.polynomials.quotients import Quotient


def _in_keys_or_atoms(f: Polynomial, p: int, basis: str) -> Polynomial:
    """All in one expansion, and so within one budget. The first p variables are parameters.

    If λ is a partition whose parts exceed those of α, the key or the atom of (λ, α) is x^λ times
    that of α in the later variables. So a monomial in the parameters is written as such a λ.
    """
    largest = max(max(exponents[p:]) for exponents in f)
    partitions = {m: tuple(accumulate(m, initial=largest + 1))[:0:-1] for m in {e[:p] for e in f}}
    monomials = {partition: m for m, partition in partitions.items()}
    found = expand_terms({partitions[e[:p]] + e[p:]: c for e, c in f.items()}, basis)
    return {monomials[index[:p]] + index[p:]: c for index, c in found.items()}


def _in_schubert_polynomials(f: Polynomial, p: int) -> Polynomial:
    """One expansion for each monomial in the parameters, since λ would lengthen the indices."""
    parts = defaultdict[Composition, Polynomial](dict)
    for exponents, c in f.items():
        parts[exponents[:p]][exponents[p:]] = c
    budget, found = Budget("the expansion in Schubert polynomials", 1), {}
    steps = cache(lambda w: len(w) ** 2 + len(schubert(w, len(w))))
    for monomial, part in parts.items():
        for w, c in expand_terms(part, "schubert").items():
            budget.spend(steps(w))
            found[monomial + w] = c
    end = max(map(len, found)) - p + 1
    return {(*index, *range(len(index) - p + 1, end)): c for index, c in found.items()}


def in_basis(f: Quotient, basis: str) -> dict[Composition, Coefficient]:
    """As `expand_terms`, for any coefficients."""
    p = len(f.parameters)
    if not p or not f.numerator or basis == "monomial":
        numerator = expand_terms(f.numerator, basis)
    elif basis == "schubert":
        numerator = _in_schubert_polynomials(f.numerator, p)
    else:
        numerator = _in_keys_or_atoms(f.numerator, p, basis)
    return f._replace(numerator=numerator).terms(descending=basis == "monomial")


def expand(
    f: Any, basis: Literal["key", "atom", "schubert"] = "key", *, parameters: Any = ()
) -> dict[Composition, Any]:
    """The non-zero coefficients of a polynomial in x1, x2, …, in a basis.

    f may be text, a dictionary of terms, or a polynomial of SymPy or SageMath. The index of a key
    or an atom has a part for each variable up to the last that occurs in f. Schubert polynomials
    are indexed by permutations of one length, the least that is no less than that and holds them.

    Coefficients may be rational functions of q, t and the `parameters`, such as "u, v". If one of
    these occurs, the answer's are SymPy's, in lowest terms, and else integers or `Fraction`s.

    >>> expand("k[1,0,1] * k[0,1,0]")
    {(1, 1, 1): 1, (1, 2, 0): 1, (2, 0, 1): 1, (2, 1, 0): -1}
    >>> expand("s[2,1,3] * s[1,3,2]", "schubert")
    {(2, 3, 1): 1, (3, 1, 2): 1}
    >>> expand("x1 + q*x2")
    {(0, 1): q, (1, 0): 1 - q}
    """
    if basis not in ("key", "atom", "schubert"):
        raise RequestError(f"the basis must be key, atom or schubert, not {reprlib.repr(basis)}")
    return in_basis(read_polynomial(f, parameters), basis)
