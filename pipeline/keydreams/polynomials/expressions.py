"""Polynomials as callers give them: expressions multiplied out, and dictionaries of terms."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property, reduce
from itertools import chain
from typing import TYPE_CHECKING, Any

from keydreams.errors import RequestError
from keydreams.limits import Budget
from keydreams.model.compositions import (
    MAX_DIGITS,
    MAX_PARTS,
    Polynomial,
    as_composition,
    as_integer,
    show,
)
from keydreams.notation.expressions import Expression, Member, Node, Power, Product, Sum
from keydreams.notation.foreign import is_a
from keydreams.notation.grammar import parse
from keydreams.polynomials.bases import atom_terms, key_terms, schubert_terms

if TYPE_CHECKING:
    from keydreams.polynomials.arithmetic import Element, Ring

_BASES = {"key": key_terms, "atom": atom_terms, "schubert": schubert_terms}


def _padded(f: Polynomial, n: int) -> Polynomial:
    """The non-zero terms, in n variables. Each of the bases is stable when a variable is added."""
    zeros = [(0,) * (n - length) for length in range(n + 1)]
    return {exponents + zeros[len(exponents)]: c for exponents, c in f.items() if c}


class _Evaluator:
    def __init__(self, n: int) -> None:
        self._n, self._budget = n, Budget("the expression", n)

    @cached_property
    def _ring(self) -> "Ring":
        from keydreams.polynomials.arithmetic import Ring

        return Ring(self._n, self._budget)

    def terms(self, node: Node) -> Polynomial:
        """What is already written out, which may be long, does not go to FLINT and back."""
        match node:
            case Member(basis, parts):
                return _padded(_BASES[basis](parts or (0,)), self._n)
            case Sum(terms, others):
                f = _padded(terms, self._n)
                for exponents, c in (self._ring.terms(self._sum(others)) if others else {}).items():
                    f[exponents] = f.get(exponents, 0) + c
                    if not f[exponents]:
                        del f[exponents]
                return f
        return self._ring.terms(self._element(node))

    def _element(self, node: Node) -> "Element":
        ring = self._ring
        match node:
            case Member():
                return ring.element(self.terms(node))
            case Sum(terms, others):
                f = ring.element(_padded(terms, self._n))
                return ring.add(f, self._sum(others)) if others else f
            case Product(factors):
                return reduce(ring.multiply, map(self._element, factors))
            case Power(base, exponent):
                return ring.power(self._element(base), self._element(exponent))
        return ring.constant(node)

    def _sum(self, nodes: list[Node]) -> "Element":
        """By halves, so that a long sum neither copies nor holds much more than its terms."""
        total, half = self._element(nodes[0]), 1
        while half < len(nodes):
            total, half = self._ring.add(total, self._sum(nodes[half : 2 * half])), 2 * half
        return total


def multiply_out(expression: Expression) -> Polynomial:
    """The terms of an expression. An equation must be true, which shows up a paste cut short."""
    evaluator = _Evaluator(expression.n)
    f = evaluator.terms(expression.tree)
    if (left := expression.equals) and evaluator.terms(left) != f:
        raise RequestError(
            f"the two sides of '=' differ: the right is not the {left.basis} polynomial of "
            f"{show(left.parts)}. Give one side alone"
        )
    return f


def evaluate(text: str) -> Polynomial:
    """An expression as a polynomial in as many variables as it names, and in at least one.

    >>> evaluate("k[0,1]^2 - x1^2 - a[0,2,0]")
    {(1, 1, 0): 1}
    """
    return multiply_out(parse(text))


def _is_in_shape(f: Mapping[Any, Any]) -> bool:
    """Whether these are terms as we give them, told much faster than they could be converted."""
    if set(map(type, f)) != {tuple} or len(lengths := set(map(len, f))) > 1:
        return False
    types = set(map(type, chain(f.values(), chain.from_iterable(f))))
    if types != {int} or not 0 < lengths.pop() <= MAX_PARTS:
        return False
    exponents = set(chain.from_iterable(f))
    return min(exponents) >= 0 and max(exponents) < 10**MAX_DIGITS and all(f.values())


def _from_dictionary(f: Mapping[Any, Any]) -> Polynomial:
    if _is_in_shape(f):
        return dict(f)
    monomials = [as_composition(exponents, "each key of f", may_be_empty=True) for exponents in f]
    n = max([1, *map(len, monomials)])
    total: Counter[tuple[int, ...]] = Counter()
    for exponents, c in zip(monomials, f.values(), strict=True):
        total[exponents + (0,) * (n - len(exponents))] += as_integer(c, "each coefficient of f")
    return {exponents: c for exponents, c in total.items() if c}


def read_polynomial(f: object) -> Polynomial:
    """The non-zero terms of text, a dictionary, an integer, or a polynomial of SymPy or SageMath.

    A dictionary keeps its number of variables. The others have those up to the last that they name.

    >>> read_polynomial("x_1^2 x_2"), read_polynomial({(1, 0, 0): 2}), read_polynomial(3)
    ({(2, 1): 1}, {(1, 0, 0): 2}, {(0,): 3})
    """
    from keydreams.notation.objects import from_object

    if isinstance(f, str):
        return evaluate(f)
    if isinstance(f, Mapping) and not is_a(f, "sympy.PolyElement"):  # It subclasses dict.
        return _from_dictionary(f)
    return _from_dictionary({(0,): f}) if type(f) is int else multiply_out(from_object(f))
