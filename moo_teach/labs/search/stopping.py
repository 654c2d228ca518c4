"""The bound (15) beside the exact law, on a large grid."""

from functools import cache

import numpy as np

from moo_teach.arrays import Array
from moo_teach.epsilon.stopping import success_probability, t_min
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, GREY, RED, label

MINIMAL = 20
SIZES = [100_000, 50_000, 20_000, 10_000, 5000, 2000, 1000]
DELTAS = [0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999, 0.9999]
DRAWS_PER_POINT = np.linspace(0.25, 22, 88)


@cache
def exact_law(N: int) -> Array:
    return np.array([success_probability(MINIMAL, N, 1, int(draws)) for draws in N * DRAWS_PER_POINT])


class StoppingLab(Lab):
    """The bound (15) beside the exact chance of success, on a large grid."""

    def make_controls(self) -> controls.Controls:
        return {
            "delta": controls.stops("δ", DELTAS, 0.99),
            "M": controls.stops("M", [20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 100_000], 10_000),
            "r": controls.stops("population r", [10, 20, 50, 100, 200, 500], 200),
            "beta": controls.stops("β = 1/N", [1 / N for N in SIZES], 1 / 10_000),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Raising δ from 0.99 to 0.9999 makes a failure 100 times rarer. How much longer is the run?",
            ["less than twice", "about 10 times", "about 100 times"],
            "less than twice",
            "The bound on a miss falls exponentially with t. Here the run grows by a third.",
            reasons={
                "about 10 times": "Each factor of 10 adds a fixed time. It does not multiply the time.",
                "about 100 times": "That would be so if the chance of a miss fell only like 1/t.",
            },
            case={"delta": 0.9999},
            task="Note t_min, and then raise δ to 0.9999.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        across = "draws for each grid point, rt/N"
        label(self.left, f"Success: all {MINIMAL} minimal points are seen", across, "probability")
        label(self.right, "Failure, on a log scale", across, "probability")
        self.left.set(xlim=(0, 22), ylim=(-0.03, 1.05))
        self.right.set(yscale="log", xlim=(0, 22), ylim=(1e-6, 1.5))
        self.right.minorticks_off()
        if not self.revealed:
            scenes.veil(self.right)

    def draw(self, v: Values) -> str:
        c = self.canvas
        N = round(1 / v.beta)
        stop = t_min(v.M, v.r, v.delta, v.beta)
        bound = np.maximum(1 - v.M * (1 - v.beta) ** (N * DRAWS_PER_POINT), 0)
        views = [(self.left, lambda p: p), (self.right, lambda p: 1 - p)]
        for ax, view in views if self.revealed else views[:1]:
            c.line(ax, "exact law", DRAWS_PER_POINT, view(exact_law(N)), color=BLUE, lw=3)
            c.line(ax, "bound (15)", DRAWS_PER_POINT, view(bound), "--", color=RED, lw=2)
            c.line(ax, "_delta", ax.get_xlim(), [view(v.delta)] * 2, ":", color=GREY)
            c.line(ax, "t_min: the bound reaches δ", stop * v.r / N, view(v.delta), "o", color=BLACK, ms=8)
        if self.revealed:
            self.handle(self.right, "δ", stop * v.r / N, 1 - v.delta, self.delta_at, "y")
        missed = 1 - success_probability(MINIMAL, N, v.r, stop)
        return (
            f"The grid has N = {N:,} points, m = {MINIMAL} of them minimal. Knowing only that there are at "
            f"most M = {v.M:,}, the bound reaches δ = {v.delta:g} at t_min = {stop:,}. That is "
            f"{stop * v.r / N:.1f} draws for each grid point. The exact chance of failure is "
            f"about 1 in {float(f'{1 / missed:.2g}'):,.10g}."
        )

    def delta_at(self, x: float, y: float) -> dict[str, float]:
        return {"delta": DELTAS[nearest(self.right, [(0, 1 - delta) for delta in DELTAS], 0, y)]}
