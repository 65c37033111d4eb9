"""The label of a tiling: α/τ/id, or α/β/τ/place for a skew one."""

import re
import reprlib
from typing import NamedTuple
from urllib.parse import unquote

from keydreams.errors import RequestError
from keydreams.limits import MAX_INTEGER_DIGITS
from keydreams.model.compositions import Composition, show
from keydreams.model.types import as_type, row_count
from keydreams.notation.compositions import narrowed, parse_composition


class TilingLabel(NamedTuple):
    """Which tiling is meant. It prints as it is read."""

    alpha: Composition
    beta: Composition
    tau: str
    number: int

    def __str__(self) -> str:
        shape = [bare(self.alpha), bare(self.beta)] if self.beta else [bare(self.alpha)]
        return "/".join([*shape, self.tau, str(self.number)])


def bare(alpha: Composition) -> str:
    """α as it stands in a label, an address or a command. Digits alone would each be a part.

    >>> bare((1, 3, 0, 2)), bare((12,))
    ('1,3,0,2', '12,')
    """
    return show(alpha)[1:-1] + ("," if len(alpha) == 1 and alpha[0] > 9 else "")


def is_label(text: object) -> bool:
    """Whether this is meant as a label. No spelling of a composition has a slash."""
    return isinstance(text, str) and "/" in narrowed(text)


def parse_id(text: str) -> int:
    """The id of a tiling, in decimal digits."""
    digits = text.strip().removeprefix("#")
    if not re.fullmatch(f"[0-9]{{1,{MAX_INTEGER_DIGITS}}}", digits):
        raise RequestError(f"an id must be a whole number from 1 up, not {reprlib.repr(text)}")
    return int(digits)


def label_words(text: str) -> list[str]:
    """What stands between the slashes of a label, of its beginning, or of a page's address."""
    path = narrowed(text)
    if address := re.match("[^?#]*/key/([^?#]*)", path):
        path = unquote(address[1])
    words = path.replace("/skew/", "/").strip().removesuffix("/").split("/")
    return [word.strip() for word in words]


def lacks_id(words: list[str]) -> bool:
    """Whether these stop short of one tiling: α, α/β, α/τ or α/β/τ."""
    return len(words) < 3 or (len(words) == 3 and words[2].isalpha() and not words[1].isalpha())


def parse_label(text: str) -> TilingLabel:
    """Read a label, or the address of the tiling's page.

    >>> parse_label("1302/weew/5")
    TilingLabel(alpha=(1, 3, 0, 2), beta=(), tau='WEEW', number=5)
    >>> print(parse_label("http://localhost:8000/key/1,3,0,2/skew/3,1/WE/2"))
    1,3,0,2/3,1/WE/2
    """
    words = label_words(text)
    if lacks_id(words) or len(words) > 4:
        raise RequestError(
            f"{reprlib.repr(text)} is not the label of a tiling: write α/τ/id, as in "
            "1,3,0,2/WEEW/5, or α/β/τ/id, as in 1,3,0,2/3,1/WE/2"
        )
    alpha = parse_composition(words[0])
    beta = parse_composition(words[1], "β") if len(words) == 4 else ()
    tau = as_type(words[-2], row_count(alpha, beta))
    return TilingLabel(alpha, beta, tau, parse_id(words[-1]))
