import numpy as np
import pytest
import scipy.optimize
from scipy.optimize import linprog, minimize

import moo_teach as mt
from moo_teach.convex.corners import Cuts, open_corners
from moo_teach.convex.plain import closing_in
from moo_teach.convex.search import PlaneSearch
from tests.homework import linear_program, portfolio

P = mt.Problem


def front(problem, *arguments, **options):
    result = mt.pareto_front(problem, *arguments, progress=False, **options)
    assert result.method == "supporting_planes" and result.stopped == "finished"
    assert problem.feasible(result.X).all() and mt.dominance.nondominated(result.F, problem.maximize).all()
    assert pytest.approx(problem.evaluate(result.X), rel=1e-9, abs=1e-9) == result.F
    return result


def assert_matches(result, true_front):
    """The points cover the true front, and no true point beats one by ε."""
    signs = np.where(result.problem.maximize, -1, 1)
    F, truth = result.F * signs / result.epsilon, true_front * signs / result.epsilon
    assert mt.indicators.additive_epsilon(F, truth) < 1
    assert (F[:, None] - truth).min(axis=2).max() < 1


@pytest.mark.parametrize(
    "seed, objectives, equalities", [(0, 2, 0), (1, 2, 2), (2, 3, 0), (3, 3, 1), (4, 4, 0)]
)
def test_linear_programs_agree_with_highs(seed, objectives, equalities):
    problem, C, A, b = linear_program(8, objectives, 5, seed, equalities)
    result = front(problem, ["1%", "5%", "15%"][objectives - 2])
    rules = dict(A_eq=A[:equalities], b_eq=b[:equalities]) if equalities else {}
    weights = np.random.default_rng(0).dirichlet(np.full(objectives, 0.5), 60)
    vertices = np.array([C @ linprog(w @ C, A_ub=A, b_ub=b, **rules).x for w in weights])
    assert_matches(result, np.concatenate([vertices, (vertices[1:] + vertices[:-1]) / 2]))
    assert (b + 1e-9 >= result.X @ A.T).all() and (result.X >= 0).all()


def test_three_linear_objectives_with_open_bounds():
    problem = P(
        ["a + 2b - 3c", "-a - b - c", "-4a - 2b + c"],
        dict.fromkeys("abc", (0, None)),
        constraints=["a + b + c <= 10", "c <= 5"],
    )
    result = front(problem)
    share = np.linspace(0, 1, 500)[:, None]
    assert_matches(result, problem.evaluate(share * [10, 0, 0] + (1 - share) * [5, 0, 5]))
    assert result.reason == "the problem is proved linear" and result.reason in repr(result)


def test_a_portfolio():
    problem, S, mu = portfolio(10)
    result = front(problem)

    def safest(mean):
        rules = [
            {"type": "eq", "fun": lambda x: x.sum() - 1},
            {"type": "ineq", "fun": lambda x: mu @ x - mean},
        ]
        return minimize(
            lambda x: x @ S @ x, np.full(10, 0.1), bounds=[(0, 1)] * 10, constraints=rules, tol=1e-12
        ).x

    truth = problem.evaluate([safest(mean) for mean in np.linspace(mu.min(), mu.max(), 60)])
    assert_matches(result, truth)
    assert result.epsilon == pytest.approx(0.01 * np.ptp(truth, axis=0), rel=0.03)
    assert 40 <= len(result.X) <= 130 and result.X.sum(axis=1) == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("size", [10, 1e4])
def test_least_squares_against_the_one_norm(size):
    b = np.linspace(-3, 4, 10)
    objectives = ["sum((x[i] - b[i])^2, i, 1, 10)", "sum(abs(x[i]), i, 1, 10)"]
    problem = P(objectives, [(-size, size)] * 10, where={"b": b})
    soft_thresholds = np.sign(b) * np.maximum(abs(b) - np.linspace(0, 4, 400)[:, None], 0)
    assert_matches(front(problem), problem.evaluate(soft_thresholds))


def test_a_front_that_ends_at_the_apex_of_a_cone():
    problem = P(["hypot(x, y)", "hypot(x - 3, y - 4)"], {"x": (-9, 9), "y": (-9, 9)})
    distance = np.linspace(0, 5, 500)
    assert_matches(front(problem, 0.05), np.column_stack([distance, 5 - distance]))


