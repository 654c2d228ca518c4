"""A point at which a constraint is undefined is infeasible. An objective need not be defined there."""

import numpy as np
import pytest

import moo_teach as mt

P = mt.Problem


def certify(problem, epsilon=0.01, **options):
    return mt.solve(problem, epsilon, "branch_and_bound", progress=False, **options)


def test_two_constraints_that_are_undefined_in_the_same_place():
    problem = P(["x", "y"], {"x": (-1, 2), "y": (1, 2)}, constraints="0.5 <= sqrt(x)+y <= 1.5")
    boxes = mt.pareto_boxes(problem, 0.01)
    assert ((boxes.low <= [0, 1]) & (boxes.high >= [0, 1])).all(axis=1).any()
    assert boxes.stopped == "finished" and boxes.low[:, 0].min() > -0.02
    assert problem.feasible([[-1, 1], [-1e-9, 1], [0, 1]]).tolist() == [False, False, True]
    assert mt.audit(problem, [[0.2, 1.05]], 1e-4).upper == pytest.approx(0.05, abs=2e-4)


@pytest.mark.parametrize(
    "constraints, least",
    [
        (["sqrt(x) <= 5"], 0),
        (["sqrt(x)^2 <= 5", "sqrt(x) >= -1"], 0),
        (["0*log(x) <= 1"], 0),
        (["log(x) <= 1", "log(x) <= 2"], 0),
        (["x^0.3 + y <= 9"], 0),
        (["asin(x + 0.5) <= 2"], -1.5),
        (["acosh(x) <= 9"], 1),
        (["atanh(x) <= 9"], -1),
        (["sqrt(log(x)) <= 9"], 1),
        (["1/max(x, 0) >= 0"], 0),
        (["Piecewise((0, x >= 0.25)) <= 1"], 0.25),
        (["Piecewise((sqrt(x + 1), x < 0), (0, True)) <= 9"], -1),
        (["Piecewise((0, sqrt(x) < 1), (0.5, True)) <= 1"], 0),
    ],
)
@pytest.mark.parametrize("without", [(), "haste"])
def test_the_best_point_is_on_the_edge_of_the_domain(constraints, least, without):
    problem = P(["x + y", "1 - y"], {"x": (-2, 3), "y": (0, 1)}, constraints=constraints)
    result = certify(problem, without=without)
    assert result.stopped == "finished" and result.X[:, 0].min() >= least
    assert least <= result.ideal[0] < least + 0.01
    assert not problem.feasible([least - 0.1, 0.5])[0]
    assert mt.to_pymoo(problem).evaluate(np.array([[least - 0.1, 0.5]]))[1].max() > 0
    assert mt.solve(problem, 0.3, "exhaustive").X[:, 0].min() >= least


def test_a_whole_point_at_which_a_constraint_divides_by_zero():
    problem = P(["(n - 2)^2"], {"n": (0, 5)}, constraints="(n - 2)/(n - 2) <= 1", integers="n")
    assert certify(problem).F.tolist() == [[1]]
    assert sorted(mt.pareto_boxes(problem, 0.5).low[:, 0]) == [1, 3]


def test_a_constraint_that_is_nowhere_defined():
    assert certify(P(["x"], {"x": (-2, -1)}, constraints="sqrt(x) <= 5")).stopped == "infeasible"


def test_an_objective_may_share_the_constraints_domain():
    result = certify(P(["sqrt(x) + y", "1 - y"], {"x": (-1, 1), "y": (0, 1)}, constraints="sqrt(x) <= 2"))
    assert result.stopped == "finished" and result.ideal == pytest.approx([0, 0], abs=0.01)


@pytest.mark.parametrize(
    "objective, constraint, edge",
    [
        ("1/(10-3x)", "3x < 10", 10 / 3),
        ("1/(1-3x)", "x < 1/3", 1 / 3),
        ("-1/(3x-10)", "10 > 3x", 10 / 3),
        ("-log(10-3x)", "3x < 10", 10 / 3),
        ("1/sqrt(0.7-x)", "x < 0.7", 0.7),
        ("(1 + x)/(2-x^2)", "x^2 < 2", 2**0.5),
    ],
)
def test_a_strict_constraint_leaves_a_pole_out(objective, constraint, edge):
    problem = P([objective, "-x"], {"x": (0, 5)}, constraints=constraint)
    result = certify(problem, 0.05)
    assert result.stopped == "finished" and edge - 0.05 < result.X.max() < edge
    problem.evaluate([edge])  # on the pole itself it may be NaN, but that is no error


def test_a_constraint_that_is_not_strict_does_not():
    with pytest.raises(mt.MooTeachError, match="divides by zero"):
        certify(P(["1/(10-3x)"], {"x": (0, 5)}, constraints="3x <= 10"))


@pytest.mark.parametrize(
    "text, truth",
    [
        ("(-1)^n*x", lambda n, x: (-1) ** n * x),
        ("(-2)^(n+1) + x", lambda n, x: (-2.0) ** (n + 1) + x),
        ("(x - 3)^(2n + 1)", lambda n, x: (x - 3.0) ** (2 * n + 1)),
        ("(x - 1.5)^abs(n)", lambda n, x: (x - 1.5) ** abs(n)),
    ],
)
def test_a_negative_base_with_a_whole_exponent(text, truth):
    problem = P([text, "n"], {"n": (-2, 3), "x": (1, 2)}, integers="n")
    X = np.array([(n, x) for n in range(-2, 4) for x in np.linspace(1, 2, 41)])
    F = np.array([(truth(int(n), x), n) for n, x in X])
    assert problem.evaluate(X) == pytest.approx(F)
    result = certify(problem)
    assert result.stopped == "finished" and mt.indicators.additive_epsilon(result.F, F) < 0.01


def test_a_negative_base_with_any_other_exponent_is_undefined():
    with pytest.raises(mt.MooTeachError, match="complex"):
        certify(P(["(-1)^(n/2)"], {"n": (0, 3)}, integers="n"))


@pytest.mark.parametrize("constraint", ["n < 5", "0.1n < 0.5", "n^2 < 25"])
def test_an_audit_closes_under_a_strict_constraint(constraint):
    report = mt.audit(P(["-n"], {"n": (0, 9)}, constraints=constraint, integers="n"), [4])
    assert report.converged and report.upper[0] < 1e-9


@pytest.mark.parametrize("two", ["abs(-2)", "max(2, 1)", "floor(2.5)", "sqrt(4)"])
def test_a_constant_exponent_that_is_exactly_whole_allows_a_negative_base(two):
    problem = P(["x"], {"x": (-2, 2)}, constraints=f"x^{two} <= 1")
    assert problem.feasible([-1.5, -0.5, 0.5, 1.5]).tolist() == [False, True, True, False]
    assert pytest.approx(-1, abs=0.01) == certify(problem).F.min()
