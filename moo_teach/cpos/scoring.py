"""Judging a run from outside. The algorithm never uses anything in this file."""

import math
from collections.abc import Sequence

import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.cpos.settings import domain_of
from moo_teach.cpos.solution import Ends, Solution
from moo_teach.cpos.survey import dominated_among, images
from moo_teach.problem import AnyProblem


def reference_set(problem: AnyProblem, points: int = 200_001) -> list[Solution]:
    """Estimate the Pareto set of a problem in one variable from a dense grid, to score a run against.

    This too is an estimate: a region or a gap that is narrower than the grid's spacing can be missed.

    Parameters
    ----------
    problem : Problem or BlackBox
        A problem in one real variable.
    points : int, default 200001
        The number of evenly spaced points to evaluate.

    Returns
    -------
    list of Solution
        Each unbroken stretch of feasible, non-dominated grid points, from left to right.

    Examples
    --------
    >>> import moo_teach as mt
    >>> from moo_teach.cpos import reference_set
    >>> reference_set(mt.Problem(["x^2", "(x - 2)^2"], {"x": (-4, 6)}), points=101)
    [[0, 2]]
    """
    x = np.linspace(*domain_of(problem), arguments.whole(points, "points", least=2))
    good = np.flatnonzero(~dominated_among(images(problem, x)))
    after_gaps = np.flatnonzero(np.diff(good) > 1) + 1
    stretches = np.split(x[good], after_gaps)
    return [Solution(float(stretch[0]), float(stretch[-1])) for stretch in stretches if len(stretch)]


def endpoint_error(found: Sequence[Ends] | Array, true: Sequence[Ends] | Array) -> float:
    """Measure how far the ends of a run's intervals are from those of the true regions.

    Parameters
    ----------
    found, true : sequence of Solution or (low, high)
        The two lists of regions, in any order. They are matched from left to right.

    Returns
    -------
    float
        The largest distance between matching ends. It is infinite if the lists differ in length.

    Examples
    --------
    >>> from moo_teach.cpos import endpoint_error
    >>> endpoint_error([(0.25, 2.5)], [(0, 2)])
    0.5
    >>> endpoint_error([(0, 2)], [(0, 2), (4, 5)])
    inf
    """
    found_ends = _from_left_to_right(found)
    true_ends = _from_left_to_right(true)
    if len(found_ends) != len(true_ends):
        return math.inf
    return float(np.abs(found_ends - true_ends).max(initial=0))


def _from_left_to_right(regions: Sequence[Ends] | Array) -> Array:
    ends = arguments.table(regions, "regions").reshape(-1, 2)
    return np.sort(ends, axis=0)
