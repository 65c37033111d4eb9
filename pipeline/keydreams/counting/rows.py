"""Going down the rows from α, one depth after another: in plain Python, or in arrays.

The cost grows with the length of α and with the size of its parts. Plain Python starts at once,
knows the tiles of atoms, and stops at the levels that Weyl's formula counts.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, filterfalse, pairwise, repeat
from math import comb, inf, prod
from typing import Protocol

from keydreams.limits import Budget, capped
from keydreams.model.compositions import Composition
from keydreams.model.enumeration import Tilings
from keydreams.model.rows import is_row, levels_under
from keydreams.model.tilings import Levels, Tiling, unchecked

_ROWS_A_STEP, _TERMS_A_STEP = 2, 8
_EARLY_LEVELS = 1000  # An id among these is found, however many levels come after them.


class Numbered(Protocol):
    """A set of tilings, as far as the numbering of a larger one needs it."""

    def __iter__(self) -> Iterator[Tiling]: ...
    def by_id(self, tiling_id: int) -> Tiling: ...
    def id_of(self, tiling: Tiling) -> int: ...


def lower_rows(tiling: Tiling, depth: int = 1) -> Tiling:
    """What is under so many rows."""
    return unchecked(tiling.levels[depth:], tiling.tau[depth:], tiling.basis)


def blocks(alpha: Composition) -> list[Composition]:
    """α, cut wherever no later part exceeds an earlier one. κ_α is the product over these blocks.

    >>> blocks((3, 4, 3, 0, 2, 1))
    [(3, 4), (3,), (0, 2, 1)]
    """
    sums = zip(accumulate(alpha), accumulate(sorted(alpha, reverse=True)), strict=True)
    cuts = [at for at, (own, greatest) in enumerate(sums, 1) if own == greatest]
    return [alpha[start:stop] for start, stop in pairwise([0, *cuts])]


def has_formula(alpha: Composition) -> bool:
    """Whether each block of α increases weakly, as those of every level under it then do."""
    descents = (at for at in range(1, len(alpha)) if alpha[at - 1] > alpha[at])
    return all(min(alpha[:at]) >= max(alpha[at:]) for at in descents)


def by_formula(alpha: Composition, budget: Budget) -> int:
    """The number of tilings where κ_α is a product of Schur polynomials, by Weyl's formula.

    Its factors for one part q and a run of equal parts p are a quotient of binomials.
    """
    budget.spend(1 + len(alpha) / 8)
    numerator = denominator = 1
    for block in blocks(alpha):
        stop = 0
        for p, run in Counter(block).items():
            later = block[(stop := stop + run) :]
            numerator *= prod([comb(q - p + j, run) for j, q in enumerate(later, run)])
            denominator *= prod([comb(j, run) for j in range(run, run + len(later))])
    return numerator // denominator


def _gaps(kind: str, top: Composition) -> list[tuple[int, int]]:
    """The columns on either side of each gap that a row's pipes may cross, the furthest first."""
    if kind == "W":
        columns = sorted(set(top), reverse=True)
        return list(pairwise(columns[: columns.index(top[0]) + 1]))
    columns = sorted(set(top))
    return list(pairwise(columns[: columns.index(top[-1]) + 1]))


def fewest_rows(kind: str, top: Composition, basis: str = "key") -> float:
    """The number of rows under a level, or for an atom a lower bound.

    >>> fewest_rows("W", (1, 0, 5, 2)), fewest_rows("W", (1, 0, 5, 2), "atom")
    (8.0, 3.0)
    """
    return capped(prod([abs(far - near) + (basis == "key") for far, near in _gaps(kind, top)]))


def bottoms(kind: str, top: Composition, basis: str, budget: Budget) -> list[Composition]:
    """The model's `levels_under`, in any order, and in a small part of its time.

    Go back along the row, towards its own pipe. At most one pipe moves into each gap: the first of
    those at its far end. In an atom's row any of them may, but it cannot catch up an earlier pipe.

    >>> bottoms("W", (1, 0, 2), "key", Budget("the example", 3))
    [(0, 2), (0, 1)]
    """
    found, step = [top if kind == "W" else top[::-1]], 1 if kind == "W" else -1
    for far, near in _gaps(kind, top):
        if basis == "key":
            moves = [(level, level.index(far), near) for level in found]
        else:
            moves = [
                (level, at, near + step * (level.index(near) < at))
                for level in found
                for at, column in enumerate(level)
                if column == far
            ]
        budget.spend(len(moves) * abs(far - near) / _ROWS_A_STEP)
        found += [
            (*level[:at], column, *level[at + 1 :])
            for level, at, nearest in moves
            for column in range(nearest, far, step)
        ]
    return [level[1:] if kind == "W" else level[:0:-1] for level in found]


