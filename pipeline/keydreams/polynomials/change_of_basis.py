"""Any integer polynomial in the basis of keys, atoms, Schubert polynomials or monomials."""

from functools import partial

from keydreams.limits import Budget
from keydreams.methods import routed
from keydreams.model.compositions import Composition, Polynomial
from keydreams.polynomials import plain_operators
from keydreams.polynomials.bases import afford_key, schubert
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
