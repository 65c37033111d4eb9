"""Any integer polynomial in the basis of keys, atoms, Schubert polynomials or monomials."""

from functools import partial
from typing import TYPE_CHECKING

from keydreams.limits import Budget
from keydreams.methods import Job, Method, kept
from keydreams.model.compositions import Composition, Polynomial
from keydreams.polynomials import plain_operators
from keydreams.polynomials.bases import SMALL_POLYNOMIAL, afford_key, schubert
from keydreams.polynomials.schubert import from_code, least_length
from keydreams.polynomials.triangular import expansion, in_order

if TYPE_CHECKING:
    from keydreams.kernels.operators import Expansion


def _in_keys_or_atoms(f: Polynomial, basis: str, n: int) -> dict[Composition, int]:
    def plain(budget: Budget) -> dict[Composition, int]:
        budget.spend(len(f) * n * n)  # The least that the members are likely to cost.
        return expansion(f, partial(plain_operators.key, budget=budget, basis=basis))

    def in_rounds(name: str, taken_away: str) -> Method[dict[Composition, int]]:
        @kept
        def rounds(budget: Budget) -> "Expansion":
            from keydreams.kernels.operators import Expansion
            from keydreams.kernels.packing import Terms

            afford_key(min(f), budget, taken_away)
            return Expansion(Terms.of(f), basis, taken_away)

        return Method(name, lambda budget: rounds(budget).coefficients(budget), SMALL_POLYNOMIAL)

    methods = [Method("plain", plain, most=SMALL_POLYNOMIAL), in_rounds("arrays", basis)]
    if basis == "atom":
        methods.append(in_rounds("keys", "key"))
    return Job(f"the expansion in {basis}s", n).first_to_finish(methods)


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
