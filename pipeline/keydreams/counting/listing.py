"""Whole tilings of any type in the order of their ids, in plain Python and with no count.

This serves small α, which should not wait for NumPy, and α whose tilings are too many to count.
A tiling of α is a west row on a tiling of a level β, after that row has sunk to its place by swaps.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import inf

from keydreams.model.compositions import Composition
from keydreams.model.rows import levels_under
from keydreams.model.tilings import Levels

_KEPT_TILINGS = 5000  # The tilings of a level are remembered if they are surely no more.


def _swapped(top: Composition, middle: Composition, bottom: Composition) -> Composition:
    """`model.swap.swapped_middle` from WE to EW, in one sweep over the spans from the left.

    Each pipe crosses at the right end of its span. Where the next span starts beyond all before
    it, the pipe that reaches furthest moves on by the j of the pipe that starts there. With the
    model's swap in its place, a listing in type E…E takes six or seven times as long.
    """
    crossing, spans = [top[0]], [(top[-1], len(middle), inf)]
    for c, source in enumerate(bottom, 1):
        start, end = (source, top[c]) if source < top[c] else (top[c], source)
        crossing.append(end)
        spans.append((start, c, end))
    spans.sort()
    furthest: tuple[float, int] = top[0], 0
    for start, c, stop in spans:
        if (start, c) > furthest:
            crossing[furthest[1]] += start - middle[c - 1]
        if (stop, c) > furthest:
            furthest = stop, c
    return tuple(crossing)


def _sunk(top: Composition, lower: Levels, swaps: int) -> Levels:
    """The levels once the west row between `top` and `lower` has passed so many east rows."""
    if not swaps:
        return (top, *lower)
    return (top, *_sunk_again(_swapped(top, lower[0], lower[1]), lower[1:], swaps - 1))


_sunk_again = lru_cache(maxsize=1 << 14)(_sunk)


@lru_cache(maxsize=1 << 10)
def _remembered(top: Composition, tau: str) -> list[Levels]:
    return list(listing(top, tau))


def _under(top: Composition, tau: str) -> Iterable[Levels]:
    n = len(top)
    is_small = n < 7 and (max(top) - min(top) + 1) ** (n * (n - 1) // 2) <= _KEPT_TILINGS
    return _remembered(top, tau) if is_small else listing(top, tau)


def listing(alpha: Composition, tau: str) -> Iterator[Levels]:
    """
    >>> list(listing((0, 1), "EE"))
    [((0, 1), (1,), ()), ((0, 1), (0,), ())]
    """
    if len(alpha) == 1:
        yield alpha, ()
        return
    swaps = (tau[:-1] + "W").index("W")  # The last row may be flipped to be the west one.
    rest = tau[:swaps] + tau[swaps + 1 :]
    for middle in levels_under("W", alpha):
        for lower in _under(middle, rest):
            yield _sunk(alpha, lower, swaps)
