"""The library's branching coefficients."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias

from keydreams.counting import engines, row_costs
from keydreams.counting.states import Grid
from keydreams.counting.total_weight import TotalWeight
from keydreams.errors import RequestError
from keydreams.limits import Budget
from keydreams.model.branching import branching
from keydreams.model.compositions import Composition, Parts, Polynomial, as_integer, show
from keydreams.model.types import as_basis
from keydreams.notation.compositions import read_composition
from keydreams.polynomials.symbolic import to_sympy
from keydreams.system.memory import collector_paused

if TYPE_CHECKING:
    from sympy import Expr

Rule: TypeAlias = dict[Composition, Polynomial]


def check_cut(n: int, a: int, m: int) -> None:
    """Refuse variables x_{a+1} … x_{a+m} that are not among the n."""
    if not 0 <= a < a + m <= n:
        raise RequestError(f"branching needs 0 ≤ a < a + m ≤ n, but a = {a}, m = {m} and n = {n}")


def _by_beta(terms: Iterable[tuple[Composition, int]], a: int, m: int) -> Rule:
    """The kernels give each β inside its monomials, in the places of its variables."""
    rule: Rule = defaultdict(dict)
    zeros = (0,) * m
    for exponents, coefficient in terms:
        rule[exponents[a : a + m]][exponents[:a] + zeros + exponents[a + m :]] = coefficient
    return dict(sorted(rule.items()))


def _by_model(grid: Grid) -> Rule:
    rule = branching(grid.alpha, grid.a, grid.m, grid.beta or (), grid.basis)
    return {beta: dict(sorted(f.items(), reverse=True)) for beta, f in rule.items()}


def _by_arrays(grid: Grid, budget: Budget) -> Rule:
    from keydreams.kernels import branching as kernel
    from keydreams.kernels.arrays import batch_of

    terms = kernel.branching(batch_of([grid.alpha]), grid.a, grid.m, grid.beta or (), budget)
    budget.hold(len(terms.owners))
    return _by_beta(terms.items(), grid.a, grid.m)


def _by_columns(grid: Grid, weight: TotalWeight, budget: Budget) -> Rule:
    terms = weight.terms(budget)
    return {grid.beta: terms} if grid.beta else _by_beta(terms.items(), grid.a, grid.m)


def _rule(grid: Grid) -> Rule:
    alpha, beta, tau = grid.alpha, grid.beta or (), "W" * grid.a + "E" * grid.east_rows
    if engines.is_for_the_model(alpha, tau, beta):
        return _by_model(grid)
    budget = Budget(f"the branching of {show(alpha)}", len(alpha))
    plain, arrays = row_costs.branching_costs(alpha, tau, beta)
    if grid.basis == "atom":  # It has no more tilings than the key, and no arrays.
        arrays = engines.NO_ROWS
    rows = min(plain, arrays) if budget.allows(plain) else arrays
    graph = engines.states_if_few(grid, rows, budget)
    weight = TotalWeight(graph) if graph else None
    columns = weight.cost if weight else None
    if weight and weight.cost < rows and budget.allows(weight.cost):
        return _by_columns(grid, weight, budget)
    if rows is plain:
        return _by_model(grid)
    if rows is engines.NO_ROWS:
        budget.refuse(columns or rows)
    if rows > engines.WORTH_A_FORECAST:
        from keydreams.kernels.forecast import branching_costs

        engines.afford_rows(branching_costs(alpha, tau, beta), columns, budget)
    with suppress(OverflowError):
        return _by_arrays(grid, budget)
    return _by_columns(grid, weight or TotalWeight(engines.states(grid, budget)), budget)


def branching_terms(
    alpha: Parts | str,
    a: SupportsIndex,
    m: SupportsIndex,
    *,
    beta: Parts | str | None = None,
    basis: str = "key",
) -> Rule:
    """The terms of each c_αβ that is not zero, in the order of the β, or of one β even if it is.

    Each has n exponents, with zeros for x_{a+1} … x_{a+m}, in descending lexicographic order.

    >>> branching_terms((1, 3, 0, 2), 1, 2, beta=(3, 1))
    {(3, 1): {(2, 0, 0, 0): 1, (1, 0, 0, 1): 1}}
    """
    top, bottom = read_composition(alpha), None if beta is None else read_composition(beta, "β")
    grid = Grid(top, as_integer(a, "a"), as_integer(m, "m"), bottom, as_basis(basis))
    check_cut(len(top), grid.a, grid.m)
    if bottom and len(bottom) != grid.m:
        raise RequestError(f"β = {show(bottom)} must have m = {grid.m} parts")
    is_possible = not bottom or (sum(bottom) <= sum(top) and max(bottom) <= max(top))
    with collector_paused():
        rule = _rule(grid) if is_possible else {}
    return {bottom: rule.get(bottom, {})} if bottom else rule


def branching_coefficient(
    alpha: Parts | str, beta: Parts | str, a: SupportsIndex, *, basis: str = "key"
) -> "Expr":
    """The coefficient in κ_α of κ_β(x_{a+1} … x_{a+m}), where β has m parts.

    With the basis "atom", it is that of the atom of β in the atom of α.

    >>> branching_coefficient((1, 3, 0, 2), (3, 1), 1)
    x1**2 + x1*x4
    """
    top, bottom = read_composition(alpha), read_composition(beta, "β")
    [terms] = branching_terms(top, a, len(bottom), beta=bottom, basis=basis).values()
    [expression] = to_sympy(terms)
    return expression


def branching_rule(
    alpha: Parts | str, a: SupportsIndex, m: SupportsIndex, *, basis: str = "key"
) -> dict[Composition, "Expr"]:
    """Each β with a non-zero c_αβ in κ_α = Σ c_αβ κ_β(x_{a+1} … x_{a+m}), and that coefficient.

    >>> branching_rule((0, 2), 1, 1)
    {(0,): x1**2, (1,): x1, (2,): 1}
    """
    rule = branching_terms(alpha, a, m, basis=basis)
    return dict(zip(rule, to_sympy(*rule.values()), strict=True))
