"""The incumbents: the best points found so far. Only they can show that a box is of no use."""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.space import Space
from moo_teach.comparing import beaten, frontier

MANY = 1000  # past so many incumbents, more of them cost more time than they save, so
LEAST_GAIN = 1 / 32  # a new one must then gain this share of ε
MOST_EXACT = 100  # real points in a round that slow, exact arithmetic may prove feasible


class Incumbents(NamedTuple):
    """Points proved feasible, with proved upper bounds on their minimised objectives.

    No row of bounds dominates another, and the rows are in order of the first objective.
    """

    X: Array
    upper_bounds: Array

    @property
    def ceiling(self) -> Array:
        """The name of `upper_bounds` in version 0.2."""
        return self.upper_bounds

    def take(self, rows: Array) -> "Incumbents":
        return Incumbents(self.X[rows], self.upper_bounds[rows])

    def joined_by(self, X: Array, upper_bounds: Array) -> "Incumbents":
        """Those of the old points and the new that no other dominates."""
        everyone = Incumbents(np.concatenate([self.X, X]), np.concatenate([self.upper_bounds, upper_bounds]))
        best = np.flatnonzero(frontier(everyone.upper_bounds))
        order = np.argsort(everyone.upper_bounds[best, 0], kind="stable")
        return everyone.take(best[order])


def no_incumbents(space: Space) -> Incumbents:
    return Incumbents(space.box.low[:0], np.empty((0, space.objectives)))


def _proved_feasible(space: Space, X: Array, most_excess: Array, wanted: Array) -> Array:
    """Which of the `wanted` points are feasible? An excess below 0 proves it, and so may exact arithmetic."""
    feasible = wanted & (most_excess < 0).all(axis=1)
    on_a_boundary = np.flatnonzero(wanted & ~feasible)
    if not space.integers.any():  # whole points often lie exactly on a boundary, so they are all tried
        on_a_boundary = on_a_boundary[:MOST_EXACT]
    if len(on_a_boundary):
        feasible[on_a_boundary] = space.model.feasible_set.proved(space.points(X[on_a_boundary]))
    return np.asarray(feasible)


def with_candidates(
    space: Space, incumbents: Incumbents, X: Array, bounds: Interval, epsilon: Array | float = 0.0
) -> tuple[Incumbents, int]:
    """The incumbents after new points with these enclosures have competed, and the evaluations it took."""
    m = space.objectives
    least_gain = epsilon * LEAST_GAIN if len(incumbents.X) > MANY else 0.0
    may_be_feasible = (bounds.lo[:, m:] <= 0).all(axis=1)
    hopeful = may_be_feasible & ~beaten(bounds.hi[:, :m] + least_gain, by=incumbents.upper_bounds)
    X = X[hopeful]
    bounds = bounds.at(hopeful)
    evaluations = 0
    if space.parts:  # the claim is about the problem's own point, whose sum may differ by rounding
        own = space.points(X)
        bounds = space.model.program.enclose(*Boxes(own, own).widened(space.model.feasible_set.edges))
        evaluations = len(X)
    # The bound is raised by its own width. A point that ties with this one can then take its place later.
    upper_bounds = (bounds.hi + (bounds.hi - bounds.lo))[:, :m]
    good = _proved_feasible(space, X, bounds.hi[:, m:], wanted=np.isfinite(upper_bounds).all(axis=1))
    return incumbents.joined_by(X[good], upper_bounds[good]), evaluations
