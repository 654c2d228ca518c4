import dataclasses
import itertools
import re

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import progress
from moo_teach.epsilon import search
from tests.support import PAPER, as_set, brute_force_minimal, dense_points, minimised, random_problem

P = mt.problems
SMALL = mt.Problem(["x^2 + y^2", "(x - 1)^2 + y^2"], {"x": (-1, 2), "y": (-1, 1)})


def exact_fon_set():
    """In whole multiples of 4/25, FON's objectives increase with |k|²·4/25 ∓ 2·Σk/√3: ties are exact."""
    K = np.array(list(itertools.product(range(-6, 7), repeat=3)))
    F = (K**2).sum(axis=1)[:, None] * 4 / 25 + K.sum(axis=1)[:, None] * [-2, 2] / np.sqrt(3)
    return K[brute_force_minimal(F)] * 4 / 25


def brute_force_pol_set():
    X = np.array(list(itertools.product(np.linspace(-np.pi, np.pi, 101), repeat=2)))

    def waves(a, b):
        terms = np.array([np.sin(a), np.cos(a), np.sin(b), np.cos(b)]).T
        return terms @ np.array([[0.5, -2, 1, -1.5], [1.5, -1, 2, -0.5]]).T

    F = np.column_stack([1 + ((waves(1, 2) - waves(*X.T)) ** 2).sum(axis=1), ((X + [3, 1]) ** 2).sum(axis=1)])
    order = np.argsort(F[:, 0])
    return X[order][F[order, 1] == np.minimum.accumulate(F[order, 1])]


