"""The Demazure crystal of α, on its tilings.

The operators act on the Gelfand–Tsetlin pattern, so their cost does not grow with the parts. To
turn an i into i + 1, or back, is to change one part of the pattern's row with i parts.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple, SupportsIndex

from keydreams.errors import RequestError
from keydreams.model.compositions import as_integer, show
from keydreams.model.tilings import Tiling, as_tiling
from keydreams.translations.tableaux import Pattern, from_pattern, pattern_of_tiling


class Arrow(NamedTuple):
    """f_i takes the tiling at place `source` of a list to the one at place `target`."""

    source: int
    i: int
    target: int


def _excesses(shapes: Pattern, i: int) -> list[int]:
    """By how many the entries i outnumber the entries i + 1 so far, along the reading word.

    The word starts from row i + 1 of the tableau. The excess is noted at its start, after the last
    i of each of the rows i … 1, and at its end.
    """
    outer, own = shapes[-i - 1], (*shapes[-i], 0)
    inner = (*(shapes[1 - i] if i > 1 else ()), 0)
    steps = [own[r] - inner[r] - (outer[r + 1] - own[r + 1]) for r in reversed(range(i))]
    return list(accumulate([0, *steps, own[0] - outer[0]]))


def _changed(shapes: Pattern, i: int, place: int, change: int) -> Pattern:
    """The pattern with another number of entries up to i, in the row at this place of the word."""
    row = tuple(part + change * (r == i - place) for r, part in enumerate(shapes[-i]))
    return tuple(row if len(shape) == i else shape for shape in shapes)


def lowered(shapes: Pattern, i: int) -> Pattern | None:
    """f_i of a pattern. The last unpaired i is where the excess first reaches its greatest.

    >>> lowered(((2, 1, 0), (2, 1), (2,)), 2)
    ((2, 1, 0), (2, 0), (2,))
    """
    excesses = _excesses(shapes, i)
    place = excesses.index(max(excesses))
    return _changed(shapes, i, place, -1) if place else None


def raised(shapes: Pattern, i: int) -> Pattern | None:
    """e_i of a pattern. The first unpaired i + 1 is where the excess last leaves its greatest.

    >>> raised(((2, 1, 0), (2, 0), (2,)), 2)
    ((2, 1, 0), (2, 1), (2,))
    """
    excesses = _excesses(shapes, i)
    place = i + 1 - excesses[::-1].index(max(excesses))
    return _changed(shapes, i, place, 1) if place <= i else None


def image(
    operator: Callable[[Pattern, int], Pattern | None], tiling: Tiling, i: int
) -> Tiling | None:
    """The tiling of the same α and τ to which `raised` or `lowered` leads, if there is one."""
    shapes = operator(pattern_of_tiling(tiling, "crystal operators"), i)
    return from_pattern(tiling.alpha, shapes, tiling.tau) if shapes else None


def arrows(tilings: Sequence[Tiling]) -> list[Arrow]:
    """The crystal graph on these tilings, which are all of one α."""
    places = {pattern_of_tiling(tiling, "crystal"): at for at, tiling in enumerate(tilings)}
    return [
        Arrow(source, i, places[target])
        for shapes, source in places.items()
        for i in range(1, len(shapes))
        if (target := lowered(shapes, i)) in places
    ]


def _as_index(i: SupportsIndex, tiling: Tiling) -> int:
    index, alpha = as_integer(i, "i"), as_tiling(tiling).alpha
    if len(alpha) == 1:
        raise RequestError(f"i is out of range: {show(alpha)} has one part, and so no operators")
    if not 1 <= index < len(alpha):
        raise RequestError(
            f"i is out of range: the operators of {show(alpha)} have 1 ≤ i ≤ {len(alpha) - 1}"
        )
    return index


def crystal_f(tiling: Tiling, i: SupportsIndex) -> Tiling | None:
    """The tiling of the same α and τ whose tableau is f_i of this one's, or else `None`.

    Read the rows of the tableau from the bottom one up, and pair each i + 1 with a later i as
    brackets are paired. f_i turns the last unpaired i into i + 1. The answer is `None` if there is
    no such i, or if the new tableau lies outside the Demazure crystal of α.

    >>> highest = Tiling([[1, 0, 2], [0, 1], [0], []], "WWW")
    >>> highest.weight, crystal_f(highest, 1).weight
    ((2, 1, 0), (1, 2, 0))
    >>> crystal_f(crystal_f(highest, 2), 1) is None
    True
    """
    return image(lowered, tiling, _as_index(i, tiling))


def crystal_e(tiling: Tiling, i: SupportsIndex) -> Tiling | None:
    """The tiling of the same α and τ whose tableau is e_i of this one's, or else `None`.

    e_i undoes `crystal_f`: it turns the first unpaired i + 1 into i, if there is one.

    >>> tiling = Tiling([[1, 0, 2], [0, 2], [1], []], "WWW")
    >>> tiling.weight, crystal_e(tiling, 2).weight, crystal_e(tiling, 1)
    ((1, 1, 1), (1, 2, 0), None)
    """
    return image(raised, tiling, _as_index(i, tiling))
