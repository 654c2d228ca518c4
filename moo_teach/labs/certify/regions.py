"""Covering the front is not the same as finding the Pareto set."""

import numpy as np

from moo_teach import problems
from moo_teach.certify.pareto_boxes import pareto_boxes
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, GREEN, draw_objectives, label

WAVES = problems.cpos_example(2)


class RegionsLab(Lab):
    """Two waves with four equal troughs. Covering the front is not the same as finding the Pareto set."""

    slow = ("epsilon", "width")

    def make_controls(self) -> controls.Controls:
        return {
            "epsilon": controls.stops("ε", [0.005, 0.02, 0.04, 0.1], 0.1),
            "width": controls.stops("width of a box", [0.01, 0.05, 0.2, 0.5, 1.0, 3.0], 0.2),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "All four troughs are Pareto-optimal. Must a guaranteed answer have a point in each?",
            ["yes", "no"],
            "no",
            "The troughs have the same values, so a point in one covers the same place in all the others.",
            reasons={"yes": "The guarantee is about objective values, and not about where the points lie."},
            case={},
            task="Compare the values in the four troughs. Then press Reveal.",
        )

    def compute(self, v: Values) -> None:
        self.X = solve(WAVES, v.epsilon, "branch_and_bound", without="haste", progress=False).X
        self.boxes = pareto_boxes(WAVES, v.width, progress=False)

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "", "x", "objective values")
        draw_objectives(self.ax, WAVES)
        self.ax.set_ylim(-1.5, 1.1)

    def draw(self, v: Values) -> str:
        if not self.revealed:
            return (
                "f1 = sin x and f2 = sin(x + 0.7). One rises while the other falls in each trough, and on "
                "each crest. The crests are dominated, so the Pareto set lies in the troughs."
            )
        low = self.boxes.low
        high = self.boxes.high
        ones = np.ones_like(self.boxes.low)
        self.canvas.boxes(
            self.ax,
            "pareto_boxes",
            np.hstack([low, -1.5 * ones]),
            np.hstack([high, 1.1 * ones]),
            facecolor=GREEN + "44",
            lw=0,
        )
        self.canvas.line(
            self.ax, "the points from solve", self.X[:, 0], np.full(len(self.X), -1.3), "o", color=BLACK
        )
        troughs = len(np.unique(np.round((self.X + 1.92) / (2 * np.pi))))
        return (
            f"For ε = {v.epsilon:g}, solve returns {len(self.X)} points, "
            f"from {troughs} of the 4 troughs. The boxes hold "
            f"every Pareto-optimal x. Their total length is {(high - low).sum():.2f}; the true set's is 2.8."
        )
