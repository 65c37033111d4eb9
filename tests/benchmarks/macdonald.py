"""`macdonald_terms` against SageMath's `E`, and at two sizes that SageMath does not reach."""

from importlib.util import find_spec

from tests.benchmarks.measuring import Result, duration
from tests.benchmarks.peers import _versus, timed_alone

OURS = "kd.macdonald_terms((0, 1))"
SAGE = """from tests.sage.loading import load_sage
load_sage()
from sage.combinat.sf.ns_macdonald import E
E([0, 1])"""
ALPHA = [0, 2, 1, 3, 0]


def measure():
    if find_spec("sage"):
        theirs = timed_alone(f"len(E({ALPHA}).dict())", SAGE, 3)
        ours = timed_alone(f"len(kd.macdonald_terms({ALPHA}))", OURS)
        yield _versus("E_(0,2,1,3,0) in q and t: SageMath / `macdonald_terms`", theirs, ours, 10)
    else:
        print("SageMath, the extra `sage`, is not installed, so nothing is compared with it.")
    for what, arguments, most in (
        ("E_(0,1,2,3,4) in q and t", "'01234'", 3),
        ("E_(1,0,3,2,5,4) at q = 2, t = 3", "'103254', q=2, t=3", 5),
    ):
        seconds, terms = timed_alone(f"len(kd.macdonald_terms({arguments}))", OURS, 3)
        yield Result(f"{what}, {terms:,} terms", duration(seconds), seconds, " s", most=most)
