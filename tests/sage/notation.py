"""`python -m tests.sage.notation` passes polynomials to a live SageMath, and takes its own back."""

import sys
from fractions import Fraction
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import sympy
from sympy.abc import q, t

import keydreams as kd
from tests.sage.loading import load_sage
from tests.support import compositions, run

STAIRCASE = tuple(range(7))


def loaded(sage, *arguments):
    """What Sage's `load` defines from the output of a command."""
    names = dict(vars(sage))
    with TemporaryDirectory() as folder:
        path = Path(folder) / "answer.sage"
        path.write_text(run(*arguments, "--format", "sage").stdout, encoding="utf-8")
        import_module("sage.repl.load").load(str(path), names)
    return names


def terms(f):
    return {tuple(exponents): c for exponents, c in f.monomial_coefficients().items()}


def sages_key(sage, alpha):
    return sage.KeyPolynomials(sage.QQ, len(alpha))(list(alpha)).expand()


def refuses(f, cause, function=kd.expand):
    try:
        function(f)
    except kd.RequestError as error:
        return cause in str(error)
    return False


def programs(sage):
    """Each claim about `--format sage`, and whether it holds."""
    f = loaded(sage, "key", "0123456")["f"]
    yield "κ_(0,1,…,6) loads", terms(f) == terms(sages_key(sage, STAIRCASE))
    names = loaded(sage, "key", "70000,")
    yield "a large exponent loads", names["kappa_70000"] == names["x1"] ** 70000

    names = loaded(sage, "branch", "1302", "-a", 1, "-m", 2)
    x = names["R"].gens()
    total = sum(c * sages_key(sage, beta)(*x[1:3]) for beta, c in names["c"].items())
    yield "a branching rule adds up", total == sages_key(sage, (1, 3, 0, 2))(*x)

    k, schubert = sage.KeyPolynomials(sage.ZZ), sage.SchubertPolynomialRing(sage.ZZ)
    text, product = "k[1,0,2]*k[0,2,1,0]", k([1, 0, 2]) * k([0, 2, 1])
    yield "an expansion in keys loads", loaded(sage, "expand", text)["f"] == product
    in_atoms = loaded(sage, "expand", text, "--basis", "atom")["f"]
    yield "an expansion in atoms loads", in_atoms.expand() == product.expand()
    monomials = loaded(sage, "expand", text, "--basis", "monomial")["f"]
    expected = sages_key(sage, (1, 0, 2, 0)) * sages_key(sage, (0, 2, 1, 0))
    yield "an expansion in monomials loads", terms(monomials) == terms(expected)
    f = loaded(sage, "expand", "s[2,1,4,3]*s[1,3,2]", "--basis", "schubert")["f"]
    yield "a Schubert expansion loads", f == schubert([2, 1, 4, 3]) * schubert([1, 3, 2])
    yield "zero loads", loaded(sage, "expand", "0")["f"] == 0


def objects(sage):
    """Each claim about reading Sage's polynomials, and whether it holds."""
    k = sage.KeyPolynomials(sage.QQ)
    forms = {
        "an element of the key basis": lambda alpha: k(list(alpha)),
        "its LaTeX": lambda alpha: str(sage.latex(k(list(alpha)))),
        "a polynomial of the infinite ring": lambda alpha: k(list(alpha)).expand(),
        "its text": lambda alpha: str(k(list(alpha)).expand()),
        "its LaTeX in z": lambda alpha: str(sage.latex(k(list(alpha)).expand())),
        "a polynomial in z_0 … z_3": lambda alpha: sages_key(sage, alpha),
        "its dictionary": lambda alpha: sages_key(sage, alpha).monomial_coefficients(),
    }
    alphas = [alpha for alpha in compositions(4, 3) if alpha[-1]]
    for name, form in forms.items():
        yield f"{name} is read", all(kd.expand(form(alpha)) == {alpha: 1} for alpha in alphas)

    x2, x1, _ = sage.PolynomialRing(sage.ZZ, "x2,x1,t").gens()
    yield "variables are known by name", kd.expand(3 * x1**2 * x2) == {(2, 1): 3}
    lone = sage.PolynomialRing(sage.QQ, "x2").gen()
    yield "a ring in one variable is read", kd.expand(lone) == {(0, 1): 1, (1, 0): -1}
    yield "an integer is read", kd.expand(sage.ZZ(3)) == {(0,): 3}
    schubert = sage.SchubertPolynomialRing(sage.ZZ)([2, 1, 4, 3])
    yield "X[2, 1, 4, 3] is read", kd.expand(schubert) == {(1, 0, 1, 0): 1, (2, 0, 0, 0): 1}

    yield "an exact quotient is read", kd.expand((x1**3 - x2**3) / (x1 - x2)) == {(0, 2): 1}
    over_t = sage.PolynomialRing(sage.QQ["t"], "x1,x2")
    yield "a ring over QQ[t] is read", kd.expand(sum(over_t.gens())) == {(0, 1): 1}
    yield "a ring over ZZ[x1] is read", kd.expand(sage.ZZ["x1"]["x2"]("x1 + x2")) == {(0, 1): 1}
    x = sage.InfinitePolynomialRing(sage.ZZ, "x").gen()
    yield "an infinite ring in x is read", kd.expand(x[1] + x[2]) == {(0, 1): 1}
    yield "its x_0 is refused", refuses(x[0] + x[1], "from 0 in SageMath")
    yield "a ring over QQbar is read", kd.expand(2 * sage.QQbar["x1"].gen()) == {(1,): 2}
    yield "another quotient is refused", refuses(x1 / x2, "divides by a polynomial")
    yield "x0 is refused", refuses(schubert.expand(), "from 0 in SageMath")
    yield "a fraction is read", kd.expand(x1 / 2) == kd.expand(k([1]) / 2) == {(1,): Fraction(1, 2)}
    yield "residues are refused", refuses(sage.PolynomialRing(sage.GF(3), "x1").gen(), "mod 3")
    schur = sage.SymmetricFunctions(sage.ZZ).schur()[2, 1]
    yield "a Schur function is refused", refuses(schur, "must be a polynomial")


