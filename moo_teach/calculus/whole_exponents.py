"""A negative number to a power is real if the exponent is whole, as in (−1)ⁿ with a whole variable n.

Our powers need a base that is not negative. So aⁿ is rewritten as |a|ⁿ, times cos πn where a < 0.
"""

from collections.abc import Sequence
from functools import cache

import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.primitives import Cases, Floor, Larger, Magnitude
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import to_primitives
from moo_teach.written import as_written


def is_whole(formula: sp.Expr, whole_variables: set[sp.Symbol]) -> bool:
    """Can this formula in primitives be seen to take whole values only?"""
    if formula.is_Atom:
        return bool(formula.is_Integer) or formula in whole_variables
    if isinstance(formula, Floor):
        return True
    if isinstance(formula, Cases):  # such as an entry of a list, or the member of a set
        return all(is_whole(branch, whole_variables) for branch in formula.branches)
    keeps_whole = isinstance(formula, sp.Add | sp.Mul | Magnitude | Larger)
    if formula.is_Pow:
        keeps_whole = bool(formula.exp > 0)
    return keeps_whole and all(is_whole(part, whole_variables) for part in formula.args)


def _signed_power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    size = as_written(sp.Pow, [as_written(sp.Abs, [base]), exponent])
    alternating = as_written(sp.cos, [as_written(sp.Mul, [sp.pi, exponent])])
    sign = as_written(sp.Piecewise, [(alternating, as_written(sp.Lt, [base, 0])), (sp.S.One, sp.true)])
    return as_written(sp.Mul, [size, sign])


def with_real_powers(
    formula: sp.Basic, variables: Sequence[sp.Symbol], box: Boxes, integers: Array
) -> sp.Basic:
    """The same formula as written, with each whole power of a base that may be negative rewritten."""
    whole_variables = {x for x, whole in zip(variables, integers) if whole}

    def needs_rewriting(base: sp.Expr, exponent: sp.Expr) -> bool:
        power = to_primitives(exponent)
        if power.is_Rational:
            return False
        if not power.free_symbols:  # such as |−2|, which only exact arithmetic shows to be whole
            power = exactly(power, {})
            if not power.is_Integer:
                return False
        if not is_whole(power, whole_variables):
            return False
        return bool(Program([to_primitives(base)], variables).enclose(*box).lo[0, 0] < 0)

    @cache
    def visit(node: sp.Basic) -> sp.Basic:
        parts = tuple(visit(part) for part in node.args)
        if node.is_Pow and needs_rewriting(*parts):
            return _signed_power(*parts)
        return node if parts == node.args else as_written(node.func, parts)

    return visit(formula)
