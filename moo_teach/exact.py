"""The exact number that a float stands for: 0.1 means one tenth, and 80/9 means eighty ninths."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import SupportsFloat

import numpy as np

# A float is the nearest one to some p/q by mere chance about p·q times in 10^16. So a fraction with p·q up
# to this size is a coincidence for at most one float in 10,000.
SIMPLEST = 10**12


def as_typed(value: SupportsFloat) -> Fraction:
    """The simplest reading of a finite number. Whole numbers, fractions and decimals stay exact.

    A float is read as the decimal that Python prints for it, unless a simpler fraction rounds to it too.

    >>> print(as_typed(0.1), as_typed(80 / 9), as_typed(1 / 1001), as_typed(1e20 / 3))
    1/10 80/9 1/1001 100000000000000000000/3
    """
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return Fraction(value)
    if isinstance(value, np.float32 | np.float16):
        return Fraction(Decimal(str(value)))
    number = float(value)
    decimal = Decimal(repr(number)).normalize()
    digits = int("".join(map(str, decimal.as_tuple().digits)))
    if digits**2 < 2**52:
        return Fraction(decimal)  # floats lie too close together for a still simpler fraction to share one
    for scale in (Fraction(1), Fraction(10) ** decimal.adjusted()):
        simple = _nearest_simple(Fraction(number) / scale, limit=min(digits, SIMPLEST))
        if abs(simple * scale) < 1e308 and float(simple * scale) == number:
            return simple * scale
    return Fraction(decimal)


def _nearest_simple(number: Fraction, limit: int) -> Fraction:
    """The nearest p/q with |p|·q up to about `limit`, or 0 if there is none."""
    largest_denominator = min(math.isqrt(int(limit / abs(number))), limit)
    if largest_denominator == 0:
        return Fraction(0)
    return number.limit_denominator(largest_denominator)
