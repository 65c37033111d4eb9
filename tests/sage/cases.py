"""What SageMath is asked: wide ranges when it is live, and a few cases whose answers are kept.

`python -m tests.sage.cases` rewrites the kept answers. Random cases have a fixed seed.
"""

import json
from itertools import combinations_with_replacement, permutations
from random import Random

from tests.sage import values
from tests.sage.loading import load_sage, sage_version
from tests.support import ROOT, compositions

FILE = ROOT / "tests/data/sage-values.json"

POLYNOMIALS = values.key, values.atom, values.key_in_atoms
CRYSTALS = values.tableaux, values.arrows
PRODUCTS = values.product_in_keys, values.product_in_atoms
SCHUBERTS = values.schubert, values.schubert_in_keys
OPERATORS = values.demazure, values.divided_difference
TABLES = values.weights_table, values.atoms_table, values.classes_table

# These have thousands of terms, so that the kernels answer rather than plain Python.
LARGE = [
    (0, 1, 2, 3, 4, 5),
    (1, 0, 3, 2, 5, 4),
    (0, 3, 10, 20),
    (2, 0, 1, 0, 3, 1, 4),
    (0, 40, 75),
    (1, 0, 3, 2, 5, 4, 6),
]


def each(arguments):
    return [(argument,) for argument in arguments]


def ranges(*bounds):
    return [alpha for length, part in bounds for alpha in compositions(length, part)]


def pairs(*families):
    return [pair for family in families for pair in combinations_with_replacement(family, 2)]


def exponents_near(alpha, random):
    """A monomial of α's degree: a rearrangement, evened out a little. It may not occur in κ_α."""
    parts = random.sample(alpha, len(alpha))
    for _ in range(random.randrange(sum(alpha) + 1)):
        low, high = sorted(random.sample(range(len(parts)), 2), key=parts.__getitem__)
        if parts[high]:
            parts[low], parts[high] = parts[low] + 1, parts[high] - 1
    return tuple(parts)


def polynomial_and_word(random, n, terms, degree, letters, size=9):
    """The terms of any polynomial, and a word that need not be reduced."""
    f = {
        tuple(random.choices(range(degree + 1), k=n)): random.choice((-1, 1))
        * random.randint(1, size)
        for _ in range(terms)
    }
    return tuple(f.items()), tuple(random.choices(range(1, n), k=letters))


def sage_tableaux(random):
    """They reach our functions as Sage's own objects."""
    sage = load_sage()
    for size in range(7):
        yield from sage.SemistandardTableaux(size, max_entry=5)
    for _ in range(300):
        word = random.choices(range(1, random.randint(6, 15)), k=random.randint(10, 60))
        yield sage.Tableau([]).insert_word(word)


def wide_cases():
    random = Random(0)
    alphas = ranges((2, 6), (3, 5), (4, 4), (5, 3))
    crystals = [*ranges((2, 6), (3, 5), (4, 4), (5, 2)), (1, 0, 3, 0, 2, 1), (0, 2, 0, 1, 0, 0, 1)]
    monomials = [
        *((a, e) for a in compositions(4, 2) for e in compositions(4, 3) if sum(a) == sum(e)),
        *((a, exponents_near(a, random)) for a in LARGE * 40),
    ]
    s4, s6 = list(permutations(range(1, 5))), list(permutations(range(1, 7)))
    images = [
        *(polynomial_and_word(random, 2 + k % 5, 6, 5, k % 7) for k in range(350)),
        *(polynomial_and_word(random, 5, 2000, 6, 3, size) for size in (9, 2**61, 10**30)),
    ]
    return [
        (POLYNOMIALS, each(alphas)),
        ([values.key, values.atom], each(LARGE)),
        ([values.coefficient], monomials),
        (PRODUCTS, pairs(compositions(3, 3), compositions(4, 1))),
        (SCHUBERTS, each(s6)),
        ([values.schubert], each([(1, 3, 2, 8, 7, 6, 5, 4), (2, 1, 4, 3, 8, 7, 6, 5)])),
        ([values.schubert_product], [*pairs(s4), *(random.sample(s6, 2) for _ in range(100))]),
        ([values.key_in_schuberts], each(ranges((3, 3), (4, 2)))),
        (OPERATORS, images),
        ([values.tableau_keys], each(sage_tableaux(random))),
        (CRYSTALS, each(crystals)),
        (TABLES, each([tuple(crystals)])),
        ([values.branching_table], each([(*ranges((2, 4), (3, 3), (4, 2)), (1, 0, 2, 0, 3))])),
        ([values.macdonald], each([*ranges((2, 4), (3, 3), (4, 2), (5, 1)), (0, 2, 1, 3, 0)])),
    ]


def kept_cases():
    random = Random(0)
    alphas = [*compositions(3, 2), (1, 3, 0, 2), (0, 1, 2, 3), (1, 0, 2, 0, 2)]
    factors = [
        ((1, 0, 1), (0, 1, 0)),
        ((1, 0, 2), (0, 2, 1)),
        ((0, 1, 2), (0, 1, 2)),
        ((1, 3, 0, 2), (0, 1, 0, 1)),
    ]
    rows = [((1, 2), (2, 3)), ((1, 1, 3, 6), (2, 4, 5), (5, 7)), ((2, 2, 4), (4, 5), (6,)), ()]
    return [
        (POLYNOMIALS, each(alphas)),
        ([values.coefficient], [(alpha, exponents_near(alpha, random)) for alpha in LARGE[:4] * 3]),
        (PRODUCTS, factors),
        (SCHUBERTS, each([*permutations(range(1, 5)), (2, 1, 5, 4, 3), (2, 1, 4, 3, 6, 5)])),
        ([values.schubert_product], pairs([(2, 1, 3), (1, 3, 2)], [(1, 4, 3, 2), (2, 1, 4, 3)])),
        ([values.key_in_schuberts], each([(0, 1, 2), (1, 0, 2), (1, 3, 0, 2)])),
        (OPERATORS, [polynomial_and_word(random, 4, 2, 3, k % 4) for k in range(8)]),
        ([values.tableau_keys], each(rows)),
        ([values.tableaux], each(alphas)),
        ([values.arrows], each([(1, 0, 2), (0, 1, 2), (1, 3, 0, 2), (1, 0, 2, 0, 2)])),
        ([*TABLES, values.branching_table], each([((0, 2), (1, 0, 2), (1, 3, 0, 2))])),
        ([values.macdonald], each([(0, 3), (4, 1), *compositions(3, 2), (1, 3, 0, 2)])),
    ]


def main():
    lines = ",\n".join(
        json.dumps(record, separators=(",", ":"), default=int)
        for record in values.records(kept_cases())
    )
    text = f'{{"sage_version":"{sage_version()}","records":[\n{lines}\n]}}\n'
    FILE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
