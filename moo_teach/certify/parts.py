"""Find variables that enter a problem only through one weighted sum, as x2 … x30 do in ZDT's g.

Branch and bound can then divide the sum, and not each of its variables.
"""

from collections import defaultdict
from fractions import Fraction

import sympy as sp

from moo_teach.calculus.model import Model

Part = dict[int, Fraction]  # Σ c·x, as the coefficient c for each variable's column. The first c is 1
Appearances = dict[sp.Expr, Fraction]  # each sum that a variable is a term of, with its coefficient there
MOST_UNEQUAL = 1e50  # coefficients and widths must be within this factor of 1, or the sum might overflow


def _is_multiple_of_a_variable(formula: sp.Expr) -> bool:
    return bool(formula.as_coeff_Mul()[1].is_Symbol)


def _uses(model: Model) -> tuple[dict[sp.Expr, Appearances], set[sp.Expr]]:
    """The sums that each variable appears in, and the variables that are also used in some other way."""
    appearances: dict[sp.Expr, Appearances] = defaultdict(dict)
    operands = set(model.on_box)  # whatever is used other than as a term of a sum
    for formula in dict.fromkeys(step.formula for step in model.program.steps):
        if formula.is_Add:
            for term in formula.args:
                coefficient, rest = term.as_coeff_Mul()
                appearances[rest][formula] = Fraction(coefficient.p, coefficient.q)
                if not rest.is_Symbol:
                    operands.update(term.args)
        elif not (formula.is_Mul and _is_multiple_of_a_variable(formula)):
            operands.update(formula.args)
    return appearances, {operand.as_coeff_Mul()[1] for operand in operands}


def linear_parts(model: Model) -> list[Part]:
    """Groups of variables that appear in just the same sums, with coefficients in the same ratios."""
    appearances, used_otherwise = _uses(model)
    groups: dict[frozenset, Part] = defaultdict(dict)
    for column, x in enumerate(model.variables):
        is_free_and_real = model.widths[column] > 0 and not model.integers[column]
        if appearances[x] and x not in used_otherwise and is_free_and_real:
            one_sum = min(appearances[x], key=hash)  # the same one for all that appear in the same sums
            scale = appearances[x][one_sum]
            pattern = frozenset((total, c / scale) for total, c in appearances[x].items())
            groups[pattern][column] = scale
    parts = []
    for group in groups.values():
        first = group[min(group)]
        part = {column: c / first for column, c in group.items()}
        sizes = [*map(abs, part.values()), *model.widths[list(part)].tolist()]
        if len(part) > 1 and 1 / MOST_UNEQUAL < min(sizes) <= max(sizes) < MOST_UNEQUAL:
            parts.append(part)
    return parts
