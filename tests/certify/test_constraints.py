import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from pymoo.problems import get_problem

import moo_teach as mt
from moo_teach.certify.plain import generations
from moo_teach.certify.search import AIDS
from tests.support import as_set, brute_force_minimal, dense_points

P, K = mt.Problem, mt.problems
SQUARE = {"x": (0, 1), "y": (0, 1)}
x, y = sp.symbols("x y")


def certify(problem, epsilon, **options):
    return mt.solve(problem, epsilon, "branch_and_bound", progress=False, **options)


@pytest.mark.parametrize(
    "constraints",
    [
        "0.5 <= x + y <= 1",
        ["x + y ≥ 0.5", "1 ⩾ x + y"],
        [x + y >= 0.5, x + y <= 1],
        (x + y >= 0.5) & (x <= 1 - y),
    ],
)
def test_ways_to_state_a_band(constraints):
    problem = P(["x", "y"], SQUARE, constraints=constraints)
    X = [[0.1, 0.2], [0.25, 0.25], [0.1, 0.9], [0.6, 0.6], [-0.1, 0.8]]
    assert problem.feasible(X).tolist() == [False, True, True, False, False]
    assert "subject to" in repr(problem) and r"\text{subject to}" in problem._repr_latex_()


@pytest.mark.parametrize(
    "constraint, message",
    [
        (x == y, "sp.Eq"),
        ("x + y", "needs <=, >= or ="),
        (x + y, "not an inequality"),
        (sp.true, "already"),
        ("x != y", "comparisons"),
    ],
)
def test_bad_constraints(constraint, message):
    with pytest.raises(mt.MooTeachError, match=f"Constraint 1: .*{message}"):
        P(["x"], SQUARE, constraints=[constraint])


def test_sums_and_parts_are_typeset_as_written():
    problem = P(["sum(x[i]^2, i, 1, 2)/A"], [(0, 1), (0, 5)], where={"A": "1 + x1"}, integers="x2")
    assert all(part in problem._repr_latex_() for part in (r"\sum_{i=1}^{2}", "A = 1 + x_{1}", r"\mathbb{Z}"))


def test_an_objective_may_be_undefined_where_a_constraint_fails():
    problem = P(["log(x - y)", "-x"], SQUARE, constraints="x - y >= 0.1")
    result = certify(problem, 0.01)
    assert result.stopped == "finished" and result.ideal == pytest.approx([np.log(0.1), -1], abs=0.01)
    assert np.isnan(problem.evaluate([0, 1])[0, 0]) and mt.audit(problem, result.X, 0.005).upper.max() < 0.015
    grid = mt.solve(problem, 0.5, "exhaustive")
    assert len(grid.X) and problem.feasible(grid.X).all() and "estimated" in repr(grid)
    with pytest.raises(mt.MooTeachError, match="undefined"):
        certify(P(["log(x - y)"], SQUARE, constraints="x - y >= -0.1"), 0.1)


@pytest.mark.parametrize("method", ["random", "exhaustive", "genetic"])
def test_grid_methods_claim_nothing_under_constraints(method):
    result = mt.solve(problem := P(["x", "y"], SQUARE, constraints="x + y >= 1"), 0.1, method, seed=0)
    assert len(result.X) > 3 and problem.feasible(result.X).all() and not result.guaranteed
    assert "Proposition 4" in result.guarantee and "branch_and_bound" in result.guarantee
    with pytest.raises(mt.MooTeachError, match="cannot take integer"):
        mt.solve(P(["x"], SQUARE, integers=["x"]), 0.1, method)


def test_infeasible_and_undecidable_problems():
    empty = P(["x", "y"], SQUARE, constraints=["x^2 + y^2 <= 0.5", "x + y >= 1.01"])
    assert certify(empty, 0.1).stopped == mt.pareto_boxes(empty, 0.001).stopped == "infeasible"
    assert "Proved infeasible" in certify(empty, 0.1).guarantee and not len(mt.nsga2(empty, 10, 2, seed=0))
    thin = certify(P(["x", "y"], SQUARE, constraints="0.7 <= exp(x) - y^2 <= 0.7"), 0.1, budget=20_000)
    assert thin.evaluations <= 20_000 and not thin.guaranteed and "before any point" in thin.guarantee


