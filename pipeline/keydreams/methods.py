"""The choice among the methods of one job: they are tried with growing budgets.

All is counted in shares of the limit on work, and no clock is read. So the method, the answer and
any refusal depend on the request alone.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from typing import Generic, NamedTuple, TypeVar

from keydreams.limits import Budget, TooLargeError, allowed_share

Answer = TypeVar("Answer")

SMALL = 1 / 512
"""Methods that need NumPy wait until the others have had this share, which is some milliseconds."""

_GROWTH = 2
_ASKED_FOR: ContextVar[tuple[str, list[str]] | None] = ContextVar("method", default=None)


class Method(NamedTuple, Generic[Answer]):
    """One way to an answer. It joins in at the share `least`, and gets no more than `most`."""

    name: str
    run: Callable[[Budget], Answer]
    least: float = 0
    most: float = inf


class Job:
    """One question, or many of one kind, and what is known of the methods that answer them."""

    def __init__(self, task: str, parts: int) -> None:
        self.task, self._parts = task, parts
        self._needs: dict[tuple[str, float], float] = {}
        self.winners: set[tuple[str, float]] = set()

    def follow(self, other: "Job") -> None:
        """Begin with the methods that have answered a job like this one."""
        self._needs |= dict.fromkeys(other.winners, -SMALL)

    def first_to_finish(self, methods: Sequence[Method[Answer]]) -> Answer:
        """The answer of the first method to finish, or a refusal once each is past the limit.

        A method that runs out says how much it needs, at least. The one that needs least goes
        next, with twice that, or with all that the runner-up needs. A winner's later answers
        add up as its need, so a method that is slow only to start gets its turn.
        """
        needs, (asked_for, answered) = self._needs, _ASKED_FOR.get() or ("", [])
        named = [Method(name, run) for name, run, *_ in methods if name == asked_for]
        waiting = {(method.name, method.least): method for method in named or methods}
        for key, method in waiting.items():
            needs.setdefault(key, method.least)
        while True:
            key, *others = sorted(waiting, key=needs.__getitem__)
            method = waiting[key]
            ceiling = min(method.most, allowed_share())
            share = max(SMALL, _GROWTH * needs[key], needs[others[0]] if others else inf)
            budget = Budget(self.task, self._parts, min(share, ceiling))
            try:
                answer = method.run(budget)
            except TooLargeError as error:
                needs[key] = max(share, error.need)
                if needs[key] >= ceiling:
                    del waiting[key]
                if not waiting:
                    raise
            else:
                needs[key] = needs[key] + budget.used if key in self.winners else 0
                self.winners.add(key)
                answered.append(method.name)
                return answer


def kept(stage: Callable[[Budget], Answer]) -> Callable[[Budget], Answer]:
    """A stage of a method which, once it has finished, is neither done nor paid for again."""
    found: list[Answer] = []

    def once(budget: Budget) -> Answer:
        if not found:
            found.append(stage(budget))
        return found[0]

    return once


@contextmanager
def only(name: str) -> Iterator[list[str]]:
    """For tests: each job that has this method uses no other. Yields the names that answer."""
    answered: list[str] = []
    token = _ASKED_FOR.set((name, answered))
    try:
        yield answered
    finally:
        _ASKED_FOR.reset(token)
