"""A Lipschitz constant that the run's own evaluations refute gives no guarantee."""

import re

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.epsilon import chords, plan
from tests.support import random_problem

ROAD = mt.Problem(["x^2", "(x - 2)^2"], {"x": (-2, 4)})


@pytest.mark.parametrize("method", ["random", "exhaustive", "genetic"])
def test_the_message_shows_two_points_that_refute_the_constant(method):
    result = mt.solve(ROAD, 1, method, lipschitz=1, seed=0)
    assert not result.guaranteed and len(result.X)
    a, b = map(float, re.findall(r"\(x = (\S+)\)", result.guarantee))
    slope = float(re.search(r"at least ([\d.]+\d)", result.guarantee)[1])
    assert "K = 1 is not a Lipschitz constant of f1" in result.guarantee
    assert 1 < slope <= abs(a**2 - b**2) / abs(a - b) + 1e-4


def test_only_a_diagonal_refutes_a_constant_for_another_norm():
    problem = mt.Problem("x - y + z", {"x": (0, 1), "y": (0, 1), "z": (0, 1)})
    assert not mt.solve(problem, 0.1, "exhaustive", lipschitz=2.99).guaranteed
    assert mt.solve(problem, 0.1, "exhaustive", lipschitz=3).guaranteed


def test_one_steep_step_among_many_points_is_seen():
    problem = mt.Problem("x/2 + tanh(1e4 (x - 0.3777))/1000", {"x": (0, 1)})
    assert not mt.solve(problem, 1e-5, "exhaustive", lipschitz=1).guaranteed


def test_a_grid_too_large_to_remember_is_still_checked(monkeypatch):
    monkeypatch.setattr(chords, "MOST_REMEMBERED", 0)
    assert not mt.solve(ROAD, 0.01, "exhaustive", lipschitz=7).guaranteed


@pytest.mark.parametrize(
    "text, box, K",
    [("0.1x + 1e6", (0, 1), 0.1), ("x/3", (1e5, 1e5 + 1), 1 / 3), ("abs(7x - 1)", (0, 0.3), 7)],
)
def test_rounding_never_refutes_a_constant_that_is_just_right(text, box, K):
    assert mt.solve(mt.Problem(text, {"x": box}), 1e-3, "exhaustive", lipschitz=K).guaranteed


def test_a_wrongly_proved_constant_is_caught_too(monkeypatch):
    monkeypatch.setattr(plan, "_proved_constants", lambda problem: np.array([1.193]))
    result = mt.solve(mt.Problem("atan(5x)", {"x": (-2, 3)}), 0.3, "exhaustive")
    assert not result.guaranteed and "fault in moo_teach" in result.guarantee


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_comparing_all_pairs_of_grid_points(seed):
    problem = random_problem(seed, objectives=1)
    grid = mt.plan(problem, 1, lipschitz=1, divisions=12).grid
    X = grid.points(np.arange(grid.size))
    f = problem.evaluate(X)[:, 0]
    distances = np.abs(X[:, None] - X).max(axis=2)
    steepest = (np.abs(f[:, None] - f) / np.where(distances > 0, distances, np.inf)).max()
    valid = mt.lipschitz_bounds(problem, budget=2000)[0].upper

    def guaranteed(K):
        return mt.solve(problem, 100 * valid + 1, "exhaustive", lipschitz=K, divisions=12).guaranteed

    assert guaranteed(valid) and (steepest == 0 or not guaranteed(0.98 * steepest))
