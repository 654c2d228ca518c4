"""Affine functions Σ cⱼyⱼ + c₀ that stand for a quantity to within a known error: exact, and as floats."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import ONE_ULP, UNDERFLOW, around

ExactRange = tuple[Fraction, Fraction]


class Affine(NamedTuple):
    """The quantity lies within `error` of Σ coefficients[j]·yⱼ + constant."""

    coefficients: dict[int, Fraction]
    constant: Fraction = Fraction(0)
    error: Fraction = Fraction(0)

    def times(self, factor: Fraction) -> "Affine":
        coefficients = {j: factor * c for j, c in self.coefficients.items()}
        return Affine(coefficients, factor * self.constant, abs(factor) * self.error)

    def range_over(self, box: Sequence[ExactRange]) -> ExactRange:
        least = self.constant - self.error
        most = self.constant + self.error
        for j, c in self.coefficients.items():
            ends = [c * end for end in box[j]]
            least += min(ends)
            most += max(ends)
        return least, most


def sum_of(terms: Sequence[Affine]) -> Affine:
    coefficients: dict[int, Fraction] = {}
    for term in terms:
        for j, c in term.coefficients.items():
            coefficients[j] = coefficients.get(j, 0) + c
    constant = sum((term.constant for term in terms), Fraction(0))
    return Affine(coefficients, constant, sum((term.error for term in terms), Fraction(0)))


class Rows(NamedTuple):
    """Several of them in floats. Quantity i lies within error[i] of A[i]·y + b[i], anywhere in the box."""

    A: Array
    b: Array
    error: Array

    @property
    def size(self) -> int:
        return len(self.b)

    def at(self, y: Array) -> Array:
        return np.asarray(self.A @ y + self.b)

    def take(self, rows: Array) -> "Rows":
        return Rows(self.A[rows], self.b[rows], self.error[rows])

    def sizes(self, largest: Array) -> Array:
        """For each row, a bound on the sum of its terms' sizes where |y| ≤ `largest`."""
        return np.asarray(np.abs(self.A) @ largest + np.abs(self.b))


def stacked(parts: Sequence[Rows]) -> Rows:
    return Rows(*(np.concatenate(columns) for columns in zip(*parts)))


def as_rows(functions: Sequence[Affine], largest: Array) -> Rows:
    """Round the coefficients to floats. Each moves by under an ulp, and the error grows to allow for that."""
    A = np.zeros((len(functions), len(largest)))
    for row, function in zip(A, functions):
        for j, c in function.coefficients.items():
            row[j] = float(c)
    b = np.array([float(function.constant) for function in functions])
    given_error = np.array([around(function.error).hi for function in functions])
    rounding = ONE_ULP * Rows(A, b, given_error).sizes(largest) + UNDERFLOW * (1 + largest.sum())
    return Rows(A, b, (given_error + rounding) * (1 + 4 * ONE_ULP))
