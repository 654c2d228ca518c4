"""The choice of method, percentages, and few points."""

import numpy as np
import pytest

import moo_teach as mt

K = mt.problems


@pytest.mark.parametrize(
    "problem, method",
    [(K.sch(), "supporting_planes")]
    + [
        (p, "branch_and_bound")
        for p in (K.fon(), K.zdt1(), K.zdt3(), K.schaffer2(), K.cantilever(), K.binh_korn())
    ],
)
def test_one_per_cent_of_the_true_range_with_few_points(problem, method):
    result = mt.pareto_front(problem)
    truth = problem.evaluate(problem.pareto_set(3000))
    truth = truth[mt.dominance.nondominated(truth)]
    shares = result.epsilon / np.ptp(truth, axis=0)
    assert result.method == method and result.stopped == "finished" and isinstance(result, mt.Result)
    assert (shares > 0.008).all() and (shares < 0.0105).all() and 20 < len(result.X) < 160
    assert mt.indicators.additive_epsilon(result.F / result.epsilon, truth / result.epsilon) < 1
    assert ((result.F[:, None] - truth) / result.epsilon).min(axis=2).max() < 1


@pytest.mark.parametrize("problem", [K.sch(), K.fon(2)])
def test_numbers_percentages_and_both(problem):
    assert mt.pareto_front(problem, 0.05).epsilon.tolist() == [0.05, 0.05]
    mixed = mt.pareto_front(problem, {"f2": "10 %", "f1": 0.0123456})
    assert mixed.epsilon[0] == 0.0123456 and mixed.epsilon[1] == pytest.approx(
        np.ptp(mixed.F[:, 1]) / 10, rel=0.15
    )


def test_three_objectives():
    result = mt.pareto_front(K.dtlz2(), "5%")
    assert result.stopped == "finished" and result.epsilon == pytest.approx(0.05, rel=0.1)


@pytest.mark.parametrize("objectives", [["x^2", "abs(x) + 3"], ["x^2"], ["sin(3x)"], ["sin(3x)", "7"]])
def test_a_front_that_is_one_point(objectives):
    result = mt.pareto_front(mt.Problem(objectives, {"x": (-1, 1)}))
    assert result.stopped == "finished" and result.epsilon.max() < 1e-5 and len(result.X) < 5


def test_the_reason_names_the_part_that_is_not_proved_convex():
    problem = mt.Problem(["x^2", "x y"], {"x": (0, 1), "y": (0, 1)}, [False, True], labels=["a", "area"])
    assert mt.pareto_front(problem).reason == "area was not proved concave: no rule covers x*y"


@pytest.mark.parametrize("budget", [2, 500, 5000])
@pytest.mark.parametrize("problem", [K.fon(8), K.sch()])
def test_a_spent_budget_gives_a_larger_epsilon(problem, budget):
    result = mt.pareto_front(problem, "0.0001%", budget=budget)
    truth = problem.evaluate(problem.pareto_set(500))
    assert result.stopped == "budget" and result.evaluations <= budget
    assert (
        not result.guaranteed
        or mt.indicators.additive_epsilon(result.F / result.epsilon, truth / result.epsilon) < 1
    )


@pytest.mark.parametrize("epsilon", ["1", "0%", "-1%", "150%", "1,5%", "%", 0, None, ["1%"] * 3])
def test_a_bad_epsilon(epsilon):
    with pytest.raises(mt.MooTeachError, match="epsilon"):
        mt.pareto_front(K.sch(), epsilon)


def test_solve_points_here_and_suggests_no_epsilon_wider_than_the_front():
    with pytest.raises(mt.MooTeachError, match="wider than the whole front.*pareto_front"):
        mt.solve(K.zdt2(12), 0.01)
    with pytest.raises(mt.MooTeachError, match=r"ε = \(.*would fit.*pareto_front"):
        mt.solve(K.fon(), 0.001)
    with pytest.raises(mt.MooTeachError, match="pareto_front"):
        mt.solve(K.sch(), "1%")


def test_a_reason_never_quotes_half_a_formula():
    bounds = {f"length{i}": (0, 1) for i in range(1, 7)}
    problem = mt.Problem(["sum(length[i] length[i + 1], i, 1, 5)", "length1"], bounds)
    reason = mt.pareto_front(problem, 10).reason
    assert reason == "f1 was not proved convex: no rule covers a long quadratic"
