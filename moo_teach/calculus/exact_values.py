"""Exact arithmetic on formulas in primitives, for the questions that rounding leaves open."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

import sympy as sp

from moo_teach.calculus import primitives as p

EXACT_BITS = 256  # powers of numbers are multiplied out only up to this size
HIGHEST_ROOT = 12  # to take out what it can of 12^(p/q), SymPy builds numbers with about q digits
ExactPoint = tuple[tuple[sp.Symbol, Fraction], ...]  # each variable with its value


def _is_unwieldy(exponent: sp.Expr) -> bool:
    """Would SymPy build huge numbers to work out a power with this exponent?"""
    for term in sp.Add.make_args(sp.expand_mul(exponent)):
        coefficient, _ = term.as_coeff_Mul(rational=True)
        if abs(coefficient) > EXACT_BITS or coefficient.q > HIGHEST_ROOT:
            return True
    return False


def _apply(formula: sp.Expr, parts: Sequence[sp.Expr]) -> sp.Expr:
    """The outermost operation on exact parts. What SymPy must not decide stays one of our primitives."""
    first = parts[0]
    compares = isinstance(formula, p.Cases | p.Floor | p.Larger | p.Magnitude)
    if compares and not all(part.is_Rational for part in parts):
        return formula.func(*parts)
    if formula.func in (sp.Pow, p.Power) and first not in (0, 1) and _is_unwieldy(parts[1]):
        return p.Power(*parts)
    if isinstance(formula, p.Exp) and first.has(sp.log) and _is_unwieldy(first):  # exp(b log a) is a^b
        return p.Exp(first)
    if isinstance(formula, p.Log) and first.is_Rational and first > 0 and sp.perfect_power(first):
        base, exponent = sp.perfect_power(first)
        return exponent * sp.log(base)  # so that log 8 / log 2 cancels
    if isinstance(formula, p.Primitive):
        return type(formula).in_sympy(*parts)
    return formula.func(*parts)


def exactly(formula: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """A formula in primitives with `values` put in, in SymPy's exact arithmetic. NaN if it is undefined.

    SymPy is asked to compare rational numbers only. A kink or a jump at anything else stays as it is.
    """
    if formula.is_Atom:
        return values.get(formula, formula)
    if isinstance(formula, p.Length):
        squares = [side**2 for side in formula.args]
        return exactly(p.Root(sp.Add(*squares)), values)
    if isinstance(formula, p.Cases):
        switch = exactly(formula.switch, values)
        if switch.is_Rational:
            return exactly(formula.branches[1 + sp.sign(switch)], values)
    parts = [exactly(part, values) for part in formula.args]
    if sp.nan in parts:
        return sp.nan
    result = _apply(formula, parts)
    if result in (sp.oo, -sp.oo) or result.has(sp.zoo, sp.I):
        return sp.nan
    return values.get(result, result)


@lru_cache(maxsize=2**14)
def exact_value(formula: sp.Expr, point: ExactPoint) -> Fraction | None:
    """The value at a point, if exact arithmetic shows that it is a fraction."""
    value = exactly(formula, {x: sp.Rational(a.numerator, a.denominator) for x, a in point})
    return Fraction(value.p, value.q) if value.is_Rational else None
