"""What the Macdonald functions are held to, computed without them."""

from collections import defaultdict
from functools import cache, reduce
from operator import add, mul

from flint import fmpz_mpoly_ctx, nmod, nmod_mpoly_ctx

from keydreams.model.tiles import NO_PIPE, SubTile, sub_tiles

PRIME = 2**61 - 1
RING = fmpz_mpoly_ctx.get(("q", "t"), "lex")
ONE = RING.constant(1)


class Ratio:
    """A rational function of q and t, with FLINT's gcd for its lowest terms."""

    def __init__(self, above=0 * ONE, below=ONE):
        common = above.gcd(below)
        if (below / common).coeffs()[-1] < 0:
            common = -common
        self.above, self.below = above / common, below / common

    def __add__(self, other):
        return Ratio(self.above * other.below + other.above * self.below, self.below * other.below)

    def __mul__(self, other):
        return Ratio(self.above * other.above, self.below * other.below)

    def __eq__(self, other):
        return (self.above, self.below) == (other.above, other.below)

    def __repr__(self):
        return f"({self.above})/({self.below})"

    def at(self, q, t):
        """The numerator and denominator with these put for q and t."""
        return [
            sum(int(c) * q ** int(a) * t ** int(b) for (a, b), c in f.terms())
            for f in (self.above, self.below)
        ]


@cache
def ratio(c):
    """From a number, or an expression of SymPy."""
    if hasattr(c, "denominator"):
        return Ratio(c.numerator * ONE, c.denominator * ONE)
    if c.is_Symbol:
        return Ratio(RING.gen("qt".index(c.name)))
    if c.is_Pow:
        base, power = ratio(c.base), int(c.exp)
        above, below = base.above ** abs(power), base.below ** abs(power)
        return Ratio(above, below) if power > 0 else Ratio(below, above)
    return reduce(mul if c.is_Mul else add, map(ratio, c.args))


def total(terms):
    """The polynomial that is the sum of these pairs of exponents and a `Ratio`."""
    found = defaultdict(Ratio)
    for exponents, c in terms:
        found[exponents] += c
    return {exponents: c for exponents, c in found.items() if c.above}


def ratios(f):
    return {exponents: ratio(c) for exponents, c in f.items()}


@cache
def modular_macdonald(alpha, q, t):
    """E_α modulo the prime. Unlike the library, it rotates whenever it can."""
    n = len(alpha)
    ring = nmod_mpoly_ctx.get([f"x{i}" for i in range(n)], modulus=PRIME)
    x = ring.gens()
    if not any(alpha):
        return ring.constant(1)
    if alpha[0]:
        f = modular_macdonald((*alpha[1:], alpha[0] - 1), q, t)
        return pow(q, alpha[0] - 1, PRIME) * x[0] * f.compose(*x[1:], x[0] * pow(q, -1, PRIME))
    i = next(i for i, part in enumerate(alpha) if part) - 1
    mu = (*alpha[:i], alpha[i + 1], 0, *alpha[i + 2 :])
    m = sum((0, i + 1) <= (part, c) < (mu[i], i) for c, part in enumerate(mu))
    z, f = nmod(q, PRIME) ** mu[i] * nmod(t, PRIME) ** m, modular_macdonald(mu, q, t)
    swapped = f.compose(*x[:i], x[i + 1], x[i], *x[i + 2 :])
    pi = (x[i] * f - x[i + 1] * swapped) / (x[i] - x[i + 1])
    return (pi + f * int(z / (1 - z))) * ((1 - t) % PRIME) + t * swapped


def rows_of_sub_tiles(kind, top):
    """Each row at q = 0: its lower level, its forbidden crossings, and its turns on the floor."""
    n = len(top)
    start, end = (1, NO_PIPE) if kind == "W" else (NO_PIPE, n)
    rows = [(start, {}, (), 0)]
    for at in range(n * (max(top) + 1)):
        column, i = at // n, at % n + 1
        allowed = sub_tiles(kind, i, n)
        crossings = {SubTile(c, i, c, i) for c in range(1, n + 1) if c != i}
        rows = [
            (
                tile.right,
                floors | {i: column} if tile.floor else floors,
                forbidden if tile in allowed else (*forbidden, at),
                turns + bool(tile.floor and not tile.ceiling),
            )
            for left, floors, forbidden, turns in rows
            for tile in {*allowed, *crossings}
            if (tile.left, tile.ceiling) == (left, i if top[i - 1] == column else NO_PIPE)
        ]
    return sorted(
        (tuple(floors[c] for c in sorted(floors)), forbidden, turns)
        for right, floors, forbidden, turns in rows
        if right == end
    )
