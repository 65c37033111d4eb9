"""The symbols of an expression, in the spellings of plain text, SageMath, Mathematica and LaTeX."""

import re
import reprlib
from collections.abc import Sequence
from functools import cache
from typing import NoReturn

from keydreams.errors import RequestError
from keydreams.notation.compositions import KEY_NAMES
from keydreams.notation.polynomials import parameter_latex

END = ""
NAMING = "A parameter other than q and t must be named, by --parameters or parameters="

_SPACE = re.compile(r"(?:\s+|\\[,;:! \\]|\\(?:left|right|bigl?|bigr|quad)(?![a-z])|[$&])*+")
VARIABLE = r"[xz](?:_?[0-9]+|[₀-₉]+|_\{\s*[0-9]+\s*\}|\[\s*[0-9]+\s*\]|\(\s*[0-9]+\s*\))"
_NAME = rf"(?:{KEY_NAMES}|\\mathcal\s*(?:\{{A\}}|A)|\\mathfrak\s*(?:\{{S\}}|S)|[asX𝔖])(?![A-Za-z])"  # noqa: RUF001
_SPELLINGS = {
    **{"**": "^", "−": "-", "–": "-", r"\dfrac": r"\frac", r"\tfrac": r"\frac"},
    **dict.fromkeys((r"\cdot", r"\times", *"·⋅×"), "*"),
}
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789" * 2)


@cache
def _symbols(parameters: tuple[str, ...]) -> tuple[re.Pattern[str], dict[str, str]]:
    """The pattern of a symbol, and the usual spellings. A word such as qt is two parameters."""
    names = {parameter_latex(name): name for name in parameters} | {n: n for n in parameters}
    name = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    rest_of_word = rf"(?:{name}){{0,9}}+(?:{VARIABLE}|{_NAME}|(?![A-Za-z0-9_₀-₉]|\s*\[))"
    pattern = (
        rf"[0-9]+(?:\.[0-9]+)?|(?P<variable>{VARIABLE})|(?P<parameter>{name})(?={rest_of_word})"
        rf"|(?P<name>{_NAME})|(?P<exponent>[⁰¹²³⁴-⁹]+)|\*\*|\\[A-Za-z]+|\\[][()]|\w+|\S|"
    )
    return re.compile(pattern), _SPELLINGS | names


def digits_of(symbol: str) -> str:
    """
    >>> digits_of("x_{12}"), digits_of("²")
    ('12', '2')
    """
    return re.sub("[^0-9]", "", symbol.translate(_DIGITS))


def variable_name(symbol: str) -> str:
    """A variable as it would be named in SymPy or SageMath.

    >>> variable_name("x_{12}"), variable_name("z[0]"), variable_name("z1")
    ('x12', 'z_0', 'z1')
    """
    counts_from_0 = symbol[0] == "z" and not symbol[1:].isdecimal()
    return symbol[0] + "_" * counts_from_0 + digits_of(symbol)


class Symbols:
    """A place in a text. `symbol` is what comes next, and `kind` its group in the pattern."""

    def __init__(self, text: str, start: int, parameters: Sequence[str]) -> None:
        self._text = text
        self._pattern, self._spellings = _symbols(tuple(parameters))
        self._move(start)

    def _move(self, place: int) -> None:
        space = _SPACE.match(self._text, place)
        match = space and self._pattern.match(self._text, space.end())
        assert space and match  # Both match the empty text.
        self.symbol, self.kind = self._spellings.get(match[0], match[0]), match.lastgroup
        self.begins_a_line = "\n" in space[0] or "\r" in space[0]
        self._start, self._end = match.span()

    def take(self) -> str:
        symbol = self.symbol
        self._move(self._end)
        return symbol

    def accept(self, *symbols: str) -> str | None:
        return self.take() if self.symbol in symbols else None

    def expect(self, symbol: str, wanted: str) -> None:
        if self.accept(symbol) is None:
            self.refuse(wanted)

    def take_run(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        """Matches of the pattern that follow one another from here, up to a few thousand."""
        place, found = self._start, list[re.Match[str]]()
        while len(found) < 4096 and (match := pattern.match(self._text, place)):
            found.append(match)
            place = match.end()
        if found:
            self._move(place)
        return found

    def take_name(self, index: re.Pattern[str]) -> tuple[str, str]:
        """A name such as k, and the index after it."""
        name, match = self.symbol, index.match(self._text, self._end)
        if not match:
            self.take()
            self.refuse(f"an index in brackets after {name}, such as [1,0,2]")
        self._move(match.end())
        return name, match[0].strip()

    def refuse(self, wanted: str) -> NoReturn:
        if self.symbol == END:
            raise RequestError(f"the expression ends where it needs {wanted}")
        shown = reprlib.repr(self._text[self._start : self._end])
        advice = f". {NAMING}" if self.symbol.isidentifier() and not self.kind else ""
        raise RequestError(
            f"the expression has {shown} at character {self._start + 1}, where it needs {wanted}"
            + advice
        )
