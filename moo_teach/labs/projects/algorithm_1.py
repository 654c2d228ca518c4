"""A student's Algorithm 1 beside the library's, on the paper's SCH run and with the same draws."""

from typing import Any

import numpy as np

from moo_teach import display
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.projects.steps import ProjectLab
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, ORANGE, PALE, label
from moo_teach.problems import sch
from moo_teach.progress import progress_bar

# The settings that Rahmo and Studniarski print.
EPSILON = (50, 50)
K = (2004, 2004)
DIVISIONS = 64_000
POPULATION = 200
DELTA = 0.99
LOW = -1000
HIGH = 1000


def _objectives(x: Any) -> tuple[Any, Any]:
    return x[0] ** 2, (x[0] - 2) ** 2


def _numbers(X: Any) -> list[int]:
    """Which grid points these are. Two right grids may differ in their last digits."""
    return np.rint((np.ravel(X) - LOW) * DIVISIONS / (HIGH - LOW)).astype(int).tolist()


class YourAlgorithm1(ProjectLab):
    """Run your own Algorithm 1 beside the library's. Give it your seven functions, in order."""

    steps = {
        "A1": "dominates", "A2": "eta", "A3": "fine_enough", "A4": "grid", "A5": "t_min", "A6": "update",
        "A7": "algorithm_1",
    }  # fmt: skip
    slow = ("seed",)

    def make_controls(self) -> controls.Controls:
        return {
            "seed": controls.counter("seed", 0, 9, 0),
            "t": controls.counter("iteration", 0, 1, 1, wide=True),
        }

    def compute(self, v: Values) -> None:
        self.ours = solve(
            sch(), EPSILON, delta=DELTA, population=POPULATION, lipschitz=K, divisions=DIVISIONS, seed=v.seed,
            progress=False,
        )  # fmt: skip
        last = self.ours.iterations
        self.controls["t"].max = last
        self.controls["t"].value = last
        if self.missing:
            return
        self.eta = self.yours.eta(EPSILON, K)
        self.fine = self.yours.fine_enough([LOW], [HIGH], [DIVISIONS], self.eta)
        self.points = sorted(map(tuple, self.yours.grid([LOW], [HIGH], [DIVISIONS])))
        times = iter(range(last + 1))
        with progress_bar(last, "iterations", wanted=False) as reached:

            def draw(points: list[Any], r: int) -> list[Any]:
                reached(t := next(times))
                return [points[i] for i in _numbers(self.ours.history.population(t))]

            self.archives = self.yours.algorithm_1(_objectives, self.points, POPULATION, DELTA, draw)

    def backdrop(self, v: Values) -> None:
        self.front, self.sizes = self.canvas.figure.subplots(1, 2)
        label(self.front, "The archive's images", "f1", "f2")
        self.front.plot(*_objectives((np.linspace(-1, 3),)), color=PALE)
        self.front.set(xlim=(-0.3, 5), ylim=(-0.3, 5))
        if self.missing:
            return self.checklist(self.sizes)
        times = np.linspace(0, self.ours.iterations, 150).astype(int)
        label(self.sizes, "The archive's size", "iteration", "points")
        self.sizes.plot(
            times, [len(self.ours.history.archive(t)) for t in times], color=ORANGE, lw=7, alpha=0.5
        )
        self.sizes.plot(list(map(len, self.archives)), color=BLUE)

    def draw(self, v: Values) -> str:
        c = self.canvas
        ours = self.ours.history.archive(v.t)
        c.line(self.front, "ours (wide)", *_objectives(ours.T), "o", color=ORANGE, ms=10, alpha=0.5, mew=0)
        if self.missing:
            return f"Our archive has {display.count(len(ours), 'point')}. {self.what_is_missing()}"
        yours = np.array(sorted(self.archives[v.t]))
        c.line(self.front, "yours (narrow)", *_objectives(yours.T), "o", color=BLUE, ms=3)
        c.line(self.sizes, "_now", v.t, len(yours), "o", color=BLACK)
        self.handle(self.sizes, "the iteration", "t", len(yours))
        same = "the very same as ours" if _numbers(yours) == _numbers(ours) else f"unlike our {len(ours)}"
        return (
            f"Your code finds η = {self.eta:.5f}, a grid of {display.count(len(self.points), 'point')} that "
            f"is {'' if self.fine else 'not '}fine enough, and t_min = {len(self.archives) - 1}. At "
            f"iteration {v.t} your archive has {display.count(len(yours), 'point')}, {same}."
        )
