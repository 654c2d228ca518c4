"""What a set of linear inequalities implies. SciPy proposes multipliers, and fractions check them.

Each inequality is a polynomial of degree 1 that is at most 0. Any sum of them, with multipliers that are not
negative, is at most 0 too.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.quadratic import Polynomial, total

LEAST_MULTIPLIER = 1e-7  # as a share of the largest: a smaller one is the solver's rounding
LARGEST_DENOMINATOR = 10**6  # of a multiplier that is to be exact
LEAST_ROOM = 1e-7  # a point with less room in some inequality may be on its boundary
HUGE = Fraction(10**300)  # a larger constant would not fit a float
SAMPLES = 256  # random points that usually show at once that the inequalities have an inside


def _as_arrays(
    rows: Sequence[Polynomial], variables: Sequence[sp.Symbol]
) -> tuple[Array, Array, list[Fraction]]:
    """A and b for A·x + b ≤ 0 in floats, with each row divided by its scale; and those scales."""
    column = {x: j for j, x in enumerate(variables)}
    table = np.zeros((len(rows), len(variables) + 1))
    scales = []
    for entries, row in zip(table, rows):
        scale = max([abs(c) for monomial, c in row.items() if monomial], default=Fraction(1))
        scales.append(scale)
        for monomial, c in row.items():
            entries[column[monomial[0]] if monomial else -1] = float(max(min(c / scale, HUGE), -HUGE))
    return table[:, :-1], table[:, -1], scales


def _combination(rows: Sequence[Polynomial], multipliers: Sequence[Fraction]) -> Polynomial:
    scaled = [{monomial: m * c for monomial, c in row.items()} for row, m in zip(rows, multipliers) if m > 0]
    return total(scaled)


def largest_size(rows: Sequence[Polynomial]) -> dict[sp.Symbol, Fraction]:
    """A proved bound on |x| for each variable that the inequalities confine.

    A linear program gives multipliers whose sum is nearly ±xⱼ − c. The small rest r of that sum gives
    ±xⱼ ≤ c + Σ|r|·S, where S is the largest |x| of a feasible point. So S ≤ max c / (1 − max Σ|r|).
    """
    from scipy.optimize import linprog

    variables = sorted({monomial[0] for row in rows for monomial in row if monomial}, key=str)
    if not variables:
        return {}
    A, b, scales = _as_arrays(rows, variables)
    proofs: dict[sp.Symbol, list[Polynomial]] = {}
    for x, direction in zip(variables, np.eye(len(variables))):
        proofs[x] = []
        for sign in (1, -1):
            found = linprog(-sign * direction, A_ub=A, b_ub=-b, bounds=(None, None))
            if found.status != 0:
                del proofs[x]
                break
            multipliers = [Fraction(-m) / scale for m, scale in zip(found.ineqlin.marginals, scales)]
            proofs[x].append(total([_combination(rows, multipliers), {(x,): Fraction(-sign)}]))

    # A proof whose rest uses a variable without a bound is of no use.
    while unsupported := [x for x in proofs if not _uses_only(proofs[x], set(proofs))]:
        for x in unsupported:
            del proofs[x]
    rests = [rest for pair in proofs.values() for rest in pair]
    feedback = max((sum(abs(c) for monomial, c in rest.items() if monomial) for rest in rests), default=1)
    if feedback >= 1:
        return {}
    size = max(abs(rest.get((), Fraction(0))) for rest in rests) / (1 - feedback)
    return {
        x: max(abs(rest.get((), Fraction(0))) for rest in pair) + feedback * size
        for x, pair in proofs.items()
    }


def _uses_only(rests: Sequence[Polynomial], variables: set[sp.Symbol]) -> bool:
    return all(monomial[0] in variables for rest in rests for monomial in rest if monomial)


def hidden_equalities(rows: Sequence[Polynomial], box: dict[sp.Symbol, tuple[float, float]]) -> list[int]:
    """The numbers of some inequalities that can only hold with equality, as when supply just meets demand.

    If positive multiples of some inequalities add up to exactly 0, none of them can be below 0.
    """
    A, b, scales = _as_arrays(rows, list(box))
    low, high = np.transpose(list(box.values()))
    samples = np.random.default_rng(0).uniform(low, high, (SAMPLES, len(box)))
    if (samples @ A.T + b < 0).all(axis=1).any():
        return []
    from scipy.optimize import linprog

    # Find the most room that all the inequalities can have at once.
    with_room = np.column_stack([A, np.ones(len(A))])
    most_room = np.append(np.zeros(len(box)), -1)
    found = linprog(most_room, A_ub=with_room, b_ub=-b, bounds=[(None, None)] * len(box) + [(None, 1)])
    if found.status != 0 or abs(found.x[-1]) > LEAST_ROOM * max(1, np.abs(b).max()):
        return []
    weights = -found.ineqlin.marginals
    tight = np.flatnonzero(weights > LEAST_MULTIPLIER * weights.max()).tolist()
    ratios = [
        Fraction(weights[k]) / scales[k] / (Fraction(weights[tight[0]]) / scales[tight[0]]) for k in tight
    ]
    multipliers = [ratio.limit_denominator(LARGEST_DENOMINATOR) for ratio in ratios]
    if min(multipliers) > 0 and not _combination([rows[k] for k in tight], multipliers):
        return tight
    return []
