"""The objects of other systems. SageMath's are tried by `make check-sage`."""

import sys
from array import array
from collections import ChainMap, Counter, OrderedDict, UserDict, defaultdict, deque, namedtuple
from collections.abc import Mapping
from types import MappingProxyType

import flint
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sympy
from sympy.combinatorics import Permutation

import keydreams as kd
from keydreams.polynomials import symbolic

x0, x1, x2 = sympy.symbols("x0:3")
BOTH = [(1, 0, 2), (0, 2, 1)]
PARTS = {"a1": [1, 0], "a2": [0, 2], "a3": [2, 1]}
FRAMES = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(
    "columns", [PARTS, {"id": [7, 8], **PARTS}, {"alpha": list(map(list, BOTH)), "count": [5, 5]}]
)
def test_a_frame_is_read_by_rows(frame, columns):
    assert kd.table("weights", frame(columns)) == kd.table("weights", BOTH)


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(BOTH),
        pd.DataFrame({**PARTS, "a4": np.nan}),
        pd.DataFrame({"alpha": ["102", "021"], "count": 5}).set_index("alpha"),
        pd.DataFrame(BOTH).set_index(0),
        pd.DataFrame(BOTH, index=[7, 3]),
        pd.DataFrame({"alpha": [list(map(sympy.Integer, alpha)) for alpha in BOTH]}),
        pl.DataFrame(BOTH, orient="row"),
        pa.table({"alpha": BOTH}).to_pandas(),
    ],
)
def test_a_frame_may_be_laid_out_as_its_library_does(frame):
    assert kd.table("weights", frame) == kd.table("weights", BOTH)


def test_an_index_of_compositions_is_not_dropped():
    counts = pd.DataFrame.from_dict(dict.fromkeys(BOTH, 5), orient="index")
    with pytest.warns(UserWarning, match="column 1 has no name"):
        kd.table("weights", counts)


def test_a_note_on_a_frame_is_a_warning_at_the_call():
    with pytest.warns(UserWarning, match="α is read from 'p', 'q'") as caught:
        assert kd.table("atoms", pl.DataFrame({"p": [1], "q": [0]}))["alpha"].to_pylist() == [
            [1, 0]
        ]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "alpha",
    [
        *(kind([1, 0, 2]) for kind in (np.array, pd.Series, pl.Series, pa.array, sympy.Matrix)),
        pd.DataFrame(PARTS).iloc[0],
        *(flint.fmpz_mat(*shape, [1, 0, 2]) for shape in ((1, 3), (3, 1))),
        flint.fmpz_vec([1, 0, 2]),
        sympy.Monomial((1, 0, 2)),
        pd.Series({"l": 1, "m": 0, "n": 2}),
        next(pd.DataFrame(PARTS).itertuples(index=False)),
    ],
)
def test_a_sequence_of_another_system_is_a_composition(alpha):
    assert kd.key_terms(alpha) == kd.key_terms((1, 0, 2))


@pytest.mark.parametrize("word", [np.int64(1), np.array([1]), sympy.Integer(1), flint.fmpz(1)])
def test_an_integer_of_another_system_is_a_letter(word):
    assert kd.demazure("x1", word) == x1 + x2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: kd.key_terms(pd.DataFrame([[1, 0, 2]])), "not a table"),
        (lambda: kd.right_key(pl.DataFrame([[1, 2], [2, 3]])), "not a table"),
        (lambda: kd.from_kohnert_diagram((1,), pl.DataFrame([[1], [1]]), "W"), "not a table"),
        (lambda: kd.demazure("x1", pd.DataFrame({1: [2]})), "not a table"),
        (lambda: kd.table("weights", pd.DataFrame({"id": [1], "p": [2]})), "which columns"),
        (lambda: kd.table("weights", pd.DataFrame({"alpha": [102]})), "row 1: the number 102"),
        (lambda: kd.table("weights", pd.DataFrame(PARTS).itertuples()), "the entry 'Index'"),
        (lambda: kd.key_terms(pd.DataFrame({"id": 7, **PARTS}).iloc[0]), "the entry 'id'"),
        (lambda: kd.key_terms(sympy.FiniteSet(2, 0, 1)), "type FiniteSet"),
        (lambda: kd.key_terms(sympy.Matrix([[1, 0], [2, 1]])), "type MutableDenseMatrix"),
        (lambda: kd.key_terms(flint.fmpz_mat([[1, 0], [2, 1]])), "type fmpz_mat"),
        (lambda: kd.key_terms(pd.Series({"Unnamed: 0": 7, "a1": 1})), "the entry 'Unnamed: 0'"),
        (lambda: kd.key_terms(flint.fmpz_poly([1, 2])), "type fmpz_poly"),
        (lambda: kd.key_terms(bytearray(b"102")), "sequence of integers"),
        (lambda: kd.demazure("x1", Permutation([1, 0])), "the word is a permutation"),
        (lambda: kd.expand(sympy.ring("x1,x2", sympy.GF(5))[0](4 * x1 + 3 * x2)), "mod 5"),
        (lambda: kd.expand(sympy.Poly(4 * x1, modulus=5)), "mod 5"),
        (lambda: kd.expand(sympy.Poly(4 * x1, x1, domain=sympy.GF(5)[x2])), "mod 5"),
        (lambda: kd.expand(sympy.field("x1", sympy.GF(5))[1]), "mod 5"),
        (lambda: kd.expand(sympy.GF(5)(4)), "mod 5"),
        (lambda: kd.expand(sympy.ring("x0,x1", sympy.ZZ)[2]), "from 1 here"),
        (lambda: kd.expand(sympy.Poly(x1, x0, x1)), "from 1 here"),
    ],
)
def test_an_object_that_would_be_misread_is_refused(call, cause):
    with pytest.raises(kd.RequestError, match=cause):
        call()


