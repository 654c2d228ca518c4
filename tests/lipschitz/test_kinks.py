"""Switches that are exactly 0 on a whole region, where a cell may be the only one to hold its points."""

import numpy as np
import pytest

import moo_teach as mt

DEAD_ZONES = [
    "max(max(x-1,0), max(-x-1,0))",
    "min(min(1-x,0), min(x+1,0))",
    "abs(max(x-1,0) - max(-x-1,0))",
    "abs(max(x-1,0) + min(x+1,0))",
    "max(max(abs(x)-1,0), max(-x-1.5,0)/2)",
    "Piecewise((0, max(x-1,0) + min(x+1,0) <= 0), (max(x-1,0) + min(x+1,0), True))",
]


@pytest.mark.parametrize("zone", DEAD_ZONES)
@pytest.mark.parametrize("box", [(-2, 3), (-3, 2), (-1.5, 7)])
def test_the_steepest_place_lies_in_a_dead_zone(zone, box):
    (bound,) = mt.lipschitz_bounds(mt.Problem([f"{zone} + atan(5x)"], {"x": box}))
    assert bound.converged and bound.lower <= 5 <= bound.upper <= 5.01


def test_a_narrow_dip_in_a_dead_zone_is_found():
    problem = mt.Problem([f"{DEAD_ZONES[0]} - exp(-400(x-0.37)^2)"], {"x": (-2, 3)})
    result = mt.solve(problem, 0.3, "exhaustive")
    assert result.guaranteed and result.F.max() < -1 + 0.3
    assert result.plan.lipschitz[0] >= 20 * np.sqrt(2 / np.e)


def test_a_dead_zone_in_two_variables():
    problem = mt.Problem(["max(max(x-1,0), max(-y-1,0)) + atan(5x) + atan(3y)"], {"x": (-2, 3), "y": (-2, 3)})
    (bound,) = mt.lipschitz_bounds(problem, budget=50_000)
    assert bound.lower <= 8 <= bound.upper <= 8.1


@pytest.mark.parametrize("text, K", [("sqrt(x^2+y^2)-x-y", 1), ("hypot(x - 1, 2y) + x - 2y", 2)])
def test_the_apex_of_a_cone_attains_nothing(text, K):
    (bound,) = mt.lipschitz_bounds(mt.Problem([text], {"x": (0, 1), "y": (0, 1)}), budget=20_000)
    assert 0.99 * K <= bound.lower <= K <= bound.upper
