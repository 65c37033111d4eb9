"""The cookbook's answers on the default dataset, each against a computation of its own."""

from itertools import combinations, combinations_with_replacement, permutations
from math import prod

import pytest
import sympy

import keydreams
from keydreams.checks import judge
from keydreams.model.branching import branching
from keydreams.polynomials.triangular import expansion
from tests.support import ROOT, compositions, frozen_lists
from tests.translations.definitions import kohnert_diagrams


@pytest.fixture(scope="module")
def example(default_dataset):
    with keydreams.open_dataset(default_dataset) as connection:
        yield lambda name: frozen_lists(
            connection.execute((ROOT / f"sql/examples/{name}.sql").read_text()).fetchall()
        )


def test_multiplicity_free(example):
    for n, total, free, first in example("multiplicity_free"):
        others = [a for a in compositions(n, 4) if max(judge.key(a).values()) > 1]
        assert (total, free) == (5**n, 5**n - len(others))
        assert first == min(others, key=lambda a: (sum(a), a), default=None)
    assert n == 5


def test_largest_branching(example):
    """A coefficient at 1 is at most κ_α at 1, so α with few tilings need not be looked at."""
    found = example("largest_branching")
    candidates = [a for a in compositions(5, 4) if sum(judge.key(a).values()) >= found[-1][2]]
    values = sorted(
        (-sum(f.values()), alpha, beta)
        for alpha in candidates
        for m in range(1, 6)
        for beta, f in branching(alpha, 0, m).items()
    )
    assert list(found) == [(alpha, beta, -value) for value, alpha, beta in values[:5]]


def test_betas_under(example):
    expected = [(a, sorted(judge.branching((1, 3, 0, 2), a, 2))) for a in range(3)]
    assert example("betas_under") == frozen_lists(expected)


def test_skew_schur_polynomials_are_their_jacobi_trudi_determinants(example):
    def h(k):
        return (
            sum(map(prod, combinations_with_replacement(sympy.symbols("x3 x4"), k)))
            if k >= 0
            else 0
        )

    found = dict(example("skew_schur"))
    assert list(found) == [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1)]
    for mu, text in found.items():
        matrix = [[h((2, 1)[i] - mu[j] - i + j) for j in range(2)] for i in range(2)]
        assert sympy.expand(sympy.Matrix(matrix).det() - sympy.sympify(text)) == 0


def test_unmoved_levels(example):
    tilings = enumerate(keydreams.tilings((0, 1, 1, 2), "WWEE"), 1)
    expected = [(k, t.levels) for k, t in tilings if keydreams.swap(t, 2).levels == t.levels]
    assert list(example("unmoved_levels")) == expected != []


def test_every_newton_polytope_is_saturated(example):
    assert example("saturation") == ((3_905, 3_905, 149_005),)


def test_dilations(example):
    alphas = [(0, k, 0, k) for k in range(5)]
    assert list(example("dilations")) == [(a[1], a, len(kohnert_diagrams(a))) for a in alphas]


def test_the_single_keys_are_the_vexillary_permutations(example):
    for n, single, most in example("single_keys"):
        group = list(permutations(range(1, n + 1)))
        vexillary = [
            w for w in group if not any(b < a < d < c for a, b, c, d in combinations(w, 4))
        ]
        assert single == len(vexillary)
        assert most == max(sum(expansion(judge.schubert(w), judge.key).values()) for w in group)
    assert n == 5
