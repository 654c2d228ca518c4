import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

import moo_teach as mt

METHODS = ["random", "exhaustive", "genetic", "branch_and_bound"]


def test_columns_follow_the_bounds_and_values_keep_their_sense():
    problem = mt.Problem(["a - 2b", "3"], {"b": (0, 1), "a": ("-pi", "2π")}, maximize=[True, False])
    assert problem.evaluate([[1, 5], [0, 1]]).tolist() == [[3, 3], [1, 3]]
    assert problem.lower.tolist() == [0, -np.pi] and problem.upper[1] == 2 * np.pi
    assert problem.evaluate(np.empty((0, 2))).shape == (0, 2)
    assert r"\text{maximise}\quad & f_{1} = a - 2\,b" in problem._repr_latex_()


@pytest.mark.parametrize(
    "assumptions", [{}, {"positive": True}, {"real": True}, {"integer": True}, {"complex": True}]
)
def test_sympy_symbols_are_matched_by_name(assumptions):
    x = sp.Symbol("x", **assumptions)
    objectives = [x**2 + 0.5, sp.Abs(x - 1) + sp.Max(x, 2), sp.Piecewise((x, x < 2), (2, True))]
    for key in ("x", x, sp.Symbol("x")):
        problem = mt.Problem(objectives, {key: (-1, sp.pi)})
        assert problem.evaluate([-0.5]).tolist() == [[0.75, 3.5, -0.5]]
    assert [b.upper for b in mt.lipschitz_bounds(problem)] == pytest.approx([2 * np.pi, 2, 1], rel=1e-3)


@pytest.mark.parametrize(
    "objectives, bounds, message",
    [
        (["x"], {"x": (2, 1)}, "reversed"),
        (["x"], {"x": (0, np.inf)}, "finite"),
        (["x"], {"x": (0, "inf")}, "finite"),
        (["x"], {"x": (0, sp.oo)}, "finite"),
        (["x"], {"x": (0, np.nan)}, "finite"),
        (["x"], {"x": (0, "1,5")}, "decimal comma"),
        (["x"], {"x": (0, "x")}, "must be a number"),
        (["x"], {"x": 3}, "pair"),
        (["x"], (0, 1), "map each"),
        (["x"], {}, "map each"),
        (["x"], {"x y": (0, 1)}, "cannot name"),
        (["x"], {"x": (0, 1), sp.Symbol("x"): (0, 1)}, "twice"),
        ([], {"x": (0, 1)}, "no objectives"),
        ([lambda x: x], {"x": (0, 1)}, "Python function"),
        (np.sin, {"x": (0, 1)}, "Python function"),
        ([None], {"x": (0, 1)}, "formula"),
        ({"x", "-x"}, {"x": (0, 1)}, "order"),
        ([sp.Symbol("y")], {"x": (0, 1)}, "'y' is not a declared"),
        ([sp.gamma(sp.Symbol("x"))], {"x": (1, 2)}, "gamma is not supported"),
        ([sp.I * sp.Symbol("x")], {"x": (0, 1)}, "not a finite real"),
    ],
)
def test_bad_problems(objectives, bounds, message):
    with pytest.raises(mt.MooTeachError, match=message):
        mt.Problem(objectives, bounds)


@pytest.mark.parametrize(
    "X, message",
    [
        ([[1, 2, 3]], "X has shape"),
        ([[1, np.nan]], "X: the cell in row 0 .* column 1, is empty"),
        ("abc", "Cannot read 'abc'"),
        ([[1, 2], [3]], "X must be rows"),
        ([[1j, 2]], "X: the cell in row 0 .* column 0, is 1j"),
    ],
)
def test_bad_points(X, message):
    with pytest.raises(mt.MooTeachError, match=message):
        mt.problems.pol().evaluate(X)


@pytest.mark.parametrize(
    "formula", ["sqrt(x)", "1/(x - 0.123)", "log(abs(x - 0.3))", "exp(1000x)", "sqrt((x - 0.3)^2 - 1e-12)"]
)
def test_every_solver_refuses_undefined_values(formula):
    problem = mt.Problem(["x", formula], {"x": (-1, 1)})
    calls = [lambda m=m: mt.solve(problem, 0.1, m) for m in METHODS]
    calls += [
        lambda: mt.solve(problem, 0.1, lipschitz=1),
        lambda: mt.cpos(problem),
        lambda: mt.audit(problem, [0.5]),
    ]
    for call in calls:
        with pytest.raises(mt.MooTeachError, match="f2 = .* undefined at or next to x = "):
            call()


