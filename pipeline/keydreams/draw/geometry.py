"""The drawing of a tiling or a pipe dream.

Sub-column s lies between x = s and x = s + 1, with its pipe between. A tile of a pipe dream is as
wide as two sub-columns, with its pipe in the middle.
"""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from keydreams.draw.drawing import Band, Drawing, Label, Marks, PlacedRow, pipe_labels, row_of
from keydreams.draw.limits import grid_width
from keydreams.errors import RequestError
from keydreams.macdonald.tilings import MacdonaldTiling
from keydreams.model.compositions import Coefficient, Composition, show
from keydreams.model.dreams.pipe_dreams import PipeDream
from keydreams.model.dreams.rows import columns_of, weighted_columns
from keydreams.model.moves import row_pair
from keydreams.model.pipes import sub_columns
from keydreams.model.rows import weighted_walls
from keydreams.model.swap import critical, frozen_runs
from keydreams.model.tilings import Tiling, unchecked


def _pipes(level: Composition, least_colour: int, n: int, basis: str) -> dict[int, float]:
    return {c: at + 0.5 for c, at in sub_columns(level, least_colour, n, basis).items()}


def place_row(
    kind: str,
    top: Composition,
    bottom: Composition,
    least_colour: int,
    n: int,
    width: int,
    basis: str,
) -> PlacedRow:
    """The row between two levels, in a tiling with n colours of which the least here is given."""
    ceiling = _pipes(top, least_colour, n, basis)
    floor = _pipes(bottom, least_colour + (kind == "W"), n, basis)
    dots = [wall * n for wall in weighted_walls(kind, top, bottom)]
    return row_of(kind, n - len(top) + 0.5, ceiling, floor, dots, width)


def row_boundaries(tiling: Tiling) -> list[tuple[str, Composition, Composition, int]]:
    """What determines each row: its kind, the levels above and under it, and its least colour."""
    return [
        (tiling.tau[d], top, bottom, tiling.tau.count("W", 0, d) + 1)
        for d, (top, bottom) in enumerate(pairwise(tiling.levels))
    ]


def place_marks(tiling: Tiling, row: int) -> Marks:
    """The marks for the swap of row `row`, counted from 1, with the one under it."""
    pair = row_pair(tiling, row)
    frozen = [Band(a, b, row - 1) for a, b in frozen_runs(pair, grid_width(tiling.alpha))]
    crosses = [Band(at, at + 1, row - 1) for m in critical(pair) for at in m]
    y = len(tiling.tau) + (1 if tiling.beta else 0.4)
    signs = [
        Label(at + 0.5, y, sign)
        for sign, bands in (("−", frozen), ("×", crosses))
        for band in bands
        for at in range(band.left, band.right)
    ]
    return Marks(frozen, crosses, signs)


def _title(tiling: Tiling, number: int | None) -> str:
    name = "tiling" if number is None else f"tiling {number}"
    skew = f"/{show(tiling.beta)}" if tiling.beta else ""
    whose = "the atom " if tiling.basis == "atom" else ""
    return f"{name} of {whose}{show(tiling.alpha)}{skew}, type {tiling.tau or 'empty'}"


def place(tiling: Tiling, number: int | None = None, swap: int | None = None) -> Drawing:
    """The drawing of a tiling, with the marks for the swap at row `swap` if that is given."""
    n, width = len(tiling.alpha), grid_width(tiling.alpha)
    starts = _pipes(tiling.alpha, 1, n, tiling.basis)
    floor = _pipes(tiling.beta, tiling.tau.count("W") + 1, n, tiling.basis)
    return Drawing(
        title=_title(tiling, number),
        number=number,
        weight=tiling.weight,
        width=width,
        tile=n,
        starts=starts,
        rows=[place_row(*boundary, n, width, tiling.basis) for boundary in row_boundaries(tiling)],
        labels=pipe_labels(starts, floor, len(tiling.tau)),
        marks=Marks() if swap is None else place_marks(tiling, swap),
    )


def _factors(coefficient: Coefficient) -> list[tuple[str, int]]:
    """At q = 0 it is a number, or a product of powers of t and 1 − t."""
    if coefficient == 1:
        return []
    if isinstance(coefficient, int | Fraction):  # A Decimal prints at any length.
        text = "/".join(str(Decimal(part)) for part in coefficient.as_integer_ratio())
        return [(text.removesuffix("/1"), 1)]
    powers = (factor.as_base_exp() for factor in coefficient.as_ordered_factors())
    return [(f"({base})" if base.is_Add else str(base), int(power)) for base, power in powers]


def place_macdonald(tiling: MacdonaldTiling, number: int | None = None) -> Drawing:
    """The drawing of a tiling at q = 0, with a ring on each crossing that the paper forbids."""
    if tiling.q != 0:
        raise RequestError(
            "a Macdonald tiling is made of sub-tiles, and can be drawn, only at q = 0"
        )
    pipes = unchecked(tiling.levels, tiling.tau)
    rings = [
        (sub_column + 0.5, row - 0.5)
        for row, sub_column, horizontal, vertical in pipes.crossings
        if (horizontal > vertical) == (tiling.tau[row - 1] == "W")
    ]
    return place(pipes, number)._replace(
        title=f"Macdonald {_title(pipes, number)}",
        rings=rings,
        coefficient=_factors(tiling.coefficient),
    )


def _middle(column: int) -> float:
    return 2 * column - 1


def place_dream(dream: PipeDream, number: int | None = None) -> Drawing:
    """The drawing of a pipe dream, with a dot on each weighted tile."""
    n, levels = len(dream.tau), dream.levels
    lines = [{pipe: _middle(at) for pipe, at in columns_of(level).items()} for level in levels]
    rows = []
    for d, kind in enumerate(dream.tau):
        dots = list(map(_middle, weighted_columns(kind, levels[d], levels[d + 1])))
        rows.append(row_of(kind, d + 0.5, lines[d], lines[d + 1], dots, 2 * n))
    name = "pipe dream" if number is None else f"pipe dream {number}"
    return Drawing(
        title=f"{name} of {show(dream.permutation)}, type {dream.tau}",
        number=number,
        weight=dream.weight,
        width=2 * n,
        tile=2,
        starts=dict(sorted(lines[0].items())),
        rows=rows,
        labels=pipe_labels(lines[0], {}, n),
        bump=True,
    )