class Iterated:
    """Another library's object, whose entries may mean anything."""

    def __init__(self, entries):
        self.entries = tuple(entries)

    def __iter__(self):
        return iter(self.entries)


class Indexed:
    def __init__(self, entries):
        self.entries = tuple(entries)

    def __getitem__(self, i):
        return self.entries[i]


def subclass(base):
    return type(f"Their{base.__name__}", (base,), {"__module__": "theirs"})


Pair = namedtuple("Pair", "i j")
PLAIN_KEYS = [
    *(tuple, Pair._make, iter, lambda _: range(2, 0, -1)),
    *(lambda e: sympy.Tuple(*e), sympy.Monomial, sympy.ImmutableMatrix),
]
FOREIGN_KEYS = [Iterated, Indexed, subclass(tuple), subclass(Pair)._make]


@pytest.mark.parametrize(
    "kind", [*PLAIN_KEYS, list, deque, np.array, pd.Series, lambda word: array("i", word)]
)
def test_a_word_is_read_from_each_known_type(kind):
    assert kd.divided_difference("x1^2*x2", kind((2, 1))) == x1


@pytest.mark.parametrize(
    "kind", [*FOREIGN_KEYS, subclass(list), subclass(deque), lambda w: subclass(sympy.Tuple)(*w)]
)
def test_a_word_of_any_other_type_is_refused_by_its_name(kind):
    word = kind((2, 1))
    with pytest.raises(kd.RequestError, match=rf"type {type(word).__name__}: give list\(w\)"):
        kd.divided_difference("x1^2*x2", word)


@pytest.mark.parametrize(
    "kind",
    [Counter, OrderedDict, UserDict, ChainMap, MappingProxyType, lambda f: defaultdict(int, f)],
)
@pytest.mark.parametrize("key", PLAIN_KEYS)
def test_terms_are_read_from_each_known_type(kind, key):
    assert kd.expand(kind({key((2, 1)): 3})) == {(2, 1): 3}


@pytest.mark.parametrize("base", [dict, Counter, UserDict])
def test_terms_of_any_other_type_are_refused_by_its_name(base):
    f = subclass(base)({(2, 1): 1})
    assert isinstance(f, Mapping)
    for call in kd.expand, lambda f: kd.divided_difference(f, 1):
        with pytest.raises(kd.RequestError, match=rf"type Their{base.__name__}.*give dict\(f\)"):
            call(f)


@pytest.mark.parametrize("kind", [*FOREIGN_KEYS, lambda _: Permutation([1, 0])])
def test_a_key_of_any_other_type_is_refused_by_its_name(kind):
    key = kind((2, 1))
    with pytest.raises(kd.RequestError, match=rf"type {type(key).__name__}: give tuple\(key\)"):
        kd.expand({(1, 0): 1, key: 1})


@pytest.mark.slow
def test_the_permutations_of_schubmult_are_neither_exponents_nor_words():
    schubmult = pytest.importorskip("schubmult")
    square = schubmult.Sx([2, 1]) * schubmult.Sx([2, 1])
    for f in square, dict(square):
        with pytest.raises(kd.RequestError, match="not an object of the type"):
            kd.expand(f)
    w = schubmult.Permutation([2, 1])
    with pytest.raises(kd.RequestError, match="type Permutation"):
        kd.divided_difference("x1^2*x2", w)
    assert kd.schubert_polynomial(w) == x1


def test_expressions_are_made_even_if_sympy_changes_its_private_constructor(monkeypatch):
    private = sympy.Mul._from_args

    def changed(args, is_commutative=None):
        if sys._getframe(1).f_globals is vars(symbolic):
            raise TypeError
        return private(args, is_commutative)

    monkeypatch.setattr(sympy.Mul, "_from_args", changed)
    monkeypatch.setattr(symbolic, "_can_presort", symbolic._can_presort.__wrapped__)
    assert kd.key_polynomial((0, 2)) == x1**2 + x1 * x2 + x2**2
    assert symbolic.to_sympy({}, {(0, 1): -2}) == [0, -2 * x2]


def test_the_quick_way_to_an_expression_is_open_in_this_sympy():
    assert symbolic._can_presort()