@pytest.mark.parametrize("method", ["random", "exhaustive"])
@pytest.mark.parametrize(
    "name, eta, size, t, count, expected",
    [
        ("sch", 25 / 1002, 64001, 5016, 65, lambda: np.arange(65)[:, None] / 32),
        ("fon", 1 / 5, 132651, 10878, 57, exact_fon_set),
        ("pol", 5 / 136, 10201, 706, 75, brute_force_pol_set),
    ],
)
def test_the_papers_runs(method, name, eta, size, t, count, expected):
    result = mt.solve(getattr(P, name)(), method=method, seed=0, **PAPER[name])
    assert result.plan.eta == pytest.approx(eta) and result.plan.grid.size == size
    assert len(result.X) == count and as_set(result.X) == as_set(expected())
    assert (result.iterations, result.evaluations) == (
        (t, 200 * (t + 1)) if method == "random" else (size // 200, size)
    )
    assert result.guaranteed and "you supplied" in repr(result) and "you supplied" in result._repr_html_()
    if name == "pol":
        assert (result.X[:, 0] < 0).sum() == 49
    if name == "fon":
        assert len(as_set(result.F)) == 25


@pytest.mark.parametrize("name, size", [("sch", 40082), ("fon", 1331), ("pol", 4356)])
def test_the_coarsest_grids(name, size):
    plan = mt.plan(getattr(P, name)(), PAPER[name]["epsilon"])
    assert plan.grid.size == size and plan.fine_enough and plan.constants_proved


@pytest.mark.parametrize("order", [(1, 2, 3), (3, 1, 2), (2, 1, 3)])
@pytest.mark.parametrize(
    "scale, shift", [(1, 0), (1e-14, 0), (1e14, 0), (-3, 0), (1, 1e6), (1, -0.632120558828558)]
)
def test_fon_has_57_points_however_it_is_written(order, scale, shift):
    problem = mt.Problem(
        [scale * f + shift for f in P.fon().objectives], {f"x{i}": (-4, 4) for i in order}, scale < 0
    )
    result = mt.solve(problem, 0.6 * abs(scale), "exhaustive", lipschitz=3 * abs(scale), divisions=50)
    assert len(result.X) == 57 and pytest.approx(problem.evaluate(result.X)) == result.F


@pytest.mark.parametrize(
    "epsilon, K, k", [(0.1, 1, 6), (0.6, 3, 3), (1 / 6, 1, 4), (0.25, 1, 3), (0.3, 3, 6)]
)
def test_32_is_strict(epsilon, K, k):
    line = mt.Problem(["x", "-x"], {"x": (0, 1)})
    assert mt.plan(line, epsilon, lipschitz=K).grid.divisions == (k,)
    coarse = mt.solve(line, epsilon, "exhaustive", lipschitz=K, divisions=k - 1)
    assert not coarse.guaranteed and "too coarse" in coarse.guarantee


def test_no_claim_when_rounding_is_larger_than_epsilon():
    result = mt.solve(mt.Problem(["1e17 + x", "1e17 + 2x"], {"x": (0, 1)}), 0.1, "exhaustive")
    assert not result.guaranteed and "rounding" in result.guarantee


@pytest.mark.parametrize("method", ["random", "exhaustive", "genetic"])
def test_the_history_follows_19_and_20(method):
    result = mt.solve(SMALL, 1, method, population=4, lipschitz=1, divisions=(12, 8), seed=3)
    history, archive, last = result.history, np.empty((0, 2)), 0
    assert len(history) == result.iterations + 1
    for t in range(min(len(history), result.history.last_change + 20)):
        pool = np.unique(np.concatenate([archive, history.population(t)]), axis=0)
        new = pool[brute_force_minimal(SMALL.evaluate(pool))]
        archive, last = new, last if as_set(new) == as_set(archive) else t
        assert as_set(history.archive(t)) == as_set(archive)
    assert history.last_change == last and as_set(result.X) == as_set(archive)
    with pytest.raises(mt.MooTeachError, match="no iteration"):
        history.archive(len(history))


@pytest.mark.parametrize("method, trials", [("random", 300), ("genetic", 100)])
def test_success_at_t_min_is_at_least_as_frequent_as_delta(method, trials):
    line = mt.Problem(["x", "-x"], {"x": (0, 1)})  # every grid point is minimal: the hardest case
    runs = [mt.solve(line, 0.05, method, 0.5, 3, lipschitz=1, seed=seed) for seed in range(trials)]
    rate = np.mean([len(run.X) == 12 for run in runs])
    assert rate >= 0.5
    if method == "random":
        assert rate == pytest.approx(mt.success_probability(12, 12, 3, runs[0].iterations + 1), abs=0.085)


@pytest.mark.parametrize("seed", range(12))
def test_proposition_4_on_random_problems(seed):
    problem = random_problem(seed, objectives=2 + seed % 2)
    others = minimised(problem, dense_points(problem, 4000))
    epsilon = 0.2 * np.ptp(others, axis=0) + 1e-3
    result = mt.solve(problem, epsilon, "exhaustive")
    assert result.confidence == 1 and "supplied" not in repr(result)
    assert mt.indicators.additive_epsilon(minimised(problem, result.X) / epsilon, others / epsilon) < 1


def test_a_refusal_names_the_size_and_an_epsilon_that_fits():
    with pytest.raises(mt.MooTeachError, match="210,644,875,000 points.*branch_and_bound") as refusal:
        mt.solve(P.fon(), 0.001, budget=10**6)
    fitting = float(re.search(r"ε = \(([\d.]+)", str(refusal.value))[1])
    assert mt.plan(P.fon(), fitting).evaluations <= 10**6 < mt.plan(P.fon(), fitting * 0.85).evaluations
    with pytest.raises(mt.MooTeachError, match="No ε would fit"):
        mt.solve(P.zdt2(), 0.1)


def test_a_short_run_on_a_huge_grid():
    result = mt.solve(SMALL, 1e-8, lipschitz=8, iterations=20, seed=0)
    assert result.plan.grid.size > 9e17 and not result.guaranteed and result.evaluations == 4200
    assert brute_force_minimal(result.F).all()


@pytest.mark.parametrize("calls", [0, 5])
def test_an_interrupted_run_keeps_what_it_found(monkeypatch, calls):
    whole, real, count = mt.solve(SMALL, 0.1, seed=1), search.contenders, itertools.count()

    def interrupted(*args):
        if next(count) == calls:
            raise KeyboardInterrupt
        return real(*args)

    monkeypatch.setattr(search, "contenders", interrupted)
    part = mt.solve(SMALL, 0.1, seed=1)
    assert not part.guaranteed and part.stopped == "interrupted" and "interrupted" in repr(part)
    assert as_set(part.X) == (as_set(whole.history.archive(part.iterations)) if calls else set())


def test_only_long_runs_show_progress(monkeypatch, capsys):
    for delay, shown in ((1e9, False), (0, True)):
        monkeypatch.setattr(progress, "DELAY", delay)
        mt.solve(SMALL, 1)
        assert ("generations" in capsys.readouterr().err) == shown


def test_results_are_immutable_and_leave_global_randomness_alone():
    state = np.random.get_state()[1].copy()
    result = mt.solve(SMALL, 1, seed=0)
    assert (np.random.get_state()[1] == state).all()
    with pytest.raises(ValueError, match="read-only"):
        result.X[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.F = None
    assert (
        np.loadtxt(result.to_csv().splitlines(), delimiter=",", skiprows=1) == np.hstack([result.X, result.F])
    ).all()


@pytest.mark.parametrize(
    "options",
    [{"epsilon": e} for e in (0, -1, (1, 2, 3), [1], np.nan, None, "1")]
    + [
        {"delta": 1},
        {"population": 0},
        {"method": "nsga"},
        {"lipschitz": -1},
        {"divisions": 2.5},
        {"divisions": (1, 2, 3)},
    ]
    + [{"seed": -1}, {"mutation_rate": 0}, {"lipschitz": 3, "method": "branch_and_bound"}],
)
def test_bad_arguments_are_named(options):
    with pytest.raises(mt.MooTeachError, match=next(iter(options))):
        mt.solve(SMALL, **{"epsilon": 1, **options})


def test_exhaustive_search_visits_every_point_where_numpys_integers_have_32_bits(monkeypatch):
    real = np.arange

    def narrow(*limits, dtype=None):
        numbers = real(*limits, dtype=dtype)
        return numbers.astype(np.int32) if dtype is None and numbers.dtype.kind == "i" else numbers

    monkeypatch.setattr(np, "arange", narrow)
    result = mt.solve(mt.problems.fon(), method="exhaustive", **PAPER["fon"])
    history = result.history
    assert len(np.unique(np.concatenate([history._draw(block) for block in history._blocks]))) == 132_651
    assert len(result.X) == 57


def test_a_grid_is_not_chosen_by_an_estimate_from_no_feasible_sample():
    objectives = ["sqrt(x)+y", "1000((x-0.005)^2+(y-0.002)^2)"]
    problem = mt.Problem(objectives, {"x": (0, 100), "y": (0, 100)}, constraints="x+y <= 0.01")
    assert mt.sampled_lipschitz_estimate(problem, seed=0)[1] > 1e5
    with pytest.raises(mt.MooTeachError, match="branch_and_bound"):
        mt.solve(problem, 0.01)
    steps = mt.Problem(["floor(x)", "-floor(x)"], {"x": (0, 9)}, constraints="x >= 1")
    with pytest.raises(mt.MooTeachError, match="nothing to choose a grid by"):
        mt.solve(steps, 0.1)
    assert len(mt.solve(steps, 0.1, "exhaustive", divisions=9).X) == 9


@pytest.mark.parametrize("method", ["random", "exhaustive", "genetic", "branch_and_bound"])
@pytest.mark.parametrize(
    "bad",
    [{"population": -5}, {"mutation_rate": "banana"}, {"crossover_rate": 2}, {"delta": 99}, {"seed": 0.5}],
)
def test_every_method_checks_every_argument(method, bad):
    with pytest.raises(mt.MooTeachError, match=next(iter(bad))):
        mt.solve(mt.problems.sch(), 50, method, **bad)
