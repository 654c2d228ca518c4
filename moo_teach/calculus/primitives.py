"""The few operations that every formula is built from, as SymPy functions.

SymPy can differentiate these, but knows nothing else about them. That is on purpose: it cannot
"simplify" them by rules meant for complex numbers, nor spend minutes on an exact power.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, ClassVar

import numpy as np
import sympy as sp

from moo_teach.calculus import arithmetic as iv
from moo_teach.written import as_written


class Primitive(sp.Function):
    """An operation that knows its value on floats and on intervals, and its partial derivatives."""

    is_number = False
    on_floats: ClassVar[Callable[..., Any]]
    on_intervals: ClassVar[Callable[..., iv.Interval]]
    partials: ClassVar[Callable[..., list[sp.Expr]]]
    in_sympy: ClassVar[Callable[..., sp.Expr]]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return type(self).partials(*self.args)[argindex - 1]


def _primitive(name: str, in_sympy: Any, on_floats: Any, on_intervals: Any, partials: Any) -> Any:
    parts = {"in_sympy": in_sympy, "on_floats": on_floats, "on_intervals": on_intervals, "partials": partials}
    return type(name, (Primitive,), {key: staticmethod(part) for key, part in parts.items()})


# Cases stores one of these marks when its middle branch repeats another. Otherwise a Piecewise would double
# in size with each piece.
SAME_AS_BELOW = -sp.oo
SAME_AS_ABOVE = sp.oo
NOTHING = iv.Interval(np.inf, -np.inf)  # the empty interval


def _three_branches(below: sp.Expr, at: sp.Expr, above: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    if at == SAME_AS_BELOW:
        return below, below, above
    if at == SAME_AS_ABOVE:
        return below, above, above
    return below, at, above


def leading_coefficient(formula: sp.Expr) -> sp.Rational:
    """The number on one chosen term. Dividing by it gives x − 1, 1 − x and 2x − 2 the same spelling."""
    coefficients = {term: c for term, c in formula.as_coefficients_dict().items() if term != 1}
    return coefficients[min(coefficients, key=sp.default_sort_key)]


class Cases(Primitive):
    """Cases(switch, a, b, c) is a where the switch is negative, b where it is zero, c where positive."""

    @property
    def switch(self) -> sp.Expr:
        return self.args[0]

    @property
    def branches(self) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
        return _three_branches(*self.args[1:])

    @classmethod
    def eval(cls, switch: sp.Expr, *given: sp.Expr) -> sp.Expr | None:
        """SymPy calls this on each new Cases. It returns a simpler equal, or None to leave it as it is."""
        below, at, above = _three_branches(*given)
        if below == at == above:
            return at
        if switch.is_Rational:
            return (below, at, above)[1 + sp.sign(switch)]
        lead = leading_coefficient(switch)
        if lead < 0:
            return cls(switch / lead, above, at, below)
        if lead != 1:
            return cls(switch / lead, below, at, above)
        if at == below:
            at = SAME_AS_BELOW
        elif at == above:
            at = SAME_AS_ABOVE
        return None if at == given[1] else cls(switch, below, at, above)

    def _eval_derivative(self, x: sp.Symbol) -> sp.Expr:
        """The derivative of each branch. It cannot show a jump: `continuity.py` looks for those."""
        marks = (SAME_AS_BELOW, SAME_AS_ABOVE)
        slopes = [branch if branch in marks else branch.diff(x) for branch in self.args[1:]]
        return Cases(self.switch, *slopes)

    @staticmethod
    def on_floats(switch: Any, below: Any, at: Any, above: Any) -> Any:
        return np.select([switch < 0, switch == 0, switch > 0], [below, at, above], np.nan)

    @staticmethod
    def on_intervals(
        switch: iv.Interval, below: iv.Interval, at: iv.Interval, above: iv.Interval
    ) -> iv.Interval:
        """The smallest interval that holds every branch that may be taken."""
        below = iv.where(switch.lo < 0, below, NOTHING)
        at = iv.where((switch.lo <= 0) & (switch.hi >= 0), at, NOTHING)
        above = iv.where(switch.hi > 0, above, NOTHING)
        lo = reduce(np.minimum, [below.lo, at.lo, above.lo])
        hi = reduce(np.maximum, [below.hi, at.hi, above.hi])
        return iv.Interval(lo, hi)

    @staticmethod
    def in_sympy(switch: sp.Expr, below: sp.Expr, at: sp.Expr, above: sp.Expr, evaluate: bool) -> sp.Expr:
        if at == SAME_AS_BELOW:
            pieces = [(below, as_written(sp.Le, [switch, 0]))]
        else:
            pieces = [(below, as_written(sp.Lt, [switch, 0]))]
        if at not in (SAME_AS_BELOW, SAME_AS_ABOVE):
            pieces.append((at, as_written(sp.Eq, [switch, 0])))
        return as_written(sp.Piecewise, [*pieces, (above, sp.true)])


def _cosine_on_intervals(side: iv.Interval, length: iv.Interval) -> iv.Interval:
    """side / length, which always lies in [−1, 1]."""
    quotient = iv.clip(iv.multiply(side, iv.reciprocal(length)), -1, 1)
    # Where the length may be 0, a side that is 0 throughout tells nothing about the direction.
    unknown = (length.lo <= 0) & (side.lo == 0) & (side.hi == 0)
    return iv.where(unknown, iv.UNIT, quotient)


def _quotient_in_sympy(a: sp.Expr, b: sp.Expr, evaluate: bool) -> sp.Expr:
    return sp.Mul(a, sp.Pow(b, -1, evaluate=evaluate), evaluate=evaluate)


def _length_in_sympy(*sides: sp.Expr, evaluate: bool) -> sp.Expr:
    squares = [sp.Pow(side, 2, evaluate=evaluate) for side in sides]
    return sp.sqrt(sp.Add(*squares, evaluate=evaluate), evaluate=evaluate)


def _length_on_intervals(*sides: iv.Interval) -> iv.Interval:
    squares = [iv.whole_power(side, 2) for side in sides]
    return iv.sqrt(reduce(iv.add, squares))


# Each line gives a name, and the operation in SymPy, on floats and on intervals; then its derivatives.
Exp: Any = _primitive("Exp", sp.exp, np.exp, iv.exp, lambda u: [Exp(u)])
Log: Any = _primitive("Log", sp.log, np.log, iv.log, lambda u: [1 / u])
Root: Any = _primitive("Root", sp.sqrt, np.sqrt, iv.sqrt, lambda u: [1 / (2 * Root(u))])
Sin: Any = _primitive("Sin", sp.sin, np.sin, iv.sin, lambda u: [Cos(u)])
Cos: Any = _primitive("Cos", sp.cos, np.cos, iv.cos, lambda u: [-Sin(u)])
Tan: Any = _primitive("Tan", sp.tan, np.tan, iv.tan, lambda u: [1 + Tan(u) ** 2])
Asin: Any = _primitive("Asin", sp.asin, np.arcsin, iv.asin, lambda u: [1 / Root(1 - u**2)])
Acos: Any = _primitive("Acos", sp.acos, np.arccos, iv.acos, lambda u: [-1 / Root(1 - u**2)])
Atan: Any = _primitive("Atan", sp.atan, np.arctan, iv.atan, lambda u: [1 / (1 + u**2)])
Sinh: Any = _primitive("Sinh", sp.sinh, np.sinh, iv.sinh, lambda u: [Cosh(u)])
Cosh: Any = _primitive("Cosh", sp.cosh, np.cosh, iv.cosh, lambda u: [Sinh(u)])
Tanh: Any = _primitive("Tanh", sp.tanh, np.tanh, iv.tanh, lambda u: [1 - Tanh(u) ** 2])
Asinh: Any = _primitive("Asinh", sp.asinh, np.arcsinh, iv.asinh, lambda u: [1 / Root(u**2 + 1)])
Acosh: Any = _primitive("Acosh", sp.acosh, np.arccosh, iv.acosh, lambda u: [1 / Root(u**2 - 1)])
Atanh: Any = _primitive("Atanh", sp.atanh, np.arctanh, iv.atanh, lambda u: [1 / (1 - u**2)])
Floor: Any = _primitive("Floor", sp.floor, np.floor, iv.floor, lambda u: [sp.S.Zero])
Magnitude: Any = _primitive("Magnitude", sp.Abs, np.abs, iv.magnitude, lambda u: [Cases(u, -1, 1, 1)])
Larger: Any = _primitive(
    "Larger", sp.Max, np.maximum, iv.larger, lambda a, b: [Cases(a - b, 0, 1, 1), Cases(a - b, 1, 0, 0)]
)
Power: Any = _primitive(
    "Power", sp.Pow, np.power, iv.power, lambda a, b: [b * Power(a, b - 1), Power(a, b) * Log(a)]
)
Angle: Any = _primitive(
    "Angle",
    sp.atan2,
    lambda y, x: np.arctan2(y + 0.0, x + 0.0),  # adding 0 turns −0 into 0
    iv.angle,
    lambda y, x: [x / (x**2 + y**2), -y / (x**2 + y**2)],
)
# A distance √(u² + v² + …) has bounded slopes u / distance. At its apex they read 0 / 0 and do not exist.
Cosine: Any = _primitive(
    "Cosine",
    _quotient_in_sympy,
    np.divide,
    _cosine_on_intervals,
    lambda u, length: [1 / length, -u / length**2],
)
Length: Any = _primitive(
    "Length",
    _length_in_sympy,
    lambda *sides: np.sqrt(sum(side * side for side in sides)),
    _length_on_intervals,
    lambda *sides: [Cosine(side, Length(*sides)) for side in sides],
)
