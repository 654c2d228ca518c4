"""Does a formula jump? A derivative cannot tell: that of sign(x) is 0 on both sides of the jump.

No solver or simplifier is asked. Intervals show where a switch can be zero, and exact arithmetic shows that
the pieces are equal there.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

import numpy as np
import sympy as sp

from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.branches import extremes
from moo_teach.calculus.domain import Requirement, Violation, find_violation
from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.primitives import Angle, Atanh, Cases, Floor, Log, Magnitude, Power, Sin, Tan
from moo_teach.calculus.program import Program
from moo_teach.calculus.slopes import mean_value
from moo_teach.calculus.translate import rebuilt, to_primitives
from moo_teach.errors import MooTeachError

MOST_MEETING = 3  # other switches that may meet the one under test; each triples the work
MOST_ROOTS = 40  # of one switch; each takes a search of its own
NEAR = 1e-9  # a root is looked for this close to a place found, as a share of the box and the place's size
Substitution = dict[sp.Expr, sp.Expr]  # one that is valid on some of the zeros of a switch
Variables = Sequence[sp.Symbol]


def switches(formula: sp.Expr) -> list[sp.Expr]:
    """The quantities whose sign selects a branch."""
    return sorted({cases.switch for cases in formula.atoms(Cases)}, key=sp.default_sort_key)


def _branch(formula: sp.Expr, signs: dict[sp.Expr, int]) -> sp.Expr:
    """The formula with the given sign assumed for each switch."""
    if isinstance(formula, Cases):
        return _branch(formula.branches[1 + signs[formula.switch]], signs)
    if not formula.has(Cases):
        return formula
    return rebuilt(formula, [_branch(part, signs) for part in formula.args])


def _proved_sign(value: sp.Expr) -> int:
    """+1 or −1 if this is a number of that sign, and 0 if it is zero or its sign cannot be proved."""
    if value.is_Rational:
        return int(sp.sign(value))
    if value.free_symbols:
        return 0
    try:
        program = Program([to_primitives(value)], [])
    except MooTeachError:
        return 0
    lo, hi = program.intervals[program.outputs[0]]
    if lo > 0:
        return 1
    return -1 if hi < 0 else 0


def _guesses(x: float) -> Iterator[sp.Expr]:
    """Exact numbers that the float x may stand for. A wrong guess does no harm: each is checked."""

    def fraction_near(value: float) -> sp.Rational:
        return sp.Rational(Fraction(value).limit_denominator(10**6))

    yield fraction_near(x)
    yield sp.Rational(f"{x:.12g}")
    yield sp.pi * fraction_near(x / math.pi)
    if 0 < abs(x) < 100:
        yield int(np.sign(x)) * sp.sqrt(fraction_near(x * x))
        yield sp.exp(fraction_near(math.log(abs(x))))
        yield sp.log(fraction_near(math.exp(x)))


def _only_root(
    switch: sp.Expr, x: sp.Symbol, variables: Variables, window: Boxes, place: float
) -> sp.Expr | None:
    """The one zero of a switch in a small window round `place`, exactly. None if that cannot be proved."""
    column = variables.index(x)
    _, slopes = mean_value(Program([switch], variables), window)
    if slopes.lo[0, column] <= 0 <= slopes.hi[0, column]:
        return None  # only a strictly monotone switch is sure to have no second zero
    start = sp.Rational(window.low[0, column])
    end = sp.Rational(window.high[0, column])
    for guess in _guesses(place):
        inside = _proved_sign(guess - start) > 0 and _proved_sign(end - guess) > 0
        if inside and sp.expand(exactly(switch, {x: guess})) == 0:
            return guess
    return None


def _roots(switch: sp.Expr, variables: Variables, box: Boxes) -> list[Substitution] | None:
    """Every zero of a switch in one variable, or None if one of them cannot be found exactly."""
    (x,) = switch.free_symbols
    column = variables.index(x)
    is_x = np.arange(len(variables)) == column
    roots: list[Substitution] = []
    waiting = [box]
    while waiting:
        piece = waiting.pop()
        zero = find_violation(Requirement(switch, "≠ 0", ""), variables, piece)
        if zero is None:
            continue
        reach = np.where(is_x, NEAR * (abs(zero.place) + box.high - box.low), 0.0)
        window = Boxes(zero.place - reach, zero.place + reach)
        root = _only_root(switch, x, variables, window, zero.place[column])
        if root is None or len(roots) == MOST_ROOTS:
            return None
        roots.append({x: root})
        left = Boxes(piece.low, np.where(is_x, window.low, piece.high))
        right = Boxes(np.where(is_x, window.high, piece.low), piece.high)
        waiting += [rest for rest in (left, right) if rest.low[0, column] < rest.high[0, column]]
    return roots


def _ways_to_reach_zeros(switch: sp.Expr, variables: Variables, box: Boxes) -> Iterator[list[Substitution]]:
    """Lists of substitutions. Each list, on its own, reaches every zero of the switch."""
    if switch.has(Cases):
        return  # its own branches would have to be settled first
    for term in sp.Add.make_args(switch):
        factor, u = term.as_independent(*variables, as_Add=False)
        if not u.free_symbols or _proved_sign(exactly(factor, {})) == 0:
            continue
        # Where factor·u + rest = 0, u is −rest/factor.
        minus_rest = term - switch
        yield [{exactly(u, {}): exactly(minus_rest / factor, {})}]
        if u.is_Pow and u.exp == -1 and minus_rest.is_Rational and minus_rest != 0:
            yield [{exactly(u.base, {}): exactly(factor / minus_rest, {})}]
    if len(switch.free_symbols) == 1:
        roots = _roots(switch, variables, box)
        if roots is not None:
            yield roots


def _tends_to_zero(
    gap: sp.Expr, switch: sp.Expr, zero: Substitution, variables: Variables, box: Boxes
) -> bool:
    """Prove that the gap between two pieces tends to 0 towards these zeros of the switch."""
    numerator, _ = sp.together(exactly(gap, zero)).as_numer_denom()
    if sp.expand(numerator) != 0:
        return False
    # The gap's value on the switch is its limit there only if none of its parts has a pole.
    risky_parts = gap.atoms(sp.Pow, Power, Log, Tan, Atanh)
    if not risky_parts:
        return True
    on_the_switch = Cases(switch, 0, 1, 0)
    finite = Requirement(sp.Add(*map(Magnitude, risky_parts)), "finite", "", on_the_switch)
    return find_violation(finite, variables, box) is None


def _pieces_meet(
    formula: sp.Expr, switch: sp.Expr, zero: Substitution, variables: Variables, box: Boxes
) -> bool:
    """Prove that, at these zeros of the switch, the formula is the same on each of its branches.

    Other switches that may be zero there too are tried with every sign. The branch can then be
    changed one switch at a time without changing the value, so the formula is continuous.
    """
    known = {other: _proved_sign(exactly(other, zero)) for other in switches(formula) if other != switch}
    unknown = [other for other, sign in known.items() if sign == 0]
    if len(unknown) > MOST_MEETING:
        return False
    for choice in product((-1, 0, 1), repeat=len(unknown)):
        signs = known | dict(zip(unknown, choice))
        middle = _branch(formula, signs | {switch: 0})
        for side in (-1, 1):
            piece = _branch(formula, signs | {switch: side})
            if piece != middle and not _tends_to_zero(middle - piece, switch, zero, variables, box):
                return False
    return True


def _no_jump(part: sp.Expr, variables: Variables, box: Boxes) -> Requirement:
    """What must hold on the box for a Floor or an Angle not to jump."""
    u = part.args[0]
    least = extremes(u, variables, box).lo
    if isinstance(part, Floor):
        # floor(u) jumps as u reaches a whole number from below, so not at the first one that u starts on.
        start = np.floor(least) + 0.5
        has_halves = abs(start) < 2**50  # larger floats are too coarse to hold the half
        past_start = Cases(u - sp.Rational(start), 0, 1, 1) if has_halves else sp.S.One
        return Requirement(Sin(sp.pi * u), "≠ 0", "floor or ceiling jumps there", past_start)
    y, x = part.args
    if least >= 0:
        return Requirement(Magnitude(y) + Magnitude(x), "≠ 0", "atan2 jumps at the origin")
    x_is_not_positive = Cases(x, 1, 1, 0)
    return Requirement(y, "≠ 0", "atan2 jumps there", x_is_not_positive)


def find_jump(formula: sp.Expr, variables: Variables, box: Boxes) -> Violation | None:
    """A place where a formula in primitives is not proved continuous, or None."""
    for part in sorted(formula.atoms(Floor, Angle), key=sp.default_sort_key):
        if part.free_symbols:
            jump = find_violation(_no_jump(part, variables, box), variables, box)
            if jump is not None:
                return jump
    for switch in switches(formula):
        never_zero = Requirement(switch, "≠ 0", "it jumps there, or its pieces could not be proved to meet")
        crossing = find_violation(never_zero, variables, box)
        if crossing is None:
            continue
        for zeros in _ways_to_reach_zeros(switch, variables, box):
            if all(_pieces_meet(formula, switch, zero, variables, box) for zero in zeros):
                break
        else:
            return crossing
    return None
