"""Closing in on a convex front in two objectives with nothing added, to be read. It works in plain floats.

`pareto_front` runs the fuller loop in search.py, which proves every point and every line.
"""

from collections.abc import Callable, Iterator

import numpy as np

from moo_teach.arrays import Array

__all__ = ["closing_in"]


def closing_in(best_for: Callable[[Array], Array], epsilon: float) -> Iterator[tuple[Array, Array]]:
    """Yield weights w with their best point, until the chords between the points are within ε of the front.

    Parameters
    ----------
    best_for : function
        Given two weights, it returns the two objective values of a feasible x with the least weighted sum.
    epsilon : float
        How far the front may lie below a chord, in both objectives at once.

    Examples
    --------
    >>> corners = np.array([[0, 4], [1, 1], [4, 0]])
    >>> [point.tolist() for _, point in closing_in(lambda w: corners[(corners @ w).argmin()], 0.1)][:3]
    [[0, 4], [4, 0], [1, 1]]
    """
    ends = []
    for w in (np.array([1.0, 0.0]), np.array([0.0, 1.0])):  # each objective alone
        ends.append(best_for(w))
        yield w, ends[-1]
    chords = [(ends[0], ends[1])]  # by convexity, something feasible is as good as each point of a chord
    while chords:
        left, right = chords.pop(0)
        w = np.array([left[1] - right[1], right[0] - left[0]])  # at right angles to the chord
        if w.min() <= 0:
            continue  # one end is as good as the other in both objectives
        w = w / w.sum()
        point = best_for(w)  # nothing feasible lies below the line through this point, along the chord
        yield w, point
        if w @ left - w @ point > epsilon:  # the line is too far below the chord
            chords += [(left, point), (point, right)]
