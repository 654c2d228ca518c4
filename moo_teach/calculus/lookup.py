"""An entry of a list, picked by a whole-valued formula, as an ordinary Piecewise."""

from collections.abc import Sequence

import sympy as sp

from moo_teach.written import as_written


def lookup(index: sp.Expr, entries: Sequence[sp.Expr], first: int) -> sp.Expr:
    """entries[index − first]. Each condition halves the list, and lies between two whole numbers."""
    if len(entries) == 1:
        return entries[0]
    half = len(entries) // 2
    in_first_half = as_written(sp.Lt, [index, first + half - sp.S.Half])
    pieces = [
        (lookup(index, entries[:half], first), in_first_half),
        (lookup(index, entries[half:], first + half), sp.true),
    ]
    return as_written(sp.Piecewise, pieces)
