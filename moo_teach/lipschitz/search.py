"""Branch and bound for the largest steepness of one continuous objective.

At a kink the gradient has two branches, chosen by the sign of a *switch*. An enclosure that mixes them never
gets tight. So the search works on *cells*: a box, with one branch imposed for some of the switches.

Every point x stays in some cell whose imposed branches are right at x, until that cell is settled and its
bound is counted. Where a switch is 0, both branches are right: they are equal there, since the objective is
continuous, and so their gradients differ only on a set without volume, which cannot affect a constant.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array, frozen
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.continuity import switches
from moo_teach.calculus.model import Model
from moo_teach.calculus.primitives import Cosine
from moo_teach.calculus.program import Program
from moo_teach.calculus.slopes import mean_value
from moo_teach.errors import MooTeachError
from moo_teach.lipschitz.steepness import Norm, no_constant, steepness
from moo_teach.stored import stored

BELOW = -1
OPEN = 0
ABOVE = 1
BATCH = 4096  # cells divided in a round
DIVING_BATCH = 128  # while some bound is infinite, small rounds reach the pole sooner,
WIDE_ROUND = 8  # and every so many rounds a full one clears the rest
MAX_ROUNDS = 1000
FLAT = 1e-250  # a bound this small is the rounding error of a slope that is 0
LARGEST_FACTOR = 1e100  # slopes and widths are clipped to this, so that their products stay finite,
UNBOUNDED = 1e90  # and a product this large says nothing about which side to halve


@stored
class Round(NamedTuple):
    """The bracket after one round, and the boxes examined in it with their bounds on the slope."""

    lower: float
    upper: float
    boxes: Boxes
    bounds: Array


class Cells(NamedTuple):
    low: Array
    high: Array
    sides: Array  # for each switch: BELOW or ABOVE if that branch is imposed, and otherwise OPEN
    bounds: Array  # proved upper bounds on the steepness
    scores: Array  # how much halving each side promises; all zero if the box cannot be halved

    @property
    def boxes(self) -> Boxes:
        return Boxes(self.low, self.high)

    def take(self, rows: Array) -> "Cells":
        return Cells(*(column[rows] for column in self))

    def join(self, other: "Cells") -> "Cells":
        return Cells(*(np.concatenate(columns) for columns in zip(self, other)))


class SlopeSearch:
    """`lower` is a steepness that is attained, at `witness`. `cells` are those that are not yet settled."""

    def __init__(self, model: Model, objective: int, norm: Norm) -> None:
        formula = steepness(model, objective, norm)
        self.model = model
        self.objective = objective
        self.switches = switches(formula)
        self.steepness = Program([formula], model.variables)
        self.switch_values = Program(self.switches, model.variables)
        self.lengths = Program([cosine.args[1] for cosine in formula.atoms(Cosine)], model.variables)
        self.widths = np.where([x in formula.free_symbols for x in model.variables], model.widths, 0.0)
        self.lower = 0.0
        self.witness = model.box.centres[0]
        self._try_points(np.concatenate([model.box.centres, model.box.low, model.box.high]))
        self.settled = 0.0  # the highest bound of any cell that has been set aside
        self.cells = self._examine(model.box, np.full((1, len(self.switches)), OPEN, dtype=np.int8))

    def rounds(self, rtol: float) -> Iterator[Round]:
        """Divide the cells with the highest bounds until none exceeds the lower end by more than rtol."""
        new = self.cells
        for turn in range(MAX_ROUNDS):
            upper = float(max(self.settled, self.cells.bounds.max(initial=self.lower)))
            yield Round(self.lower, upper, Boxes(frozen(new.low), frozen(new.high)), frozen(new.bounds))
            cells = self._unsettled(rtol)
            if not len(cells.bounds):
                return
            diving = upper == np.inf and (turn + 1) % WIDE_ROUND != 0
            count = DIVING_BATCH if diving else BATCH
            order = np.argsort(cells.bounds, kind="stable")  # among unbounded cells, the newest come last
            new = self._divide(cells.take(order[-count:]), at_kinks=turn % 2 == 1)
            self.cells = cells.take(np.sort(order[:-count])).join(new)

    def unbounded(self, place: Array | None = None) -> MooTeachError:
        """The error for a slope without a bound: at this place, or else in the newest cell that has none."""
        if place is None:
            place = self.cells.boxes.centres[self.cells.bounds == np.inf][-1]
        why = "its slope is unbounded there, or no bound on it could be proved"
        return no_constant(self.model, self.objective, place, why)

    def _unsettled(self, rtol: float) -> Cells:
        """Set aside the cells that cannot or need not be divided, counting their bounds. Return the rest."""
        cells = self.cells
        divisible = cells.scores.any(axis=1) | (cells.sides == OPEN).any(axis=1)
        self.settled = cells.bounds[~divisible].max(initial=self.settled)
        good_enough = max(self.settled, self.lower * (1 + rtol), FLAT)
        done = ~divisible | (cells.bounds <= good_enough)
        self.settled = cells.bounds[done].max(initial=self.settled)
        return cells.take(~done)

    def _divide(self, cells: Cells, at_kinks: bool) -> Cells:
        """Halve each cell, or else make one copy of it for each branch of its first open switch."""
        has_open_switch = (cells.sides == OPEN).any(axis=1)
        can_be_halved = cells.scores.any(axis=1)
        by_branch = has_open_switch if at_kinks else has_open_switch & ~can_be_halved
        halved = cells.take(~by_branch)
        copied = cells.take(by_branch)
        is_open = copied.sides == OPEN
        first_open = is_open & (is_open.cumsum(axis=1) == 1)
        below = np.where(first_open, BELOW, copied.sides)
        above = np.where(first_open, ABOVE, copied.sides)
        boxes = halved.boxes.halves(halved.scores).join(copied.boxes).join(copied.boxes)
        return self._examine(boxes, np.concatenate([halved.sides, halved.sides, below, above]))

    def _examine(self, boxes: Boxes, sides: Array) -> Cells:
        """Bound the steepness on each cell, except those whose imposed branch is right nowhere in the box."""
        switch = self.switch_values.enclose(*boxes)
        # The signs must be strict. Where a switch is 0 this cell may be the only one that holds the point.
        wrong_throughout = ((sides == ABOVE) & (switch.hi < 0)) | ((sides == BELOW) & (switch.lo > 0))
        keep = ~wrong_throughout.any(axis=1)
        # A switch that is never positive makes BELOW right throughout the box, and likewise ABOVE.
        sides = np.where(switch.hi <= 0, BELOW, np.where(switch.lo >= 0, ABOVE, sides))
        boxes = boxes.take(keep)
        sides = sides[keep]
        bounds, slopes = mean_value(self.steepness, boxes, dict(zip(self.switches, sides.T)))
        steeper_corners = np.where(slopes.hi > -slopes.lo, boxes.high, boxes.low)
        self._try_points(np.concatenate([boxes.centres, steeper_corners]))
        return Cells(boxes.low, boxes.high, sides, bounds.hi, self._scores(boxes, slopes))

    def _scores(self, boxes: Boxes, slopes: Interval) -> Array:
        """A side promises more, the more the steepness changes along it. No proof rests on this."""
        rates = np.clip(np.maximum(slopes.hi, -slopes.lo), 1 / LARGEST_FACTOR, LARGEST_FACTOR)
        changes = rates * np.minimum(self.widths, LARGEST_FACTOR)
        informative = changes.max(axis=1, keepdims=True) < UNBOUNDED
        return np.asarray(boxes.shares(self.widths) * np.where(informative, changes, 1))

    def _try_points(self, points: Array) -> None:
        """Raise the lower end of the bracket to the steepest of these points."""
        least, most = self.steepness.enclose(points, points, sides={}).T.at(0)  # on a kink, of either branch
        unbounded = np.isinf(most)
        if self.switches:  # on the boundary, the unbounded branch of a kink may be the one outside the box
            inside = (self.model.lower < points) & (points < self.model.upper)
            unbounded &= (inside | (self.widths == 0)).all(axis=1)
        if unbounded.any():
            raise self.unbounded(points[unbounded.argmax()])
        at_an_apex = (self.lengths.enclose(points, points).lo <= 0).any(axis=1)
        least[at_an_apex] = 0  # the apex of a cone has no slope
        if least.max(initial=0) > self.lower:
            self.lower = float(least.max())
            self.witness = points[least.argmax()]
