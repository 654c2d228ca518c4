"""Batches of boxes, which every branch-and-bound search here divides."""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval
from moo_teach.stored import stored

FINEST = 2.0**-56  # as a share of the whole box: a side this short is below rounding, and is not divided
NO_INTEGERS = np.zeros(1, dtype=bool)


class Edge(NamedTuple):
    """The lower or the upper bounds as floats, with the floats around the numbers that were typed.

    No float is exactly 0.1. A constraint such as x ≤ 0.1 must still be able to hold on the bound 0.1.
    """

    bound: Array
    lo: Array
    hi: Array


@stored
class Boxes(NamedTuple):
    """Row i is the box with the corners `low[i]` and `high[i]`. A point is a box with equal corners."""

    low: Array
    high: Array

    @property
    def size(self) -> int:
        return len(self.low)

    @property
    def centres(self) -> Array:
        middle = self.low / 2 + self.high / 2  # halving first cannot overflow
        return np.minimum(np.maximum(middle, self.low), self.high)

    @property
    def sides(self) -> list[Interval]:
        """For each variable, its interval in every box."""
        return [Interval(lo, hi) for lo, hi in zip(self.low.T, self.high.T)]

    def take(self, rows: Array | np.bool | slice) -> "Boxes":
        return Boxes(self.low[rows], self.high[rows])

    def join(self, other: "Boxes") -> "Boxes":
        return Boxes(np.concatenate([self.low, other.low]), np.concatenate([self.high, other.high]))

    def differ_from(self, other: "Boxes") -> Array:
        """For each row: are the two boxes different?"""
        return np.asarray(((self.low != other.low) | (self.high != other.high)).any(axis=1))

    def widened(self, edges: list[Edge]) -> "Boxes":
        """Move each side that lies on a bound out far enough to hold the bound as it was typed."""
        low, high = self
        for edge in edges:
            low = np.where(self.low == edge.bound, edge.lo, low)
            high = np.where(self.high == edge.bound, edge.hi, high)
        return Boxes(low, high)

    def shares(self, widths: Array) -> Array:
        """Each side as a share of `widths`; zero where the width is zero or the side cannot be halved."""
        shares = (self.high - self.low) / np.where(widths > 0, widths, np.inf)
        centres = self.centres
        can_be_halved = (self.low < centres) & (centres < self.high) & (shares > FINEST)
        return np.where(can_be_halved, shares, 0.0)

    def middles(self, integers: Array) -> Array:
        """The centres, rounded down in the variables that are whole numbers."""
        centres = self.centres
        if not integers.any():
            return centres
        return np.where(integers, np.floor(centres), centres)

    def halves(self, scores: Array, integers: Array = NO_INTEGERS) -> "Boxes":
        """Halve each box across its side of highest score: all lower halves, then all upper halves.

        The two halves hold every point of the box. In a whole variable they are … m and m + 1 …
        """
        cut = highest(scores)
        middles = self.middles(integers)
        past_middles = np.where(integers, middles + 1, middles) if integers.any() else middles
        lower_halves = Boxes(self.low, np.where(cut, middles, self.high))
        upper_halves = Boxes(np.where(cut, past_middles, self.low), self.high)
        return lower_halves.join(upper_halves)


def highest(scores: Array) -> Array:
    """In each row, a flag on the first of its highest scores."""
    return np.asarray(np.arange(scores.shape[1]) == scores.argmax(axis=1)[:, None])
