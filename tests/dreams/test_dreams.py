import inspect
import pickle
from functools import cache
from itertools import combinations, count, islice, permutations, product, repeat

import pytest
from flint import fmpz_mpoly_ctx

import keydreams as kd
from keydreams.model.types import types
from tests.dreams.claims import CLAIMS, double_weight, in_every_type
from tests.dreams.definitions import by_tiles, double_schubert

SMALL = [w for n in range(1, 5) for w in permutations(range(1, n + 1))]
LARGER = [(2, 1, 5, 4, 3), (1, 3, 5, 2, 4), (1, 5, 2, 4, 3), (3, 1, 4, 2, 6, 5)]
DREAM = kd.PipeDream([[1, 3, 2], [3, 2, 0], [0, 2, 0], [0, 0, 0]], "wew")
_found = cache(in_every_type)


def digits(text):
    return tuple(tuple(map(int, word)) for word in text.split())


@pytest.mark.parametrize("claim", CLAIMS)
def test_in_every_type(claim):
    for w in SMALL + LARGER:
        claim(w, _found(w))


@pytest.mark.parametrize("tau", [*types(1), *types(2), *types(3), "WWWW", "WEEW", "EWEW", "EEEE"])
def test_the_dreams_are_the_tilings_in_which_no_two_pipes_cross_twice(tau):
    listed = {}
    for w in permutations(range(1, len(tau) + 1)):
        dreams = list(kd.pipe_dreams(w, tau))
        assert [dream.levels for dream in dreams] == sorted({dream.levels for dream in dreams})
        assert {(dream.permutation, dream.tau) for dream in dreams} == {(w, tau)}
        assert dreams == [kd.PipeDream(dream.levels, tau) for dream in dreams]
        listed |= {dream.levels: dream.cells for dream in dreams}
    assert listed == by_tiles(tau)


def test_the_cells_give_the_double_schubert_polynomial_in_variables():
    variables = fmpz_mpoly_ctx.get(("z", 8), "lex").gens()
    x, y = variables[:4], variables[4:]
    for w in permutations(range(1, 5)):
        double = double_schubert(w, x, y)
        assert all(double == double_weight(dreams, x, y) for dreams in _found(w).values())


@pytest.mark.parametrize("tau", ["WEW", "EWE"])
def test_a_level_is_accepted_only_if_it_is_a_dreams(tau):
    dreams = by_tiles(tau)
    for levels, d, level in product(dreams, (1, 2, 3), product(range(5), repeat=3)):
        changed = (*levels[:d], level, *levels[d + 1 :])
        if changed not in dreams:
            with pytest.raises(kd.RequestError, match="cannot be tiled"):
                kd.PipeDream(changed, tau)


@pytest.mark.parametrize(
    ("tau", "levels", "key_levels"),
    [
        ("WEW", "132 320 020 000", "010 10 1"),
        ("WEW", "132 230 200 000", "010 00 0"),
        ("WEEW", "2143 2430 2030 2000 0000", "1010 010 01 0"),
        ("WEEW", "2143 2430 2030 0200 0000", "1010 010 01 1"),
        ("WEEW", "2143 2340 2300 2000 0000", "2000 000 00 0"),
    ],
)
def test_small_dreams_have_their_known_tilings(tau, levels, key_levels):
    _, tiling = kd.schubert_to_key(kd.PipeDream(digits(levels), tau))
    assert tiling == kd.Tiling((*digits(key_levels), ()), tau)


def test_the_first_of_very_many_dreams_come_at_once_and_go_to_keys_and_back():
    w = (*range(1, 9), *range(24, 8, -1))
    for tau in "W" * 24, "E" * 24, "WEE" * 8:
        for dream in islice(kd.pipe_dreams(w, tau), 0, 200, 199):
            assert kd.key_to_schubert(*kd.schubert_to_key(dream)) == kd.PipeDream(dream.levels, tau)


def test_a_dream_is_an_immutable_value():
    assert {DREAM} == {pickle.loads(pickle.dumps(DREAM)), eval(repr(DREAM), vars(kd).copy())}
    assert kd.flip(DREAM) != DREAM
    with pytest.raises(AttributeError):
        DREAM.tau = "WWW"


def test_each_function_of_a_tiling_suits_a_dream_or_refuses_it_by_name():
    functions = {name: f for name in kd.__all__ if inspect.isfunction(f := getattr(kd, name))}
    takes = {name: inspect.signature(f).parameters for name, f in functions.items()}
    refusing = {name for name in functions if "tiling" in takes[name]} - {"flip", "swap", "to_type"}
    assert {"tableau", "left_key", "swap_trace", "tiling_id"} < refusing
    for name in refusing:
        given = {"tiling": DREAM, "i": 1, "row": 1, "tableau": [[2]]}
        with pytest.raises(kd.RequestError, match="must be a Tiling, not a pipe dream"):
            functions[name](*(given[parameter] for parameter in takes[name]))


