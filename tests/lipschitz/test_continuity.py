"""Pieces that meet get a constant, and jumps get none."""

import math

import pytest

import moo_teach as mt

e = math.e


@pytest.mark.parametrize(
    "text, box, K",
    [
        ("e*sin(e*x)", (1, 2), e * e),
        ("floor(x)", (0, 0.5), 0),
        ("x + floor(x/2 + 1)", (2, 3), 1),
        ("ceil(x)", (0.5, 1), 0),
        ("Piecewise((7, x < 0), (2x, True))", (0, 1), 2),
        ("Piecewise((7, x < 0.3), (2x, True))", (0.3, 1), 2),
        ("Piecewise((2x, x^2 <= 4), (7, True))", (0, 2), 2),
        ("Piecewise((sin(x), x <= pi), (7, True))", (0, "pi"), 1),
        ("Piecewise((sin(x), x < pi/4), (cos(x), True))", (0, 1), 1),
        ("Piecewise((x - pi, sin(x) < 0), (0, True))", (2, 4), 1),
        ("Piecewise((x, exp(x) < 2), (log(2), True))", (0, 1), 1),
        ("Piecewise((1, sqrt(x) < 1), (x, True))", (0.5, 2), 1),
        ("Piecewise((x - 1, 1 < x <= 3), (0, x <= 1), (2, True))", (0, 4), 1),
        ("atan2(x, -1)", (0, 1), 1),
        ("max(x,0)^2", (-2, -1), 0),
        ("max(x^2 - x - 7, 0)^2", (-2, 2), 0),
    ],
)
def test_constants_that_exist(text, box, K):
    (bound,) = mt.lipschitz_bounds(mt.Problem([text], {"x": box}))
    assert bound.converged and bound.boxes < 2000
    assert bound.lower <= K * (1 + 1e-12) and K * (1 - 1e-12) <= bound.upper <= K * 1.001 + 1e-200


@pytest.mark.parametrize(
    "text, box",
    [
        ("Piecewise((-5, abs(x+0.6)^(2/3) < 0.1), (0, True))", (-2, 0)),
        ("sign(sqrt(x)+x^(1/3)-1)", (0, 1)),
        ("Piecewise((0, x^5 - x - 1 < 0), (1e-9, True))", (0, 2)),
        ("Piecewise((0, (x - 1)(x - 1.0000000001) < 0), (x - 1, True))", (0, 2)),
        ("Piecewise((0, x <= 0), (x/sin(x), True))", (-1, 1)),
        ("Piecewise((7, x <= 0), (2x, True))", (0, 1)),
        ("Piecewise((0, x + 1e-20 <= 1), (5, True))", (0, 1)),
        ("atan2(x, -1)", (-1, 0)),
        ("atan2(0, x)", (-1, 0)),
        ("100x (1 - sign(sin(1)^2 + cos(1)^2 - 1)^2)", (0, 1)),
        ("atan2(x, x)", (0, 1)),
    ],
)
def test_a_jump_gets_no_constant(text, box):
    with pytest.raises(mt.MooTeachError, match="No Lipschitz constant"):
        mt.lipschitz_bounds(mt.Problem([text], {"x": box}))


def test_the_jump_that_is_named_is_one_in_the_box():
    with pytest.raises(mt.MooTeachError, match=r"x = 1\b"):
        mt.lipschitz_bounds(mt.Problem(["floor(x)"], {"x": (0, 1)}))


def test_a_constant_on_a_jump_is_exact():
    (bound,) = mt.lipschitz_bounds(mt.Problem(["100x (1 - sign(sin(pi))^2)"], {"x": (0, 1)}))
    assert bound.lower <= 100 <= bound.upper < 100.1


def test_pieces_with_a_long_exponent_meet():
    problem = mt.Problem(
        ["Piecewise((12^(x + 0.123456789), x < 0), (12^(2x + 0.123456789), True))"], {"x": (-1, 1)}
    )
    assert mt.lipschitz_bounds(problem)[0].upper == pytest.approx(
        2 * math.log(12) * 12**2.123456789, rel=2e-3
    )
