"""Guesses at good points, besides the boxes' centres. No proof rests on them: each is enclosed before use."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.incumbents import Incumbents
from moo_teach.certify.space import Space
from moo_teach.comparing import beaten, frontier

LARGE_STEP = 0.2  # a step of the staircase is worth filling once it uses up this share of ε
FEWEST_CHILDREN = 200  # in a generation; fewer would take no less time
MOST_CHILDREN = 1000  # more would be better spent on a further generation
LEAST_GAIN = 1 / 4  # a child must gain this share of ε, and
LEAST_SUCCESS = 1 / 50  # the evolution goes on while this share of the children do


def midpoints(incumbents: Incumbents, epsilon: Array, most: int) -> Array:
    """In two objectives: the points halfway between neighbouring incumbents that lie far apart."""
    across, down = np.abs(np.diff(incumbents.upper_bounds, axis=0)).T
    area = across * down
    # A step's inner corner lies area / (across·ε₂ + down·ε₁) times ε behind the chord across the step.
    large = np.flatnonzero(area > LARGE_STEP * (across * epsilon[1] + down * epsilon[0]))
    largest = large[np.argsort(-area[large])[:most]]
    return incumbents.X[largest] / 2 + incumbents.X[largest + 1] / 2


def random_corners(boxes: Boxes, rng: np.random.Generator) -> Array:
    """One corner of each box. A face may be feasible though no inner point is."""
    return np.where(rng.random(boxes.low.shape) < 0.5, boxes.low, boxes.high)


def _children(X: Array, boxes: Boxes, count: int, rng: np.random.Generator) -> Array:
    """Each is one of the points X, moved in some of its variables towards a corner of one of the boxes."""
    parents = X[rng.integers(len(X), size=count)]
    targets = random_corners(boxes.take(rng.integers(boxes.size, size=count)), rng)
    draws = rng.random(parents.shape)
    share_that_moves = rng.random((count, 1)) ** 2 + 1 / X.shape[1]  # usually few variables, at times all
    moves = np.where(draws < share_that_moves, targets - parents, 0.0)
    distance = np.minimum(rng.normal(0.5, 1, (count, 1)) ** 3, 1)  # often short or whole, at times backwards
    return np.asarray(parents + moves * distance)


def evolved(
    space: Space, incumbents: Incumbents, boxes: Boxes, epsilon: Array, budget: int, rng: np.random.Generator
) -> tuple[Array, int]:
    """Good points from a short evolutionary search in plain floats, and the evaluations that it took."""
    X, F = incumbents
    m = space.objectives
    count = min(max(boxes.size // 4, FEWEST_CHILDREN), MOST_CHILDREN)
    is_new = np.zeros(len(X), dtype=bool)
    evaluations = 0
    while evaluations + 2 * count <= budget:  # a child that is kept will be enclosed as well
        children = space.nearest(_children(X, boxes, count, rng))
        values = space.program.evaluate(children)
        evaluations += count
        feasible = np.isfinite(values).all(axis=1) & (values[:, m:] <= 0).all(axis=1)
        children = children[feasible]
        values = values[feasible, :m]
        gains = ~beaten(values + epsilon * LEAST_GAIN, by=np.nextafter(F, -np.inf))
        if not gains.any():
            break
        X = np.concatenate([X, children[gains]])
        F = np.concatenate([F, values[gains]])
        is_new = np.concatenate([is_new, np.ones(gains.sum(), dtype=bool)])
        best = frontier(F)
        X = X[best]
        F = F[best]
        is_new = is_new[best]
        if gains.sum() < count * LEAST_SUCCESS:
            break
    return X[is_new], evaluations
