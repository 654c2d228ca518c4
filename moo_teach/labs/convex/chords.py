"""What convexity means for the front: an average of two designs is never worse than their chord."""

import numpy as np

from moo_teach import problems
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.convex.polygon import pair
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, label, padded

PARABOLAS = "two parabolas"
BELLS = "FON, of lesson 1"
# Each problem, with the two ends of its Pareto set.
CASES = {PARABOLAS: (problems.cpos_example(1), (0, 2)), BELLS: (problems.fon(1), (1, -1))}
ROUNDING = 1e-9


class ChordLab(Lab):
    """An average of two designs beats the average of their values if the objectives are convex."""

    scenery = ("problem",)

    def make_controls(self) -> controls.Controls:
        return {
            "s": controls.slider("share s of Q", 0, 1, 0.05, 0),
            "problem": controls.menu("problem", CASES),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Both objectives are parabolas. How does the design halfway from P to Q compare with the middle "
            "of the chord between their images?",
            ["better in both", "the same", "better in one, worse in the other"],
            "better in both",
            "Each parabola sags below its own chord. Now try FON, whose bells are not convex.",
            reasons={
                "the same": "That holds for linear objectives. A parabola sags below its chord.",
                "better in one, worse in the other": "Each objective is convex on its own, so each gains.",
            },
            case={"s": 0.5, "problem": PARABOLAS},
            task="Drag the design halfway from P to Q.",
        )

    def backdrop(self, v: Values) -> None:
        problem, ends = CASES[v.problem]
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "f1, and its chord from P to Q", "x", "f1")
        label(self.right, "Objective space", "f1", "f2")
        x = np.linspace(min(ends) - 0.2, max(ends) + 0.2, 200)
        images = problem.evaluate(ends)
        self.left.plot(x, problem.evaluate(x)[:, 0], color=BLUE, lw=2)
        for ax, points in ((self.left, np.column_stack([ends, images[:, 0]])), (self.right, images)):
            ax.plot(*points.T, "o--", color=GREY, label="chord")
            for name, point in zip("PQ", points):
                ax.annotate(name, point, (7, 5), textcoords="offset points")
        self.left.set(xlim=padded(x), ylim=padded(problem.evaluate(x)[:, 0], 0.1))
        self.right.set(xlim=padded(images, 0.12), ylim=padded(images, 0.12))
        if self.revealed:
            self.right.plot(*problem.evaluate(np.linspace(*ends, 200)).T, color=GREEN, lw=2, label="front")

    def draw(self, v: Values) -> str:
        problem, (p, q) = CASES[v.problem]
        x = (1 - v.s) * p + v.s * q
        on_chord = [1 - v.s, v.s] @ problem.evaluate([p, q])
        (image,) = problem.evaluate([x])
        c = self.canvas
        c.line(self.left, "average of the values", x, on_chord[0], "s", color=ORANGE, mec=BLACK, ms=9)
        c.line(self.right, "average of the values", *on_chord, "s", color=ORANGE, mec=BLACK, ms=9)
        c.line(self.left, "average of the designs", x, image[0], "D", color=BLACK, ms=7)
        self.handle(
            self.left, "the design", x, image[0], to=lambda at, _: {"s": (at - p) / (q - p)}, along="x"
        )
        if not self.predicted:
            return f"The chord's point is {pair(on_chord)}. The design's image appears once you have guessed."
        c.line(self.right, "average of the designs", *image, "D", color=BLACK, ms=7)
        if (abs(image - on_chord) < ROUNDING).all():
            verdict = "the same"
        elif (image < on_chord).all():
            verdict = "better in both objectives"
        elif (image > on_chord).all():
            verdict = "worse in both objectives"
        else:
            verdict = "better in one objective, and worse in the other"
        found = f"The design x = {x:z.2f} has the image {pair(image)}."
        return f"{found} Against the chord's point {pair(on_chord)}, that is {verdict}."
