"""How many terms a key polynomial has, estimated in milliseconds and without computing it."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from keydreams.model.compositions import Composition

_LEVELS, _EXPONENTS = 200, 16  # Of any more than these, an even sample stands for all.


def _sample(count: int, most: int) -> Iterator[tuple[int, int]]:
    """Positions below `count`, each with the number of positions that it stands for."""
    stride = -(-count // most)
    for start in range(0, count, stride):
        width = min(stride, count - start)
        yield start + width // 2, width


def _lowered(level: Composition, cells: int, gap: int) -> Composition:
    """The level under a west row in which each record sinks towards the last, the least first."""
    record, bottom = level[0], []
    for part in level[1:]:
        sunk = min(cells, max(part - record - gap, 0))
        bottom.append(part - sunk)
        record, cells = max(record, part), cells - sunk
    return tuple(bottom)


def estimated_terms(alpha: Composition, enough: int, basis: str = "key") -> int:
    """About the number of terms of κ_α or its atom, or fewer. Counting stops past `enough`.

    The exponent of x_1 takes each value from α_1 to max α. What multiplies that power has at least
    the terms of κ_β, for any one level β under α of the right degree. Following one β for each
    exponent gives a lower bound, which is exact for Schur polynomials, until it has to sample.

    >>> estimated_terms((0, 1, 2, 3), enough=1000)
    38
    """
    prefixes, gap = Counter({alpha: 1}), basis == "atom"  # An atom's pipe stops a column short.
    for _ in alpha[1:]:
        levels, below = sorted(prefixes), Counter[Composition]()
        for at, like_it in _sample(len(levels), _LEVELS):
            level = levels[at]
            most = max(level) - level[0] - gap * (len({*accumulate(level, max)}) - 1)
            for cells, width in _sample(most + 1, _EXPONENTS):
                below[_lowered(level, cells, gap)] += prefixes[level] * like_it * width
        prefixes = below
        if prefixes.total() > enough:
            break
    return prefixes.total()
