"""One swap, with all that it reads from its two rows."""

from dataclasses import dataclass
from itertools import chain, starmap
from typing import SupportsIndex

from keydreams.limits import Budget
from keydreams.model.compositions import as_integer
from keydreams.model.moves import row_pair, swap
from keydreams.model.pipes import width
from keydreams.model.swap import Interval, frozen_runs, intervals
from keydreams.model.tilings import Tiling, as_tiling


@dataclass(frozen=True)
class SwapTrace:
    """The swap of row `row` with the next. `before` and `after` have the same sub-columns."""

    before: Tiling
    after: Tiling
    row: int
    frozen_runs: tuple[range, ...]
    intervals: tuple[Interval, ...]

    @property
    def frozen(self) -> tuple[int, ...]:
        """The frozen sub-columns one by one. `frozen_runs` has them at any size."""
        count = sum(run.stop - run.start for run in self.frozen_runs)
        Budget("listing the frozen sub-columns", 1).hold(count)
        return tuple(chain.from_iterable(self.frozen_runs))


def swap_trace(tiling: Tiling, row: SupportsIndex) -> SwapTrace:
    """The swap of row `row`, counted from 1, with the next. Sub-columns count from 0.

    >>> trace = swap_trace(Tiling([[2, 1, 2], [1, 2], [1]], "WE"), 1)
    >>> trace.after.levels, trace.frozen
    (((2, 1, 2), (2, 1), (1,)), (0, 1, 2, 3, 4, 5))
    >>> trace.intervals
    (Interval(critical=(6, 8), j=(0,)),)
    """
    tiling, row = as_tiling(tiling), as_integer(row, "the row")
    after, pair = swap(tiling, row), row_pair(tiling, row)
    runs = starmap(range, frozen_runs(pair, width(tiling.alpha)))
    return SwapTrace(tiling, after, row, tuple(runs), tuple(intervals(pair)))
