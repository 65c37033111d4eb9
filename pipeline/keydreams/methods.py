"""The choice between plain Python and the kernels, which give the same answers.

Plain Python goes first, for about as long as the kernels would take to start: a few milliseconds,
or a tenth of a second while NumPy is not yet imported. So no estimate has to choose the route.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from keydreams.limits import Budget, TooLargeError

Small = TypeVar("Small")
Large = TypeVar("Large")


def trial_share() -> float:
    """The share of the limits that plain Python gets before the kernels take over."""
    return 0.0015 if "numpy" in sys.modules else 0.03


def routed(
    task: str, parts: int, plain: Callable[[Budget], Small], kernels: Callable[[Budget], Large]
) -> Small | Large:
    """The answer by the quicker route. `kernels` imports them when it is called."""
    with suppress(TooLargeError):
        return plain(Budget(task, parts, trial_share()))
    return kernels(Budget(task, parts))
