"""Build SymPy formulas exactly as they were written.

SymPy simplifies as it builds. That would turn x/x into 1, and hide that it is undefined at 0.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import Application
from sympy.functions.elementary.piecewise import ExprCondPair


def as_written(operation: Any, parts: Sequence[Any]) -> sp.Basic:
    """Apply a SymPy operation to its parts, and simplify nothing."""
    if operation in (sp.Sum, sp.Product):
        series = sp.Expr.__new__(operation, *parts)
        series.is_commutative = True
        return series
    # The constructors of these two hand a condition that holds a Piecewise to SymPy's inequality solver.
    if operation is ExprCondPair:
        return sp.Tuple.__new__(ExprCondPair, *parts)
    if operation is sp.Piecewise:
        pieces = [as_written(ExprCondPair, tuple(piece)) for piece in parts]
        return sp.Basic.__new__(sp.Piecewise, *pieces)
    if issubclass(operation, sp.Add | sp.Mul | sp.Pow | sp.Rel | Application):
        return operation(*parts, evaluate=False)
    return operation(*parts)


def replaced(formula: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """The formula with other formulas in place of some variables, and nothing simplified."""

    @cache
    def visit(node: sp.Basic) -> sp.Basic:
        if node in values:
            return values[node]
        parts = tuple(visit(part) for part in node.args)
        return node if parts == node.args else as_written(node.func, parts)

    return visit(formula)