@pytest.mark.parametrize(
    "text, holds",
    [
        ("2a + 3b <= 12", lambda a, b: 2 * a + 3 * b <= 12),
        ("2a + 3b < 12", lambda a, b: 2 * a + 3 * b < 12),
        ("0.1a + 0.2b <= 0.7", lambda a, b: a + 2 * b <= 7),
        ("sqrt(a^2 + b^2) <= 5", lambda a, b: a * a + b * b <= 25),
        ("a/3 + 1/(7 - b) <= 4/3", lambda a, b: Fraction(a, 3) + Fraction(1, 7 - b) <= Fraction(4, 3)),
        ("5 <= a + b <= 5", lambda a, b: a + b == 5),
    ],
)
def test_integer_problems_equal_brute_force(text, holds):
    problem = P(["a", "b"], {"a": (-0.5, 6.5), "b": (0, 6)}, True, constraints=text, integers=["a", "b"])
    every = list(itertools.product(range(7), repeat=2))
    X = np.array([point for point in every if holds(*point)])
    best, boxes = as_set(X[brute_force_minimal(-X)]), mt.pareto_boxes(problem, 0.5)
    assert as_set(np.array(every)[problem.feasible(every)]) == as_set(X) and not problem.feasible([0.5, 0])
    assert as_set(certify(problem, 0.1).X) == best and as_set(boxes.low) >= best
    assert as_set(mt.nsga2(problem, 6, 2, seed=0)) <= as_set(X)


@pytest.mark.parametrize(
    "ours, theirs",
    [
        (K.binh_korn(), "bnh"),
        (K.tanaka(), "tnk"),
        (K.osyczka_kundu(), "osy"),
        (K.welded_beam(), "welded_beam"),
    ]
    + [(K.dtlz2(), "dtlz2")],
)
def test_built_in_problems_match_pymoo_and_are_covered(ours, theirs):
    peer = get_problem(theirs, **({"n_var": 5} if theirs == "dtlz2" else {}))
    X = dense_points(ours, 20_000)
    out = peer.evaluate(X, return_as_dictionary=True)
    feasible = (out["G"] <= 1e-12).all(axis=1) if ours.constraints else np.ones(len(X), dtype=bool)
    assert ours.lower == pytest.approx(peer.xl) and ours.upper == pytest.approx(peer.xu)
    assert ours.evaluate(X) == pytest.approx(out["F"]) and (ours.feasible(X) == feasible).all()
    if ours.constraints:
        assert ((mt.to_pymoo(ours).evaluate(X[:500])[1] <= 0).all(axis=1) == feasible[:500]).all()
    F = out["F"][feasible]
    result = certify(ours, epsilon := 0.05 * np.ptp(F[mt.dominance.nondominated(F)], axis=0))
    assert result.stopped == "finished" and ours.feasible(result.X).all()
    assert mt.indicators.additive_epsilon(result.F / epsilon, F / epsilon) < 1


@pytest.mark.parametrize(
    "f2",
    ["g - sqrt(x1 g)", "g (1 - sqrt(x1/g))", "g (1 - (x1/g)^2)", "g (1 - sqrt(x1/g) - x1/g*sin(10 pi x1))"],
)
def test_zdt_however_it_is_spelt(f2):
    problem = P(["x1", f2], [(0, 1)] * 30, where={"g": "1 + 9/29*sum(x[i], i, 2, 30)"})
    result, front = (
        certify(problem, 0.001),
        problem.evaluate(np.outer(np.linspace(0, 1, 4000) ** 2, np.eye(30)[0])),
    )
    assert result.stopped == "finished" and result.evaluations < 25_000
    assert mt.indicators.additive_epsilon(result.F, front) < 0.001


@pytest.mark.parametrize("without", [(), *AIDS, AIDS])
def test_each_aid_can_be_switched_off(without):
    problem = K.binh_korn()
    result = certify(problem, 0.3, without=without)
    assert mt.indicators.additive_epsilon(result.F, problem.evaluate(problem.pareto_set(2000))) < 0.3


