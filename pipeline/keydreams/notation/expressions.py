"""An expression that has been read but not multiplied out, from text or from SymPy."""

import re
import reprlib
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from keydreams.errors import RequestError
from keydreams.model.compositions import MAX_PARTS, Composition
from keydreams.notation.symbols import NAMING, VARIABLE

PARAMETERS = ("q", "t")


class Member(NamedTuple):
    """A member of the basis "key", "atom" or "schubert"."""

    basis: str
    parts: Composition


class Sum(NamedTuple):
    """Plain terms, whose exponents leave out the zeros at their end, plus other summands.

    Those of the parameters come after those of all the `MAX_PARTS` variables.
    """

    terms: dict[Composition, int | Fraction]
    others: list["Node"]


class Product(NamedTuple):
    factors: list["Node"]


class Power(NamedTuple):
    """A divisor has the exponent −1."""

    base: "Node"
    exponent: "Node"


Node: TypeAlias = int | Member | Sum | Product | Power


class Expression(NamedTuple):
    """A tree in n variables and some parameters. In an equation, `equals` is the left side."""

    tree: Node
    n: int
    parameters: tuple[str, ...] = ()
    equals: Member | None = None
    notes: tuple[str, ...] = ()


def read_parameters(named: Any) -> tuple[str, ...]:
    """q, t and those that a caller names, in one text, by one symbol, or in a list of either.

    >>> read_parameters("u, v"), read_parameters(["t", "beta"])
    (('q', 't', 'u', 'v'), ('q', 't', 'beta'))
    """
    if named is None or (isinstance(named, tuple) and not named):
        return PARAMETERS
    if isinstance(named, str):
        named = named.replace(",", " ").split()
    elif not isinstance(named, Iterable) or str(named).isidentifier():  # SageMath's may iterate.
        named = [named]
    names = list(map(str, islice(named, MAX_PARTS + 1)))
    if len(names) > MAX_PARTS:
        raise RequestError(f"there are more than the limit of {MAX_PARTS} parameters")
    for name in names:
        if not (name.isidentifier() and name[0].isalpha()):
            raise RequestError(f"a parameter needs a name such as u, not {reprlib.repr(name)}")
        if re.fullmatch(VARIABLE, name):
            raise RequestError(f"{name[:30]} is written as a variable, so it cannot be a parameter")
    return tuple(dict.fromkeys([*PARAMETERS, *names]))


class Variables:
    """The variables of one expression: x1, x2, …, or SageMath's z_0, z_1, … for the same.

    The parameters that occur are numbered after the last possible variable.

    >>> Variables().number("x_3"), Variables().number("z_0")
    (3, 1)
    """

    def __init__(self, allowed: Sequence[str] = PARAMETERS) -> None:
        self.allowed, self.last = allowed, 1
        self.parameters: tuple[str, ...] = ()
        self.letter = ""

    def expression(self, tree: Node, n: int = 1) -> Expression:
        """A tree that was read with these, in at least n variables."""
        return Expression(tree, max(self.last, n), self.parameters)

    def number(self, name: str) -> int:
        """The i for which this name stands for x_i."""
        if name in self.allowed:
            if name not in self.parameters:
                self.parameters += (name,)
            return MAX_PARTS + 1 + self.parameters.index(name)
        if name in ("x0", "x_0"):
            raise RequestError(
                f"variables count from 1 here, x1 … x{MAX_PARTS}, and from 0 in SageMath's "
                "Schubert ring: write x1 for its x0, x2 for its x1, and so on, or give its dict()"
            )
        letter = name[:1]
        i = _NUMBERS.get(name)
        if i is None:
            raise RequestError(
                f"the variables must be among x1 … x{MAX_PARTS}, or SageMath's z_0 … "
                f"z_{MAX_PARTS - 1}, but one is {name[:30]}. {NAMING}"
            )
        if self.letter not in ("", letter):
            raise RequestError(
                "the variables mix x and z, so z_0 may be x1 or another variable: use one letter"
            )
        self.last, self.letter = max(self.last, i), letter
        return i


_NUMBERS = {name: i for i in range(1, MAX_PARTS + 1) for name in (f"x{i}", f"x_{i}", f"z_{i - 1}")}


def exponents_of(powers: list[tuple[int, int]]) -> Composition:
    """The monomial with a factor x_i^e for each (i, e), up to its last variable.

    >>> exponents_of([(3, 2), (1, 1), (3, 1)])
    (1, 0, 3)
    """
    exponents = [0] * max(powers, default=(0, 0))[0]
    for i, e in powers:
        exponents[i - 1] += e
    return tuple(exponents)
