"""What is claimed of each α. The quick tests and the wide check assert these over their ranges."""

from functools import cache
from math import prod
from random import Random

import keydreams as kd
from keydreams.macdonald.rows import levels_under, row_weight
from keydreams.model.types import types
from tests.macdonald.definitions import (
    ONE,
    PRIME,
    RING,
    Ratio,
    modular_macdonald,
    ratio,
    ratios,
    rows_of_sub_tiles,
    total,
)


def free(steps):
    """No limit on work."""


@cache
def polynomial(alpha, q=None, t=None):
    return ratios(kd.macdonald_terms(alpha, q=q, t=t))


def sum_of_tilings(alpha, tau, **options):
    found = kd.macdonald_tilings(alpha, tau, **options)
    return total((tiling.weight, ratio(tiling.coefficient)) for tiling in found)


def sum_of_branches(alpha, a, m, **values):
    return total(
        ((*outer[:a], *inner, *outer[a + m :]), ratio(c) * d)
        for beta, f in kd.macdonald_branching(alpha, a, m, **values).items()
        for outer, c in f.items()
        for inner, d in polynomial(beta, **values).items()
    )


def rule_in_symbols(alpha):
    for a in 0, 1:
        assert sum_of_branches(alpha, a, len(alpha) - 1) == polynomial(alpha), (alpha, a)


def every_type(alpha):
    for tau in types(len(alpha)):
        assert sum_of_tilings(alpha, tau) == polynomial(alpha), (alpha, tau)


@cache
def _value(alpha, q, t, x):
    return int(modular_macdonald(alpha, q, t)(*x))


def rule_at_a_random_point(alpha, seed=0):
    """For a west and an east row, with q, t and the x random modulo the prime."""
    n, random = len(alpha), Random(seed)
    q, t, *x = (random.randrange(PRIME) for _ in range(n + 2))
    for k in 1, n:
        found, others = 0, (*x[: k - 1], *x[k:])
        for beta in levels_under(k, alpha, free):
            sign, q_power, t_power, binomials = row_weight(k, alpha, beta, free)
            weight = prod(_binomial(q, t, *ab, e) for ab, e in binomials.items() if e)
            monomial = q**q_power * t**t_power * x[k - 1] ** (sum(alpha) - sum(beta))
            found += sign * weight * monomial * _value(beta, q, t, others)
        assert found % PRIME == _value(alpha, q, t, tuple(x)), (alpha, k, seed)


@cache
def _binomial(q, t, a, b, power):
    return pow(1 - q**a * t**b, power, PRIME)


def sub_tiles_at_q_zero(alpha):
    t = RING.gen(1)
    for kind in "WE":
        rule = kd.macdonald_branching(alpha, int(kind == "W"), len(alpha) - 1, q=0)
        assert [(beta, ratio(c)) for beta, f in rule.items() for c in f.values()] == [
            (beta, Ratio(t ** len(forbidden) * (ONE - t) ** turns))
            for beta, forbidden, turns in rows_of_sub_tiles(kind, alpha)
        ], (alpha, kind)
