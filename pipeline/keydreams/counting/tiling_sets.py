"""A set of tilings that answers each question by whichever of its methods finishes first."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property, partial
from itertools import chain, islice, repeat
from math import ceil, prod
from random import Random
from typing import TYPE_CHECKING, TypeAlias

from keydreams.counting.columns import ByColumns, grid_of, paid_count, with_east_row_on_top
from keydreams.counting.listing import listing
from keydreams.counting.rows import ByArrays, ByRows, blocks, lower_rows
from keydreams.counting.states import StateSearch
from keydreams.counting.total_weight import TotalWeight
from keydreams.errors import RequestError
from keydreams.limits import Budget, TooLargeError
from keydreams.methods import SMALL, Answer, Job, Method, kept
from keydreams.model.compositions import Composition
from keydreams.model.enumeration import Tilings
from keydreams.model.moves import route, to_type
from keydreams.model.rows import levels_under
from keydreams.model.tilings import Tiling, unchecked

if TYPE_CHECKING:
    from keydreams.kernels.forecast import Forecast

Numbering: TypeAlias = ByRows | ByColumns | ByArrays

_STEPS_A_LISTED_TILING, _STEPS_A_SWEPT_TILING = 4, 400


class TilingSet(Tilings):
    """The model's set, with ids from 1 in its order, at the reach of the faster methods."""

    def __iter__(self) -> Iterator[Tiling]:
        if self.is_whole_key:
            plain = map(unchecked, listing(self.alpha, self.tau), repeat(self.tau))
            return self._then_by_arrays(plain, _STEPS_A_LISTED_TILING)
        if self.is_free:
            return super().__iter__()
        if not self.count():  # Any refusal comes before the first tiling.
            return iter(())
        may_search = self.weight and self.basis == "atom"  # It has no arrays to find the weight.
        more = [Method("columns", self._search)] if may_search else []
        found: Iterable[Tiling] = self._ask(lambda numbering, _: numbering, *more)
        if isinstance(found, ByArrays) or self.basis == "atom":
            return iter(found)
        steps = _STEPS_A_SWEPT_TILING if isinstance(found, ByColumns) else _STEPS_A_LISTED_TILING
        return self._then_by_arrays(iter(found), steps)

    def numbered(self) -> Iterator[tuple[int, Tiling]]:
        """Each tiling with its id, which counts those of other weights too."""
        if self.weight is None:
            return enumerate(self, 1)
        images = TilingSet(self.alpha, self.numbered_type, self.beta, self.weight, self.basis)
        return zip(map(self._of_any_weight.id_of, images), self, strict=True)

    def count(self) -> int:
        return self._total

    def by_id(self, tiling_id: int) -> Tiling:
        def check(count: int) -> None:
            if not 1 <= tiling_id <= count:
                raise RequestError(  # A Decimal prints at any length, and an int does not.
                    f"there is no tiling {Decimal(tiling_id)}: {self.name} has {Decimal(count)} "
                    "of each type, numbered from 1"
                )

        def by_numbering(numbering: Numbering, budget: Budget) -> Tiling:
            check(numbering.count)
            return numbering.by_id(tiling_id, budget)

        def by_model(budget: Budget) -> Tiling:
            """An early tiling needs no count, which may be out of reach."""
            budget.spend(tiling_id * _STEPS_A_LISTED_TILING)
            [(count, levels)] = deque(enumerate(islice(self.all_levels(), tiling_id), 1), 1)
            check(count)
            return self.member(levels)

        if tiling_id < 1 or not self.may_have_tilings():
            check(self.count())
        return self._ask(by_numbering, *([Method("model", by_model)] if self.is_free else []))

    def at_random(self, random: Random) -> Tiling:
        if not (count := self.may_have_tilings() and self._ask(lambda found, _: found.count)):
            raise RequestError(f"{self.name} has no tiling of type {self.tau} to choose from")
        return self.by_id(random.randint(1, count))

    def id_of(self, tiling: Tiling) -> int:
        """The id of one of these tilings."""
        image = to_type(tiling, self.numbered_type)
        is_unnumbered = self.is_free and not self._job.winners and len(self.tau) > 1
        if is_unnumbered and image.levels[1] == next(levels_under("W", self.alpha, self.basis)):
            return self._under_level(image.levels[1]).id_of(lower_rows(image))  # None is skipped.
        return self._ask(lambda numbering, budget: numbering.id_of(image, budget))

    @cached_property
    def _total(self) -> int:
        if not self.may_have_tilings():
            return 0
        if self.is_whole_key and len(cut := blocks(self.alpha)) > 1:
            return prod(TilingSet(block, "W" * len(block)).count() for block in cut)
        methods = self._asking(lambda numbering, _: numbering.count, self._by_rows)
        if self.weight is None:
            methods.append(Method("columns", self._count_by_columns))
        elif self.beta or self.basis == "atom":
            total, weight = kept(partial(TotalWeight, self._states)), self.weight
            methods.append(Method("columns", lambda b: total(b).terms(b).get(weight, 0)))
        if self.is_whole_key:
            methods.append(Method("operators", self._count_by_operators, SMALL))
        return self._job.first_to_finish(methods)

    def _count_by_columns(self, budget: Budget) -> int:
        """Of any weight."""
        return paid_count(self._states.graph(budget), budget)

    def _count_by_operators(self, budget: Budget) -> int:
        from keydreams.kernels.operators import key_at_one

        return key_at_one(self.alpha, budget)

    def _search(self, budget: Budget) -> Iterable[Tiling]:
        """Those of one weight, among all."""
        budget.spend(self._count_by_columns(budget) * _STEPS_A_LISTED_TILING)
        return (tiling for tiling in self._of_any_weight if tiling.weight == self.weight)

    def _ask(
        self, question: Callable[[Numbering, Budget], Answer], *more: Method[Answer]
    ) -> Answer:
        """The answer of whichever numbering, or of `more` methods, finishes first."""
        methods = [*self._asking(question, self._by_rows + self._by_columns), *more]
        return self._job.first_to_finish(methods)

    @staticmethod
    def _asking(
        question: Callable[[Numbering, Budget], Answer], numberings: list[Method[Numbering]]
    ) -> list[Method[Answer]]:
        def asked(numbering: Callable[[Budget], Numbering], budget: Budget) -> Answer:
            return question(numbering(budget), budget)

        return [Method(name, partial(asked, run), *shares) for name, run, *shares in numberings]

    @cached_property
    def _by_rows(self) -> list[Method[Numbering]]:
        plain = Method[Numbering]("rows", kept(partial(ByRows, self, self._under_level)))
        if self.basis == "atom" or not self.tau:
            return [plain]
        return [plain, Method("arrays", self._by_arrays, SMALL)]

    @cached_property
    def _by_arrays(self) -> Callable[[Budget], ByArrays]:
        @kept
        def forecast(budget: Budget) -> "Forecast":
            from keydreams.kernels.forecast import Forecast

            tau, degrees = self.numbered_type, self.level_degrees
            return Forecast(self.alpha, tau, self.beta, budget.task, degrees)

        @kept
        def numbering(budget: Budget) -> ByArrays:
            forecast(budget).check(budget)
            return ByArrays(self, budget)

        return numbering

    @cached_property
    def _by_columns(self) -> list[Method[Numbering]]:
        if self.weight or not self.tau:
            return []
        search = StateSearch(with_east_row_on_top(self))
        return [Method("columns", kept(partial(ByColumns, self, self._under_level, search)))]

    @cached_property
    def _states(self) -> StateSearch:
        return StateSearch(grid_of(self))

    @cached_property
    def _job(self) -> Job:
        return Job(f"counting the tilings of {self.name}", len(self.alpha))

    @cached_property
    def _of_any_weight(self) -> "TilingSet":
        return TilingSet(self.alpha, self.tau, self.beta, None, self.basis)

    def _under_level(self, level: Composition) -> "TilingSet":
        tau = self.numbered_type[len(self.alpha) - len(level) :]
        under = TilingSet(level, tau, self.beta, None, self.basis)
        if len(tau) > 1:
            under._job.follow(self._job)
        return under

    def _then_by_arrays(self, first: Iterator[Tiling], steps_each: int) -> Iterator[Tiling]:
        """A listing that starts at once. Now and then the arrays get as much as it has cost."""
        job = Job(self._job.task, len(self.alpha))
        steps_each += len(route(self.numbered_type, self.tau))
        each = steps_each * Budget(job.task, len(self.alpha)).step

        def stretches() -> Iterator[Iterable[Tiling]]:
            listed, share = 0, SMALL
            while share <= 1:
                yield islice(first, (due := ceil(share / each)) - listed)
                if not (following := list(islice(first, 1))):
                    return
                arrays = Method("arrays", self._by_arrays, most=max(share, 8 * SMALL))
                try:
                    yield job.first_to_finish([arrays]).after(due)
                    return
                except TooLargeError as error:
                    yield following
                    listed, share = due + 1, 2 * max(share, error.need)
            yield first

        return chain.from_iterable(stretches())
