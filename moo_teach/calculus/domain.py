"""Is a formula defined and finite on the whole box? Interval bisection finds out."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, Protocol

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import NO_INTEGERS, Boxes
from moo_teach.calculus.primitives import Cos
from moo_teach.calculus.program import Program
from moo_teach.calculus.quadratic import is_never_negative
from moo_teach.calculus.translate import choose, to_primitives, unabbreviated

BUDGET = 100_000  # boxes for one requirement, which take about a second
BATCH = 512  # boxes examined at once: few enough that the search dives to a pole quickly
Kind = Literal["≥ 0", "> 0", "≠ 0", "finite"]


class Requirement(NamedTuple):
    """`quantity` must be of this `kind` wherever `active` is 1; `failure` says what happens otherwise."""

    quantity: sp.Expr
    kind: Kind
    failure: str
    active: sp.Expr = sp.S.One


class Violation(NamedTuple):
    """A place where a requirement fails (`found`), or where it could not be proved."""

    failure: str
    place: Array
    found: bool


Trouble = Violation  # its name in version 0.2


class Region(Protocol):
    """The part of a box that matters. Outside it, a formula need not be defined."""

    used: Array  # a flag for each variable that shapes it

    def may_meet(self, boxes: Boxes) -> Array: ...

    def surely_holds(self, boxes: Boxes) -> Array: ...

    def seems_to_hold(self, X: Array) -> Array: ...


def _own_requirements(formula: sp.Expr, active: sp.Expr) -> Iterator[Requirement]:
    """What the outermost operation needs of its argument."""
    name = formula.func.__name__
    u = to_primitives(formula.args[0])
    if formula.is_Pow:
        exponent = to_primitives(formula.exp)
        if not exponent.is_Integer:
            failure = "it takes a root or a fractional power of a negative number, which is complex"
            yield Requirement(u, "≥ 0", failure, active)
        if not exponent.is_Rational or exponent < 0:
            negative = sp.Lt(formula.exp, 0, evaluate=False)  # only a negative power is a division
            yield Requirement(u, "≠ 0", "it divides by zero", choose(negative, active, sp.S.Zero))
    elif name == "log":
        yield Requirement(u, "> 0", "it takes the logarithm of zero or of a negative number", active)
    elif name == "tan":
        yield Requirement(Cos(u), "≠ 0", "tan has a pole", active)
    elif name == "acosh":
        yield Requirement(u - 1, "≥ 0", "the argument of acosh is below 1", active)
    elif name in ("asin", "acos", "atanh"):
        kind: Kind = "> 0" if name == "atanh" else "≥ 0"
        for room in (1 - u, 1 + u):
            yield Requirement(room, kind, f"the argument of {name} leaves its domain", active)


def requirements(formula: sp.Basic, active: sp.Expr = sp.S.One) -> Iterator[Requirement]:
    """What must hold for a formula, as it was written, to be defined. Inner parts come first."""
    formula = unabbreviated(formula)
    if isinstance(formula, sp.Piecewise):
        for value, condition in formula.args:
            yield from requirements(condition, active)
            yield from requirements(value, choose(condition, active, sp.S.Zero))
            active = choose(condition, sp.S.Zero, active)  # later pieces count only where this one fails
        if active != 0:
            yield Requirement(sp.S.Zero, "≠ 0", "none of its Piecewise conditions holds", active)
        return
    for part in formula.args:
        yield from requirements(part, active)
    if isinstance(formula, sp.Pow | sp.Function):
        yield from _own_requirements(formula, active)


def _holds(kind: Kind, values: Interval) -> Array:
    """Does the requirement hold for every value in each interval?"""
    if kind == "finite":
        return np.isfinite(values.lo) & np.isfinite(values.hi)
    if kind == "≥ 0":
        return values.lo >= 0
    if kind == "> 0":
        return values.lo > 0
    return (values.lo > 0) | (values.hi < 0)


class DomainSearch:
    """Halves the boxes on which one requirement is in doubt, smallest first, until none is left."""

    def __init__(
        self, need: Requirement, variables: Sequence[sp.Symbol], integers: Array, region: Region | None
    ) -> None:
        self.need = need
        self.integers = integers
        self.region = region
        self.program = Program([need.quantity, need.active], variables)

    def in_doubt(self, boxes: Boxes) -> Array:
        """False for a box on which the requirement is proved to hold, or proved not to apply."""
        quantity, active = self._enclose(boxes)
        doubt = ~_holds(self.need.kind, quantity) & (active.hi > 0)
        if self.region is not None and doubt.any():
            doubt[doubt] = self.region.may_meet(boxes.take(doubt))
        return doubt

    def _enclose(self, boxes: Boxes) -> tuple[Interval, Interval]:
        both = self.program.enclose(*boxes).T
        return both.at(0), both.at(1)

    def _surely_applies(self, boxes: Boxes) -> Array:
        _, active = self._enclose(boxes)
        if self.region is None:
            return active.lo > 0
        return (active.lo > 0) & self.region.surely_holds(boxes)

    def _failing_point(self, boxes: Boxes) -> Array | None:
        """A centre or a corner at which the requirement fails in floating point."""
        X = np.concatenate([boxes.middles(self.integers), boxes.low, boxes.high])
        values, active = self.program.evaluate(X).T
        X = X[(active == 1) & ~_holds(self.need.kind, Interval(values, values))]
        if len(X) and self.need.kind == "≥ 0":  # a value just below zero may be rounding alone
            quantity, _ = self._enclose(Boxes(X, X))
            X = X[quantity.hi < 0]
        if len(X) and self.region is not None:
            X = X[self.region.seems_to_hold(X)]
        return X[0] if len(X) else None

    def run(self, box: Boxes) -> Violation | None:
        used = self.program.uses.any(axis=0)
        if self.region is not None:
            used |= self.region.used
        widths = np.where(used, box.high[0] - box.low[0], 0.0)
        failure = self.need.failure
        waiting = box
        examined = 0
        unproved = None
        while waiting.size:
            newest = waiting.take(slice(-BATCH, None))
            waiting = waiting.take(slice(-BATCH))
            boxes = newest.take(self.in_doubt(newest))
            if not boxes.size:
                continue
            point = self._failing_point(boxes)
            if point is not None:
                return Violation(failure, point, found=True)
            shares = boxes.shares(widths)
            divisible = shares.any(axis=1)
            # A box as small as rounding allows may touch the edge of "≥ 0". For the others, zero is a pole.
            if self.need.kind != "≥ 0" and not divisible.all():
                tiny = boxes.take(~divisible)
                at_pole = self._surely_applies(tiny)
                if self.need.kind != "finite" and at_pole.any():
                    return Violation(failure, tiny.centres[at_pole.argmax()], found=True)
                unproved = Violation(failure, tiny.centres[0], found=False)
            examined += newest.size
            if examined > BUDGET:
                return Violation(failure, boxes.centres[0], found=False)
            waiting = waiting.join(boxes.take(divisible).halves(shares[divisible], self.integers))
        return unproved


def find_violation(
    need: Requirement,
    variables: Sequence[sp.Symbol],
    box: Boxes,
    integers: Array = NO_INTEGERS,
    region: Region | None = None,
) -> Violation | None:
    """A place where the requirement fails or stays in doubt, or None if it is proved to hold."""
    if need.active == 0:
        return None
    search = DomainSearch(need, variables, integers, region)
    if not search.in_doubt(box).any():
        return None
    if need.kind == "≥ 0" and is_never_negative(need.quantity):
        return None  # bisection could never show this of a variance in many variables
    return search.run(box)


def find_undefined(
    formula: sp.Expr,
    variables: Sequence[sp.Symbol],
    box: Boxes,
    integers: Array = NO_INTEGERS,
    region: Region | None = None,
) -> Violation | None:
    """A place where the formula is undefined; failing that, one that stays in doubt; or None."""
    finite = Requirement(to_primitives(formula), "finite", "its value is infinite or too large to compute")
    unproved = None
    for need in dict.fromkeys([*requirements(formula), finite]):
        violation = find_violation(need, variables, box, integers, region)
        if violation is not None and violation.found:
            return violation
        unproved = unproved or violation
    return unproved
