"""Four objectives: narrow the designs down in parallel coordinates."""

import numpy as np

from moo_teach import display
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, PALE, RED, label
from moo_teach.problem import Problem

TUBE = Problem(
    ["7.85e-3 (b h - bi hi)", "19.05e6/(b h^3 - bi hi^3)", "19.05e6/(h b^3 - hi bi^3)", "0.002 (b + h)"],
    {"b": (70, 100), "h": (70, 100), "t": (2, 6)},
    where={"bi": "b - 2t", "hi": "h - 2t"},
    labels=["mass (kg)", "sag (mm)", "sway (mm)", "paint (m²)"],
)
LIMITS = {
    "mass": (5, 13, 0.25),
    "sag": (0.5, 2.5, 0.05),
    "sway": (0.5, 2.5, 0.05),
    "paint": (0.28, 0.4, 0.005),
}
SCALE_GAP = 0.07  # between an axis and its numbers
WHITE_GROUND = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}


class ParallelLab(Lab):
    """Narrow down designs with four objectives, by limits in parallel coordinates."""

    def make_controls(self) -> controls.Controls:
        return {name: controls.slider(f"{name} ≤", *scale, scale[1]) for name, scale in LIMITS.items()}

    def make_guess(self) -> Choice:
        return Choice(
            "Between the first two axes, most lines cross. What does that tell you?",
            ["mass and sag conflict", "mass and sag agree", "some designs are dominated"],
            "mass and sag conflict",
            "Two lines cross when one design is better on the left axis and the other on the right one.",
            reasons={
                "mass and sag agree": "Then a line that starts low would stay low, and few would cross.",
                "some designs are dominated": "A dominated design's line never passes below its rival's.",
            },
            case={"mass": 7},
            task="Drag the limit on mass down to 7 kg, and see where the blue lines meet the next axis.",
            tried=lambda v: v.mass <= 7,
        )

    def compute(self, v: Values) -> None:
        self.result = solve(TUBE, (2, 0.45, 0.45, 0.03), "branch_and_bound", progress=False)
        self.low, self.high = np.array(list(LIMITS.values())).T[:2]
        self.heights = (self.result.F - self.low) / (self.high - self.low)

    def backdrop(self, v: Values) -> None:
        self.ax = ax = self.canvas.figure.subplots()
        label(ax, "One line for each design. Lower is better on every axis")
        ax.set(xlim=(-0.3, 3.3), ylim=(-0.06, 1.08), yticks=[])
        ax.set_xticks(range(4), TUBE.labels, size=12)
        ax.spines[:].set_visible(False)
        ax.plot(self.heights.T, color=PALE, lw=0.8)
        for i in range(len(LIMITS)):
            ax.plot([i, i], [0, 1], color=BLACK, lw=1.5)

    def draw_scales(self) -> None:
        """The numbers go over the lines. Those of the inner axes need a white ground to be read there."""
        last = len(LIMITS) - 1
        for i, (low, high) in enumerate(zip(self.low, self.high)):
            x, side = (i + SCALE_GAP, "left") if i == last else (i - SCALE_GAP, "right")
            ground = WHITE_GROUND if 0 < i < last else None
            for share in (0, 0.25, 0.5, 0.75, 1):
                words = f"{low + share * (high - low):.3g}"
                self.canvas.text(
                    self.ax, f"scale {i} {share}", x, share, words, ha=side, va="center", bbox=ground
                )

    def draw(self, v: Values) -> str:
        limits = np.array([getattr(v, name) for name in LIMITS])
        rows = np.flatnonzero((limits >= self.result.F).all(axis=1))
        tops = (limits - self.low) / (self.high - self.low)
        lines = np.column_stack([self.heights[rows], np.full(len(rows), np.nan)])
        self.canvas.line(
            self.ax,
            "within all the limits",
            np.tile(range(5), len(rows)),
            lines.ravel(),
            color=BLUE,
            lw=1,
            alpha=0.7,
        )
        self.draw_scales()
        self.canvas.line(self.ax, "limit", range(4), tops, "v", color=RED, mec=BLACK, ms=11)
        for i, name in enumerate(LIMITS):
            self.handle(
                self.ax, f"the limit on {name}", i, tops[i],
                lambda x, y, i=i, name=name: {name: self.low[i] + y * (self.high[i] - self.low[i])},  # type: ignore[misc]
                along="y",
            )  # fmt: skip
        if not len(rows):
            return "None of these designs meets all the limits. Raise one of them."
        b, h, t = self.result.X[rows[self.result.F[rows, 0].argmin()]]
        return (
            f"{len(rows)} of {display.count(len(self.heights), 'design')} left. The lightest of them is "
            f"{b:.0f} mm wide and {h:.0f} mm tall, with a wall of {t:.1f} mm, "
            f"and weighs {self.result.F[rows, 0].min():.1f} kg."
        )