def descend(
    alpha: Composition,
    tau: str,
    beta: Composition,
    basis: str,
    budget: Budget,
    *,
    degrees: Sequence[int] = (),
    goes_on: Callable[[Composition], bool] = bool,
    terms: Callable[[Composition], int] = bool,
) -> Iterator[tuple[Composition, list[Composition]]]:
    """Each level from which the descent `goes_on`, with those under it that may lead to β.

    The levels may have to have given `degrees`, and a row carries the `terms` of its top. The rows
    under a level are owed once it is met, with a third as many at each later depth, so a descent
    that is too long is given up early.
    """
    last = len(beta) + 1  # A last row, above β, is only checked.

    def owed_for(top: Composition, carried: int = 1) -> float:
        depth = len(alpha) - len(top)
        rows = 1 if len(top) == last else fewest_rows(tau[depth], top, basis)
        steps = 1 + rows / _ROWS_A_STEP + rows * carried / _TERMS_A_STEP
        return steps * (1 + (len(tau) - depth - 1) / 3) * budget.step

    levels = [alpha] if tau and goes_on(alpha) else []
    for depth, kind in enumerate(tau):
        budget.expect(sum(owed_for(top, terms(top)) for top in levels))
        tops, levels, owed, met = levels, [], 0.0, dict[Composition, Composition]()
        least, most = (degrees[depth],) * 2 if degrees else (sum(beta), inf)
        for top in tops:
            if len(top) == last:
                budget.spend(len(top) / _ROWS_A_STEP)
                under = [beta] if is_row(kind, top, beta, basis) else []
            else:
                under = bottoms(kind, top, basis, budget)
            under = [level for level in under if least <= sum(level) <= most]
            budget.spend(1 + len(under) * terms(top) / _TERMS_A_STEP)
            for level in filterfalse(met.__contains__, under):
                met[level] = level  # One copy of each is kept.
                if depth < len(tau) - 1 and goes_on(level):
                    levels.append(level)
                    budget.expect(owed := owed + owed_for(level))
            yield top, list(map(met.__getitem__, under))


class ByRows:
    """The number of tilings under each level. From a level with a formula, `under` takes over."""

    def __init__(
        self, tilings: Tilings, under: Callable[[Composition], Numbered], budget: Budget
    ) -> None:
        self._tilings, self._under = tilings, under
        self._counts = {tilings.beta: 1}

        def goes_on(level: Composition) -> bool:
            if tilings.is_whole_key and has_formula(level):
                self._counts[level] = by_formula(level, budget)
                return False
            return True

        request = tilings.alpha, tilings.numbered_type, tilings.beta, tilings.basis
        rows = descend(*request, budget, degrees=tilings.level_degrees, goes_on=goes_on)
        self._bottoms = dict(rows)
        for top, levels in reversed(self._bottoms.items()):
            levels[:] = filter(self._counts.get, levels)
            self._counts[top] = sum(map(self._counts.__getitem__, levels))
        self.count = self._counts.get(tilings.alpha, 0)

    def __iter__(self) -> Iterator[Tiling]:
        """Of a set with a β or a weight, in which no level has a formula."""

        def paths(upper: Levels) -> Iterator[Levels]:
            if upper[-1] == self._tilings.beta:
                yield upper
            for bottom in sorted(self._bottoms.get(upper[-1], ())):
                yield from paths((*upper, bottom))

        return map(self._tilings.member, paths((self._tilings.alpha,)))

    def by_id(self, tiling_id: int, budget: Budget) -> Tiling:
        levels = [self._tilings.alpha]
        while levels[-1] != self._tilings.beta and not self._is_left_to_under(levels[-1]):
            for bottom, count in self._counted(levels[-1], budget, tiling_id):
                if tiling_id <= count:
                    levels.append(bottom)
                    break
                tiling_id -= count
        if levels[-1] != self._tilings.beta:
            levels += self._under(levels[-1]).by_id(tiling_id).levels[1:]
        return self._tilings.member(tuple(levels))

    def id_of(self, image: Tiling, budget: Budget) -> int:
        skipped = 0
        for depth, (top, own) in enumerate(pairwise(image.levels)):
            if self._is_left_to_under(top):
                return skipped + self._under(top).id_of(lower_rows(image, depth))
            for bottom, count in self._counted(top, budget):
                if bottom == own:
                    break
                skipped += count
        return skipped + 1

    def _is_left_to_under(self, level: Composition) -> bool:
        is_by_formula = level not in self._bottoms and level != self._tilings.alpha
        return is_by_formula and fewest_rows("W", level) > _EARLY_LEVELS

    def _counted(
        self, top: Composition, budget: Budget, tiling_id: int = 0
    ) -> Iterator[tuple[Composition, int]]:
        """The levels under one, in order, with their counts. A late id must afford them all."""
        if top in self._bottoms:
            budget.spend(len(self._bottoms[top]) / _ROWS_A_STEP)
            yield from ((level, self._counts[level]) for level in sorted(self._bottoms[top]))
            return
        before = budget.used
        for seen, level in enumerate(levels_under("W", top), 1):
            yield level, (count := by_formula(level, budget))
            if seen == _EARLY_LEVELS or (seen == 1 and tiling_id > count * _EARLY_LEVELS):
                budget.expect((budget.used - before) / seen * (fewest_rows("W", top) - seen))


class ByArrays:
    """The same counts, in the kernels' graph of levels. Once it is made, a tiling costs little."""

    def __init__(self, tilings: Tilings, budget: Budget) -> None:
        from keydreams.kernels.arrays import batch_of
        from keydreams.kernels.level_graph import level_graph

        top, degrees, self._tilings = batch_of([tilings.alpha]), tilings.level_degrees, tilings
        self._graph = level_graph(top, tilings.numbered_type, budget, tilings.beta, degrees)
        self.count = self._graph.class_count

    def __iter__(self) -> Iterator[Tiling]:
        return self.after(0)

    def after(self, skipped: int, last: int | None = None) -> Iterator[Tiling]:
        """The tilings past the first so many."""
        from keydreams.kernels.triangles import levels_of

        tau, numbers = self._tilings.tau, range(skipped, last or self.count)
        levels = levels_of(self._graph, numbers, None if self._tilings.beta else tau)
        return map(unchecked, levels, repeat(tau))

    def by_id(self, tiling_id: int, budget: Budget) -> Tiling:
        return next(self.after(tiling_id - 1, tiling_id))

    def id_of(self, image: Tiling, budget: Budget) -> int:
        return self._graph.number_of(image.levels) + 1
