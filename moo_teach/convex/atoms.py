"""Atoms: convex functions of a few arguments, each with its value and slope in floats and as enclosures."""

from typing import Protocol

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.program import Program


class Function(Protocol):
    may_be_vertical: bool  # at the edge 0 of its domain, as a root is

    def at(self, u: Array) -> tuple[float, Array]:
        """The value and the gradient, in floating point."""

    def enclose(self, u: Array) -> tuple[Interval, Interval]:
        """Enclosures of the value and of the gradient at one point."""


class Formula:
    """Any smooth formula in primitives."""

    may_be_vertical = True

    def __init__(self, formula: sp.Expr, arguments: list[sp.Symbol]) -> None:
        self.program = Program([formula, *(formula.diff(u) for u in arguments)], arguments)

    def at(self, u: Array) -> tuple[float, Array]:
        value, *slopes = self.program.evaluate(u[None])[0]
        return value, np.nan_to_num(slopes, posinf=0, neginf=0)

    def enclose(self, u: Array) -> tuple[Interval, Interval]:
        both = self.program.enclose(u[None], u[None]).at(0)
        return both.at(0), both.at(np.s_[1:])


def _times(matrix: Array, vector: Interval) -> Interval:
    """An enclosure of M·v, for an exact M of which `matrix` holds the nearest floats."""
    middle = vector.lo / 2 + vector.hi / 2
    radius = np.maximum(vector.hi - middle, middle - vector.lo)
    # A sum of k products is off by at most k + 2 ulp of the sum of their sizes. Two more are for M itself.
    rounding = (len(middle) + 4) * iv.ONE_ULP
    error = np.abs(matrix) @ (radius * (1 + rounding) + rounding * np.abs(middle))
    error += iv.UNDERFLOW * (len(middle) + (np.abs(middle) + radius).sum())
    product = matrix @ middle
    return iv.outward(product - error, product + error)


class Quadratic:
    """vᵀMv for v = (u, 1). Its gradient is twice Mv, without the last entry."""

    may_be_vertical = False

    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix.astype(float)

    def at(self, u: Array) -> tuple[float, Array]:
        v = np.append(u, 1)
        product = self.matrix @ v
        return float(v @ product), 2 * product[:-1]

    def enclose(self, u: Array) -> tuple[Interval, Interval]:
        v = np.append(u, 1)
        product = _times(self.matrix, Interval(v, v))
        value = _times(v[None], product).at(0)
        return value, Interval(2 * product.lo[:-1], 2 * product.hi[:-1])


class RootOfQuadratic:
    """√(vᵀMv) for a semidefinite M. It is a length, so it is convex."""

    may_be_vertical = False

    def __init__(self, matrix: Array) -> None:
        self.square = Quadratic(matrix)

    def at(self, u: Array) -> tuple[float, Array]:
        square, slopes = self.square.at(u)
        if square <= 0:
            return 0.0, np.zeros(len(u))
        return np.sqrt(square), slopes / (2 * np.sqrt(square))

    def enclose(self, u: Array) -> tuple[Interval, Interval]:
        square, slopes = self.square.enclose(u)
        value = iv.sqrt(square)
        return value, iv.multiply(slopes, iv.reciprocal(iv.add(value, value)))
