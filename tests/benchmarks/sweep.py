"""The reach of the column sweep, and its speed beside the rows and beside LiE."""

import shutil
import sys
from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks import rivals
from tests.benchmarks.measuring import Result, ratio, time_and_memory
from tests.benchmarks.peers import timed_alone
from tests.support import KEYDREAMS
from tests.support import zigzag as z

SETTING = "from itertools import islice; from keydreams import *\n"
STAIRS = (0,) * 7 + (3, 4, 6, 8, 10, 12, 13)


def span(first, last):
    return tuple(range(first, last + 1))


def _coefficient(alpha, beta, a):
    return f"branching_coefficient({alpha}, {beta}, {a})", [
        "branch",
        alpha,
        "--beta",
        beta,
        "-a",
        a,
    ]


def _count(alpha, tau=None, beta=()):
    options = ["--tau", tau, "--beta", beta] if beta else []
    return f"count_tilings({alpha}, {tau!r}, beta={beta})", ["tilings", alpha, "--count", *options]


SKEW = f"skew_tilings({z(24)}, {span(2, 21)}, 'WEWE')"
SKEW_OPTIONS = [z(24), "--beta", span(2, 21), "--tau", "WEWE"]
REQUESTS = {
    "c of z(40), (1,…,38), a = 1": _coefficient(z(40), span(1, 38), 1),
    "c of z(24), (2,…,21), a = 2": _coefficient(z(24), span(2, 21), 2),
    "c of 1000·z(6), (1500,…,4500), a = 1": _coefficient(z(6, 1000), (1500, 2500, 3500, 4500), 1),
    "terms of z(12), (3,…,8), a = 3": (
        f"branching_terms({z(12)}, 3, 6, beta={span(3, 8)})",
        _coefficient(z(12), span(3, 8), 3)[1],
    ),
    **{
        f"count of z(24)/(3,…,20) in {tau}": _count(z(24), tau, span(3, 20))
        for tau in ("WWWEEE", "WEWEWE", "EEEWWW")
    },
    "count of (0⁷,3,4,6,8,10,12,13)/(1,…,7) in W⁷": _count(STAIRS, "W" * 7, span(1, 7)),
    "count of 10²⁰·z(6)": _count(z(6, 10**20)),
    "count of 10⁶·z(8)": _count(z(8, 10**6)),
    "ten tilings of z(24)/(2,…,21) in WEWE": (
        f"list(islice({SKEW}, 10))",
        ["tilings", *SKEW_OPTIONS, "--limit", 10],
    ),
    "a picture of the first": (f"picture(next({SKEW})).svg", ["draw", *SKEW_OPTIONS, "--id", 1]),
    "a random tiling of 100·z(6) in WEEWEW": (f"random_tiling({z(6, 100)}, 'WEEWEW')", None),
}


def _command(arguments):
    return [*KEYDREAMS, *map(str, arguments)]


def _call(call):
    return [sys.executable, "-c", SETTING + call]


def reach():
    for what, (call, arguments) in REQUESTS.items():
        commands = [_call(call), *([_command(arguments)] if arguments else [])]
        seconds, peak = map(max, zip(*map(time_and_memory, commands), strict=True))
        yield Result(what, f"{peak / 1e9:.2f} GB", seconds, " s", most=10 if peak < 1e9 else 0)


def ehrhart():
    seconds, peak = time_and_memory(_call(f"ehrhart_polynomial({z(8)})"))
    yield Result("Ehrhart polynomial of z(8)", f"{peak / 1e9:.2f} GB", seconds, " s", most=5)
    with TemporaryDirectory() as folder:
        for n, most in (6, 10), (7, 180):
            source = Path(folder, "alphas.txt")
            source.write_text("".join(f"{alpha}\n" for alpha in permutations(range(n))))
            seconds, peak = time_and_memory(_command(["ehrhart", "--from", source]))
            what = f"`ehrhart` of every permutation of (0,…,{n - 1})"
            yield Result(what, f"{peak / 1e9:.2f} GB", seconds, " s", most=most)


def against_the_rows():
    call = f"len(kd.branching_coefficient({z(12)}, {span(2, 9)}, 2).args)"
    warm_up = "import scipy.sparse; kd.branching_coefficient((0, 2), (1,), 1)"
    no_sweep = "; from keydreams.methods import only; (rows := only('arrays')).__enter__()"
    rows, columns = timed_alone(call, warm_up + no_sweep, rounds=1), timed_alone(call, warm_up)
    assert rows[1] == columns[1]
    yield ratio("c of z(12), (2,…,9), a = 2: rows / columns", rows[0], columns[0], least=100)


def against_lie():
    """The degree is 8 and the value at 0 is 1, so eight dilations determine the polynomial."""
    if not shutil.which("lie"):
        print("LiE is not installed, so no Ehrhart polynomial is compared with it.")
        return
    alpha, warm_up = (1, 0, 3, 2, 4), "f = kd.ehrhart_polynomial((0, 1, 2))"
    dilations = [tuple(k * part for part in alpha) for k in range(1, 9)]
    theirs, total = rivals.lie(dilations, size="(%s * null(4, 1)) | [0]")
    ours, _ = timed_alone(f"len(kd.ehrhart_polynomial({alpha}).args)", warm_up)
    values = f"sum(int(kd.ehrhart_polynomial({alpha}).subs('k', k)) for k in range(1, 9))"
    assert timed_alone(values, warm_up, rounds=1)[1] == total
    yield ratio("Ehrhart polynomial of (1,0,3,2,4): LiE / ours", theirs, ours, least=100)


def measure():
    for part in reach, ehrhart, against_the_rows, against_lie:
        yield from part()
