"""What each aid of branch and bound removes: in one box, and over a whole run."""

from functools import cache

import numpy as np

from moo_teach import problems
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify import discard
from moo_teach.certify.kept import Kept
from moo_teach.certify.look import look_at, with_slopes
from moo_teach.certify.search import AIDS, COVERED, CUT, FLATTENED, INFEASIBLE
from moo_teach.certify.space import Space
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PALE, PURPLE, RED, label
from moo_teach.problem import Problem
from moo_teach.result import Result

TOWNS = Problem(["x^2 + y^2", "(x - 2)^2 + y^2"], {"x": (-1, 3), "y": (-1.2, 1.2)})
STAGES = ["floors alone", "+ monotonicity", "+ cut", "+ filling", "+ splitting"]
RUNS = {
    "FON in 2 variables": (lambda: problems.fon(2), 0.01, ((-1.6, 1.6), (-1.6, 1.6))),
    "ZDT1 in 2 variables": (lambda: problems.zdt1(2), 0.01, ((-0.02, 1.02), (-0.02, 1.02))),
    "Binh–Korn": (problems.binh_korn, 0.4, ((-0.1, 5.1), (-0.1, 3.1))),
}
LOOKS = {
    "floor covered": ((COVERED, INFEASIBLE), dict(facecolor="#E8E8E8", edgecolor=GREY, lw=0.4)),
    "flattened onto a face": (
        (FLATTENED,),
        dict(facecolor=PURPLE + "55", edgecolor=PURPLE, hatch="//", lw=0.8),
    ),
    "cut off": ((CUT,), dict(facecolor=ORANGE, edgecolor=RED, lw=0.5)),
}


class CutLab(Lab):
    """One box, with its floor and its weighted cut: which of the two lets it be discarded?"""

    epsilon = np.full(2, 0.05)

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("box's x", 0.7, 1.3, 0.05, 1),
            "y": controls.slider("box's y", -0.9, 0.9, 0.05, 0.8),
            "size": controls.slider("box's side", 0.05, 0.5, 0.05, 0.5),
        }

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        scenes.plane(self.left, TOWNS)
        self.left.set_aspect("equal")
        X = np.linspace([0, 0], [2, 0], 81)
        self.space, self.kept = Space(TOWNS.model, False), Kept(X, TOWNS.model.enclose(Boxes(X, X)).hi)
        self.left.plot(*X.T, "-", color=BLUE, lw=3, label="kept points")
        label(self.right, "Objective space", "f1", "f2")
        a, b = (self.kept.ceiling - self.epsilon).T
        self.right.fill_between(
            [*a, 9], [*b, b[-1]], 9, step="post", color=BLUE, alpha=0.15, lw=0, label="covered"
        )
        self.right.set(xlim=(0.4, 2.2), ylim=(0.4, 2.2))

    @np.errstate(all="ignore")
    def draw(self, v: Values) -> str:
        c, box = self.canvas, Boxes(*(np.array([[v.x, v.y]]) + side * v.size / 2 for side in (-1, 1)))
        plain, _, _, run = look_at(self.space, box, box.low[:0])
        look = with_slopes(self.space, plain, run)
        weights, face = discard.balance(look), discard.flatten(look, np.zeros(2))
        (w1, w2), level, floor = weights[:, 0], discard.weighted_floor(look, weights)[0], plain.floors[0]
        inside = box.low + v.size * np.mgrid[0:1:14j, 0:1:14j].reshape(2, -1).T
        c.boxes(self.left, "_box", *box, facecolor=ORANGE + "88", edgecolor=RED)
        c.boxes(
            self.left,
            "its best face",
            *(face if (face.low == face.high).any() else box.take(slice(0))),
            fill=False,
            edgecolor=BLACK,
            lw=4,
        )
        self.handle(self.left, "the box", "x", "y")
        c.line(self.right, "the box's values", *TOWNS.evaluate(inside).T, ".", color=ORANGE, ms=5)
        c.line(
            self.right,
            "floor",
            [floor[0], floor[0], 9],
            [9, floor[1], floor[1]],
            "s:",
            color=RED,
            markevery=[1],
            lw=2,
        )
        foot = floor + (level - floor @ (w1, w2)) * np.array([w1, w2]) / (w1**2 + w2**2)
        c.line(
            self.right,
            "cut",
            *(foot + np.outer([-20, 20], [w2, -w1]) / np.hypot(w1, w2)).T,
            "-",
            color=GREEN,
            lw=2.5,
        )
        if discard.covered(plain.floors, self.kept, self.epsilon)[0]:
            return (
                "The floor's corner lies in the covered region, so the plain test already discards this box."
            )
        if discard.cut_off(look, self.kept, self.epsilon)[0]:
            return (
                "The floor's corner sticks out of the covered region, "
                "so the plain test keeps this box. But its "
                "values also lie above the cut, and what is above both is covered. The cut discards it."
            )
        flat = ""
        if (face.low == face.high).any():
            flat = " Both objectives fall towards the thick face, so only that face is kept."
        return (
            "Some of what lies above both the floor and the cut is not covered, "
            f"so the box cannot go yet.{flat}"
        )


