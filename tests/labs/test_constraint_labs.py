"""What lesson 12 says of its labs."""

import itertools

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.labs.constraints import lake, penalty
from tests.labs.reader import after, revealed


@pytest.mark.parametrize(
    "centre, radius", [((2, 0.4), 1.2), ((0.3, -0.5), 1.0), ((2, 0), 0.5), ((3, 1.4), 0.6)]
)
def test_the_lakes_front_is_the_certified_one(centre, radius):
    problem = mt.Problem(
        ["hypot(x, y)", "hypot(x - 4, y)"],
        {"x": (-2, 6), "y": (-3, 3)},
        constraints=f"hypot(x - {centre[0]}, y - {centre[1]}) >= {radius}",
    )
    drawn = lake.distances(np.concatenate(lake.best_sites(np.array(centre), radius)))
    certified = mt.solve(problem, 0.02, "branch_and_bound").F
    assert (
        max(mt.indicators.additive_epsilon(a, b) for a, b in [(drawn, certified), (certified, drawn)]) < 0.02
    )


def test_the_arrows_cancel_on_the_pareto_set_and_on_the_far_shore():
    lab = revealed("BalanceLab")
    for x, y in [(0.4, 0), (1, 0), (2, -0.5), (2.9, -0.1), (3.6, 0)]:
        assert "The site is Pareto-optimal" in after(lab, x=x, y=y)
    assert "and yet" in after(lab, x=2, y=1.2)
    for x, y in [(0.4, 0.05), (-0.3, 0), (2, -1), (4.5, 0), (2, 2)]:
        assert "no weights" in after(lab, x=x, y=y)


def test_the_lake_over_a_town_or_beside_the_road():
    lab = revealed("BoundaryLab")
    assert "covers a town" in after(lab, x=0, y=0) and "unchanged" in after(lab, x=2, y=1.2)


def test_a_finer_grid_can_miss_the_island_again():
    lab = revealed("IslandLab")
    hits = ["happens to hit" in after(lab, epsilon=epsilon) for epsilon in (0.4, 0.26, 0.21, 0.12)]
    assert hits == [False, True, False, True] and lab.result.plan.fine_enough


@pytest.mark.parametrize("rho, power", list(itertools.product([0.25, 1, 2, 100], [1, 2])))
def test_the_penalised_set_is_the_librarys(rho, power):
    fine = f"{rho} max(0, 1 - x)^{power}"
    boxes = mt.pareto_boxes(mt.Problem([f"x^2 + {fine}", f"(x - 2)^2 + {fine}"], {"x": (-1, 3)}), 1e-3)
    assert (boxes.low.min(), boxes.high.max()) == pytest.approx((penalty.leftmost(rho, power), 2), abs=4e-3)


def test_what_the_lesson_says_of_equalities_and_undefined_constraints():
    def problem(constraint):
        return mt.Problem(["x", "y"], bounds={"x": (-2, 2), "y": (-2, 2)}, constraints=[constraint])

    x, y = mt.solve(problem("x^2 + y = 2"), 0.1, "branch_and_bound").X.T
    assert len(x) and x**2 + y == pytest.approx(2)
    with pytest.raises(mt.MooTeachError, match="linear"):
        mt.solve(problem("x^2 + y^2 = 2"), 0.1, "branch_and_bound")
    x, y = mt.solve(problem("abs(x^2 + y^2 - 2) <= 0.001"), 0.1, "branch_and_bound").X.T
    assert len(x) and x**2 + y**2 == pytest.approx(2, abs=0.001)
    assert problem("sqrt(x) <= 1").feasible([[-1, 0], [0.5, 0]]).tolist() == [False, True]
