"""A problem as the solvers compute with it: everything minimised, compiled, and ready to be enclosed."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.branches import settled
from moo_teach.calculus.domain import Violation, find_undefined
from moo_teach.calculus.feasible_set import FeasibleSet, TypedBounds
from moo_teach.calculus.primitives import Larger
from moo_teach.calculus.program import Program
from moo_teach.calculus.slopes import rounding_error
from moo_teach.calculus.translate import substituted, to_primitives
from moo_teach.calculus.whole_exponents import with_real_powers
from moo_teach.errors import MooTeachError
from moo_teach.evaluator import as_rows
from moo_teach.exact import as_typed
from moo_teach.stored import stored

NEGLIGIBLE = 1e-15  # in a message, a coordinate below this share of its range is shown as 0


@stored
class Model:
    """The minimised objectives, the feasible set and the box. `Problem.model` is one."""

    def __init__(
        self,
        *,
        objectives: Sequence[sp.Expr],
        maximize: Sequence[bool],
        constraints: Sequence[sp.Rel],
        variables: Sequence[sp.Symbol],
        integers: Array,
        lower: Array,
        upper: Array,
        typed_bounds: TypedBounds | None = None,
    ) -> None:
        self.definition = {name: value for name, value in locals().items() if name != "self"}
        self.objectives = objectives
        self.constraints = constraints
        self.variables = variables
        self.integers = integers
        self.signs = np.where(maximize, -1.0, 1.0)  # solvers minimise F times these
        typed_bounds = typed_bounds or [(as_typed(low), as_typed(high)) for low, high in zip(lower, upper)]
        self.typed_bounds = [
            (Fraction(math.ceil(low)), Fraction(math.floor(high))) if whole else (low, high)
            for (low, high), whole in zip(typed_bounds, integers)
        ]
        self.lower, self.upper = np.array(self.typed_bounds, dtype=float).T.copy()
        self.box = Boxes(self.lower[None], self.upper[None])
        self._real_objectives = [self._with_real_powers(f) for f in objectives]
        self.formulas = [to_primitives(f) for f in self._real_objectives]
        self.minimised = [-f if maximised else f for f, maximised in zip(self.formulas, maximize)]

    @cached_property
    def _values(self) -> Program:
        return Program(self.minimised, self.variables)

    def _with_real_powers(self, formula: sp.Basic) -> sp.Basic:
        return with_real_powers(formula, self.variables, self.box, self.integers)

    @cached_property
    def feasible_set(self) -> FeasibleSet:
        constraints = [self._with_real_powers(c) for c in self.constraints]
        return FeasibleSet(constraints, self.variables, self.box, self.integers, self.typed_bounds)

    @cached_property
    def widths(self) -> Array:
        """The length of each side of the box, or 0 for a variable that no formula uses."""
        used = self._values.uses.any(axis=0) | self.feasible_set.used
        return np.where(used, self.upper - self.lower, 0.0)

    # Values in floating point

    def rows(self, X: ArrayLike) -> Array:
        """X as one row for each point. A flat list is one point, or many if there is one variable."""
        return as_rows(X, len(self.variables))

    def values(self, X: Array) -> Array:
        """The objectives, the maximised ones negated. At an infeasible point, an undefined one is NaN."""
        F = np.concatenate([self._values.evaluate_at_jumps(X[rows]) for rows in self._values.chunks(len(X))])
        if np.isfinite(F).all():
            return F
        F[~np.isfinite(F)] = np.nan
        for row, objective in np.argwhere(np.isnan(F) & self.satisfies(X)[:, None]):
            F[row, objective] = self._value_on_an_edge(X[[row]], objective)
        return F

    def _value_on_an_edge(self, point: Array, objective: int) -> float:
        """A feasible point gave NaN. That is no error if rounding is to blame, as in √(2 − x²) at √2."""
        lo, hi = self._values.enclose(point, point).at((0, objective))
        violation = self.violations[objective]
        really_undefined = violation is not None and violation.found
        if hi - lo < np.inf and not really_undefined and self.feasible(point)[0]:
            return float(lo / 2 + hi / 2)
        if self.constraints and not self.feasible_set.seems_to_hold(point)[0]:
            return np.nan  # it is within rounding of a strict constraint that leaves a pole out
        raise self.undefined(objective, Violation("its value is NaN, infinite or complex", point[0], True))

    def excess(self, X: Array) -> Array:
        """(points, constraints): positive where a constraint fails, and NaN where it is undefined."""
        return self.feasible_set.excess(X)

    def verdicts(self, X: Array) -> Array:
        """(points, conditions): 1 where one is proved to hold, −1 where proved to fail, 0 if in doubt."""
        return self.feasible_set.verdicts(X)

    def satisfies(self, X: Array) -> Array:
        """Does each point meet the constraints? On a boundary, 0.1 may also be read as one tenth."""
        if not self.constraints:
            return np.ones(len(X), dtype=bool)
        return self.feasible_set.satisfied(X)

    def feasible(self, X: Array) -> Array:
        """Is each point within the bounds, whole where it must be, and allowed by the constraints?"""
        within_bounds = ((self.lower <= X) & (self.upper >= X)).all(axis=1)
        whole = (X[:, self.integers] % 1 == 0).all(axis=1)
        return within_bounds & whole & self.satisfies(X)

    # Enclosures

    @cached_property
    def on_box(self) -> list[sp.Expr]:
        """The minimised objectives, then the excesses, in the form that gives the tightest enclosures."""
        objectives = [self._with_one_sided_poles(f) for f in self.minimised]
        return [settled(f, self.variables, self.box) for f in objectives + self.feasible_set.excesses]

    def _with_one_sided_poles(self, formula: sp.Expr) -> sp.Expr:
        """Where a constraint says u ≥ 0, write 1/u as 1/max(u, 0). It then has a lower bound at its pole."""
        if not self.constraints:
            return formula
        replacements = {}
        for power in formula.atoms(sp.Pow):
            u, exponent = power.args
            if not (exponent.is_Integer and exponent < 0 and u.free_symbols):
                continue
            lo, hi = Program([u], self.variables).enclose(*self.box).at((0, 0))
            sign = self.feasible_set.sign_of(u) if lo < 0 < hi else 0
            if sign != 0:
                replacements[power] = (sign * Larger(sign * u, 0)) ** exponent
        return substituted(formula, replacements) if replacements else formula

    @cached_property
    def program(self) -> Program:
        """`on_box`, compiled."""
        return self._values if self.on_box == self.minimised else Program(self.on_box, self.variables)

    def enclose(self, boxes: Boxes) -> Interval:
        """(boxes, objectives): proved bounds on the minimised objectives at each box's feasible points."""
        parts = [self.program.enclose(*boxes.take(rows)) for rows in self.program.chunks(boxes.size)]
        objectives = slice(len(self.signs))
        lo = np.concatenate([part.lo[:, objectives] for part in parts])
        hi = np.concatenate([part.hi[:, objectives] for part in parts])
        return Interval(lo, hi)

    def rounding_error(self, point_error: Array) -> Array:
        """A proved bound on the error of `values` that holds throughout the box. It may be infinite."""
        return rounding_error(self._values, self.box, point_error)

    @cached_property
    def violations(self) -> list[Violation | None]:
        """For each objective: a feasible place where it is undefined or in doubt, or None."""
        region = self.feasible_set if self.constraints else None
        return [
            find_undefined(f, self.variables, self.box, self.integers, region) for f in self._real_objectives
        ]

    @property
    def troubles(self) -> list[Violation | None]:
        """The name of `violations` in version 0.2."""
        return self.violations

    # Messages

    def no_integers(self, method: str) -> None:
        if self.integers.any():
            raise MooTeachError(
                f"{method} cannot take integer variables. "
                "Use pareto_front, solve(..., method='branch_and_bound') or pareto_boxes."
            )

    def describe(self, number: int) -> str:
        """An objective, or a constraint if `number` counts on past the objectives."""
        text = display.brief([*self.objectives, *self.constraints][number])
        return f"f{number + 1} = {text}" if number < len(self.signs) else text

    def place(self, x: Array) -> str:
        x = np.where(np.abs(x) < NEGLIGIBLE * (self.upper - self.lower), 0, x)
        return ", ".join(f"{variable} = {value:.6g}" for variable, value in zip(self.variables, x))

    def undefined(self, objective: int, violation: Violation) -> MooTeachError:
        return MooTeachError(
            f"Objective {self.describe(objective)} is undefined at or next to {self.place(violation.place)}: "
            f"{violation.failure}. "
            "Change the bounds or add a constraint to leave that place out, or change the formula."
        )
