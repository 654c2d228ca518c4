"""Branch and bound for the gaps of given points. `audit` runs it.

The gap of a point x̄ is the largest s for which some feasible x is better by s units in every objective:

    gap(x̄) = max over feasible x of  min over i of  (fᵢ(x̄) − fᵢ(x)) / unitᵢ.

Lower end. Any feasible x gives one. We use a lower bound on f(x̄) and an upper bound on f(x).
Upper end. No x in a box gains more than the box's lower bound does. So the gap is at most the larger of its
lower end and the best gain of a box in the pool. A box leaves the pool only if it is infeasible, if a face of
it is as good, or if it can raise no point's gap above that point's lower end. Lower ends never fall, so a
box that has left stays irrelevant.
"""

from collections.abc import Iterator

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.batch import (
    COVERED,
    MOST_PER_BOX,
    MOST_WAITING,
    Batch,
    Examination,
    joined,
    whole_space,
)
from moo_teach.certify.gains import best_gains
from moo_teach.certify.incumbents import no_incumbents
from moo_teach.certify.space import Space
from moo_teach.certify.splitting import distinct, divide
from moo_teach.comparing import beaten, frontier

BATCH = 4096  # boxes halved in a round, or
POOL_SHARE = 8  # one in so many of a large pool, since every round reads the whole pool
RELATIVE_TOLERANCE = 1e-3  # of the gap plus the front's shortest side: the default width of a bracket
SIDE_OF_A_POINT = 1e-9  # of its size: what stands for the shortest side of a front that is one point


def below_some(lower_bounds: Array, thresholds: Array) -> Array:
    """For each box: is its lower bound below one row of the thresholds, in every objective?"""
    return beaten(-lower_bounds, by=-thresholds)


class GapSearch:
    """Brackets the gap of each row of X. The bracket is valid after every round."""

    def __init__(self, space: Space, X: Array, units: Array, tolerance: float | None, budget: int) -> None:
        self.space = space
        self.X = X
        self.units = units
        self.tolerance = tolerance
        self.budget = budget
        self.images = space.model.enclose(Boxes(X, X))
        self.is_rival = space.model.feasible_set.proved(X)  # the points are rivals to one another too
        self.incumbents = no_incumbents(space)
        self.pool = whole_space(space)
        self.lower = np.zeros(len(X))  # a point gains 0 on itself
        self.witness = X
        self.allowed_width = np.zeros(len(X))
        self.evaluations = 0

    def rounds(self) -> Iterator[int]:
        """Halve the boxes that keep a bracket too wide, until none does. Yields the evaluations so far."""
        halves = self.pool.boxes
        others = self.pool.take(slice(0))
        while halves.size and self.pool.boxes.low.size <= MOST_WAITING:
            survivors, flattened = self._examine(halves)
            everything = joined([others, survivors])
            is_new_face = np.concatenate([np.zeros(others.size, dtype=bool), flattened])
            relevant = self._can_raise_a_gap(everything.lower_bounds)
            self.pool = everything.take(relevant)

            shares = self.pool.boxes.shares(self.space.widths)
            chosen = self._to_halve(can_go_on=shares.any(axis=1) | is_new_face[relevant])
            halves, _ = divide(self.pool.boxes.take(chosen), shares[chosen], self.space.integers)
            others = self.pool.take(~chosen)
            yield self.evaluations

    def _examine(self, boxes: Boxes) -> tuple[Batch, Array]:
        """Try the centres as rivals. Returns what is left of the boxes, with flags on the new faces."""
        exam = Examination(self.space, boxes, extra_points=boxes.low[:0])
        self.incumbents = exam.improve(self.incumbents)
        self._raise_lower_ends()
        exam.discard_infeasible()
        exam.discard(~self._can_raise_a_gap(exam.remaining.lower_bounds), COVERED)
        if 0 < exam.remaining.boxes.size <= self.budget - self.evaluations - exam.evaluations:
            exam.add_slopes()
            exam.flatten(slack=np.zeros(self.space.objectives))  # the face gains as much as the box
        self.evaluations += exam.evaluations
        rows = distinct(exam.survivors.boxes)
        return exam.survivors.take(rows), exam.flattened[rows]

    def _raise_lower_ends(self) -> None:
        rivals = np.concatenate([self.X[self.is_rival], self.space.points(self.incumbents.X)])
        upper_bounds = np.concatenate([self.images.hi[self.is_rival], self.incumbents.upper_bounds])
        if len(rivals):
            # f(x̄) − f(x) ≥ lower bound on f(x̄) − upper bound on f(x), less the rounding of the gain itself.
            undominated = np.flatnonzero(frontier(upper_bounds))
            gains, winners = best_gains(self.images.lo, upper_bounds[undominated], self.units)
            lower = np.maximum(iv.outward(gains, gains, iv.LIBRARY_ERROR).lo, 0)
            self.witness = np.where(lower[:, None] > 0, rivals[undominated[winners]], self.X)
            self.lower = lower
        if self.tolerance is None:
            self.allowed_width = RELATIVE_TOLERANCE * (self.lower + self._shortest_side())
        else:
            self.allowed_width = np.full(len(self.X), self.tolerance)

    def _shortest_side(self) -> float:
        """The front's extent in the objective where it is smallest, ignoring those in which it has none."""
        values = np.concatenate([self.images.hi, self.incumbents.upper_bounds])
        front = values[frontier(values)] / self.units
        sides = np.ptp(front, axis=0)
        if sides.any():
            return float(sides[sides > 0].min())
        return SIDE_OF_A_POINT * float(np.abs(front).max() or 1)

    def _can_raise_a_gap(self, lower_bounds: Array) -> Array:
        """An x that gains more than `lower` on x̄ has f(x) < f(x̄) − lower·units in every objective."""
        # Each term is moved by more than the rounding that follows, so the thresholds err upwards.
        images = np.nextafter(self.images.hi, np.inf)
        gaps = self.lower[:, None] * self.units / (1 + iv.LIBRARY_ERROR)
        return below_some(lower_bounds, images - gaps)

    def _to_halve(self, can_go_on: Array) -> Array:
        """Flags on the oldest boxes of the pool that keep a bracket too wide. No proof rests on these."""
        thresholds = self.images.hi - (self.lower + self.allowed_width)[:, None] * self.units
        wanted = can_go_on & below_some(self.pool.lower_bounds, thresholds)
        affordable = (self.budget - self.evaluations) // MOST_PER_BOX
        most = min(max(BATCH, self.pool.size // POOL_SHARE), affordable)
        return np.asarray(wanted & (np.cumsum(wanted) <= most))

    def upper(self) -> Array:
        """For each point, a proved upper bound on its gap."""
        most = self.lower
        if self.pool.size:
            lowest = self.pool.lower_bounds[frontier(self.pool.lower_bounds)]
            # f(x̄) − f(x) ≤ upper bound on f(x̄) − lower bound of the box that holds x.
            gains, _ = best_gains(self.images.hi, lowest, self.units)
            most = np.maximum(most, gains)
        return np.asarray(iv.outward(most, most, iv.LIBRARY_ERROR).hi)
