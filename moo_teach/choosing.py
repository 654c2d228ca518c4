"""Rules for choosing one design from a front. Each scores every row of F, and the least score wins.

In F every objective is minimised. `choose` on a result or a table takes the values in the user's own sense.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.labelled import Names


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


class Front(NamedTuple):
    """Non-dominated rows of minimised values, with each one's number, and what the objectives are."""

    F: Array
    rows: Array
    signs: Array  # −1 for an objective that the user maximises
    names: Names


def _by_weights(front: Front, given: Any) -> Array:
    weights = np.array([arguments.real(value, "weights") for value in front.names.each(given, "weights")])
    if (weights < 0).any() or not weights.any():
        raise MooTeachError(
            "weights must not be negative, even for a maximised objective, and one must be above 0."
        )
    return weighted_sum(front.F, weights / weights.max())  # scaled, so that the sum cannot overflow


def _limit(value: Any) -> float:
    is_infinite = isinstance(value, float | np.floating) and math.isinf(value)
    return float(value) if is_infinite else arguments.real(value, "limits")


def _is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))  # a series stores None as NaN


def _by_limits(front: Front, given: Any) -> Array:
    values = front.names.each(given, "limits")
    free = [i for i, value in enumerate(values) if _is_blank(value)]
    if len(free) != 1:
        raise MooTeachError(
            "limits needs None for exactly one objective, the one to optimise, as in [None, 2]."
        )
    limits = [np.inf if i in free else front.signs[i] * _limit(value) for i, value in enumerate(values)]
    scores = within_limits(front.F, np.array(limits), free[0])
    if scores.min() == np.inf:
        columns = zip(front.names.names, (front.F * front.signs).T)
        spans = [f"{name} from {column.min():.4g} to {column.max():.4g}" for name, column in columns]
        raise MooTeachError(
            f"No point meets the limits. The points have {', '.join(spans)}. "
            "Loosen a limit, or solve again with it as a constraint."
        )
    return scores


def _by_aspiration(front: Front, given: Any) -> Array:
    wishes = np.array(
        [arguments.real(value, "aspiration") for value in front.names.each(given, "aspiration")]
    )
    return shortfall(front.F, wishes * front.signs)


def _by_knee(front: Front, given: Any) -> Array:
    if given is not True:
        raise MooTeachError(f"The knee takes no values. Write knee=True, and not {arguments.shown(given)}.")
    ranges = np.ptp(front.F, axis=0)
    return weighted_sum(front.F - front.F.min(axis=0), 1 / np.where(ranges > 0, ranges, 1))


def _by_priority(front: Front, given: Any) -> Array:
    labels = front.names.names
    order: list[Any] = []
    for entry in [given] if isinstance(given, str | set) or not np.iterable(given) else given:
        is_a_place = (
            isinstance(entry, int | np.integer) and not isinstance(entry, bool) and 0 <= entry < len(labels)
        )
        place = entry if is_a_place else labels.index(entry) if entry in labels else None
        if place is None or place in order:
            raise MooTeachError(
                f"lexicographic cannot take {arguments.shown(entry)}. "
                f"List some of {', '.join(labels)}, each once, with the most important first."
            )
        order.append(place)
    order += [place for place in range(len(labels)) if place not in order]
    best_first = np.lexsort(front.F[:, order[::-1]].T)  # lexsort's last key counts most
    return np.argsort(best_first)


RULES = {
    "weights": _by_weights,
    "limits": _by_limits,
    "aspiration": _by_aspiration,
    "knee": _by_knee,
    "lexicographic": _by_priority,
}


def choose(front: Front, rule: str, given: Any) -> int:
    """The number of the row with the least score, under a rule whose values are in the user's own sense."""
    return int(front.rows[RULES[rule](front, given).argmin()])
