"""The solvers on a function: the same answers as on formulas, with no evaluation wasted or lost."""

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import progress
from moo_teach.epsilon import search
from tests.support import PAPER, as_set, brute_force_minimal, dense_points, minimised, random_problem

GRID_METHODS = ["random", "exhaustive", "genetic"]
SQUARE = {"x": (0, 1), "y": (0, 1)}


def as_box(problem):
    bounds = dict(zip(problem.variables, zip(problem.lower, problem.upper)))
    return mt.BlackBox(problem.evaluate, bounds, problem.maximize, vectorized=True)


class Recorder:
    def __init__(self, interrupt_after=None):
        self.points = []
        self.interrupt_after = interrupt_after

    def __call__(self, x):
        if len(self.points) == self.interrupt_after:
            raise KeyboardInterrupt
        self.points.append(tuple(x))
        return self.images(x)

    @staticmethod
    def images(x):
        return [x[0] + x[-1], 1 - x[0] + x[-1] ** 2]

    def best(self):
        X = np.array(self.points)
        return as_set(X[brute_force_minimal(np.round([self.images(x) for x in X], 12))])


@pytest.mark.parametrize("vectorized", [True, False])
def test_the_papers_sch_run(vectorized):
    box = mt.BlackBox(
        lambda x: np.concatenate([x**2, (x - 2) ** 2], axis=-1), {"x": (-1000, 1000)}, vectorized=vectorized
    )
    ours, theirs = (mt.solve(problem, seed=3, **PAPER["sch"]) for problem in (box, mt.problems.sch()))
    assert len(ours.X) == 65 and np.array_equal(ours.X, theirs.X) and np.array_equal(ours.F, theirs.F)
    assert (ours.iterations, ours.history.last_change) == (theirs.iterations, theirs.history.last_change)
    assert ours.confidence == 0.99
    assert ours.guarantee == theirs.guarantee[:-1] + ", and taking the function's values as exact."


@pytest.mark.parametrize("seed", range(3))
def test_example_2_of_the_cpos_paper(seed):
    formulas = mt.problems.cpos_example(2)
    bounds = [(formulas.lower[0], formulas.upper[0])]
    box = mt.BlackBox(lambda X: np.hstack([np.sin(X), np.sin(X + 0.7)]), bounds, vectorized=True)
    ours, theirs = (mt.cpos(problem, sigma=0.1, seed=seed) for problem in (box, formulas))
    assert len(ours.intervals) == 4 and ours.history.populations == theirs.history.populations
    assert ours.evaluations == theirs.evaluations


def test_nsga2_gives_the_same_points():
    pol = mt.problems.pol()
    assert np.array_equal(mt.nsga2(as_box(pol), 20, 10, seed=1), mt.nsga2(pol, 20, 10, seed=1))


@pytest.mark.parametrize("seed", range(12))
def test_with_true_constants_the_claim_is_true(seed):
    problem = random_problem(seed)
    K = np.array([bound.upper for bound in mt.lipschitz_bounds(problem, rtol=0.05)])
    epsilon = K * 0.1 + 1e-3
    result = mt.solve(as_box(problem), epsilon, GRID_METHODS[seed % 3], 0.9999, lipschitz=K, seed=seed)
    found = minimised(problem, result.X)
    others = minimised(problem, dense_points(problem, 2000))[:, None]
    assert result.guaranteed
    assert not (others <= found - epsilon).all(axis=2).any()
    assert (found < others + epsilon).all(axis=2).any(axis=1).all()


@pytest.mark.parametrize("method", GRID_METHODS)
@pytest.mark.parametrize("labels", [None, ["a", "b"]])
@pytest.mark.parametrize("remembered", [0, 2**28])
def test_each_grid_point_is_evaluated_once_and_nothing_else(method, labels, remembered, monkeypatch):
    monkeypatch.setattr(search, "LARGEST_REMEMBERED", remembered)
    function = Recorder()
    result = mt.solve(mt.BlackBox(function, SQUARE, labels=labels), 0.3, method, 0.9999, 10, 3, seed=0)
    result.history.population(len(result.history) - 1)
    grid = result.plan.grid
    assert sorted(function.points) == sorted(map(tuple, grid.points(range(grid.size))))


