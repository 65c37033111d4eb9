from itertools import product

import pytest

from keydreams.errors import RequestError
from keydreams.model.enumeration import Tilings
from keydreams.model.moves import make, moves_from
from keydreams.model.tilings import Tiling
from keydreams.model.types import types
from keydreams.translations.crystals import crystal_e, crystal_f
from keydreams.translations.tableaux import tableau
from tests.translations.definitions import crystal_image, over_alphas

OPERATORS = [crystal_e, crystal_f]


@over_alphas
def test_the_operators_bracket_the_reading_word_and_stay_among_the_tableaux_of_alpha(alphas):
    for alpha in alphas:
        tiling_of = {tableau(tiling): tiling for tiling in Tilings(alpha, "E" * len(alpha))}
        for (rows, tiling), i in product(tiling_of.items(), range(1, len(alpha))):
            assert crystal_f(tiling, i) == tiling_of.get(crystal_image(rows, i, i + 1))
            assert crystal_e(tiling, i) == tiling_of.get(crystal_image(rows, i + 1, i))


@pytest.mark.parametrize("operator", OPERATORS)
def test_the_operators_commute_with_every_move(operator):
    for tau in types(4):
        for tiling, move, i in product(Tilings((1, 3, 0, 2), tau), moves_from(tau), (1, 2, 3)):
            image = operator(tiling, i)
            assert operator(make(move, tiling), i) == (image and make(move, image))


def test_the_operators_need_no_tableau():
    tiling = Tiling([[0, 10**20], [5], []], "EE")
    assert crystal_f(tiling, 1).weight == (4, 10**20 - 4)
    assert crystal_e(tiling, 1).weight == (6, 10**20 - 6)


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize(
    ("tiling", "i", "cause"),
    [
        (Tiling([[0, 1], [1], []], "WW"), 0, "1 ≤ i ≤ 1"),
        (Tiling([[0, 1], [1], []], "WW"), 2, "1 ≤ i ≤ 1"),
        (Tiling([[0, 1], [1], []], "WW"), -1, "out of range"),
        (Tiling([[0, 1], [1], []], "WW"), 1.0, "integer"),
        (Tiling([[1], []], "W"), 1, "one part"),
        (Tiling([[0, 1], [1]], "W"), 1, "skew"),
        ([[1, 1], [2]], 1, "must be a Tiling"),
        (None, 1, "must be a Tiling"),
    ],
)
def test_a_bad_request_is_refused_with_the_cause(operator, tiling, i, cause):
    with pytest.raises(RequestError, match=cause):
        operator(tiling, i)
