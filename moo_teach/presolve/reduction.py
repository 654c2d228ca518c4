"""The problem that a search really runs on, and the way back to the user's variables.

It has the same columns as the user's problem, and only inequalities. A variable that an equality determines
is replaced by its formula, its bounds become constraints, and its own column is fixed and unused.
A variable with a set of values is replaced by an entry of that list, and its column holds the entry's number.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import UNDERFLOW
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.domain import requirements
from moo_teach.calculus.feasible_set import TypedBounds
from moo_teach.calculus.lookup import lookup
from moo_teach.calculus.model import Model
from moo_teach.calculus.program import Program
from moo_teach.calculus.quadratic import Polynomial, as_linear
from moo_teach.calculus.translate import substituted, to_primitives, to_sympy
from moo_teach.calculus.whole_exponents import with_real_powers
from moo_teach.formula.bounds import Range
from moo_teach.presolve.box import WORTHWHILE, tighter_bounds
from moo_teach.presolve.elimination import Eliminator
from moo_teach.presolve.linear import hidden_equalities
from moo_teach.written import as_written, replaced

EQUALITY_TOLERANCE = 1e-9  # of a variable's size: how far `feasible` lets it be from what the equalities give
SAVED_ROUNDING = 1e-7  # of a coordinate: what saving it with eight digits or more can have cost


def as_inequalities(constraints: Sequence[sp.Rel]) -> list[sp.Rel]:
    """The same constraints, with a = b as a ≤ b and b ≤ a."""
    result = []
    for constraint in constraints:
        if isinstance(constraint, sp.Eq):
            result += [as_written(sp.Le, constraint.args), as_written(sp.Le, constraint.args[::-1])]
        else:
            result.append(constraint)
    return result


def _defined(formula: sp.Expr) -> list[sp.Rel]:
    """A constraint that holds just where the formula, as written, is defined. None if it always is."""
    if next(requirements(formula), None) is None:
        return []
    return [as_written(sp.Le, [as_written(sp.Mul, [sp.S.Zero, formula]), sp.S.One])]


def _with_bounds(model: Model, bounds: TypedBounds, **changes: Any) -> Model:
    lower, upper = np.array(bounds, dtype=float).T
    definition: dict[str, Any] = model.definition | {"lower": lower, "upper": upper, "typed_bounds": bounds}
    return Model(**definition | changes)


class Reduction:
    """`model` is what to search. If there was nothing to replace, it is the user's model itself."""

    def __init__(self, stated: Model, constraints: Sequence[sp.Rel], ranges: Sequence[Range]) -> None:
        self.stated = stated
        self.ranges = dict(zip(stated.variables, ranges))
        self.sets = {j: np.array(side.values, dtype=float) for j, side in enumerate(ranges) if side.values}
        free = (stated.lower < stated.upper) & ~stated.integers
        real = {x for j, x in enumerate(stated.variables) if free[j] and j not in self.sets}
        self._eliminator = Eliminator(stated.variables, stated.box, real)
        self._equalities = [c for c in constraints if isinstance(c, sp.Eq)]
        self._inequalities = [c for c in constraints if not isinstance(c, sp.Eq)]
        self._exact_equations = self._eliminator.solve([self._excess(c) for c in self._equalities])
        self.has_real_equalities = bool(self._eliminator.solutions)

    def _excess(self, constraint: sp.Rel) -> sp.Expr:
        real = with_real_powers(constraint, self.stated.variables, self.stated.box, self.stated.integers)
        return to_primitives(real.lhs) - to_primitives(real.rhs)

    @cached_property
    def solutions(self) -> Mapping[sp.Symbol, sp.Expr]:
        """Each eliminated variable's formula, once the equalities that inequalities hide are used too."""
        while equations := self._hidden_equations():
            self._exact_equations += self._eliminator.solve(equations)
        return self._eliminator.solutions

    def _hidden_equations(self) -> list[sp.Expr]:
        """Only linear inequalities are searched, with the bounds among them."""
        stated = self.stated
        excesses = [self._excess(c) for c in self._inequalities if isinstance(c, sp.Le)]
        if not self._eliminator.solutions and not any(as_linear(excess) for excess in excesses):
            return []
        for x, (low, high) in zip(stated.variables, stated.typed_bounds):
            if x in self._eliminator.real:
                excesses += [sp.Rational(low) - x, x - sp.Rational(high)]
        fixed = {
            x: sp.Rational(low)
            for x, (low, high) in zip(stated.variables, stated.typed_bounds)
            if low == high
        }
        rows: dict[sp.Expr, Polynomial] = {}
        for excess in excesses:
            if as_linear(excess) is not None:
                excess = substituted(substituted(excess, self._eliminator.solutions), fixed)
                row = as_linear(excess)
                if row is not None and excess.free_symbols & self._eliminator.real:
                    rows[excess] = row
        if not rows:
            return []
        box = {x: (low, high) for x, low, high in zip(stated.variables, stated.lower, stated.upper)}
        formulas = list(rows)
        return [formulas[number] for number in hidden_equalities(list(rows.values()), box)]

    @property
    def changes_variables(self) -> bool:
        return bool(self.sets or self.solutions)

    @cached_property
    def _entries(self) -> dict[sp.Symbol, sp.Expr]:
        """For each variable with a set, the value that its number picks."""
        sets = {x: side.values for x, side in self.ranges.items() if side.values}
        return {x: lookup(x, [sp.Rational(value) for value in values], first=0) for x, values in sets.items()}

    @cached_property
    def _replacements(self) -> dict[sp.Symbol, sp.Expr]:
        """Each changed variable as a formula, as written, of the columns of `model`."""
        solved = {x: replaced(to_sympy(solution), self._entries) for x, solution in self.solutions.items()}
        return solved | self._entries

    @cached_property
    def model(self) -> Model:
        stated = self.stated
        if not self.changes_variables:
            return stated
        bounds = list(stated.typed_bounds)
        integers = stated.integers.copy()
        for j, x in enumerate(stated.variables):
            if j in self.sets:
                bounds[j] = (Fraction(0), Fraction(len(self.sets[j]) - 1))
                integers[j] = True
            elif x in self.solutions:
                bounds[j] = (Fraction(0), Fraction(0))
        objectives = [replaced(f, self._replacements) for f in stated.objectives]
        constraints = [replaced(c, self._replacements) for c in self._remaining_constraints()]
        return _with_bounds(stated, bounds, objectives=objectives, constraints=constraints, integers=integers)

    def _remaining_constraints(self) -> list[sp.Rel]:
        constraints = list(self._inequalities)
        for equation in self._exact_equations:
            constraints += as_inequalities([as_written(sp.Eq, [to_sympy(equation), sp.S.Zero])])
        for x, (low, high) in zip(self.stated.variables, self.stated.typed_bounds):
            if x in self.solutions:
                constraints += [
                    as_written(sp.Le, [sp.Rational(low), x]),
                    as_written(sp.Le, [x, sp.Rational(high)]),
                ]
        # Solving may have cancelled a part that is undefined somewhere, and such points are infeasible.
        for equality in self._equalities:
            constraints += _defined(equality.lhs) + _defined(equality.rhs)
        for divisor in self._eliminator.divisors:
            constraints += _defined(as_written(sp.Pow, [to_sympy(divisor), sp.S.NegativeOne]))
        return constraints

    @cached_property
    def tightened(self) -> Model:
        """`model` on the smallest box that its constraints are proved to allow."""
        model = self.model
        if not model.constraints:
            return model
        ends = tighter_bounds(model.constraints, model.variables, model.typed_bounds, model.integers)
        bounds = [(low, high) for low, high in ends if low is not None and high is not None]
        widths = np.array([float(high - low) for low, high in bounds])
        if not (widths < (1 - WORTHWHILE) * (model.upper - model.lower)).any():
            return model
        return _with_bounds(model, bounds)

    # Between the two sets of variables

    @cached_property
    def _way_back(self) -> Program:
        variables = self.stated.variables
        return Program([to_primitives(self._replacements.get(x, x)) for x in variables], variables)

    def points(self, T: Array) -> Array:
        """The user's variables at these points of `model`. An eliminated one is rounded."""
        if not self.changes_variables:
            return T
        return np.clip(self._way_back.evaluate_at_jumps(T), self.stated.lower, self.stated.upper) + 0.0

    def boxes(self, boxes: Boxes) -> Boxes:
        """Boxes in the user's variables that hold every feasible point of these boxes of `model`."""
        if not self.changes_variables:
            return boxes
        low, high = self._way_back.enclose(*boxes.widened(self.model.feasible_set.edges))
        for j, x in enumerate(self.stated.variables):
            if j in self.sets:
                low[:, j] = self.sets[j][boxes.low[:, j].astype(int)]
                high[:, j] = self.sets[j][boxes.high[:, j].astype(int)]
            elif x not in self.solutions:
                low[:, j] = boxes.low[:, j]
                high[:, j] = boxes.high[:, j]
        return Boxes(*np.clip([low, high], self.stated.lower, self.stated.upper))

    def coordinates(self, X: Array) -> Array:
        """The points of `model` that stand for the user's points. A set's nearest value counts."""
        T = X.copy()
        for j, x in enumerate(self.stated.variables):
            if j in self.sets:
                T[:, j] = np.abs(X[:, [j]] - self.sets[j]).argmin(axis=1)
            elif x in self.solutions:
                T[:, j] = 0
        return T

    def feasible(self, X: Array) -> Array:
        """Is each of the user's points feasible, if an eliminated variable may be off by rounding?"""
        feasible = self.stated.feasible(X)
        for j, values in self.sets.items():
            feasible &= np.isin(X[:, j], values)
        if feasible.all() or not self.solutions:
            return feasible
        T = self.coordinates(X[~feasible])
        is_solved = np.array([x in self.solutions for x in self.stated.variables])
        sizes = np.maximum(np.abs(self.stated.lower), np.abs(self.stated.upper))
        allowed = np.where(is_solved, EQUALITY_TOLERANCE * sizes, 0.0)
        near = (np.abs(X[~feasible] - self._way_back.evaluate_at_jumps(T)) <= allowed).all(axis=1)
        # The inequalities may hold at the exact solution, or at the point as given.
        near[near] = self.model.feasible(T[near]) | self._without_equalities.feasible(X[~feasible][near])
        # On a very short side, the rounding that `points` clips away may exceed the tolerance.
        clipped = ~near & (X[~feasible] == self.points(T)).all(axis=1)
        near[clipped] = self.model.feasible(T[clipped])
        feasible[~feasible] = near
        return feasible

    def misses(self, X: Array) -> Array:
        """For each point: 0 if it is feasible; the most by which it breaks a constraint or bound, if rounding
        its coordinates can explain that; and otherwise infinity.
        """
        stated = self.stated
        misses = np.zeros(len(X))
        infeasible = ~self.feasible(X)
        X = X[infeasible]
        is_real = np.array([x in self._eliminator.real for x in stated.variables]) | (
            stated.lower == stated.upper
        )
        reach = np.where(is_real & ~stated.integers, SAVED_ROUNDING * np.abs(X), 0.0)
        nearby = Boxes(np.maximum(X - reach, stated.lower), np.minimum(X + reach, stated.upper))
        explained = reach.any(axis=1) & (nearby.low <= nearby.high).all(axis=1)
        explained &= stated.feasible_set.may_meet(nearby) & (X[:, stated.integers] % 1 == 0).all(axis=1)
        for j, values in self.sets.items():
            explained &= np.isin(X[:, j], values)
        excesses = np.column_stack([stated.excess(X), stated.lower - X, X - stated.upper]).max(axis=1)
        misses[infeasible] = np.where(
            explained & ~np.isnan(excesses), np.maximum(excesses, UNDERFLOW), np.inf
        )
        return misses

    @cached_property
    def _without_equalities(self) -> Model:
        exact = [as_written(sp.Eq, [to_sympy(equation), sp.S.Zero]) for equation in self._exact_equations]
        constraints = self._inequalities + as_inequalities(exact)
        for equality in self._equalities:
            constraints += _defined(equality.lhs) + _defined(equality.rhs)
        return _with_bounds(self.stated, self.stated.typed_bounds, constraints=constraints)
