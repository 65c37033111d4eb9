"""Schubert polynomials: their codes, and the operators that lead to them.

A permutation w is written in one-line notation, from 1, and S_w has one variable for each entry.
"""

from keydreams.model.compositions import Composition, Permutation
from keydreams.polynomials.plain_operators import Step


def from_code(code: Composition, length: int) -> Permutation:
    """The permutation with code_i smaller entries after entry i. x^code is the least term of S_w.

    >>> from_code((1, 0, 1), 4)
    (2, 1, 4, 3)
    """
    unused = list(range(1, length + 1))
    return (*(unused.pop(smaller) for smaller in code), *unused)


def least_length(code: Composition) -> int:
    """The least length of a permutation whose code starts so."""
    return max((i + smaller for i, smaller in enumerate(code, 1)), default=1)


def schubert_steps(w: Permutation) -> list[Step]:
    """The steps from 1 to S_w, which meet no polynomial larger than S_w.

    They undo the emptying of the Rothe diagram of w. A column {1 … height} is removed, which
    divides by x_1 … x_height. If there is none, the first gap of the first column is closed by
    exchanging rows i and i + 1 throughout, which undoes π_i.

    >>> schubert_steps((1, 3, 2))
    [('x', 1), ('π', 1)]
    """
    columns = [{i for i in range(1, w.index(j) + 1) if w[i - 1] > j} for j in sorted(w)]
    steps: list[Step] = []
    while True:
        steps += [
            ("x", len(column)) for column in columns if max(column, default=-1) == len(column)
        ]
        columns = [column for column in columns if max(column, default=0) > len(column)]
        if not columns:
            return steps[::-1]
        i = min(row - 1 for row in columns[0] if row > 1 and row - 1 not in columns[0])
        steps.append(("π", i))
        columns = [c ^ {i, i + 1} if (i in c) != (i + 1 in c) else c for c in columns]
