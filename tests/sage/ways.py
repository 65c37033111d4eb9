"""Our ways to answer each question of `values`."""

from collections import Counter
from functools import cache, reduce

import sympy

import keydreams
from keydreams.model.types import types
from keydreams.translations.edelman_greene import key_expansions
from tests.macdonald import claims
from tests.sage.values import demazure_word


def mixed_type(alpha):
    """A type with rows of both kinds, so that the moves are compared too."""
    return ("WE" * len(alpha))[: len(alpha)]


def tilings(alpha):
    return keydreams.tilings(alpha, mixed_type(alpha))


def expansion_of(template, basis):
    return lambda *indices: keydreams.expand(template.format(*map(list, indices)), basis).items()


@cache
def _stored_rule(n):
    return list(key_expansions(n))


def stored_schubert_rule(w):
    """The rows that a dataset's table `schubert` is made of."""
    return [(alpha, c) for own, alpha, c in _stored_rule(len(w)) if own == tuple(w)]


def table(name, alphas, *columns):
    found = keydreams.table(name, alphas)
    return zip(*(found[column].to_pylist() for column in columns), strict=True)


def terms_in(name):
    return lambda alpha: table(name, [alpha], "weight", "coefficient")


def key_by_a_word(alpha):
    highest = {tuple(sorted(alpha, reverse=True)): 1}
    return keydreams.demazure(highest, demazure_word(alpha)).items()


def weights_of_listed_tilings(alpha):
    found = keydreams.table("tilings", [alpha], tau=mixed_type(alpha))
    return Counter(map(tuple, found["weight"].to_pylist())).items()


def ways_of(operator):
    """On a dictionary along the word, the same a letter at a time, and on SymPy's polynomial."""

    def by_sympy(items, word):
        xs = sympy.symbols(f"x1:{len(items[0][0]) + 1}")
        image = operator(sympy.Poly(dict(items), *xs).as_expr(), word)
        return [(exponents, int(c)) for exponents, c in sympy.Poly(image, *xs).terms() if c]

    return [
        lambda items, word: operator(dict(items), word).items(),
        lambda items, word: reduce(operator, reversed(word), dict(items)).items(),
        by_sympy,
    ]


def images(operator, alpha):
    for tiling in tilings(alpha):
        for i in range(1, len(alpha)):
            if image := operator(tiling, i):
                assert (image.alpha, image.tau) == (alpha, tiling.tau)
                yield keydreams.tableau(tiling), i, keydreams.tableau(image)


def both_keys(tiling_or_tableau):
    return keydreams.left_key(tiling_or_tableau), keydreams.right_key(tiling_or_tableau)


def classes_from_tilings(alphas):
    for alpha in alphas:
        found = keydreams.table("tilings", [alpha], tau=mixed_type(alpha))
        for row in found.to_pylist():
            tiling = keydreams.Tiling(row["levels"], row["tau"])
            yield row["alpha"], row["weight"], keydreams.right_key(tiling)


def in_terms(f):
    for exponents, c in f.items():
        yield exponents, *(sorted(part.terms()) for part in (c.above, c.below))


def macdonald_by_every_type(alpha):
    first, *others = (claims.sum_of_tilings(alpha, tau) for tau in types(len(alpha)))
    return in_terms(first) if all(other == first for other in others) else []


OUR_WAYS = {
    "key": [
        lambda alpha: keydreams.key_terms(alpha).items(),
        terms_in("weights"),
        key_by_a_word,
        weights_of_listed_tilings,
    ],
    "atom": [lambda alpha: keydreams.atom_terms(alpha).items(), terms_in("atoms")],
    "coefficient": [lambda alpha, exponents: [keydreams.key_coefficient(alpha, exponents)]],
    "key_in_atoms": [expansion_of("k{}", "atom")],
    "product_in_keys": [expansion_of("k{}*k{}", "key")],
    "product_in_atoms": [expansion_of("k{}*k{}", "atom")],
    "schubert": [lambda w: keydreams.schubert_terms(w).items()],
    "schubert_in_keys": [expansion_of("s{}", "key"), stored_schubert_rule],
    "schubert_product": [expansion_of("s{}*s{}", "schubert")],
    "key_in_schuberts": [lambda a: keydreams.expand(keydreams.key_terms(a), "schubert").items()],
    "demazure": ways_of(keydreams.demazure),
    "divided_difference": ways_of(keydreams.divided_difference),
    "tableaux": [lambda alpha: [(keydreams.tableau(t), *both_keys(t)) for t in tilings(alpha)]],
    "tableau_keys": [lambda rows: [both_keys(rows)]],
    "arrows": [
        lambda alpha: images(keydreams.crystal_f, alpha),
        lambda alpha: [arrow[::-1] for arrow in images(keydreams.crystal_e, alpha)],
    ],
    "macdonald": [lambda alpha: in_terms(claims.polynomial(alpha)), macdonald_by_every_type],
    "weights_table": [lambda alphas: table("weights", alphas, "alpha", "weight", "coefficient")],
    "atoms_table": [lambda alphas: table("atoms", alphas, "alpha", "weight", "coefficient")],
    "classes_table": [
        lambda alphas: table("bijections", alphas, "alpha", "weight", "right_key"),
        classes_from_tilings,
    ],
    "branching_table": [
        lambda alphas: table(
            "branching", alphas, "alpha", "a", "m", "beta", "weight", "coefficient"
        )
    ],
}
