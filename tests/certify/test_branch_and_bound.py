import itertools

import numpy as np
import pytest
from scipy.optimize import minimize

import moo_teach as mt
from moo_teach.certify import search
from tests.support import dense_points, minimised, random_problem

P = mt.problems


def worst_shortfall(problem, result):
    """The most that sampling and local search can beat all kept points by, in units of ε."""
    kept = minimised(problem, result.X) / result.epsilon

    def lead(X):
        return (kept - (minimised(problem, X) / result.epsilon)[:, None]).max(axis=2).min(axis=1)

    X, box = dense_points(problem, 3000), list(zip(problem.lower, problem.upper))
    starts = X[np.argsort(lead(X))[-3:]]
    return max(-minimize(lambda x: -lead([x])[0], x, method="Nelder-Mead", bounds=box).fun for x in starts)


@pytest.mark.parametrize("seed", range(40))
def test_nothing_breaks_the_guarantee_on_random_formulas(seed):
    problem = random_problem(seed, objectives=[2, 2, 3, 1, 4][seed % 5], lipschitz=False)
    epsilon = 0.05 * np.ptp(problem.evaluate(dense_points(problem, 500)), axis=0) + 1e-3
    result = mt.solve(problem, epsilon, "branch_and_bound", budget=[100_000, 60][seed % 4 == 3])
    assert result.guaranteed and (result.epsilon >= epsilon).all()
    assert worst_shortfall(problem, result) < 1
    F = minimised(problem, result.X)
    assert not (F[:, None] < F - 1e-12).all(axis=2).any()


@pytest.mark.parametrize(
    "problem", [P.sch(), P.fon(), P.zdt1(3), P.zdt3(2), P.schaffer2(), P.cantilever(), P.cpos_example(3)]
)
def test_the_true_front_is_covered(problem):
    result = mt.solve(problem, 0.02, "branch_and_bound")
    assert result.stopped == "finished" and (result.epsilon == 0.02).all()
    assert mt.indicators.additive_epsilon(result.F, problem.evaluate(problem.pareto_set(2000))) < 0.02


def test_a_needle_is_found():
    problem = mt.Problem(["x^2 - 5exp(-((x - 0.777)/1e-9)^2)", "(x - 1)^2"], {"x": (-2, 2)})
    assert mt.solve(problem, 0.01, "branch_and_bound").F[:, 0].min() < 0.777**2 - 4.99


def test_a_spent_budget_gives_a_larger_proved_epsilon():
    result = mt.solve(P.kursawe(), (0.001, 0.002), "branch_and_bound", budget=20_000)
    assert result.stopped == "budget" and result.evaluations <= 20_000 and "larger ε" in repr(result)
    assert result.epsilon[0] > 0.001 and result.epsilon[1] == 2 * result.epsilon[0]
    assert 0.05 < worst_shortfall(P.kursawe(), result) < 1


def test_an_epsilon_below_rounding_is_not_claimed():
    result = mt.solve(mt.Problem(["1e6 + 0.1x"], {"x": (1, 1)}), 1e-15, "branch_and_bound")
    assert result.stopped == "precision" and 1e-11 < result.epsilon[0] < 1e-8


def test_an_interrupted_run_reports_what_it_proved(monkeypatch):
    real, count = search.Examination, itertools.count()

    def interrupted(*args):
        if next(count) == 4:
            raise KeyboardInterrupt
        return real(*args)

    monkeypatch.setattr(search, "Examination", interrupted)
    result = mt.solve(P.pol(), 0.01, "branch_and_bound")
    assert (
        result.stopped == "interrupted" and result.epsilon[0] > 0.01 and worst_shortfall(P.pol(), result) < 1
    )


def test_the_discarded_boxes_tile_the_domain():
    history = mt.solve(P.pol(), 0.5, "branch_and_bound", without="monotonicity").history
    area = sum((g.boxes.high - g.boxes.low)[g.discarded].prod(axis=1).sum() for g in history)
    assert area == pytest.approx(4 * np.pi**2) and history[-1].remaining == 0


@pytest.mark.parametrize("limit, stopped", [("MOST_WAITING", "finished"), ("MOST_KEPT", "memory")])
def test_the_limits_on_memory_keep_the_claim_true(monkeypatch, limit, stopped):
    monkeypatch.setattr(search, limit, 300)
    result = mt.solve(P.pol(), 0.03, "branch_and_bound")
    assert result.stopped == stopped and worst_shortfall(P.pol(), result) < 1
    assert ("kept points" in result.guarantee) == (limit == "MOST_KEPT")


def test_a_face_on_the_edge_of_a_roots_domain():
    problem = mt.Problem(["sqrt(2 - x^2) + y", "1 - y"], {"x": (0, "sqrt(2)"), "y": (0, 1)})
    result = mt.solve(problem, 0.01, "branch_and_bound", without="haste")
    assert result.stopped == "finished" and result.X[:, 0].max() == 2**0.5
    assert result.ideal == pytest.approx([0, 0], abs=0.01)
    with pytest.raises(mt.MooTeachError, match="undefined"):
        problem.evaluate([1.5, 0])
