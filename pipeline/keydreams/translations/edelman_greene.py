"""A pipe dream as an increasing tableau P and a key tiling, by Edelman–Greene column insertion.

Reiner and Shimozono show that the insertion takes the classic pipe dreams of w to the pairs (P, Q)
in which Q is a tableau of α, the content of the left nil key of P. The tiling is that of Q.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, zip_longest
from typing import TypeAlias

from keydreams.errors import RequestError
from keydreams.model.compositions import Composition, Parts, Permutation, show
from keydreams.model.dreams.pipe_dreams import PipeDream, as_dream, classic, inverse
from keydreams.model.moves import to_type
from keydreams.model.tilings import Tiling, as_tiling
from keydreams.translations.shapes import matched
from keydreams.translations.tableaux import (
    Tableau,
    as_rows,
    from_pattern,
    pattern_of_tableau,
    semistandard_flaws,
    tableau,
)

TableauColumn: TypeAlias = tuple[int, ...]


def _transposed(lines: Iterable[Sequence[int]]) -> Tableau:
    """The columns of a tableau from its rows, or the other way."""
    return tuple(tuple(filter(None, line)) for line in zip_longest(*lines))


@lru_cache(maxsize=1 << 16)
def _carried_left(column: TableauColumn, entries: TableauColumn) -> TableauColumn:
    """Each entry, the largest first, takes the largest free entry of the column that is less."""
    return matched(column, (entry - 1 for entry in reversed(entries)))[: len(entries)][::-1]


def _with_key_column(
    alpha: Composition, columns: tuple[TableauColumn, ...], last: TableauColumn
) -> Composition:
    """α plus the content of the column of the left nil key that belongs to a new last column."""
    for column in reversed(columns):
        last = _carried_left(column, last)
    return tuple(part + (i in last) for i, part in enumerate(alpha, 1))


def left_nil_key(rows: Tableau, n: int) -> Composition:
    """Its content. Each column moves left, and its entries take the largest lesser ones there.

    >>> left_nil_key(((1, 3), (2,)), 4)
    (1, 2, 0, 0)
    """
    columns, alpha = _transposed(rows), (0,) * n
    for at, column in enumerate(columns):
        alpha = _with_key_column(alpha, columns[:at], column)
    return alpha


def _insert(columns: list[list[int]], letter: int) -> int:
    """Insert a letter of a reduced word, and say which column has grown."""
    for at, column in enumerate(columns):
        place = bisect_right(column, letter)
        if place == len(column):
            column.append(letter)
            return at
        bumped = column[place]
        if letter not in column:
            column[place] = letter
        letter = bumped
    columns.append([letter])
    return len(columns) - 1


def _remove(columns: list[list[int]], at: int) -> int:
    """Undo the insertion by which this column grew, and give its letter."""
    letter = columns[at].pop()
    for column in reversed(columns[:at]):
        place = bisect_left(column, letter) - 1
        bumped = column[place]
        if letter not in column:
            column[place] = letter
        letter = bumped
    return letter


def to_key(dream: PipeDream) -> tuple[Tableau, Tiling]:
    """P, and the tiling whose tableau records the rows from which the letters came."""
    n = len(dream.tau)
    inserted: list[list[int]] = []
    recorded: list[list[int]] = [[] for _ in range(n)]
    for row, column in sorted(to_type(dream, "W" * n).cells, key=lambda cell: (cell[0], -cell[1])):
        recorded[_insert(inserted, row + column - 1)].append(row)
    p, q = _transposed(inserted), _transposed(recorded)
    tiling = from_pattern(left_nil_key(p, n), pattern_of_tableau(q, n), dream.tau)
    assert tiling, "the right key of Q is at most the left nil key of P"
    return p, tiling


def from_key(p: Tableau, tiling: Tiling) -> PipeDream:
    """The inverse of `to_key`. P must be increasing and reduced, with the tiling's α as its key."""
    columns = list(map(list, _transposed(p)))
    recorded = [(row, at) for line in tableau(tiling) for at, row in enumerate(line)]
    cells = {(row, _remove(columns, at) - row + 1) for row, at in sorted(recorded, reverse=True)}
    return to_type(classic(cells, len(tiling.alpha)), tiling.tau)