def test_supply_that_just_meets_demand():
    problem = P(
        ["4a + 6b + 5c + 3d", "3a + b + c + 7d"],
        dict.fromkeys("abcd", (0, None)),
        constraints=["a + b <= 30.1", "c + d <= 20.2", "a + c >= 25.1", "b + d >= 25.2"],
    )
    a = np.linspace(4.9, 25.1, 300)
    assert_matches(front(problem), problem.evaluate(np.column_stack([a, 30.1 - a, 25.1 - a, a - 4.9])))


def test_an_empty_convex_set_is_proved_empty():
    problem = P(
        ["x1", "x2"], [(-9, 9)] * 12, constraints=["sum(x[i]^2, i, 1, 12) <= 1", "sum(x[i], i, 1, 12) >= 3.5"]
    )
    result = mt.pareto_front(problem)
    assert result.stopped == "infeasible" and not len(result.X) and "Proved infeasible" in result.guarantee


@pytest.mark.parametrize("fault", ["fails", "lies"])
def test_a_broken_scipy_costs_time_but_never_truth(fault, monkeypatch):
    rng = np.random.default_rng(0)

    def broken(real):
        def call(*arguments, **options):
            found = real(*arguments, **options)
            if fault == "fails" or found.status:
                found.status, found.x = 4, np.full(len(arguments[0 if real is linprog else 1]), np.nan)
                return found
            found.x = found.x + rng.normal(0, 0.2, len(found.x))
            if real is linprog:
                found.ineqlin.marginals = rng.normal(size=len(found.ineqlin.marginals))
            return found

        return call

    monkeypatch.setattr(scipy.optimize, "linprog", broken(linprog))
    monkeypatch.setattr(scipy.optimize, "minimize", broken(minimize))
    problem = P(["x", "y"], {"x": (-2, 2), "y": (-2, 2)}, constraints="x^2 + y^2 <= 1")
    result = mt.pareto_front(problem, 0.05, progress=False)
    angle = np.linspace(0, np.pi / 2, 300)
    assert result.stopped == "finished" and (np.hypot(*result.X.T) <= 1).all()
    assert_matches(result, -np.column_stack([np.cos(angle), np.sin(angle)]))


def test_an_interrupted_run_claims_only_what_it_proved(monkeypatch):
    accept, calls = PlaneSearch.accept, []

    def interrupted(search, X):
        calls.append(X)
        if len(calls) == 6:
            raise KeyboardInterrupt
        return accept(search, X)

    monkeypatch.setattr(PlaneSearch, "accept", interrupted)
    result = mt.pareto_front(mt.problems.sch(), 0.001)
    assert result.stopped == "interrupted" and result.guaranteed and result.epsilon[0] > 0.01
    assert_matches(result, result.problem.evaluate(np.linspace(0, 2, 500)))


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_corners_hold_just_what_no_point_is_below(objectives):
    rng = np.random.default_rng(objectives)
    points, values = rng.integers(0, 6, (12, objectives)) * 1.0, rng.integers(0, 7, (500, objectives))
    corners = open_corners(points, Cuts(objectives), np.ones(objectives))
    below_a_corner = (values[:, None] <= corners).all(axis=2).any(axis=1)
    assert (below_a_corner != (points < values[:, None]).all(axis=2).any(axis=1)).all()


def test_the_plain_loop_closes_in_on_the_same_front():
    problem = mt.problems.cpos_example(1)
    points = np.array([f for _, f in closing_in(lambda w: problem.evaluate([2 * w[1]])[0], 0.01)])
    points = points[np.argsort(points[:, 0])]
    result = front(problem, 0.01)
    on_chords = np.column_stack([result.F[:, 0], np.interp(result.F[:, 0], *points.T)])
    assert_matches(result, on_chords)
    assert mt.indicators.additive_epsilon(on_chords, result.F) < 0.011 and len(points) < len(result.X) / 4


@pytest.mark.parametrize("second", ["(x - 2)^2", "2 - x + n - n"])
def test_a_whole_variable_that_no_formula_uses_stays_whole(second):
    result = front(P(["x^2", second], {"x": (0, 2), "n": (0, 3)}, integers="n"))
    assert set(result.X[:, 1]) <= {0, 1, 2, 3}


def test_a_tolerance_whose_reciprocal_overflows_is_not_claimed():
    result = mt.pareto_front(P(["x", "-x"], {"x": (0, 1)}), "1e-320%", budget=8000, progress=False)
    assert result.stopped != "finished"
