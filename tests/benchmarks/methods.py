"""The choice among methods: two hard counts, refusals, and seeded requests beside the release."""

import json
import subprocess
import sys
from contextlib import contextmanager
from textwrap import shorten

from tests.benchmarks import seeded
from tests.benchmarks.measuring import Result, duration, ratio, time_and_memory
from tests.benchmarks.released import VERSION, released
from tests.support import zigzag as z

REQUESTS, MOST_SECONDS = 400, 20
COUNTS = [((3, 0, 5, 1, 7, 2, 9, 4, 8, 6, 11, 10), 2.5, 0.2), (z(14), 15, 3)]
HOPELESS = {
    "κ of (0,…,12)": "key_terms(range(13))",
    "the count of z(40)": f"count_tilings({z(40)})",
    "the count of the atom of z(40)": f"count_tilings({z(40)}, basis='atom')",
    "the count of (0,…,4) twenty times over": "count_tilings([*range(5)] * 20)",
    "a random tiling of z(24)": f"random_tiling({z(24)})",
    "c of z(24), (3,…,20), a = 3": f"branching_coefficient({z(24)}, range(3, 21), 3)",
    "the rule of z(16), a = 2, m = 12": f"branching_terms({z(16)}, 2, 12)",
    "the Ehrhart polynomial of (1⁵⁰,0⁴,2⁴⁶)": "ehrhart_polynomial([1] * 50 + [0] * 4 + [2] * 46)",
    "the Ehrhart polynomial of (0⁹⁷,1³)": "ehrhart_polynomial([0] * 97 + [1] * 3)",
    "a Schubert polynomial of S_20": "schubert_terms([1, 3, 2, 6, 5, 4, *range(20, 6, -1)])",
    "an expansion in atoms": f"expand('k{list(z(10))}', 'atom')",
}
REFUSED = """
from keydreams import *
try:
    {}
except RequestError as error:
    assert "too large" in str(error)
else:
    raise SystemExit("It was answered.")
"""


def _within(what, program, most_seconds, most_gigabytes):
    seconds, peak = time_and_memory([sys.executable, "-c", program])
    yield Result(what, "", seconds, " s", most=most_seconds)
    yield Result("its peak memory", "", peak / 1e9, " GB", most=most_gigabytes)


@contextmanager
def _answering(environment=None):
    """A function from a call to its seconds of CPU and its outcome, in a process of its own."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-P", seeded.__file__], env=environment, **pipes) as run:

        def answer(call):
            print(json.dumps([call, MOST_SECONDS]), file=run.stdin, flush=True)
            return json.loads(run.stdout.readline())

        yield answer


def against_release(environment):
    times, lost = {}, []
    with _answering() as ours, _answering(environment) as theirs:
        for call in seeded.seeded(REQUESTS):
            before, expected = theirs(call)
            if expected in ("refused", "slow"):
                continue
            now, found = ours(call)
            if found in ("refused", "slow"):
                lost.append(call)
            else:
                assert found == expected, call
                times[call] = now, before
    what = f"CPU of the {len(times)} seeded requests that both answer, now / in {VERSION}"
    yield ratio(what, *map(sum, zip(*times.values(), strict=True)), most=1.25)
    excess = {call: (now - 0.05) / before for call, (now, before) in times.items()}
    worst = max(excess, key=excess.get)
    measured = " / ".join(map(duration, times[worst]))
    yield Result(f"the worst, less 50 ms: `{shorten(worst, 160)}`", measured, excess[worst], most=4)
    yield Result(f"those that only {VERSION} answers", "; ".join(lost), len(lost), "", most=0)


def measure():
    for alpha, *most in COUNTS:
        program = f"import keydreams; keydreams.count_tilings({alpha})"
        yield from _within(f"the count of {alpha}", program, *most)
    for what, call in HOPELESS.items():
        yield from _within(f"refusal of {what}", REFUSED.format(call), 5, 1)
    with released() as environment:
        if environment:
            yield from against_release(environment)
