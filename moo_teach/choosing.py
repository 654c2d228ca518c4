"""Three rules for choosing one design from a front. Each scores every row of F, and the least score wins.

In F every objective is minimised. `Result.choose` takes the values in the user's own sense.
"""

import math
from typing import Any

import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.problem import Problem, objective_names


def weighted_sum(F: Array, weights: Array) -> Array:
    """Each objective counts in proportion to its weight."""
    return (F * weights).sum(axis=1)


def within_limits(F: Array, limits: Array, free: int) -> Array:
    """The ε-constraint method: one objective counts, and only where the others meet their limits."""
    meets_limits = (limits >= F).all(axis=1)
    return np.where(meets_limits, F[:, free], np.inf)


def shortfall(F: Array, aspiration: Array) -> Array:
    """How far each point falls short in its worst objective, as a share of that objective's range."""
    ranges = np.ptp(F, axis=0)
    varies = ranges > 0  # an objective in which all points agree cannot tell them apart
    shares = (F - aspiration)[:, varies] / ranges[varies]
    return shares.max(axis=1, initial=-np.inf)


def _by_weights(problem: Problem, F: Array, values: list[Any]) -> Array:
    weights = np.array([arguments.real(value, "weights") for value in values])
    if (weights < 0).any() or not weights.any():
        raise MooTeachError(
            "weights must not be negative, even for a maximised objective, and one must be above 0."
        )
    return weighted_sum(F, weights / weights.max())  # scaled, so that the sum cannot overflow


def _limit(value: Any) -> float:
    is_infinite = isinstance(value, float | np.floating) and math.isinf(value)
    return float(value) if is_infinite else arguments.real(value, "limits")


def _by_limits(problem: Problem, F: Array, values: list[Any]) -> Array:
    signs = problem.model.signs
    # A pandas series stores None as NaN.
    free = [
        i for i, value in enumerate(values) if value is None or (isinstance(value, float) and value != value)
    ]
    if len(free) != 1:
        raise MooTeachError(
            "limits needs None for exactly one objective, the one to optimise, as in [None, 2]."
        )
    limits = [np.inf if i in free else signs[i] * _limit(value) for i, value in enumerate(values)]
    scores = within_limits(F, np.array(limits), free[0])
    if scores.min() == np.inf:
        columns = zip(problem.labels, (F * signs).T)
        spans = [f"{name} from {column.min():.4g} to {column.max():.4g}" for name, column in columns]
        raise MooTeachError(
            f"No point meets the limits. The points have {', '.join(spans)}. "
            "Loosen a limit, or solve again with it as a constraint."
        )
    return scores


def _by_aspiration(problem: Problem, F: Array, values: list[Any]) -> Array:
    wishes = np.array([arguments.real(value, "aspiration") for value in values])
    return shortfall(F, wishes * problem.model.signs)


RULES = {"weights": _by_weights, "limits": _by_limits, "aspiration": _by_aspiration}


def choose(problem: Problem, F: Array, rule: str, given: Any) -> int:
    """The row with the least score under a rule whose values are in the user's own sense."""
    values = objective_names(problem).each(given, rule)
    return int(RULES[rule](problem, F, values).argmin())