@pytest.mark.parametrize("method", METHODS)
def test_constant_objectives_and_unused_and_fixed_variables(method):
    problem = mt.Problem(
        ["(x - c)^2", "7", "sqrt(z)"], {"x": (0, 2), "unused": (0, 1), "c": (1, 1), "z": (0, 0)}
    )
    result = mt.solve(problem, 0.2, method, seed=0)
    assert result.guaranteed and (result.X[:, 2:] == [1, 0]).all() and result.F[:, 0].max() < 0.2
    assert mt.audit(problem, result.X).upper.max() < 1e-9
    assert len(mt.solve(mt.Problem(["1", "x"], {"x": (3, 3)}), 0.1, method).X) == 1


def test_solving_loads_no_pictures_or_widgets():
    code = (
        "import sys, moo_teach as mt; mt.solve(mt.problems.pol(), 2); "
        "print({'matplotlib', 'ipywidgets', 'pymoo'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_large_number_is_bracketed_before_it_gets_a_power():
    assert r"\left(4.0 \cdot 10^{12}\right)^{x}" in mt.Problem(["(4e12)^x"], {"x": (1, 2)})._repr_latex_()


@pytest.mark.parametrize("end", [math.inf, None, np.float64("inf"), sp.oo, np.float32("inf")])
def test_an_open_bound(end):
    with pytest.raises(mt.MooTeachError, match="bounds of x must be finite.*box"):
        mt.Problem(["x"], {"x": (0, end)})


def test_a_polynomial_is_not_a_list():
    for call in (
        lambda p: mt.Problem(p, {"x": (0, 1)}),
        lambda p: mt.Problem([p], {"x": (0, 1)}),
        mt.problems.sch().evaluate,
    ):
        with pytest.raises(mt.MooTeachError):
            call(np.poly1d([1, 2, 3]))


@pytest.mark.parametrize(
    "bound, value",
    [("log2(8)", 3), ("V^(1/3)", 10), ("cbrt(64)", 4), ("log10(V)", 3), ("6 sin(pi/6)", 3)]
    + [("10cos(pi/3)", 5), ("floor(V^(1/3))", 10), ("log(8, 4) + 0.5", 2), ("3(sin(1)^2 + cos(1)^2)", 3)],
)
def test_a_bound_that_is_whole_keeps_its_number(bound, value):
    problem = mt.Problem(["a"], {"a": (bound, bound)}, integers=["a"], where={"V": 1000})
    assert mt.solve(problem, 0.1, "branch_and_bound", progress=False).X.tolist() == [[value]]


@pytest.mark.parametrize(
    "side, constraint",
    [
        ((0, "pi"), "x - y == pi"),
        (("-pi", 0), "x + y == -pi"),
        ((0, "sqrt(3)"), "x^2 - y >= 3"),
        (("sqrt(2)", 2), "x^2 + y <= 2"),
        ((0, "3^(1/3)"), "x^3 - y >= 3"),
    ],
)
def test_a_point_on_an_irrational_bound_is_not_proved_infeasible(side, constraint):
    problem = mt.Problem(["x", "y"], {"x": side, "y": (0, 1)}, constraints=constraint)
    for copy in (problem, pickle.loads(pickle.dumps(problem))):
        assert mt.pareto_front(copy, 0.1).stopped != "infeasible"
        assert mt.solve(copy, 0.1, "branch_and_bound").stopped != "infeasible"


def test_an_irrational_bound_keeps_its_nearest_float():
    problem = mt.Problem("x", {"x": ("-pi", "sqrt(3)"), "y": ("e", "e")}, constraints="x^2 <= 3")
    assert problem.lower.tolist() == [-np.pi, np.e]
    assert problem.upper.tolist() == [np.sqrt(3), np.e]
    assert problem.feasible(problem.upper).all()
    assert mt.Problem("x", {"x": ("exp(-1e15)", 1)}).lower.tolist() == [0]
