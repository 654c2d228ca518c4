"""The fast loop of branch and bound: take a batch of boxes, discard the useless ones, and halve the rest.

After every round, each feasible x is accounted for. Either an incumbent covers it, or it can slide to a
point that is at most `slack` worse and lies in a box that is waiting or resting.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify import proposals
from moo_teach.certify.batch import (
    COVERED,
    CUT,
    FATES,
    FLATTENED,
    INFEASIBLE,
    MOST_PER_BOX,
    MOST_WAITING,
    Batch,
    Examination,
    joined,
    whole_space,
)
from moo_teach.certify.discard import covered, cut_off, dominated, infeasible
from moo_teach.certify.incumbents import MANY, Incumbents, no_incumbents
from moo_teach.certify.space import Space
from moo_teach.certify.splitting import distinct, divide, influence
from moo_teach.errors import MooTeachError

__all__ = ["AIDS", "COVERED", "CUT", "FATES", "FLATTENED", "INFEASIBLE", "Search", "State", "aids"]

AIDS = ("monotonicity", "cut", "filling", "splitting", "parts", "haste")
SLACK = 2.0**-14  # the share of ε that flattening may use up. As much again is left for rounding and ties
DEAREST = MOST_PER_BOX  # its name in version 0.2

# Limits on memory.
MOST_KEPT = 500_000  # incumbents; a run stops there
MOST_RESTING = 8_000_000  # coordinates of finished boxes; a run stops there
MOST_WITHOUT_A_POINT = 2**16  # waiting boxes; with no feasible point by then, the search dives for one
NUMBERS_IN_A_ROUND = 2_000_000  # enclosures and slopes of one batch
SMALLEST_BATCH = 64
LARGEST_BATCH = 2**14
LARGEST_DIVE = 2**17  # coordinates of a batch in a dive, which leaves a batch waiting at each level
PARCEL = 4096  # boxes halved at once; the queue hands them out in such parcels

# Tuned for speed.
FEW_BOXES = 384  # a round on fewer takes hardly less time, so haste halves them again, without slopes
FEW_VARIABLES = 3  # up to so many, halving finds good points quickly, and haste pays
EARLY_TURNS = (3, 4)  # with just that many variables, evolution pays only in these rounds
EVOLUTION_SHARE = 8  # evolution may spend one part in so many of what is left of the budget,
EVOLUTION_PER_VARIABLE = 2000  # and at most so many evaluations for each variable in a round


def aids(without: str | Iterable[str]) -> frozenset[str]:
    """The aids that stay switched on."""
    is_a_list = isinstance(without, Iterable) and not isinstance(without, str)
    names = list(without) if is_a_list else [without]
    for name in names:
        if name not in AIDS:
            raise MooTeachError(
                f"without cannot name {arguments.shown(name)}. Choose from {', '.join(AIDS)}."
            )
    return frozenset(AIDS) - set(names)


Queue = tuple[Batch, ...]


class State(NamedTuple):
    """All that is known after a round. It never changes, so an interruption cannot leave it half done."""

    incumbents: Incumbents
    waiting: Queue
    resting: Queue  # boxes that need not or cannot be halved
    evaluations: int
    examined: Batch  # in the last round, with
    fates: Array  # what became of each

    def undecided(self) -> Batch:
        """Every box that has not been discarded."""
        return joined([self.examined.take(slice(0)), *self.resting, *self.waiting])


class Search:
    """Covers the front to within `epsilon`; or, given a `width`, encloses the Pareto set in such boxes."""

    def __init__(
        self, space: Space, epsilon: Array, budget: int, aids: frozenset[str], width: Array | None = None
    ) -> None:
        self.space = space
        self.budget = budget
        self.aids = aids
        self.width = width
        self.epsilon = epsilon * (1 - 2 * SLACK)
        self.slack = epsilon * SLACK if width is None else None
        self.variables = len(space.widths)
        hasty = "haste" in aids and width is None and self.variables <= FEW_VARIABLES
        self.few_boxes = FEW_BOXES if hasty else 0
        self.turn = 0
        self.rng = np.random.default_rng(0)  # only proposals are random, and a run repeats exactly
        self.limit_reached: str | None = None  # "budget", "memory" or "precision", if one ended the rounds
        start = whole_space(space)
        self.state = State(no_incumbents(space), (start,), (), 0, start.take(slice(0)), np.empty(0))

    def rounds(self) -> Iterator[State]:
        """Examine batches until no box waits or a limit is reached. `state` is always up to date."""
        program = self.space.program
        numbers_per_box = len(program.steps) + self.variables * len(program.outputs)
        largest = min(max(NUMBERS_IN_A_ROUND // numbers_per_box, SMALLEST_BATCH), LARGEST_BATCH)
        while self.state.waiting:
            affordable = (self.budget - self.state.evaluations) // MOST_PER_BOX if self.turn > 0 else 1
            crowded = self._is_crowded()
            self.limit_reached = self._limit(affordable, crowded)
            if self.limit_reached is not None:
                return
            self.turn += 1
            size = min(largest, affordable)
            if crowded:
                size = min(size, LARGEST_DIVE // self.variables)
            # Oldest first refines everywhere evenly. Newest first dives, and so empties the queue.
            batch, others = _next_batch(self.state.waiting, size, newest_first=crowded)
            self.state = self._round(batch, others)
            yield self.state

    def _is_crowded(self) -> bool:
        waiting = sum(batch.size for batch in self.state.waiting)
        no_point_yet = not len(self.state.incumbents.X)
        return waiting * self.variables > MOST_WAITING or (no_point_yet and waiting > MOST_WITHOUT_A_POINT)

    def _limit(self, affordable: int, crowded: bool) -> str | None:
        resting = sum(batch.size for batch in self.state.resting)
        if affordable < 1:
            return "budget"
        if len(self.state.incumbents.X) > MOST_KEPT or resting * self.variables > MOST_RESTING:
            return "memory"
        if crowded and resting > 0 and self.width is None:
            return "precision"  # a box that is too small to halve stays open, so ε is out of reach
        return None

    @np.errstate(all="ignore")
    def _round(self, batch: Batch, others: Queue) -> State:
        """Examine one batch, with the cheap tests first."""
        extra_points, cost_of_proposing = self._extra_points(batch.boxes)
        exam = Examination(self.space, batch.boxes, extra_points)
        incumbents = exam.improve(self.state.incumbents, self.epsilon)

        exam.discard_infeasible()
        exam.discard(self._useless(exam.remaining.lower_bounds, incumbents), COVERED)
        uses_slopes = self._slopes_pay(exam.remaining.boxes.size)
        if uses_slopes:
            self._test_with_slopes(exam, incumbents)

        by_influence = uses_slopes and "splitting" in self.aids and self.turn % 2 == 1
        halves, finished = self._halve(exam, by_influence)
        return State(
            incumbents=incumbents,
            waiting=others + halves,
            resting=self.state.resting + finished,
            evaluations=self.state.evaluations + cost_of_proposing + exam.evaluations,
            examined=exam.examined,
            fates=exam.fates,
        )

    def _useless(self, lower_bounds: Array, incumbents: Incumbents) -> Array:
        if self.width is None:
            return covered(lower_bounds, incumbents, self.epsilon)
        return dominated(lower_bounds, incumbents)

    def _slopes_pay(self, boxes: int) -> bool:
        """Slopes cost a few times as much as the plain bounds."""
        some_aid_needs_them = not self.aids.isdisjoint({"cut", "monotonicity", "splitting"})
        return some_aid_needs_them and self.turn > 1 and boxes > self.few_boxes

    def _test_with_slopes(self, exam: Examination, incumbents: Incumbents) -> None:
        exam.add_slopes()
        exam.discard(infeasible(exam.remaining), INFEASIBLE)
        if "cut" in self.aids and len(incumbents.X):
            if self.space.objectives <= 2:
                # With ε = 0, this discards values strictly above an incumbent's. Those are dominated.
                exam.discard(cut_off(exam.remaining, incumbents, self.epsilon), CUT)
            else:  # the slopes have still tightened each objective's own lower bound
                exam.discard(self._useless(exam.remaining.lower_bounds, incumbents), CUT)
        if "monotonicity" in self.aids:
            exam.flatten(self.slack)

    def _extra_points(self, boxes: Boxes) -> tuple[Array, int]:
        """Points to try besides the centres, and the evaluations spent on finding them."""
        incumbents = self.state.incumbents
        points = [boxes.low[:0]]
        evaluations = 0
        if "filling" not in self.aids or self.turn == 1:
            return points[0], evaluations
        if self.space.objectives == 2:
            points.append(self.space.nearest(proposals.midpoints(incumbents, self.epsilon, boxes.size)))
        if self.space.model.constraints:
            every_other = slice(self.turn % 2, None, 2)
            points.append(proposals.random_corners(boxes, self.rng)[every_other])
        if self._evolution_pays():
            left = self.budget - self.state.evaluations
            spare = left - MOST_PER_BOX * boxes.size
            # A child costs up to three evaluations: in floats, in the space, and in the problem's variables.
            allowed = min(left // EVOLUTION_SHARE, spare // 3, EVOLUTION_PER_VARIABLE * self.variables)
            children, evaluations = proposals.evolved(
                self.space, incumbents, boxes, self.epsilon, allowed, self.rng
            )
            points.append(children)
        return np.concatenate(points), evaluations

    def _evolution_pays(self) -> bool:
        if not 0 < len(self.state.incumbents.X) < MANY:
            return False
        if self.variables == FEW_VARIABLES:
            return self.turn in EARLY_TURNS
        return self.variables > FEW_VARIABLES

    def _halve(self, exam: Examination, by_influence: bool) -> tuple[Queue, Queue]:
        """The boxes to examine next, and those that stay as they are."""
        survivors = exam.survivors
        boxes = survivors.boxes
        flattened = exam.flattened
        scores = boxes.shares(self.space.widths)
        if self.width is not None:
            scores[boxes.high - boxes.low <= self.width] = 0
        if by_influence:
            scores = np.where(scores > 0, influence(exam.remaining, boxes), 0.0)

        rows = distinct(boxes) if flattened.any() else np.arange(boxes.size)
        goes_on = (scores.any(axis=1) | flattened)[rows]
        finished = survivors.take(rows[~goes_on])
        rows = rows[goes_on]
        halves = []
        for start in range(0, len(rows), PARCEL):
            parcel = rows[start : start + PARCEL]
            pieces, origins = divide(boxes.take(parcel), scores[parcel], self.space.integers, self.few_boxes)
            halves.append(Batch(pieces, survivors.lower_bounds[parcel][origins]))
        return tuple(halves), (finished,) if finished.size else ()


def _next_batch(waiting: Queue, size: int, newest_first: bool) -> tuple[Batch, Queue]:
    """Up to `size` boxes from one end of the queue, and the rest of the queue."""
    queue = list(reversed(waiting) if newest_first else waiting)
    first = queue.pop(0)
    if first.size > size:
        queue.insert(0, first.take(slice(size, None)))
    taken = [first.take(slice(size))]
    room = size - taken[0].size
    while queue and queue[0].size <= room:
        taken.append(queue.pop(0))
        room -= taken[-1].size
    return joined(taken), tuple(reversed(queue) if newest_first else queue)
