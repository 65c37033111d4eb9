"""Any integer polynomial in the basis of keys, atoms, Schubert polynomials or monomials."""

import reprlib
from functools import partial
from typing import Any, Literal

from keydreams.errors import RequestError
from keydreams.limits import Budget
from keydreams.methods import routed
from keydreams.model.compositions import Composition, Polynomial
from keydreams.polynomials import plain_operators
from keydreams.polynomials.bases import afford_key, schubert
from keydreams.polynomials.expressions import read_polynomial
from keydreams.polynomials.schubert import from_code, least_length
from keydreams.polynomials.triangular import expansion, in_order


def _in_keys_or_atoms(f: Polynomial, basis: str, n: int) -> dict[Composition, int]:
    def plain(budget: Budget) -> dict[Composition, int]:
        budget.spend(len(f) * n * n)  # The least that the members are likely to cost.
        return expansion(f, partial(plain_operators.key, budget=budget, basis=basis))

    def by_kernels(budget: Budget) -> dict[Composition, int]:
        from keydreams.kernels.operators import expansion, keys
        from keydreams.kernels.packing import Terms

        if basis == "key":
            afford_key(min(f), budget)
        return expansion(Terms.of(f), partial(keys, budget=budget, basis=basis), budget)

    return routed(f"the expansion in {basis}s", n, plain, by_kernels)


def _in_schubert_polynomials(f: Polynomial, n: int) -> dict[Composition, int]:
    budget = Budget("the expansion in Schubert polynomials", n)

    def member(code: Composition) -> Polynomial:
        length = least_length(code)
        budget.spend(length * length)
        terms = schubert(from_code(code, length), n)
        budget.spend(len(terms))
        return terms

    by_code = expansion(f, member)
    length = max(map(least_length, by_code))
    return {from_code(code, length): multiple for code, multiple in by_code.items()}


def expand_terms(f: Polynomial, basis: str) -> dict[Composition, int]:
    """The non-zero coefficients of f in the basis "key", "atom", "schubert" or "monomial".

    The indices come in ascending lexicographic order, except that monomials descend.

    >>> expand_terms({(0, 1): 1}, "key")
    {(0, 1): 1, (1, 0): -1}
    """
    f = {exponents: coefficient for exponents, coefficient in f.items() if coefficient}
    if basis == "monomial" or not f:
        return in_order(f)
    n = len(next(iter(f)))
    return _in_schubert_polynomials(f, n) if basis == "schubert" else _in_keys_or_atoms(f, basis, n)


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
