"""The same answers from LiE, python-flint and SageMath. Each function gives a count to compare."""

import subprocess

from keydreams.polynomials.plain_operators import sorting_word
from tests.benchmarks.measuring import timed
from tests.sage.loading import load_sage
from tests.sage.values import demazure_word


def _run_lie(program):
    done = subprocess.run(["lie"], input=program, capture_output=True, text=True, check=True)
    return done.stdout


def lie(alphas, size="length(%s)"):
    """The seconds that LiE takes, less its start, and the sizes of all the key polynomials."""
    n = len(alphas[0])
    is_large = n > 7 or max(map(max, alphas)) > 20
    room = "maxobjects 5000000\n" if is_large else ""  # More room slows each statement down.
    start = f"{room}setdefault A{n - 1}\nterms = 0\n"
    calls = []
    for alpha in alphas:
        shape = sorted(alpha, reverse=True)
        weight = [shape[i] - shape[i + 1] for i in range(len(shape) - 1)]
        word = sorting_word(alpha)
        calls.append(f"terms += {size % f'Demazure({weight},{word})' if word else 1}\n")
    idle, _ = timed(lambda: _run_lie(start))
    seconds, printed = timed(lambda: _run_lie(f"{start}{''.join(calls)}print(terms)\n"))
    return seconds - idle, int(printed.split()[-1])


def flint_loop(alpha):
    """π_i f = (x_i f − s_i(x_i f)) / (x_i − x_{i+1}), on `fmpz_mpoly`."""
    from flint import fmpz_mpoly_ctx

    ring = fmpz_mpoly_ctx.get(("x", len(alpha)), "lex")
    x, f = ring.gens(), ring.term(1, tuple(sorted(alpha, reverse=True)))
    for i in sorting_word(alpha):
        g = x[i - 1] * f
        f = (g - g.compose(*x[: i - 1], x[i], x[i - 1], *x[i + 1 :])) / (x[i - 1] - x[i])
    return len(f)


def sage_crystals(alphas):
    sage, total = load_sage(), 0
    for alpha in alphas:
        shape = sorted(filter(None, alpha), reverse=True)
        crystal = sage.crystals.Tableaux(["A", len(alpha) - 1], shape=shape)
        top = crystal.module_generators[0]
        total += len(list(crystal.demazure_subcrystal(top, demazure_word(alpha))))
    return total


def sage_product(alpha, beta, in_the_basis):
    """A product in keys. With a fixed number of variables, SageMath is far slower."""
    sage = load_sage()
    keys = sage.KeyPolynomials(sage.QQ)
    if in_the_basis:
        return len(keys(alpha) * keys(beta))
    return len(keys.from_polynomial(keys(alpha).expand() * keys(beta).expand()))
