"""What it would cost to go down the rows from α, estimated in milliseconds from α alone.

After some rows, each pipe stands in an interval of columns, and pipes that cannot cross keep their
order. The number of levels is taken to be a product with a factor for each pipe. It is exact where
the intervals are disjoint, or equal and in order. On random α, the rows came to between a half and
twelve times their true number.

An import of NumPy or SciPy counts as a cost until it has been made: it is most of the time of a
small command. Only the method depends on that, and never the answer.
"""

import sys
from bisect import bisect_right, insort
from collections.abc import Sequence
from math import comb, inf, prod, sqrt
from typing import NamedTuple

from keydreams.limits import Cost, capped
from keydreams.model.compositions import Composition
from keydreams.model.enumeration import blocks

_PARTS_OF_A_COLUMN = 16  # Levels are measured in these, since a typical one is not whole.
_MOST_DEPTHS = 7  # Of any more, an even sample stands for all.
_HINDRANCE = 0.3  # How far two pipes that may cross still keep each other in order.


def _leftmost(level: Sequence[int], west: int) -> list[int]:
    """How far left each pipe may stand under so many west rows."""
    boundary, seen, found = min(level[:west]), list[int](), []
    for column in level:
        in_the_way = bisect_right(seen, column) - west
        least = max(boundary, seen[in_the_way]) if in_the_way >= 0 else boundary
        found.append(min(least, column))
        insort(seen, column)
    return found


def _levels(top: list[int], west: int, east: int) -> tuple[float, list[int], int]:
    """The number of levels under some rows, a typical one, and the largest degree of any."""
    if not west and not east:
        return 1, top, sum(top)
    lows = _leftmost(top, west) if west else top
    highs = [-c for c in _leftmost([-c for c in top[::-1]], east)[::-1]] if east else top
    pipes = range(west, len(top) - east)
    free = [(c, lows[c], highs[c]) for c in pipes if lows[c] < highs[c]]
    before, after = [1.0] * len(top), [1.0] * len(top)
    for at, (c, low, high) in enumerate(free):
        for lesser, other_low, other_high in free[:at]:
            if other_high > low and high > other_low:
                shared = min(high, other_high) - max(low, other_low)
                overlap = shared / (high - low) * shared / (other_high - other_low)
                is_in_order = top[lesser] <= top[c]
                before[c] += overlap * (1 if is_in_order or west + east == 1 else _HINDRANCE)
                after[lesser] += overlap * is_in_order
    number = prod(1 + (high - low) / _PARTS_OF_A_COLUMN / before[c] for c, low, high in free)
    typical = [
        lows[c] + round((highs[c] - lows[c]) * before[c] / (before[c] + after[c])) for c in pipes
    ]
    return capped(number), typical, sum(highs[c] for c in pipes)


class Depth(NamedTuple):
    """The levels of one length, those that are no smaller than β, and the rows under each."""

    length: int
    levels: float
    kept: float
    rows_each: float


