"""Read the bounds: pairs, pairs with an open end, and sets of values."""

import math
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.primitives import Primitive
from moo_teach.calculus.program import constant_value
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed

EXAMPLE = "such as {'x': (0, 1), 'y': ('-pi', 'pi')}"
LARGEST_BOUND = 1e300  # so that the width of a box is a float too
DIGITS = 40  # to which an irrational bound is worked out
BEYOND = Fraction(1, 10**30)  # of its size: far more than their error, and far less than floats can show
DOWN, NEAREST, UP = -1, 0, 1  # the directions of rounding
MOST_VALUES = 1000  # in a set
INFINITE_TEXT = {"inf": math.inf, "+inf": math.inf, "oo": math.inf, "∞": math.inf}
INFINITE_TEXT |= {"-inf": -math.inf, "-oo": -math.inf, "-∞": -math.inf}
ReadFormula = Callable[[Any], sp.Expr]  # from a bound as it was given to a formula in primitives


class Range(NamedTuple):
    """One variable's bounds, exactly. An open end is None. `values` holds its set, if it has one."""

    low: Fraction | None
    high: Fraction | None
    values: tuple[Fraction, ...] = ()

    def as_given(self) -> Any:
        """A bound that reads as this range again."""
        return frozenset(self.values) if self.values else (self.low, self.high)


def is_list(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | tuple | sp.Tuple)


def _is_set(value: Any) -> bool:
    return isinstance(value, set | frozenset | range | sp.FiniteSet)


def by_variable(bounds: Any) -> Mapping[Any, Any]:
    """The bounds under their variables. A list names them x1, x2, …"""
    if is_list(bounds) and all(is_list(entry) or _is_set(entry) for entry in bounds):
        _check_lower_and_upper(bounds)
        bounds = {f"x{number}": entry for number, entry in enumerate(bounds, 1)}
    if not isinstance(bounds, Mapping) or not bounds:
        raise MooTeachError(f"bounds must map each variable to (low, high), {EXAMPLE}, or list such pairs.")
    return bounds


def _check_lower_and_upper(bounds: Any) -> None:
    """Other libraries take (all lower bounds, all upper bounds). With two variables, that fits too."""
    if len(bounds) != 2 or not all(map(is_list, bounds)) or len(bounds[0]) != len(bounds[1]):
        return
    advice = "If these are the lower and the upper bounds, write list(zip(lower, upper))."
    if len(bounds[0]) != 2:
        raise MooTeachError(f"The bounds of x1 must be a pair (low, high). {advice}")
    (a, b), (c, d) = bounds
    written_as_arrays = isinstance(bounds, tuple) and not any(isinstance(entry, tuple) for entry in bounds)
    are_numbers = all(isinstance(end, int | float | np.number) for end in (a, b, c, d))
    if written_as_arrays and are_numbers and a <= c and b <= d and b != c and (a, b) != (c, d):
        reading = f"bounds is read as one pair for each variable: {a} ≤ x1 ≤ {b} and {c} ≤ x2 ≤ {d}."
        warnings.warn(f"{reading} {advice} If not, write each pair in round brackets.", stacklevel=2)


def _just_beyond(exact: sp.Expr, nearest: float, direction: int) -> Fraction | float:
    """A fraction just above an irrational number, or just below it, that rounds to the same float."""
    if exact.has(Primitive, sp.nan) or nearest == 0:  # exp(−1e15) as a fraction would fill the memory
        return nearest
    digits, _ = exact.evalf(DIGITS).as_real_imag()
    close = Fraction(str(digits))
    # |close − exact| < |close|·BEYOND, so the sum lies on the side that `direction` names.
    beyond = close + direction * abs(close) * BEYOND
    return beyond if float(beyond) == nearest else nearest


def _end(name: str, given: Any, read: ReadFormula, direction: int = NEAREST) -> Fraction | float:
    """One bound as a fraction, or as ±infinity.

    One that is no fraction, such as π, is rounded in the given direction.
    """
    if isinstance(given, str) and given.strip().lower() in INFINITE_TEXT:
        return INFINITE_TEXT[given.strip().lower()]
    if isinstance(given, float | np.floating | sp.Number) and abs(given) == math.inf:
        return float(given)
    if type(given) in (int, float):
        value = given
    else:
        formula = read(given)
        value = constant_value(formula)
        exact = exactly(formula, {}) if abs(value) <= LARGEST_BOUND else sp.nan
        if exact.is_Rational:
            value = Fraction(exact.p, exact.q)
        elif direction != NEAREST:
            value = _just_beyond(exact, value, direction)
    if not -LARGEST_BOUND <= value <= LARGEST_BOUND:
        raise MooTeachError(f"The bounds of {name} must be finite real numbers within ±1e300, or None.")
    return as_typed(value)


def _set_of_values(name: str, given: Any, read: ReadFormula) -> Range:
    if not 0 < len(given) <= MOST_VALUES:
        raise MooTeachError(f"The set of values of {name} must have from 1 to {MOST_VALUES:,} members.")
    ends = [_end(name, value, read) for value in given]
    values = sorted({end for end in ends if isinstance(end, Fraction)})
    if not all(isinstance(end, Fraction) for end in ends):
        raise MooTeachError(f"The values of {name} must be finite. Remove the infinite one.")
    return Range(values[0], values[-1], tuple(values))


def read_range(name: str, given: Any, read: ReadFormula) -> Range:
    if _is_set(given):
        return _set_of_values(name, given, read)
    if not is_list(given) or len(given) != 2:
        raise MooTeachError(
            f"The bounds of {name} must be a pair (low, high), {EXAMPLE}, or a set such as {{8, 10, 12}}."
        )
    # The ends are rounded outwards, so that a constraint can hold on a bound such as π.
    low = -math.inf if given[0] is None else _end(name, given[0], read, DOWN)
    high = math.inf if given[1] is None else _end(name, given[1], read, UP)
    if float(low) == float(high) and low != high:  # a fixed variable has one value, and no outwards
        low, high = (_end(name, end, read) for end in given)
    if float(low) > float(high):
        raise MooTeachError(
            f"The bounds of {name} are reversed: {float(low):g} > {float(high):g}. "
            f"Write ({float(high):g}, {float(low):g})."
        )
    if low == math.inf or high == -math.inf:
        raise MooTeachError(f"The bounds of {name} hold no finite number. Write a pair such as (0, None).")
    low, high = sorted([low, high])  # they may differ by less than a float can show
    return Range(low if isinstance(low, Fraction) else None, high if isinstance(high, Fraction) else None)
