import pickle

import numpy as np
import pytest

import moo_teach as mt

FREE = (None, None)


@pytest.mark.parametrize(
    "bounds, constraints, lower, upper",
    [
        ([(0, None), (0, np.inf)], "x1 + 2 x2 <= 10", [0, 0], [10, 5]),
        ([FREE, ("-inf", "inf")], ["x1, x2 >= 1", "x1 + x2 = 3"], [1, 1], [2, 2]),
        ([(0, None), FREE], ["x1 <= 3", "x2 = 2 x1"], [0, 0], [3, 6]),
        ([FREE, FREE], ["-1 <= x1 + x2 <= 1", "-3 <= x1 - x2 <= 3"], [-2, -2], [2, 2]),
        ([FREE, FREE], "(x1 - 1000)^2 + x2^2 <= 4", [998, -2], [1002, 2]),
        ([FREE, FREE], "x1^2 + x1 x2 + x2^2 <= 3", [-2, -2], [2, 2]),
        ([(1, None), (2, None)], "x1 x2 <= 100", [1, 2], [50, 100]),
        ([(0, 1), FREE], "x2 = exp(x1)", [0, 1], [1, np.e]),
    ],
)
def test_open_bounds_are_closed_round_the_feasible_set(bounds, constraints, lower, upper):
    problem = mt.Problem(["x1", "x2"], bounds, constraints=constraints)
    size = 2 * np.subtract(upper, lower)  # a proved box need not be the smallest
    assert (lower - size <= problem.lower).all() and (problem.lower <= lower).all()
    assert (upper <= problem.upper).all() and (problem.upper <= upper + size).all()
    assert (pickle.loads(pickle.dumps(problem)).upper == problem.upper).all()
    assert "proved from the constraints" in repr(problem) and r"\infty" in problem._repr_latex_()
    assert mt.pareto_front(problem, 0.05).ideal == pytest.approx(lower, abs=0.05)


@pytest.mark.parametrize(
    "constraints, side",
    [(None, "lower"), ("y >= x", "upper"), ("x y <= 1", "lower"), ("abs(1e-400 y) <= 1", "")],
)
def test_a_variable_without_a_bound_is_named(constraints, side):
    with pytest.raises(mt.MooTeachError, match=f"no {side} bound on y" if side else "out of range"):
        mt.Problem(["x", "y^2"], {"x": (0, 1), "y": FREE}, constraints=constraints)


def test_a_thin_unbounded_strip_is_not_closed():
    with pytest.raises(mt.MooTeachError, match="no upper bound on x"):
        mt.Problem(
            "x", {"x": (0, None), "y": (0, None)}, constraints=["x - y <= 1", "y - (1 + 1e-15) x <= 1"]
        )


def test_whole_variables_and_a_problem_with_no_feasible_point():
    problem = mt.Problem(
        ["a", "b"], {"a": (0, None), "b": (0, None)}, True, constraints="2a + 3b <= 13", integers=True
    )
    assert problem.upper.tolist() == [6, 4]
    assert mt.pareto_front(problem).X.tolist() == [[6, 0], [5, 1], [3, 2], [2, 3], [0, 4]]
    assert mt.pareto_front(mt.Problem("x", {"x": (0, None)}, constraints="x <= -1")).stopped == "infeasible"


def test_a_loose_box_is_tightened():
    volume = "x1 sqrt(16 + x3^2) + x2 sqrt(1 + x3^2)"
    stress = "20 sqrt(16 + x3^2)/(x1 x3)"
    limits = [f"{volume} <= 0.1", f"{stress} <= 1e5", "80 sqrt(1 + x3^2)/(x3 x2) <= 1e5"]
    truss = mt.Problem([volume, stress], [(1e-5, 100), (1e-5, 100), (1, 3)], constraints=limits)
    result = mt.pareto_front(truss, budget=100_000)
    assert result.stopped == "finished" and truss.upper.tolist() == [100, 100, 3]
    assert (abs(result.ideal - [0.004, 100 / (3 * (0.1 - 0.008 / 3) / 5)]) < result.epsilon).all()


@pytest.mark.parametrize(
    "bounds, constraint",
    [
        ({"x": (0.1, None), "n": (0, 0)}, "x <= 0.1"),
        ({"x": (0.1, 1), "n": (0, 3)}, "x + n <= 0.1"),
        ({"x": (0.1, None), "n": (0, 0), "z": (0, None)}, "x + z = 0.1"),
    ],
)
def test_a_side_that_shrinks_to_its_decimal_bound_keeps_that_point(bounds, constraint):
    problem = mt.Problem(["x + y", "1 - y + n"], bounds | {"y": (0, 1)}, constraints=constraint, integers="n")
    result = mt.pareto_front(problem, 0.05, progress=False)
    assert result.stopped == "finished" and problem.feasible(result.X).all()
    assert pytest.approx(0.1, abs=1e-15) == result.X[:, 0]
    assert pytest.approx(1.1) == result.F.sum(axis=1)


@pytest.mark.parametrize("bounds, constraint", [((None, 0.8), "n >= 0.2"), ((0.2, None), "n <= 0.8")])
def test_closing_a_whole_variable_never_moves_its_given_bound(bounds, constraint):
    problem = mt.Problem(["n", "-n"], {"n": bounds}, constraints=constraint, integers=True)
    assert not problem.feasible([0, 1]).any()
    assert mt.pareto_front(problem).stopped == "infeasible"


@pytest.mark.parametrize(
    "bounds, constraint, edge", [((None, 1), "x >= 0.6", 0.6), ((0, None), "x <= 0.1", 0.1)]
)
def test_the_decimal_that_closes_a_bound_is_feasible(bounds, constraint, edge):
    problem = mt.Problem(["x"], {"x": bounds}, constraints=constraint)
    assert problem.feasible([edge]).all()
    assert mt.audit(problem, [edge]).lower[0] == pytest.approx(0.1 if edge == 0.1 else 0, abs=1e-3)


@pytest.mark.parametrize(
    "side, constraint",
    [
        ((0.5, None), "k <= 0.7"),
        ((None, 0.7), "k >= 0.5"),
        ((None, None), "0.2 <= k <= 0.7"),
        ((0.5, None), "k^2 <= 0.5"),
    ],
)
def test_a_proved_side_holds_a_whole_number_even_if_none_is_feasible(side, constraint):
    problem = mt.Problem("k", {"k": side}, constraints=constraint, integers="k")
    assert problem.model.lower <= problem.model.upper
    assert mt.pareto_front(problem, 0.1).stopped == "infeasible"
