"""The things that lesson 3's pictures are made of. Each looks the same wherever it appears."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.grid.game import RIVALS, f
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, PALE, PURPLE, RED, SKY, label

Style = dict[str, Any]
STAR: Style = {"marker": "*", "ls": "", "color": RED, "ms": 15, "mec": BLACK}
GHOST: Style = STAR | {"color": "white", "ms": 19, "mec": RED, "mew": 2}
GRID_POINT: Style = {"marker": "o", "ls": "", "color": GREY, "mfc": "white", "ms": 6}
MINIMAL: Style = {"marker": "o", "ls": "", "color": GREEN, "ms": 8}
BAR: Style = {"marker": "s", "ls": "", "color": BLACK, "ms": 12, "mfc": "none", "mew": 2}
DIAMOND: Style = {"marker": "D", "ls": "", "color": PURPLE, "ms": 11, "mfc": "none", "mew": 2.5}
REACH: Style = {"facecolor": SKY + "44", "edgecolor": BLUE}
CORNER: Style = {"facecolor": RED + "44", "edgecolor": RED, "ls": "--", "lw": 2}
FENCE: Style = {"facecolor": "#00000012", "edgecolor": BLACK, "ls": ":", "lw": 1.8}
GAP = 0.3  # the share of a snapped lead that is left out
OUTSIDE = (-9, -9)  # below and left of every panel


def on_road(x: float | Array) -> Array:
    """Where a point is drawn in the picture of the road: at its building cost."""
    return np.stack([x, f(x)[..., 0] - x], axis=-1)


def road_panel(ax: Axes) -> None:
    label(ax, "The road", "x", "building cost c(x)")
    ax.plot(*on_road(RIVALS).T, color=PALE, lw=2.5)
    ax.set(xlim=(-0.3, 4.3), ylim=(-0.35, 2.8), xticks=range(5), yticks=range(3))


def image_panel(ax: Axes) -> None:
    label(ax, "Objective space", "f₁", "f₂")
    ax.plot(*f(RIVALS).T, color=PALE, lw=2.5)
    ax.set(xlim=(-0.4, 7), ylim=(0.4, 7), aspect="equal")


def draw_lead(canvas: Canvas, ax: Axes, start: Array, end: Array, length: float) -> None:
    """The lead from f(x) to f(z). It is drawn snapped if they are more than `length` apart."""
    snapped = np.abs(end - start).max() > length + 1e-6
    piece = (end - start) * (1 - GAP if snapped else 1) / 2
    path = np.array([start, start + piece, [np.nan, np.nan], end - piece, end])
    canvas.line(ax, "_lead", *path.T, color=PURPLE, lw=3)
    if snapped:
        x, y = (start + end) / 2
        canvas.text(ax, "_snap", x, y - 0.6, "snap!", color=PURPLE, size=11, weight="bold", va="center")
