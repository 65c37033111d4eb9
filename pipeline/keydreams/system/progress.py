"""Progress, on standard error: a bar on a terminal, and an occasional line in a log."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from threading import current_thread, main_thread
from typing import TextIO, TypeVar

_SECONDS_BETWEEN_LINES = 10
Item = TypeVar("Item")

_QUIET_SECONDS, _SECONDS_A_TICK = 1, 0.2
_WIDTH = 79


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def size_text(size: float) -> str:
    """
    >>> size_text(1_234_567), size_text(12)
    ('1.2 MB', '12 bytes')
    """
    for unit, scale in ("TB", 1e12), ("GB", 1e9), ("MB", 1e6), ("kB", 1e3):
        if size >= scale:
            return f"{size / scale:,.1f} {unit}"
    return f"{size:.0f} bytes"


@contextmanager
def progress(task: str, total: int, unit: str) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with each amount done."""
    started = last_line = time.monotonic()
    done = 0

    def log(amount: int) -> None:
        nonlocal done, last_line
        done += amount
        if time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
            say(f"{task}: {done:,} of {total:,} {unit}")
            last_line = time.monotonic()

    if sys.stderr.isatty():
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            line = bar.add_task(escape(task), total=total)
            yield lambda amount: bar.advance(line, amount)
    else:
        yield log
    say(f"{task}: {total:,} {unit} in {time.monotonic() - started:.1f} s")


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def ticking(
    task: str, items: Iterable[Item], unit: str, *, printed: bool = False
) -> Iterator[Item]:
    """The items, with a count of them on standard error once the loop has run for a second.

    Items that may be `printed` are not counted on the screen where they would appear.
    """
    is_in_front = current_thread() is main_thread()  # The workers of a build have their own bar.
    if not (is_in_front and _is_terminal(sys.stderr)) or (printed and _is_terminal(sys.stdout)):
        yield from items
        return
    started, due = time.monotonic(), float(_QUIET_SECONDS)
    out_of = f" of {len(items):,}" if isinstance(items, Sized) else ""
    try:
        for number, item in enumerate(items, 1):
            if (seconds := time.monotonic() - started) > due:
                count = f": {unit} {number:,}{out_of}, {seconds:.0f} s"
                _show(task[: _WIDTH - len(count)] + count)
                due = seconds + _SECONDS_A_TICK
            yield item
    finally:
        if due > _QUIET_SECONDS:
            _show("")


def _show(line: str) -> None:
    print(f"\r{line:{_WIDTH}}\r", end="", file=sys.stderr, flush=True)
