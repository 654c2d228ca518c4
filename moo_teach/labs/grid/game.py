"""Proposition 4 as a game: find an x that beats a minimal grid point x̄ by ε in both objectives."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from moo_teach.arrays import Array
from moo_teach.dominance import dominates
from moo_teach.lipschitz import lipschitz_bounds
from moo_teach.methods import solve
from moo_teach.problem import Problem

# At every setting of the labs, each grid point is dominated or not by a margin that can be seen.
VALLEYS = Problem(
    ["x + c", "4 - x + c"], {"x": (0, 4)}, where={"c": "min(2.4, 3 abs(x - 0.8), 3 abs(x - 2.4))"}
)
RIVALS = np.arange(81) / 20  # they include every kink, so the strongest rival is among them


def f(x: float | Array) -> Array:
    """The image of a point, or one row for each of several. Rounding makes equal values compare equal."""
    return VALLEYS.evaluate(np.reshape(x, (-1, 1))).round(9).reshape(*np.shape(x), 2)


@cache
def true_constant() -> float:
    return round(max(bound.upper for bound in lipschitz_bounds(VALLEYS)), 9)


@dataclass(frozen=True)
class Board:
    """The library's grid and Ω* for a tolerance and a claimed Lipschitz constant."""

    epsilon: float
    K: float
    eta: float
    grid: Array
    minimal: Array

    def nearest(self, x: float) -> float:
        return float(self.grid[np.abs(self.grid - x).argmin()])

    def wins(self, bar: float, x: float) -> bool:
        """(26): does x show that x̄ is not ε-efficient?"""
        return bool(dominates(f(x), (f(bar) - self.epsilon).round(9)))

    def best_play(self) -> tuple[float, float, float]:
        """The x̄ and the x with the greatest gain in both objectives at once, and that gain."""
        gains = (f(self.minimal)[:, None] - f(RIVALS)).min(axis=2)
        row, column = divmod(int(gains.argmax()), len(RIVALS))
        return float(self.minimal[row]), float(RIVALS[column]), float(gains.max())


def gains_in_words(bar: float, x: float) -> str:
    first, second = (f"{'loses' if gain < 0 else 'gains'} {abs(gain):.2f}" for gain in f(bar) - f(x))
    return f"Against x̄, your x {first} in f₁ and {second} in f₂."


def five_points() -> Board:
    """The grid of whole numbers, which is too coarse for ε = 1."""
    return board(1, 4, divisions=4)


@cache
def board(epsilon: float, K: float, divisions: int | None = None) -> Board:
    result = solve(VALLEYS, epsilon, "exhaustive", lipschitz=K, divisions=divisions, progress=False)
    assert result.plan is not None
    grid = result.plan.grid
    return Board(epsilon, K, result.plan.eta, grid.points(np.arange(grid.size))[:, 0], result.X[:, 0])
