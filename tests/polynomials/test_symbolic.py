import sympy
from hypothesis import given
from hypothesis import strategies as st

from keydreams.polynomials.symbolic import to_sympy

X = sympy.symbols("x1:13")
EXPONENTS = st.tuples(*[st.sampled_from([0, 0, 0, 0, 1, 1, 2, 3, 10, 11])] * 12)
FEW = st.tuples(*[st.integers(0, 2)] * 2).map(lambda pair: (0, pair[0], *[0] * 9, pair[1]))
COEFFICIENTS = st.sampled_from([1, 1, 1, -1, 2, -2, 3, 10, 10**30])


@given(st.dictionaries(EXPONENTS | FEW, COEFFICIENTS, max_size=30))
def test_an_expression_is_the_one_that_sympy_builds(f):
    built = sympy.Add(*(sympy.Mul(c, *map(pow, X, exponents)) for exponents, c in f.items()))
    [found] = to_sympy(f)
    assert (found, hash(found), found.is_commutative) == (built, hash(built), True)
    assert found - built == 0
