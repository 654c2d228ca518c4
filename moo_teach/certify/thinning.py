"""Return fewer points: choose some that still beat every target that all of them beat."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.comparing import all_smaller

PATCH = 256  # targets covered at once; the table of who beats whom grows with it


def fewest(values: Array, targets: Array, unit: Array) -> Array:
    """Flags on a few rows of `values` that beat every target. Each target must be beaten by some row.

    The targets are halved along their longest side, measured in `unit`, until a patch is small.
    """
    chosen = np.zeros(len(values), dtype=bool)
    patches = [(targets, np.arange(len(values)))]
    while patches:
        patch, rows = patches.pop()
        rows = rows[(values[rows] < patch.max(axis=0)).all(axis=1)]  # no other row beats any of the patch
        if len(patch) <= PATCH:
            _choose_greedily(all_smaller(values[rows], patch), rows, chosen)
            continue
        longest_side = np.argmax(np.ptp(patch, axis=0) / unit)
        first_half, second_half = np.array_split(np.argsort(patch[:, longest_side]), 2)
        patches += [(patch[second_half], rows), (patch[first_half], rows)]
    return chosen


def _choose_greedily(beats: Array, rows: Array, chosen: Array) -> None:
    """`beats` is (rows, targets). Keep choosing the row that beats most of the targets that are left."""
    already_beaten = beats[chosen[rows]].any(axis=0)
    beats = beats[:, ~already_beaten]
    useful = beats.any(axis=1)
    rows = rows[useful]
    beats = beats[useful]
    while beats.any():
        best = beats.sum(axis=1).argmax()
        chosen[rows[best]] = True
        beats = beats[:, ~beats[best]]


def fewest_on_a_curve(values: Array, targets: Array) -> Array:
    """Like `fewest` in two objectives, where row i of `targets` belongs to row i of `values`.

    Take the first target that is not yet beaten. Of the rows that beat it, choose the one that is best in
    the second objective, since that reaches furthest along the front. If none beats it, its own row stays.
    """
    chosen = np.zeros(len(values), dtype=bool)
    waiting = np.argsort(targets[:, 0])
    while len(waiting):
        candidates = np.flatnonzero((values < targets[waiting[0]]).all(axis=1))
        best = candidates[values[candidates, 1].argmin()] if len(candidates) else waiting[0]
        chosen[best] = True
        is_beaten = (values[best] < targets[waiting]).all(axis=1)
        waiting = waiting[~is_beaten & (waiting != best)]
    return chosen
