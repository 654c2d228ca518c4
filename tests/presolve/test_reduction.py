"""Equalities and sets of values, through every call that takes a problem."""

import numpy as np
import pytest
import sympy as sp

import moo_teach as mt

P = mt.Problem
SQUARE = {"x": (0, 1), "y": (0, 1)}
x, y = sp.symbols("x y")
LINE = P(["x^2", "y^2"], SQUARE, constraints="x + 3y = 1")


@pytest.mark.parametrize(
    "equality",
    ["x + 3y = 1", "x + 3y == 1", "0 <= 1 - x = 3y", sp.Eq(x + 3 * y, 1), ["x + 3y <= 1", "x + 3y >= 1"]],
)
@pytest.mark.parametrize("solve", [mt.pareto_front, lambda p, e: mt.solve(p, e, "branch_and_bound")])
def test_ways_to_state_a_line(equality, solve):
    problem = P(["x^2", "y^2"], SQUARE, constraints=equality)
    result = solve(problem, 0.01)
    t = np.linspace(0, 1, 500)
    assert result.stopped == "finished" and pytest.approx(1, abs=1e-14) == result.X @ [1, 3]
    assert mt.indicators.additive_epsilon(result.F, np.column_stack([t**2, (1 - t) ** 2 / 9])) < 0.01
    assert result.to_csv().startswith("x,y,f1,f2\n") and problem.feasible(result.X).all()
    assert problem.feasible([[0.1, 0.3], [0, 1 / 3], [0.1, 0.31], [-2, 1]]).tolist() == [
        True,
        True,
        False,
        False,
    ]


def test_the_other_calls_on_a_line():
    assert "x + 3*y = 1" in repr(LINE) and mt.pareto_front(LINE).plot()._repr_png_()
    boxes = mt.pareto_boxes(LINE, 0.05)
    points = np.linspace([0, 1 / 3], [1, 0], 50)[:, None]
    assert boxes.stopped == "finished" and (boxes.high - boxes.low <= 0.05).all() and boxes.plot()
    assert ((boxes.low <= points + 1e-15) & (points - 1e-15 <= boxes.high)).all(axis=2).any(axis=1).all()
    shifted = P(["(x - 0.4)^2", "(y - 0.2)^2"], SQUARE, constraints="x + 3y = 1")
    report = mt.audit(shifted, [[1, 0]], 1e-4)
    assert report.upper == pytest.approx(0.04, abs=2e-4) and shifted.feasible(report.witness).all()
    assert LINE.feasible(mt.nsga2(LINE, 10, 3, seed=0)).all()
    for call in (lambda: mt.solve(LINE, 0.1), lambda: mt.to_pymoo(LINE)):
        with pytest.raises(mt.MooTeachError, match="equalities"):
            call()


@pytest.mark.parametrize(
    "constraints, least_x",
    [
        ("x y = 0.25", 0.25),  # the factor of each variable can be 0, but not at a solution
        ("y = x^2 + 0.5", 0),
        ("y (1 + x) = 1.5", 0.5),
        ("y + 0 sqrt(x - 0.3) = 0.5", 0.3),
        (["x + y = 1", "2x + 2y = 2"], 0),
        (["x + y = 1", "x - y = 0.2"], 0.6),
        ("sqrt(2) x = pi - 3 + y", (np.pi - 3) / 2**0.5),
    ],
)
def test_equalities_that_can_be_solved(constraints, least_x):
    problem = P(["x", "y"], SQUARE, constraints=constraints)
    result = mt.pareto_front(problem, 0.01)
    assert result.stopped == "finished" and least_x - 1e-12 <= result.ideal[0] < least_x + 0.01
    assert problem.feasible(result.X).all()


@pytest.mark.parametrize("equality", ["x^2 + y^2 = 1", "x y = 0", "(x - 0.5) y = x - 0.5", "sin(x) = cos(y)"])
def test_equalities_that_cannot(equality):
    with pytest.raises(mt.MooTeachError, match="cannot be solved.*tolerance"):
        P(["x", "y"], SQUARE, constraints=equality)


@pytest.mark.parametrize("constraints", [["x + y = 1", "x + y = 1.0000000000001"], "x + y = 3"])
def test_equalities_that_cannot_hold(constraints):
    assert mt.pareto_front(P(["x", "y"], SQUARE, constraints=constraints)).stopped == "infeasible"


