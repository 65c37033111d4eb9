"""The sets HPD_τ(α) and HPD_τ(α/β): listing and counting their tilings.

Whole tilings are numbered from 1 in the lexicographic order of the levels of their images in type
W…W, so equal ids correspond under the moves. Skew tilings are numbered by their own levels.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate
from operator import sub

from keydreams.model.compositions import Composition, show
from keydreams.model.moves import to_type
from keydreams.model.rows import levels_under
from keydreams.model.tilings import Levels, Tiling, unchecked
from keydreams.model.types import row_labels


class Tilings:
    """The tilings of α/β of type τ, which are whole when β is empty. Counts are kept for reuse.

    With a `weight`, only those that have it are held, and numbered among themselves.
    """

    def __init__(
        self,
        alpha: Composition,
        tau: str,
        beta: Composition = (),
        weight: Composition | None = None,
        basis: str = "key",
    ) -> None:
        self.alpha, self.tau, self.beta, self.weight, self.basis = alpha, tau, beta, weight, basis
        self.name = show(alpha) + (f"/{show(beta)}" if beta else "")
        self.numbered_type = tau if beta else "W" * len(alpha)
        self.is_free = not beta and weight is None  # Then every level leads to a tiling.
        self.is_whole_key = self.is_free and basis == "key"
        self.level_degrees = self._level_degrees(weight) if weight else []
        self._counts = {beta: 1}

    def __iter__(self) -> Iterator[Tiling]:
        """The tilings in the order of their ids, one at a time."""
        return map(self.member, self.all_levels())

    def all_levels(self) -> Iterator[Levels]:
        """Of the images in the numbered type, in lexicographic order."""
        return self._completions((self.alpha,)) if self.may_have_tilings() else iter(())

    def count(self) -> int:
        """The number of tilings, without listing them."""
        return self._count(self.alpha) if self.may_have_tilings() else 0

    def may_have_tilings(self) -> bool:
        """Whether the degrees of α, β and the weight fit together."""
        if self.weight is None:
            return sum(self.beta) <= sum(self.alpha)
        left = sum(self.alpha) - sum(self.weight)
        return left == sum(self.beta) == [sum(self.alpha), *self.level_degrees][-1]

    def _level_degrees(self, weight: Composition) -> list[int]:
        """The degree under each row of a tiling of the numbered type with this weight."""
        exponents = (weight[label - 1] for label in row_labels(self.numbered_type, len(weight)))
        return list(accumulate(exponents, sub, initial=sum(self.alpha)))[1:]

    def member(self, levels: Levels) -> Tiling:
        """The tiling whose image in the numbered type has these levels."""
        return to_type(unchecked(levels, self.numbered_type, self.basis), self.tau)

    def _towards(self, top: Composition) -> Iterator[Composition]:
        """The levels under `top`, less some from which β or the weight is plainly out of reach."""
        depth = len(self.alpha) - len(top)
        for bottom in levels_under(self.numbered_type[depth], top, self.basis):
            degree = sum(bottom)
            if degree == self.level_degrees[depth] if self.weight else degree >= sum(self.beta):
                yield bottom

    def _under(self, top: Composition) -> Iterable[Composition]:
        """The levels under `top` that lead to a tiling, in lexicographic order."""
        if self.is_free:
            return levels_under("W", top, self.basis)
        return sorted(filter(self._count, self._towards(top)))

    def _completions(self, levels: Levels) -> Iterator[Levels]:
        if len(levels[-1]) > len(self.beta):
            for bottom in self._under(levels[-1]):
                yield from self._completions((*levels, bottom))
        elif levels[-1] == self.beta:
            yield levels

    def _count(self, top: Composition) -> int:
        if top not in self._counts:
            is_last = len(top) == len(self.beta)
            self._counts[top] = 0 if is_last else sum(map(self._count, self._towards(top)))
        return self._counts[top]
