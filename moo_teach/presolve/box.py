"""Prove a box from the constraints: close open bounds, and tighten loose ones.

Every step cuts off only what is proved to hold no feasible point. New bounds are rounded outwards to floats.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import sympy as sp

from moo_teach.arrays import Array
from moo_teach.calculus.arithmetic import around
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.program import Program
from moo_teach.calculus.quadratic import Polynomial, as_linear, as_matrix, as_polynomial, is_semidefinite
from moo_teach.calculus.translate import to_primitives
from moo_teach.calculus.whole_exponents import with_real_powers
from moo_teach.formula.bounds import LARGEST_BOUND
from moo_teach.presolve.linear import largest_size

Ends = tuple[Fraction | None, Fraction | None]  # None is an open end
MOST_PASSES = 20  # over all the constraints; one variable's new bound may tighten another's
WORTHWHILE = 0.05  # passes go on while some side loses this share of its length
# Where to try cutting a side, as shares of its length: evenly, and ever closer to its far end.
SHARES = np.union1d(np.linspace(0, 1, 17)[1:-1], 4.0 ** -np.arange(3, 13))
# Where to try cutting an open side: at each power of 16 up to about 1e100, on either side of 0.
POWERS = 16.0 ** np.arange(-4, 84)
LADDER = np.concatenate([-POWERS[::-1], [0], POWERS])
MOST_COORDINATES = 2**21  # of the slabs that are enclosed at once


class BoxProver:
    """Holds a box, whose ends may be infinite, and shrinks it. Each excess g stands for g ≤ 0."""

    def __init__(
        self, constraints: Sequence[sp.Rel], variables: Sequence[sp.Symbol], box: Boxes, integers: Array
    ) -> None:
        self.variables = variables
        self.column = {x: j for j, x in enumerate(variables)}
        self.integers = integers
        self.low = box.low[0].copy()
        self.high = box.high[0].copy()
        real = [with_real_powers(c, variables, box, integers) for c in constraints]
        excesses = [to_primitives(c.lhs) - to_primitives(c.rhs) for c in real]
        self.linear = [row for row in map(as_linear, excesses) if row is not None]
        self.curved = [excess for excess in excesses if as_linear(excess) is None]
        self.program = Program(self.curved, variables)

    @property
    def is_open(self) -> Array:
        return np.isinf(self.low) | np.isinf(self.high)

    def run(self) -> Boxes:
        """The smallest box that was proved. If no point is feasible, it may be any box."""
        self._shrink()
        for close in (self._close_by_ellipsoids, self._close_by_linear_programs):
            if self.is_open.any():
                close()
                self._shrink()
        return Boxes(self.low[None], self.high[None])

    @np.errstate(all="ignore")
    def _shrink(self) -> None:
        for _ in range(MOST_PASSES):
            before = self.high - self.low
            open_ends = np.isinf([self.low, self.high]).sum()
            for row in self.linear:
                self._apply_linear(row)
            if self.curved:
                self._shave()
            closed_an_end = np.isinf([self.low, self.high]).sum() < open_ends
            if not closed_an_end and not (self.high - self.low < (1 - WORTHWHILE) * before).any():
                return

    def _at_most(self, j: int, bound: float) -> None:
        if self.integers[j]:
            bound = np.floor(bound)
        self.high[j] = max(min(self.high[j], bound), self.low[j])

    def _at_least(self, j: int, bound: float) -> None:
        if self.integers[j]:
            bound = np.ceil(bound)
        self.low[j] = min(max(self.low[j], bound), self.high[j])

    def _apply_linear(self, row: Polynomial) -> None:
        """From Σ aⱼxⱼ + b ≤ 0: aⱼxⱼ is at most −b, less the least that the other terms can be."""
        terms = {self.column[monomial[0]]: a for monomial, a in row.items() if monomial}
        least = {}
        for j, a in terms.items():
            end = self.low[j] if a > 0 else self.high[j]
            if math.isfinite(end):
                least[j] = a * Fraction(end)
        unbounded = terms.keys() - least.keys()
        least_excess = row.get((), Fraction(0)) + sum(least.values())
        for j, a in terms.items():
            if unbounded <= {j}:
                bound = around((least.get(j, 0) - least_excess) / a)
                if a > 0:
                    self._at_most(j, bound.hi)
                else:
                    self._at_least(j, bound.lo)

    def _shave(self) -> None:
        """At each end of each side, cut off the thickest slab on which a constraint is proved to fail."""
        used = set().union(*(excess.free_symbols for excess in self.curved))
        columns = [j for j, x in enumerate(self.variables) if x in used and self.low[j] < self.high[j]]
        trials = [(j, at_top, self._cuts(j, at_top)) for j in columns for at_top in (True, False)]
        at_once = max(1, MOST_COORDINATES // (len(LADDER) * len(self.variables)))
        for start in range(0, len(trials), at_once):
            group = trials[start : start + at_once]
            slabs = [self._slabs(*trial) for trial in group]
            low = np.concatenate([slab.low for slab in slabs])
            high = np.concatenate([slab.high for slab in slabs])
            parts = [self.program.enclose(low[rows], high[rows]).lo for rows in self.program.chunks(len(low))]
            refuted = (np.concatenate(parts) > 0).any(axis=1)
            ends = np.cumsum([slab.size for slab in slabs])
            for (j, at_top, cuts), flags in zip(group, np.split(refuted, ends[:-1])):
                if flags.all() and len(flags) and self.is_open[j]:
                    cuts = cuts[[np.abs(cuts).argmin()]]  # any cut is valid, and a small one is handier
                    flags = flags[:1]
                if flags.any() and at_top:
                    self._at_most(j, cuts[flags].min())
                elif flags.any():
                    self._at_least(j, cuts[flags].max())

    def _cuts(self, j: int, at_top: bool) -> Array:
        low = self.low[j]
        high = self.high[j]
        if self.is_open[j]:
            cuts = LADDER
        elif at_top:
            cuts = low + SHARES * (high - low)
        else:
            cuts = high - SHARES * (high - low)
        return cuts[(low < cuts) & (cuts < high)]

    def _slabs(self, j: int, at_top: bool, cuts: Array) -> Boxes:
        low = np.tile(self.low, (len(cuts), 1))
        high = np.tile(self.high, (len(cuts), 1))
        (low if at_top else high)[:, j] = cuts
        return Boxes(low, high)

    def _confine(self, x: sp.Symbol, size: Fraction) -> None:
        self._at_most(self.column[x], around(size).hi)
        self._at_least(self.column[x], around(-size).lo)

    def _close_by_ellipsoids(self) -> None:
        """If q(x) − γ(‖x‖² − R²) is never negative for some γ > 0, then q(x) ≤ 0 gives ‖x‖ ≤ R."""
        for polynomial in filter(None, map(as_polynomial, self.curved)):
            variables, matrix = as_matrix(polynomial)
            largest = max(map(abs, matrix.flat))
            floats = (matrix / largest).astype(float)
            gamma = np.linalg.eigvalsh(floats[:-1, :-1])[0] / 2
            if gamma < 1e-14:  # it may be no ellipsoid at all
                continue
            # What is left of q after γ‖x‖² is at least γ‖x‖² − 2‖b‖‖x‖ + c ≥ c − ‖b‖²/γ. R is twice enough.
            shortfall = max(floats[-1, :-1] @ floats[-1, :-1] / gamma - floats[-1, -1], 0)
            radius = Fraction(2 * math.sqrt(shortfall / gamma))
            ball = np.diag(np.array([Fraction(1)] * len(variables) + [-(radius**2)]))
            if is_semidefinite(matrix / largest - Fraction(gamma) * ball):
                for x in variables:
                    self._confine(x, radius)

    def _close_by_linear_programs(self) -> None:
        rows = list(self.linear)
        for x, low, high in zip(self.variables, self.low, self.high):
            if math.isfinite(low):
                rows.append({(x,): Fraction(-1), (): Fraction(low)})
            if math.isfinite(high):
                rows.append({(x,): Fraction(1), (): -Fraction(high)})
        for x, size in largest_size(rows).items():
            self._confine(x, size)


def tighter_bounds(
    constraints: Sequence[sp.Rel],
    variables: Sequence[sp.Symbol],
    bounds: Sequence[Ends],
    integers: Array,
) -> list[Ends]:
    """Bounds that hold every feasible point. An end is None if it was open and could not be closed."""
    bounds = [_whole_ends(ends) if whole else ends for ends, whole in zip(bounds, integers)]
    low = np.array([-np.inf if end is None else around(end).lo for end, _ in bounds])
    high = np.array([np.inf if end is None else around(end).hi for _, end in bounds])
    box = BoxProver(constraints, variables, Boxes(low[None], high[None]), integers).run()
    return [_new_ends(*side) for side in zip(box.low[0], box.high[0], bounds)]


def _whole_ends(ends: Ends) -> Ends:
    """The first and the last whole number. A side that shrinks to nothing then still holds one of them."""
    low, high = ends
    return (
        None if low is None else Fraction(math.ceil(low)),
        None if high is None else Fraction(math.floor(high)),
    )


def _new_ends(proved_low: float, proved_high: float, old: Ends) -> Ends:
    """Two different ends must not round to one float, since a search reads that float as only one of them."""
    low = _new_end(proved_low, old, otherwise=old[0])
    high = _new_end(proved_high, old, otherwise=old[1])
    if low is None or high is None or low == high or float(low) < float(high):
        return low, high
    return (
        _new_end(math.nextafter(float(low), -math.inf), old, otherwise=old[0]),
        _new_end(math.nextafter(float(high), math.inf), old, otherwise=old[1]),
    )


def _new_end(end: float, old: Ends, otherwise: Fraction | None) -> Fraction | None:
    """The proved end, but never outside the old bounds, which floats may have widened."""
    if abs(end) > LARGEST_BOUND:
        return otherwise
    low, high = old
    new = Fraction(end)
    if low is not None:
        new = max(new, low)
    return new if high is None else min(new, high)
