"""Adding up the paths through a graph of states, from left to right: counts, and ids."""

from collections.abc import Iterator, Sequence
from math import log2
from typing import Protocol, Self, TypeAlias, TypeVar

from keydreams.counting.states import Grid, State, StateGraph, SubColumn, trimmed
from keydreams.limits import Cost
from keydreams.model.compositions import Composition


class Summand(Protocol):
    def __add__(self, other: Self, /) -> Self: ...


Value = TypeVar("Value", bound=Summand)

Condition: TypeAlias = tuple[int, int, bool]
"""A column, a colour, and whether that pipe must cross the column's right wall in the top row."""


def across_column(values: dict[State, Value], column: list[SubColumn]) -> dict[State, Value]:
    """The values of the states on the right of a column, from those on its left."""
    values = dict(values)
    for has_end, transitions in column:
        gains = [(new, values[old]) for old, new in transitions if old in values]
        if has_end:
            values = {}
        for new, gain in gains:
            values[new] = values[new] + gain if new in values else gain
    return values


def _across(counts: dict[State, int], column: list[SubColumn], width: int) -> dict[State, int]:
    """The counts after so many columns that are alike.

    A column of a gap is a matrix T. Pipes only move one way, so T − 1 is nilpotent, and
    T^g = Σ C(g, j) (T − 1)^j is a short sum however wide the gap.
    """
    if width <= 2:
        for _ in range(width):
            counts = across_column(counts, column)
        return counts
    total, term, j = dict(counts), counts, 0
    while term and j < width:
        factor, j = width - j, j + 1
        term = {
            state: gain * factor // j
            for state, count in across_column(term, column).items()
            if (gain := count - term.get(state, 0))
        }
        for state, count in term.items():
            total[state] = total.get(state, 0) + count
    return total


def count(graph: StateGraph, conditions: Sequence[Condition] = ()) -> int:
    """The number of tilings, or of those that meet some conditions on an east row at the top."""
    counts, waiting = {graph.start: 1}, sorted(conditions, reverse=True)
    for first, width, column, _ in graph.columns:
        at, stop = first, first + width
        while waiting and waiting[-1][0] < stop:
            last, colour, is_there = waiting.pop()
            counts, at = _across(counts, column, last + 1 - at), last + 1
            counts = {state: c for state, c in counts.items() if (state[0] == colour) == is_there}
        counts = _across(counts, column, stop - at)
    return counts.get(graph.end, 0)


def count_cost(graph: StateGraph) -> Cost:
    """Of one `count`. A pipe can only move so far, which bounds the terms of a gap's sum."""
    rows, widest = len(graph.start), max(columns.width for columns in graph.columns)
    sums = sum(min(c.width, 1 + rows * rows // 4) * (c.size + len(c.states)) for c in graph.columns)
    factor_bits = log2(widest + 1)
    bits = factor_bits * rows * (len(graph.grid.alpha) + graph.grid.m) / 4
    states = max(len(columns.states) for columns in graph.columns)
    return Cost(
        sums * (3e-7 + bits * (1 + factor_bits / 100) * 3e-11),
        states * bits,
        f"about {sums:.1g} sums to make across the columns",
    )


def with_east_row_on_top(grid: Grid, kind: str) -> Grid:
    """The grid, whose top row is of this kind, or for a west row its mirror image."""
    if kind == "E":
        return grid
    right = max(grid.alpha + (grid.beta or ()))
    alpha, beta = (tuple(right - part for part in p[::-1]) for p in (grid.alpha, grid.beta or ()))
    return grid._replace(alpha=alpha, a=grid.east_rows, beta=beta)


class FirstLevels:
    """The tilings of α, by their level 1. The graph is that of `with_east_row_on_top`.

    Where a pipe crosses the line under the top row is a condition on the states. So one sweep
    counts the tilings whose level 1 begins in a given way, and bisection finds each part in turn.
    The rows under the first may come in any order, since swaps do not change that level.
    """

    def __init__(self, graph: StateGraph, alpha: Composition, kind: str) -> None:
        self._graph, self._is_mirrored = trimmed(graph), kind == "W"
        self.total = count(self._graph)
        self._right = alpha[0] + graph.grid.alpha[-1]
        if kind == "W":
            self._ranges = [(min(alpha[0], part), part) for part in alpha[1:]]
        else:
            self._ranges = [(part, max(alpha[-1], part)) for part in alpha[:-1]]

    def _split(self, place: int, column: int, is_at_most: bool) -> Condition:
        """That a part of the level is at most `column`, or above it. It may be either."""
        if self._is_mirrored:
            return self._right - column - 1, len(self._ranges) - place, is_at_most
        return column, place + 1, not is_at_most

    def _fixed(self, place: int, column: int) -> list[Condition]:
        least, most = self._ranges[place]
        above = [self._split(place, column - 1, False)] if column > least else []
        return above + ([self._split(place, column, True)] if column < most else [])

    def _count(self, conditions: list[Condition], place: int, at_most: int) -> int:
        return count(self._graph, [*conditions, self._split(place, at_most, True)])

    def before(self, level: Composition) -> int:
        """The number of tilings whose level 1 comes before this one."""
        number, conditions = 0, list[Condition]()
        for place, column in enumerate(level):
            if column > self._ranges[place][0]:
                number += self._count(conditions, place, column - 1)
            conditions += self._fixed(place, column)
        return number

    def after(self, skipped: int) -> Iterator[tuple[Composition, int]]:
        """The levels of the tilings past the first so many, each with how many it has of those."""
        return self._after(skipped, self.total, (), [])

    def _after(
        self, skipped: int, total: int, parts: Composition, conditions: list[Condition]
    ) -> Iterator[tuple[Composition, int]]:
        if (place := len(parts)) == len(self._ranges):
            yield parts, skipped
            return
        (least, most), below = self._ranges[place], 0
        while skipped < total:
            column, up_to = most, total
            while least < column:
                middle = (least + column) // 2
                if (number := self._count(conditions, place, middle)) > skipped:
                    column, up_to = middle, number
                else:
                    least, below = middle + 1, number
            fixed = conditions + self._fixed(place, column)
            yield from self._after(skipped - below, up_to - below, (*parts, column), fixed)
            least, skipped, below = column + 1, up_to, up_to
