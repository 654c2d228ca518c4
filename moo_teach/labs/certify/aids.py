"""What each aid of branch and bound removes: in one box, and over a whole run."""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from moo_teach import problems
from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify import discard
from moo_teach.certify.cut import balance, weighted_floor
from moo_teach.certify.enclosure import Enclosure, enclose_batch, with_slopes
from moo_teach.certify.incumbents import Incumbents
from moo_teach.certify.search import AIDS, COVERED, CUT, FLATTENED, INFEASIBLE
from moo_teach.certify.space import Space
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PALE, PURPLE, RED, label
from moo_teach.problem import Problem
from moo_teach.result import Result


class Setting(NamedTuple):
    """A problem, the ε to certify on it, and the part of its plane that is drawn."""

    make: Callable[[], Problem]
    epsilon: float
    xlim: tuple[float, float]
    ylim: tuple[float, float]


FAR = 20  # a value well beyond the picture of objective space
DOTS = 14  # along each side of the box: enough to show the shape of its image
TOWNS = Problem(["x^2 + y^2", "(x - 2)^2 + y^2"], {"x": (-1, 3), "y": (-1.2, 1.2)})
STAGES = ["floors alone", "+ monotonicity", "+ cut", "+ filling", "+ splitting"]
RUNS = {
    "FON in 2 variables": Setting(lambda: problems.fon(2), 0.01, (-1.6, 1.6), (-1.6, 1.6)),
    "ZDT1 in 2 variables": Setting(lambda: problems.zdt1(2), 0.01, (-0.02, 1.02), (-0.02, 1.02)),
    "Binh–Korn": Setting(problems.binh_korn, 0.4, (-0.1, 5.1), (-0.1, 3.1)),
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
        road = np.linspace([0, 0], [2, 0], 81)  # the Pareto set
        self.space = Space(TOWNS.model, False)
        self.incumbents = Incumbents(road, TOWNS.model.enclose(Boxes(road, road)).hi)
        self.left.plot(*road.T, "-", color=BLUE, lw=3, label="kept points")
        label(self.right, "Objective space", "f1", "f2")
        steps = self.incumbents.upper_bounds - self.epsilon
        f1 = [*steps[:, 0], FAR]
        f2 = [*steps[:, 1], steps[-1, 1]]
        self.right.fill_between(f1, f2, FAR, step="post", color=BLUE, alpha=0.15, lw=0, label="covered")
        self.right.set(xlim=(0.4, 2.2), ylim=(0.4, 2.2))

    @np.errstate(all="ignore")
    def draw(self, v: Values) -> str:
        centre = np.array([[v.x, v.y]])
        box = Boxes(centre - v.size / 2, centre + v.size / 2)
        plain, _, _, slots = enclose_batch(self.space, box, extra=np.empty((0, 2)))
        sloped = with_slopes(self.space, plain, slots)
        face = discard.flatten(sloped, slack=np.zeros(2))
        flattened = bool((face.low == face.high).any())
        self.draw_box(box, face if flattened else box.take(slice(0)))
        self.draw_floor(plain.lower_bounds[0])
        self.draw_cut(sloped, plain.lower_bounds[0])

        if discard.covered(plain.lower_bounds, self.incumbents, self.epsilon)[0]:
            return (
                "The floor's corner lies in the covered region, so the plain test already discards this box."
            )
        if discard.cut_off(sloped, self.incumbents, self.epsilon)[0]:
            return (
                "The floor's corner sticks out of the covered region, so the plain test keeps this box. But "
                "its values also lie above the cut, and what is above both is covered. The cut discards it."
            )
        story = "Some of what lies above both the floor and the cut is not covered, so the box cannot go yet."
        if flattened:
            story += " Both objectives fall towards the thick face, so only that face is kept."
        return story

    def draw_box(self, box: Boxes, faces: Boxes) -> None:
        """The box and its best face, if it has one, on the left; some of its values on the right."""
        self.canvas.boxes(self.left, "_box", *box, facecolor=ORANGE + "88", edgecolor=RED)
        self.canvas.boxes(self.left, "its best face", *faces, fill=False, edgecolor=BLACK, lw=4)
        self.handle(self.left, "the box", "x", "y")
        shares = np.linspace(0, 1, DOTS)
        unit_square = np.array(list(product(shares, shares)))
        values = TOWNS.evaluate(box.low + unit_square * (box.high - box.low))
        self.canvas.line(self.right, "the box's values", *values.T, ".", color=ORANGE, ms=5)

    def draw_floor(self, floor: Array) -> None:
        f1 = [floor[0], floor[0], FAR]
        f2 = [FAR, floor[1], floor[1]]
        self.canvas.line(self.right, "floor", f1, f2, "s:", color=RED, markevery=[1], lw=2)

    def draw_cut(self, enclosure: Enclosure, floor: Array) -> None:
        """The line w·f = level, drawn to both sides of its point that is nearest to the floor."""
        weights = balance(enclosure)
        level = weighted_floor(enclosure, weights)[0]
        w = weights[:, 0]
        nearest = floor + (level - floor @ w) * w / (w @ w)
        along = np.array([w[1], -w[0]]) / np.linalg.norm(w)
        ends = np.array([nearest - FAR * along, nearest + FAR * along])
        self.canvas.line(self.right, "cut", *ends.T, "-", color=GREEN, lw=2.5)


@cache
def staged_runs(name: str) -> list[Result]:
    setting = RUNS[name]
    return [
        solve(setting.make(), setting.epsilon, "branch_and_bound", without=AIDS[k:], progress=False)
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
        setting = RUNS[v.problem]
        self.left.set(xlim=setting.xlim, ylim=setting.ylim)
        label(self.right, f"Evaluations to certify ε = {setting.epsilon:g}")
        costs = [run.evaluations for run in self.runs]
        shown = costs if self.revealed else costs[:1]
        bars = self.right.barh(range(len(shown)), shown, color=PALE)
        self.right.bar_label(bars, fmt="{:,.0f}", padding=3)
        self.right.set_yticks(range(len(STAGES)), STAGES, size=11)
        self.right.set(xlim=(0, 1.25 * max(costs)), ylim=(len(STAGES) - 0.4, -0.6), xticks=[])

    def draw(self, v: Values) -> str:
        stage = v.aids if self.predicted else 0
        run = self.runs[stage]
        counts = []
        low = np.concatenate([step.boxes[0] for step in run.history])
        high = np.concatenate([step.boxes[1] for step in run.history])
        fates = np.concatenate([step.fates for step in run.history])
        for name, (kinds, style) in LOOKS.items():
            rows = np.isin(fates, kinds)
            counts.append(int(rows.sum()))
            self.canvas.boxes(self.left, name, low[rows], high[rows], **style)
        self.canvas.boxes(self.right, "_now", (0, stage - 0.4), (run.evaluations, stage + 0.4), color=BLUE)
        by_floor, flattened, cut_off = counts
        used = " + ".join(AIDS[:stage]) or "floors alone"
        return (
            f"With {used}: {by_floor:,} boxes go by their floors, {flattened:,} are flattened and "
            f"{cut_off:,} are cut off. That takes {run.evaluations:,} evaluations, the slopes' included."
        )
