"""A run from thirty intervals, drawn one above another."""

import numpy as np

from moo_teach import display
from moo_teach.cpos.loop import cpos
from moo_teach.cpos.rules import ESSENTIAL
from moo_teach.cpos.scoring import endpoint_error
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.scenes import EXAMPLES
from moo_teach.plots import BLACK, BLUE, label


class PopulationLab(Lab):
    """Play a run from thirty intervals, and watch one group form in each Pareto region."""

    height = 3.6
    slow = ("example", "sigma", "seed")
    playable = "generation"
    pace = 400

    def make_controls(self) -> controls.Controls:
        return {
            "example": controls.menu("problem", EXAMPLES),
            "sigma": controls.stops("σ", [0.05, 0.1, 0.3], 0.1),
            "seed": controls.counter("seed", 0, 9, 0),
            "generation": controls.counter("generation", 0, 1, 0, wide=True),
        }

    def compute(self, v: Values) -> None:
        self.problem = EXAMPLES[v.example]
        self.run = cpos(self.problem, v.sigma, v.seed, rules=ESSENTIAL, progress=False)
        self.controls["generation"].max = self.run.generations

    def backdrop(self, v: Values) -> None:
        panels = self.canvas.figure.subplot_mosaic("ac;bc", width_ratios=[3, 1], height_ratios=[1, 3])
        self.ax, self.sizes, problem = panels["b"], panels["c"], self.problem
        scenes.curves_over(panels["a"], self.ax, problem, (problem.lower[0], problem.upper[0]))
        self.ax.set(ylim=(0, 1), ylabel="solutions, left to right")
        label(self.sizes, "Population size", "generation")
        self.sizes.plot([len(population) for population in self.run.history.populations], color=BLUE)
        self.sizes.set_xscale("symlog", linthresh=1, linscale=0.3)
        self.sizes.set_xticks([0, 10, 100], ["0", "10", "100"])
        self.sizes.set(xlim=(0, self.run.generations), ylim=(0, None))

    def draw(self, v: Values) -> str:
        now, true = self.run.history.populations[v.generation], scenes.true_set(self.problem)
        scenes.bars(
            self.canvas, self.ax, "solution", now, 1 - (np.arange(len(now)) + 1) / (len(now) + 1), lw=2.5
        )
        self.canvas.line(self.sizes, "_now", v.generation, len(now), "o", color=BLACK, clip_on=False)
        self.handle(self.sizes, "the generation", "generation", len(now))
        story = (
            f"Generation {v.generation}: {display.count(len(now), 'solution')} for "
            f"{display.count(len(true), 'region')}."
        )
        if len(now) == len(true):
            story += f" The worst end is off by {display.rounded_up(endpoint_error(now, true), 2)}."
        if v.generation == self.run.generations:
            story += (
                " Nothing has changed for 40 generations."
                if self.run.stopped == "stable"
                else " That is the limit."
            )
        return story
