"""Demazure operators in plain Python, for answers too small to be worth waiting for NumPy."""

from collections.abc import Sequence
from typing import TypeAlias

from keydreams.limits import Budget
from keydreams.model.compositions import Composition, Polynomial

PlainPacked: TypeAlias = dict[int, int]
Step: TypeAlias = tuple[str, int]
"""("π", i) and ("∂", i) are the operators, and ("x", i) multiplies by x_1 … x_i."""


class PlainPacking:
    """Monomials in x_1 … x_n as integers, whose digits in a large base are the exponents.

    Integers are quicker to make and to look up than tuples, and they multiply by adding.

    >>> packing = PlainPacking(2, largest=3)
    >>> packing.unpack({packing.pack((1, 0)) + packing.pack((1, 1)): 5})
    {(2, 1): 5}
    """

    def __init__(self, n: int, largest: int) -> None:
        # Enough for the sum of two exponents. Even, since with digits of 61 bits all monomials
        # of one degree would have one hash.
        self.bits = 2 * (largest.bit_length() // 2 + 1)
        self.mask = (1 << self.bits) - 1
        self.places = range(self.bits * (n - 1), -1, -self.bits)

    def pack(self, exponents: Sequence[int]) -> int:
        return sum(power << place for power, place in zip(exponents, self.places, strict=True))

    def unpack(self, f: PlainPacked) -> Polynomial:
        """The terms, in descending lexicographic order."""
        mask, monomials = self.mask, sorted(f, reverse=True)
        powers = [[m >> place & mask for m in monomials] for place in self.places]
        exponents = zip(*powers, strict=True) if powers else [()] * len(f)
        return dict(zip(exponents, map(f.__getitem__, monomials), strict=True))


def demazure(
    f: PlainPacked, i: int, packing: PlainPacking, budget: Budget, basis: str = "key"
) -> PlainPacked:
    """π_i f = (x f − y s_i f) / (x − y), where x, y = x_i, x_{i+1}. For an atom, π_i f − f.

    π sends x^p y^q to a run of terms x^k y^(p+q−k) with one coefficient. Only the two ends of
    each run are noted, so the cost is that of writing the answer down.
    """
    budget.spend(len(f))
    mask, x_place, y_place = packing.mask, packing.places[i - 1], packing.places[i]
    x_over_y, past_p = (1 << x_place) - (1 << y_place), int(basis == "key")
    lines: dict[int, dict[int, int]] = {}
    for monomial, coefficient in f.items():
        p, q = monomial >> x_place & mask, monomial >> y_place & mask
        foot, end = monomial - p * x_over_y, p + past_p
        if jumps := lines.get(foot):
            jumps[q] = jumps.get(q, 0) + coefficient
            jumps[end] = jumps.get(end, 0) - coefficient
        elif end != q:
            lines[foot] = {q: coefficient, end: -coefficient}
    runs = []
    for foot, jumps in lines.items():
        coefficient = start = 0
        for stop in sorted(jumps):
            if coefficient:
                runs.append((foot, start, stop, coefficient))
            coefficient, start = coefficient + jumps[stop], stop
    terms = sum(stop - start for _, start, stop, _ in runs)
    budget.hold(terms)
    budget.spend(terms)
    return {foot + k * x_over_y: c for foot, start, stop, c in runs for k in range(start, stop)}


def sorting_word(alpha: Composition) -> list[int]:
    """The exchanges s_i that lead from the decreasing rearrangement of α to α, in order.

    >>> sorting_word((0, 1, 2))
    [1, 2, 1]
    """
    parts, word = list(alpha), []
    for end in range(len(parts), 1, -1):
        for i in range(1, end):
            if parts[i - 1] < parts[i]:
                parts[i - 1], parts[i] = parts[i], parts[i - 1]
                word.append(i)
    return word[::-1]


def apply(f: Polynomial, steps: Sequence[Step], budget: Budget, basis: str = "key") -> Polynomial:
    """A polynomial that is not zero, after each step in turn. ∂_i is (π_i − 1) / x_{i+1}.

    >>> apply({(2, 0): 1}, [("∂", 1), ("x", 2)], Budget("the example", 2))
    {(2, 1): 1, (1, 2): 1}
    """
    budget.spend(len(f))
    largest = max(max(exponents, default=0) for exponents in f)
    packing = PlainPacking(len(next(iter(f))), largest + sum(name == "x" for name, _ in steps))
    g = {packing.pack(exponents): coefficient for exponents, coefficient in f.items()}
    for name, i in steps:
        if name != "x":
            g = demazure(g, i, packing, budget, basis if name == "π" else "atom")
        if name in ("x", "∂"):
            budget.spend(len(g))
            places = packing.places
            shift = -1 << places[i] if name == "∂" else sum(1 << place for place in places[:i])
            g = {monomial + shift: coefficient for monomial, coefficient in g.items()}
    return packing.unpack(g)


def key(alpha: Composition, budget: Budget, basis: str = "key") -> Polynomial:
    """κ_α, by the Demazure operators π_i, or the atom of α, by the π_i − 1."""
    steps = [("π", i) for i in sorting_word(alpha)]
    return apply({tuple(sorted(alpha, reverse=True)): 1}, steps, budget, basis)
