"""From ε to η, the grid, t_min and the Pareto points."""

import numpy as np

from moo_teach import display
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLUE, PALE, strokes

STOPS = {
    "POL": [2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 14, 16],
    "FON in 2 variables": [0.08, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7],
}


class PipelineLab(Lab):
    """The whole method at once: from ε to η, the grid, t_min and the points found."""

    slow = ("problem",)

    def make_controls(self) -> controls.Controls:
        return {"epsilon": controls.stops("ε", STOPS["POL"], 6), "problem": controls.menu("problem", STOPS)}

    def make_guess(self) -> Choice:
        return Choice(
            "If you halve ε, about how many times as many points will the grid have?",
            ["2", "4", "8"],
            "4",
            "Each of the two sides needs twice as many steps.",
            reasons={
                "2": "That would be so with one variable, and here there are two.",
                "8": "That would be so with three variables, and here there are two.",
            },
            case={"epsilon": 3},
            task="Note the size of the grid at ε = 6, and then move ε to 3.",
        )

    def compute(self, v: Values) -> None:
        controls.restock(self.controls["epsilon"], STOPS[v.problem])
        self.results = {
            e: solve(scenes.named(v.problem), e, seed=0, progress=False) for e in STOPS[v.problem]
        }

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        scenes.plane(self.left, scenes.named(v.problem), "Decision space: the grid")
        scenes.front(self.right, v.problem, margin=0.25)

    def draw(self, v: Values) -> str:
        result = self.results[v.epsilon]
        c = self.canvas
        plan = result.plan
        assert plan is not None
        (a, b) = plan.grid.lower
        (d, e) = plan.grid.upper
        shape = plan.grid.shape
        c.line(self.left, "_rows", *strokes(a, d, np.linspace(b, e, shape[1])), color=PALE, lw=0.7)
        c.line(self.left, "_columns", *strokes(b, e, np.linspace(a, d, shape[0]))[::-1], color=PALE, lw=0.7)
        for ax, points in ((self.left, result.X), (self.right, result.F)):
            c.line(ax, "points found", *points.T, "o", color=BLUE, ms=5)
        return (
            f"The proved Lipschitz constants are K = {display.rounded_up(plan.lipschitz)}. With ε = "
            f"{v.epsilon:g} they give η = {display.rounded_down(plan.eta, 3)} and a grid of "
            f"{shape[0]} × {shape[1]} = "
            f"{plan.grid.size:,} points. Random search may stop at t_min = {result.iterations:,}. It "
            f"found {display.count(len(result.X), 'point')}; with probability at least 0.99, nothing in "
            "the whole box beats any of them by ε in both objectives."
        )