def depths(alpha: Composition, tau: str, beta: Composition = ()) -> list[Depth]:
    """An estimate for each row of τ.

    >>> [round(depth.levels) for depth in depths((0, 0, 9, 9), "WWW")]
    [1, 10, 55]
    """
    top, found = [_PARTS_OF_A_COLUMN * part for part in alpha], list[Depth]()
    for d, kind in enumerate(tau):
        if 1 < d < len(tau) - 1 and d % (1 + len(tau) // _MOST_DEPTHS):
            found.append(found[-1]._replace(length=len(alpha) - d))
            continue
        levels, typical, largest = _levels(top, tau.count("W", 0, d), tau.count("E", 0, d))
        rows_each = 1.0  # The row above β is only checked, once for each level.
        if not beta or d < len(tau) - 1:
            rows_each = _levels(typical, kind == "W", kind == "E")[0] ** (0.9 if d else 1)
        room, usual = max(largest - _PARTS_OF_A_COLUMN * sum(beta), 0), largest - sum(typical)
        kept = levels ** sqrt(room / usual) if room < usual else levels
        found.append(Depth(len(alpha) - d, levels, kept, rows_each))
    return found


def _cost(seconds: float, rows: float, bytes_each: float) -> Cost:
    return Cost(seconds, rows * bytes_each, f"about {rows:.1g} rows to go down")


def _seconds_a_level(length: int) -> float:
    return (3 + length * (1 + length / 10)) * 5e-7


def plain_cost(found: Sequence[Depth], spread: int = 1, degree: int = 0) -> Cost:
    """Of the model, or with a polynomial on each level, by its `spread` of exponents and degree."""
    seconds, rows, terms = 0.0, 0.0, 1.0
    for above, (length, levels, _, rows_each) in enumerate(found):
        here = levels * rows_each
        seconds += here * (_seconds_a_level(length) + terms * 5e-7)
        rows += here * terms
        terms = min(terms * rows_each, capped(min(spread**above, comb(degree + above, above))))
    return _cost(seconds, rows, 20)


def weighted_plain_cost(alpha: Composition, found: Sequence[Depth]) -> Cost:
    """Of the model, which for one weight keeps only the levels of one degree."""
    degrees = 1 + max(alpha) - min(alpha)
    return plain_cost([d._replace(levels=max(1, d.levels / degrees)) for d in found])


def whole_plain_cost(alpha: Composition, found: Sequence[Depth]) -> Cost:
    """Of the model, which counts block by block, and by a formula once the levels increase."""
    seconds = 0.0
    for block in blocks(alpha):
        own = found if block == alpha else depths(block, "W" * len(block))
        mixed = max((at for at in range(1, len(block)) if block[at - 1] > block[at]), default=0)
        formulas = own[mixed].levels + sum(depth.rows_each for depth in own[mixed:])
        seconds += plain_cost(own[:mixed]).seconds + formulas * _seconds_a_level(len(block))
    return plain_cost(found)._replace(seconds=seconds, memory=0)


def array_cost(
    alpha: Composition, found: Sequence[Depth], weight: Composition | None = None
) -> Cost:
    """Of the kernels. A weight leaves levels of one degree, above each row and under it."""
    share = 1 if weight is None else 1 / (1 + max(alpha) - min(alpha)) ** 2
    seconds = 0 if "numpy" in sys.modules else 0.1
    for length, _, kept, rows_each in found:
        seconds += 1e-4 + length * (length + 10) * 3e-6
        seconds += share * kept * rows_each * (3 + length**2 / 100) * 3e-8
    return _cost(seconds, share * sum(depth.kept * depth.rows_each for depth in found), 80)


def branching_costs(alpha: Composition, tau: str, beta: Composition) -> tuple[Cost, Cost]:
    """Of the polynomials, in the model and in sparse matrices."""
    found = depths(alpha, tau, beta)
    degree = max(0, sum(alpha) - sum(beta) - (len(alpha) - len(beta)) * min(alpha))
    plain = plain_cost(found, 1 + max(alpha) - min(alpha), degree)
    arrays = array_cost(alpha, found)
    seconds = arrays.seconds + 1e-3 * len(tau) + (0 if "scipy.sparse" in sys.modules else 0.2)
    return plain, arrays._replace(seconds=seconds + (plain.seconds / 1000 if beta else 0))


def operator_cost(alpha: Composition) -> Cost:
    """Of `key_at_one`, which wins where the parts are large but only a few are out of place."""
    n, spread = len(alpha), max(alpha) - min(alpha)
    first_moved, variables = n, 1
    for length in range(n, 0, -1):
        first_moved = min(first_moved, sum(part >= alpha[length - 1] for part in alpha[:length]))
        variables = max(variables, length - first_moved + 1)
    terms = capped((spread // 2 + 1) ** variables) if spread > n + 2 else inf
    return Cost(0.1 + terms * n * variables * 1e-8, 100 * terms, f"about {terms:.1g} monomials")