def test_without_its_aids_it_is_the_plain_loop():
    plain = list(generations(K.tanaka(), np.full(2, 0.05)))
    result = certify(K.tanaka(), 0.05, without=AIDS)
    assert [boxes.size for boxes, *_ in plain] == [step.examined for step in result.history]
    assert as_set(plain[-1][3].X) == as_set(result.X)


def test_few_points_cover_a_surface():
    result = certify(K.dtlz2(), 0.03)
    sphere = np.abs(np.random.default_rng(0).normal(size=(5000, 3)))
    assert mt.indicators.additive_epsilon(result.F, sphere / np.linalg.norm(sphere, axis=1)[:, None]) < 0.03
    assert len(result.X) < 1000


@pytest.mark.parametrize(
    "problem, width",
    [
        (K.cpos_example(2), 0.01),
        (K.schaffer2(), 0.01),
        (K.fon(), 0.05),
        (K.binh_korn(), 0.05),
        (K.zdt1(6), 0.02),
    ],
)
def test_pareto_boxes_hold_the_set_and_little_else(problem, width):
    found, X = (
        mt.pareto_boxes(problem, width),
        problem.pareto_set(400).reshape(-1, 400, len(problem.lower))[:, 1:-1],
    )
    X = X.reshape(-1, 1, X.shape[-1])
    outside = np.maximum(found.low - X, X - found.high).max(axis=2)
    assert found.stopped == "finished" and (found.high - found.low <= width).all()
    assert outside.min(axis=1).max() <= 1e-12 and outside.min(axis=0).max() < 12 * width
    assert "hold every" in repr(found) and found.plot()._repr_png_()


def test_a_spent_budget_leaves_wider_boxes():
    found = mt.pareto_boxes(K.fon(), 1e-4, budget=500)
    assert found.stopped == "budget" and found.evaluations <= 500 and "stopped early" in repr(found)
    assert ((found.low <= 0.3) & (found.high >= 0.3)).all(axis=1).any()


@pytest.mark.parametrize(
    "objectives, constraints, ideal",
    [
        (["x - n", "1 - x"], "0.1n < 0.3", [-2, 0]),  # at n = 3 the excess is exactly 0, whatever x is
        (["n", "(x - 1)^2"], "x <= 10n", [0, 0]),  # at n = 0 only the face x = 0 is feasible
    ],
)
def test_mixed_problems_with_edges_that_are_exactly_met(objectives, constraints, ideal):
    result = certify(
        P(objectives, {"x": (0, 1), "n": (0, 5)}, constraints=constraints, integers="n"), 0.01, budget=10**5
    )
    assert result.stopped == "finished" and result.ideal == pytest.approx(ideal, abs=0.01)


@pytest.mark.parametrize("bound", ["0.1", "0.3", "0.7", "1/3", "2/3", 0.1, 0.3, 1 / 3])
@pytest.mark.parametrize("relation", ["<=", ">=", "<", ">"])
@pytest.mark.parametrize("room", [0, 0.05])
def test_a_constraint_reads_a_bound_as_it_was_typed(bound, relation, room):
    typed = Fraction(bound).limit_denominator(10)
    ends = (bound, float(typed) + room) if "<" in relation else (float(typed) - room, bound)
    problem = P(["t + y", "1 - y"], {"t": ends, "y": (0, 1)}, constraints=[f"t {relation} {typed}"])
    result = mt.solve(problem, 0.1, "branch_and_bound", budget=20_000, progress=False)
    assert problem.feasible([float(typed), 0.5])[0] == ("=" in relation)
    if "=" in relation:
        assert result.stopped != "infeasible" and (room or result.guaranteed)
        assert len(result.X) and (result.X[:, 0] == float(typed)).all()
        assert len(mt.pareto_boxes(problem, 0.1, budget=5000, progress=False).low)
    else:
        assert not len(result.X) and not result.guaranteed


@pytest.mark.parametrize("t, relation", [(0.1, "t y <= 1"), (0.3, "t y >= 3")])
def test_a_fixed_decimal_does_not_cost_an_integer_point(t, relation):
    problem = P(["-y", "y^2"], {"t": (t, t), "y": (9, 11)}, constraints=[relation], integers=["y"])
    assert 10 in certify(problem, 0.01).X[:, 1]
    assert 10 in mt.pareto_boxes(problem, 0.5, progress=False).low[:, 1]
