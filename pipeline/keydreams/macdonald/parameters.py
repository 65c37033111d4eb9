"""The parameters q and t, as a caller gives them."""

import re
import reprlib
from fractions import Fraction
from operator import index
from typing import Any, TypeAlias

from keydreams.errors import RequestError
from keydreams.notation.foreign import kind_of

Parameter: TypeAlias = Fraction | None
"""A number, or None for the symbol."""

MAX_DIGITS = 1000


def _parsed(text: str) -> tuple[int, int]:
    digits = f"[0-9]{{1,{MAX_DIGITS}}}"
    found = re.fullmatch(f"([+-]?{digits})(?:/({digits}))?", text.strip().replace("−", "-"))
    if not found:
        raise TypeError
    return int(found[1]), int(found[2] or 1)


def as_parameter(value: Any, name: str) -> Parameter:
    """None, text, or an integer or fraction of Python, NumPy, SymPy, FLINT or SageMath.

    >>> as_parameter("-2/4", "q"), as_parameter(3, "t"), as_parameter(None, "t")
    (Fraction(-1, 2), Fraction(3, 1), None)
    """
    if value is None:
        return None
    try:
        ratio = _parsed(value) if isinstance(value, str) else (value.numerator, value.denominator)
        above, below = (index(part() if callable(part) else part) for part in ratio)
    except (AttributeError, TypeError):
        above = below = 0
    if isinstance(value, bool) or not below or max(abs(above), below) >= 10**MAX_DIGITS:
        kind = "" if isinstance(value, str) else f", {kind_of(value)}"
        shown = f", not {reprlib.repr(value)}{kind}" if not below or isinstance(value, bool) else ""
        raise RequestError(
            f"{name} must be an integer or a fraction such as -1/2, of at most {MAX_DIGITS:,} "
            f"digits{shown}. Leave it out for the symbol"
        )
    return Fraction(above, below)


def values_text(q: Parameter, t: Parameter) -> str:
    """
    >>> values_text(Fraction(0), Fraction(1, 2)), values_text(None, None)
    ('q = 0, t = 1/2', '')
    """
    return ", ".join(f"{name} = {v}" for name, v in (("q", q), ("t", t)) if v is not None)
