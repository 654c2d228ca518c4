"""Formulas as a list of steps that runs on arrays of points or of boxes. No code is generated.

Every quantity has a numbered *slot*. The variables fill the first slots, and each step fills one more.
Running the steps on floats gives values. Running them on intervals gives enclosures.
"""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.exact_values import exact_value, exactly
from moo_teach.calculus.primitives import Cases, Floor, Power, Primitive, Root
from moo_teach.errors import MooTeachError

Sides = dict[sp.Expr, Array]  # for a switch and each box: −1 or +1 to impose that branch, 0 for either
MOST_ROWS = 8192  # computed at once, so that a step's arrays stay in the processor's cache
MOST_NUMBERS = 2**22  # in all slots together, which bounds the memory of a long program
LONG_SUM = 8  # from so many terms on, a sum is quicker as one step
MOST_WEIGHT_BITS = 500  # so that its weights, and their margins, are far from overflow and underflow
FEWEST_ROWS = 256  # with fewer, the time would go to Python and not to NumPy


class Step(NamedTuple):
    """One operation, which reads the slots `inputs` and fills the slot `output`."""

    formula: sp.Expr
    on_floats: Callable[..., Any]
    on_intervals: Callable[..., Interval]
    inputs: list[int]
    output: int
    weights: Array | None = None  # if it is a weighted sum of its inputs


