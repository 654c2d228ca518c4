"""What covering the front implies for each rule, against the exact front of a problem with mixed senses."""

import numpy as np
import pytest

import moo_teach as mt

PROBLEM = mt.Problem(
    ["100x", "sqrt(x) + x sin(10 pi x)"], {"x": (0, 1)}, [False, True], labels=["cost", "gain"]
)
EPSILON, SIGNS = np.array([2, 0.02]), np.array([1, -1])
RESULT = mt.solve(PROBLEM, EPSILON, "branch_and_bound", without="haste")
EVERY = PROBLEM.evaluate(np.linspace(0, 1, 100_001))


def test_the_ideal_is_within_epsilon_and_the_nadir_is_of_the_points():
    assert (abs(RESULT.ideal - [0, EVERY[:, 1].max()]) < EPSILON).all()
    assert RESULT.nadir.tolist() == [RESULT.F[:, 0].max(), RESULT.F[:, 1].min()]


@pytest.mark.parametrize("seed", range(20))
def test_each_choice_is_nearly_the_best_of_all(seed):
    rng, ranges = np.random.default_rng(seed), np.ptp(RESULT.F, axis=0)
    weights, goal, limit = rng.random(2) / ranges, rng.uniform([0, 0], [100, 2]), rng.uniform(0.2, 1.5)

    def chosen(**rule):
        return RESULT.F[RESULT.choose(**rule)]

    assert chosen(weights=weights) * SIGNS @ weights < (EVERY * SIGNS @ weights).min() + weights @ EPSILON
    cost, gain = chosen(limits=[None, limit])
    assert gain >= limit and cost < EVERY[EVERY[:, 1] >= limit + EPSILON[1], 0].min() + EPSILON[0]
    best = ((EVERY - goal) * SIGNS / ranges).max(axis=1).min()
    assert ((chosen(aspiration=goal) - goal) * SIGNS / ranges).max() < best + (EPSILON / ranges).max()


def test_rules_by_label_and_open_limits():
    assert (
        RESULT.choose(limits={"gain": None, "cost": np.inf})
        == RESULT.choose(weights=[0, 1])
        == RESULT.F[:, 1].argmax()
    )


@pytest.mark.parametrize(
    "rule, message",
    [
        ({}, "exactly one of"),
        ({"weights": [1, 1], "aspiration": [0, 0]}, "exactly one of"),
        ({"limits": [None, 5]}, "No point meets.*gain from"),
        ({"limits": [1, 1]}, "None for exactly one"),
        ({"weights": [1, -1]}, "not be negative"),
        ({"weights": [1, 2, 3]}, "length 3"),
        ({"aspiration": [1, np.nan]}, "finite"),
    ],
)
def test_bad_rules(rule, message):
    with pytest.raises(mt.MooTeachError, match=message):
        RESULT.choose(**rule)


def test_a_limit_must_be_a_number():
    result = mt.solve(mt.problems.sch(), 0.1, "branch_and_bound", progress=False)
    with pytest.raises(mt.MooTeachError, match="limits"):
        result.choose(limits=[np.array([1, 2]), None])
