"""Boxes that wait their turn, and one batch under examination. The search and the audit share both."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.discard import exactly_infeasible, flatten, infeasible
from moo_teach.certify.enclosure import enclose_batch, with_slopes
from moo_teach.certify.incumbents import Incumbents, with_candidates
from moo_teach.certify.space import Space

FATES = ("halved", "flattened", "infeasible", "covered", "cut")  # the last three discard the box
HALVED, FLATTENED, INFEASIBLE, COVERED, CUT = range(len(FATES))
MOST_WAITING = 4_000_000  # coordinates of waiting boxes, which take 64 MB
MOST_PER_BOX = 8  # evaluations that one box can cost in a round, with its share of the extra points


class Batch(NamedTuple):
    """Boxes, with proved lower bounds on their objectives."""

    boxes: Boxes
    lower_bounds: Array

    @property
    def size(self) -> int:
        return self.boxes.size

    def take(self, rows: Array | slice) -> "Batch":
        return Batch(self.boxes.take(rows), self.lower_bounds[rows])


def whole_space(space: Space) -> Batch:
    """The one box that every search starts from. Nothing is known of it yet."""
    return Batch(space.box, np.full((1, space.objectives), -np.inf))


def joined(batches: Iterable[Batch]) -> Batch:
    batches = list(batches)
    low = np.concatenate([batch.boxes.low for batch in batches])
    high = np.concatenate([batch.boxes.high for batch in batches])
    return Batch(Boxes(low, high), np.concatenate([batch.lower_bounds for batch in batches]))


class Examination:
    """One batch on its way through the tests. `remaining` encloses the boxes that none has discarded yet."""

    def __init__(self, space: Space, boxes: Boxes, extra_points: Array) -> None:
        self.space = space
        self.remaining, self._points, self._point_bounds, self._slots = enclose_batch(
            space, boxes, extra_points
        )
        self.evaluations = boxes.size + len(self._points)
        self.fates = np.full(boxes.size, HALVED, dtype=np.int8)
        self.examined = Batch(boxes, self.remaining.lower_bounds.copy())
        self._faces: Boxes | None = None

    def improve(self, incumbents: Incumbents, epsilon: Array | float = 0.0) -> Incumbents:
        """Let the centres and the extra points compete with the incumbents."""
        better, cost = with_candidates(self.space, incumbents, self._points, self._point_bounds, epsilon)
        self.evaluations += cost
        return better

    def discard(self, flags: Array, fate: int) -> None:
        self.fates[self.remaining.rows[flags]] = fate
        self.remaining = self.remaining.take(~flags)

    def discard_infeasible(self) -> None:
        self.discard(infeasible(self.remaining) | exactly_infeasible(self.remaining), INFEASIBLE)

    def add_slopes(self) -> None:
        self.remaining = with_slopes(self.space, self.remaining, self._slots)
        self.evaluations += self.remaining.boxes.size
        self.examined.lower_bounds[self.remaining.rows] = self.remaining.lower_bounds

    def flatten(self, slack: Array | None) -> None:
        """The last test: replace each remaining box by its best face."""
        self._faces = flatten(self.remaining, slack)
        self.fates[self.remaining.rows[self._faces.differ_from(self.remaining.boxes)]] = FLATTENED

    @property
    def survivors(self) -> Batch:
        """What is left of the batch. A box's lower bound holds on its faces too."""
        boxes = self.remaining.boxes if self._faces is None else self._faces
        return Batch(boxes, self.remaining.lower_bounds)

    @property
    def flattened(self) -> Array:
        """For each survivor: is it a new face? That is worth examining again, even if it cannot be halved."""
        return np.asarray(self.fates[self.remaining.rows] == FLATTENED)
