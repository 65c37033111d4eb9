"""Integer polynomials in x_1 … x_n, as dictionaries from exponents to non-zero coefficients."""

from collections.abc import Callable, Mapping
from heapq import heapify, heappop, heappush

from keydreams.model.compositions import Composition, Polynomial


def in_order(f: Mapping[Composition, int]) -> Polynomial:
    """The same terms, in descending lexicographic order."""
    return {exponents: f[exponents] for exponents in sorted(f, reverse=True)}


def expansion(f: Polynomial, basis: Callable[[Composition], Polynomial]) -> dict[Composition, int]:
    """The coefficients of f in a basis whose member γ is x^γ plus lexicographically larger terms.

    Key polynomials and atoms are such bases, so the least term of f names the next member.
    """
    rest = dict(f)
    queue = list(rest)
    heapify(queue)
    coefficients = {}
    while queue:
        least = heappop(queue)
        if multiple := rest[least]:
            coefficients[least] = multiple
            for exponents, coefficient in basis(least).items():
                if exponents not in rest:
                    rest[exponents] = 0
                    heappush(queue, exponents)
                rest[exponents] -= multiple * coefficient
    return coefficients
