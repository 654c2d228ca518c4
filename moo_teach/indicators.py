"""Numbers that describe a front.

In every call, F has one row for each point and one column for each objective. If F's columns are labelled,
the labels of the other arguments are matched with them.
"""

import warnings

import moocore
import numpy as np
from numpy.typing import ArrayLike

from moo_teach.arguments import Sense
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.labelled import Names

__all__ = ["additive_epsilon", "hypervolume", "igd", "igd_plus", "mean_gap", "spread"]

MOST_DIMENSIONS = 31  # of a hypervolume, in moocore
SAME_IMAGE = 1e-12  # neighbours this close, relative to each objective's size, are one image


def _front(given: ArrayLike, names: Names, what: str = "F", columns: int | None = None) -> Array:
    F = np.atleast_2d(names.table(given, what))
    if F.ndim != 2 or not F.size or columns not in (None, F.shape[1]):
        wanted = f"{columns} columns" if columns else "one column for each objective"
        raise MooTeachError(f"{what} has shape {F.shape}. Give at least one row, with {wanted}.")
    return F


def _path(given: ArrayLike, names: Names, what: str = "F") -> Array:
    """The distinct images of a two-objective front, in order along it."""
    F = _front(given, names, what, columns=2)
    F = F[np.lexsort((F[:, 1], F[:, 0]))]
    differs_from_the_last = (np.abs(np.diff(F, axis=0)) > SAME_IMAGE * np.abs(F).max(axis=0)).any(axis=1)
    F = F[np.append(True, differs_from_the_last)]
    if len(F) < 2:
        raise MooTeachError("Gaps need at least two distinct points. Use a smaller ε to get more.")
    return F


def _distances(a: Array, b: Array) -> Array:
    return np.hypot(*(a - b).T)


def mean_gap(F: ArrayLike) -> float:
    """Compute d̄, the mean distance between neighbouring points of a two-objective front.

    Parameters
    ----------
    F : table
        The front. Points with equal values count once.

    Returns
    -------
    float

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.indicators.mean_gap([[0, 4], [3, 0], [3, 0]])
    5.0
    """
    path = _path(F, Names.of_columns(F))
    return float(_distances(path[1:], path[:-1]).mean())


def spread(F: ArrayLike, true_front: ArrayLike | None = None) -> float:
    """Compute Deb's Δ, which says how unevenly points lie along a two-objective front.

    Parameters
    ----------
    F : table
        The front. Points with equal values count once.
    true_front : table, optional
        Only its two ends matter. Without it, the distances to those ends count as 0.

    Returns
    -------
    float
        0 for evenly spaced points that reach both ends. Smaller is better.

    Examples
    --------
    >>> import moo_teach as mt
    >>> round(mt.indicators.spread([[0, 4], [1, 3], [4, 0]]), 6)
    0.5
    """
    names = Names.of_columns(F, true_front)
    path = _path(F, names)
    gaps = _distances(path[1:], path[:-1])
    to_the_ends = 0.0
    if true_front is not None:
        true_ends = _path(true_front, names, "true_front")[[0, -1]]
        to_the_ends = _distances(true_ends, path[[0, -1]]).sum()
    unevenness = np.abs(gaps - gaps.mean()).sum()
    return float((to_the_ends + unevenness) / (to_the_ends + gaps.sum()))


def _minimised(F: ArrayLike, reference: ArrayLike, maximize: Sense) -> tuple[Array, Array]:
    names = Names.of_columns(F, reference)
    front = _front(F, names)
    signs = names.signs(maximize, front.shape[1])
    return front * signs, _front(reference, names, "reference", front.shape[1]) * signs


def hypervolume(F: ArrayLike, reference: ArrayLike, maximize: Sense = False) -> float:
    """Compute the volume of objective space that a front dominates, up to a reference point.

    Parameters
    ----------
    F : table
        The front, in at most 31 objectives.
    reference : list of float
        A point that is worse in every objective than the points that should count.
    maximize : bool or one for each objective, default False

    Returns
    -------
    float
        Larger is better. If no point is better than the reference, it is 0, with a warning.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.indicators.hypervolume([[1, 1], [4, 0]], reference=[5, 5])
    17.0
    """
    front, corner = _minimised(F, reference, maximize)
    if len(corner) != 1:
        raise MooTeachError("The reference of a hypervolume is one point. Give one value for each objective.")
    if front.shape[1] > MOST_DIMENSIONS:
        raise MooTeachError(
            f"A hypervolume takes at most {MOST_DIMENSIONS} objectives, not {front.shape[1]}. Use igd_plus."
        )
    if not (front < corner).all(axis=1).any():
        warnings.warn(
            "The hypervolume is 0, because no point is better than the reference in every objective. "
            "If larger values are better, pass maximize=True, or one flag for each objective.",
            stacklevel=2,
        )
    return float(moocore.hypervolume(front, corner[0]))


def igd(F: ArrayLike, reference: ArrayLike, maximize: Sense = False) -> float:
    """Compute IGD: the mean distance from each point of a reference front to the nearest point of a front.

    Parameters
    ----------
    F, reference : table
        The front to judge, and the one to judge it by.
    maximize : bool or one for each objective, default False
        It makes no difference to a distance. It is taken so that all the indicators can be called alike.

    Returns
    -------
    float
        Smaller is better. Unlike `igd_plus`, it can prefer a front to one that dominates it.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.indicators.igd([[3, 4]], reference=[[0, 0], [3, 3]])
    3.0
    """
    return float(moocore.igd(*_minimised(F, reference, maximize)))


def igd_plus(F: ArrayLike, reference: ArrayLike, maximize: Sense = False) -> float:
    """Compute IGD+: how far, on average, a front falls short of each point of a reference front.

    Parameters
    ----------
    F, reference : table
        The front to judge, and the one to judge it by.
    maximize : bool or one for each objective, default False

    Returns
    -------
    float
        Smaller is better. Objectives in which a point of F is the better one add nothing to its distance.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.indicators.igd_plus([[1, 1]], reference=[[0, 2], [2, 0]])
    1.0
    """
    return float(moocore.igd_plus(*_minimised(F, reference, maximize)))


def additive_epsilon(F: ArrayLike, reference: ArrayLike, maximize: Sense = False) -> float:
    """Compute the least improvement in every objective after which a front would match a reference front.

    Parameters
    ----------
    F, reference : table
        The front to judge, and the one to judge it by.
    maximize : bool or one for each objective, default False

    Returns
    -------
    float
        After that shift, each reference point has a point of F that is no worse in any objective.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.indicators.additive_epsilon([[1, 1]], reference=[[0, 2], [2, 0.5]])
    1.0
    """
    return float(moocore.epsilon_additive(*_minimised(F, reference, maximize)))
