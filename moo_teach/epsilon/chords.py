"""Hold a run's Lipschitz constants against its own evaluations.

A constant K says that no chord is steeper than K. One chord that is steeper refutes it. Floats only nominate
chords here. For formulas, a refutation is proved by interval arithmetic, so rounding can never cause one.
Finding no such chord proves nothing.
"""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus import arithmetic as iv
from moo_teach.epsilon.archive import Evaluated
from moo_teach.epsilon.values import FormulaValues, GridValues

MOST_REMEMBERED = 2**22  # values, which take 32 MB. Up to so many, all neighbours on the grid are compared
SAMPLE = 64  # points of which all pairs are compared, however large the grid
PIECES = 16  # the steepest chord is cut into so many, at the cost of new evaluations,
ZOOMS = 3  # and then the steepest piece, so many times in all


class Refutation(NamedTuple):
    """Between the points a and b, this objective changes by at least `slope` for each unit of distance."""

    objective: int
    a: Array
    b: Array
    slope: float


class Chord(NamedTuple):
    a: Array
    b: Array
    values: Array  # at a and at b
    slope: float  # in floating point


def _steepest_pair(X: Array, values: Array) -> Chord:
    distances = np.abs(X[:, None] - X).max(axis=2)
    slopes = np.abs(values[:, None] - values) / distances
    slopes[np.isnan(slopes) | (distances == 0)] = 0
    i, j = np.unravel_index(slopes.argmax(), slopes.shape)
    return Chord(X[i], X[j], values[[i, j]], float(slopes[i, j]))


class ChordCheck:
    """Remembers values during a run. Afterwards it looks for a chord that is too steep."""

    def __init__(self, values: GridValues) -> None:
        grid = values.grid
        self.values = values
        self.grid = grid
        objectives = len(values.model.signs)
        fits = grid.size * objectives <= MOST_REMEMBERED
        self.table = np.full((objectives, grid.size), np.nan) if fits else None
        self.sample_X = np.empty((0, len(grid.shape)))
        self.sample_F = np.empty((0, objectives))

    def remember(self, drawn: Evaluated) -> None:
        if self.table is not None:
            for row, values in zip(self.table, drawn.F.T):
                row[drawn.number] = values
        room = SAMPLE - len(self.sample_X)
        if room > 0:
            self.sample_X = np.concatenate([self.sample_X, drawn.X[:room]])
            self.sample_F = np.concatenate([self.sample_F, drawn.F[:room]])

    @np.errstate(all="ignore")
    def refutation(self, constants: Array) -> Refutation | None:
        """A chord that is proved steeper than its objective's constant, between grid points if possible."""
        if len(self.sample_X) < 2:
            return None
        for objective, K in enumerate(constants):
            chords = [_steepest_pair(self.sample_X, self.sample_F[:, objective])]
            if self.table is not None:
                chords += self._steepest_neighbours(self.table[objective])
            chords.sort(key=lambda chord: chord.slope, reverse=True)
            if isinstance(self.values, FormulaValues):  # a function is called at grid points alone
                chords += self._closer_looks(chords[0], objective)
            for chord in chords:
                if chord.slope > K:
                    proved = self._proved_slope(chord, objective)
                    if proved > K:
                        return Refutation(objective, chord.a, chord.b, proved)
        return None

    def _steepest_neighbours(self, values: Array) -> list[Chord]:
        """The steepest chord along each axis, and the diagonal of the cell that changes most."""
        axes = [j for j, k in enumerate(self.grid.divisions) if k > 0]
        shape = [self.grid.shape[j] for j in axes]
        table = values.reshape(shape)
        cells = tuple(slice(size - 1) for size in shape)  # each cell goes by its lowest corner
        total_change = np.zeros([size - 1 for size in shape])
        pairs = []
        for axis, step in enumerate(np.eye(len(axes), dtype=int)):
            change = np.fmax(np.abs(np.diff(table, axis=axis)), 0)  # 0 where a point was never drawn
            total_change += change[cells]
            start = np.array(np.unravel_index(change.argmax(), change.shape))
            pairs.append((start, start + step))
        if len(axes) > 1:
            corner = np.array(np.unravel_index(total_change.argmax(), total_change.shape))
            neighbours = corner + np.eye(len(axes), dtype=int)
            rises = table[tuple(neighbours.T)] > table[tuple(corner)]
            pairs.append((np.where(rises, corner, corner + 1), np.where(rises, corner + 1, corner)))
        chords = []
        for pair in pairs:
            numbers = np.ravel_multi_index(tuple(np.transpose(pair)), shape)
            chords.append(_steepest_pair(self.grid.points(numbers), values[numbers]))
        return chords

    def _closer_looks(self, chord: Chord, objective: int) -> list[Chord]:
        """Some piece of a chord is at least as steep as the whole."""
        looks = []
        for _ in range(ZOOMS):
            X = np.clip(np.linspace(chord.a, chord.b, PIECES + 1), self.grid.lower, self.grid.upper)
            chord = _steepest_pair(X, self.values.model.values(X)[:, objective])
            looks.append(chord)
        return looks

    def _proved_slope(self, chord: Chord, objective: int) -> float:
        """A lower bound on |f(a) − f(b)| / ‖a − b‖ in the max-norm."""
        ends = np.array([chord.a, chord.b])
        rise = self.values.least_rise(ends, chord.values, objective)
        slope = rise / np.abs(chord.a - chord.b).max()
        return float(iv.outward(slope, slope, iv.LIBRARY_ERROR).lo)