def schubert_to_key(dream: PipeDream) -> tuple[Tableau, Tiling]:
    """The rows of an increasing tableau P, and a key tiling of the dream's type and weight.

    The tiling's α is the content of the left nil key of P. The dreams of w that share a P go to
    all the tilings of that α, once each, so the Schubert polynomial of w is the sum of these κ_α.

    >>> from keydreams import pipe_dreams
    >>> schubert_to_key(next(pipe_dreams((2, 1, 4, 3), "WEEW")))
    (((1, 3),), Tiling(levels=((2, 0, 0, 0), (0, 0, 0), (0, 0), (0,), ()), tau='WEEW'))
    """
    return to_key(as_dream(dream))


def _flaws(rows: Tableau, n: int) -> Iterator[str]:
    """What keeps the rows from being the tableau P of a permutation of 1 … n."""
    if not all(0 < entry < n for row in rows for entry in row):
        yield f"its entries must be positive, and less than the tiling's number of rows, {n}"
    yield from semistandard_flaws(rows)
    for number, row in enumerate(rows, 1):
        if len(set(row)) < len(row):
            yield f"row {number} repeats an entry"
    values = list(range(n))
    for i in (entry for row in reversed(rows) for entry in row):
        if values[i - 1] > values[i]:
            yield "its reading word is not reduced"
        values[i - 1], values[i] = values[i], values[i - 1]


def key_to_schubert(tableau: Iterable[Parts], tiling: Tiling) -> PipeDream:
    """The pipe dream that `schubert_to_key` takes to this pair.

    >>> key_to_schubert([[2]], Tiling([[0, 1, 0], [1, 0], [1], []], "WEW"))
    PipeDream(levels=((1, 3, 2), (3, 2, 0), (0, 2, 0), (0, 0, 0)), tau='WEW')
    """
    alpha = as_tiling(tiling).alpha
    if tiling.basis != "key" or tiling.beta:
        kind = "a skew tiling" if tiling.beta else "an atom's tiling"
        raise RequestError(f"no pipe dream has {kind}: only a whole tiling of a key comes from one")
    n, refusal = len(alpha), "no pipe dream has this tableau and this tiling"
    rows = as_rows(tableau, n, n * n, f"{refusal}: the tableau is too large for {n} rows")
    if flaw := next(_flaws(rows, n), None):
        raise RequestError(f"no pipe dream has this tableau: {flaw}")
    if (key := left_nil_key(rows, n)) != alpha:
        raise RequestError(
            f"{refusal}: the left nil key of the tableau has the content {show(key)}, "
            f"but the tiling is one of {show(alpha)}"
        )
    return from_key(rows, tiling)


@cache
def _next_columns(column: TableauColumn, n: int) -> list[TableauColumn]:
    """What may follow a column in an increasing tableau whose entries are less than n."""
    return [
        following
        for height in range(1, len(column) + 1)
        for following in combinations(range(column[0] + 1, n), height)
        if all(left < right for left, right in zip(column, following, strict=False))
    ]


def _lengthened(w: Permutation, column: TableauColumn) -> Permutation | None:
    """w times s_i for each i of the column, from the foot up, unless the word is not reduced."""
    values = list(w)
    for i in reversed(column):
        if values[i - 1] > values[i]:
            return None
        values[i - 1], values[i] = values[i], values[i - 1]
    return tuple(values)


def _reduced_tableaux(
    w: Permutation, alpha: Composition, columns: tuple[TableauColumn, ...] = ()
) -> Iterator[tuple[Permutation, Composition]]:
    """The product and the key of each increasing tableau with a reduced word that starts so."""
    yield w, alpha
    n = len(w)
    for column in _next_columns(columns[-1] if columns else tuple(range(n - 1)), n):
        if longer := _lengthened(w, column):
            key = _with_key_column(alpha, columns, column)
            yield from _reduced_tableaux(longer, key, (*columns, column))


def key_expansions(n: int) -> Iterator[tuple[Permutation, Composition, int]]:
    """Each (w, α, coefficient) of S_w = Σ coefficient κ_α, for all w in S_n, in order.

    By the rule of Lascoux and Schützenberger, the coefficient counts the increasing tableaux whose
    column word is a reduced word for w⁻¹ and whose left nil key has content α.

    >>> [alpha for w, alpha, _ in key_expansions(4) if w == (2, 1, 4, 3)]
    [(1, 0, 1, 0), (2, 0, 0, 0)]
    """
    tableaux = _reduced_tableaux(tuple(range(1, n + 1)), (0,) * n)
    counts = Counter((inverse(product), alpha) for product, alpha in tableaux)
    return ((w, alpha, count) for (w, alpha), count in sorted(counts.items()))
