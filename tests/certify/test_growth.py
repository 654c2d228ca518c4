"""Sizes at which the cost used to explode. The benchmark measures time and memory."""

import tracemalloc

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify import gains, search
from moo_teach.certify.pareto_boxes import _sorted_without_repeats


def polygon(sides):
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    rules = [f"{np.cos(a):.6f} x + {np.sin(a):.6f} y <= 1" for a in angles]
    return mt.Problem(["x", "y"], {"x": (-2, 2), "y": (-2, 2)}, constraints=rules)


def forty_binaries():
    total = "sum(2^i x[i], i, 1, 40)"
    return mt.Problem([total, f"-{total}"], [(0, 1)] * 40, integers=[f"x{i}" for i in range(1, 41)])


def test_four_hundred_constraints():
    result = mt.solve(polygon(400), 0.05, "branch_and_bound", progress=False)
    arc = np.linspace(np.pi, 1.5 * np.pi, 200)
    assert result.stopped == "finished" and np.hypot(*result.X.T).max() < 1.001
    assert mt.indicators.additive_epsilon(result.F, np.column_stack([np.cos(arc), np.sin(arc)])) < 0.05


def test_the_limit_on_constraints_is_named(monkeypatch):
    monkeypatch.setattr("moo_teach.formula.statement.MAX_CONSTRAINTS", 5)
    with pytest.raises(mt.MooTeachError, match="at most 5 constraints"):
        polygon(6)


def test_feasible_needs_no_more_memory_for_more_rows():
    problem = polygon(100)

    def peak(rows):
        X = np.random.default_rng(0).uniform(-2, 2, (rows, 2))
        tracemalloc.start()
        problem.feasible(X)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(50_000) < 1.5 * peak(10_000)


@pytest.mark.parametrize("objectives", [1, 2, 3, 5])
def test_best_gains_equal_those_of_all_pairs(objectives, monkeypatch):
    monkeypatch.setattr(gains, "MOST_PAIRS", 50)
    rng = np.random.default_rng(objectives)
    values = rng.normal(size=(300, objectives)).round(1)
    rivals = rng.normal(size=(200, objectives)).round(1)
    units = rng.uniform(0.5, 2, objectives)
    every = ((values[:, None] - rivals) / units).min(axis=2)
    best, winners = gains.best_gains(values, rivals, units)
    assert (best == every.max(axis=1)).all() and (winners == every.argmax(axis=1)).all()


def test_ten_times_the_rows_of_an_audit_are_far_from_a_hundred_times_the_pairs(monkeypatch):
    pairs = []
    real = gains._gains
    monkeypatch.setattr(
        gains, "_gains", lambda a, b, units: pairs.append(len(a) * len(b)) or real(a, b, units)
    )

    def compared(rows):
        pairs.clear()
        mt.audit(mt.problems.cpos_example(1), np.linspace(0, 2, rows), tolerance=0.01)
        return sum(pairs)

    assert compared(10_000) < 20 * compared(1000)


@pytest.mark.parametrize("limit", ["MOST_RESTING", "MOST_KEPT"])
def test_pareto_boxes_stop_at_the_limits_on_memory_and_say_so(limit, monkeypatch):
    monkeypatch.setattr(search, limit, 50)
    monkeypatch.setattr(search, "MOST_WAITING", 2000)
    monkeypatch.setattr(search, "LARGEST_BATCH", 64)
    problem = forty_binaries()
    found = mt.pareto_boxes(problem, 0.5, progress=False)
    assert found.stopped == "memory" and "limit on kept points" in repr(found)
    assert (found.high - found.low + 1).prod(axis=1).sum() == 2**40  # every point is Pareto-optimal


def test_a_dive_leaves_one_small_batch_waiting_at_each_level(monkeypatch):
    monkeypatch.setattr(search, "MOST_RESTING", 50)
    monkeypatch.setattr(search, "MOST_WAITING", 40 * 50)
    monkeypatch.setattr(search, "LARGEST_DIVE", 40 * 10)
    problem = forty_binaries()
    assert len(mt.pareto_boxes(problem, 0.5, progress=False).low) <= 2 * 50 + 40 * 10


@pytest.mark.parametrize("count", [0, 1, 300])
def test_boxes_are_sorted_and_lose_only_their_repeats(count):
    low, extent = np.random.default_rng(count).integers(0, 3, (2, count, 2)).astype(float)
    found = _sorted_without_repeats(Boxes(low, low + extent))
    expected = sorted({tuple(row) for row in np.hstack([low, low + extent])})
    assert [tuple(row) for row in np.hstack(found)] == expected


@pytest.mark.parametrize(
    "power", ["(x/2+y/2)^1e9", "(x/2+y/2)^1000000001", "(x/3+y/3+1/3)^2000", "(x/2 + y/2)^-1e9"]
)
def test_a_huge_power_of_a_linear_part(power):
    low = 1 if "-" in power else 0
    problem = mt.Problem([power, "-x - y"], {"x": (low, low + 1), "y": (low, low + 1)})
    result = mt.solve(problem, 0.1, "branch_and_bound", budget=50_000)
    assert result.stopped == "finished" and result.ideal == pytest.approx([0, -2 - 2 * low], abs=0.1)


def test_a_huge_power_of_a_multiple_does_not_overflow():
    assert mt.Problem("(x/2)^2001", {"x": (-2, 2)}).evaluate([-2, 1, 2]).tolist() == [[-1], [0], [1]]
