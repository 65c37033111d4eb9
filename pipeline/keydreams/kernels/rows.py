"""Every level that may lie under each of a batch of levels. `model.rows` explains the rule."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from keydreams.kernels.arrays import CompositionArray, Integers, degrees, extend
from keydreams.limits import Budget
from keydreams.model.compositions import Composition

Wanted: TypeAlias = Composition | int | None
"""The one level that is wanted under a row, or the degree of those that are, or None for all."""


def wanted_levels(tau: str, beta: Composition, level_degrees: Sequence[int] = ()) -> list[Wanted]:
    """What is wanted under each row, on the way to a β if there is one."""
    wanted: list[Wanted] = [*level_degrees] if level_degrees else [None] * len(tau)
    return [*wanted[:-1], beta] if beta and tau else wanted


def mirrored(wanted: Wanted) -> Wanted:
    if isinstance(wanted, tuple):
        return tuple(-part for part in wanted[::-1])
    return None if wanted is None else -wanted


def choices(
    top: CompositionArray, chosen: CompositionArray, wanted: Wanted
) -> tuple[CompositionArray, CompositionArray]:
    """The least and the greatest column for the next pipe under a west row."""
    own, ends = top[len(chosen) + 1], top[1 : len(chosen) + 1] - top[0]
    ends *= chosen <= own  # Only these pipes are in the way.
    least = np.minimum(own, top[0] + ends.max(axis=0, initial=0))
    if wanted is None:
        return least, own
    if isinstance(wanted, tuple):
        return np.maximum(least, wanted[len(chosen)]), np.minimum(own, wanted[len(chosen)])
    later, left = top[len(chosen) + 2 :], wanted - degrees(chosen)  # These must make it up.
    most = np.minimum(own, left - degrees(np.minimum(later, top[0])))
    return np.maximum(least, left - degrees(later)), most


def west_rows(
    tops: CompositionArray, budget: Budget | None = None, wanted: Wanted = None
) -> tuple[Integers, CompositionArray]:
    """For each west row, the position of its top, and its bottom, in lexicographic order."""
    owner, chosen = np.arange(tops.shape[1]), tops[:0]
    for _ in range(len(tops) - 1):
        parent, chosen = extend(chosen, *choices(tops.take(owner, axis=1), chosen, wanted), budget)
        owner = owner[parent]
    return owner, chosen


def east_rows(
    tops: CompositionArray, budget: Budget | None = None, wanted: Wanted = None
) -> tuple[Integers, CompositionArray]:
    """The east rows, which are the mirror images of west rows."""
    owner, bottoms = west_rows(-tops[::-1], budget, mirrored(wanted))
    return owner, -bottoms[::-1]
