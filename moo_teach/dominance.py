"""Who beats whom. A row is a point's objective values. Smaller is better, unless `maximize` is set."""

from typing import cast

import moocore
import numpy as np
from numpy.typing import ArrayLike

from moo_teach.arguments import Sense
from moo_teach.arrays import Array
from moo_teach.comparing import refuse_too_many_objectives, undominated
from moo_teach.errors import MooTeachError
from moo_teach.labelled import Names

__all__ = ["crowding_distance", "dominates", "nondominated", "ranks"]


def _can_be_paired(a: Array, b: Array) -> bool:
    """Do they have the same number of objectives, and shapes that NumPy can broadcast?"""
    if a.shape[-1:] != b.shape[-1:]:
        return False
    return all(i == j or 1 in (i, j) for i, j in zip(a.shape[::-1], b.shape[::-1]))


def dominates(a: ArrayLike, b: ArrayLike, maximize: Sense = False) -> Array:
    """Say whether a is no worse than b in every objective, and better in at least one.

    Parameters
    ----------
    a, b : list or table
        One value for each objective, or rows of such values, which are compared row by row.
        Labelled values are matched by their labels.
    maximize : bool or one for each objective, default False

    Returns
    -------
    bool, or an array with one for each row

    Examples
    --------
    >>> import moo_teach as mt
    >>> print(mt.dominance.dominates([1, 2], [1, 3]), mt.dominance.dominates([1, 2], [0, 3]))
    True False
    """
    names = Names.of_columns(a, b)
    first = names.table(a, "a")
    second = names.table(b, "b")
    if not _can_be_paired(first, second):
        raise MooTeachError(
            f"Cannot compare shapes {first.shape} and {second.shape}. "
            "Give each point one value for each objective."
        )
    if maximize is not False:
        signs = names.signs(maximize, count=first.shape[-1] if first.ndim else 1)
        first = first * signs
        second = second * signs
    no_worse = (first <= second).all(axis=-1)
    better_somewhere = (first < second).any(axis=-1)
    return cast(Array, no_worse & better_somewhere)


def minimised_rows(F: ArrayLike, maximize: Sense) -> Array:
    """A table of objective values, checked, with the maximised objectives negated."""
    names = Names.of_columns(F)
    values = names.table(F, "F")
    if values.ndim == 1 and not values.size:
        return np.empty((0, 0))
    if values.ndim != 2:
        raise MooTeachError(
            f"F has shape {values.shape}. Give one row for each point and one column for each objective."
        )
    return values if maximize is False else values * names.signs(maximize, values.shape[1])


def nondominated(F: ArrayLike, maximize: Sense = False) -> Array:
    """Find the rows that no other row dominates.

    Parameters
    ----------
    F : table
        One row for each point, and one column for each of up to 255 objectives. Values are compared as
        floats, so whole numbers above 2⁵³ can tie.
    maximize : bool or one for each objective, default False

    Returns
    -------
    array of bool
        One flag for each row. Equal rows do not dominate each other, so they are all kept.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.dominance.nondominated([[1, 1], [2, 2], [4, 0]]).tolist()
    [True, False, True]
    """
    values = minimised_rows(F, maximize)
    if not values.size:
        return np.ones(len(values), dtype=bool)
    return undominated(values, keep_equal=True)


def ranks(F: ArrayLike, maximize: Sense = False) -> Array:
    """Sort the rows into layers, as NSGA-II does. This is called non-dominated sorting.

    The non-dominated rows have rank 0. Set them aside: those that are then non-dominated have rank 1,
    and so on.

    Parameters
    ----------
    F : table
        One row for each point, and one column for each of up to 255 objectives.
    maximize : bool or one for each objective, default False

    Returns
    -------
    array of int
        One rank for each row. Equal rows have the same.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.dominance.ranks([[1, 1], [2, 2], [4, 0], [2, 3]]).tolist()
    [0, 1, 0, 2]
    """
    values = minimised_rows(F, maximize)
    if not values.size:
        return np.zeros(len(values), dtype=int)
    refuse_too_many_objectives(values)
    return np.asarray(moocore.pareto_rank(values), dtype=int)


def crowding_distance(F: ArrayLike) -> Array:
    """Measure how much room each row has among the others, as NSGA-II does within one rank.

    Sort the rows by one objective. A row's gap is the distance from the row before it to the row after it,
    as a share of that objective's range. The first and the last row have an infinite gap. The crowding
    distance is the mean of a row's gaps, over all objectives.

    Parameters
    ----------
    F : table
        One row for each point, and one column for each objective. Give the rows of one rank.

    Returns
    -------
    array
        One distance for each row. Larger means lonelier.

    Notes
    -----
    Tied values keep the order of their rows, and equal rows count as each other's neighbours. An objective
    in which all rows agree gives gaps of 0. One or two rows are all infinitely far from the rest. All this
    is as in pymoo's NSGA-II. Some books add the gaps up, which orders the rows in the same way.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.dominance.crowding_distance([[0, 8], [1, 7], [2, 6], [8, 0]]).tolist()
    [inf, 0.25, 0.875, inf]
    """
    values = minimised_rows(F, maximize=False)
    if len(values) <= 2:
        return np.full(len(values), np.inf)
    gaps = np.zeros(values.shape)
    for objective, column in enumerate(values.T / 2):  # halved, so that no difference overflows
        order = np.argsort(column, kind="stable")
        in_order = column[order]
        extent = in_order[-1] - in_order[0]
        if extent > 0:
            gaps[order[1:-1], objective] = (in_order[2:] - in_order[:-2]) / extent
            gaps[order[[0, -1]], objective] = np.inf
    return np.asarray(gaps.mean(axis=1))
