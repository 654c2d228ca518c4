"""The three parts of the weighted cut, which `discard.cut_off` puts together.

A box's lower bound pairs the least f₁ with the least f₂, though near the Pareto set those occur at opposite
sides. There the gradients nearly cancel in a weighted sum, which therefore has a much tighter bound.
"""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import LIBRARY_ERROR, ONE_ULP, UNDERFLOW, Interval
from moo_teach.calculus.slopes import change
from moo_teach.certify.enclosure import Enclosure
from moo_teach.certify.incumbents import Incumbents

SWEEPS = 6  # over the weights. They need only be roughly right
DAMPING = 1e-9  # keeps a least-squares step finite where a gradient is 0
LARGEST_WEIGHT = 1e150  # so that weighted sums stay far from overflow
MOST_CORNERS = 128  # of the staircase that one box is held against, which bounds the time


def balance(enclosure: Enclosure) -> Array:
    """(formulas, boxes): weights w and λ, none negative, under which the gradients nearly cancel.

    No proof rests on this choice. Any weights that are not negative would be valid.
    """
    m = enclosure.objectives
    slopes = enclosure.slopes
    radius = (enclosure.boxes.high - enclosure.boxes.low).T / 2
    pulls = (slopes.lo + slopes.hi) / 2 * radius  # about how much each formula changes along each side
    doubt = ((slopes.hi - slopes.lo) / 2 * radius).sum(axis=1)  # and how far off that may be
    room = np.maximum(-enclosure.at_centres.lo.T, 0)  # weight on a constraint with room lowers the bound
    room[:m] = 0
    sizes = np.sqrt((pulls**2).sum(axis=1)) + doubt + UNDERFLOW
    usable = np.isfinite(sizes + room) & enclosure.matters
    directions = np.where(usable[:, None], pulls / sizes[:, None], 0)
    penalties = np.where(usable, (room + doubt) / sizes, 1) ** 2
    constraints = m + np.flatnonzero(usable[m:].any(axis=1))
    shares = _least_squares(directions, penalties, m, constraints)
    return np.where(usable, np.clip(shares / sizes, 0, LARGEST_WEIGHT), 0)


def _least_squares(directions: Array, penalties: Array, m: int, constraints: Array) -> Array:
    """Shares u ≥ 0 that make ‖Σ uᵢ·directionᵢ‖² + Σ penaltyₖ·uₖ² small, by improving one at a time.

    The shares of the first and the last objective add up to 1.
    """
    first = 0
    last = m - 1
    shares = np.zeros(penalties.shape)
    shares[last] = 1
    total = directions[last].copy()  # Σ uᵢ·directionᵢ
    exchange = directions[first] - directions[last]  # what moving a share from last to first adds to it
    exchange_squared = (exchange**2).sum(axis=0) + DAMPING
    for _ in range(SWEEPS if len(constraints) else 1):
        best = shares[first] - (total * exchange).sum(axis=0) / exchange_squared
        step = np.clip(best, 0, 1) - shares[first]
        shares[first] += step
        shares[last] -= step
        total = total + step * exchange
        for k in constraints:
            slope = (total * directions[k]).sum(axis=0) + penalties[k] * shares[k]
            curvature = (directions[k] ** 2).sum(axis=0) + penalties[k] + DAMPING
            step = np.maximum(-slope / curvature, -shares[k])
            shares[k] += step
            total = total + step * directions[k]
    return shares


