"""The archive E_t of (19)–(20): the minimal elements among all grid points drawn so far."""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.comparing import beaten, frontier, tied, undominated
from moo_teach.epsilon.values import GridValues
from moo_teach.stored import stored


class Evaluated(NamedTuple):
    """Grid points by number, with the iteration that drew each, its coordinates and its minimised values."""

    number: Array
    time: Array
    X: Array
    F: Array

    def take(self, rows: Array | slice) -> "Evaluated":
        return Evaluated(*(column[rows] for column in self))


@stored
class Entries(NamedTuple):
    """Grid points by number, with when each was first drawn, its minimised F, and proved bounds on that.

    The bounds hold at the exact grid point, and at the float that stands for it.
    """

    number: Array
    time: Array
    F: Array
    lo: Array
    hi: Array

    def take(self, rows: Array) -> "Entries":
        return Entries(*(column[rows] for column in self))

    def best(self) -> "Entries":
        """Min_f of (11). Equal images are all kept, and are made equal where rounding had parted them."""
        if not len(self.F):
            return self
        F = tied(self.F, self.lo, self.hi)
        return self._replace(F=F).take(undominated(F, keep_equal=True))


def join(*parts: Entries) -> Entries:
    return Entries(*(np.concatenate(columns) for columns in zip(*parts)))


def no_entries(objectives: int) -> Entries:
    numbers = np.empty(0, dtype=np.int64)
    values = np.empty((0, objectives))
    return Entries(numbers, numbers, values, values, values)


def contenders(values: GridValues, archive: Entries, drawn: Evaluated, error: Array) -> Entries:
    """The newly drawn feasible points, except those that the archive is proved to beat.

    `error` bounds the rounding error of any grid point, which spares most points an enclosure of their own.
    """
    leaders = archive.hi[frontier(archive.hi)]
    drawn = drawn.take(~beaten(drawn.F - error, by=leaders))  # the exact values are at least F − error
    if len(drawn.number):
        _, first_draws = np.unique(drawn.number, return_index=True)
        drawn = drawn.take(first_draws)
        drawn = drawn.take(~np.isin(drawn.number, archive.number))
    drawn = drawn.take(values.feasible(drawn.X))
    if not len(drawn.number):
        return no_entries(len(error))
    lo, hi = values.bounds(drawn.X, drawn.F)
    return Entries(drawn.number, drawn.time, drawn.F, lo, hi).take(~beaten(lo, by=leaders))
