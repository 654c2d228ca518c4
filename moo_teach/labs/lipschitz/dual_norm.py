"""Why the constant for one norm is the gradient's size in another."""

import numpy as np

from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice, never
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, ORANGE, SKY, label

ANGLES = np.arange(361)
DIRECTIONS = np.column_stack([np.cos(np.radians(ANGLES)), np.sin(np.radians(ANGLES))])
NORMS = {
    "max-norm": (np.inf, "|g1| + |g2|, the 1-norm"),
    "2-norm": (2, "the 2-norm"),
    "1-norm": (1, "max(|g1|, |g2|), the max-norm"),
}


class DualNormLab(Lab):
    """Which step of length 1 rises most along a gradient, in each of three norms."""

    scenery = ("norm",)

    def make_controls(self) -> controls.Controls:
        return {
            "angle": controls.counter("direction of g", 0, 180, 30),
            "norm": controls.menu("distances in the", NORMS),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Among all steps h in the square, does the one that rises most point along g?",
            ["always", "only for some g", "never"],
            "only for some g",
            "It goes to a corner of the square, unless g is parallel to an axis: then a whole side ties.",
            reasons={
                "always": "That is so in a disc. In a square, a step can grow sideways at no cost in length.",
                "never": "It does when g points at a corner.",
            },
            case=lambda guess: {"angle": 45 if guess == "never" else 30},
            task="Turn g, and watch the best step. Then press Reveal.",
            tried=never,
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        self.ball = DIRECTIONS / np.linalg.norm(DIRECTIONS, NORMS[v.norm][0], axis=1, keepdims=True)
        label(self.left, "All steps h of length at most 1", "h1", "h2")
        label(self.right, "The largest rise g·h", "direction of g, in degrees", "rise")
        self.left.fill(*self.ball.T, color=SKY, alpha=0.4)
        self.left.set(xlim=(-2, 2), ylim=(-1.5, 1.5), aspect="equal")
        if self.revealed:
            self.right.plot(ANGLES[:181], (DIRECTIONS[:181] @ self.ball.T).max(axis=1), color=BLUE, lw=2)
        else:
            scenes.veil(self.right)
        self.right.set(xlim=(-9, 189), ylim=(0, 1.6), xticks=range(0, 181, 45))

    def draw(self, v: Values) -> str:
        c = self.canvas
        g = DIRECTIONS[v.angle]
        step = self.ball[np.round(self.ball @ g, 12).argmax()]
        c.line(self.left, "gradient g", [0, g[0]], [0, g[1]], "-D", color=BLUE, lw=3, markevery=[1])
        self.handle(
            self.left, "g", g[0], g[1], lambda *at: {"angle": nearest(self.left, DIRECTIONS[:181], *at)}
        )
        if not self.predicted:
            return (
                f"A step h rises by g·h, where g = ({g[0]:z.2f}, {g[1]:z.2f}). The shaded steps are allowed."
            )
        c.line(
            self.left,
            "steps with the same rise",
            *(step + np.outer([-5, 5], [-g[1], g[0]])).T,
            "--",
            color=ORANGE,
            lw=2,
        )
        c.line(self.left, "best step", *step, "o", color=BLACK, ms=9)
        if self.revealed:
            c.line(self.right, "best step", v.angle, step @ g, "o", color=BLACK, ms=9)
        return (
            f"For g = ({g[0]:z.2f}, {g[1]:z.2f}) a best step of length 1 in the {v.norm} is h = "
            f"({step[0]:z.2f}, {step[1]:z.2f}). It rises by {step @ g:.2f}, which is {NORMS[v.norm][1]} "
            "of g."
        )
