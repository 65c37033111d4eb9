"""Records as LaTeX tables, in ASCII, that need no package."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from keydreams.errors import RequestError
from keydreams.notation.polynomials import GREEK
from keydreams.notation.records import Records, cell_text

_LINES_ON_A_PAGE = 40
_CHARACTERS_ON_A_LINE = 50
MAX_CELL = 10_000  # TeX reads no line of over 200,000 characters, and makes no box over 5.7 m.

_SYMBOLS = {
    **GREEK,
    **{"≤": "le", "≥": "ge", "≠": "ne", "×": "times", "·": "cdot", "…": "ldots", "∂": "partial"},
}
# TeX's own signs, and those that its default font prints as others or joins to their neighbours.
_ESCAPES = {
    **{sign: f"$\\{name}$" for sign, name in _SYMBOLS.items()},
    **{sign: f"\\{sign}" for sign in "#$%&{}"},
    **{sign: f"\\texttt{{\\char{ord(sign)}}}" for sign in '\\^_~"<>|'},
    **{sign: f"{{{sign}}}" for sign in "-'`[*"},
    **dict.fromkeys("\t\n\r", " "),
    **{"−": "$-$", "–": "{--}", "—": "{---}", "ß": r"{\ss}", "ø": r"{\o}", "ł": r"{\l}"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)

_MONOMIAL = r"x[1-9]\d*(\^\d+)?"
_TERM = rf"(\d+|(\d+\*)?{_MONOMIAL}(\*{_MONOMIAL})*)"
_POLYNOMIAL = re.compile(rf"(?=.*x)-?{_TERM}( [+-] {_TERM})*", re.ASCII)


def _character(character: str) -> str:
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}]"


def _cell(value: object, text: str) -> str:
    """Numbers, lists of them and the polynomials of the macros are mathematics. The rest is text.

    >>> print(*(_cell(value, cell_text(value)) for value in (-1, [1, 0], "2*x1^2 + x2", "5% α")))
    $-1$ $(1,0)$ $2 x_{1}^{2} + x_{2}$ 5\\% $\\alpha$
    """
    if len(text) > MAX_CELL:
        raise RequestError(
            f"a value has {len(text):,} characters, and a cell in LaTeX at most {MAX_CELL:,}: "
            "ask for a polynomial's terms as rows, or choose another format"
        )
    if not isinstance(value, str) and re.fullmatch(r"[-0-9.,\[\]]+", text):
        return "$" + text.replace("[", "(").replace("]", ")").replace("),", r"),\allowbreak") + "$"
    if _POLYNOMIAL.fullmatch(text):
        with_indices = re.sub(r"\^(\d+)", r"^{\1}", re.sub(r"x(\d+)", r"x_{\1}", text))
        return f"${with_indices.replace('*', ' ')}$"
    return "".join(map(_character, unicodedata.normalize("NFC", text)))


def _text(value: object) -> str:
    return "" if value is None else cell_text(value)


def _tabular(columns: Sequence[str], rows: list[Sequence[object]]) -> str:
    """Columns with long cells share most of the line's width, and are broken into lines."""
    by_column = [[row[at] for row in rows] for at in range(len(columns))]
    is_long = [any(len(_text(v)) > _CHARACTERS_ON_A_LINE for v in own) for own in by_column]
    kinds = "".join(
        f"p{{{0.6 / sum(is_long):.2f}\\linewidth}}"
        if long
        else "lr"[all(type(value) is int for value in own if value is not None)]
        for own, long in zip(by_column, is_long, strict=True)
    )
    between = " &\n" if any(is_long) else " & "
    header, *lines = (
        between.join(_cell(value, _text(value)) for value in row) + " \\\\\n"
        for row in [columns, *rows]
    )
    body = f"\\hline\n{header}\\hline\n{''.join(lines)}\\hline\n"
    return f"\\begin{{tabular}}{{{kinds}}}\n{body}\\end{{tabular}}\n"


def latex_text(columns: Sequence[str], rows: Records) -> Iterator[str]:
    """One `tabular` for about each page, since LaTeX does not break one."""
    page: list[Sequence[object]] = []
    lines = 0
    for row in rows:
        height = 1 + max(len(_text(value)) for value in row) // _CHARACTERS_ON_A_LINE
        if page and lines + height > _LINES_ON_A_PAGE:
            yield _tabular(columns, page) + "\n"
            page, lines = [], 0
        page.append(row)
        lines += height
    yield _tabular(columns, page)