class Program:
    """Formulas in primitives, with shared parts computed once and constant parts in advance."""

    def __init__(self, formulas: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> None:
        self.width = len(variables)
        self.slots: dict[sp.Expr, int] = {x: i for i, x in enumerate(variables)}
        self.floats: list[Any] = [None] * self.width  # each slot's constant; None where the value varies
        self.intervals: list[Any] = [None] * self.width  # the enclosures of those constants
        self.steps: list[Step] = []
        with np.errstate(all="ignore"):
            self.outputs = [self._slot(formula) for formula in formulas]
        self.jumps = {step.output for step in self.steps if isinstance(step.formula, Cases | Floor)}

    # Compiling

    @np.errstate(all="ignore")
    def constant(self, formula: sp.Expr) -> float | None:
        """The value of one more formula, or None if it varies. Parts seen before cost nothing."""
        value = self.floats[self._slot(formula)]
        return None if value is None else float(value)

    def is_constant(self, slot: int) -> bool:
        return self.floats[slot] is not None

    def _slot(self, formula: sp.Expr) -> int:
        if formula not in self.slots:
            self.slots[formula] = self._compile(formula)
        return self.slots[formula]

    def _compile(self, formula: sp.Expr) -> int:
        if formula.is_Rational:
            exact = Fraction(formula.p, formula.q)
            return self._constant_slot(_nearest_float(exact), iv.around(exact))
        if formula == sp.pi:
            return self._constant_slot(math.pi, iv.PI)
        if isinstance(formula, Primitive):
            parts = (formula.switch, *formula.branches) if isinstance(formula, Cases) else formula.args
            inputs = [self._slot(part) for part in parts]
            return self._step(formula, type(formula).on_floats, type(formula).on_intervals, inputs)
        if isinstance(formula, sp.Pow):
            return self._compile_power(formula)
        if isinstance(formula, sp.Add) and _is_long_sum(formula):
            return self._compile_long_sum(formula)
        if isinstance(formula, sp.Add):
            return self._compile_pairwise(formula, operator.add, iv.add)
        if isinstance(formula, sp.Mul) and formula.args[0] == -1:
            return self._step(formula, operator.neg, iv.negate, [self._slot(-formula)])
        if isinstance(formula, sp.Mul):
            return self._compile_pairwise(formula, operator.mul, iv.multiply)
        raise MooTeachError(f"{formula} cannot be computed as a real number. Write it in another way.")

    def _compile_power(self, formula: sp.Pow) -> int:
        if formula.exp == sp.S.Half:
            return self._slot(Root(formula.base))
        if not formula.exp.is_Integer:
            return self._slot(Power(formula.base, formula.exp))
        if abs(formula.exp) >= 2**53:  # a float could no longer tell odd from even
            raise MooTeachError("A whole exponent must be below 9e15. Write a^n as exp(n log(a)).")
        n = int(formula.exp)

        def on_floats(x: Any) -> Any:
            return x * x * x if n == 3 else x ** float(n)  # two products are far quicker than a power

        return self._step(formula, on_floats, lambda x: iv.whole_power(x, n), [self._slot(formula.base)])

    def _compile_long_sum(self, formula: sp.Expr) -> int:
        """One step for all the terms that vary. A step for each would leave most of the time to Python."""
        constants = []
        inputs = []
        nearest_floats = []
        for term in formula.args:
            weight, rest = term.as_coeff_Mul()
            if self.is_constant(self._slot(rest)):
                constants.append(self._slot(term))
            else:
                inputs.append(self._slot(rest))
                nearest_floats.append(weight.p / weight.q)
        if not inputs:
            return self._compile_pairwise(formula, operator.add, iv.add)
        weights = np.array(nearest_floats)

        def on_floats(*values: Any) -> Any:
            return (weights[:, None] * values).sum(axis=0)  # unlike BLAS, this repeats to the last bit

        total = self._step(formula, on_floats, partial(iv.weighted_sum, weights), inputs, weights)
        for constant in constants:
            total = self._step(formula, operator.add, iv.add, [constant, total])
        return total

    def _compile_pairwise(self, formula: sp.Expr, on_floats: Any, on_intervals: Any) -> int:
        """A sum or a product, two parts at a time. Constants come first, so that they merge into one."""
        inputs = [self._slot(part) for part in formula.args]
        total, *others = sorted(inputs, key=self.is_constant, reverse=True)
        for slot in others:
            total = self._step(formula, on_floats, on_intervals, [total, slot])
        return total

    def _constant_slot(self, value: Any, enclosure: Interval) -> int:
        self.floats.append(np.float64(value))
        self.intervals.append(Interval(np.float64(enclosure.lo), np.float64(enclosure.hi)))
        return len(self.floats) - 1

    def _step(
        self,
        formula: sp.Expr,
        on_floats: Any,
        on_intervals: Any,
        inputs: list[int],
        weights: Array | None = None,
    ) -> int:
        if all(map(self.is_constant, inputs)):
            value = on_floats(*(self.floats[slot] for slot in inputs))
            enclosure = on_intervals(*(self.intervals[slot] for slot in inputs))
            return self._constant_slot(value, enclosure)
        output = len(self.floats)
        self.floats.append(None)
        self.intervals.append(None)
        self.steps.append(Step(formula, on_floats, on_intervals, inputs, output, weights))
        return output

    @cached_property
    def uses(self) -> Array:
        """(formulas, variables): does this formula depend on this variable?"""
        uses = np.zeros((len(self.outputs), self.width), dtype=bool)
        for row, output, steps in zip(uses, self.outputs, self.steps_behind):
            slots = {output}.union(*(step.inputs for step in steps))
            row[[slot for slot in slots if slot < self.width]] = True
        return uses

    @cached_property
    def steps_behind(self) -> list[list[Step]]:
        """For each formula, the steps that its value depends on, from the last to the first."""
        step_for = {step.output: step for step in self.steps}
        result = []
        for output in self.outputs:
            needed = set()
            waiting = [output]
            while waiting:
                slot = waiting.pop()
                if slot in step_for and slot not in needed:
                    needed.add(slot)
                    waiting += step_for[slot].inputs
            result.append([step_for[slot] for slot in sorted(needed, reverse=True)])
        return result

    # Running

    def chunks(self, rows: int) -> Iterator[slice]:
        """Slices of so many rows, each small enough to run at once. There is always at least one."""
        size = min(max(MOST_NUMBERS // max(len(self.floats), 1), FEWEST_ROWS), MOST_ROWS)
        for start in range(0, max(rows, 1), size):
            yield slice(start, start + size)

    @np.errstate(all="ignore")
    def evaluate(self, X: Array) -> Array:
        """(points, variables) -> (points, formulas), in ordinary floating point."""
        values = [*X.T, *self.floats[self.width :]]
        for step in self.steps:
            values[step.output] = step.on_floats(*[values[slot] for slot in step.inputs])
        return _columns([values[slot] for slot in self.outputs], len(X))

    def evaluate_at_jumps(self, X: Array) -> Array:
        """Like `evaluate`, but on the right side of each jump whose variables are whole."""
        F = self.evaluate(X)
        if not self.jumps:
            return F
        rows = np.flatnonzero((np.floor(X) == X).any(axis=1))
        if len(rows):
            # There the enclosure uses exact arithmetic. A value outside it took the wrong side of a jump.
            values = F[rows]
            lo, hi = self.enclose(X[rows], X[rows])
            wrong = np.isfinite(values) & ((values < lo) | (values > hi))
            values[wrong] = lo[wrong] / 2 + hi[wrong] / 2
            F[rows] = values
        return F

    def enclose(self, low: Array, high: Array, sides: Sides | None = None) -> Interval:
        """(boxes, formulas): an enclosure of each formula over each box."""
        return self.results(self.run(Boxes(low, high).sides, sides), len(low))

    @np.errstate(all="ignore")
    def run(self, variables: list[Interval], sides: Sides | None = None) -> list[Interval]:
        """An enclosure of every slot.

        `sides` is for derivatives. It can impose a branch, and the value on the switch itself is ignored.
        """
        values = [*variables, *self.intervals[self.width :]]
        for step in self.steps:
            inputs = [values[slot] for slot in step.inputs]
            if sides is not None and isinstance(step.formula, Cases):
                switch, below, _, above = inputs
                inputs = [imposed(switch, sides.get(step.formula.switch, 0)), below, above, above]
            elif sides is None and step.output in self.jumps and np.ndim(inputs[0].lo) > 0:
                inputs[0] = self._exact_at_whole_points(step.formula, inputs[0], variables)
            values[step.output] = step.on_intervals(*inputs)
        return values

    def _exact_at_whole_points(self, jump: sp.Expr, u: Interval, variables: list[Interval]) -> Interval:
        """Tighten the enclosure u of what makes a jump, where its variables are whole: 49/49 is just 1."""
        argument = jump.args[0]
        if isinstance(jump, Cases):
            in_doubt = (u.lo <= 0) & (u.hi >= 0) & (u.lo < u.hi)
        else:
            in_doubt = np.floor(u.lo) < np.floor(u.hi)
        used = {x: variables[self.slots[x]] for x in argument.free_symbols}
        for lo, hi in used.values():
            in_doubt &= (lo == hi) & (lo == np.floor(lo)) & np.isfinite(lo)
        rows = np.flatnonzero(in_doubt)
        if not len(rows):
            return u
        u = Interval(u.lo.copy(), u.hi.copy())
        points, point_of_row = np.unique(
            [side.lo[rows] for side in used.values()], axis=1, return_inverse=True
        )
        for number, point in enumerate(points.T):
            value = exact_value(argument, tuple(zip(used, map(Fraction, point))))
            if value is not None:
                same_point = rows[point_of_row.ravel() == number]
                u.lo[same_point], u.hi[same_point] = iv.around(value)
        return u

    def results(self, values: list[Interval], rows: int) -> Interval:
        """From all the slots of a run, those of the formulas themselves, as columns."""
        lo = _columns([values[slot].lo for slot in self.outputs], rows)
        hi = _columns([values[slot].hi for slot in self.outputs], rows)
        return Interval(lo, hi)


def _is_long_sum(formula: sp.Add) -> bool:
    if len(formula.args) < LONG_SUM:
        return False
    weights = [term.as_coeff_Mul()[0] for term in formula.args]
    return all(max(weight.p.bit_length(), weight.q.bit_length()) <= MOST_WEIGHT_BITS for weight in weights)


def _nearest_float(number: Fraction) -> float:
    if abs(number) < iv.LARGEST:
        return float(number)
    return math.inf if number > 0 else -math.inf


def _columns(values: list[Any], rows: int) -> Array:
    """A table with these columns. A constant is repeated down its column."""
    result = np.empty((len(values), rows))
    for column, value in zip(result, values):
        column[:] = value
    return result.T


def imposed(switch: Interval, side: Any) -> Interval:
    """The sign of a switch: the imposed one if there is one, and both signs if it may be zero."""
    lo = np.where(switch.lo > 0, 1.0, -1.0)
    hi = np.where(switch.hi < 0, -1.0, 1.0)
    return iv.where(side == 0, Interval(lo, hi), Interval(side, side))


def constant_value(formula: sp.Expr) -> float:
    """The value of a formula in primitives that has no variables, rounded once: ∛1000 is just 10."""
    value = float(Program([formula], []).evaluate(np.empty((1, 0)))[0, 0])
    if not abs(value) < 1e300:
        return value
    exact = exactly(formula, {})
    if exact.has(Primitive, sp.nan):
        return value
    real_part, _ = exact.evalf(40).as_real_imag()  # 40 digits leave the last rounding to `float`
    return float(real_part)
