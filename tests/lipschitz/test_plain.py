import pytest

import moo_teach as mt
from moo_teach.lipschitz.plain import brackets

HILL = mt.Problem(["x * exp(-x^2 - y^2)", "5"], {"x": (-2, 2), "y": (-2, 2)})


@pytest.mark.parametrize("problem", [mt.problems.sch(), mt.problems.pol(), mt.problems.fon(2), HILL])
@pytest.mark.parametrize("objective", [0, 1])
def test_every_plain_bracket_holds_the_full_one_and_the_last_is_tight(problem, objective):
    full = mt.lipschitz_bounds(problem)[objective]
    rounds = list(brackets(problem, objective, rtol=0.05))
    assert all(lower <= full.upper and full.lower <= upper for lower, upper in rounds)
    lower, upper = rounds[-1]
    assert upper <= lower * 1.05
