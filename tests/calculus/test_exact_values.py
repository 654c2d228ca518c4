"""Exact arithmetic at jumps and boundaries."""

import math

import numpy as np
import pytest

import moo_teach as mt


@pytest.mark.parametrize(
    "text, truth",
    [
        ("floor(a/49)", lambda a: a // 49),
        ("floor(0.29 a)", lambda a: 29 * a // 100),
        ("ceil(0.07 a)", lambda a: -(-7 * a // 100)),
        ("Piecewise((0, 0.1 a <= 0.3), (1, True))", lambda a: a > 3),
        ("sign(0.1 a - 0.7)", lambda a: np.sign(a - 7)),
    ],
)
def test_a_jump_at_a_whole_number_is_on_the_right_side(text, truth):
    problem, a = mt.Problem([text, "-a"], {"a": (0, 120)}, integers=["a"]), np.arange(121)
    assert problem.evaluate(a)[:, 0] == pytest.approx(truth(a) * 1.0)
    result = mt.solve(problem, 0.1, "branch_and_bound", progress=False)
    F = np.column_stack([truth(a), -a])
    assert result.guaranteed and sorted(result.X[:, 0]) == list(a[mt.dominance.nondominated(F)])


@pytest.mark.parametrize(
    "text, at, value",
    [("floor(log2(a))", 8, 3), ("floor(log10(a))", 1000, 3), ("ceil(log(a, 5))", 125, 3)]
    + [("floor(log2(8)) a", 1, 3), ("floor(1000^(1/3)) a", 1, 10), ("a + sign(log2(8) - 3)", 1, 1)],
)
def test_exact_logarithms_and_roots_at_a_jump(text, at, value):
    assert mt.Problem([text], {"a": (1, 1000)}, integers=["a"]).evaluate([at])[0, 0] == pytest.approx(value)


@pytest.mark.parametrize(
    "power", ["12^x", "exp(x log(12))", "12^(x + sqrt(2)) / 12^sqrt(2)", "(12^(1/7))^(7x)"]
)
def test_exact_arithmetic_leaves_a_long_exponent_alone(power):
    problem = mt.Problem(["x"], {"x": (0, 1)}, constraints=[f"{power} <= 2"])
    edge = math.log(2, 12)
    assert problem.model.verdicts(np.array([[edge - 1e-9], [edge], [edge + 1e-9]])).tolist() == [
        [1],
        [0],
        [-1],
    ]
