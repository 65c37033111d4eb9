"""The library's operators: π_i and ∂_i, along a word."""

import operator
import reprlib
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from keydreams.errors import RequestError
from keydreams.model.compositions import MAX_PARTS, Composition, Parts, as_integer
from keydreams.notation.foreign import check_word
from keydreams.polynomials.bases import image
from keydreams.polynomials.expressions import read_polynomial
from keydreams.polynomials.symbolic import to_sympy

if TYPE_CHECKING:
    from sympy import Expr

MAX_LETTERS = 100_000

_Image: TypeAlias = "dict[Composition, Any] | Expr"


def _as_word(word: Any) -> list[int]:
    if isinstance(word, str | bytes | Mapping | Set):
        raise RequestError(
            f"the word must be an integer or a sequence of them, not {reprlib.repr(word)}"
        )
    letters: Iterable[Any] = [word]
    try:
        operator.index(word)
    except TypeError:
        check_word(word)
        with suppress(TypeError):
            letters = islice(word, MAX_LETTERS + 1)
    found = [as_integer(letter, "each letter of the word") for letter in letters]
    if len(found) > MAX_LETTERS:
        raise RequestError(f"the word has more than the limit of {MAX_LETTERS:,} letters")
    if strays := [i for i in found if not 1 <= i < MAX_PARTS]:
        raise RequestError(
            f"there is no operator for i = {reprlib.repr(strays[0])}: it acts on x_i and x_(i+1), "
            f"so i must be in 1 … {MAX_PARTS - 1}"
        )
    return found


def _along(name: str, f: Any, word: Any, parameters: Any) -> _Image:
    """The parameters go along as the first variables, on which no operator acts."""
    letters, read = _as_word(word), read_polynomial(f, parameters)
    p = len(read.parameters)
    n = p + max(letters, default=0) + 1
    padded = {e + (0,) * (n - len(e)): c for e, c in read.numerator.items()}
    numerator = image(padded, [(name, p + i) for i in reversed(letters)], "the image of f")
    found = read._replace(numerator=numerator).terms()
    return found if isinstance(f, Mapping) else to_sympy(found)[0]


def demazure(f: Any, word: SupportsIndex | Parts, *, parameters: Any = ()) -> _Image:
    """π_i f = (x_i f − x_{i+1} s_i f) / (x_i − x_{i+1}), for one i or along a word, from its right.

    f and `parameters` are as for `expand`. A dictionary gives a dictionary, with more variables if
    the word needs them, and all else gives SymPy. From x^λ, a reduced word for w leads to κ of w λ.

    >>> demazure("x1^2", 1)
    x1**2 + x1*x2 + x2**2
    >>> demazure({(1, 0, 0): 1}, [2, 1])
    {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1}
    """
    return _along("π", f, word, parameters)


def divided_difference(f: Any, word: SupportsIndex | Parts, *, parameters: Any = ()) -> _Image:
    """∂_i f = (f − s_i f) / (x_i − x_{i+1}), for one i or along a word, from its right.

    It takes and gives what `demazure` does.

    >>> divided_difference("x1^2 * x2", [2, 1])
    x1
    """
    return _along("∂", f, word, parameters)
