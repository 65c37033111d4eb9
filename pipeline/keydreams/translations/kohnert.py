"""A tiling as a Kohnert diagram and as a skyline filling. Both are read from type W…W.

The diagram of α has α_i cells at the left of row i, and Kohnert's moves go towards row 1.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import TypeAlias

from keydreams.errors import RequestError
from keydreams.model.compositions import Composition, Parts, as_integer, show
from keydreams.model.moves import to_type
from keydreams.model.rows import weighted_walls
from keydreams.model.tilings import Tiling, as_tiling
from keydreams.model.types import as_type
from keydreams.notation.compositions import read_composition
from keydreams.notation.sequences import in_sequence, listed
from keydreams.translations.shapes import afford_cells, from_shapes, uniform_levels

Cell: TypeAlias = tuple[int, int]
Diagram: TypeAlias = tuple[Cell, ...]
Filling: TypeAlias = tuple[tuple[int, ...], ...]


def kohnert_diagram(tiling: Tiling) -> Diagram:
    """The walls that carry weight, as cells (row, column) counted from 1, in order.

    >>> kohnert_diagram(Tiling([[1, 0, 2], [0, 2], [1], []], "WWW"))
    ((1, 1), (2, 2), (3, 1))
    """
    afford_cells(as_tiling(tiling).alpha, "Kohnert diagram")
    levels = uniform_levels(tiling, "W", "Kohnert diagram")
    return tuple(
        (row, wall)
        for row, (top, bottom) in enumerate(pairwise(levels), 1)
        for wall in weighted_walls("W", top, bottom)
    )


def skyline_filling(tiling: Tiling) -> Filling:
    """Row i lists the rows in which pipe i crosses the walls 1 … α_i. Its basement, i, is left out.

    >>> skyline_filling(Tiling([[1, 0, 2], [0, 2], [1], []], "WWW"))
    ((1,), (), (3, 2))
    """
    afford_cells(as_tiling(tiling).alpha, "skyline filling")
    levels = uniform_levels(tiling, "W", "skyline filling")
    filling: list[list[int]] = [[] for _ in tiling.alpha]
    for row in range(len(filling), 0, -1):
        for entries, column in zip(filling[row - 1 :], levels[row - 1], strict=True):
            entries += [row] * (column - len(entries))
    return tuple(map(tuple, filling))


def _shapes(diagram: Diagram, n: int) -> list[list[int]]:
    """Level d has a part of at least c for each cell of column c that lies past row d."""
    shapes = [[0] * (n - d) for d in range(1, n + 1)]
    heights: Counter[int] = Counter()
    for row, column in reversed(diagram):
        for shape in shapes[: row - 1]:
            shape[heights[column]] = max(shape[heights[column]], column)
        heights[column] += 1
    return shapes


def from_diagram(alpha: Composition, diagram: Diagram, tau: str) -> Tiling | None:
    """The tiling with this diagram, if there is one. The columns must be as full as those of α."""
    tiling = from_shapes(alpha, "W", _shapes(diagram, len(alpha)))
    return to_type(tiling, tau) if tiling and kohnert_diagram(tiling) == diagram else None


def _as_cell(cell: Parts, n: int, width: int) -> Cell:
    pair = in_sequence(cell, 2, "each cell")
    if len(pair) != 2:
        raise RequestError("each cell must be a pair (row, column)")
    row, column = (as_integer(number, "a row or column of a cell") for number in pair)
    if not (1 <= row <= n and 1 <= column <= width):
        raise RequestError(
            f"the cell {show((row, column))} is not in rows 1 … {n} and columns 1 … {width}"
        )
    return row, column


def _as_diagram(cells: Iterable[Parts], alpha: Composition) -> Diagram:
    """A caller's cells, of which each column must have as many as in the diagram of α."""
    n, width, size = len(alpha), max(alpha), sum(alpha)
    diagram = sorted(_as_cell(cell, n, width) for cell in listed(cells, size, "a diagram"))
    if repeated := [cell for cell, following in pairwise(diagram) if cell == following]:
        raise RequestError(f"the diagram has the cell {show(repeated[0])} twice")
    if len(diagram) != size:
        raise RequestError(f"the number of cells in a diagram of {show(alpha)} must be {size}")
    heights = Counter(column for _, column in diagram)
    for column in range(1, width + 1):
        if heights[column] != (height := sum(part >= column for part in alpha)):
            raise RequestError(
                f"the number of cells in column {column} is {heights[column]}, "
                f"but in a diagram of {show(alpha)} it must be {height}"
            )
    return tuple(diagram)


def from_kohnert_diagram(alpha: Parts | str, cells: Iterable[Parts], tau: str) -> Tiling:
    """The tiling of α of type τ that has these cells, which may come in any order.

    >>> from_kohnert_diagram((1, 0, 2), [(1, 1), (2, 2), (3, 1)], "WWW").levels
    ((1, 0, 2), (0, 2), (1,), ())
    """
    top = read_composition(alpha)
    tau = as_type(tau, len(top))
    afford_cells(top, "Kohnert diagram")
    if tiling := from_diagram(top, _as_diagram(cells, top), tau):
        return tiling
    raise RequestError(f"Kohnert's moves do not lead from {show(top)} to this diagram")
