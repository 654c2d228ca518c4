"""Which side of a box to halve. No proof rests on the choice: the halves always hold the whole box."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes, highest
from moo_teach.certify.enclosure import Enclosure

STEEPEST = 1e100  # stands for an unbounded slope, so that shares of it can be taken
NOT_ZERO = 1e-300  # keeps 0/0 away
LEAST_INFLUENCE = 1e-9  # a side with no effect can still be halved


def influence(enclosure: Enclosure, boxes: Boxes) -> Array:
    """For each side: its share of |slope| × width, summed over the formulas that matter."""
    steepness = np.minimum(np.maximum(-enclosure.slopes.lo, enclosure.slopes.hi), STEEPEST)
    effects = steepness * (boxes.high - boxes.low).T
    shares = effects / (effects.sum(axis=1, keepdims=True) + NOT_ZERO)
    shares = np.where(enclosure.matters[:, None], np.nan_to_num(shares), 0.0)
    return np.asarray(shares.sum(axis=0).T + LEAST_INFLUENCE)


def distinct(boxes: Boxes) -> Array:
    """The row of the first in each group of equal boxes. Neighbours are often flattened onto one face."""
    rows = np.ascontiguousarray(np.hstack(boxes))
    as_bytes = rows.view(f"V{rows.shape[1] * rows.itemsize}")  # comparing bytes is far quicker
    _, firsts = np.unique(as_bytes, return_index=True)
    return np.sort(firsts)


def _halve_once(boxes: Boxes, scores: Array, integers: Array) -> tuple[Boxes, Array]:
    """The halves, and the row that each comes from. A box whose scores are all 0 is passed on whole."""
    divisible = scores.any(axis=1)
    halves = boxes.halves(scores, integers)
    parents = np.tile(np.arange(boxes.size), 2)
    if divisible.all():
        return halves, parents
    whole = np.flatnonzero(~divisible)
    halves.low[whole] = boxes.low[whole]
    halves.high[whole] = boxes.high[whole]
    keep = np.concatenate([np.ones(boxes.size, dtype=bool), divisible])
    return halves.take(keep), parents[keep]


def divide(boxes: Boxes, scores: Array, integers: Array, up_to: int = 0) -> tuple[Boxes, Array]:
    """Halve each box across its side of highest score, and again while that gives no more than `up_to`.

    Returns the pieces, and the row of `boxes` that each lies in.
    """
    origins = np.arange(boxes.size)
    while scores.any():
        boxes, parents = _halve_once(boxes, scores, integers)
        origins = origins[parents]
        if 2 * boxes.size > up_to:
            break
        scores = np.where(highest(scores), scores / 2, scores)[parents]
        scores[boxes.high == boxes.low] = 0
    return boxes, origins