@cache
def staged_runs(name: str) -> list[Result]:
    make, epsilon, _ = RUNS[name]
    return [
        solve(make(), epsilon, "branch_and_bound", without=AIDS[k:], progress=False)
        for k in range(len(STAGES))
    ]


class AidsLab(Lab):
    """What each aid of branch and bound saves over a whole run."""

    slow = ("problem",)

    def make_controls(self) -> controls.Controls:
        return {
            "aids": controls.counter("aids", 0, len(STAGES) - 1, 0),
            "problem": controls.menu("problem", RUNS),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "On FON, whose Pareto set runs through the inside of the box, which aid saves more?",
            ["monotonicity", "the cut"],
            "the cut",
            "Most boxes lie near that set. There the slopes nearly cancel, which is what the cut needs.",
            reasons={
                "monotonicity": "Near that set the objectives pull apart, so hardly any box is monotone."
            },
            case={"aids": 2},
            task="Add the first two aids, one at a time.",
        )

    def compute(self, v: Values) -> None:
        self.runs = staged_runs(v.problem)

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "How each box was disposed of", "x1", "x2")
        self.left.set(xlim=RUNS[v.problem][2][0], ylim=RUNS[v.problem][2][1])
        label(self.right, f"Evaluations to certify ε = {RUNS[v.problem][1]:g}")
        costs = [run.evaluations for run in self.runs]
        shown = costs if self.revealed else costs[:1]
        self.right.bar_label(self.right.barh(range(len(shown)), shown, color=PALE), fmt="{:,.0f}", padding=3)
        self.right.set_yticks(range(len(STAGES)), STAGES, size=11)
        self.right.set(xlim=(0, 1.25 * max(costs)), ylim=(len(STAGES) - 0.4, -0.6), xticks=[])

    def draw(self, v: Values) -> str:
        stage = v.aids if self.predicted else 0
        run = self.runs[stage]
        counts = []
        low, high = (np.concatenate([step.boxes[end] for step in run.history]) for end in (0, 1))
        fates = np.concatenate([step.fates for step in run.history])
        for name, (kinds, style) in LOOKS.items():
            counts.append(int((rows := np.isin(fates, kinds)).sum()))
            self.canvas.boxes(self.left, name, low[rows], high[rows], **style)
        self.canvas.boxes(self.right, "_now", (0, stage - 0.4), (run.evaluations, stage + 0.4), color=BLUE)
        used = " + ".join(AIDS[:stage]) or "floors alone"
        return (
            f"With {used}: {counts[0]:,} boxes go by their floors, "
            f"{counts[1]:,} are flattened and {counts[2]:,} "
            f"are cut off. That takes {run.evaluations:,} evaluations, the slopes' included."
        )
