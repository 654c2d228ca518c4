"""A feasible set with a thin, detached piece: a grid can miss it, and boxes cannot."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from moo_teach import display
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.constraints.lake import CIRCLE
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PALE, RED, label
from moo_teach.problem import Problem

MAINLAND = [(6, 4), (3, 4), (6, 1)]
LAND: dict[str, Any] = dict(facecolor=GREEN + "55", edgecolor=GREEN, lw=1.5)
ISLAND = Problem(
    ["x", "y"],
    {"x": (0, 6), "y": (0, 4)},
    where={"mainland": "7 - x - y", "island": "((x - 1.6)/0.9)^2 + ((y - 1)/0.09)^2 - 1"},
    constraints="min(mainland, island) <= 0",
)


def draw_land(ax: Axes, title: str, **style: Any) -> None:
    label(ax, title, "x = f1", "y = f2")
    ax.set(xlim=(-0.15, 6.15), ylim=(-0.15, 4.15))
    ax.fill(*np.transpose(MAINLAND), label="the feasible set", **LAND | style)
    ax.fill(*((1.6, 1) + CIRCLE * (0.9, 0.09)).T, **LAND | style)


class IslandLab(Lab):
    """A grid that is fine enough for the box can still miss a thin piece of the feasible set."""

    height = 3.6
    slow = ("epsilon",)

    def make_controls(self) -> controls.Controls:
        return {"epsilon": controls.stops("ε", [0.08, 0.12, 0.15, 0.21, 0.26, 0.31, 0.4, 0.6], 0.4)}

    def make_guess(self) -> Choice:
        return Choice(
            "This grid is fine enough for ε = 0.4. Are its best feasible points ε-efficient?",
            ["yes", "no"],
            "no",
            "No grid point lands on the island, and the island beats them all by more than ε.",
            reasons={"yes": "A grid point is near every x, but it need not be a feasible one."},
            case={},
            task="Look for a grid point on the island. Then press Reveal.",
        )

    def compute(self, v: Values) -> None:
        self.result = solve(ISLAND, v.epsilon, "exhaustive", lipschitz=1, progress=False)

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        draw_land(self.ax, "Both coordinates are minimised")

    def draw(self, v: Values) -> str:
        assert self.result.plan
        c = self.canvas
        grid = self.result.plan.grid
        X = self.result.X
        points = grid.points(np.arange(grid.size))
        c.line(self.ax, "grid point", *points.T, ".", color=GREY, ms=4)
        opening = (
            f"For ε = {v.epsilon:g} the grid has {grid.size:,} points, and every x is less than ε from one"
        )
        if not self.revealed:
            return f"{opening}. Only those on green land are feasible."
        shore = (1.6, 1) + CIRCLE * (0.9, 0.09)
        gains = (X[:, None] - shore).min(axis=2)
        worst, rival = np.unravel_index(gains.argmax(), gains.shape)
        c.line(self.ax, "best feasible grid points", *X.T, "o", color=BLUE, ms=8)
        c.line(
            self.ax,
            "the worst of them, and what beats it",
            *np.transpose([X[worst], shore[rival]]),
            "X--",
            color=RED,
            ms=9,
        )
        gain = display.rounded_down(max(gains.max(), 0), 2)
        if X[:, 0].min() > 2.6:
            return (
                f"{opening}. None is on the island, "
                f"which beats a returned point by {gain} in both objectives."
            )
        return f"{opening}. This grid happens to hit the island, so the worst is beaten by only about {gain}."


class LandBoxesLab(Lab):
    """Interval arithmetic sorts boxes into feasible, infeasible and in doubt, and never loses the island."""

    height = 3.6
    playable = "halvings"
    pace = 600

    def make_controls(self) -> controls.Controls:
        return {"halvings": controls.counter("halvings", 0, 13, 0)}

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        model = ISLAND.model
        draw_land(
            self.ax, "What interval arithmetic proves about g", facecolor="none", edgecolor=BLACK, zorder=5
        )
        doubt = model.box
        self.stages = [(doubt.take(slice(0)), doubt.take(slice(0)), doubt)]
        for _ in range(self.controls["halvings"].max):
            inside, outside, doubt = self.stages[-1]
            doubt = doubt.halves(doubt.shares(model.widths))
            lo, hi = (end[:, -1] for end in model.program.enclose(*doubt))
            stage = inside.join(doubt.take(hi <= 0)), outside.join(doubt.take(lo > 0))
            self.stages.append((*stage, doubt.take((lo <= 0) & (hi > 0))))

    def draw(self, v: Values) -> str:
        c = self.canvas
        (inside, outside, doubt) = self.stages[v.halvings]
        c.boxes(self.ax, "proved infeasible", *outside, facecolor="none", edgecolor=PALE, lw=0.8)
        c.boxes(
            self.ax, "proved feasible", *inside, facecolor=GREEN + "88", edgecolor=GREEN, hatch="//", lw=0.8
        )
        c.boxes(self.ax, "in doubt: to be halved", *doubt, facecolor=ORANGE + "77", edgecolor=RED, lw=0.6)
        shares = [(boxes.high - boxes.low).prod(axis=1).sum() / 24 for boxes in (outside, inside, doubt)]
        return (
            f"After {display.count(v.halvings, 'halving')}, "
            f"{shares[0]:.0%} of the area is proved infeasible, "
            f"{shares[1]:.0%} is proved feasible, and {shares[2]:.0%} is in doubt. "
            "A box that touches the island "
            "is never proved infeasible, so the island cannot be lost."
        )
