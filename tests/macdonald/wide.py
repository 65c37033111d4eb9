"""`make check-macdonald`: the rule for the rows of E_α, over wider ranges than the quick tests.

It stops at the first counterexample, and smaller cases come first. A number after the command is
the seed of the random point, which is otherwise new in each run.
"""

import sys
from functools import partial
from random import Random, randrange

import keydreams as kd
from tests.macdonald import claims
from tests.support import compositions

IN_SYMBOLS = [(2, 6), (3, 4), (4, 3), (5, 1)]
AT_A_POINT = [(2, 30), (3, 10), (4, 5), (5, 3), (6, 2), (7, 1), (8, 1), (9, 1), (10, 1)]
SAMPLED = [(4, 10, 40), (5, 6, 40), (6, 4, 40), (7, 3, 20), (8, 2, 20)]
EVERY_TYPE = [(2, 4), (3, 3), (4, 2)]
SUB_TILES = [(3, 6), (4, 4), (5, 2), (6, 1)]


def check(what, claim, ranges):
    for n, part, *sample in ranges:
        every = compositions(n, part)
        chosen = Random(n).sample(every, *sample) if sample else every
        for alpha in sorted(chosen, key=sum):
            claim(alpha)
        print(f"{what}: holds for {len(chosen):,} α with {n} parts ≤ {part}", flush=True)


def main(seed):
    at_a_point = partial(claims.rule_at_a_random_point, seed=seed)
    check(f"the rule at the point of seed {seed}", at_a_point, AT_A_POINT + SAMPLED)
    check("the rule in q and t", claims.rule_in_symbols, IN_SYMBOLS)
    check("every type in q and t", claims.every_type, EVERY_TYPE)
    check("the sub-tiles at q = 0", claims.sub_tiles_at_q_zero, SUB_TILES)


if __name__ == "__main__":
    if not __debug__:
        sys.exit("The claims are assertions, which python -O leaves out.")
    with kd.unlimited():
        main(int(sys.argv[1]) if sys.argv[1:] else randrange(10**9))
