"""The questions, each answered by SageMath alone, as a sorted list.

Sage indexes keys and atoms as we do. It numbers variables from 0, and drops the trailing zeros
of an index unless it is told the number of variables. Here every index has all n entries. Its
operators read a word from the left, and its Demazure crystals from the right, as we do.
"""

from collections import defaultdict
from functools import cache
from importlib import import_module

from tests.sage.loading import load_sage


def terms(coefficients, n):
    return sorted(
        [[*map(int, index), *[0] * (n - len(index))], int(c)] for index, c in coefficients.items()
    )


def keys(n):
    sage = load_sage()
    return sage.KeyPolynomials(sage.QQ, n)


def atoms(n):
    sage = load_sage()
    return sage.AtomPolynomials(sage.QQ, n)


def in_basis(basis, f):
    n = f.parent().ngens()
    return terms(basis(n).from_polynomial(f).monomial_coefficients(), n)


@cache
def expanded(basis, alpha):
    return basis(len(alpha))(list(alpha)).expand()


def polynomial(items):
    return keys(len(items[0][0])).polynomial_ring()(dict(items))


def key(alpha):
    return terms(expanded(keys, alpha).dict(), len(alpha))


def atom(alpha):
    return terms(expanded(atoms, alpha).dict(), len(alpha))


def coefficient(alpha, exponents):
    return [int(expanded(keys, alpha)[exponents])]


def key_in_atoms(alpha):
    return in_basis(atoms, expanded(keys, alpha))


def key_product(alpha, beta):
    return expanded(keys, alpha) * expanded(keys, beta)


def product_in_keys(alpha, beta):
    return in_basis(keys, key_product(alpha, beta))


def product_in_atoms(alpha, beta):
    return in_basis(atoms, key_product(alpha, beta))


def schubert_element(w):
    sage = load_sage()
    return sage.SchubertPolynomialRing(sage.QQ)(list(w))


def schubert(w):
    return terms(schubert_element(w).expand().dict(), len(w))


def schubert_in_keys(w):
    sage = load_sage()
    return terms(sage.KeyPolynomials(sage.QQ)(schubert_element(w)).monomial_coefficients(), len(w))


def in_schuberts(f, n):
    """Permutations get fixed points at their ends, up to one length that is at least n."""
    found = f.monomial_coefficients()
    length = max(n, *map(len, found))
    return sorted([[*w, *range(len(w) + 1, length + 1)], c] for w, c in found.items())


def schubert_product(u, v):
    return in_schuberts(schubert_element(u) * schubert_element(v), len(u))


def key_in_schuberts(alpha):
    sage = load_sage()
    return in_schuberts(sage.SchubertPolynomialRing(sage.QQ)(expanded(keys, alpha)), len(alpha))


def along(operator, items, word):
    f = polynomial(items)
    for i in reversed(word):
        f = getattr(import_module("sage.combinat.key_polynomial"), operator)(f, i)
    return terms(f.dict(), len(items[0][0]))


def demazure(items, word):
    return along("isobaric_divided_difference", items, word)


def divided_difference(items, word):
    return along("divided_difference", items, word)


def demazure_word(alpha):
    """The exchanges that sort α, of which the last is the first to act."""
    for i in range(1, len(alpha)):
        if alpha[i - 1] < alpha[i]:
            return [i, *demazure_word([*alpha[: i - 1], alpha[i], alpha[i - 1], *alpha[i + 1 :]])]
    return []


@cache
def demazure_crystal(alpha):
    """Each element, with its tableau."""
    shape = sorted(filter(None, alpha), reverse=True)
    whole = load_sage().crystals.Tableaux(["A", len(alpha) - 1], shape=shape)
    crystal = whole.demazure_subcrystal(whole.module_generators[0], demazure_word(alpha))
    return {element.value: element.value.to_tableau() for element in crystal}


def rows_of(tableau):
    return [list(map(int, row)) for row in tableau]


def content(tableau, n):
    entries = [entry for row in tableau for entry in row]
    return [entries.count(i) for i in range(1, n + 1)]


@cache
def both_keys(tableau, n):
    return content(tableau.left_key_tableau(), n), content(tableau.right_key_tableau(), n)


def tableaux(alpha):
    """Each tableau of the Demazure crystal, with the contents of its left and right keys."""
    found = demazure_crystal(alpha).values()
    return sorted([rows_of(tableau), *both_keys(tableau, len(alpha))] for tableau in found)


def tableau_keys(rows):
    tableau = load_sage().Tableau(rows)
    return [both_keys(tableau, max(map(max, tableau), default=0))]


def arrows(alpha):
    """Each tableau, i and f_i of it, where both lie in the Demazure crystal."""
    crystal = demazure_crystal(alpha)
    return sorted(
        [rows_of(tableau), i, rows_of(crystal[image])]
        for element, tableau in crystal.items()
        for i in range(1, len(alpha))
        if (image := element.f(i)) in crystal
    )


def weights_table(alphas):
    return sorted([alpha, *term] for alpha in alphas for term in key(alpha))


def atoms_table(alphas):
    return sorted([alpha, *term] for alpha in alphas for term in atom(alpha))


def classes_table(alphas):
    """The weight and the right key of each tableau of each α."""
    return sorted(
        [alpha, content(rows, len(alpha)), right]
        for alpha in alphas
        for rows, _, right in tableaux(alpha)
    )


def branches(alpha, a, m):
    """κ_α as a polynomial in the other variables, with each coefficient in keys of the window."""
    inside = defaultdict(list)
    for e, c in key(alpha):
        inside[(*e[:a], *[0] * m, *e[a + m :])].append((tuple(e[a : a + m]), c))
    for weight, items in inside.items():
        for beta, c in in_basis(keys, polynomial(items)):
            yield [alpha, a, m, beta, weight, c]


def branching_table(alphas):
    return sorted(
        row
        for alpha in alphas
        for m in range(1, len(alpha) + 1)
        for a in range(len(alpha) - m + 1)
        for row in branches(alpha, a, m)
    )


def macdonald(alpha):
    """Each exponent of E_α, with the terms of a numerator and a denominator that begins with 1."""
    load_sage()
    found = import_module("sage.combinat.sf.ns_macdonald").E(list(alpha)).dict()
    return sorted(
        [
            list(exponents),
            *(
                terms((f / c.denominator().constant_coefficient()).dict(), 2)
                for f in (c.numerator(), c.denominator())
            ),
        ]
        for exponents, c in found.items()
    )


def records(cases):
    """Sage's answer to each question, in each of the cases that are listed with it."""
    for questions, listed in cases:
        for arguments in listed:
            for question in questions:
                yield {
                    "question": question.__name__,
                    "of": arguments,
                    "answer": question(*arguments),
                }
