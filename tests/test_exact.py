"""Numbers keep the value that they stand for, on their way into a formula or a bound."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import moo_teach as mt
from moo_teach.exact import as_typed


@given(st.integers(-(10**6), 10**6), st.integers(1, 10**5))
def test_the_float_of_a_simple_fraction_is_that_fraction(p, q):
    assert as_typed(p / q) == Fraction(p, q)


@given(st.integers(-(10**8), 10**8), st.integers(-290, 290))
def test_a_short_decimal_stays_a_decimal(digits, exponent):
    assert as_typed(float(f"{digits}e{exponent}")) == digits * Fraction(10) ** exponent


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_the_reading_rounds_back_to_the_float(value):
    assert float(as_typed(value)) == value


def most_that_fit(c, limit):
    problem = mt.Problem(
        "n", {"n": (0, 2000)}, True, where={"c": c}, constraints=f"n*c <= {limit}", integers="n"
    )
    return mt.solve(pickle.loads(pickle.dumps(problem)), 0.1, "branch_and_bound").X.item()


@pytest.mark.parametrize(
    "c, limit, n",
    [(80 / 9, 80, 9), (70 / 9, 70, 9), (1 / 1001, 1, 1001), (1e7 / 3, 10**7, 3), (1e20 / 7, 10**20, 7)]
    + [(np.float64(80 / 9), 80, 9), (sp.Float(80 / 9), 80, 9), (np.float32(0.1), 1, 10)]
    + [(Fraction(1, 1001), 1, 1001), (Fraction(10**20 + 1, 10**21), 1, 9), (2**53 + 1, 2**54, 1)]
    + [(Decimal("0.10000000000000000001"), 1, 9), (sp.Float("0.10000000000000000001", 30), 1, 9)],
)
def test_a_constant_on_the_boundary(c, limit, n):
    assert most_that_fit(c, limit) == n


@pytest.mark.parametrize("number", [Fraction(1, 1001), Fraction(123456789, 987654321001), Fraction(80, 9)])
@pytest.mark.parametrize("spelling", [Fraction, str, sp.Rational])
@pytest.mark.parametrize("relation", ["<=", ">="])
def test_a_bound_that_is_a_fraction_meets_its_constraint(number, spelling, relation):
    problem = mt.Problem(
        "x", {"x": (spelling(number), spelling(number))}, constraints=f"x {relation} {number}"
    )
    for twin in (problem, pickle.loads(pickle.dumps(problem))):
        assert mt.solve(twin, 0.1, "branch_and_bound").X.tolist() == [[float(number)]]
