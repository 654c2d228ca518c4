"""When may a random search stop? The bound (15), t_min (16), and the exact law that they approximate.

All three work in extended precision: in floats, 1 − 1e-18 is 1.
"""

import math
from fractions import Fraction
from typing import Any

import mpmath

from moo_teach import arguments
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed

Chance = float | Fraction
DIGITS = 80  # enough for a grid of 2^62 points, and for the tiny β of a genetic algorithm on it
NOISE = "1e-50"  # a quotient this close above a whole number is that number, up to our own rounding
BELOW_EVERY_FLOAT = 746  # exp(−746) rounds to 0
RIGHT_DIGITS = 20  # that the exact law must have before it is rounded to a float


def _precision(digits: int) -> Any:
    """An mpmath context of our own, so that the user's precision is neither read nor changed."""
    context = mpmath.MPContext()
    context.dps = digits
    return context


_MP = _precision(DIGITS)


def _real(number: Fraction) -> Any:
    return _MP.mpf(number.numerator) / number.denominator


def _log_miss(max_minimal: int, population: int, beta: Chance | None) -> Any:
    """r·ln(1 − β): the logarithm of the chance that one generation misses a given point."""
    if beta is None:
        beta = Fraction(1, max_minimal)
    elif not (isinstance(beta, Fraction) and 0 < beta <= 1):  # a fraction may be too small for a float
        beta = arguments.probability(beta, "beta", one=True)
    return arguments.whole(population, "population") * _MP.log1p(-_real(as_typed(beta)))


def success_bound(max_minimal: int, population: int, iterations: int, beta: Chance | None = None) -> float:
    """Bound from below the chance that a random search has drawn every best point of its grid.

    This is 1 − M(1 − β)^(rt), formula (15) of Rahmo and Studniarski. `t_min` solves it for t.

    Parameters
    ----------
    max_minimal : int
        M: an upper bound on the number of best (non-dominated) grid points.
    population : int
        r: the points drawn in each iteration.
    iterations : int
        t: the iterations so far.
    beta : float or Fraction, optional
        β: a lower bound on the chance that one draw gives any particular best point. The default is 1/M.

    Returns
    -------
    float
        The true chance is guaranteed to be at least this. It is 0 where the formula is negative.

    Examples
    --------
    >>> import moo_teach as mt
    >>> round(mt.success_bound(max_minimal=64001, population=200, iterations=5016), 3)
    0.99
    """
    M = arguments.whole(max_minimal, "max_minimal")
    t = arguments.whole(iterations, "iterations", least=0)
    log_miss = _log_miss(M, population, beta)
    if t == 0:
        return 0.0
    return max(0.0, float(1 - M * _MP.exp(t * log_miss)))


def t_min(max_minimal: int, population: int, delta: float, beta: Chance | None = None) -> int:
    """Say after how many iterations a random search may stop, having drawn every best point of its grid.

    One best point is missed by all r·t draws with a chance of at most (1 − β)^(rt). So some best point is
    missed with at most M times that. The answer is the first t at which this is at most 1 − δ:

        t_min = ⌈ (ln(1 − δ) − ln M) / (r ln(1 − β)) ⌉.

    It is formula (16) of Rahmo and Studniarski, "Generating Epsilon-Efficient Solutions in Multiobjective
    Optimization by Genetic Algorithm".

    Parameters
    ----------
    max_minimal : int
        M: an upper bound on the number of best (non-dominated) grid points. The grid's size always is one.
    population : int
        r: the points drawn in each iteration.
    delta : float
        δ: the wanted chance of success, such as 0.99.
    beta : float or Fraction, optional
        β: a lower bound on the chance that one draw gives any particular best point. The default is 1/M,
        which is right for uniform draws only if M is the grid's size.

    Returns
    -------
    int
        After so many iterations, every best point has been drawn with probability at least δ.
        Usually that has happened much earlier: see `success_probability`.

    Examples
    --------
    The paper's first example has a grid of 64,001 points.

    >>> import moo_teach as mt
    >>> mt.t_min(max_minimal=64001, population=200, delta=0.99)
    5016
    """
    M = arguments.whole(max_minimal, "max_minimal")
    risk = 1 - as_typed(arguments.probability(delta, "delta"))
    t = (_MP.log(_real(risk)) - _MP.log(M)) / _log_miss(M, population, beta)
    return max(1, int(_MP.ceil(t - _MP.mpf(NOISE))))


def success_probability(minimal: int, grid_size: int, population: int, iterations: int) -> float:
    """Compute the exact chance that uniform draws from a grid have included every one of its best points.

    This is the coupon collector's law, Σⱼ (−1)ʲ C(m, j)(1 − j/N)^(rt). `success_bound` never exceeds it.

    Parameters
    ----------
    minimal : int
        m: the true number of best points.
    grid_size : int
        N: the number of grid points.
    population : int
        r: the points drawn in each iteration.
    iterations : int
        t: the iterations so far.

    Returns
    -------
    float

    Examples
    --------
    >>> import moo_teach as mt
    >>> round(mt.success_probability(minimal=65, grid_size=64001, population=200, iterations=5016), 5)
    0.99999
    """
    m = arguments.whole(minimal, "minimal")
    N = arguments.whole(grid_size, "grid_size")
    draws = arguments.whole(population, "population") * arguments.whole(iterations, "iterations", least=0)
    if m > N:
        raise MooTeachError(f"minimal is {m}, more than the {N} points of the grid. Swap or correct them.")
    if draws < m:
        return 0.0
    missed = float(m * _MP.exp(draws * _log_miss(N, 1, None)))  # the expected number of best points missed
    if missed > BELOW_EVERY_FLOAT:  # the answer is at most exp(−missed)
        return 0.0
    # The terms reach about exp(missed), far more than their sum. So we raise the precision until the sum
    # stands well clear of their rounding error.
    for digits in (30, 120, 360):
        total = _inclusion_exclusion(m, N, draws, missed, digits + math.ceil(missed))
        rounding_exponent = -digits - math.ceil(missed) / 2
        if total > 10.0 ** (rounding_exponent + RIGHT_DIGITS):
            break
    return max(0.0, float(total))


def _inclusion_exclusion(m: int, N: int, draws: int, missed: float, digits: int) -> Any:
    digits += len(str(draws)) + 5  # a power multiplies the rounding error by its exponent
    mp = _MP if digits <= DIGITS else _precision(digits)
    negligible = mp.mpf(10) ** -digits
    total = mp.mpf(1)
    ways = mp.mpf(1)  # C(m, j)
    for j in range(1, m + 1):
        ways = ways * (m - j + 1) / j
        term = ways * (mp.mpf(N - j) / N) ** draws
        total += -term if j % 2 else term
        if j > missed and term < negligible:  # from here on the terms alternate and shrink
            break
    return total
