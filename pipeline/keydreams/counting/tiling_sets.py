"""A set of tilings numbered by the rows or by the columns, with the model's `by_id` and `id_of`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice, repeat
from math import log2, prod
from random import Random
from typing import TypeAlias

from keydreams.counting import columns as counts
from keydreams.counting import engines, row_costs
from keydreams.counting.columns import FirstLevels, with_east_row_on_top
from keydreams.counting.listing import listing
from keydreams.counting.states import Grid
from keydreams.counting.total_weight import TotalWeight
from keydreams.errors import RequestError
from keydreams.limits import Budget, Cost, TooLargeError, capped
from keydreams.model.compositions import Composition
from keydreams.model.enumeration import Tilings, blocks, no_such_tiling
from keydreams.model.moves import to_type
from keydreams.model.rows import levels_under
from keydreams.model.tilings import Tiling, unchecked

Numbering: TypeAlias = "Tilings | ByRows | ByColumns"

LISTED_PLAINLY = 2000  # By then NumPy is worth its start.
_FOUND_BY_LISTING = 20  # The first tilings need no count, which may be out of reach.
_FIRST_LEVELS, _WORTH_A_SHORTCUT = 1000, Cost(1)
_SHARE_FOR_A_LISTING = 0.03  # A listing needs no count, so it should not stall for one.
_SECONDS_A_SWEPT_TILING, _SECONDS_A_PLAIN_TILING = 4e-3, 5e-5
_OPERATORS_MAY_BE_OVERRATED = 8  # By so many times.


def with_top_row(tilings: Tilings, lower: Tiling) -> Tiling:
    """The member of a set whose image in the numbered type has these lower rows."""
    image = unchecked((tilings.alpha, *lower.levels), tilings.numbered_type, lower.basis)
    return to_type(image, tilings.tau)


class ByRows:
    """From the graph of all the levels under α. Once that is made, each tiling costs little."""

    def __init__(self, tilings: Tilings, budget: Budget) -> None:
        from keydreams.kernels.arrays import batch_of
        from keydreams.kernels.level_graph import level_graph

        top, degrees, self._tilings = batch_of([tilings.alpha]), tilings.level_degrees, tilings
        self._graph = level_graph(top, tilings.numbered_type, budget, tilings.beta, degrees)

    def __iter__(self) -> Iterator[Tiling]:
        return self.after(0)

    def count(self) -> int:
        return self._graph.class_count

    def after(self, skipped: int, last: int | None = None) -> Iterator[Tiling]:
        """The tilings past the first so many."""
        from keydreams.kernels.triangles import levels_of

        tau, numbers = self._tilings.tau, range(skipped, last or self.count())
        levels = levels_of(self._graph, numbers, None if self._tilings.beta else tau)
        return map(unchecked, levels, repeat(tau))

    def by_id(self, tiling_id: int) -> Tiling:
        return next(self.after(tiling_id - 1, tiling_id))

    def id_of(self, tiling: Tiling) -> int:
        return self._graph.number_of(to_type(tiling, self._tilings.numbered_type).levels) + 1


class ByColumns:
    """Sweeps find level 1. The tilings `under` that level are a smaller set, numbered in turn."""

    def __init__(
        self, tilings: Tilings, levels: FirstLevels, under: Callable[[Composition], Tilings]
    ) -> None:
        self._tilings, self._levels, self._under = tilings, levels, under

    def __iter__(self) -> Iterator[Tiling]:
        for level, _ in self._levels.after(0):
            yield from (with_top_row(self._tilings, lower) for lower in self._under(level))

    def count(self) -> int:
        return self._levels.total

    def by_id(self, tiling_id: int) -> Tiling:
        level, skipped = next(self._levels.after(tiling_id - 1))
        return with_top_row(self._tilings, self._under(level).by_id(skipped + 1))

    def id_of(self, tiling: Tiling) -> int:
        image = to_type(tiling, self._tilings.numbered_type)
        lower = unchecked(image.levels[1:], image.tau[1:], image.basis)
        return self._levels.before(lower.alpha) + self._under(lower.alpha).id_of(lower)


class TilingSet(Tilings):
    """The model's set, with its answers and its ids, at the reach of the kernels."""

    _numbering: "Numbering | None" = None

    def __iter__(self) -> Iterator[Tiling]:
        if self.is_free:
            return self._whole_tilings() if self.basis == "key" else iter(self._model)
        if not self.count():  # Any refusal comes before the first tiling.
            return iter(())
        if self.weight is not None and self.basis == "atom":
            return (tiling for _, tiling in self.numbered())
        numbering = self._numbered()
        if isinstance(numbering, ByColumns) and self._budget().allows(self._rows):
            head = int(min(self._rows.seconds / _SECONDS_A_SWEPT_TILING, 10**9)) + 1
            return self._then_by_rows(iter(numbering), head, self._budget())
        return iter(numbering)

    def numbered(self) -> Iterator[tuple[int, Tiling]]:
        """Each tiling with its id, which counts those of other weights too."""
        if self.weight is None:
            return enumerate(self, 1)
        every = TilingSet(self.alpha, self.tau, self.beta, None, self.basis)
        if self.basis == "atom":
            count = capped(every.count())
            cause = f"{count:.2g} tilings to search for this weight"
            self._budget().afford(Cost(count * _SECONDS_A_PLAIN_TILING, 0, cause))
            return ((k, tiling) for k, tiling in every.numbered() if tiling.weight == self.weight)
        images = TilingSet(self.alpha, self.numbered_type, self.beta, self.weight)
        ids = (every.id_of(image, self.count()) for image in images)
        return zip(ids, self, strict=True)

    def count(self) -> int:
        return self._total

    def by_id(self, tiling_id: int) -> Tiling:
        if self.is_free and 1 <= tiling_id <= _FOUND_BY_LISTING:
            for found in islice(self._model, tiling_id - 1, None):
                return found
        count = self._last_id()
        if not 1 <= tiling_id <= count:
            raise no_such_tiling(self.name, tiling_id, count)
        for skipped, under in self._first_levels(tiling_id):
            if tiling_id <= skipped + under.count():
                return with_top_row(self, under.by_id(tiling_id - skipped))
        return self._numbered().by_id(tiling_id)

    def at_random(self, random: Random) -> Tiling:
        if not (count := self._last_id()):
            raise RequestError(f"{self.name} has no tiling of type {self.tau} to choose from")
        return self._numbered().by_id(random.randint(1, count))

    def id_of(self, tiling: Tiling, questions: int = 1) -> int:
        """The id of one of these tilings, as one of so many `questions` of this kind."""
        image = to_type(tiling, self.numbered_type)
        if self.is_free and self._numbering is None and not self._is_plain:
            lower = unchecked(image.levels[1:], image.tau[1:], self.basis)
            if lower.alpha == next(levels_under("W", self.alpha, self.basis)):
                return self._under_level(lower.alpha).id_of(lower)  # No tiling is skipped.
            for skipped, under in self._first_levels():
                if under.alpha == lower.alpha:
                    return skipped + under.id_of(lower)
        return self._numbered(questions).id_of(image)

    @cached_property
    def _model(self) -> Tilings:
        return Tilings(self.alpha, self.tau, self.beta, self.weight, self.basis)

    @cached_property
    def _total(self) -> int:
        if not self.may_have_tilings():
            return 0
        if self._is_plain:
            return self._model.count()
        if not (self.is_free and self.basis == "key"):
            return self._count_by(self._rows)
        if self._has_formula:
            return self._model.count()
        if len(cut := blocks(self.alpha)) > 1:
            return prod(TilingSet(block, "W" * len(block)).count() for block in cut)
        return self._count_by(min(self._rows, self._operators))

    @cached_property
    def _depths(self) -> list[row_costs.Depth]:
        return row_costs.depths(self.alpha, self.numbered_type, self.beta)

    @cached_property
    def _plain_rows(self) -> Cost:
        if self.is_free:
            return row_costs.whole_plain_cost(self.alpha, self._depths)
        if self.weight:
            return row_costs.weighted_plain_cost(self.alpha, self._depths)
        return row_costs.plain_cost(self._depths)

    @cached_property
    def _rows(self) -> Cost:
        """Of going down the rows, in the model or in arrays."""
        if self.basis == "atom":
            return engines.NO_ROWS
        arrays = row_costs.array_cost(self.alpha, self._depths, self.weight)
        is_affordable = self._budget().allows(self._plain_rows)  # The model has no budget.
        return min(self._plain_rows, arrays) if is_affordable else arrays

    @cached_property
    def _operators(self) -> Cost:
        return row_costs.operator_cost(self.alpha)

    @cached_property
    def _is_plain(self) -> bool:
        return engines.is_for_the_model(self.alpha, self.tau, self.beta)

    @property
    def _grid(self) -> Grid:
        a = self.numbered_type.count("W")
        return Grid(self.alpha, a, len(self.beta), self.beta, self.basis)

    @property
    def _has_formula(self) -> bool:
        """Whether Weyl's formula counts each block of α, and so of every level under it."""
        is_whole_key = self.is_free and self.basis == "key"
        return is_whole_key and all(list(block) == sorted(block) for block in blocks(self.alpha))

    def _last_id(self) -> int:
        """The count, from work that serves the ids too, unless there is a cheaper way."""
        return self._numbered().count() if self.is_free and not self._has_formula else self.count()

    def _first_levels(self, tiling_id: int = 1) -> Iterator[tuple[int, "TilingSet"]]:
        """The sets under the first few levels, each with the number of tilings before it.

        These reach the early ids of a set that is too large to be numbered as a whole.
        """
        if self._is_plain or not self._has_formula:
            return
        skipped = 0
        for level in islice(levels_under("W", self.alpha), _FIRST_LEVELS):
            yield skipped, (under := self._under_level(level))
            skipped += under.count()
            if tiling_id > skipped * _FIRST_LEVELS or self._plain_rows < _WORTH_A_SHORTCUT:
                return

    def _budget(self) -> Budget:
        return Budget(f"counting the tilings of {self.name}", len(self.alpha))

    def _count_by(self, rows: Cost) -> int:
        budget, columns = self._budget(), None
        may_sweep = self.weight is None or self.beta or self.basis == "atom"
        if graph := may_sweep and engines.states_if_few(self._grid, rows, budget):
            weight = None if self.weight is None else TotalWeight(graph)
            columns = weight.cost if weight else counts.count_cost(graph)
            if columns < rows and budget.allows(columns):
                if weight and self.weight:
                    return weight.terms(budget).get(self.weight, 0)
                return counts.count(graph)
        if rows is not self._rows:
            from keydreams.kernels.operators import key_at_one

            if not budget.allows(Cost(rows.seconds / _OPERATORS_MAY_BE_OVERRATED)):
                engines.afford_rows([rows], columns, budget)
            return key_at_one(self.alpha, budget)
        return self._by_rows(columns).count()

    def _numbered(self, questions: int = 1) -> Numbering:
        if self._is_plain:
            return self._model
        if self._numbering:
            return self._numbering
        budget, columns, kind = self._budget(), None, self.numbered_type[0]
        sweeps = len(self.alpha) * log2(2 + max(self.alpha) - min(self.alpha))
        grid = with_east_row_on_top(self._grid, kind)
        if self.weight is None and (
            graph := engines.states_if_few(grid, self._rows, budget, sweeps * capped(questions))
        ):
            columns = counts.count_cost(graph)
            columns = columns._replace(seconds=columns.seconds * sweeps / 4)  # Most are pruned.
            if columns < self._rows and budget.allows(columns):
                levels = FirstLevels(graph, self.alpha, kind)
                self._numbering = ByColumns(self, levels, self._under_level)
                return self._numbering
        return self._by_rows(columns)

    def _by_rows(self, columns: Cost | None) -> Numbering:
        """The way that is left once the `columns` have turned out too costly."""
        budget = self._budget()
        if self.basis == "atom":
            budget.refuse(columns or engines.NO_ROWS)
        if self._rows is self._plain_rows:
            self._numbering = self._model
            return self._numbering
        if self._rows > engines.WORTH_A_FORECAST:
            from keydreams.kernels.forecast import level_graph_costs

            ahead = level_graph_costs(self.alpha, self.numbered_type, self.beta, self.level_degrees)
            engines.afford_rows(ahead, columns, budget)
        self._numbering = ByRows(self, budget)
        return self._numbering

    def _under_level(self, level: Composition) -> "TilingSet":
        return TilingSet(level, self.numbered_type[1:], self.beta, None, self.basis)

    def _whole_tilings(self) -> Iterator[Tiling]:
        plain = map(unchecked, listing(self.alpha, self.tau), repeat(self.tau))
        budget = Budget("listing", len(self.alpha), _SHARE_FOR_A_LISTING)
        return self._then_by_rows(plain, LISTED_PLAINLY, budget)

    def _then_by_rows(self, first: Iterator[Tiling], head: int, budget: Budget) -> Iterator[Tiling]:
        """So many tilings come at once. If there are more, the rows take over where they can."""

        def stretches() -> Iterator[Iterable[Tiling]]:
            yield islice(first, head)
            for following in islice(first, 1):
                rest: Iterator[Tiling] = chain([following], first)
                with suppress(TooLargeError):
                    rest = ByRows(self, budget).after(head)
                yield rest

        return chain.from_iterable(stretches())
