"""A polynomial whose coefficients are fractions or rational functions, over one denominator.

The operators and the expansions are linear, so they need only act on the integer numerator.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from operator import itemgetter, truediv
from typing import Any, NamedTuple

from keydreams.limits import Budget
from keydreams.model.compositions import Coefficient, Composition, Polynomial
from keydreams.polynomials.symbolic import to_sympy

_STEPS_FOR_A_QUOTIENT = 100  # What SymPy takes to build one, apart from its terms.


class Quotient(NamedTuple):
    """The exponents of the parameters come first, and the denominator has no others."""

    numerator: Polynomial
    denominator: Polynomial = {(): 1}  # noqa: RUF012
    parameters: tuple[str, ...] = ()

    def terms(self, descending: bool = True) -> dict[Composition, Any]:
        """Integers and fractions in the numerator's order, or rational functions in the one given.

        >>> Quotient({(1,): 2, (0,): 1}, {(): 2}).terms()
        {(1,): 1, (0,): Fraction(1, 2)}
        >>> Quotient({(0, 5): -1, (2, 5): 1}, {(0,): 1, (1,): 1}, ("q",)).terms()
        {(5,): q - 1}
        """
        if self.parameters:
            return self._rational_functions(descending)
        if (d := self.denominator[()]) == 1:
            return self.numerator
        return {e: Fraction(c, d) if c % d else c // d for e, c in self.numerator.items()}

    def _rational_functions(self, descending: bool) -> dict[Composition, Coefficient]:
        from keydreams.polynomials.arithmetic import Ring

        p, numerators = len(self.parameters), defaultdict[Composition, Polynomial](dict)
        for exponents, c in self.numerator.items():
            numerators[exponents[p:]][exponents[:p]] = c
        budget = Budget("the answer, in lowest terms,", p)
        ring = Ring(p, budget)
        denominator = ring.element(self.denominator)
        by_name = itemgetter(*sorted(range(p), key=self.parameters.__getitem__))

        @cache
        def reduced(terms: frozenset[tuple[Composition, int]]) -> Coefficient:
            budget.spend(_STEPS_FOR_A_QUOTIENT)
            top, bottom = map(ring.terms, ring.coprime(ring.element(dict(terms)), denominator))
            if bottom[max(bottom, key=by_name)] < 0:  # As `sympy.cancel` has it.
                top, bottom = ({e: -c for e, c in f.items()} for f in (top, bottom))
            return truediv(*to_sympy(top, bottom, names=self.parameters))

        indices = sorted(numerators, reverse=descending)
        return {index: reduced(frozenset(numerators[index].items())) for index in indices}
