"""For each of many points, the most that one of many rivals gains on it in every objective at once."""

import numpy as np

from moo_teach.arrays import Array

MOST_PAIRS = 2**17  # of points and rivals that are compared at once


def _gains(values: Array, rivals: Array, units: Array) -> Array:
    """(values, rivals): the least, over the objectives, of (value − rival) / unit."""
    gains = np.full((len(values), len(rivals)), np.inf)
    for own, theirs, unit in zip(values.T, rivals.T, units):
        np.minimum(gains, (own[:, None] - theirs) / unit, out=gains)
    return gains


def best_gains(values: Array, rivals: Array, units: Array) -> tuple[Array, Array]:
    """For each row of `values`: the greatest gain of any rival, and that rival's row.

    The answer is that of comparing all pairs. To spare most of them, the values are halved into patches of
    neighbours, and each patch drops the rivals that cannot be the best for any of its rows.
    """
    best = np.empty(len(values))
    winners = np.empty(len(values), dtype=int)
    patches = [(np.arange(len(values)), np.arange(len(rivals)))]
    while patches:
        rows, contenders = patches.pop()
        patch = values[rows]
        if len(rows) == 1 or len(rows) * len(contenders) <= MOST_PAIRS:
            gains = _gains(patch, rivals[contenders], units)
            best[rows] = gains.max(axis=1)
            winners[rows] = contenders[gains.argmax(axis=1)]
            continue
        # A gain grows with the values, rounded or not. So on each row of the patch, a rival gains at least
        # what it gains on the patch's lowest corner, and at most what it gains on the highest.
        corners = np.array([patch.min(axis=0), patch.max(axis=0)])
        at_least, at_most = _gains(corners, rivals[contenders], units)
        contenders = contenders[~(at_most < at_least.max())]
        longest_side = np.argmax(np.ptp(patch, axis=0) / units)
        for half in np.array_split(np.argsort(patch[:, longest_side]), 2):
            patches.append((rows[half], contenders))
    return best, winners
