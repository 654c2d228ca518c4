"""Which points of a front can a weighted sum reach?"""

import numpy as np

from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, ORANGE, label


class WeightedSumLab(Lab):
    """Which points of a front a weighted sum can reach."""

    scenery = ("problem",)

    def make_controls(self) -> controls.Controls:
        return {
            "w": controls.slider("weight w", 0, 1, 0.02, 0.9),
            "problem": controls.menu("problem", ["FON", "SCH"]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "With equal weights, w = 0.5, where on FON's front is the weighted sum least?",
            ["in the middle", "at the ends", "the same everywhere"],
            "at the ends",
            "FON's front bulges away from the line, so no weight picks its middle.",
            reasons={
                "in the middle": "Equal weights need not choose a balance: the middle has the largest sum.",
                "the same everywhere": "That would take a straight front.",
            },
            case={"w": 0.5},
            task="Lower w to 0.5, and watch the winner.",
            tried=lambda v: v.problem == "FON" and abs(v.w - 0.5) < 0.01,
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        X, F = scenes.reference(v.problem)
        label(
            self.left,
            "The weighted sum along the Pareto set",
            "x1" if v.problem == "FON" else "x",
            "w·f1 + (1 − w)·f2",
        )
        self.left.set(xlim=(X.min() - 0.05, X.max() + 0.05), ylim=(-0.05 * F.max(), 1.05 * F.max()))
        scenes.front(self.right, v.problem)
        if not self.predicted:
            scenes.veil(self.left, scenes.GUESS_FIRST)
        if not self.revealed:
            return
        weights = np.linspace(0, 1, 51)
        winners = (F @ [weights, 1 - weights]).argmin(axis=0)
        self.right.plot(*F[winners].T, "s", color=BLUE, ms=4, label="winners for all the slider's weights")

    def draw(self, v: Values) -> str:
        (X, F) = scenes.reference(v.problem)
        c = self.canvas
        if not self.predicted:
            return f"Each point of {v.problem}'s front scores {v.w:.2f}·f1 + {1 - v.w:.2f}·f2."
        sums = F @ [v.w, 1 - v.w]
        best = (winners := np.flatnonzero(sums < sums.min() + 1e-12))[0]
        places = " and, equally, at ".join(f"({f1:.2f}, {f2:.2f})" for f1, f2 in F[winners])
        c.line(self.left, "_sum", X[:, 0], sums, color=BLUE, lw=2)
        c.line(
            self.right,
            "equal weighted sum",
            *(F[best] + np.outer([-9, 9], [1 - v.w, -v.w])).T,
            "--",
            color=ORANGE,
            lw=2,
        )
        c.line(self.left, "winner", X[winners, 0], sums[winners], "o", color=BLACK, ms=9)
        c.line(self.right, "winner", *F[winners].T, "o", color=BLACK, ms=9)
        moral = {
            "FON": (
                "The front bulges away from the line, so the winner jumps from one end to the other at w "
                "= 0.5."
            ),
            "SCH": "The front bulges towards the line, so every point of it wins for some weight.",
        }
        found = f"With w = {v.w:.2f} the least weighted sum is at f = {places}."
        return f"{found} {moral[v.problem]}" if self.revealed else found
