"""What the CPOS labs share: the problems, the true set as green bands, and solutions as bars."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.cpos.solution import Solution
from moo_teach.labs.base import Lab
from moo_teach.labs.canvas import Canvas
from moo_teach.plots import BLACK, BLUE, GREEN, RED, draw_objectives, label, strokes
from moo_teach.problems import KnownProblem, cpos_example

EXAMPLES = {f"Example {n}": cpos_example(n) for n in (2, 1, 3)}
PARABOLAS = EXAMPLES["Example 1"]
BAND: dict[str, Any] = {"facecolor": GREEN + "33", "edgecolor": GREEN + "88"}


def true_set(problem: KnownProblem) -> Array:
    assert problem.pareto_segments is not None
    return problem.pareto_segments[:, :, 0]


WAVES = KnownProblem(
    EXAMPLES["Example 2"].texts,
    {"x": (-4, 6)},
    source="Example 2, on a domain that holds two of its four regions",
    segments=true_set(EXAMPLES["Example 2"])[1:3].tolist(),
)


def truly_dominated(problem: KnownProblem, x: Any) -> Array:
    """The verdicts that a perfect judge would give: dominated wherever there is no green band."""
    low, high = true_set(problem).T
    x = np.asarray(x)[..., None]
    return ~((low <= x) & (x <= high)).any(axis=-1)


def shade_true_set(ax: Axes, problem: KnownProblem, name: str = "true Pareto set") -> None:
    for low, high in true_set(problem):
        ax.axvspan(low, high, label=name, lw=1 if low < high else 3, **BAND)


def curves_over(
    top: Axes, bottom: Axes, problem: KnownProblem, window: Sequence[float], bands: bool = True
) -> None:
    """The objectives above, and room for solutions below, on one x-axis."""
    if bands:
        shade_true_set(top, problem)
        shade_true_set(bottom, problem)
    draw_objectives(top, problem, window)
    label(top, y="f")
    label(bottom, x="x")
    top.tick_params(labelbottom=False)
    bottom.set(xlim=top.get_xlim(), yticks=[])


def bars(
    canvas: Canvas, ax: Axes, name: str, solutions: Any, heights: Any, colour: str = BLUE, lw: float = 5
) -> list[Any]:
    """Intervals as strokes with a tick at each end, and points as diamonds. Returns both artists."""
    low, high = np.reshape(solutions, (-1, 2)).T
    y, wide = np.broadcast_to(np.asarray(heights, dtype=float), low.shape), low < high
    look = {"color": colour, "lw": lw, "ms": 2 * lw, "mew": min(lw / 2, 1.5), "solid_capstyle": "butt"}
    return [
        canvas.line(ax, name, *strokes(low[wide], high[wide], y[wide]), "-|", **look),
        canvas.line(ax, f"_points of {name}", low[~wide], y[~wide], "D", color=colour, ms=4 + 0.8 * lw),
    ]


def verdicts(canvas: Canvas, ax: Axes, x: Any, y: Any, dominated: Any) -> None:
    """Samples: a ring for each non-dominated one, and a cross for each dominated one."""
    x, y, bad = np.broadcast_arrays(x, y, np.asarray(dominated, dtype=bool))
    canvas.line(ax, "good sample", x[~bad], y[~bad], "o", color=BLACK, ms=7, mfc="white", mew=1.5)
    canvas.line(ax, "dominated sample", x[bad], y[bad], "x", color=RED, ms=7, mew=2)


def solution_of(ends: Sequence[float]) -> Solution:
    return Solution(round(ends[0], 9), round(ends[1], 9))


def number(value: float, digits: int = 2) -> str:
    return f"{value:z.{digits}f}".replace("-", "−")


def written(solution: Solution, digits: int = 2) -> str:
    low, high = (number(end, digits) for end in solution)
    return f"the point {low}" if solution.is_point else f"[{low}, {high}]"


def score(degree: float) -> str:
    return f"{round(degree, 2) if abs(degree) < 0.99 else degree:z.3g}".replace("-", "−")


def end_handles(lab: Lab, ax: Axes, control: str, name: str, height: float) -> None:
    """Let the reader drag the interval that a range slider holds: whole, or by either end."""
    lab.bar_handle(ax, name, control, height)
    for end, side in enumerate(("left", "right")):
        lab.handle(ax, f"the {side} end of {name}", (control, end), height)
