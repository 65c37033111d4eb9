import re
from fractions import Fraction
from itertools import pairwise
from xml.etree import ElementTree

import pytest

import keydreams as kd
from tests.draw.reading import svg_levels
from tests.macdonald.definitions import rows_of_sub_tiles


def forbidden_crossings(tiling):
    """As (x, y) in the grid. A lower row has fewer colours, so its own sub-columns are fewer."""
    for d, (top, bottom) in enumerate(pairwise(tiling.levels)):
        [found] = [at for level, at, _ in rows_of_sub_tiles(tiling.tau[d], top) if level == bottom]
        for column, place in (divmod(at, len(top)) for at in found):
            yield column * len(tiling.alpha) + place + tiling.tau[:d].count("W") + 0.5, d + 0.5


@pytest.mark.parametrize("tau", ["WEEW", "EWWE"])
def test_a_picture_has_the_levels_and_a_ring_on_each_forbidden_crossing(tau):
    rings = 0
    for tiling in kd.macdonald_tilings((0, 0, 1, 2), tau, q=0):
        drawn, expected = kd.picture(tiling), list(forbidden_crossings(tiling))
        image = ElementTree.fromstring(drawn.svg)
        pipes = [path.get("d") for path in image.iterfind(".//{*}path[@stroke-width='3']")]
        assert svg_levels(pipes, 4, 4) == list(map(list, tiling.levels))
        circles = image.iterfind(".//{*}circle")
        assert [(float(c.get("cx")) / 11, float(c.get("cy")) / 24) for c in circles] == expected
        in_tikz = re.findall(r"\\draw \((.*),(.*)\) circle", drawn.tikz)
        assert [(float(x), float(y)) for x, y in in_tikz] == expected
        assert kd.picture(tiling, labels=False).text.count("t") == len(expected)
        rings += len(expected)
    assert rings


@pytest.mark.parametrize(
    ("t", "text", "latex", "svg"),
    [
        (None, "t*(1 - t)*x1", r"$t\,(1 - t)\,x_{1}$", "t(1−t)x1"),
        (Fraction(3, 2), "-3/4*x1", r"$-3/4\,x_{1}$", "−3/4x1"),
    ],
)
def test_the_caption_has_the_coefficient(t, text, latex, svg):
    *_, last = kd.macdonald_tilings((0, 0, 1), "EEE", q=0, t=t)
    drawn = kd.picture(last)
    assert drawn.text.splitlines()[0].endswith(f"weight {text}")
    assert latex in drawn.tikz
    *_, caption = ElementTree.fromstring(last._repr_svg_()).iterfind(".//{*}text")
    assert "".join("".join(caption.itertext()).split()) == svg


@pytest.mark.parametrize("q", [None, 2])
def test_only_a_tiling_at_q_zero_is_drawn(q):
    tiling = next(kd.macdonald_tilings((0, 1), "WE", q=q))
    with pytest.raises(kd.RequestError, match="only at q = 0"):
        kd.picture(tiling)
    assert tiling._repr_svg_() is None