def test_an_objective_need_only_be_defined_where_the_equality_holds():
    assert mt.pareto_front(P(["-log(x + y)", "x"], SQUARE, constraints="x + y = 1"), 0.1).guaranteed
    with pytest.raises(mt.MooTeachError, match="x = 0.5, y = 0.5"):
        mt.pareto_front(P(["1/(x - y)"], SQUARE, constraints="x + y = 1"))


def test_equalities_among_whole_variables():
    problem = P(["a", "b"], {"a": (0, 9), "b": (0, 9)}, constraints="a^2 + b^2 = 25", integers=True)
    assert mt.pareto_front(problem).X.tolist() == [[0, 5], [3, 4], [4, 3], [5, 0]]


def test_sets_and_lookups_equal_brute_force():
    price = [3, 4, 9, 7]
    problem = P(
        ["price[k] d", "1/(d k) + w"],
        {"k": (1, 4), "d": {8, 10.5, 12}, "w": (0, None)},
        where={"price": price},
        integers="k",
        constraints="w = d/1000",
    )
    X = np.array([(k, d, d / 1000) for k in range(1, 5) for d in (8, 10.5, 12)])
    F = np.array([(price[int(k) - 1] * d, 1 / (d * k) + w) for k, d, w in X])
    best = X[mt.dominance.nondominated(F)]
    result = mt.pareto_front(problem, 1e-6)
    assert problem.evaluate(X) == pytest.approx(F) and pytest.approx(best) == result.X
    assert problem.feasible([[1, 8, 0.008], [1, 9, 0.009]]).tolist() == [True, False]
    assert mt.pareto_boxes(problem, 0.1).low == pytest.approx(best)
    assert mt.audit(problem, best, 1e-6).upper.max() < 1e-6 and "d in {8, 10.5, 12}" in repr(problem)
    assert problem.feasible(mt.nsga2(problem, 6, 2, seed=0)).all()


def test_methods_for_intervals_refuse_a_set():
    problem = P(["d", "1/d"], {"d": {8, 10, 12}})
    for call in (lambda: mt.solve(problem, 0.1), lambda: mt.cpos(problem)):
        with pytest.raises(mt.MooTeachError, match="sets of values"):
            call()


@pytest.mark.parametrize(
    "power, k, options",
    [
        ("x^k", {2, 4}, {"integers": "k"}),
        ("x^k", {2, 4}, {}),
        ("x^c[k]", (1, 2), {"integers": "k", "where": {"c": [2, 4]}}),
    ],
)
def test_a_whole_exponent_from_a_set_or_a_list_allows_a_negative_base(power, k, options):
    problem = P(["x", power], {"x": (-2, 2), "k": k}, constraints=f"{power} <= 1", **options)
    result = mt.pareto_front(problem, 0.01)
    t = np.linspace(-1, 0, 200)
    assert result.stopped == "finished" and problem.feasible(result.X).all()
    assert pytest.approx(result.F) == problem.evaluate(result.X)
    assert mt.indicators.additive_epsilon(result.F, np.column_stack([t, t**4])) < 0.01


def test_an_equality_repeated_with_irrational_numbers_is_dropped():
    problem = P(["x", "y"], SQUARE, constraints=["x + y = sqrt(2)", "2x + 2y = sqrt(8)"])
    result = mt.pareto_front(problem, budget=2000)
    assert result.stopped == "finished" and pytest.approx(np.sqrt(2)) == result.F.sum(axis=1)


def test_a_returned_row_is_feasible_when_its_side_is_shorter_than_rounding():
    bounds = {"y": (0, None), "n": (-1, 0), "k": {0.2, 0.9}}
    problem = P(["y", "k"], bounds, constraints="y = k - n - 1.9", integers="n")
    result = mt.pareto_front(problem)
    assert pytest.approx(np.array([[0, -1, 0.9]])) == result.X and problem.feasible(result.X).all()
    assert not problem.feasible([[0, 0, 0.9], [0, -1, 0.2]]).any()


@pytest.mark.parametrize("link, length", [("sin({x}) + 0.1", 60), ("2 {x} (1 - {x})", 25)])
def test_a_chain_of_equalities_too_long_to_spell_out_is_refused(link, length):
    chain = [f"x{i + 1} = " + link.format(x=f"x{i}") for i in range(1, length)]
    with pytest.raises(mt.MooTeachError, match="shorter chain"):
        P([f"x{length}", "-x1"], [(0, 2)] * length, constraints=chain)
