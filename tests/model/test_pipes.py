from itertools import combinations, pairwise, product

import pytest

import keydreams as kd
from keydreams.model.tiles import tiled_rows
from tests.support import compositions


def cells_along(path):
    cells = {path[0]}
    for (r1, s1), (r2, s2) in pairwise(path):
        assert (r1 == r2) != (s1 == s2)
        cells |= set(product(range(r2, r1 + 1), range(min(s1, s2), max(s1, s2) + 1)))
    return cells


def test_pipes_and_crossings_are_those_of_the_sub_tiles():
    for top, kind in product([*compositions(3, 2), *compositions(4, 1), (1, 3, 0, 2)], "WE"):
        for tiled in tiled_rows(kind, top):
            tiling, tiles = kd.Tiling([top, tiled.bottom], kind), list(enumerate(tiled.sub_tiles))
            assert list(tiling.crossings) == [
                (1, at, tile.left, tile.floor) for at, tile in tiles if all(tile)
            ]
            assert {c: cells_along(path) for c, path in tiling.pipes.items()} == {
                c: {(1, at) for at, tile in tiles if c in tile} for c in range(1, len(top) + 1)
            }


def test_two_pipes_cross_once_if_the_lesser_has_the_greater_part_and_otherwise_never():
    for alpha in [*compositions(3, 3), *compositions(4, 2), (1, 3, 0, 2), (1, 0, 2, 0, 1)]:
        parts = combinations(enumerate(alpha, 1), 2)
        inversions = [[i, j] for (i, first), (j, second) in parts if first > second]
        for tau in map("".join, product("WE", repeat=len(alpha))):
            for tiling in kd.tilings(alpha, tau):
                assert sorted(sorted(at[2:]) for at in tiling.crossings) == inversions


def obeys_the_manual(kind, top, bottom):
    if kind == "E":
        top, bottom = ([-column for column in level[::-1]] for level in (top, bottom))
    t, b = dict(enumerate(top, 1)), dict(enumerate(bottom, 2))
    greatest = {j: max([t[1], *(t[i] for i in range(2, j) if b[i] <= t[j])]) for j in b}
    return all(min(greatest[j], t[j]) <= b[j] <= t[j] for j in b)


@pytest.mark.parametrize(("n", "part"), [(4, 3), (5, 2)])
def test_the_manuals_rule_gives_the_rows_that_sub_tiles_make(n, part):
    for top, kind in product(compositions(n, part), "WE"):
        allowed = [low for low in compositions(n - 1, part) if obeys_the_manual(kind, top, low)]
        tiled = sorted((row.bottom, row.exponent) for row in tiled_rows(kind, top))
        assert tiled == sorted((low, sum(top) - sum(low)) for low in allowed)


def test_the_pipes_of_the_papers_first_tiling():
    tiling = kd.Tiling([[1, 3, 0, 2], [1, 0, 2], [1, 2], [2], []], "WEEW")
    assert tiling.pipes == {
        1: ((1, 0), (1, 4)),
        2: ((4, 0), (4, 9), (3, 9), (3, 5), (1, 5), (1, 13)),
        3: ((3, 15), (3, 10), (2, 10), (2, 2), (1, 2)),
        4: ((2, 15), (2, 11), (1, 11)),
    }
    assert tiling.crossings == ((1, 2, 1, 3), (1, 11, 2, 4), (2, 5, 3, 2))
