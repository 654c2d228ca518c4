"""What accuracy costs: CPOS's presets against a plain grid and against branch and bound."""

from typing import Any

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.certify.pareto_boxes import pareto_boxes
from moo_teach.cpos.rules import ESSENTIAL, PRINTED, WORKING
from moo_teach.cpos.scoring import reference_set
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.cpos.scenes import EXAMPLES, true_set
from moo_teach.labs.cpos.trials import distance, trials
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, label

SEEDS, GENERATIONS = 3, 200
PRESETS = {"PRINTED": PRINTED, "ESSENTIAL": ESSENTIAL, "WORKING": WORKING}
GRID, BOXES = "plain grid", "branch and bound"
LOOKS: dict[str, dict[str, Any]] = {
    "PRINTED": {"color": GREY, "ls": ":"},
    "ESSENTIAL": {"color": ORANGE, "ls": "--"},
    "WORKING": {"color": BLUE},
    GRID: {"color": PURPLE, "marker": "s"},
    BOXES: {"color": GREEN, "marker": "o"},
}
BUDGETS = [round(digit * 10**power) for power in (3, 4, 5) for digit in (3, 10)][:-1]
WIDTHS = np.geomspace(1, 1e-4, 14)  # of the boxes that hold the Pareto set
FLOOR = 1e-7  # smaller errors are drawn here


def error_within(curves: list[Array], budget: int) -> float:
    """The median, over the runs, of the error of the last answer that cost no more than the budget."""
    return float(np.median([np.append(np.inf, error[cost <= budget])[-1] for cost, error in curves]))


class AccuracyLab(Lab):
    """Error against evaluations, for the presets of CPOS, a plain grid, and branch and bound."""

    height = 3.6
    slow = ("example",)

    def make_controls(self) -> controls.Controls:
        return {
            "example": controls.menu("problem", EXAMPLES),
            "budget": controls.stops("evaluations", BUDGETS, BUDGETS[0]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Example 2, with 30,000 evaluations to spend. Which finds the Pareto set more accurately?",
            ["CPOS, which evolves intervals", "a plain grid, filtered once"],
            "a plain grid, filtered once",
            "With one variable, 30,000 evenly spaced points are only 0.0008 apart.",
            reasons={"CPOS, which evolves intervals": "By then CPOS is still clearing away bad intervals."},
            case={"budget": 30_000},
            task="Drag the vertical line to 30,000.",
            tried=lambda v: v.budget >= 30_000,
        )

    def compute(self, v: Values) -> None:
        problem = EXAMPLES[v.example]
        true = true_set(problem)
        self.curves = {
            name: [
                np.array([h.evaluations, [distance(p, true) for p in h.populations]])
                for h in (r.history for r in runs)
            ]
            for name, runs in zip(PRESETS, trials(v.example, list(PRESETS.values()), SEEDS, GENERATIONS))
        }
        sizes = [size - 2 for size in (100, 300, 1000, *BUDGETS)]  # no point then lies on a true end by luck
        self.curves[GRID] = [np.array([sizes, [distance(reference_set(problem, n), true) for n in sizes]])]
        enclosures = [pareto_boxes(problem, width, progress=False) for width in WIDTHS]
        self.curves[BOXES] = [
            np.array([(e.evaluations, distance(np.c_[e.low, e.high], true)) for e in enclosures]).T
        ]

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, x="evaluations", y="error")
        for name, curves in self.curves.items() if self.predicted else ():
            for cost, error in curves:
                self.ax.plot(cost, np.maximum(error, FLOOR), label=name, lw=2, **LOOKS[name])
        least = min(error.min() for curves in self.curves.values() for _, error in curves)
        self.ax.set(xscale="log", yscale="log", xlim=(40, 4e5), ylim=(max(least, FLOOR) / 3, 20))
        self.ax.grid(color="#EEEEEE")

    def draw(self, v: Values) -> str:
        if not self.revealed:  # what a larger budget would buy is still to be found out
            bottom, top = self.ax.get_ylim()
            corners = (v.budget, 1.1 * bottom), (self.ax.get_xlim()[1], top)
            self.canvas.boxes(self.ax, "_unspent", *corners, facecolor="white", lw=0)
        self.canvas.line(self.ax, "_budget", [v.budget] * 2, self.ax.get_ylim(), color=BLACK, lw=1)
        self.handle(self.ax, "the budget", "budget", 8)
        if not self.predicted:
            return "Make your prediction to see each method's error against its evaluations."
        errors = sorted((error_within(curves, v.budget), name) for name, curves in self.curves.items())
        listed = "; ".join(
            f"{name} {f'{error:.1g}' if error < np.inf else 'no answer'}" for error, name in errors
        )
        return (
            f"The error after at most {display.count(v.budget, 'evaluation')}, best first: {listed}. Each "
            f"CPOS preset has {SEEDS} curves, one for each seed, and its figure is their median."
        )
