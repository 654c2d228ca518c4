"""Solve equalities exactly, each for a real variable that enters it linearly.

An equation a·x + b = 0, in which neither a nor b holds x, says that x = −b/a. That loses no solution if a and
b are never 0 together: where a alone is 0, the equation has none.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp

from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.domain import Requirement, find_violation
from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.primitives import Magnitude
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import depth, rebuilt, size, substituted, to_sympy
from moo_teach.errors import MooTeachError

MOST_LEVELS = 100  # of a solution; SymPy takes several of Python's 1,000 frames for each
MOST_PARTS = 10_000  # of a solution; in a chain that uses each variable twice, its size doubles at each link


class Isolated(NamedTuple):
    """The equation numbered `equation` is factor·variable + rest = 0."""

    equation: int
    variable: sp.Symbol
    factor: sp.Expr
    rest: sp.Expr


def _split(formula: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """(a, b) with formula = a·x + b and no x in either, or None if x does not enter linearly."""
    if formula == x:
        return sp.S.One, sp.S.Zero
    if not (formula.is_Add or formula.is_Mul):
        return None
    with_x = [part for part in formula.args if part.has(x)]
    without_x = formula.func(*(part for part in formula.args if not part.has(x)))
    splits = [_split(part, x) for part in with_x]
    pairs = [pair for pair in splits if pair is not None]
    if len(pairs) < len(splits) or (formula.is_Mul and len(pairs) > 1):
        return None
    factors, rests = zip(*pairs)
    if formula.is_Mul:
        return without_x * factors[0], without_x * rests[0]
    return sp.Add(*factors), sp.Add(without_x, *rests)


class Eliminator:
    """`solutions` gives each eliminated variable as a formula, in primitives, of those that remain."""

    def __init__(self, variables: Sequence[sp.Symbol], box: Boxes, real: set[sp.Symbol]) -> None:
        self.variables = variables
        self.box = box
        self.real = real  # the variables that can take any value of an interval
        self.width = dict(zip(variables, box.high[0] - box.low[0]))
        self.solutions: dict[sp.Symbol, sp.Expr] = {}
        self.divisors: list[sp.Expr] = []  # the factors that were divided by, and may be 0

    def solve(self, equations: Sequence[sp.Expr]) -> list[sp.Expr]:
        """Use up equations of the form formula = 0. Returns those left, which have no real variable."""
        left = [substituted(equation, self.solutions) for equation in equations]
        while (choice := self._best_choice(left)) is not None:
            reciprocal = rebuilt(sp.Pow(choice.variable, -1), [choice.factor, sp.S.NegativeOne])
            solution = {choice.variable: -choice.rest * reciprocal}
            del left[choice.equation]
            left = [substituted(equation, solution) for equation in left]
            self.solutions = {x: substituted(f, solution) for x, f in self.solutions.items()} | solution
            self._refuse_if_too_large()
            self.divisors = [substituted(divisor, solution) for divisor in self.divisors]
            if choice.factor.free_symbols:
                self.divisors.append(choice.factor)
        for equation in left:
            if equation.free_symbols & self.real:
                raise MooTeachError(
                    f"The equality {to_sympy(equation)} = 0 cannot be solved for a variable that enters it "
                    "linearly, and floating-point numbers almost never meet it exactly. Eliminate a variable "
                    "yourself, as x = cos(t) and y = sin(t) do for a circle, or allow a tolerance, as in "
                    "abs(x^2 + y^2 - 1) <= 0.001."
                )
        # An equality that repeats another may leave a constant such as √8 − 2√2, which is exactly 0.
        return [equation for equation in left if equation.free_symbols or exactly(equation, {}) != 0]

    def _refuse_if_too_large(self) -> None:
        for x, solution in self.solutions.items():
            if depth(solution) > MOST_LEVELS or size(solution) > MOST_PARTS:
                raise MooTeachError(
                    f"Solved for {x}, the equalities give a formula that is too large or nested too deeply. "
                    "Use a shorter chain of equalities that each build on the last."
                )

    def _choices(self, equation: sp.Expr, number: int) -> Iterator[Isolated]:
        for x in self.variables:
            if x in self.real and x in equation.free_symbols:
                pair = _split(equation, x)
                if pair is not None and pair[0] != 0:
                    yield Isolated(number, x, *pair)

    def _best_choice(self, equations: Sequence[sp.Expr]) -> Isolated | None:
        """A constant factor comes first, since it keeps formulas simple, and then the widest term."""
        varying = []
        for number, equation in enumerate(equations):
            choices = list(self._choices(equation, number))
            varying += [choice for choice in choices if choice.factor.free_symbols]
            constant = [choice for choice in choices if not choice.factor.free_symbols]
            for choice in sorted(constant, key=self._range_of_term, reverse=True):
                if self._never_zero(choice.factor):
                    return choice
        for choice in varying:
            if self._never_zero(choice.factor):
                return choice
        for choice in varying:
            if self._never_zero(Magnitude(choice.factor) + Magnitude(choice.rest)):
                return choice
        return None

    def _range_of_term(self, choice: Isolated) -> float:
        factor = Program([choice.factor], []).evaluate(np.empty((1, 0)))[0, 0]
        return abs(float(factor)) * float(self.width[choice.variable])

    def _never_zero(self, formula: sp.Expr) -> bool:
        if formula.is_Rational:
            return bool(formula != 0)
        return find_violation(Requirement(formula, "≠ 0", ""), self.variables, self.box) is None
