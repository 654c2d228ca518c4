"""Which points meet the constraints, by interval arithmetic and, on a boundary, by exact arithmetic.

A constraint a ≤ b is held as its *excess* g = a − b, so it is met where g ≤ 0, or g < 0 if it is strict.

A point at which a constraint is undefined is infeasible. An enclosure says nothing about such points, so
each requirement of a constraint that may fail in the box becomes a further constraint, a *guard*:
√x + y ≤ 1 brings the guard −x ≤ 0. The requirements of a guard's own parts have guards too, so a point that
meets all the guards is one at which every constraint is defined.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval, around, outward
from moo_teach.calculus.boxes import Boxes, Edge
from moo_teach.calculus.domain import Requirement, find_violation, requirements
from moo_teach.calculus.exact_values import exact_value
from moo_teach.calculus.primitives import Cases, Magnitude, leading_coefficient
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import to_primitives
from moo_teach.exact import as_typed

HOLDS = 1
IN_DOUBT = 0
FAILS = -1
CLEARANCE = 1e-12  # of a coordinate: far more than rounding, and far less than any distance of interest
TypedBounds = Sequence[tuple[Fraction, Fraction]]  # for each variable, its bounds as they were typed


class Condition(NamedTuple):
    """A constraint, or a guard of the constraint numbered `owner`."""

    excess: sp.Expr
    strict: bool
    owner: int


def _guard(need: Requirement, owner: int) -> Condition:
    """A requirement as a constraint. u ≠ 0 is −|u| < 0, and where it does not apply its excess is −1."""
    room = Magnitude(need.quantity) if need.kind == "≠ 0" else need.quantity
    return Condition(Cases(need.active, -1, -1, -room), strict=need.kind != "≥ 0", owner=owner)


def proved_to_fail(excesses: Interval, strict: Array) -> Array:
    """For each enclosure of an excess: does the constraint fail for every value in it?"""
    return np.where(strict, excesses.lo >= 0, excesses.lo > 0)


class FeasibleSet:
    """The constraints in the order given, followed by their guards."""

    def __init__(
        self,
        constraints: Sequence[sp.Rel],
        variables: Sequence[sp.Symbol],
        box: Boxes,
        integers: Array,
        typed_bounds: TypedBounds,
    ) -> None:
        self.variables = variables
        self.integers = integers
        self.stated = len(constraints)
        self.conditions = [
            Condition(to_primitives(c.lhs) - to_primitives(c.rhs), isinstance(c, sp.Lt), number)
            for number, c in enumerate(constraints)
        ]
        for number, constraint in enumerate(constraints):
            for need in dict.fromkeys(requirements(constraint)):
                if find_violation(need, variables, box, integers) is not None:
                    self.conditions.append(_guard(need, number))
        self.excesses = [condition.excess for condition in self.conditions]
        self.strict = np.array([condition.strict for condition in self.conditions], dtype=bool)
        self.program = Program(self.excesses, variables)
        self.uses = self.program.uses
        self.used: Array = np.asarray(self.uses.any(axis=0))
        # The bounds that no float holds. Any other, such as a proved one, is read like an ordinary point.
        self._typed = [
            {end: typed for end, typed in zip((low, high), typed_ends) if typed != Fraction(end)}
            for low, high, typed_ends in zip(box.low[0], box.high[0], typed_bounds)
        ]
        self.edges = _edges(box, typed_bounds) if constraints else []

    # Points

    def excess(self, X: Array) -> Array:
        """(points, constraints) in floating point: positive where one fails, NaN where it is undefined."""
        result = np.empty((len(X), self.stated))
        for rows in self.program.chunks(len(X)):
            G = self.program.evaluate_at_jumps(X[rows])
            met = self._met_in_floats(G)
            for column in range(self.stated, len(self.conditions)):
                G[~met[:, column], self.conditions[column].owner] = np.nan
            result[rows] = G[:, : self.stated]
        return result

    def _met_in_floats(self, G: Array) -> Array:
        return np.where(self.strict, G < 0, G <= 0)

    def verdicts(
        self, X: Array, read: Callable[[float], Fraction] = Fraction, only: Array | None = None
    ) -> Array:
        """(points, conditions): HOLDS or FAILS where that is proved, and otherwise IN_DOUBT.

        Where rounding leaves the answer open, as when 2a + 3b is exactly 12, exact arithmetic decides.
        `read` turns a coordinate into a fraction; by default, one on a bound is that bound as it was typed.
        Exact arithmetic is slow, so it is spent on the entries flagged in `only`, or else on the points that
        no other condition has ruled out.
        """
        excesses = self.program.enclose(*Boxes(X, X).widened(self.edges))
        verdicts = np.full(excesses.lo.shape, IN_DOUBT, dtype=np.int8)
        verdicts[excesses.hi < 0] = HOLDS
        verdicts[proved_to_fail(excesses, self.strict)] = FAILS
        if only is None:
            only = (verdicts != FAILS).all(axis=1, keepdims=True)
        for row, column in np.argwhere((verdicts == IN_DOUBT) & only):
            verdicts[row, column] = self._exact_verdict(X[row], column, read)
        return verdicts

    def _exact_verdict(self, x: Array, column: int, read: Callable[[float], Fraction]) -> int:
        point = []
        for j in np.flatnonzero(self.uses[column]).tolist():
            on_a_bound = read is Fraction and x[j] in self._typed[j]
            point.append((self.variables[j], self._typed[j][x[j]] if on_a_bound else read(x[j])))
        excess = exact_value(self.excesses[column], tuple(point))
        if excess is None:
            return IN_DOUBT
        met = excess < 0 if self.strict[column] else excess <= 0
        return HOLDS if met else FAILS

    def proved(self, X: Array) -> Array:
        """For each point: is it proved to meet every constraint? Solvers keep no other points."""
        parts = [(self.verdicts(X[rows]) == HOLDS).all(axis=1) for rows in self.program.chunks(len(X))]
        return np.concatenate(parts)

    def satisfied(self, X: Array) -> Array:
        """Like `proved`, but a point within rounding of a boundary gets the benefit of the doubt."""
        return np.concatenate([self._satisfied(X[rows]) for rows in self.program.chunks(len(X))])

    def _satisfied(self, X: Array) -> Array:
        verdicts = self.verdicts(X)
        in_floats = self._met_in_floats(self.program.evaluate_at_jumps(X))
        met: Array = np.where(verdicts == IN_DOUBT, in_floats, verdicts == HOLDS).min(axis=1, initial=True)
        # A point that only just fails gets a second reading, in which 0.1 is one tenth.
        near = ~met & (self.program.enclose(X, X).lo <= 0).all(axis=1)
        met[near] = (self.verdicts(X[near], as_typed) == HOLDS).all(axis=1)
        return met

    # What `domain.Region` asks for

    def may_meet(self, boxes: Boxes) -> Array:
        """False for a box that is proved to hold no feasible point."""
        excesses = self.program.enclose(*boxes.widened(self.edges))
        return np.asarray(~proved_to_fail(excesses, self.strict).any(axis=1))

    def surely_holds(self, boxes: Boxes) -> Array:
        """True for a box that is proved feasible throughout, and is clear of the strict boundaries."""
        most = self.program.enclose(*boxes).hi
        return (most <= 0).all(axis=1) & self._clear_of_strict_boundaries(boxes)

    def seems_to_hold(self, X: Array) -> Array:
        """Is each point feasible in floating point, and clear of the strict boundaries?"""
        in_floats = (self.program.evaluate_at_jumps(X) <= 0).all(axis=1)
        return in_floats & self._clear_of_strict_boundaries(Boxes(X, X))

    def _clear_of_strict_boundaries(self, boxes: Boxes) -> Array:
        """A strict constraint is how a user leaves a pole out. Rounding must not put the pole back in."""
        wider = outward(boxes.low, boxes.high, CLEARANCE)
        low = np.where(self.integers, boxes.low, wider.lo)
        high = np.where(self.integers, boxes.high, wider.hi)
        return np.asarray((self.program.enclose(low, high).hi[:, self.strict] < 0).all(axis=1))

    def sign_of(self, formula: sp.Expr) -> int:
        """+1 if a constraint says just that the formula is ≥ 0, −1 if that it is ≤ 0, and otherwise 0."""
        scale = leading_coefficient(formula)
        for excess in self.excesses:
            if excess.free_symbols == formula.free_symbols:
                factor = scale / leading_coefficient(excess)
                if formula == factor * excess:  # and the excess is ≤ 0
                    return -1 if factor > 0 else 1
        return 0


def _edges(box: Boxes, typed_bounds: TypedBounds) -> list[Edge]:
    """The lower bounds and the upper bounds, unless floats hold all of them exactly."""
    edges = []
    for bounds, typed in zip((box.low[0], box.high[0]), zip(*typed_bounds)):
        lo, hi = np.array([around(number) for number in typed]).T
        if (lo < hi).any():
            edges.append(Edge(bounds, lo, hi))
    return edges
