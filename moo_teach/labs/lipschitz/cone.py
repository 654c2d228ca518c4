"""A Lipschitz cone that slides along a curve."""

import numpy as np

from moo_teach import display
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice, never
from moo_teach.lipschitz import lipschitz_bounds
from moo_teach.plots import BLACK, BLUE, ORANGE, RED, label, padded
from moo_teach.problem import Problem

X = np.linspace(-2, 2, 801)
KINK = {"formula": "|x - 0.5| - x/2", "x": 0.5, "K": 1.5}
CUSP = {"formula": "sqrt(|x|)", "x": 0, "K": 2}


class ConeLab(Lab):
    """Slide a cone of slope K along a curve, and look for the least K that always holds the curve."""

    slow = ("formula",)

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("apex x", -2, 2, 0.05, 0.3),
            "K": controls.slider("K", 0.2, 6, 0.1, 1.5),
            "formula": controls.menu("f(x) =", ["sin(2x) + x/2", "|x - 0.5| - x/2", "sqrt(|x|)"]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "The menu has a smooth curve, a kink and a cusp. Which of them have a Lipschitz constant?",
            ["only the smooth curve", "the smooth curve and the kink", "all three"],
            "the smooth curve and the kink",
            "A kink changes the slope, but only the cusp lets it grow without limit.",
            reasons={
                "only the smooth curve": "A constant needs no derivative: K = 1.5 holds the kink.",
                "all three": "With the apex on the cusp, the curve leaves every cone.",
            },
            case=lambda guess: KINK if guess == "only the smooth curve" else CUSP,
            task="For each curve, look for a K that works at every apex. Then press Reveal.",
            tried=never,
        )

    def compute(self, v: Values) -> None:
        self.problem = Problem([v.formula], {"x": (-2, 2)})
        self.y = self.problem.evaluate(X)[:, 0]
        try:
            bound = lipschitz_bounds(self.problem)[0]
            low = display.rounded_down(bound.lower, 3)
            high = display.rounded_up(bound.upper, 3)
            self.verdict = f"The smallest K that works at every apex lies between {low} and {high}."
        except MooTeachError:
            self.verdict = "No K works at every apex: the slope grows without limit towards x = 0."

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "The curve must stay in the shaded cone", "x", "f(x)")
        label(self.right, "Steepness", "x", "|f′(x)|")
        self.left.plot(X, self.y, color=BLUE, lw=2)
        if self.revealed:
            self.right.plot(X[1:] - 0.0025, np.abs(np.diff(self.y) / np.diff(X)), color=BLUE, lw=2)
        else:
            scenes.veil(self.right)
        self.left.set(xlim=(-2, 2), ylim=padded(self.y, 0.3))
        self.right.set(xlim=(-2, 2), ylim=(0, 6.5))

    def draw(self, v: Values) -> str:
        c = self.canvas
        y = self.problem.evaluate([v.x])[0, 0]
        wings = np.array([[(0, 0), (side, v.K * side), (side, -v.K * side)] for side in (-4, 4)]) + (v.x, y)
        c.shapes(self.left, "allowed by K", wings, facecolor=ORANGE + "33", edgecolor=ORANGE)
        outside = np.abs(self.y - y) > v.K * np.abs(X - v.x) + 1e-9
        c.line(self.left, "outside the cone", X, np.where(outside, self.y, np.nan), color=RED, lw=5)
        c.line(self.left, "apex", v.x, y, "o", color=BLACK, ms=8)
        c.line(self.right, "K", [-2, 2], [v.K, v.K], "--", color=ORANGE, lw=2)
        self.handle(self.left, "the apex", "x", y)
        self.handle(self.right, "K", 1.8, "K")
        start = f"With K = {v.K:.1f} and the apex at x = {v.x:.2f}, the curve"
        here = "leaves the cone, so K is too small." if outside.any() else "stays inside the cone."
        return f"{start} {here} {self.verdict}" if self.revealed else f"{start} {here}"
