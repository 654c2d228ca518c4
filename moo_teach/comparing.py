"""Compare many rows of minimised objective values quickly. The solvers use these; they check no input."""

import moocore
import numpy as np

from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError

MOST_OBJECTIVES = 255  # moocore's limit
LARGEST_VALUE = 1e308  # stands for infinity, which moocore does not take
LARGEST_TIE = 1e-9  # relative to an objective's size; a wider enclosure is a jump, not rounding
RIVALS_AT_ONCE = 64  # most targets fall to the first few rivals, so they are tried a few at a time


def refuse_too_many_objectives(F: Array) -> None:
    if F.shape[1] > MOST_OBJECTIVES:
        raise MooTeachError(
            f"There are {F.shape[1]} objectives, and the limit is {MOST_OBJECTIVES}. "
            "If the points are in columns, transpose the table."
        )


def undominated(F: Array, keep_equal: bool) -> Array:
    """For each row: does no other dominate it? Without `keep_equal`, only one of equal rows stays."""
    refuse_too_many_objectives(F)
    return np.asarray(moocore.is_nondominated(F, keep_weakly=keep_equal), dtype=bool)


def frontier(F: Array) -> Array:
    """Flags on the rows that no other dominates, with one row for each group of equal rows."""
    return undominated(np.clip(F, -LARGEST_VALUE, LARGEST_VALUE), keep_equal=False)


def tied(F: Array, lo: Array, hi: Array) -> Array:
    """F with its ties made exact. Neighbours tie if one number lies within the bounds of them all.

    A chain in which each value is merely close to the next is no tie. No guarantee rests on this rule.
    """
    if not len(F):
        return F.copy()
    reach = LARGEST_TIE * np.abs(F).max(axis=0)
    lo = np.maximum(lo, F - reach)
    hi = np.minimum(hi, F + reach)
    return np.column_stack([_tied_column(*columns) for columns in zip(F.T, lo.T, hi.T)])


def _tied_column(values: Array, lo: Array, hi: Array) -> Array:
    order = np.argsort(values)
    in_order = values[order]
    lo = lo[order]
    hi = hi[order]
    starts_a_group = np.append(True, lo[1:] > hi[:-1])
    starts = np.flatnonzero(starts_a_group)
    group = np.cumsum(starts_a_group) - 1
    shares_a_number = np.maximum.reduceat(lo, starts) <= np.minimum.reduceat(hi, starts)
    result = np.empty_like(values)
    result[order] = np.where(shares_a_number[group], in_order[starts][group], in_order)
    return result


def all_smaller(rivals: Array, targets: Array) -> Array:
    """(rivals, targets): is this rival strictly smaller than this target in every objective?"""
    smaller = np.ones((len(rivals), len(targets)), dtype=bool)
    for theirs, own in zip(rivals.T, targets.T):
        smaller &= theirs[:, None] < own
    return smaller


def beaten(targets: Array, by: Array) -> Array:
    """For each target: is some row of `by` strictly smaller in every objective?

    The answer is `all_smaller(by, targets).any(axis=0)`. In up to three objectives, sorting finds it sooner.
    """
    if not len(by) or not len(targets):
        return np.zeros(len(targets), dtype=bool)
    objectives = by.shape[1]
    if objectives > 3:
        return _beaten_by_comparing(targets, by)
    by = by[np.argsort(by[:, 0])]
    ahead = np.searchsorted(by[:, 0], targets[:, 0])  # so many rows are smaller in the first objective
    if objectives == 1:
        return ahead > 0
    if objectives == 2:
        least_among_the_first = np.append(np.inf, np.minimum.accumulate(by[:, 1]))
        return np.asarray(least_among_the_first[ahead] < targets[:, 1])
    return _beaten_in_three(targets, by, ahead)


def _ranks(own: Array, theirs: Array) -> tuple[Array, Array]:
    """Whole numbers that are in the same order as these two lists of values."""
    _, ranks = np.unique(np.append(own, theirs), return_inverse=True)
    ranks = ranks.astype(np.int64)
    return ranks[: len(own)], ranks[len(own) :]


def _beaten_in_three(targets: Array, by: Array, ahead: Array) -> Array:
    """Is one of the first `ahead` rows smaller in the second and the third objective too?

    The first 13 rows are a block of 8, one of 4 and one of 1, by the binary digits of 13. For each size of
    block, we sort within the blocks, and then search one block for each target as in two objectives.
    """
    second, second_of_target = _ranks(by[:, 1], targets[:, 1])
    third, third_of_target = _ranks(by[:, 2], targets[:, 2])
    above_every_rank = len(by) + len(targets)
    positions = np.arange(len(by), dtype=np.int64)
    order = positions
    targets_in_order = np.argsort(ahead)  # searches are quicker in this order
    result = np.zeros(len(targets), dtype=bool)
    for level in range(len(by).bit_length()):
        size = 2**level
        # Adding a large offset for each block lets one sorted array, and one running minimum, serve them all.
        offsets = positions // size * above_every_rank
        order = order[np.argsort(offsets + second[order], kind="stable")]  # merges pairs of sorted blocks
        keys = offsets + second[order]
        least_third = np.minimum.accumulate(third[order] - offsets) + offsets

        has_such_a_block = (ahead & size) > 0
        asking = targets_in_order[(has_such_a_block & ~result)[targets_in_order]]
        block = (ahead[asking] // size - 1).astype(np.int64)
        stop = np.searchsorted(keys, block * above_every_rank + second_of_target[asking])
        some_are_smaller_in_second = stop > block * size
        result[asking] = some_are_smaller_in_second & (least_third[stop - 1] < third_of_target[asking])
    return result


def _beaten_by_comparing(targets: Array, by: Array) -> Array:
    standing = np.arange(len(targets))
    groups = len(by) // RIVALS_AT_ONCE + 1
    for group in range(groups):
        falls = all_smaller(by[group::groups], targets[standing]).any(axis=0)
        standing = standing[~falls]
    result = np.ones(len(targets), dtype=bool)
    result[standing] = False
    return result


def dominators(F: Array, is_best: Array) -> Array:
    """For each row: the number of a non-dominated row that dominates it, or −1 if it is one itself."""
    best = np.flatnonzero(is_best)
    waiting = np.flatnonzero(~is_best)
    result = np.full(len(F), -1)
    if F.shape[1] == 2:
        # Along a front the second objective falls. So try the last row that is no worse in the first.
        best = best[np.argsort(F[best, 0])]
        result[waiting] = best[np.searchsorted(F[best, 0], F[waiting, 0], side="right") - 1]
        return result
    # A dominated row equals no best row. So a best row that is no worse in any objective dominates it.
    for row in np.random.default_rng(0).permutation(best):  # in this order, each settles a fair share
        if not len(waiting):
            break
        is_no_better = (F[waiting] >= F[row]).all(axis=1)
        result[waiting[is_no_better]] = row
        waiting = waiting[~is_no_better]
    return result
