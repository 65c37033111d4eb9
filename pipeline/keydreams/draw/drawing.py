"""What the SVG, TikZ and text writers draw: a grid, pipes, dots, marks and labels.

Nothing here knows a model. x counts sub-columns from the left boundary, and y counts rows from the
upper one. A row is about twice as high as a sub-column is wide.
"""

from collections.abc import Sequence
from typing import NamedTuple

from keydreams.model.compositions import Composition


class Label(NamedTuple):
    """Text, centred on a point outside the grid."""

    x: float
    y: float
    text: str


class Strand(NamedTuple):
    """A pipe in one row: down from the ceiling at x = `top`, along the middle, and down again.

    The pipe that labels the row `ends` in its middle, and its `bottom` is the side boundary.
    """

    top: float
    bottom: float
    ends: bool


class PlacedRow(NamedTuple):
    """The row whose middle is at `y`. Its weight is x_variable to the number of its dots."""

    y: float
    strands: dict[int, Strand]
    dots: Sequence[float]
    variable: int
    labels: list[Label]


class Band(NamedTuple):
    """The sub-columns `left` … `right` − 1, in the two rows under y = `top`."""

    left: int
    right: int
    top: int


class Marks(NamedTuple):
    """The sub-columns of a swap, and the paper's signs for them: − frozen and × critical."""

    frozen: Sequence[Band] = ()
    critical: Sequence[Band] = ()
    signs: Sequence[Label] = ()

    @property
    def rows(self) -> list[Band]:
        """The two rows of the swap from side to side, if there is a swap."""
        bands = [*self.frozen, *self.critical]
        return [Band(0, max(band.right for band in bands), bands[0].top)] if bands else []


class Drawing(NamedTuple):
    """A grid `width` sub-columns wide, in tiles of `tile`. `starts` is each pipe's x at y = 0.

    `number` and `weight` make the caption. Where pipes `bump`, two of them may turn at one point,
    so corners are rounded; such tiles are drawn without sub-columns. A Macdonald tiling has `rings`
    on the crossings that weigh t, and in its caption a `coefficient`: factors, each with its power.
    """

    title: str
    number: int | None
    weight: Composition
    width: int
    tile: int
    starts: dict[int, float]
    rows: list[PlacedRow]
    labels: list[Label]
    marks: Marks = Marks()
    bump: bool = False
    rings: Sequence[tuple[float, float]] = ()
    coefficient: Sequence[tuple[str, int]] = ()

    @property
    def walls(self) -> range:
        """The x of each wall between tiles, and of the two side boundaries."""
        return range(0, self.width + 1, self.tile)

    @property
    def depth(self) -> float:
        """The y at which the grid and whatever is written under it end."""
        return max([len(self.rows), *(at.y + 0.3 for at in [*self.labels, *self.marks.signs])])

    def term(self, monomial: str, power: str, times: str) -> str:
        """The coefficient before the monomial, in a format with these signs for a power and ×."""
        factors = [base + (power % e if e > 1 else "") for base, e in self.coefficient]
        return times.join(factors if factors and monomial == "1" else [*factors, monomial])


class Layout(NamedTuple):
    """How drawings are set out. Without `columns`, each format fills its own width."""

    columns: int | None = None
    scale: float = 1
    labels: bool = True


DEFAULT_LAYOUT = Layout()


def row_of(
    kind: str,
    y: float,
    ceiling: dict[int, float],
    floor: dict[int, float],
    dots: Sequence[float],
    width: int,
) -> PlacedRow:
    """A west or east row, from the x of each pipe above and under it. One pipe is not under it."""
    [own] = ceiling.keys() - floor.keys()
    side, beside = (0, -1) if kind == "W" else (width, width + 1)
    strands = {c: Strand(x, floor.get(c, side), c == own) for c, x in ceiling.items()}
    return PlacedRow(
        y, strands, dots, own, [Label(beside, y, str(own)), Label(width + 2.5, y, kind)]
    )


def pipe_labels(top: dict[int, float], bottom: dict[int, float], rows: int) -> list[Label]:
    """The number of each pipe that crosses the upper or the lower boundary."""
    lines = ((top, -0.4), (bottom, rows + 0.4))
    return [Label(x, y, str(c)) for pipes, y in lines for c, x in pipes.items()]
