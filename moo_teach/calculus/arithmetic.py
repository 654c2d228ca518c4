"""Interval arithmetic on whole arrays, rounded outwards.

Each function returns an enclosure: an interval that holds the exact result for every choice of arguments
from the given intervals at which that result is defined. This rests on three assumptions about NumPy:

1. +, −, × and ÷ follow IEEE 754 in double precision, with gradual underflow.
2. Its powers, roots, exponentials, logarithms, hyperbolic functions and inverse functions are off by at
   most 8 units in the last place (ulp). We widen them by at least 16.
3. Its sin, cos and tan are within 8 ulp of the exact value at some argument within half an ulp of the one
   given. Near a zero far from the origin, their error is large compared with the result.

An infinite end means "no bound known". Call these functions under `np.errstate(all="ignore")`.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

ONE_ULP = 2.0**-52  # as a share of the number: twice the most that one rounding can cost
LIBRARY_ERROR = 16 * ONE_ULP
UNDERFLOW = 2.0**-1020  # covers results too small to have a relative error
SUM_UNDERFLOW = 2.0**-1000  # and this covers a million such results
LARGEST = float(np.finfo(float).max)
LARGEST_LOGARITHM = 750  # |log a| is below this for every positive float a
SHARP_FACTOR = 1e-10  # a constant known to this share of its size takes the quick way through `multiply`
SHARP_EXPONENT = 1e-14  # an exponent known to within this takes the quick way through `power`


class Interval(NamedTuple):
    """The numbers from `lo` to `hi`. Both are numbers, or arrays of one shape."""

    lo: Any
    hi: Any

    def at(self, where: Any) -> "Interval":
        """The intervals that a NumPy index selects."""
        return Interval(self.lo[where], self.hi[where])

    @property
    def T(self) -> "Interval":
        return Interval(self.lo.T, self.hi.T)


ZERO = Interval(0.0, 0.0)
ONE = Interval(1.0, 1.0)
UNIT = Interval(-1.0, 1.0)
NON_NEGATIVE = Interval(0.0, np.inf)
AT_LEAST_ONE = Interval(1.0, np.inf)
ANYTHING = Interval(-np.inf, np.inf)
PI = Interval(math.pi, math.nextafter(math.pi, 4))


def outward(lo: Any, hi: Any, relative: float = ONE_ULP, absolute: Any = UNDERFLOW) -> Interval:
    """Widen computed ends by their rounding error."""
    # A lower end that overflowed to +∞ is only known to be at least LARGEST; likewise an upper end.
    lo = np.minimum(lo, LARGEST)
    hi = np.maximum(hi, -LARGEST)
    lo = lo - np.abs(lo) * relative - absolute
    hi = hi + np.abs(hi) * relative + absolute
    # NaN, as from ∞ − ∞, becomes "no bound": fmax and fmin pass over it.
    return Interval(np.fmax(lo, -np.inf), np.fmin(hi, np.inf))


def _outward_from_zero(lo: Any, hi: Any, relative: float = LIBRARY_ERROR) -> Interval:
    """A quicker `outward`, for ends that are not negative and not NaN."""
    lo = np.minimum(lo, LARGEST) * (1 - relative) - UNDERFLOW
    hi = hi * (1 + relative) + UNDERFLOW
    return Interval(np.maximum(lo, 0), hi)


def around(number: Fraction) -> Interval:
    """A fraction itself if a float can hold it, and otherwise the floats on either side."""
    if number > LARGEST:
        return Interval(LARGEST, np.inf)
    if number < -LARGEST:
        return Interval(-np.inf, -LARGEST)
    nearest = float(number)
    if nearest > number:
        return Interval(math.nextafter(nearest, -np.inf), nearest)
    if nearest < number:
        return Interval(nearest, math.nextafter(nearest, np.inf))
    return Interval(nearest, nearest)


def where(condition: Any, a: Interval, b: Interval) -> Interval:
    """`a` where the condition holds, and `b` elsewhere."""
    return Interval(np.where(condition, a.lo, b.lo), np.where(condition, a.hi, b.hi))


def intersection(a: Interval, b: Interval) -> Interval:
    """Two enclosures of one quantity give a tighter one."""
    return Interval(np.maximum(a.lo, b.lo), np.minimum(a.hi, b.hi))


def clip(a: Interval, least: float, most: float = np.inf) -> Interval:
    """Move each end to the nearest number from `least` to `most`."""
    lo = np.maximum(a.lo, least)
    hi = np.maximum(a.hi, least)
    if most == np.inf:
        return Interval(lo, hi)
    return Interval(np.minimum(lo, most), np.minimum(hi, most))


def add(a: Interval, b: Interval) -> Interval:
    lo = a.lo + b.lo
    hi = a.hi + b.hi
    # A sum that underflows is exact, so a relative margin is enough.
    lo = lo - abs(lo) * ONE_ULP
    hi = hi + abs(hi) * ONE_ULP
    # A lower end that overflowed to +∞ is now NaN. It is known to be at least LARGEST, which fmin picks.
    return Interval(np.fmin(lo, LARGEST), np.fmax(hi, -LARGEST))


def negate(a: Interval) -> Interval:
    return Interval(-a.hi, -a.lo)


def subtract(a: Interval, b: Interval) -> Interval:
    return add(a, negate(b))


def is_constant(a: Interval) -> bool:
    """Is this one interval, and not an array of them?"""
    return isinstance(a.lo, float) and isinstance(a.hi, float)


def _scale(factor: Interval, a: Interval) -> Interval:
    """factor × a, for a constant that is known to many digits: two products instead of four."""
    if factor.lo < 0:
        a = Interval(a.hi, a.lo)
    # We multiply by factor.lo alone. The true factor differs from it by at most this share.
    error = (factor.hi - factor.lo) / abs(factor.lo) + 3 * ONE_ULP
    lo = a.lo * factor.lo
    hi = a.hi * factor.lo
    # An end that is zero stays exactly zero, so that a root may follow.
    lo = lo - (abs(lo) * error + np.where(a.lo == 0, 0.0, UNDERFLOW))
    hi = hi + (abs(hi) * error + np.where(a.hi == 0, 0.0, UNDERFLOW))
    # As in `add`, an overflow is now NaN. Half of LARGEST allows for the error in the factor.
    return Interval(np.fmin(lo, LARGEST / 2), np.fmax(hi, -LARGEST / 2))


def weighted_sum(weights: Any, *terms: Interval) -> Interval:
    """Σ weightᵢ × termᵢ in one go. Each weight is the float nearest to an exact one, which is not 0."""
    lows = np.array([term.lo for term in terms])
    highs = np.array([term.hi for term in terms])
    positive = (weights > 0).reshape(-1, *[1] * (lows.ndim - 1))
    # Each term is least at its lower end if its weight is positive, and otherwise at its upper end.
    least = np.where(positive, lows, highs)
    most = np.where(positive, highs, lows)
    # A sum of k products is off by at most k + 2 ulp of the sum of their sizes. Zeros add up to exactly 0.
    margins = (len(weights) + 2) * ONE_ULP * np.abs(weights)
    lo = weights @ least - (margins @ np.abs(least) + np.where(least.any(axis=0), SUM_UNDERFLOW, 0.0))
    hi = weights @ most + (margins @ np.abs(most) + np.where(most.any(axis=0), SUM_UNDERFLOW, 0.0))
    # An overflow on the way says nothing about the whole sum, so it becomes "no bound".
    return Interval(np.where(lo < np.inf, lo, -np.inf)[()], np.where(hi > -np.inf, hi, np.inf)[()])


def multiply(a: Interval, b: Interval) -> Interval:
    """A product is linear in each factor, so its extremes are among the products of the ends."""
    for factor, other in ((a, b), (b, a)):
        if is_constant(factor) and factor.hi - factor.lo < SHARP_FACTOR * abs(factor.lo):
            return _scale(factor, other)
    products = [a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi]
    # 0 × ∞ is NaN, which fmin and fmax pass over. That is right: an infinite end is never attained.
    lo, hi = outward(reduce(np.fmin, products), reduce(np.fmax, products))
    # Rounding must not make a product of non-negative numbers negative: a root may follow.
    non_negative = (a.lo >= 0) & (b.lo >= 0)
    return Interval(np.where(non_negative, np.maximum(lo, 0), lo), hi)


def reciprocal(a: Interval) -> Interval:
    """1/a falls on either side of 0, and is unbounded towards it."""
    lo = np.where(a.hi == 0, -np.inf, np.divide(1, a.hi))
    hi = np.where(a.lo == 0, np.inf, np.divide(1, a.lo))
    holds_zero_inside = (a.lo < 0) & (a.hi > 0)
    return where(holds_zero_inside, ANYTHING, outward(lo, hi))


def magnitude(a: Interval) -> Interval:
    """|a|, which needs no rounding."""
    least = np.maximum(np.maximum(a.lo, -a.hi), 0)
    return Interval(least, np.maximum(-a.lo, a.hi))


def larger(a: Interval, b: Interval) -> Interval:
    """max(a, b), which needs no rounding."""
    return Interval(np.maximum(a.lo, b.lo), np.maximum(a.hi, b.hi))


def whole_power(a: Interval, n: int) -> Interval:
    """aⁿ for a whole number n. Unlike a × a, a² knows that it is not negative."""
    if n == -1:
        return reciprocal(a)
    if n < 0:
        return reciprocal(whole_power(a, -n))
    if n == 3:
        return outward(a.lo * a.lo * a.lo, a.hi * a.hi * a.hi, 3 * ONE_ULP)
    if n % 2 == 1:
        # An odd power increases. NumPy is far slower on negative bases, so the sign is put back afterwards.
        lo = np.copysign(np.abs(a.lo) ** float(n), a.lo)
        hi = np.copysign(np.abs(a.hi) ** float(n), a.hi)
        return outward(lo, hi, LIBRARY_ERROR)
    lo, hi = magnitude(a)
    if n == 2:
        return _outward_from_zero(lo * lo, hi * hi, 2 * ONE_ULP)
    return _outward_from_zero(lo ** float(n), hi ** float(n))


def power(a: Interval, b: Interval) -> Interval:
    """aᵇ for a ≥ 0. It is monotone in each argument, so its extremes are at the corners."""
    bases = [np.abs(end) for end in clip(a, 0)]  # abs turns −0 into 0
    if is_constant(b) and b.hi - b.lo < SHARP_EXPONENT < abs(b.lo):
        if b.lo < 0:
            bases.reverse()
        # We raise to b.lo alone. The true exponent multiplies that by a^(b − b.lo) = exp((b − b.lo) log a).
        error = LIBRARY_ERROR + LARGEST_LOGARITHM * (b.hi - b.lo)
        result = _outward_from_zero(bases[0] ** b.lo, bases[1] ** b.lo, error)
    else:
        corners = [np.power(base, exponent) for base in bases for exponent in b]
        result = outward(reduce(np.minimum, corners), reduce(np.maximum, corners), LIBRARY_ERROR)
        result = clip(result, 0)
    return where(a.hi < 0, ANYTHING, result)


def increasing(
    f: Callable[[Any], Any], domain: Interval = ANYTHING, values: Interval = ANYTHING
) -> Callable[[Interval], Interval]:
    """The interval version of a function that increases on `domain` and stays within `values`."""

    def enclose(a: Interval) -> Interval:
        inside = a if domain is ANYTHING else clip(a, *domain)
        result = outward(f(inside.lo), f(inside.hi), LIBRARY_ERROR)
        if values is not ANYTHING:
            result = clip(result, *values)
        if domain is not ANYTHING:
            nowhere_defined = (a.hi < domain.lo) | (a.lo > domain.hi)
            result = where(nowhere_defined, ANYTHING, result)
        return result

    return enclose


log = increasing(np.log, domain=NON_NEGATIVE)
asin = increasing(np.arcsin, domain=UNIT)
atan = increasing(np.arctan)
sinh = increasing(np.sinh)
tanh = increasing(np.tanh, values=UNIT)
asinh = increasing(np.arcsinh)
acosh = increasing(np.arccosh, domain=AT_LEAST_ONE, values=NON_NEGATIVE)
atanh = increasing(np.arctanh, domain=UNIT)


def exp(a: Interval) -> Interval:
    return _outward_from_zero(np.exp(a.lo), np.exp(a.hi))


def sqrt(a: Interval) -> Interval:
    inside = clip(a, 0)
    return where(a.hi < 0, ANYTHING, _outward_from_zero(np.sqrt(inside.lo), np.sqrt(inside.hi)))


def acos(a: Interval) -> Interval:
    """acos falls, so acos(−x) increases."""
    mirrored = increasing(lambda x: np.arccos(-x), domain=UNIT, values=NON_NEGATIVE)
    return mirrored(negate(a))


def cosh(a: Interval) -> Interval:
    """cosh is even, and increases from 0 on."""
    return increasing(np.cosh, values=AT_LEAST_ONE)(magnitude(a))


def angle(y: Interval, x: Interval) -> Interval:
    """atan2, which is 0 at the origin. Away from its jump below the negative x axis, corners are extreme."""
    corners = [np.arctan2(up + 0.0, across + 0.0) for across in x for up in y]  # adding 0 turns −0 into 0
    between_corners = outward(reduce(np.minimum, corners), reduce(np.maximum, corners), LIBRARY_ERROR)
    may_jump = (y.lo < 0) & (y.hi >= 0) & (x.lo <= 0)
    return where(may_jump, Interval(-PI.hi, PI.hi), between_corners)


def floor(a: Interval) -> Interval:
    return Interval(np.floor(a.lo), np.floor(a.hi))


def _turns(a: Interval, period: float) -> Interval:
    """a / period, with enough room that adding a fraction of a turn is safe too."""
    return outward(a.lo / period, a.hi / period, LIBRARY_ERROR, LIBRARY_ERROR)


def _may_pass(turns: Interval, phase: float) -> Any:
    """Might the interval hold `phase` plus a whole number of turns?"""
    return np.floor(turns.hi - phase) >= turns.lo - phase


def _wave(f: Callable[[Any], Any], a: Interval, crest: float) -> Interval:
    """sin or cos, which is 1 at `crest` of a turn. Between a crest and a trough it is monotone."""
    # By assumption 3, moving each end out by an ulp puts the argument that NumPy really used outside `a`.
    wider = Interval(a.lo - abs(a.lo) * ONE_ULP, a.hi + abs(a.hi) * ONE_ULP)
    ends = [f(wider.lo), f(wider.hi)]
    lo, hi = outward(np.minimum(*ends), np.maximum(*ends), LIBRARY_ERROR)
    turns = _turns(a, 2 * np.pi)  # its room of 16 ulp takes in `wider`
    lo = np.where(_may_pass(turns, crest + 0.5), -1.0, np.maximum(lo, -1))
    hi = np.where(_may_pass(turns, crest), 1.0, np.minimum(hi, 1))
    return Interval(lo, hi)


def sin(a: Interval) -> Interval:
    return _wave(np.sin, a, crest=0.25)


def cos(a: Interval) -> Interval:
    return _wave(np.cos, a, crest=0.0)


def tan(a: Interval) -> Interval:
    """tan increases between its poles, which lie at half a turn of length π."""
    wider = outward(a.lo, a.hi)  # by assumption 3, as in `_wave`
    may_hold_a_pole = _may_pass(_turns(a, np.pi), 0.5)
    return where(may_hold_a_pole, ANYTHING, increasing(np.tan)(wider))
