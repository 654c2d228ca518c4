"""Proposition 5: when do the balls around the grid points cover the box?"""

import math

import numpy as np

from moo_teach.arguments import as_typed
from moo_teach.epsilon.grid import Grid, fewest_divisions
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice, never
from moo_teach.plots import BLACK, BLUE, RED, SKY, label

CORNER = np.array([3.0, 2.0])


class CoveringLab(Lab):
    """Proposition 5: cover a box with the η-balls of as few grid points as you can."""

    def make_controls(self) -> controls.Controls:
        return {
            "k1": controls.counter("k1", 1, 12, 4),
            "k2": controls.counter("k2", 1, 12, 4),
            "eta": controls.slider("η", 0.15, 0.6, 0.05, 0.3),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "The open balls must cover the box. What is the weakest condition on a step that ensures it?",
            ["step < η", "step < 2η", "step ≤ 2η"],
            "step < 2η",
            "Each neighbour reaches across half of the step. At exactly 2η neither holds the midpoint.",
            reasons={
                "step < η": "That is enough, but more than is needed: here steps of 0.5 cover with η = 0.3.",
                "step ≤ 2η": "Here the step is 0.6 = 2η. The balls touch, but they have no edge.",
            },
            case=lambda guess: {"k1": 6 if guess == "step < η" else 5},
            task="Cover the box with as few points as you can. Then press Reveal.",
            tried=never,
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "The box [0, 3] × [0, 2] and the max-norm balls of radius η", "x1", "x2")
        self.ax.fill(
            [0, 3, 3, 0], [0, 0, 2, 2], facecolor=RED + "77", edgecolor=RED, hatch="///", label="not covered"
        )
        self.ax.set(xlim=(-0.7, 3.7), ylim=(-0.2, 2.2), aspect="equal")

    def draw(self, v: Values) -> str:
        c = self.canvas
        eta = round(v.eta, 9)
        grid = Grid(np.zeros(2), CORNER, (v.k1, v.k2))
        points = grid.points(np.arange(grid.size))
        covers = grid.is_fine_enough(as_typed(eta))
        c.boxes(
            self.ax, "ball of radius η", points - eta, points + eta, facecolor=SKY, edgecolor=BLUE, lw=0.6
        )
        c.line(self.ax, "_box", [0, 3, 3, 0, 0], [0, 0, 2, 2, 0], color=BLACK, lw=1)
        c.line(self.ax, "grid point", *points.T, "o", color=BLACK, ms=4)
        c.line(self.ax, "farthest from the grid", *grid.steps / 2, "X", color=RED, ms=11, mec="white")
        best = self.best_score(grid.size if covers else math.inf, eta, lowest=True)
        if not self.revealed:
            record = f" Your fewest that cover, at this η, are {best}." if best < math.inf else ""
            return f"The {grid.size} balls {'cover' if covers else 'do not cover'} the box.{record}"
        least = [fewest_divisions(0, side, as_typed(eta)) for side in CORNER]
        verdict = (
            "Both are less, so the balls cover the box"
            if covers
            else "Not both are less, so no open ball holds the marked point"
        )
        return (
            f"The grid's steps are {grid.steps[0]:.3f} and {grid.steps[1]:.3f}, and 2η = {2 * eta:.1f}. "
            f"{verdict}. The coarsest grid that covers has k1 = {least[0]} and k2 = {least[1]}."
        )
