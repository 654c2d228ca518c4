"""Polynomials of degree 1 or 2 with exact coefficients, and an exact test that a form is never negative."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.primitives import Magnitude

Monomial: TypeAlias = tuple[sp.Symbol, ...]  # () is 1, (x,) is x, and (x, y) is x·y
Polynomial: TypeAlias = dict[Monomial, Fraction]
CLEARLY_NEGATIVE = 1e-8  # an eigenvalue below this share of the largest is no rounding error


def degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial), default=0)


def total(polynomials: Sequence[Polynomial]) -> Polynomial:
    result: Polynomial = defaultdict(Fraction)
    for polynomial in polynomials:
        for monomial, coefficient in polynomial.items():
            result[monomial] += coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient != 0}


def _product(factors: Sequence[Polynomial]) -> Polynomial | None:
    if sum(map(degree, factors)) > 2:
        return None
    result = factors[0]
    for factor in factors[1:]:
        terms: Polynomial = defaultdict(Fraction)
        for left, a in result.items():
            for right, b in factor.items():
                terms[tuple(sorted(left + right, key=lambda x: x.name))] += a * b
        result = terms
    return total([result])


@lru_cache(maxsize=2**14)
def as_polynomial(formula: sp.Expr) -> Polynomial | None:
    """A formula in primitives, multiplied out. None unless it is a rational polynomial of degree ≤ 2."""
    if formula.is_Rational:
        return {(): Fraction(formula.p, formula.q)} if formula != 0 else {}
    if formula.is_Symbol:
        return {(formula,): Fraction(1)}
    if formula.is_Pow and formula.exp == 2:
        base = formula.base.args[0] if isinstance(formula.base, Magnitude) else formula.base  # |u|² is u²
        parts = [base, base]
    elif formula.is_Add or formula.is_Mul:
        parts = list(formula.args)
    else:
        return None
    polynomials = []
    for part in parts:
        polynomial = as_polynomial(part)
        if polynomial is None:
            return None
        polynomials.append(polynomial)
    return total(polynomials) if formula.is_Add else _product(polynomials)


def as_linear(formula: sp.Expr) -> Polynomial | None:
    polynomial = as_polynomial(formula)
    return polynomial if polynomial is not None and degree(polynomial) <= 1 else None


def as_matrix(polynomial: Polynomial) -> tuple[list[sp.Symbol], Array]:
    """Its variables x, and the symmetric matrix of fractions M for which it is (x, 1)ᵀ M (x, 1)."""
    variables = sorted({x for monomial in polynomial for x in monomial}, key=lambda x: x.name)
    place = {x: i for i, x in enumerate(variables)}
    one = len(variables)
    matrix = np.full((one + 1, one + 1), Fraction(0), dtype=object)
    for monomial, coefficient in polynomial.items():
        i, j = [*(place[x] for x in monomial), one, one][:2]
        matrix[i, j] += coefficient / 2
        matrix[j, i] += coefficient / 2
    return variables, matrix


def is_semidefinite(matrix: Array) -> bool:
    """Is vᵀMv ≥ 0 for every v? The matrix is symmetric and holds fractions. A yes is exact."""
    return _is_semidefinite(tuple(matrix.flat), len(matrix))


@lru_cache(maxsize=16)
def _is_semidefinite(entries: tuple[Fraction, ...], size: int) -> bool:
    largest = max(map(abs, entries), default=0)
    if largest == 0:
        return True
    in_floats = np.array([float(entry / largest) for entry in entries]).reshape(size, size)
    if np.linalg.eigvalsh(in_floats)[0] < -CLEARLY_NEGATIVE:
        return False
    # Complete the square in one variable after another. Each square must have a weight that is not negative.
    # Bareiss's form of this elimination stays in whole numbers: each division below is exact.
    denominator = math.lcm(*(entry.denominator for entry in entries))
    rest = np.array([int(entry * denominator) for entry in entries], dtype=object).reshape(size, size)
    last_pivot = 1
    while len(rest):
        pivot = rest[0, 0]
        row = rest[0, 1:]
        rest = rest[1:, 1:]
        if pivot < 0 or (pivot == 0 and any(row)):
            return False
        if pivot > 0:
            rest = (pivot * rest - np.outer(row, row)) // last_pivot
            last_pivot = pivot
    return True


def is_never_negative(formula: sp.Expr) -> bool:
    """Is this formula in primitives a quadratic that is proved to be at least 0 everywhere?"""
    polynomial = as_polynomial(formula)
    if polynomial is None or degree(polynomial) < 2:
        return False
    _, matrix = as_matrix(polynomial)
    return is_semidefinite(matrix)
