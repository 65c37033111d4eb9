"""The largest requests that must answer by default."""

import sys

from tests.benchmarks.measuring import Result, duration, time_and_memory
from tests.support import KEYDREAMS

CALLS = [
    "key_terms(range(8))",
    "table('weights', [range(9)])",
    "count_tilings((5,0,15,10,25,20))",
    "branching_rule((1,0,3,2,5,4,7,6), 3, 2)",
    "random_tiling((1,0,3,2,5,4,7,6,9,8))",
    "key_coefficient((3,0,5,1,7,2,9,4,8,6,11,10), (6,5) * 6)",
    "schubert_terms((1,4,3,2,10,9,8,7,6,5))",
]
CSV = ["key", "0,1,2,3,4,5,6,7,8", "--format", "csv"]


def measure():
    commands = {call: [sys.executable, "-c", f"from keydreams import *; {call}"] for call in CALLS}
    commands[" ".join(CSV)] = [*KEYDREAMS, *CSV]
    for what, command in commands.items():
        seconds, peak = time_and_memory(command)
        yield Result(f"peak memory of `{what}`", duration(seconds), peak / 1e9, " GB", most=4)
