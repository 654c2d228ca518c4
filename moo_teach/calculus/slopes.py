"""Enclosures of slopes over boxes, by the chain rule on a program's steps.

An enclosure holds the slope of every chord along an axis, so it is valid across a kink. Across a jump or a
pole chords have no bound, and neither has the enclosure.
"""

from functools import cache
from typing import Any

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus import primitives as p
from moo_teach.calculus.arithmetic import ANYTHING, ONE, ZERO, Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.program import Program, Sides, Step, imposed

MINUS_ONE = Interval(-1.0, -1.0)
ROOT_OF_UNDERFLOW = 1e-150  # the error of a length whose squares underflow
ERROR_OF_THE_ERROR = 1e-9  # far more than the rounding of the few operations that add up an error bound


def _weight_of_branch(surely_taken: Any, never_taken: Any) -> Interval:
    """1 for a branch that is taken throughout the box, 0 for one that is never taken, or else either."""
    return Interval(np.where(surely_taken, 1.0, 0.0), np.where(never_taken, 0.0, 1.0))


def _slopes_of_cases(cases: p.Cases, switch: Interval, sides: Sides | None) -> list[Interval]:
    if sides is not None:
        switch = imposed(switch, sides.get(cases.switch, 0))
    middle = cases.args[2]
    below = switch.hi <= 0 if middle == p.SAME_AS_BELOW else switch.hi < 0
    above = switch.lo >= 0 if middle == p.SAME_AS_ABOVE else switch.lo > 0
    one_branch = below | above
    return [
        iv.where(one_branch, ZERO, ANYTHING),  # where the branch may change, the value may jump
        _weight_of_branch(below, never_taken=above),
        _weight_of_branch(False, never_taken=one_branch),
        _weight_of_branch(above, never_taken=below),
    ]


def _slopes_of_larger(a: Interval, b: Interval) -> list[Interval]:
    a_wins = a.lo >= b.hi
    b_wins = ~a_wins & (b.lo >= a.hi)
    return [_weight_of_branch(a_wins, never_taken=b_wins), _weight_of_branch(b_wins, never_taken=a_wins)]


@cache
def _derivatives(function: Any, arity: int) -> Program:
    """Those of a primitive, or of the power with this exponent, in terms of its arguments and its value."""
    *arguments, value = sp.symbols(f"u:{arity + 1}")
    formula = arguments[0] ** function if isinstance(function, sp.Integer) else function(*arguments)
    derivatives = [formula.diff(u).xreplace({formula: value}) for u in arguments]
    return Program(derivatives, [*arguments, value])


def _slopes_of_function(formula: sp.Expr, inputs: list[Interval], value: Interval) -> list[Interval]:
    """By the mean value theorem, a chord's slope is the derivative somewhere between its ends."""
    program = _derivatives(formula.exp if formula.is_Pow else formula.func, len(inputs))
    slots = program.run([*inputs, value])
    slopes = [slots[slot] for slot in program.outputs]
    smooth_everywhere = isinstance(formula, p.Exp | p.Sin | p.Cos) or (formula.is_Pow and formula.exp > 0)
    if smooth_everywhere:
        return slopes

    # Beyond the edge of its domain, a function is enclosed as if it stayed constant. Its slope there is 0.
    if isinstance(formula, p.Root | p.Power):
        beyond_edge = inputs[0].lo < 0
    else:
        beyond_edge = slopes[0].hi - slopes[0].lo == np.inf
    if np.any(beyond_edge) and not formula.is_Pow:
        with_zero = [Interval(np.minimum(slope.lo, 0), np.maximum(slope.hi, 0)) for slope in slopes]
        slopes = [iv.where(beyond_edge, wider, slope) for wider, slope in zip(with_zero, slopes)]

    # The theorem fails across a pole or a jump: 1/x falls everywhere, and yet is higher at 1 than at −1.
    if isinstance(formula, p.Angle):
        y, x = inputs
        touches_the_cut = (y.lo <= 0) & (y.hi >= 0) & (x.lo <= 0)
        broken = touches_the_cut & ((y.lo < 0) | (x.hi >= 0))  # it crosses the axis, or holds the origin
    else:
        broken = ~(value.hi - value.lo < np.inf)
    if np.any(broken):
        slopes = [iv.where(broken, ANYTHING, slope) for slope in slopes]
    return slopes


def _slopes_of_step(step: Step, values: list[Interval], sides: Sides | None) -> list[Interval]:
    """An enclosure of the slope of one step in each of its inputs."""
    inputs = [values[slot] for slot in step.inputs]
    if step.weights is not None:
        return [Interval(lo, hi) for lo, hi in zip(*iv.outward(step.weights, step.weights, absolute=0))]
    if step.on_intervals is iv.add:
        return [ONE, ONE]
    if step.on_intervals is iv.negate:
        return [MINUS_ONE]
    if step.on_intervals is iv.multiply:
        return [inputs[1], inputs[0]]
    value = values[step.output]
    if isinstance(step.formula, p.Cases):
        return _slopes_of_cases(step.formula, inputs[0], sides)
    if isinstance(step.formula, p.Floor):
        return [iv.where(value.lo == value.hi, ZERO, ANYTHING)]
    if isinstance(step.formula, p.Magnitude):
        (u,) = inputs
        return [iv.where(u.lo >= 0, ONE, iv.where(u.hi <= 0, MINUS_ONE, iv.UNIT))]
    if isinstance(step.formula, p.Larger):
        return _slopes_of_larger(*inputs)
    return _slopes_of_function(step.formula, inputs, value)


