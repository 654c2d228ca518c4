"""Branch and bound, generation by generation."""

import numpy as np

from moo_teach import display
from moo_teach.certify.search import AIDS
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.methods import solve
from moo_teach.plots import BLUE, GREY, ORANGE, RED

STOPS = {
    "POL": [0.5, 1, 2, 4],
    "FON in 2 variables": [0.03, 0.05, 0.1, 0.2],
    "ZDT3 in 2 variables": [0.03, 0.05, 0.1, 0.2],
}


class BoxesLab(Lab):
    """Branch and bound, generation by generation: which boxes are discarded, and which are halved."""

    slow = ("problem", "epsilon")
    playable = "generation"
    pace = 700

    def make_controls(self) -> controls.Controls:
        return {
            "generation": controls.counter("generation", 0, 8, 0),
            "epsilon": controls.stops("ε", STOPS["POL"], 1),
            "problem": controls.menu("", STOPS, 170),
        }

    def compute(self, v: Values) -> None:
        controls.restock(self.controls["epsilon"], STOPS[v.problem])
        self.problem = scenes.named(v.problem)
        self.history = solve(self.problem, self.values.epsilon, "branch_and_bound", without=AIDS).history
        self.floors = [self.problem.model.enclose(generation.boxes).lo for generation in self.history]
        self.controls["generation"].max = len(self.history) - 1

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        scenes.plane(self.left, self.problem, "Decision space (white: discarded earlier)")
        scenes.front(self.right, v.problem, margin=0.3)

    def draw(self, v: Values) -> str:
        c = self.canvas
        now = self.history[v.generation]
        shifted = self.floors[v.generation] + v.epsilon
        c.boxes(
            self.left,
            "discarded now",
            *now.boxes.take(now.discarded),
            facecolor="#E4E4E4",
            edgecolor=GREY,
            lw=0.5,
        )
        c.boxes(
            self.left,
            "to be halved",
            *now.boxes.take(~now.discarded),
            facecolor=ORANGE,
            edgecolor=RED,
            lw=0.8,
        )
        c.line(self.left, "kept points", *now.X.T, "o", color=BLUE, ms=3)
        c.line(self.right, "floor + ε, beaten", *shifted[now.discarded].T, "x", color=GREY, ms=5)
        c.line(self.right, "floor + ε, not beaten", *shifted[~now.discarded].T, "s", color=RED, ms=4)
        F = self.problem.evaluate(now.X)
        c.line(
            self.right,
            "_kept",
            *F[np.argsort(F[:, 0])].T,
            "o-",
            color=BLUE,
            ms=3,
            lw=1,
            drawstyle="steps-post",
        )
        fate = (
            f"Boxes left to halve: {now.remaining}."
            if now.remaining
            else f"None is left, so the kept points are {v.epsilon:g}-efficient."
        )
        return (
            f"Generation {v.generation} examines {display.count(now.examined, 'box')} and discards "
            f"{now.examined - now.remaining}: those whose floor + ε lies above and right of a kept point. "
            f"{fate} So far: {display.count(len(F), 'kept point')} and {now.evaluations:,} evaluations."
        )
