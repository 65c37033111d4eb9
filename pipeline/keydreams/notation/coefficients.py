"""Rational functions in factors, which FLINT finds far sooner than SymPy."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq_mpoly, fmpz_mpoly_ctx

from keydreams.model.compositions import Polynomial

if TYPE_CHECKING:
    from sympy import Expr

HIGHEST_DEGREE_TO_FACTOR = 200  # FLINT cannot be interrupted.


class Factored(NamedTuple):
    """A number times powers of polynomials in the parameters, whose first terms are positive."""

    parameters: list[str]
    number: Fraction
    above: list[tuple[Polynomial, int]]
    below: list[tuple[Polynomial, int]]


def parameters_of(coefficients: Iterable[Any]) -> list[str]:
    return sorted({s.name for c in coefficients for s in getattr(c, "free_symbols", ())})


def _quotient(c: "Expr", parameters: list[str]) -> tuple[Any, Any]:
    """The numerator and the denominator in FLINT."""
    context = fmpz_mpoly_ctx.get(("p", len(parameters) or 1), "deglex")  # Its names are ASCII.
    one = context.constant(1)

    @cache
    def pair(node: "Expr") -> tuple[Any, Any]:
        if node.is_Rational:
            return one * node.p, one * node.q
        if node.is_Symbol:
            return context.gen(parameters.index(node.name)), one
        if node.is_Pow:
            top, bottom = (f ** abs(node.exp.p) for f in pair(node.base))
            return (top, bottom) if node.exp.p > 0 else (bottom, top)
        if node.is_Mul:
            tops, bottoms = zip(*map(pair, node.args), strict=True)
            return prod(tops), prod(bottoms)
        return total(node.args)

    def total(terms: "tuple[Expr, ...]") -> tuple[Any, Any]:
        """By halves, so that a long sum is not copied for each term."""
        if not (half := len(terms) // 2):
            return pair(terms[0])
        (f, d), (g, e) = total(terms[:half]), total(terms[half:])
        common = d.gcd(e)
        return f * (e / common) + g * (d / common), d * (e / common)

    return pair(c)


def _factors(f: Any, least_terms: int, whole: bool = False) -> tuple[int, list[tuple[Any, int]]]:
    if len(f) >= least_terms and not whole and f.total_degree() <= HIGHEST_DEGREE_TO_FACTOR:
        # Over the integers, python-flint overflows as it sorts factors with long coefficients.
        return fmpq_mpoly(f).factor()  # type: ignore[no-any-return]
    if f.is_constant():
        return f.leading_coefficient(), []
    number, rest = f.primitive()
    if whole:
        return number, [(rest, 1)]
    monomial = rest.term_content()
    powers = zip(f.context().gens(), monomial.degrees(), strict=True)
    factors = [(parameter, power) for parameter, power in powers if power]
    rest /= monomial
    return (f.leading_coefficient(), factors) if len(f) == 1 else (number, [*factors, (rest, 1)])


def _ascending(number: int, factors: list[tuple[Any, int]]) -> tuple[int, list[Any]]:
    """The same product with 1 − qt for qt − 1, and with its simplest factors first."""
    found = []
    for f, power in factors:
        terms = [(tuple(map(int, e)), int(c)) for e, c in f.terms()]
        terms.sort(key=lambda term: sum(term[0]))
        sign = 1 if terms[0][1] > 0 else -1
        number *= sign**power
        found.append(({e: sign * c for e, c in terms}, int(power)))
    found.sort(key=lambda f: (len(f[0]), max(map(sum, f[0])), [e[::-1] for e in f[0]], str(f)))
    return int(number), found


def factored_quotient(top: Any, bottom: Any, parameters: list[str], least_terms: int) -> Factored:
    """A polynomial stays whole, since its coefficients are what one looks at."""
    numerator, above = _ascending(*_factors(top, least_terms, whole=bottom.is_constant()))
    denominator, below = _ascending(*_factors(bottom, least_terms))
    return Factored(parameters, Fraction(numerator, denominator), above, below)


def factored(c: "Expr") -> Factored:
    """For printing, where a binomial such as 1 − q³ is best left as it is."""
    parameters = parameters_of([c])
    return factored_quotient(*_quotient(c, parameters), parameters, least_terms=3)