def _chain(outer: Interval, inner: Interval, has_branches: bool) -> Interval:
    """The product of two slopes."""
    for unit, other in ((outer, inner), (inner, outer)):
        if unit is ONE:
            return other
        if unit is MINUS_ONE:
            return iv.negate(other)
    product = iv.multiply(outer, inner)
    if not has_branches:
        return product
    # A branch that is not taken has no effect, however wild it is.
    no_effect = ((outer.lo == 0) & (outer.hi == 0)) | ((inner.lo == 0) & (inner.hi == 0))
    return iv.where(no_effect, ZERO, product)


@np.errstate(all="ignore")
def gradients(program: Program, values: list[Interval], rows: int, sides: Sides | None = None) -> Interval:
    """From the `values` of a run: enclosures of shape (formulas, variables, boxes).

    Each formula takes one pass backwards through its steps, as in back-propagation.
    """
    slopes_of = {step.output: _slopes_of_step(step, values, sides) for step in program.steps}
    has_branches = any(isinstance(step.formula, p.Cases | p.Floor | p.Larger) for step in program.steps)
    lo, hi = np.zeros((2, len(program.outputs), program.width, rows))
    for formula, steps in enumerate(program.steps_behind):
        effect = {program.outputs[formula]: ONE}  # the formula's slope in each slot
        for step in steps:
            outer = effect.pop(step.output)
            for slot, inner in zip(step.inputs, slopes_of[step.output]):
                if not program.is_constant(slot):
                    path = _chain(outer, inner, has_branches)
                    effect[slot] = iv.add(effect[slot], path) if slot in effect else path
        for slot, slope in effect.items():
            if slot < program.width:
                lo[formula, slot], hi[formula, slot] = slope
    return Interval(lo, hi)


@np.errstate(all="ignore")
def change(slopes: Interval, boxes: Boxes, centres: Array) -> Interval:
    """An enclosure of f(x) − f(centre) over each box. The slopes' last two axes are (variables, boxes).

    Walk from the centre to x along one axis at a time. Leg j changes f by slopeⱼ·(xⱼ − centreⱼ).
    """
    left = (centres - boxes.low).T
    right = (boxes.high - centres).T
    # On a side of no length, ∞·0 is NaN. fmax passes over it, which is right: there is no change.
    falls = np.fmax(np.fmax(slopes.hi * left, -slopes.lo * right), 0)
    rises = np.fmax(np.fmax(slopes.hi * right, -slopes.lo * left), 0)
    # No term is negative, so each rounding is relative: one for each term added, and a few more.
    margin = 1 + (len(left) + 4) * iv.ONE_ULP
    fall = falls.sum(axis=-2) * margin + iv.UNDERFLOW
    rise = rises.sum(axis=-2) * margin + iv.UNDERFLOW
    return Interval(-fall, rise)


@np.errstate(all="ignore")
def mean_value(program: Program, boxes: Boxes, sides: Sides | None = None) -> tuple[Interval, Interval]:
    """A tighter enclosure of the first formula over each box, and enclosures of its partial derivatives.

    It is f(centre) + `change`. Near a maximum the slopes are small, so what it overestimates shrinks with
    the square of the box's width.
    """
    values = program.run(boxes.sides, sides)
    slopes = gradients(program, values, boxes.size, sides).at(0)
    centres = boxes.centres
    at_centres = program.enclose(centres, centres, sides).T.at(0)
    from_centres = iv.add(at_centres, change(slopes, boxes, centres))
    direct = values[program.outputs[0]]
    return iv.intersection(direct, from_centres), slopes.T


@np.errstate(all="ignore")
def rounding_error(program: Program, box: Boxes, point_error: Array) -> Array:
    """For each formula: how far `evaluate` can be off, anywhere in the box, if x is off by `point_error`.

    A step's error is at most its own rounding, plus |slope| × error for each of its inputs.
    """
    values = program.run([Interval(lo, hi) for lo, hi in zip(box.low[0], box.high[0])])
    errors = [*point_error, *(hi - lo for lo, hi in values[program.width :])]
    for step in program.steps:
        size = iv.magnitude(values[step.output]).hi
        error = len(step.inputs) * iv.LIBRARY_ERROR * size + ROOT_OF_UNDERFLOW
        for slope, slot in zip(_slopes_of_step(step, values, None), step.inputs):
            input_error = errors[slot]
            if isinstance(step.formula, p.Sin | p.Cos | p.Tan):  # NumPy may use a neighbouring argument
                input_error = input_error + iv.ONE_ULP * iv.magnitude(values[slot]).hi
            if step.weights is not None:  # the terms may cancel, so each is rounded at its own size
                input_error = (
                    input_error + (len(step.inputs) + 2) * iv.ONE_ULP * iv.magnitude(values[slot]).hi
                )
            error = error + np.fmax(iv.magnitude(slope).hi * input_error, 0)  # ∞·0 is no error
        errors[step.output] = error * (1 + ERROR_OF_THE_ERROR)
    return np.array([errors[slot] for slot in program.outputs], dtype=float)
