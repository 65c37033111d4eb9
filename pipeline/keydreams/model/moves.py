"""The two moves, flip and swap, and the bijection between any two types that they generate.

They act alike on a tiling and on a pipe dream. Only the new middle level of a swap differs.
"""

import reprlib
from functools import lru_cache
from typing import NamedTuple, SupportsIndex, TypeVar

from keydreams.errors import RequestError
from keydreams.model.compositions import as_integer
from keydreams.model.dreams import swap as dream_swap
from keydreams.model.dreams.pipe_dreams import PipeDream, unchecked_dream
from keydreams.model.swap import RowPair, swapped_middle
from keydreams.model.tilings import Levels, Tiling, refuse_macdonald, unchecked
from keydreams.model.types import as_type, check_west_rows_kept

TilingOrDream = TypeVar("TilingOrDream", Tiling, PipeDream)

_OTHER = {"W": "E", "E": "W"}
_swapped_middle = lru_cache(maxsize=1 << 14)(swapped_middle)
_swapped_middle_of_dream = lru_cache(maxsize=1 << 14)(dream_swap.swapped_middle)


class Move(NamedTuple):
    """A `flip` of the bottom row, or a `swap` of row `at_row` with the next. Row 1 is the top."""

    tau: str
    move: str
    at_row: int
    to_tau: str


def _flip_of(tau: str) -> Move:
    return Move(tau, "flip", len(tau), tau[:-1] + _OTHER[tau[-1]])


def _swap_of(tau: str, row: int) -> Move:
    return Move(tau, "swap", row, tau[: row - 1] + tau[row] + tau[row - 1] + tau[row + 1 :])


def moves_from(tau: str) -> list[Move]:
    """Every move that a whole tiling of this type can make."""
    swaps = [_swap_of(tau, row) for row in range(1, len(tau)) if tau[row - 1] != tau[row]]
    return [*swaps, _flip_of(tau)]


@lru_cache(maxsize=256)
def route(tau: str, to_tau: str) -> tuple[Move, ...]:
    """Moves from one type to another: flips until the letters agree in number, then swaps.

    >>> [move.to_tau for move in route("WW", "EW")]
    ['WE', 'EW']
    """
    moves = []
    while tau != to_tau:
        if excess := tau.count("W") - to_tau.count("W"):
            row = tau.rindex("W" if excess > 0 else "E") + 1
            moves.append(_flip_of(tau) if row == len(tau) else _swap_of(tau, row))
        else:
            wrong = next(at for at, kind in enumerate(tau) if kind != to_tau[at])
            moves.append(_swap_of(tau, tau.index(to_tau[wrong], wrong)))
        tau = moves[-1].to_tau
    return tuple(moves)


def as_tiling_or_dream(value: TilingOrDream, name: str = "the tiling") -> TilingOrDream:
    """A caller's tiling or pipe dream."""
    if not isinstance(value, Tiling | PipeDream):
        refuse_macdonald(value)
        raise RequestError(
            f"{name} must be a Tiling or a PipeDream, such as Tiling(levels, tau) or "
            f"tiling(alpha, tau, 1), not {reprlib.repr(value)}"
        )
    return value


def _is_skew(tiling: Tiling | PipeDream) -> bool:
    return isinstance(tiling, Tiling) and bool(tiling.beta)


def _like(tiling: TilingOrDream, levels: Levels, tau: str) -> TilingOrDream:
    if isinstance(tiling, Tiling):
        return unchecked(levels, tau, tiling.basis)
    return unchecked_dream(levels, tau)


def _kinds(tau: str, row: int) -> str:
    """The kinds of rows `row` and `row` + 1, which must differ."""
    if not 1 <= row < len(tau):
        raise RequestError(f"cannot swap rows {row} and {row + 1}: the tiling has {len(tau)} rows")
    if tau[row - 1] == tau[row]:
        raise RequestError(f"cannot swap rows {row} and {row + 1}: in {tau} both are {tau[row]}")
    return tau[row - 1 : row + 1]


def row_pair(tiling: Tiling, row: int) -> RowPair:
    """Rows `row` and `row` + 1 of a tiling."""
    kinds, n = _kinds(tiling.tau, row), len(tiling.alpha)
    top, middle, bottom = tiling.levels[row - 1 : row + 2]
    least_colour = tiling.tau.count("W", 0, row - 1) + 1
    return RowPair(kinds, top, middle, bottom, least_colour, n, tiling.basis)


def _new_middle(tiling: Tiling | PipeDream, row: int) -> tuple[int, ...]:
    if isinstance(tiling, Tiling):
        return _swapped_middle(row_pair(tiling, row))
    return _swapped_middle_of_dream(_kinds(tiling.tau, row), *tiling.levels[row - 1 : row + 2])


def flip(tiling: TilingOrDream) -> TilingOrDream:
    """Change the kind of the bottom row, whose one pipe then comes from the other side.

    >>> flip(Tiling([[2], []], "W"))
    Tiling(levels=((2,), ()), tau='E')
    """
    if _is_skew(as_tiling_or_dream(tiling)):
        raise RequestError("cannot flip a skew tiling: its bottom row has more than one pipe")
    return _like(tiling, tiling.levels, _flip_of(tiling.tau).to_tau)


def swap(tiling: TilingOrDream, row: SupportsIndex) -> TilingOrDream:
    """Exchange row `row`, counted from 1 at the top, with the row of the other kind under it.

    >>> swap(Tiling([[2, 1, 2], [1, 2], [1], []], "WEE"), 1)
    Tiling(levels=((2, 1, 2), (2, 1), (1,), ()), tau='EWE')
    """
    at: int = as_integer(row, "the row")
    middle = _new_middle(as_tiling_or_dream(tiling), at)
    levels = (*tiling.levels[:at], middle, *tiling.levels[at + 1 :])
    return _like(tiling, levels, _swap_of(tiling.tau, at).to_tau)


def make(move: Move, tiling: TilingOrDream) -> TilingOrDream:
    """The image of a tiling under one move."""
    return flip(tiling) if move.move == "flip" else swap(tiling, move.at_row)


def to_type(tiling: TilingOrDream, tau: str) -> TilingOrDream:
    """The image of a tiling or a pipe dream in another type. Every path of moves gives the same.

    >>> to_type(Tiling([[2, 1, 2], [1, 2], [1], []], "WWW"), "EEE").levels
    ((2, 1, 2), (2, 2), (2,), ())
    """
    tau = as_type(tau, len(as_tiling_or_dream(tiling).tau), "the new type")
    if _is_skew(tiling):
        check_west_rows_kept(tiling.tau, tau)
    for move in route(tiling.tau, tau):
        tiling = make(move, tiling)
    return tiling
