"""Branch and bound with nothing added, to be read. `solve` runs the fuller loop in search.py."""

from collections.abc import Iterator

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.model import Model
from moo_teach.certify.discard import covered
from moo_teach.certify.incumbents import Incumbents
from moo_teach.problem import Problem


def generations(problem: Problem, epsilon: Array) -> Iterator[tuple[Boxes, Array, Array, Incumbents]]:
    """Yield each generation's boxes, their lower bounds, which of them go, and the best points so far."""
    model = problem.model
    boxes = model.box  # one box, which holds every x
    incumbents = no_points(model)
    while boxes.size > 0:
        incumbents = keep_the_best(incumbents, centres(boxes, model), model)
        lower_bounds = model.enclose(boxes).lo  # by interval arithmetic
        discarded = covered(lower_bounds, incumbents, epsilon) | break_a_constraint(boxes, model)
        yield boxes, lower_bounds, discarded, incumbents
        boxes = boxes.take(~discarded)
        if too_small_to_halve(boxes, model):
            return  # rounding has had the last word, and this ε is not proved
        boxes = halve(boxes, model)


def no_points(model: Model) -> Incumbents:
    return Incumbents(np.empty((0, len(model.variables))), np.empty((0, len(model.signs))))


def centres(boxes: Boxes, model: Model) -> Array:
    """The middle of each box, rounded down in a variable that must be whole."""
    return boxes.middles(model.integers)


def keep_the_best(incumbents: Incumbents, X: Array, model: Model) -> Incumbents:
    """Add the new points that are proved feasible, and drop every point that another dominates."""
    X = X[model.feasible_set.proved(X)]
    upper_bounds = model.enclose(Boxes(X, X)).hi  # f(x), rounded upwards
    finite = np.isfinite(upper_bounds).all(axis=1)
    return incumbents.joined_by(X[finite], upper_bounds[finite])


def break_a_constraint(boxes: Boxes, model: Model) -> Array:
    """For each box: does interval arithmetic prove that none of its points is feasible?"""
    return ~model.feasible_set.may_meet(boxes)


def too_small_to_halve(boxes: Boxes, model: Model) -> bool:
    """Is there a box with no float between the ends of any side?"""
    return not boxes.shares(model.widths).any(axis=1).all()


def halve(boxes: Boxes, model: Model) -> Boxes:
    """Cut each box in two, across the side that is longest as a share of the bounds."""
    return boxes.halves(boxes.shares(model.widths), model.integers)