def test_every_pair_either_has_its_dream_or_is_refused():
    pairs = {pair: d for w in permutations((1, 2, 3)) for d, pair in _found(w)["EWW"].items()}
    rows = [row for length in range(3) for row in product(range(4), repeat=length)]
    tilings = [t for alpha in product(range(3), repeat=3) for t in kd.tilings(alpha, "EWW")]
    for upper, lower, tiling in product(rows, rows, tilings):
        p = (upper, lower) if lower else (upper,) * bool(upper)
        if (p, tiling) in pairs:
            assert kd.key_to_schubert([upper, lower], tiling) == pairs[p, tiling]
        elif len(upper + lower) == sum(tiling.alpha):
            with pytest.raises(kd.RequestError, match="no pipe dream has"):
                kd.key_to_schubert([upper, lower], tiling)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: kd.pipe_dreams((0, 1)), "not a permutation"),
        (lambda: kd.pipe_dreams("(1,2)(3,4)"), "is in cycles"),
        (lambda: kd.pipe_dreams("132", "WE"), "one letter for each row"),
        (lambda: kd.PipeDream(5, "W"), "must be a sequence"),
        (lambda: kd.PipeDream([], ""), "needs levels"),
        (lambda: kd.PipeDream([[1, 1], [0, 0], [0, 0]], "WW"), "each of the pipes"),
        (lambda: kd.PipeDream([[1, 2], [2], []], "WW"), "3 levels of length 2"),
        (lambda: kd.PipeDream(repeat([1]), "W"), "2 levels of length 1"),
        (lambda: kd.swap(DREAM, 3), "cannot swap rows 3 and 4"),
        (lambda: kd.swap(kd.flip(DREAM), 2), "both are E"),
        (lambda: kd.stack(DREAM, DREAM), "not a pipe dream"),
        (lambda: kd.schubert_to_key(kd.tiling("010/WWW/1")), "must be a PipeDream"),
        (lambda: kd.key_to_schubert([[1]], kd.tiling("010/WWW/1")), r"content \(1,0,0\)"),
        (lambda: kd.key_to_schubert([[1, 3], [3]], kd.tiling("2010/WWWW/1")), "not reduced"),
        (lambda: kd.key_to_schubert([[1, 1]], kd.tiling("200/WWW/1")), "row 1 repeats"),
        (lambda: kd.key_to_schubert([[2], [1]], kd.tiling("110/WWW/1")), "column 1 does not"),
        (lambda: kd.key_to_schubert([count(1)], kd.tiling("010/WWW/1")), "too large"),
        (lambda: kd.key_to_schubert([[1]], kd.Tiling([[1, 0], [0]], "W")), "a skew tiling"),
        (lambda: kd.key_to_schubert([], kd.Tiling([[0], []], "W", "atom")), "an atom's tiling"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(call, cause):
    with pytest.raises(kd.RequestError, match=cause):
        call()


def test_a_set_of_crosses_is_a_dream_exactly_if_its_word_is_reduced():
    staircase = [(i, j) for i in range(1, 5) for j in range(5 - i, 0, -1)]
    for cells in (c for size in range(11) for c in combinations(staircase, size)):
        w = list(range(1, max(map(sum, cells), default=1) + 1))
        for i, j in cells:
            w[i + j - 2], w[i + j - 1] = w[i + j - 1], w[i + j - 2]
        if sum(a > b for a, b in combinations(w, 2)) < len(cells):
            with pytest.raises(kd.RequestError, match="not reduced"):
                kd.PipeDream.from_cells(cells)
        else:
            dream = kd.PipeDream.from_cells(set(cells))
            assert (dream.permutation, dream.cells) == (tuple(w), tuple(sorted(cells)))
            assert dream == kd.PipeDream(dream.levels, "W" * len(w))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([(1, 2), (2, 1)], r"pipes 2 and 3 cross a second time in \(1,2\)"),
        ([(0, 1)], "counted from 1"),
        ([(1, 1, 1)], "a row and a column"),
        ((1, 1), "a cell must be a sequence"),
        (repeat((1, 1)), "given twice"),
        ([(10**9, 1)], "limit of 100 pipes"),
        ({(1, 1): False}, "a list or a set of pairs"),
    ],
)
def test_cells_that_are_no_dream_are_refused_with_the_cause(cells, cause):
    with pytest.raises(kd.RequestError, match=cause):
        kd.PipeDream.from_cells(cells)
