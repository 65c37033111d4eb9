"""The choice between going down the rows and sweeping the columns, from the size of a request.

The rows are sized by a formula, in `row_costs`. The columns are sized by finding their states,
which takes no arithmetic, and gets only a small part of the time that the rows would.
"""

from collections.abc import Iterable
from math import inf

from keydreams.counting.states import Grid, StateGraph, state_graph
from keydreams.limits import Budget, Cost, lifted
from keydreams.model.compositions import Composition
from keydreams.system.quotas import memory

NO_ROWS = Cost(inf, inf, "too many states on a vertical line")
"""The cost of what only the columns serve, such as an atom, should they not."""

WORTH_A_FORECAST = Cost(2)
"""Rows that the formula puts above this are sized again, by a sample, before they are begun."""

_MAX_TRANSITIONS = 600_000
_SECONDS_A_TRANSITION, _BYTES_A_TRANSITION = 3e-6, 400
_ROWS_MAY_BE_OVERRATED = 12  # By so many times.
_FEW_LEVELS = 1024


def is_tiny(alpha: Composition) -> bool:
    """Whether the model answers any question about α in less time than it takes to size it."""
    return bool((max(alpha) - min(alpha) + 1) ** (len(alpha) - 1) <= _FEW_LEVELS)


def is_for_the_model(alpha: Composition, tau: str, beta: Composition) -> bool:
    """Whether there is nothing to choose: α is tiny, or there is one row to check at most."""
    return is_tiny(alpha) or len(tau) <= bool(beta)


def states_if_few(grid: Grid, rows: Cost, budget: Budget, sweeps: float = 1) -> StateGraph | None:
    """The graph of states, if finding it and sweeping it so many times would beat the rows."""
    most = rows.seconds / _ROWS_MAY_BE_OVERRATED / _SECONDS_A_TRANSITION / (1 + sweeps / 15)
    if most < 5 * len(grid.alpha):
        return None
    limit = memory() / _BYTES_A_TRANSITION if lifted() else _MAX_TRANSITIONS
    return state_graph(grid, min(most, limit), budget.task)


def states(grid: Grid, budget: Budget) -> StateGraph:
    """The graph of states, for a request that the rows cannot serve."""
    return states_if_few(grid, NO_ROWS, budget) or budget.refuse(NO_ROWS)


def afford_rows(rows: Iterable[Cost], columns: Cost | None, budget: Budget) -> None:
    """Refuse, with both causes, what the columns could not do, once the rows are past a limit."""
    cause = columns.cause if columns else NO_ROWS.cause
    for cost in rows:
        budget.afford(cost._replace(cause=f"{cost.cause} and {cause}"))
