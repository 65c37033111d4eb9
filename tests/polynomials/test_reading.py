import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import keydreams as kd
from keydreams.polynomials.expressions import read_polynomial

x1, x2, x3 = VARIABLES = sympy.symbols("x1:4")
z0, z1 = sympy.symbols("z_0 z_1")
TREES = st.recursive(
    st.sampled_from([*VARIABLES, *map(sympy.Integer, (-1, 0, 2))]),
    lambda inner: st.one_of(
        st.builds(sympy.Add, inner, inner, evaluate=st.booleans()),
        st.builds(sympy.Mul, inner, inner, evaluate=st.booleans()),
        st.builds(sympy.Pow, inner, st.integers(0, 3), evaluate=st.booleans()),
    ),
    max_leaves=8,
)


@given(TREES)
def test_an_expression_of_sympy_has_the_terms_that_sympy_finds(f):
    found = {e + (0,) * (3 - len(e)): c for e, c in read_polynomial(f).terms().items()}
    assert found == sympy.Poly(f.doit(), *VARIABLES).as_dict()


def test_the_terms_of_a_key_expand_to_that_key_in_all_its_variables():
    assert kd.expand(kd.key_terms((1, 0, 2, 0))) == {(1, 0, 2, 0): 1}


@pytest.mark.parametrize(
    "f",
    [
        "3 x_1^2 x_2",
        {(2, 1): 3, (0, 1): 0},
        {(np.int64(2), 1): np.int64(3), (): 0},
        3 * z0**2 * z1,
        sympy.Poly(3 * x1**2 * x2, x2, x1),
        sympy.ring("x2,x1", sympy.ZZ)[0]({(1, 2): 3}),
    ],
    ids=str,
)
def test_variables_are_known_by_name_in_each_form(f):
    assert read_polynomial(f).terms() == {(2, 1): 3}


def test_short_keys_of_a_dictionary_are_padded_and_gathered():
    assert read_polynomial({(1,): 2, (1, 0): 3, (): 1}).terms() == {(1, 0): 5, (0, 0): 1}


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        ({(1, -1): 1}, "negative part -1"),
        ({(1, 0): 0.5}, "it holds 0.5"),
        ({"x1": 1}, "each key of f must be a sequence"),
        ({(0,) * 101: 1}, "limit of 100 parts"),
        ([1, 2], "as text, as a dictionary"),
        (True, "as text, as a dictionary"),
        (x1 * 0.5, "it holds 0.5"),
        (1 / x1, "divides by a polynomial"),
        (sympy.Symbol("x0") + x1, "from 1 here.*from 0 in SageMath"),
        (x1 * z0, "mix x and z"),
        (sympy.Symbol("x1", commutative=False), "must commute"),
        ((x1 + x2) ** 10**9, "too large"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_anything_else_is_refused_with_its_cause(f, cause):
    with pytest.raises(kd.RequestError, match=cause):
        read_polynomial(f)
