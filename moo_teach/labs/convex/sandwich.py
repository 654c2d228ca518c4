"""Chords above the front and supporting lines below it close in on it."""

from itertools import islice, pairwise

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.convex.plain import closing_in
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, label

MOST_SOLVES = 17  # four rounds of halving, after the two ends
FAR = 9
TIE = 1e-9  # depths this close differ only by rounding


def best_for(w: Array) -> Array:
    """For f = (x², (x − 2)²) and weights that add up to 1, the weighted sum is least at x = 2·w₂."""
    x = 2 * w[1]
    return np.array([x**2, (x - 2) ** 2])


def triangles(weights_on_f1: list[float]) -> tuple[Array, Array]:
    """Between neighbouring points: the triangle of their chord and lines, and its depth along (1, 1)."""
    weights = [np.array([w, 1 - w]) for w in sorted(set(weights_on_f1), reverse=True)]
    shapes = []
    depths = []
    for first, second in pairwise(weights):
        left = best_for(first)
        right = best_for(second)
        crossing = np.linalg.solve([first, second], [first @ left, second @ right])
        across_chord = np.array([left[1] - right[1], right[0] - left[0]])
        shapes.append([left, crossing, right])
        depths.append(across_chord @ (left - crossing) / across_chord.sum())
    return np.array(shapes), np.array(depths)


def _panel(canvas: Canvas) -> Axes:
    ax = canvas.figure.subplots()
    canvas.legend_at_side = True
    label(ax, "f1 = x² and f2 = (x − 2)²", "f1", "f2")
    ax.set(xlim=(-0.3, 4.3), ylim=(-0.3, 4.3), aspect="equal")
    return ax


def _draw_depth(canvas: Canvas, ax: Axes, triangle: Array, depth: float) -> None:
    """The chord, moved down and left by the depth so that it meets the tip; and that move itself."""
    left, tip, right = triangle
    moved_chord = np.array([left, right]) - depth
    move = np.array([tip + depth, tip])
    canvas.line(ax, "a chord, moved to the tip", *moved_chord.T, ":", color=PURPLE, lw=2)
    canvas.line(
        ax, "the depth: that move,\nin each objective", *move.T, color=PURPLE, lw=4, solid_capstyle="butt"
    )


def _draw_sandwich(canvas: Canvas, ax: Axes, weights_on_f1: list[float]) -> float:
    """Returns the depth of the deepest triangle."""
    shapes, depths = triangles(weights_on_f1)
    points = np.concatenate([shapes[:, 0], shapes[-1:, 2]])
    outline = np.concatenate([shapes[:, :2].reshape(-1, 2), shapes[-1:, 2]])
    canvas.shapes(ax, "the front is in here", shapes, facecolor=BLUE + "33", lw=0)
    canvas.shapes(
        ax,
        "the deepest triangles",
        shapes[depths > depths.max() - TIE],
        facecolor="none",
        edgecolor=RED,
        hatch="xx",
        lw=0,
    )
    canvas.line(ax, "supporting lines", *outline.T, "--", color=ORANGE, lw=2)
    canvas.line(ax, "points and chords", *points.T, "o-", color=BLACK, lw=1.5, ms=6)
    deepest = int(np.argmax(depths > depths.max() - TIE))
    _draw_depth(canvas, ax, shapes[deepest], depths[deepest])
    return float(depths.max())


class SandwichLab(Lab):
    """Choose three weights, so that the chords and the supporting lines trap the front tightly."""

    height = 4.0
    sliders = ("w1", "w2", "w3")

    def make_controls(self) -> controls.Controls:
        starts = zip(self.sliders, ("first", "second", "third"), (0.1, 0.2, 0.3))
        return {
            name: controls.slider(f"{word} weight on f1", 0.05, 0.95, 0.05, w) for name, word, w in starts
        }

    def backdrop(self, v: Values) -> None:
        self.ax = _panel(self.canvas)

    def draw(self, v: Values) -> str:
        weights = [round(getattr(v, name), 2) for name in self.sliders]
        depth = _draw_sandwich(self.canvas, self.ax, [0, 1, *weights])
        for name, w in zip(self.sliders, weights):

            def weight_near(f1: float, f2: float, name: str = name) -> dict[str, float]:
                return {name: (f2 - f1 + 4) / 8}  # on the front, f2 − f1 = 8w − 4

            across, up = best_for(np.array([w, 1 - w]))
            self.handle(self.ax, f"the point of {name}", across, up, to=weight_near)
        best = self.best_score(depth, "three weights", lowest=True)
        return f"The deepest triangle has a depth of {depth:.3f}. Your best so far is {best:.3f}."


class ClosingLab(Lab):
    """The plain loop picks each weight at right angles to a chord."""

    height = 4.0
    playable = "solves"
    pace = 700

    def make_controls(self) -> controls.Controls:
        return {"solves": controls.counter("solves", 2, MOST_SOLVES, 3)}

    def make_guess(self) -> Choice:
        return Choice(
            "With 2 chords, the deepest triangle has a depth of 0.5. What is it with 4 chords?",
            ["0.25", "0.125", "still 0.5"],
            "0.125",
            "About half the length and half the turn leave a quarter of the depth: here, exactly.",
            reasons={
                "0.25": "A chord is about half as long, but the front also turns about half as much.",
                "still 0.5": "That is so with 3 chords, when one of the two triangles is still whole.",
            },
            case={"solves": 5},
            task="Step on to 5 solves, which give 4 chords.",
        )

    def backdrop(self, v: Values) -> None:
        self.ax = _panel(self.canvas)
        self.steps = list(islice(closing_in(best_for, epsilon=0), MOST_SOLVES))

    def draw(self, v: Values) -> str:
        solves = v.solves if self.predicted else min(v.solves, 3)
        depth = _draw_sandwich(self.canvas, self.ax, [w[0] for w, _ in self.steps[:solves]])
        w, point = self.steps[solves - 1]
        line = point + np.outer([-FAR, FAR], [w[1], -w[0]])
        self.canvas.line(self.ax, "the newest line", *line.T, color=GREEN, lw=2)
        self.canvas.line(self.ax, "the newest point", *point, "*", color=GREEN, mec=BLACK, ms=16)
        waits = " Guess before you go on." if solves < v.solves else ""
        newest = f"Solve {solves} has the weight {w[0]:.4g} on f1."
        return f"{newest} The deepest triangle has a depth of {depth:.4g}.{waits}"
