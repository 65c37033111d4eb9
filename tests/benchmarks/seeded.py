"""Seeded requests of every kind, from tiny ones to hopeless ones, as calls of the library.

As a program, it answers each call that it reads, with whichever keydreams it can import.
"""

import gc
import hashlib
import json
import signal
import sys
import time
from itertools import islice
from random import Random

KINDS = 20
# Lengths and largest parts: for polynomials, and for counts, which reach much further.
SMALL = [(3, 200), (4, 5), (4, 40), (5, 15), (6, 4), (6, 12), (7, 7), (9, 5), (12, 3), (30, 1)]
LARGE = [(5, 1000), (8, 30), (9, 12), (10, 15), (11, 11), (12, 8), (13, 6), (18, 3), (40, 2)]


def _alpha(random, sizes):
    """At random, or nearly in order."""
    n, part = random.choice(sizes)
    alpha = [random.randint(0, part) for _ in range(n)]
    if random.random() < 0.5:
        alpha.sort(reverse=random.random() < 0.3)
        for _ in range(random.randint(0, n // 2)):
            alpha.insert(random.randrange(n), alpha.pop(random.randrange(n)))
    return tuple(alpha)


def _calls(alpha, random):
    n, seed = len(alpha), random.randrange(100)
    tau = "".join(random.choices("WE", k=n))
    rows = random.randint(1, min(n - 1, 8))
    upper, a = tau[:rows], tau[:rows].count("W")
    beta = list(alpha)  # A level that has a tiling, and a weight that has one.
    for kind in upper:
        beta = _level_under(kind, beta, random)
    beta, levels = tuple(beta), [alpha]
    while levels[-1]:
        levels.append(_level_under("W", levels[-1], random))
    weight = tuple(sum(levels[i]) - sum(levels[i + 1]) for i in range(n))
    tiling = f"kd.Tiling({[tuple(level) for level in levels]}, 'W' * {n})"
    small = tuple(min(part, 4) for part in alpha[:7])
    product = f"k{list(small)}*k{random.choices(range(3), k=len(small))}"
    w = tuple(random.sample(range(1, min(n, 11) + 1), min(n, 11)))
    return [
        f"kd.count_tilings({alpha})",
        f"kd.count_tilings({alpha}, basis='atom')",
        f"kd.count_tilings({alpha}, {upper!r}, beta={beta})",
        f"kd.key_coefficient({alpha}, {weight})",
        f"kd.random_tiling({alpha}, {tau!r}, seed={seed})",
        f"kd.random_tiling({alpha}, {tau!r}, seed={seed}, basis='atom')",
        f"kd.random_tiling({alpha}, {upper!r}, beta={beta}, seed={seed})",
        f"kd.tiling_id({tiling})",
        f"list(islice(kd.tilings({alpha}, {tau!r}), 20_000))",
        f"list(islice(kd.tilings({alpha}, {tau!r}, weight={weight}), 2000))",
        f"list(islice(kd.skew_tilings({alpha}, {beta}, {upper!r}), 500))",
        f"kd.branching_terms({alpha}, {a}, {len(beta)}, beta={beta})",
        f"kd.branching_terms({alpha}, {a}, {len(beta)})",
        f"kd.branching_terms({alpha}, {a}, {len(beta)}, basis='atom')",
        f"kd.key_terms({alpha})",
        f"kd.atom_terms({alpha})",
        f"kd.schubert_terms({w})",
        f"kd.demazure({{{weight}: 1, {alpha}: 2}}, {random.choices(range(1, n), k=n)})",
        f"kd.expand({product!r}, {random.choice(['key', 'atom'])!r})",
        f"kd.ehrhart_polynomial({alpha[:7]})",
    ]


def _level_under(kind, top, random):
    """Each pipe that stands past all those before it may rise anywhere since the last such."""
    if kind == "E":
        return [-part for part in _level_under("W", [-part for part in top[::-1]], random)[::-1]]
    return [random.randint(min(part, max(top[:i])), part) for i, part in enumerate(top) if i]


def seeded(number, seed=0):
    random = Random(seed)
    kinds = (k % KINDS for k in range(number))
    sizes = [SMALL + 2 * LARGE] * 12 + [SMALL] * (KINDS - 12)
    return [_calls(_alpha(random, sizes[kind]), random)[kind] for kind in kinds]


def _answer(call, names, seconds):
    """Its seconds of CPU, and a digest of its answer, or "refused" or "slow"."""
    gc.collect()
    start = time.thread_time()
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        found = eval(call, names)
    except names["kd"].RequestError as error:
        assert "too large" in str(error), (call, error)
        return time.thread_time() - start, "refused"
    except TimeoutError:
        return seconds, "slow"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    spent = time.thread_time() - start
    shown = (len(found), list(islice(found.items(), 5000))) if isinstance(found, dict) else found
    return spent, hashlib.sha1(repr(shown).encode()).hexdigest()


def _time_is_up(*_):
    raise TimeoutError


if __name__ == "__main__":
    import keydreams as kd

    sys.set_int_max_str_digits(0)
    signal.signal(signal.SIGPROF, _time_is_up)
    kd.table("branching", [(0, 1)]), kd.key_polynomial((0, 1)), kd.expand("k[0,1]^2")  # Imports.
    gc.freeze()
    for line in sys.stdin:
        call, seconds = json.loads(line)
        print(json.dumps(_answer(call, {"kd": kd, "islice": islice}, seconds)), flush=True)