def test_no_value_is_carried_from_one_run_to_the_next():
    offset = [0]
    box = mt.BlackBox(lambda x: x[0] + offset[0], {"x": (0, 1)})
    mt.plan(box, 1, lipschitz=1)
    for offset[0] in (5, 7):
        assert mt.solve(box, 1, "exhaustive", lipschitz=1).F.tolist() == [offset]


@pytest.mark.parametrize("method", GRID_METHODS)
def test_a_constant_that_the_run_refutes_gives_no_claim(method):
    step = mt.BlackBox(lambda x: [x[0], -x[0] + (x[0] > 0.505)], {"x": (0, 1)})
    result = mt.solve(step, 0.2, method, lipschitz=20, divisions=100, seed=0)
    assert not result.guaranteed and "(x = 0.5) to (x = 0.51)" in result.guarantee
    assert "leave lipschitz out" not in result.guarantee


@pytest.mark.parametrize("shift", [0, 1e3, 1e6])
def test_rounding_does_not_refute_the_least_constant(shift):
    line = mt.BlackBox(lambda x: [3 * x[0] - 3 * shift, 0.1 * x[0] + 1e6], {"x": (shift, shift + 1)})
    assert mt.solve(line, 0.01, "exhaustive", lipschitz=[3, 0.1]).guaranteed
    assert not mt.solve(line, 0.01, "exhaustive", lipschitz=[2.99, 0.1]).guaranteed


@pytest.mark.parametrize("method", GRID_METHODS)
@pytest.mark.parametrize("calls", [1, 7, 200, 333])
def test_an_interrupted_grid_run_keeps_every_evaluation(method, calls):
    function = Recorder(interrupt_after=calls)
    result = mt.solve(mt.BlackBox(function, SQUARE), 0.04, method, lipschitz=3, seed=0)
    assert result.stopped == "interrupted" and not result.guaranteed and result.evaluations >= calls
    assert as_set(result.X) == function.best()


@pytest.mark.parametrize("calls", [7, 20, 35])
def test_an_interrupted_nsga2_keeps_what_it_found(calls):
    function = Recorder(interrupt_after=calls)
    with pytest.warns(UserWarning, match=f"interrupted after {calls // 20} of 250"):
        X = mt.nsga2(mt.BlackBox(function, SQUARE, labels=["a", "b"]), 20, seed=0)
    assert as_set(X) == function.best()


def test_an_interrupted_cpos_keeps_its_last_generation():
    whole = mt.cpos(mt.BlackBox(Recorder(), {"x": (-1, 2)}), seed=0, max_generations=4)
    for calls, kept in ((5, ()), (whole.history.evaluations[3] + 5, whole.history.populations[3])):
        run = mt.cpos(mt.BlackBox(Recorder(calls), {"x": (-1, 2)}), seed=0)
        assert run.stopped == "interrupted" and run.intervals == list(kept) and "interrupted" in repr(run)


@pytest.mark.parametrize(
    "run",
    [
        lambda box, **options: mt.solve(box, 0.2, "exhaustive", lipschitz=3, **options),
        lambda box, **options: mt.nsga2(box, 10, 1, **options),
        lambda box, **options: mt.cpos(box, max_generations=0, samples=5, **options),
    ],
)
def test_progress_shows_within_the_first_generation(run, monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY", 0)
    shown = []
    box = mt.BlackBox(
        lambda x: shown.append(capsys.readouterr().err) or [x[0], -x[0]], [(0, 1)], labels=["a", "b"]
    )
    run(box, progress=False)
    assert not any(shown)
    run(box)
    assert "generations" in "".join(shown)
