"""The library's operators: π_i and ∂_i, along a word."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex

from keydreams.errors import RequestError
from keydreams.model.compositions import MAX_PARTS, Parts, Polynomial, as_integer
from keydreams.notation.foreign import check_sequence, is_a
from keydreams.polynomials.bases import image
from keydreams.polynomials.expressions import read_polynomial
from keydreams.polynomials.symbolic import to_sympy

if TYPE_CHECKING:
    from sympy import Expr

MAX_LETTERS = 100_000

_GROUP_ELEMENTS = (
    *("sage.Permutation", "sage.AffinePermutation", "sage.MultiplicativeGroupElement"),
    "sympy.Permutation",
)


def _as_word(word: Any) -> list[int]:
    if isinstance(word, str | bytes | Mapping | Set):
        raise RequestError(
            f"the word must be an integer or a sequence of them, not {reprlib.repr(word)}"
        )
    if is_a(word, *_GROUP_ELEMENTS):
        raise RequestError(
            "the word is a permutation, which may stand for its entries or for a reduced word read "
            "from either end: give a list, such as w.reduced_word()[::-1] for SageMath's pi(w)"
        )
    if is_a(word, "sage.Rational"):  # Such as 4/2, which is iterable.
        word = [word]
    try:
        letters: Iterable[SupportsIndex] = islice(word, MAX_LETTERS + 1)
    except TypeError:
        letters = [word]
    else:
        check_sequence(word, "the word")
    found = [as_integer(letter, "each letter of the word") for letter in letters]
    if len(found) > MAX_LETTERS:
        raise RequestError(f"the word has more than the limit of {MAX_LETTERS:,} letters")
    if strays := [i for i in found if not 1 <= i < MAX_PARTS]:
        raise RequestError(
            f"there is no operator for i = {reprlib.repr(strays[0])}: it acts on x_i and x_(i+1), "
            f"so i must be in 1 … {MAX_PARTS - 1}"
        )
    return found


def _along(operator: str, f: Any, word: Any) -> "Polynomial | Expr":
    letters, terms = _as_word(word), read_polynomial(f)
    n = max(letters, default=0) + 1
    padded = {exponents + (0,) * (n - len(exponents)): c for exponents, c in terms.items()}
    found = image(padded, [(operator, i) for i in reversed(letters)], "the image of f")
    return found if isinstance(f, Mapping) else to_sympy(found)[0]


def demazure(f: Any, word: SupportsIndex | Parts) -> "Polynomial | Expr":
    """π_i f = (x_i f − x_{i+1} s_i f) / (x_i − x_{i+1}), for one i or along a word, from its right.

    f is anything that `expand` takes. A dictionary gives a dictionary, with more variables if the
    word needs them, and all else gives SymPy. From x^λ, a reduced word for w leads to κ of w λ.

    >>> demazure("x1^2", 1)
    x1**2 + x1*x2 + x2**2
    >>> demazure({(1, 0, 0): 1}, [2, 1])
    {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1}
    """
    return _along("π", f, word)


def divided_difference(f: Any, word: SupportsIndex | Parts) -> "Polynomial | Expr":
    """∂_i f = (f − s_i f) / (x_i − x_{i+1}), for one i or along a word, from its right.

    It takes and gives what `demazure` does.

    >>> divided_difference("x1^2 * x2", [2, 1])
    x1
    """
    return _along("∂", f, word)
