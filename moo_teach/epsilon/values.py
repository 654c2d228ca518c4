"""The objectives on the grid, from formulas or from a function. This is all that differs between the two."""

from typing import TypeAlias

import numpy as np

from moo_teach.arrays import Array
from moo_teach.blackbox.function import FunctionModel, Interrupted
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.model import Model
from moo_teach.epsilon.grid import Grid

# A function's own rounding is not known. A chord refutes K only if it is too steep by more than this share
# of the numbers involved, which is some thousands of roundings.
FUNCTION_ROUNDING = 1e-12


class FormulaValues:
    """Formulas are cheap to evaluate again, and they can be enclosed."""

    def __init__(self, model: Model, grid: Grid) -> None:
        self.model = model
        self.grid = grid

    def at(self, numbers: Array, X: Array) -> Array:
        """The minimised objectives at the grid points that have these numbers and coordinates."""
        return self.model.values(X)

    def error(self) -> Array:
        """For each objective: how far `at` can be from the value at any exact grid point."""
        return self.model.rounding_error(self.grid.point_error)

    def bounds(self, X: Array, F: Array) -> iv.Interval:
        """Bounds on the values at the exact grid points, and at the floats X that stand for them."""
        low = np.maximum(X - self.grid.point_error, self.grid.lower)
        high = np.minimum(X + self.grid.point_error, self.grid.upper)
        return self.model.enclose(Boxes(low, high))

    def feasible(self, X: Array) -> Array:
        return self.model.feasible_set.proved(X) if self.model.constraints else np.ones(len(X), dtype=bool)

    def least_rise(self, ends: Array, values: Array, objective: int) -> float:
        """A lower bound on |f(a) − f(b)|, for the two rows of `ends`."""
        bounds = self.model.enclose(Boxes(ends, ends))
        return float(iv.magnitude(iv.subtract(bounds.at((0, objective)), bounds.at((1, objective)))).lo)


class FunctionValues:
    """A function may be dear, so its values are kept. They are taken as exact, and K as valid."""

    def __init__(self, model: FunctionModel, grid: Grid, lipschitz: Array) -> None:
        self.model = model
        self.grid = grid
        self.lipschitz = lipschitz
        self.known: dict[int, list[float]] = {}  # by the grid point's number
        self.forgotten = 0

    @property
    def count(self) -> int:
        """The number of points at which the function has been called."""
        return self.forgotten + len(self.known)

    def forget(self, numbers: Array) -> None:
        for number in set(numbers.tolist()):
            del self.known[number]
            self.forgotten += 1

    def at(self, numbers: Array, X: Array) -> Array:
        wanted = numbers.tolist()
        missing = {number: row for row, number in enumerate(wanted) if number not in self.known}
        try:
            F = self.model.values(X[list(missing.values())])
        except Interrupted as finished:
            self.known.update(zip(missing, finished.F.tolist()))
            raise
        self.known.update(zip(missing, F.tolist()))
        return np.reshape([self.known[number] for number in wanted], (len(wanted), len(self.lipschitz)))

    def error(self) -> Array:
        # The function is called at a float x near the exact grid point z, and |f(x) − f(z)| ≤ K ‖x − z‖.
        return np.asarray(self.lipschitz * self.grid.point_error.max() * (1 + iv.LIBRARY_ERROR))

    def bounds(self, X: Array, F: Array) -> iv.Interval:
        error = self.error()
        return iv.Interval(np.nextafter(F - error, -np.inf), np.nextafter(F + error, np.inf))

    def feasible(self, X: Array) -> Array:
        return self.model.satisfies(X)

    def least_rise(self, ends: Array, values: Array, objective: int) -> float:
        largest_coordinate = np.abs([self.grid.lower, self.grid.upper]).max()
        sizes = np.abs(values).max() + self.lipschitz[objective] * largest_coordinate
        return float(abs(values[0] - values[1]) - FUNCTION_ROUNDING * sizes)


GridValues: TypeAlias = FormulaValues | FunctionValues