def weighted_floor(enclosure: Enclosure, weights: Array) -> Array:
    """For each box, a proved lower bound on L = w·f + λ·g: its value at the centre, less its fall."""
    # A sum of k products is off by at most k + 2 ulp of the sum of their sizes.
    rounding = (len(weights) + 2) * ONE_ULP
    counts = weights > 0  # a formula without weight is left out, even if its bounds are infinite

    # No weight is negative, so L's slope lies between the weighted sums of the slopes' ends.
    low_terms = np.where(counts[:, None], weights[:, None] * enclosure.slopes.lo, 0)
    high_terms = np.where(counts[:, None], weights[:, None] * enclosure.slopes.hi, 0)
    error = rounding * np.maximum(-low_terms, high_terms).sum(axis=0) + UNDERFLOW
    slopes = Interval(low_terms.sum(axis=0) - error, high_terms.sum(axis=0) + error)
    fall = -change(slopes, enclosure.reach, enclosure.centres).lo
    fall[~np.isfinite(error).all(axis=0)] = np.inf

    # L(x) ≥ L(centre) − fall.
    terms = np.where(counts, weights * enclosure.at_centres.lo.T, 0)
    error = rounding * (np.abs(terms).sum(axis=0) + fall)
    return np.asarray(terms.sum(axis=0) - fall - error - UNDERFLOW)


def _uncovered_corners(incumbents: Incumbents, epsilon: Array) -> Array:
    """Every value that is not covered is at most one of these corners, in every objective.

    In two objectives the incumbents form a staircase: f₁ rises along it and f₂ falls. Take a value y, and
    the last incumbent k with f₁ − ε₁ < y₁. If k does not cover y, then y₂ ≤ f₂ − ε₂ of k. And
    y₁ ≤ f₁ − ε₁ of incumbent k + 1. Those two numbers are a corner. Past either end, one of them is ∞.
    """
    steps = incumbents.upper_bounds
    if steps.shape[1] == 1:
        corners = steps
    else:
        corners = np.column_stack([np.append(steps[:, 0], np.inf), np.append(np.inf, steps[:, 1])])
    return np.nextafter(corners - epsilon, np.inf)  # rounded up


def highest_uncovered(enclosure: Enclosure, incumbents: Incumbents, epsilon: Array, w: Array) -> Array:
    """For each box, a proved upper bound on w·y for its values y that are not covered; −∞ if it has none."""
    corners = _uncovered_corners(incumbents, epsilon)
    # Such a y lies between the box's lower bound and a corner. So only the corners above that bound count.
    # They are neighbours on the staircase: those from `first` up to, but not including, `stop`.
    first = np.searchsorted(corners[:, 0], enclosure.lower_bounds[:, 0])
    stop = np.searchsorted(-corners[:, -1], -enclosure.lower_bounds[:, -1], side="right")
    highest = np.full(len(first), -np.inf)
    exposed = np.flatnonzero(first < stop)
    if not len(exposed):
        return highest

    owner, run_first, run_last = _runs(first[exposed], stop[exposed])
    box = exposed[owner]
    # One point lies above a whole run of corners: it has the last one's f₁, and the first one's f₂.
    total = np.zeros(len(box))
    for objective, corner in enumerate([run_last, run_first][: enclosure.objectives]):
        y = np.minimum(corners[corner, objective], enclosure.bounds.hi[box, objective])
        term = y * w[box, objective]  # if this is ∞·0, the NaN makes the box stay
        total = total + term + np.abs(term) * LIBRARY_ERROR
    first_run_of_each_box = np.searchsorted(owner, np.arange(len(exposed)))
    highest[exposed] = np.maximum.reduceat(total, first_run_of_each_box)
    return highest


def _runs(first: Array, stop: Array) -> tuple[Array, Array, Array]:
    """Cut each range of corners into at most MOST_CORNERS runs: each run's range, first corner and last."""
    counts = stop - first
    length = (counts + MOST_CORNERS - 1) // MOST_CORNERS
    runs = (counts + length - 1) // length
    owner = np.repeat(np.arange(len(runs)), runs)
    place_in_range = np.arange(len(owner)) - (np.cumsum(runs) - runs)[owner]
    run_first = first[owner] + place_in_range * length[owner]
    run_last = np.minimum(run_first + length[owner], stop[owner]) - 1
    return owner, run_first, run_last
