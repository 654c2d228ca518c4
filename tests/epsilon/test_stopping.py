import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import moo_teach as mt

TABLE = [  # card Ω, card Ω*, t_min, P(miss), quantiles, t_min with M = card Ω*
    (64001, 65, 5016, 1.0125e-5, (993, 1455, 2287, 2808), 2810),
    (132651, 57, 10878, 4.2955e-6, (1972, 2929, 4652, 5733), 5736),
    (10201, 75, 706, 7.3003e-5, (166, 240, 372, 455), 456),
]


@pytest.mark.parametrize("N, m, t, missed, quantiles, sharper", TABLE)
def test_the_papers_examples(N, m, t, missed, quantiles, sharper):
    assert mt.t_min(N, 200, 0.99) == t and mt.t_min(m, 200, 0.99, 1 / N) == sharper
    assert mt.success_bound(N, 200, t - 1) < 0.99 <= mt.success_bound(N, 200, t)
    assert 1 - mt.success_probability(m, N, 200, t) == pytest.approx(missed, rel=1e-4)
    for level, q in zip((0.05, 0.5, 0.95, 0.99), quantiles):
        assert mt.success_probability(m, N, 200, q - 1) < level <= mt.success_probability(m, N, 200, q)


@pytest.mark.parametrize("m, N", [(1, 1), (1, 7), (5, 5), (60, 100), (150, 150), (200, 2000)])
def test_the_exact_law_against_a_markov_chain(m, N):
    seen = np.eye(m + 1)[0]
    for draws in range(1, 9 * N):
        moving = seen * (m - np.arange(m + 1)) / N
        seen = seen - moving + np.roll(moving, 1)
        if draws == m or draws % N == 0:
            assert mt.success_probability(m, N, 1, draws) == pytest.approx(seen[m], rel=1e-9, abs=1e-300)


def test_grids_of_1e18_points():
    N = 10**18
    t = mt.t_min(N, 200, 0.99)
    with mpmath.workdps(100):
        risks = [N * (1 - mpmath.mpf(1) / N) ** (200 * s) for s in (t - 1, t)]
        assert risks[0] > mpmath.mpf("0.01") >= risks[1]
    assert mt.success_bound(N, 200, t) == pytest.approx(0.99, abs=1e-12)
    assert mt.success_probability(10**6, N, 1, 14 * N) == pytest.approx(
        (1 - math.exp(-14)) ** 10**6, rel=1e-8
    )


def test_edges():
    assert mt.t_min(1, 5, 0.99) == 1
    assert mt.t_min(1, 1, 0.75, Fraction(1, 2)) == 2
    assert mt.success_bound(100, 1, 3) == 0 == mt.success_probability(5, 10, 2, 2)


@pytest.mark.parametrize(
    "args",
    [
        (0, 1, 0.5),
        (9, 0, 0.5),
        (9, 1, 1),
        (9, 1, 0),
        (9, 1, 99),
        (9, 1, 0.5, 0),
        (9.5, 1, 0.5),
        (9, 1, "0.5"),
    ],
)
def test_bad_arguments(args):
    with pytest.raises(mt.MooTeachError):
        mt.t_min(*args)
