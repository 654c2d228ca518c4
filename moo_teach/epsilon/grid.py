"""From ε and Lipschitz constants to η (27), and from η to a grid (30) that meets (32)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed
from moo_teach.stored import stored

# (32) is strict. This margin keeps it so when ε or a bound, such as 1/3, was rounded on the way in.
STRICTLY = 1 + Fraction(1, 10**12)
POINT_ERROR = 2.0**-50  # of the larger bound: a coordinate takes four roundings, of half an ulp each
Radius = Fraction | float


def eta(epsilon: Array, lipschitz: Array) -> Radius:
    """(27): within a distance η, no objective changes by as much as its ε."""
    radii = [as_typed(e) / as_typed(K) for e, K in zip(epsilon, lipschitz) if K > 0]
    return min(radii, default=math.inf)


def fewest_divisions(low: float, high: float, radius: Radius) -> int:
    """The least k with (high − low) / k < 2η, which is (32). A fixed variable needs none."""
    if low == high:
        return 0
    width = Fraction(high) - Fraction(low)
    return math.floor(width * STRICTLY / (2 * radius)) + 1


@stored
@dataclass(frozen=True, eq=False)
class Grid:
    """The search space Ω of (30). Its points are numbered from 0, and computed only when asked for.

    Attributes
    ----------
    lower, upper : array
        The bounds.
    divisions : tuple of int
        The number of steps along each side.

    Examples
    --------
    >>> import moo_teach as mt
    >>> grid = mt.plan(mt.Problem("x", {"x": (0, 1)}), epsilon=0.3).grid
    >>> grid.size, grid.points([0, 1, 2]).tolist()
    (3, [[0.0], [0.5], [1.0]])
    """

    lower: Array
    upper: Array
    divisions: tuple[int, ...]

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of points along each side."""
        return tuple(k + 1 for k in self.divisions)

    @property
    def size(self) -> int:
        """The number of points, card Ω."""
        return math.prod(self.shape)

    @property
    def steps(self) -> Array:
        """The distance between neighbours along each side."""
        return (self.upper - self.lower) / [float(max(k, 1)) for k in self.divisions]

    def is_fine_enough(self, radius: Radius) -> bool:
        """Does (32) hold for this η?"""
        sides = zip(self.lower, self.upper, self.divisions)
        return all(k >= fewest_divisions(low, high, radius) for low, high, k in sides)

    def points(self, indices: ArrayLike) -> Array:
        """The points with these numbers, one in each row. The last variable changes fastest."""
        numbers = np.asarray(indices).reshape(-1)
        if numbers.size:
            are_whole = numbers.dtype.kind in "iu"
            if not are_whole or numbers.min() < 0 or int(numbers.max()) >= self.size:
                raise MooTeachError(f"Grid points are numbered by whole numbers from 0 to {self.size - 1}.")
        rest = numbers.astype(np.int64, copy=False)  # NumPy's default integer may have only 32 bits
        X = np.empty((len(self.divisions), len(numbers)))
        for j in reversed(range(len(X))):
            rest, t = np.divmod(rest, self.divisions[j] + 1)
            X[j] = _coordinates(self.lower[j], self.upper[j], self.divisions[j], t)
        return X.T

    @property
    def point_error(self) -> Array:
        """A bound on the rounding error in each coordinate of a point."""
        larger_bound = np.maximum(-self.lower, self.upper)
        return np.where(self.lower < self.upper, POINT_ERROR * larger_bound, 0.0)

    def __repr__(self) -> str:
        return f"Grid(divisions={self.divisions}, size={self.size})"


def _coordinates(low: float, high: float, k: int, t: Array) -> Array:
    """(30): step t of k from low to high. The two ends are exact."""
    inner = np.clip((low * (k - t) + high * t) / max(k, 1), low, high)
    return np.where(t == 0, low, np.where(t == k, high, inner))


def coarsest_grid(lower: Array, upper: Array, radius: Radius) -> Grid:
    """The grid with the fewest points that meets (32)."""
    return Grid(lower, upper, tuple(fewest_divisions(low, high, radius) for low, high in zip(lower, upper)))


def given_grid(lower: Array, upper: Array, divisions: Sequence[object]) -> Grid:
    """The grid with the user's divisions. A fixed variable gets none, whatever is asked."""
    checked = []
    for k, low, high in zip(divisions, lower, upper):
        count = arguments.whole(k, "divisions", least=1 if low < high else 0)
        checked.append(count if low < high else 0)
    return Grid(lower, upper, tuple(checked))
