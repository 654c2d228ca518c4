"""A convex problem as linear rows and atoms, and the two proofs about it: tangent planes, and cuts.

Every feasible x has a *true point* y = (x, t), with each t at its true value. It lies in the box, and it
meets every constraint row, every row of a maximum, and every tangent plane.
"""

from fractions import Fraction

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.calculus.arithmetic import ONE_ULP, UNDERFLOW, around
from moo_teach.calculus.branches import settled
from moo_teach.calculus.model import Model
from moo_teach.convex.affine import Affine, Rows, as_rows, stacked, sum_of
from moo_teach.convex.recognise import Atom, Maximum, NotProvedConvex, Recogniser

INSIDE = 1e-9  # a tangent is taken this share of its domain away from the edge, where it may be vertical


class Relaxation:
    """Raises NotProvedConvex, with `.formula` the number of an objective or, past those, of a constraint."""

    def __init__(self, model: Model) -> None:
        self.model = model
        recogniser = Recogniser(model.variables, self._exact_box(model))
        m = len(model.signs)
        functions = []
        for number, formula in enumerate(model.minimised + model.feasible_set.excesses):
            try:
                functions.append(recogniser.convex(settled(formula, model.variables, model.box)))
            except NotProvedConvex as refusal:
                refusal.formula = number
                raise
        self.low = np.array([around(low).lo for low, _ in recogniser.box])
        self.high = np.array([around(high).hi for _, high in recogniser.box])
        self.largest = np.maximum(np.abs(self.low), np.abs(self.high))
        self.objectives = as_rows(functions[:m], self.largest)
        can_fail = [excess for excess in functions[m:] if excess.range_over(recogniser.box)[1] > 0]
        self.constraints = as_rows(can_fail, self.largest)

        self.definitions = recogniser.definitions
        self.atoms = [part for part in self.definitions if isinstance(part, Atom)]
        self._inputs = {
            part.column: as_rows(part.arguments if isinstance(part, Atom) else part.options, self.largest)
            for part in self.definitions
        }
        below_maxima = [
            sum_of([option, Affine({part.column: Fraction(-1)})])
            for part in self.definitions
            if isinstance(part, Maximum)
            for option in part.options
        ]
        self.maxima = as_rows(below_maxima, self.largest)

    @staticmethod
    def _exact_box(model: Model) -> list[tuple[Fraction, Fraction]]:
        """It holds the bounds as they were typed, and the floats that stand for them."""
        sides = zip(model.typed_bounds, model.lower, model.upper)
        return [(min(low, Fraction(a)), max(high, Fraction(b))) for (low, high), a, b in sides]

    @property
    def is_linear(self) -> bool:
        return not self.definitions

    # In floating point, for proposals

    def _tangent_point(self, atom: Atom, y: Array) -> Array:
        low, high = atom.domain
        margin = np.where(low == 0, INSIDE * (high - low), 0.0) if atom.function.may_be_vertical else 0.0
        return np.clip(self._inputs[atom.column].at(y), low + margin, high)

    def atoms_at(self, y: Array) -> tuple[Array, Array]:
        """For each atom: its value less its t, and that gradient. Past its domain it goes on straight."""
        excesses = np.empty(len(self.atoms))
        gradients = np.empty((len(self.atoms), len(y)))
        for k, atom in enumerate(self.atoms):
            arguments = self._inputs[atom.column]
            a = self._tangent_point(atom, y)
            value, slopes = atom.function.at(a)
            excesses[k] = value + slopes @ (arguments.at(y) - a) - y[atom.column]
            gradients[k] = slopes @ arguments.A
            gradients[k, atom.column] -= 1
        return excesses, gradients

    def true_point(self, x: Array) -> Array:
        y = np.append(x, np.zeros(len(self.definitions)))
        for part in self.definitions:
            inputs = self._inputs[part.column].at(y)
            if isinstance(part, Atom):
                y[part.column], _ = part.function.at(np.clip(inputs, *part.domain))
            else:
                y[part.column] = inputs.max()
        return y

    # Proofs

    def tangent_planes(self, y: Array) -> Rows:
        """For each atom, a row that is at most 0 at every true point. It touches the atom near y."""
        planes = [self._tangent_plane(atom, self._tangent_point(atom, y)) for atom in self.atoms]
        rows = stacked([self.maxima.take(np.arange(0)), *planes])
        return rows.take(np.isfinite(rows.sizes(self.largest) + rows.error))

    def _tangent_plane(self, atom: Atom, a: Array) -> Rows:
        """A convex φ has t = φ(u) ≥ φ(a) + g·(u − a) for its gradient g at any point a of its domain."""
        arguments = self._inputs[atom.column]
        value, slopes = atom.function.enclose(a)
        g = slopes.lo / 2 + slopes.hi / 2
        A = g @ arguments.A
        A[atom.column] -= 1
        b = value.lo + g @ (arguments.b - a)
        # The row differs from φ(a) + g·(u − a) − t in three ways: g is known only to within an interval,
        # u only to within its error, and the sums above are rounded.
        distances = iv.magnitude(iv.subtract(atom.domain, iv.Interval(a, a))).hi
        from_slopes = np.maximum(slopes.hi - g, g - slopes.lo) @ distances
        from_arguments = np.abs(g) @ arguments.error
        terms = np.abs(g) @ (arguments.sizes(self.largest) + np.abs(a)) + abs(value.lo)
        rounding = (len(a) + 4) * ONE_ULP
        error = (from_slopes + from_arguments) * (1 + rounding) + rounding * terms + UNDERFLOW
        return Rows(A[None], np.array([b]), np.array([error]))

    def least_value(self, rows: Rows, multipliers: Array) -> float:
        """A proved lower bound, over the box, on the sum of the rows' quantities with multipliers ≥ 0.

        Take objectives with weights w, and rows that are at most 0 at every true point. The sum is then at
        most w·f(x), so this is a *cut*: w·f(x) is at least this value for every feasible x.
        """
        slopes = multipliers @ rows.A
        least = np.minimum(slopes * self.low, slopes * self.high).sum() + multipliers @ rows.b
        # No result above went through more roundings than there are rows and columns, and a few.
        rounding = (rows.size + len(slopes) + 8) * ONE_ULP
        error = multipliers @ (rows.error * (1 + rounding) + rounding * rows.sizes(self.largest))
        underflow = UNDERFLOW * rows.size * (1 + self.largest.sum())
        bound = np.nextafter(least - error - underflow, -np.inf)
        return float(bound) if np.isfinite(bound) and (multipliers >= 0).all() else -np.inf
