from fractions import Fraction

import mpmath
import numpy as np
import pytest

from moo_teach.calculus import arithmetic as iv

DOMAINS = {
    "exp": (-750, 750),
    "log": (0, 1e300),
    "sqrt": (0, 1e300),
    "sin": (-1e9, 1e9),
    "cos": (-1e9, 1e9),
    "tan": (-1e6, 1e6),
    "asin": (-1, 1),
    "acos": (-1, 1),
    "atan": (-1e20, 1e20),
    "sinh": (-720, 720),
    "cosh": (-720, 720),
    "tanh": (-50, 50),
    "asinh": (-1e100, 1e100),
    "acosh": (1, 1e100),
    "atanh": (-1, 1),
    "floor": (-100, 100),
}


@pytest.fixture(autouse=True)
def precise_and_quiet():
    with mpmath.workdps(60), np.errstate(all="ignore"):
        yield


def random_intervals(rng, low, high, n=400):
    """Thin and wide intervals at all scales, and one point of each."""
    centre = np.where(
        rng.random(n) < 0.5, rng.uniform(-4, 4, n), rng.choice([low, high], n) * 10 ** rng.uniform(-12, 0, n)
    )
    width = np.where(rng.random(n) < 0.3, 0, 10 ** rng.uniform(-15, 1, n))
    lo, hi = np.clip(centre, low, high), np.clip(centre + width, low, high)
    return iv.Interval(lo, hi), np.clip(lo + rng.random(n) * (hi - lo), lo, hi)


@pytest.mark.parametrize("name", DOMAINS)
def test_functions_enclose_the_exact_value(name):
    a, inside = random_intervals(np.random.default_rng(1), *DOMAINS[name])
    result = getattr(iv, name)(a)
    for xs in (a.lo, a.hi, inside):
        for lo, x, hi in zip(result.lo, xs, result.hi):
            assert mpmath.mpf(lo) <= getattr(mpmath, name)(mpmath.mpf(x)) <= mpmath.mpf(hi), x


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "sqrt", "log"])
def test_enclosures_are_as_tight_as_mpmath_iv(name):
    a, _ = random_intervals(np.random.default_rng(2), 0.01, 30)
    for lo, hi, x, y in zip(*getattr(iv, name)(a), *a):
        theirs = getattr(mpmath.iv, name)(mpmath.iv.mpf([x, y]))
        assert (lo, hi) == pytest.approx((float(theirs.a), float(theirs.b)), rel=1e-13, abs=1e-13)


@pytest.mark.parametrize("name", sorted(set(DOMAINS) - {"floor"}))
def test_numpy_is_as_accurate_as_we_assume(name):
    x = random_intervals(np.random.default_rng(3), *DOMAINS[name])[1]
    for argument, value in zip(x, getattr(np, name)(x)):
        if np.isfinite(value):
            assert abs(getattr(mpmath, name)(mpmath.mpf(argument)) - value) <= 8 * np.spacing(abs(value))


@pytest.mark.parametrize("scale", [1e-310, 1e-160, 1, 1e160, 1e300])
def test_arithmetic_encloses_exact_fractions_through_underflow_and_overflow(scale):
    rng = np.random.default_rng(4)
    a, b = (iv.Interval(*np.sort(rng.normal(size=(2, 150)), axis=0) * scale) for _ in "ab")
    cases = [(iv.add(a, b), lambda x, y: x + y), (iv.multiply(a, b), lambda x, y: x * y)]
    cases += [(iv.whole_power(a, n), lambda x, y, n=n: x**n) for n in (-3, -2, -1, 2, 3, 4)]
    for result, exact in cases:
        for i in range(150):
            for x, y in ((x[i], y[i]) for x in a for y in b):
                assert float(result.lo[i]) <= exact(Fraction(x), Fraction(y)) <= float(result.hi[i])


def test_real_powers_enclose_the_exact_value():
    rng = np.random.default_rng(5)
    (a, x), (b, y) = random_intervals(rng, 1e-9, 50), random_intervals(rng, -9, 9)
    for lo, hi, base, exponent in zip(*iv.power(a, b), x, y):
        assert lo <= mpmath.mpf(base) ** mpmath.mpf(exponent) <= hi


def test_poles_and_infinite_ends_give_no_false_bound():
    assert iv.reciprocal(iv.Interval(-1.0, 1.0)) == iv.ANYTHING
    assert iv.tan(iv.Interval(1.5, 1.6)) == iv.ANYTHING
    assert iv.reciprocal(iv.Interval(-0.0, 2.0)).hi == np.inf
    assert iv.sin(iv.ANYTHING) == (-1, 1)
    assert iv.multiply(iv.Interval(0.0, 1.0), iv.Interval(1.0, np.inf)) == (0, np.inf)


def test_the_angle_on_boxes_that_touch_the_axes():
    ends = [(a, b) for a in (-2.0, -0.0, 0.0, 1.0) for b in (-1.0, 0.0, 3.0) if a <= b]
    for y, x in ((y, x) for y in ends for x in ends):
        lo, hi = iv.angle(iv.Interval(*y), iv.Interval(*x))
        inside = [[*np.linspace(*side, 7), np.clip(0, *side)] for side in (y, x)]
        assert all(lo <= mpmath.atan2(b, a) <= hi for b in inside[0] for a in inside[1])


def floats_near_multiples_of_a_right_angle():
    """Numerators of the best fractions for π/2 are whole numbers astonishingly close to its multiples."""
    with mpmath.workdps(120):
        right_angle = Fraction(str(mpmath.pi / 2))
    close = {right_angle.limit_denominator(int(1.5**k)).numerator for k in range(1, 88)}
    return np.array(
        [428224593349304, 6381956970095103 * 2.0**797, *close, *(2 * n for n in close)], dtype=float
    )


@pytest.mark.parametrize("name", ["sin", "cos", "tan"])
def test_waves_near_their_far_zeros_and_poles(name):
    x = floats_near_multiples_of_a_right_angle()
    x = np.concatenate([x, -x, np.pi / 2 * np.arange(1, 200)])
    for lo, hi, argument in zip(*getattr(iv, name)(iv.Interval(x, x)), x):
        with mpmath.workdps(400):
            assert mpmath.mpf(lo) <= getattr(mpmath, name)(mpmath.mpf(argument)) <= mpmath.mpf(hi), argument
