"""What the points do not cover yet, and what the cuts rule out.

A value y is covered if some point's upper bound z has z < y + ε. If it is not, then y + ε ≤ u for one of the
*corners* u of the region that no z is below. A cut w·y ≥ c, with w ≥ 0, *closes* u if w·(u − ε) < c: then no
feasible value lies at or below u − ε. Once every corner is closed, every feasible x is covered.
"""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import ONE_ULP, UNDERFLOW
from moo_teach.comparing import frontier

MOST_PAIRS = 2**20  # of corners and cuts that are compared at once


class Cuts:
    """Proved inequalities weights[k]·f(x) ≥ levels[k], for every feasible x."""

    def __init__(self, objectives: int) -> None:
        self.weights = np.empty((0, objectives))
        self.levels = np.empty(0)

    def add(self, weights: Array, level: float) -> None:
        if np.isfinite(level) and weights.any():
            self.weights = np.concatenate([self.weights, weights[None]])
            self.levels = np.append(self.levels, level)

    def depths(self, corners: Array, epsilon: Array) -> Array:
        """For each corner u, a proved d: for any d′ > d, no feasible value is at or below u − d′·ε."""
        if len(corners) > 1 and len(corners) * len(self.levels) > MOST_PAIRS:
            return np.concatenate([self.depths(half, epsilon) for half in np.array_split(corners, 2)])
        is_infinite = np.isinf(corners)
        finite = np.where(is_infinite, 0.0, corners)
        rounding = (len(epsilon) + 4) * ONE_ULP
        above_cut = finite @ self.weights.T - self.levels
        above_cut += rounding * (np.abs(finite) @ self.weights.T + np.abs(self.levels)) + UNDERFLOW
        depths = np.maximum(above_cut, 0) / (self.weights @ epsilon) * (1 + rounding)
        # A cut says nothing of a corner that is infinite in an objective that the cut gives weight to.
        depths[(is_infinite @ (self.weights > 0).T) | np.isnan(depths)] = np.inf
        return np.asarray(depths.min(axis=1, initial=np.inf))

    def leave_open(self, corners: Array, epsilon: Array) -> Array:
        """The corners that no cut closes."""
        return corners[~(self.depths(corners, epsilon) < 1)]


def whole_space(objectives: int) -> Array:
    return np.full((1, objectives), np.inf)


def with_point(corners: Array, z: Array, cuts: Cuts, epsilon: Array) -> Array:
    """The open corners after a point with the upper bounds z has been added.

    Take v ≤ u. If z is not below v, then vᵢ ≤ zᵢ for some i. So v is at most u with zᵢ in place of uᵢ.
    """
    is_split = (z < corners).all(axis=1)
    if not is_split.any():
        return corners
    parents = corners[is_split]
    children = np.concatenate([np.where(one, z, parents) for one in np.eye(len(z), dtype=bool)])
    children = children[frontier(-children)]  # a corner below another adds nothing
    return np.concatenate([corners[~is_split], cuts.leave_open(children, epsilon)])


def open_corners(upper_bounds: Array, cuts: Cuts, epsilon: Array) -> Array:
    """The corners that these points and cuts leave open. If there are none, the points cover the front."""
    corners = whole_space(upper_bounds.shape[1])
    for z in upper_bounds:
        corners = with_point(corners, z, cuts, epsilon)
    return corners
