"""Which tilings a command is asked about: by labels, by ids, or by weight."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

from keydreams.counting.tilings import tiling_set
from keydreams.errors import RequestError
from keydreams.model.compositions import Composition, show
from keydreams.model.tilings import Tiling
from keydreams.notation.labels import parse_id, parse_label

A_LABEL = "a label, which already says which tiling is meant"


def refuse(options: Mapping[str, object], beside: str) -> None:
    """Refuse the first of these options that was given."""
    for option, value in options.items():
        if value is not None:
            raise RequestError(f"{option} does not go with {beside}")


def _id_range(text: str) -> range:
    ends = re.fullmatch(r"(.+?)(?:-|–|\.\.)(.+)", text)
    first, last = map(parse_id, ends.groups() if ends else (text, text))
    if last < first:
        raise RequestError(f"the ids {text} run backwards: write {last}-{first}")
    return range(first, last + 1)


def parse_ids(options: Iterable[str]) -> list[range]:
    """
    >>> parse_ids(["5", "1,7-9"])
    [range(5, 6), range(1, 2), range(7, 10)]
    """
    return [_id_range(word) for option in options for word in option.split(",")]


def by_labels(labels: Iterable[str], basis: str) -> Iterator[tuple[int, Tiling]]:
    """The tiling of each label, with its id."""
    for alpha, beta, tau, number in map(parse_label, labels):
        yield number, tiling_set(alpha, tau, beta, basis=basis).by_id(number)


def to_draw(
    alpha: Composition,
    tau: str | None,
    beta: Composition,
    weight: Composition | None,
    ids: list[range],
    basis: str,
) -> Iterator[tuple[int, Tiling]]:
    """The tilings with these ids, or else all. Too many are refused before any is listed."""
    from keydreams.draw.limits import check_sheet, grid_width

    family = tiling_set(alpha, tau, beta, weight, basis)
    sub_tiles = len(family.tau) * grid_width(alpha)
    count = sum(run.stop - run.start for run in ids) or family.count()
    if not count:
        whose = "the atom " if basis == "atom" else ""
        raise RequestError(
            f"nothing to draw: {whose}{show(alpha)}{f'/{show(beta)}' if beta else ''} has no "
            f"tiling of type {family.tau}{f' and weight {show(weight)}' if weight else ''}"
        )
    try:
        check_sheet(count, count * sub_tiles)
    except RequestError as error:
        raise RequestError(f"{error}: choose {'fewer' if ids else 'one'} with --id") from None
    if not ids:
        yield from family.numbered()
        return
    every = tiling_set(alpha, tau, beta, basis=basis)  # An id counts other weights too.
    for number in chain.from_iterable(ids):
        tiling = every.by_id(number)
        if weight and tiling.weight != weight:
            raise RequestError(
                f"tiling {number} has the weight {show(tiling.weight)}, not {show(weight)}"
            )
        yield number, tiling
