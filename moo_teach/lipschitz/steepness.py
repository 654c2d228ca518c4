"""The steepness of an objective, as a formula: the size of its gradient in the dual norm."""

from functools import reduce
from typing import TypeAlias

import numpy as np
import sympy as sp

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.calculus.branches import settled
from moo_teach.calculus.model import Model
from moo_teach.calculus.primitives import Larger, Length, Magnitude
from moo_teach.errors import MooTeachError

Norm: TypeAlias = int | float | str
NORMS: dict[Norm, Norm] = {1: 1, "1": 1, 2: 2, "2": 2, "inf": "inf", "max": "inf", np.inf: "inf"}


def read_norm(norm: Norm) -> Norm:
    """1, 2 or "inf", from any of their spellings."""
    if not np.isscalar(norm) or isinstance(norm, bool) or norm not in NORMS:
        raise MooTeachError(f"norm must be 1, 2 or 'inf', but is {arguments.shown(norm)}.")
    return NORMS[norm]


def no_constant(model: Model, objective: int, place: Array, why: str) -> MooTeachError:
    return MooTeachError(
        f"No Lipschitz constant for {model.describe(objective)} near {model.place(place)}: {why}. "
        "Change the bounds to leave that place out, or use pareto_front(problem) or "
        "solve(..., method='branch_and_bound'), which need no constant."
    )


def on_free_variables(model: Model, objective: int) -> sp.Expr:
    """The objective as it is on the box, with the value put in for each variable that equal bounds fix."""
    sides = zip(model.variables, model.lower, model.upper)
    fixed = {x: sp.Rational(low) for x, low, high in sides if low == high}
    return settled(model.on_box[objective], model.variables, model.box, fixed, kinks=True)


def _size(u: sp.Expr) -> sp.Expr:
    return abs(u) if u.is_Rational else Magnitude(u)


def steepness(model: Model, objective: int, norm: Norm) -> sp.Expr:
    """The most that f can change for each unit of distance, in any direction from a point.

    That is Σ|∂f/∂xⱼ| for distances in the max-norm, the gradient's length for the 2-norm, and
    max|∂f/∂xⱼ| for the 1-norm.
    """
    formula = on_free_variables(model, objective)
    partials = [formula.diff(x) for x in model.variables]
    partials = [partial for partial in partials if partial != 0]
    if len(partials) < 2:
        return _size(sp.Add(*partials))
    # A factor that is enclosed once, outside the norm, gives a tighter result than one in every term.
    factors = [set(sp.Mul.make_args(partial)) for partial in partials]
    shared = set.intersection(*factors)
    common = sp.Mul(*shared)
    # Dividing by `common` would not do: SymPy turns 2(u + 1) into 2u + 2, which no longer cancels u + 1.
    rest = [sp.Mul(*(own - shared)) for own in factors]
    if norm == 2:
        return _size(common) * Length(*rest)
    if norm == 1:
        return _size(common) * reduce(Larger, map(_size, rest))
    return _size(common) * sp.Add(*map(_size, rest))
