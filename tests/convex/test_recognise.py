from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import moo_teach as mt
from moo_teach.calculus.quadratic import is_semidefinite
from moo_teach.convex.recognise import NotProvedConvex
from moo_teach.convex.relaxation import Relaxation

BOX = {"x": (-1, 2), "y": (-2, 1), "p": (0.5, 3), "q": (0, 4)}
CONVEX = [
    "pi x - y/sqrt(2)", "x^2 - x y + y^2", "(x + y)^2 - x y", "(x^2 + y^2)^2", "pi (x - e)^2", "q^3",
    "(2 - x)^3", "-(y - 1)^3", "abs(x - y)", "max(x, y^2, exp(q))", "-min(x, sqrt(q))", "abs(x)^1.5",
    "max(x, 0)^2", "1/p", "1/sqrt(p)", "-1/(x - 3)", "-log(p + q)", "-sqrt(q)", "-q^0.3 p^0.7", "x^2/p",
    "1/(p (q + 1)^3)", "2^x", "0.5^y", "exp(x^2 + abs(y))", "cosh(x + y)", "hypot(x, y, 1)",
    "sqrt(x^2 + x y + y^2)", "sqrt((x - 1)^2 + 2)", "log(exp(x) + exp(2y))", "p log(p)", "-p/(1 + p)",
    "-sin(p)", "abs(x)^2 + y", "-log(sqrt(p) + 1)",
]  # fmt: skip
NOT_CONVEX = [
    "x y", "x^2 + y^2 - 2.0000000000000000001 x y", "x^2 - 1e-300 y^2", "x^3", "-abs(x)", "abs(x^2 - 1)",
    "(x^2 - 1)^2", "min(x, y)", "sqrt(q)", "log(p)", "exp(-x^2)", "sqrt(x^2 + y^2 + x y + 1 + 2x + p)",
    "sqrt(abs(x))", "x^2/p^2", "-q^0.5 p^0.500001", "p/(q + 1)", "sin(x)", "floor(x)", "1/(1 + x^2)",
    "x^2 q^2", "hypot(x, abs(y) - 1)", "max(x, -y^2)", "max(x, y)^2", "(3 - pi) x^2", "cosh(abs(x) - 1)",
    "p^q", "log(exp(x) - exp(y - 3) + 1)", "Piecewise((x, x < 0), (0, True))",
]  # fmt: skip


def relaxation(text):
    return Relaxation(mt.Problem([text, "x"], BOX).model)


@pytest.mark.parametrize("text", CONVEX)
def test_every_tangent_plane_lies_below_and_touches(text):
    found = relaxation(text)
    X = np.random.default_rng(0).uniform(found.model.lower, found.model.upper, (40, 4))
    Y = np.array([found.true_point(x) for x in X])
    assert found.objectives.A[0] @ Y.T + found.objectives.b[0] == pytest.approx(found.model.values(X)[:, 0])
    assert ((found.low - 1e-12 <= Y) & (found.high + 1e-12 >= Y)).all()
    for y in Y[:5]:
        planes = found.tangent_planes(y)
        assert planes.size == len(found.atoms) and planes.at(y) == pytest.approx(0, abs=1e-9)
        assert (Y @ planes.A.T + planes.b <= 1e-9).all() and (planes.error < 1e-9).all()


@pytest.mark.parametrize("text", NOT_CONVEX)
def test_what_is_not_convex_is_not_proved_so(text):
    with pytest.raises(NotProvedConvex):
        relaxation(text)


@settings(max_examples=60)
@given(
    st.lists(st.integers(-2, 2), min_size=8, max_size=8),
    st.integers(0, 3),
    st.integers(0, 3),
    st.integers(-1, 1),
)
def test_the_exact_test_agrees_with_principal_minors_on_nearly_singular_forms(entries, i, j, nudge):
    B = np.array(entries, dtype=object).reshape(2, 4)
    matrix = B.T @ B * Fraction(1, 3)
    matrix[i, j] += Fraction(nudge, 10**30)
    matrix[j, i] += Fraction(nudge, 10**30)
    exact = sp.Matrix(matrix)
    subsets = [[k for k in range(4) if mask >> k & 1] for mask in range(1, 16)]
    assert is_semidefinite(matrix) == all(exact.extract(rows, rows).det() >= 0 for rows in subsets)
