"""A caller's rows, cells and α. None is read to its end here, since it might not have one."""

import reprlib
import warnings
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TypeVar

from keydreams.errors import RequestError
from keydreams.model.compositions import Parts
from keydreams.notation.foreign import check_sequence, is_frame

Item = TypeVar("Item")


def listed(items: Iterable[Item], most: int, name: str) -> list[Item]:
    """A caller's items as a list, which is cut short once it has more than `most` of them."""
    if not isinstance(items, Iterable) or isinstance(items, str | bytes | Mapping):
        raise RequestError(f"{name} must be a sequence, not {reprlib.repr(items)}")
    if is_frame(items):
        check_sequence(items, name)
    return list(islice(items, most + 1))


def in_sequence(items: Iterable[Item], most: int, name: str) -> list[Item]:
    """As `listed`, for items whose order matters."""
    if isinstance(items, Set):
        raise RequestError(f"{name} must be a sequence, not a set")
    check_sequence(items, name)
    return listed(items, most, name)


def each_alpha(alphas: Iterable[Parts | str]) -> Iterable[Parts | str]:
    """A caller's α. A frame is read by its rows, as a file is, with a warning for each note."""
    if not is_frame(alphas):
        if isinstance(alphas, str | bytes | Mapping) or not isinstance(alphas, Iterable):
            raise RequestError(
                "alphas must be a sequence of compositions, such as [(1, 0, 2)], "
                f"not {reprlib.repr(alphas)}"
            )
        return alphas
    from keydreams.notation.files.formats import frame_table
    from keydreams.notation.files.rows import naming_errors
    from keydreams.notation.files.tables import compositions_of

    notes: list[str] = []
    with naming_errors("the table of α"):
        found = compositions_of(frame_table(alphas), notes)
    for note in notes:
        warnings.warn(note, stacklevel=4)  # At the call of `table`.
    return found
