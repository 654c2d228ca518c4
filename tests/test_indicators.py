import numpy as np
import pytest

import moo_teach as mt
from moo_teach.indicators import additive_epsilon, hypervolume, igd_plus, mean_gap, spread
from tests.support import PAPER


@pytest.mark.parametrize(
    "name, gap, delta", [("sch", 0.1014490343, 0.0953925101), ("fon", 0.0607899667, 0.4859115199)]
)
def test_the_papers_figures(name, gap, delta):
    problem = getattr(mt.problems, name)()
    F = mt.solve(problem, method="exhaustive", **PAPER[name]).F
    assert mean_gap(F) == pytest.approx(gap, abs=1e-10)
    assert spread(F, problem.evaluate(problem.pareto_set())) == pytest.approx(delta, abs=1e-10)
    assert spread(F * 1e-14) == pytest.approx(spread(F))


@pytest.mark.parametrize("signs", [(1, 1), (-1, 1), (-1, -1)])
def test_closed_forms_in_either_sense(signs):
    F = np.array([[1, 3], [2, 1]]) * signs
    front = np.array([[0, 3], [2, 0.5]]) * signs
    up = [s < 0 for s in signs]
    assert hypervolume(F, np.array([4, 4]) * signs, up) == 7
    assert igd_plus(F, front, up) == 0.75
    assert additive_epsilon(F, front, up) == 1


@pytest.mark.parametrize(
    "call", [lambda: spread([[1, 2]]), lambda: mean_gap([[1, 2, 3]] * 2), lambda: hypervolume([[1, 2]], [3])]
)
def test_bad_fronts(call):
    with pytest.raises(mt.MooTeachError):
        call()
