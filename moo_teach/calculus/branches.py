"""Leave out the branches of a formula that a box never takes: on [0, 0.5], floor(x) is just 0."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.primitives import Angle, Cases, Floor, Larger, Magnitude
from moo_teach.calculus.program import Program
from moo_teach.calculus.slopes import mean_value
from moo_teach.calculus.translate import rebuilt
from moo_teach.exact import as_typed

Variables = Sequence[sp.Symbol]


def extremes(formula: sp.Expr, variables: Variables, box: Boxes) -> Interval:
    """An enclosure of a formula over one box. An end that is a whole number is exact where possible."""
    program = Program([formula], variables)
    bounds, slopes = mean_value(program, box)
    rising = slopes.lo >= 0
    falling = slopes.hi <= 0
    if not (rising | falling | (box.low == box.high)).all():
        return Interval(float(bounds.lo[0]), float(bounds.hi[0]))

    def end_at(corner: Array, otherwise: float) -> float:
        """A bound is read as typed, so that x − 0.3 ≥ 0 on [0.3, 1]. `evaluate` must give the same value."""
        typed = {x: sp.Rational(as_typed(a)) for x, a in zip(variables, corner[0])}
        exact = exactly(formula, typed)
        computed = program.evaluate(corner)[0, 0]
        if exact.is_Integer and np.isfinite(computed) and exact == sp.Rational(computed):
            return float(exact)
        return float(otherwise)

    # The formula is monotone in each variable, so it is least and greatest at two opposite corners.
    lowest_corner = np.where(rising, box.low, box.high)
    highest_corner = np.where(rising, box.high, box.low)
    return Interval(end_at(lowest_corner, bounds.lo[0]), end_at(highest_corner, bounds.hi[0]))


def _without_jump(node: sp.Expr, variables: Variables, box: Boxes) -> sp.Expr:
    """A Floor, an Angle or a Cases, made as simple as the box allows."""
    u = node.args[0]
    lo, hi = extremes(u, variables, box)
    if isinstance(node, Floor):
        return sp.Integer(int(np.floor(lo))) if np.floor(lo) == np.floor(hi) else node
    if isinstance(node, Angle):
        # atan2(y, x) jumps where y turns negative. Writing |y| stops rounding from suggesting that it does.
        if lo >= 0 and not isinstance(u, Magnitude):
            return Angle(Magnitude(u), node.args[1])
        return node
    below, at, above = node.branches
    if lo > 0:
        return above
    if hi < 0:
        return below
    return Cases(u, below if lo < 0 else at, at, above if hi > 0 else at)


def _without_kink(node: sp.Expr, variables: Variables, box: Boxes) -> sp.Expr:
    """max(a, b) is just a where a − b ≥ 0 throughout the box. |u| is max(u, −u)."""
    if isinstance(node, Larger):
        a, b = node.args
        lead = extremes(a - b, variables, box)
    else:
        (a,) = node.args
        b = -a
        lead = extremes(a, variables, box)
    if lead.lo >= 0:
        return a
    if lead.hi <= 0:
        return b
    return node


def settled(
    formula: sp.Expr,
    variables: Variables,
    box: Boxes,
    fixed: Mapping[sp.Expr, sp.Expr] | None = None,
    *,
    kinks: bool = False,
) -> sp.Expr:
    """The same function on the box, with fewer jumps and, if asked, fewer kinks and `fixed` values put in."""
    values = fixed or {}

    @cache
    def visit(node: sp.Expr) -> sp.Expr:
        if node.is_Atom:
            return values.get(node, node)
        node = rebuilt(node, [visit(part) for part in node.args])
        if isinstance(node, Cases | Floor | Angle):
            return _without_jump(node, variables, box)
        if kinks and isinstance(node, Magnitude | Larger):
            return _without_kink(node, variables, box)
        return node

    return visit(formula)