def parameters(sage):
    """Each claim about coefficients in q and t, and whether it holds."""
    field = sage.QQ["q,t"].fraction_field()
    sages_q, sages_t = field.gens()
    c, expected = sages_q / (1 - sages_t), {(1,): q / (1 - t)}
    forms = {
        "a ring over Q(q,t)": c * field["x1,x2"].gen(),
        "a quotient in q, t and x1": sage.QQ["q,x1,t"].fraction_field()("q*x1/(1 - t)"),
        "a sum of keys": c * sage.KeyPolynomials(field)([1]),
        "a dictionary": {(1,): c},
    }
    for name, f in forms.items():
        yield f"{name} is read", kd.expand(f) == expected
    unit, x1 = sage.LaurentPolynomialRing(sage.ZZ, "q,x1").gens()
    yield "1/q is read", kd.expand(x1 * unit**-1) == {(1,): 1 / q}
    yield "1/x1 is refused", refuses(unit * x1**-1, "divides by a polynomial")
    over_u = sage.QQ["u"]["x1"]("u*x1")
    yield "u is refused", refuses(over_u, "but one is u")
    named = kd.expand(over_u, parameters=over_u.base_ring().gen())
    yield "u is read once named", named == {(1,): sympy.Symbol("u")}
    for wrong, cause in (sage.GF(3)(2), "mod 3"), (sage.RDF(2), "it holds 2.0"):
        yield f"{wrong} of {wrong.parent()} is no coefficient", refuses({(1,): wrong}, cause)

    macdonald = import_module("sage.combinat.sf.ns_macdonald").E
    keys = sage.KeyPolynomials(field)
    for alpha in [0, 0], [2], [1, 0, 0], [0, 2, 0], [1, 0, 2]:
        f = macdonald(alpha)
        in_z = keys.polynomial_ring().gen()
        in_keys = keys(f(*(in_z[i] for i in range(len(alpha)))))
        found = sum(field(str(c)) * keys(list(index)) for index, c in kd.expand(f).items())
        yield f"E{alpha} is expanded", found == in_keys
    for basis in "key", "atom", "schubert", "monomial":
        text = "q*x2/(1 - q*t)^2 - x1/2"
        f = loaded(sage, "expand", text, "--basis", basis)["f"]
        difference = kd.demazure(f, []) - sympy.sympify(text)
        yield f"q and t load in the basis {basis}", sympy.cancel(difference) == 0
    f = loaded(sage, "expand", "x1/2")["f"]
    yield "a fraction loads", f == sage.KeyPolynomials(sage.QQ)([1]) / 2


def sequences(sage):
    """Each claim about Sage's objects as α and as words, and whether it holds."""
    triples = sage.cartesian_product([sage.ZZ] * 3)
    kinds = sage.Composition, sage.vector, sage.Word, sage.IntegerVectors(), sage.Family, triples
    for kind in kinds:
        yield f"{kind([1, 0, 2])!r} is an α", kd.key_terms(kind([1, 0, 2])) == kd.key_terms("102")
    for wrong in sage.Set([2, 0, 1]), sage.ZZ["x"]([1, 0, 2]):
        yield f"{wrong} is no α", refuses(wrong, "must be a sequence", kd.key_terms)

    exponents = import_module("sage.rings.polynomial.polydict").ETuple
    for kind in *kinds, exponents:
        word = kind([1, 2, 1])
        yield f"{word!r} is a word", kd.divided_difference("x1^2*x2", word) == 1
    for kind in exponents, sage.IntegerVectors(), sage.Composition, triples:
        key = kind([3, 2, 1])
        yield f"{key!r} are exponents", kd.expand({key: 1}) == {(3, 2, 1): 1}
    schur = sage.SymmetricFunctions(sage.ZZ).schur()
    for g in sage.SchubertPolynomialRing(sage.ZZ)([2, 1]), schur[2, 1]:
        yield f"the indices of {g} are no exponents", refuses(g.monomial_coefficients(), "each key")
    for w in sage.Derangements(2)[0], sage.SymmetricGroup(2).gen():
        yield f"{w} is no word", refuses(w, "is a permutation", partial(kd.demazure, "x1"))

    f = sage.KeyPolynomials(sage.ZZ, 3)([2, 1, 0])
    for operator in kd.demazure, kd.divided_difference:
        is_refused = refuses(sage.Permutation([2, 1, 3]), "is a permutation", partial(operator, f))
        yield f"{operator.__name__} takes no permutation for a word", is_refused
    yield "a type is named", refuses({sage.Permutation([2, 1]): 1}, "of the type Permutation:")
    yield "4/2 is a letter", kd.demazure(f, sage.ZZ(4) / 2) == kd.demazure(f, 2)
    images = [(kd.demazure(f, w.reduced_word()[::-1]), f.pi(w)) for w in sage.Permutations(3)]
    yield "the advised word gives pi(w)", all(g == kd.demazure(h, []) for g, h in images)


def main():
    sage, status = load_sage(), 0
    for claims in programs, objects, parameters, sequences:
        for claim, holds in claims(sage):
            print(f"{claim}: {'yes' if holds else 'NO'}")
            status |= not holds
    return status


if __name__ == "__main__":
    sys.exit(main())
