"""The space that branch and bound divides: the problem's variables, with each linear part as one."""

from fractions import Fraction

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval, around
from moo_teach.calculus.boxes import Boxes, Edge
from moo_teach.calculus.model import Model
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import substituted
from moo_teach.certify.parts import Part, linear_parts

LEAST_BUDGET_FOR_PARTS = 100  # with parts, each kept point costs a second evaluation


def _range_of(part: Part, box: Boxes) -> Interval:
    """The least and the greatest value of a weighted sum over a box, rounded outwards."""
    least = Fraction(0)
    most = Fraction(0)
    for column, coefficient in part.items():
        ends = [coefficient * Fraction(box.low[0, column]), coefficient * Fraction(box.high[0, column])]
        least += min(ends)
        most += max(ends)
    return Interval(around(least).lo, around(most).hi)


class Space:
    """Without parts, this is the problem's own box.

    With them, the column of a part's first variable holds the whole sum, and its other variables are left
    out. To turn a value of the sum back into variables, we move them all together, from the corner where
    the sum is least to the corner where it is greatest. That line passes through every value of the sum.
    """

    def __init__(self, model: Model, merge_parts: bool) -> None:
        self.model = model
        self.objectives = len(model.signs)
        self.parts = linear_parts(model) if merge_parts else []
        edges = model.feasible_set.edges
        low = model.lower.copy()
        high = model.upper.copy()
        leader = np.arange(len(low))  # for each variable, the first variable of its part
        self._lowers_the_sum = np.zeros(len(low), dtype=bool)
        self._in_a_part = np.zeros(len(low), dtype=bool)
        for part in self.parts:
            first = min(part)
            low[first], high[first] = _range_of(part, model.box.widened(edges))
            for column, coefficient in part.items():
                leader[column] = first
                self._lowers_the_sum[column] = coefficient < 0
                self._in_a_part[column] = True
        columns, self._column_for = np.unique(leader, return_inverse=True)

        self.box = Boxes(low[None, columns], high[None, columns])
        self.integers = model.integers[columns]
        self.widths = np.where(model.widths > 0, high - low, 0.0)[columns]
        # The range of a part already takes in the bounds as typed. NaN equals no side, so none is widened.
        self.edges = [
            Edge(np.where(self._in_a_part, np.nan, edge.bound)[columns], edge.lo[columns], edge.hi[columns])
            for edge in edges
        ]
        self.program = self._program(columns) if self.parts else model.program

    def _program(self, columns: Array) -> Program:
        """The first variable of a part has the coefficient 1. With the others 0, it is the sum."""
        remaining = [self.model.variables[column] for column in columns]
        zeros = dict.fromkeys(set(self.model.variables) - set(remaining), sp.S.Zero)
        return Program([substituted(formula, zeros) for formula in self.model.on_box], remaining)

    def points(self, T: Array) -> Array:
        """The problem's own variables at these points of the space."""
        if not self.parts:
            return T
        X = T.T[self._column_for]  # a row for each variable, which is faster to fill
        for part in self.parts:
            columns = list(part)
            total = self._column_for[columns[0]]
            share = (T[:, total] - self.box.low[0, total]) / self.widths[total]
            low = self.model.lower[columns, None]
            high = self.model.upper[columns, None]
            lowers_the_sum = self._lowers_the_sum[columns, None]
            start = np.where(lowers_the_sum, high, low)
            end = np.where(lowers_the_sum, low, high)
            X[columns] = np.minimum(np.maximum(start * (1 - share) + end * share, low), high)
        return X.T

    def boxes(self, boxes: Boxes) -> Boxes:
        """Boxes of the space in the problem's own variables, to show."""
        a = self.points(boxes.low)
        b = self.points(boxes.high)
        return Boxes(np.minimum(a, b), np.maximum(a, b))

    def free_variables(self, boxes: Boxes) -> Array:
        """For each box and each of the problem's variables: can it take more than one value there?"""
        return np.asarray((boxes.low < boxes.high)[:, self._column_for] | self._in_a_part)

    def nearest(self, T: Array) -> Array:
        """The nearest points of the space."""
        rounded = np.where(self.integers, np.round(T), T)
        return np.minimum(np.maximum(rounded, self.box.low), self.box.high)
