"""A student's CPOS beside the library's, from the same thirty intervals."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from moo_teach import display
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.loop import cpos, random_intervals
from moo_teach.cpos.rules import ESSENTIAL
from moo_teach.cpos.scoring import endpoint_error
from moo_teach.cpos.settings import domain_of, settings_for
from moo_teach.cpos.solution import Solution
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.projects.steps import ProjectLab
from moo_teach.plots import label, padded
from moo_teach.problem import Problem

SIGMA, SIZE, SAMPLES, PATIENCE, LIMIT = 0.1, 30, 200, 40, 1000

Pair = tuple[float, float]


class Tools:
    """The parts of CPOS that draw random numbers or evaluate the objectives."""

    def __init__(self, problem: Problem, seed: int) -> None:
        settings = settings_for(problem, SIGMA, ESSENTIAL, SAMPLES)
        rng = np.random.default_rng(seed)
        self._evolution = Evolution(settings, random_intervals(settings.domain, SIZE, rng), rng)
        self.first = {(low, high) for low, high in self._evolution.population}

    def vary(self, population: Iterable[Pair]) -> set[Pair]:
        self._evolution.population = sorted(Solution(*pair) for pair in population)
        self._evolution.vary()
        return {(low, high) for low, high in self._evolution.population}

    def cut(self, solution: Pair) -> tuple[float, bool]:
        x = float(self._evolution.rng.uniform(*solution))
        return x, self._evolution.survey.is_dominated(x)

    def verdicts(self, population: Iterable[Pair]) -> dict[Pair, list[bool]]:
        self._evolution.look_at(sorted(Solution(*pair) for pair in population))
        return {(low, high): bad.tolist() for (low, high), bad in self._evolution.survey.verdicts.items()}


class YourCpos(ProjectLab):
    steps = {"C1": "degree", "C2": "split", "C3": "merge", "C4": "vanish", "C5": "generation", "C6": "cpos"}
    slow, playable = ("example", "seed"), "generation"

    def make_controls(self) -> controls.Controls:
        return {
            "example": controls.menu("problem", scenes.EXAMPLES, 190),
            "seed": controls.counter("seed", 0, 9, 0),
            "generation": controls.counter("generation", 0, 1, 1),
        }

    def compute(self, v: Values) -> None:
        self.problem = scenes.EXAMPLES[v.example]
        ours = cpos(self.problem, SIGMA, v.seed, rules=ESSENTIAL, progress=False)
        self.histories: dict[str, Any] = {"Ours": ours.history.populations}
        if not self.missing:
            tools = Tools(self.problem, v.seed)
            self.histories["Yours"] = self.yours.cpos(tools.first, tools, PATIENCE, LIMIT)
        self.controls["generation"].max = max(map(len, self.histories.values())) - 1
        self.controls["generation"].value = self.controls["generation"].max

    def backdrop(self, v: Values) -> None:
        self.axes = self.canvas.figure.subplots(1, 2)
        for ax, title in zip(self.axes, self.histories):
            label(ax, title, "x")
            scenes.shade_true_set(ax, self.problem)
            ax.set(xlim=padded(domain_of(self.problem), 0.02), ylim=(0, 1), yticks=[])
        if self.missing:
            self.checklist(self.axes[1])

    def draw(self, v: Values) -> str:
        reports, true = [], scenes.true_set(self.problem)
        for ax, (whose, history) in zip(self.axes, self.histories.items()):
            now = sorted(history[generation := min(v.generation, len(history) - 1)])
            scenes.bars(self.canvas, ax, "solution", now, np.linspace(1, 0, len(now) + 2)[1:-1], lw=3)
            report = f"{whose}, at generation {generation}: {display.count(len(now), 'solution')}"
            if len(now) == len(true):
                listed = (
                    f" ({', '.join(scenes.written(Solution(*s)) for s in now)})" if whose == "Yours" else ""
                )
                report += f"{listed}, worst end off by {display.rounded_up(endpoint_error(now, true), 2)}"
            reports.append(f"{report}.")
        return " ".join([*reports, *([self.what_is_missing()] if self.missing else [])])
