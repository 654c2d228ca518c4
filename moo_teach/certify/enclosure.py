"""What interval arithmetic proves about a batch of boxes."""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.slopes import change, gradients
from moo_teach.certify.space import Space

Slots = list[Interval]  # an enclosure of every step of the program, from which the slopes follow


class Enclosure(NamedTuple):
    """A row for each box. The *formulas* are the minimised objectives, then the constraints' excesses."""

    space: Space
    rows: Array  # each box's place in the batch
    boxes: Boxes
    centres: Array
    bounds: Interval  # (boxes, formulas), over the whole box
    at_centres: Interval  # (boxes, formulas)
    slopes: Interval = iv.ANYTHING  # (formulas, variables, boxes), once `with_slopes` has found them

    @property
    def objectives(self) -> int:
        return self.space.objectives

    @property
    def lower_bounds(self) -> Array:
        """(boxes, objectives): no feasible point of a box does better than this in any objective."""
        return self.bounds.lo[:, : self.objectives]

    @property
    def floors(self) -> Array:
        """What the lessons call the lower bounds."""
        return self.lower_bounds

    @property
    def excesses(self) -> Interval:
        """(boxes, constraints)"""
        return self.bounds.at(np.s_[:, self.objectives :])

    @property
    def strict(self) -> Array:
        """For each constraint: is an excess of 0 too much?"""
        return self.space.model.feasible_set.strict

    @property
    def reach(self) -> Boxes:
        """The boxes out to the bounds as they were typed. The enclosures hold there too."""
        return self.boxes.widened(self.space.edges)

    @property
    def matters(self) -> Array:
        """(formulas, boxes): every objective does, and a constraint that may fail somewhere in the box."""
        matters = (self.bounds.hi >= 0).T
        matters[: self.objectives] = True
        return np.asarray(matters)

    def take(self, keep: Array) -> "Enclosure":
        if keep.all():
            return self
        return Enclosure(
            space=self.space,
            rows=self.rows[keep],
            boxes=self.boxes.take(keep),
            centres=self.centres[keep],
            bounds=self.bounds.at(keep),
            at_centres=self.at_centres.at(keep),
            slopes=self.slopes if self.slopes is iv.ANYTHING else self.slopes.at(np.s_[..., keep]),
        )


def enclose_batch(space: Space, boxes: Boxes, extra: Array) -> tuple[Enclosure, Array, Interval, Slots]:
    """Enclose the boxes, their centres and some extra points, all in one run of the program.

    Returns the boxes' enclosure; the points, centres first; the points' enclosures; and the run itself.
    """
    count = boxes.size
    centres = boxes.middles(space.integers)
    points = np.concatenate([centres, extra])
    # Joining the transposes keeps each variable's values side by side in memory, which is faster.
    low = np.concatenate([boxes.low.T, points.T], axis=1).T
    high = np.concatenate([boxes.high.T, points.T], axis=1).T
    slots = space.program.run(Boxes(low, high).widened(space.edges).sides)
    everything = space.program.results(slots, len(low))
    of_boxes = everything.at(np.s_[:count])
    of_points = everything.at(np.s_[count:])
    enclosure = Enclosure(space, np.arange(count), boxes, centres, of_boxes, of_points.at(np.s_[:count]))
    return enclosure, points, of_points, slots


def with_slopes(space: Space, enclosure: Enclosure, slots: Slots) -> Enclosure:
    """Add enclosures of the gradients, and use them to tighten the bounds."""
    rows = enclosure.rows
    own_slots = [slot if isinstance(slot.lo, float) else slot.at(rows) for slot in slots]
    slopes = gradients(space.program, own_slots, len(rows))
    reach = enclosure.reach
    no_width = (reach.low == reach.high).T
    if no_width.any():  # such a side has no chords, so any slope is valid for it
        slopes = iv.where(no_width, iv.ZERO, slopes)
    # f(x) = f(centre) + (f(x) − f(centre)), and `change` encloses the second term.
    from_centres = iv.add(enclosure.at_centres, change(slopes, reach, enclosure.centres).T)
    return enclosure._replace(slopes=slopes, bounds=iv.intersection(from_centres, enclosure.bounds))
