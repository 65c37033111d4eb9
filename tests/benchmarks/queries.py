"""The macros on the core of (8,4), and on a full dataset beside those of the last release."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from statistics import median

import keydreams
from tests.benchmarks.builds import QUERIES, slowest_query
from tests.benchmarks.datasets import built
from tests.benchmarks.measuring import Result, duration, ratio, timed, usage
from tests.benchmarks.released import VERSION, released
from tests.support import KEYDREAMS, ROOT, bounds

COEFFICIENT = "SELECT branching_coefficient([1,0,3,2,4,0,4,3], [1,2,3,4], 2)"
COEFFICIENTS = """
    SELECT branching_coefficient(parts, parts[3:6], 2)
    FROM (FROM compositions WHERE length = 8 ORDER BY hash(alpha_id) LIMIT 1000)
"""
TILINGS = "FROM tilings_of([1,0,2,4,0,3,1,2], 'WEEWEWWE')"
REPEATS = """
    SELECT sum(strlen(key_polynomial(parts)))
    FROM (SELECT [k % 5, 1, 0, 2, 1, 0, 1, 0] AS parts FROM range(100_000) AS numbers(k))
"""
ON_THE_CORE = [
    ("one c_αβ of 8 parts", COEFFICIENT, 1, 0.2),
    ("one c_αβ for each of 1,000 α", COEFFICIENTS, 1000, 5),
    ("`tilings_of`, 13,636 tilings of a mixed type", TILINGS, 13_636, 3),
    ("`branching_pairs` above one β", "FROM branching_pairs(8, 2, 4, [1,0,3,2])", 11_582, 2),
    ("`key_product` of 8 parts", "FROM key_product([0,1,0,2,1,0,2,1], [1,0,0,1,2,0,1,2])", 314, 3),
    ("`levi_terms` of 8 parts", "FROM levi_terms([0,0,0,1,2,3,4,4], 4)", 283, 3),
    ("`key_polynomial` for 100,000 rows that hold 5 α", REPEATS, 1, 3),
]
# A call, the number of α, the same request of `table`, and the greatest ratio of their CPU times.
OVER_A_COLUMN = [
    ("branching_terms(p, 2, 4)", 5000, partial(keydreams.table, "branching", a=2, m=4), 8),
    ("key_terms(p)", 1000, partial(keydreams.table, "weights"), 8),
    ("tilings_of(p, 'WEEWEWWE')", 100, partial(keydreams.table, "tilings", tau="WEEWEWWE"), 12),
]
WHOLE_CUT = """import sys, keydreams, pyarrow.compute
pairs = keydreams.open_dataset(sys.argv[1]).sql("FROM branching_pairs(8, 2, 4)").to_arrow_table()
assert (len(pairs), pyarrow.compute.sum(pairs["tiling_count"]).as_py()) == (11_826_674, 194_358_811)
"""


def _seconds_and_cpu(action):
    start = time.process_time()
    return timed(action)[0], time.process_time() - start


def on_the_core(folder):
    with keydreams.open_dataset(folder) as database:

        def answer(query):
            return database.execute(query).fetchall()

        for what, query, rows, most in ON_THE_CORE:
            assert sum(row != ("0",) for row in answer(query)) == rows
            times = [_seconds_and_cpu(partial(answer, query)) for _ in range(5)]
            seconds, cpu = map(median, zip(*times, strict=True))
            measured = f"{duration(seconds)}, and {duration(cpu)} of CPU"
            yield Result(f"core of (8,4): {what}", measured, seconds, " s", most=most)


def _cpu_and_rows(action):
    """The median of three, as the cost of fresh memory varies widely."""
    times = []
    for _ in range(3):
        start = time.process_time()
        rows = len(action())
        times.append(time.process_time() - start)
    return median(times), rows


def over_a_column(folder):
    with keydreams.open_dataset(folder) as database:

        def as_arrow(query):
            return database.sql(query).to_arrow_table()

        for call, count, table, most in OVER_A_COLUMN:
            database.execute(f"""
                CREATE OR REPLACE TEMP TABLE asked AS SELECT parts AS p
                FROM compositions WHERE length = 8 ORDER BY hash(alpha_id) LIMIT {count}
            """)
            alphas = [alpha for (alpha,) in database.execute("FROM asked").fetchall()]
            table(alphas[:1])  # It imports its kernels.
            ours, rows = _cpu_and_rows(partial(as_arrow, f"FROM asked, {call}"))
            theirs, expected = _cpu_and_rows(partial(table, alphas))
            assert rows == expected
            what = f"core of (8,4): CPU for {count:,} α, `{call}` / `table`"
            yield ratio(what, ours, theirs, most=most)


def whole_cut(folder):
    used = usage([sys.executable, "-c", WHOLE_CUT, str(folder)])
    what = "core of (8,4): `branching_pairs(8, 2, 4)` as Arrow"
    measured = f"{duration(used.seconds)}, and {duration(used.cpu)} of CPU"
    yield Result(what, measured, used.seconds, " s", most=30)
    yield Result(f"{what}, memory", f"{used.peak / 1e9:.1f} GB", used.peak / 1e9, " GB", most=4)


def against_release(folder):
    with released() as environment, tempfile.TemporaryDirectory(dir=ROOT / "data") as old:
        if environment:
            command = map(str, [*KEYDREAMS, "build", "--data", old, *bounds(6, 3)])
            subprocess.run(list(command), env=environment, check=True, capture_output=True)
            what = f"worst of {len(QUERIES)} macro calls on all of (6,3), now / in {VERSION}"
            yield ratio(what, *slowest_query(folder, old, QUERIES), most=1.5)


def measure():
    core = built(8, 4, "--tables", "core").folder
    yield from on_the_core(core)
    yield from over_a_column(core)
    yield from whole_cut(core)
    yield from against_release(built(6, 3).folder)
