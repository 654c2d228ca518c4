"""The reasons for which a box, or all but one face of it, can go. Each holds in spite of rounding."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.feasible_set import FAILS
from moo_teach.certify.cut import balance, highest_uncovered, weighted_floor
from moo_teach.certify.enclosure import Enclosure
from moo_teach.certify.incumbents import Incumbents
from moo_teach.comparing import beaten


def infeasible(enclosure: Enclosure) -> Array:
    """For each box: is some constraint proved to fail throughout it?"""
    least_excess = enclosure.excesses.lo  # a row for each box, a column for each constraint
    fails = np.where(enclosure.strict, least_excess >= 0, least_excess > 0)
    return fails.any(axis=1)


def exactly_infeasible(enclosure: Enclosure) -> Array:
    """For each box: does it fix all the variables of some constraint, at values that break it?

    Rounding cannot tell whether 0.1n < 0.3 holds at n = 3. Exact arithmetic can.
    """
    space = enclosure.space
    feasible_set = space.model.feasible_set
    in_doubt = (enclosure.excesses.lo <= 0) & (enclosure.excesses.hi >= 0)
    result = np.zeros(enclosure.boxes.size, dtype=bool)
    if not in_doubt.any():
        return result
    has_a_free_variable = space.free_variables(enclosure.boxes) @ feasible_set.uses.T
    to_judge = in_doubt & ~has_a_free_variable
    rows = to_judge.any(axis=1)
    if rows.any():
        verdicts = feasible_set.verdicts(space.points(enclosure.centres[rows]), only=to_judge[rows])
        result[rows] = (to_judge[rows] & (verdicts == FAILS)).any(axis=1)
    return result


def covered(lower_bounds: Array, incumbents: Incumbents, epsilon: Array) -> Array:
    """For each box: is one incumbent z less than ε worse than all of it, in every objective?"""
    # f(z) ≤ upper bound < lower bound + ε ≤ f(x) + ε for every x in the box.
    # The sum is rounded, but a float below the rounded sum is below the exact one too.
    return beaten(lower_bounds + epsilon, by=incumbents.upper_bounds)


def dominated(lower_bounds: Array, incumbents: Incumbents) -> Array:
    """For each box: is one incumbent no worse than all of it in every objective, and better in one?"""
    just_above = np.nextafter(lower_bounds, np.inf)  # to be below this is to be at most the lower bound
    result = np.zeros(len(lower_bounds), dtype=bool)
    for better_in in np.eye(lower_bounds.shape[1], dtype=bool):
        result |= beaten(np.where(better_in, lower_bounds, just_above), by=incumbents.upper_bounds)
    return result


def cut_off(enclosure: Enclosure, incumbents: Incumbents, epsilon: Array) -> Array:
    """For each box: does a weighted sum show that all its feasible points are covered?

    This takes one or two objectives, and an enclosure with slopes. For any weights w ≥ 0 and λ ≥ 0:

    1. A feasible x has excesses g(x) ≤ 0, so w·f(x) ≥ w·f(x) + λ·g(x) ≥ `least` throughout the box.
    2. An x of the box that is not covered has w·f(x) ≤ `most`.

    If most < least, no x does both.
    """
    weights = balance(enclosure)
    least = weighted_floor(enclosure, weights)
    most = highest_uncovered(enclosure, incumbents, epsilon, weights[: enclosure.objectives].T)
    return np.asarray(most < least)


def flatten(enclosure: Enclosure, slack: Array | None) -> Boxes:
    """Shrink each box to a face that is as good as the whole box, where its slopes show one.

    If nothing gets worse as xⱼ falls, any feasible x of the box can slide down to the lower face, and
    stays feasible and as good. Likewise upwards. On the way an objective may lose up to `slack` in all.
    With None it may lose nothing and one objective must gain, so that no Pareto-optimal x is lost.
    """
    low, high = enclosure.boxes
    down = _can_slide(enclosure, least_gain=enclosure.slopes.lo, slack=slack)
    up = _can_slide(enclosure, least_gain=-enclosure.slopes.hi, slack=slack) & ~down
    return Boxes(np.where(up, high, low), np.where(down, low, high))


def _can_slide(enclosure: Enclosure, least_gain: Array, slack: Array | None) -> Array:
    """(boxes, variables). Formula i falls by at least least_gain[i, j] for each unit that xⱼ slides."""
    m = enclosure.objectives
    harmless = (least_gain >= 0) | ~enclosure.matters[:, None]
    if slack is None:
        some_objective_gains = (least_gain[:m] > 0).any(axis=0)
        return np.asarray(harmless.all(axis=0) & some_objective_gains).T
    # Each variable slides at most once, since its side then has no width. So each may use 1/n of the slack.
    reach = enclosure.reach
    greatest_loss = -least_gain[:m] * (reach.high - reach.low).T
    harmless[:m] |= greatest_loss < (slack / reach.low.shape[1])[:, None, None]
    return np.asarray(harmless.all(axis=0)).T
