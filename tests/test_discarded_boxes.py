"""For each search that discards boxes: every sampled point is in a box that was kept, or that was
discarded for a reason which holds at that very point. The reasons are checked in plain floats.
"""

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.calculus import domain
from moo_teach.certify import batch
from moo_teach.certify.batch import FLATTENED, HALVED, INFEASIBLE
from moo_teach.lipschitz.search import SlopeSearch
from tests.support import dense_points, minimised, random_formula, random_problem

ROUNDING = 1e-9
SQUARE = {"x": (-1.3, 1.7), "y": (-1.1, 0.9)}


def holds(boxes, X):
    """(points, boxes)"""
    return ((boxes.low <= X[:, None]) & (X[:, None] <= boxes.high)).all(axis=2)


def constrained_problem(seed):
    rng = np.random.default_rng(seed)
    objectives = [
        random_formula(rng, ["x", "y"], 2, lipschitz=seed % 2) for _ in range([2, 2, 3, 1][seed % 4])
    ]
    constraints = [[], ["x^2 + y^2 < 1.5"], ["0.2 <= sqrt(x + 1) + y <= 1.9"]][seed % 3]
    return mt.Problem(objectives, SQUARE, constraints=constraints)


@pytest.fixture
def examinations(monkeypatch):
    """Every batch that a search examines, in order."""
    seen = []
    start = batch.Examination.__init__

    def recorded(exam, *arguments, **keywords):
        start(exam, *arguments, **keywords)
        seen.append(exam)

    monkeypatch.setattr(batch.Examination, "__init__", recorded)
    return seen


def follow(problem, X, examinations):
    """Follow each feasible point through the rounds. A flattened box carries it onto the face.

    Returns where each ended, and whether the last box to hold it was discarded as useless.
    """
    ends = X.copy()
    gone = np.zeros(len(X), dtype=bool)
    kept_in = np.repeat(np.array(problem.model.box)[None, :, 0], len(X), axis=0)  # its latest box
    for exam in examinations:
        boxes = exam.examined.boxes
        within = (kept_in[:, None, 0] <= boxes.low) & (boxes.high <= kept_in[:, None, 1])
        inside = holds(boxes, ends) & within.all(axis=2) & ~gone[:, None]
        for point in np.flatnonzero(inside.any(axis=1)):
            row = inside[point].argmax()
            assert exam.fates[row] != INFEASIBLE, f"{ends[point]} is feasible"
            if exam.fates[row] in (HALVED, FLATTENED):
                face = exam.survivors.boxes.take(np.flatnonzero(exam.remaining.rows == row)[0])
                ends[point] = np.clip(ends[point], *face)
                kept_in[point] = face
            else:
                gone[point] = True
    assert problem.feasible(ends).all()
    return ends, gone


def feasible_sample(problem):
    X = dense_points(problem, 150)
    return X[problem.feasible(X)]


@pytest.mark.parametrize("seed", range(12))
def test_branch_and_bound(seed, examinations):
    problem = constrained_problem(seed)
    X = feasible_sample(problem)
    F = minimised(problem, X)
    epsilon = 0.03 * np.ptp(F, axis=0) + 1e-3
    result = mt.solve(problem, epsilon, "branch_and_bound", budget=8000, without=["haste", "parts"])
    ends, gone = follow(problem, X, examinations)
    assert (minimised(problem, ends) <= F + 1e-4 * epsilon).all()
    is_covered = (result.F[None] < F[:, None] + epsilon).all(axis=2).any(axis=1)
    assert gone.any() and is_covered[gone].all()
    assert gone.all() or result.stopped != "finished"


@pytest.mark.parametrize("seed", range(12))
def test_pareto_boxes(seed, examinations, monkeypatch):
    tried = []
    compete = batch.with_candidates
    monkeypatch.setattr(batch, "with_candidates", lambda *given: tried.append(compete(*given)) or tried[-1])
    problem = constrained_problem(seed)
    X = feasible_sample(problem)
    found = mt.pareto_boxes(problem, 0.1, budget=8000)
    ends, _ = follow(problem, X, examinations)
    rivals = minimised(problem, np.concatenate([tried[-1][0].X, ends]))
    lost = minimised(problem, X[~holds(found, X).any(axis=1)])
    assert mt.dominance.dominates(rivals[None], lost[:, None]).any(axis=1).all()


@pytest.mark.parametrize("seed", range(12))
def test_audit(seed, examinations, monkeypatch):
    monkeypatch.setattr("moo_teach.certify.audit.LEAST_BUDGET_FOR_PARTS", np.inf)
    problem = constrained_problem(seed)
    X = feasible_sample(problem)
    F = minimised(problem, X)
    report = mt.audit(problem, X[:3], budget=8000)
    ends, gone = follow(problem, X, examinations)
    assert (minimised(problem, ends) <= F + ROUNDING).all()
    gains = (F[:3, None] - F).min(axis=2)
    assert (gains[:, gone] <= report.lower[:, None] + ROUNDING).all()
    assert (gains <= report.upper[:, None]).all()


def slopes_at(problem, X, step=1e-7):
    """Σ|∂f/∂xⱼ|, with the flatter side taken near a kink."""
    f = problem.evaluate(X)[:, 0]
    total = 0
    for move in step * np.eye(X.shape[1]):
        total += np.minimum(*(abs(problem.evaluate(X + side * move)[:, 0] - f) for side in (-1, 1))) / step
    return total


KINKED = [
    "max(max(x-1,0), max(-x-1,0)) + atan(5x)",
    "abs(max(x,0) - max(y,0)) + sin(4x + 3y)",
    "max(x, y, -x-y)",
]


@pytest.mark.parametrize(
    "problem", [mt.Problem(f, SQUARE) for f in KINKED] + [random_problem(seed, 1) for seed in range(12)]
)
def test_the_lipschitz_search(problem):
    X = np.random.default_rng(0).uniform(problem.lower, problem.upper, (200, len(problem.lower)))
    slopes = slopes_at(problem, X) * (1 - 1e-4) - 1e-6
    search = SlopeSearch(problem.model, 0, "inf")
    for _, _ in zip(range(14), search.rounds(rtol=0.01)):
        in_a_cell = (holds(search.cells.boxes, X) & (search.cells.bounds >= slopes[:, None])).any(axis=1)
        assert (in_a_cell | (slopes <= search.settled)).all()


@pytest.mark.parametrize("seed", range(12))
def test_the_search_for_undefined_places(seed, monkeypatch):
    cleared = []
    in_doubt = domain.DomainSearch.in_doubt

    def recorded(search, boxes):
        doubt = in_doubt(search, boxes)
        cleared.append(boxes.take(~doubt))
        return doubt

    inner = random_formula(np.random.default_rng(seed), ["x", "y"])
    rule = "x^2 + y^2 >= 0.3"
    plain = mt.Problem(f"{inner} + x^2 - x", SQUARE, constraints=rule)
    X = dense_points(plain, 2000)
    values = plain.evaluate(X)[:, 0]
    shift = 0.3 - values[plain.feasible(X)].min()
    problem = mt.Problem(f"log({inner} + x^2 - x + {shift:.9f})", SQUARE, constraints=rule)
    need = [*domain.requirements(problem.objectives[0])][-1]
    region = problem.model.feasible_set
    monkeypatch.setattr(domain.DomainSearch, "in_doubt", recorded)
    assert domain.find_violation(need, problem.variables, problem.model.box, region=region) is None
    assert np.any([holds(boxes, X).any(axis=1) for boxes in cleared], axis=0).all()
    assert ((values + shift > 0) | ~plain.feasible(X)).all()
