"""Rational numbers and rational functions as coefficients, in each printed form."""

import csv
import json
from fractions import Fraction

import pytest
import sympy
from sympy.abc import q, t

from keydreams.notation.polynomials import coefficient_text, expansion_text, polynomial_text
from keydreams.notation.records import csv_text, json_text
from keydreams.polynomials.symbolic import to_sympy

x1, x2 = sympy.symbols("x1 x2")
WEIGHT = -q * t * (1 - t) ** 2 / ((1 - q * t) * (1 - q * t**2))
COEFFICIENTS = [
    *(3, Fraction(-2, 5), sympy.Integer(-1), sympy.Rational(1, 2), q, -q * t**2, 1 / q, q - 1),
    *(2 * q + 2, (1 + q) / 2, 1 / (1 - q) ** 2, 3 / (2 * q * t), 1 / q + 1 / (1 - t), WEIGHT),
    *(sympy.Integer(0), -3 * q / (2 * t**2), (2 - 4 * q) / (6 * t**2 - 3 * t), -q / 2),
]


def test_a_rational_function_is_printed_in_factors_that_begin_with_1():
    f = {(1, 0): sympy.cancel(WEIGHT), (0, 1): q**2 + q, (0, 0): Fraction(2, 5)}
    assert polynomial_text(f) == "-q*t*(1 - t)^2/((1 - q*t)*(1 - q*t^2))*x1 + (q + q^2)*x2 + 2/5"
    assert polynomial_text(f, latex=True) == (
        r"-\frac{q t (1 - t)^{2}}{(1 - q t) (1 - q t^{2})} x_{1} + (q + q^{2}) x_{2} + \frac{2}{5}"
    )
    assert expansion_text({(0, 1): sympy.Integer(1), (1, 0): q}, "key") == "k[0,1] + q*k[1,0]"


def test_long_exponents_and_numbers_are_printed():
    e = 10**20
    assert coefficient_text(-2 * q**e / (t**e - t)) == f"2*q^{e}/(t*(1 - t^{e - 1}))"
    c = 1 / sympy.expand((1 + e * q) * (1 + 2 * e * q))
    assert coefficient_text(c) == f"1/((1 + {e}*q)*(1 + {2 * e}*q))"


@pytest.mark.parametrize("c", COEFFICIENTS, ids=str)
def test_sympy_reads_each_printed_coefficient_as_it_was(c):
    f = {(1, 0): c, (0, 2): 1, (0, 0): c}
    for g in sympy.sympify(polynomial_text(f)), to_sympy(f)[0]:
        assert sympy.cancel(g - c * x1 - x2**2 - c) == 0
    [in_json] = json.loads("".join(json_text(["c"], [[c]])))
    [in_csv] = csv.DictReader("".join(csv_text(["c"], [[c]])).splitlines())
    for text in coefficient_text(c), in_json["c"], in_csv["c"]:
        assert sympy.cancel(sympy.sympify(text) - c) == 0
