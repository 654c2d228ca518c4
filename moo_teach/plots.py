"""Pictures of results. Matplotlib only, without pyplot: each `draw_` function uses the Axes it is given."""

import io
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from moo_teach.arrays import Array
from moo_teach.problem import AnyProblem, Problem, reduction_of

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, SKY, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7"
BLACK, GREY, PALE = "#000000", "#777777", "#CCCCCC"
CURVES = [(BLUE, "-"), (ORANGE, "--"), (PURPLE, "-."), (GREY, ":")]
MOST_LINES = 300  # in a parallel-coordinates plot

Locate = Callable[[int], tuple[Any, Any]]  # where a row of the data was drawn


class Picture(Figure):
    """A figure that shows itself in a notebook."""

    def __init__(self, height: float = 3.4) -> None:
        super().__init__(figsize=(8.8, height), dpi=100, layout="constrained", facecolor="white")

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


def label(ax: Axes, title: str = "", x: str = "", y: str = "") -> None:
    """Name a panel and its axes. The text may be a user's, so it is never read as mathematics."""
    ax.set_title(title, y=1, parse_math=False)  # a fixed height spares the layout a search
    ax.set_xlabel(x, parse_math=False, fontsize=11)
    ax.set_ylabel(y, parse_math=False, fontsize=11)
    ax.spines[["top", "right"]].set_visible(False)


def strokes(starts: Any, ends: Any, heights: Any) -> tuple[Array, Array]:
    """Coordinates for many horizontal strokes as one line with gaps. Swap the two for vertical strokes."""
    a, b, y = np.broadcast_arrays(starts, ends, heights)
    return np.column_stack([a, b, a * np.nan]).ravel(), np.repeat(y, 3)


def padded(values: Any, share: float = 0.05) -> tuple[float, float]:
    """Axis limits that hold these values with a margin."""
    low = float(np.min(values))
    high = float(np.max(values))
    margin = share * (high - low or abs(high) or 1)
    return low - margin, high + margin


class Objectives(Protocol):
    """A problem or a table, as far as a picture of its front needs it."""

    @property
    def labels(self) -> tuple[str, ...]: ...
    @property
    def maximize(self) -> tuple[bool, ...]: ...


def _goals(problem: Objectives) -> list[str]:
    return [f"{name}, {'max' if up else 'min'}" for name, up in zip(problem.labels, problem.maximize)]


def draw_objectives(ax: Axes, problem: AnyProblem, domain: Sequence[float] | None = None) -> None:
    """The objectives of a problem in one variable, as curves."""
    low, high = domain or (problem.lower[0], problem.upper[0])
    x = np.linspace(low, high, 800)
    for i, (values, name) in enumerate(zip(problem.evaluate(x).T, problem.labels)):
        colour, dashes = CURVES[i % len(CURVES)]
        ax.plot(x, values, color=colour, ls=dashes, lw=2, label=name.replace("$", r"\$"))
    ax.set_xlim(padded(x, 0.02))
    if problem.constraints:
        out = np.ravel(~(problem.model.excess(x[:, None]) <= 0).all(axis=1))
        if out.any():
            full_height = ax.get_xaxis_transform()
            band = ax.fill_between(x, 0, 1, where=out.tolist(), transform=full_height, color="#E4E4E4", lw=0)
            band.set_label("infeasible")


def _name_objectives(ax: Axes) -> None:
    """A legend for what `draw_objectives` has just drawn: the curves, and any grey band."""
    ax.legend(handles=[*ax.lines, *ax.collections], loc="upper center", ncols=4)


def shade_infeasible(ax: Axes, problem: AnyProblem) -> None:
    """In two variables: grey where a constraint fails."""
    if not isinstance(problem, Problem):
        return
    has_an_inside = problem.constraints and not reduction_of(problem).has_real_equalities
    if has_an_inside and len(problem.lower) == 2 and (problem.lower < problem.upper).all():
        x, y = np.meshgrid(*np.linspace(problem.lower, problem.upper, 300).T)
        out = ~(problem.model.excess(np.column_stack([x.ravel(), y.ravel()])) <= 0).all(axis=1)
        ax.contourf(x, y, out.reshape(x.shape), [0.5, 1.5], colors="#E4E4E4")
        ax.set_title(ax.get_title() + " (grey: infeasible)")


def _draw_parallel(ax: Axes, values: Array, low: Array, high: Array, names: Sequence[str]) -> Locate:
    heights = (values - low) / np.where(high > low, high - low, 1)
    places = np.arange(len(names))
    ax.plot(places, heights[:: len(values) // MOST_LINES + 1].T, color=BLUE, alpha=0.3, lw=1)
    every = len(names) // 10 + 1
    ax.set_xticks(places[::every], names[::every], parse_math=False)
    ax.set_ylim(-0.05, 1.05)
    ax.grid(axis="x")
    return lambda row: (places, heights[row])


def draw_decisions(ax: Axes, problem: AnyProblem, X: Array) -> Locate:
    """Points on the objective curves, in the plane, or as parallel coordinates, by number of variables."""
    names = [str(x) for x in problem.variables]
    if len(names) > 2:
        label(ax, "Decision space: a line for each point", y="place between the bounds")
        return _draw_parallel(ax, X, problem.lower, problem.upper, names)
    if len(names) == 2:
        label(ax, "Decision space", *names)
        ax.locator_params("x", nbins=5)
        shade_infeasible(ax, problem)
        ax.plot(*X.T, "o", color=BLUE, ms=3)
        ax.set(
            xlim=padded([problem.lower[0], problem.upper[0]]),
            ylim=padded([problem.lower[1], problem.upper[1]]),
        )
        return lambda row: (X[row, :1], X[row, 1:])
    label(ax, "Decision space", names[0], "objective values")
    low, high = padded(X, 1) if X.size and np.ptp(X) else (-np.inf, np.inf)  # the points' surroundings
    draw_objectives(ax, problem, (max(low, problem.lower[0]), min(high, problem.upper[0])))
    _name_objectives(ax)
    F = problem.evaluate(X)
    ax.plot(X[:, 0], F, "o", color=BLACK, ms=3)
    return lambda row: (X[row].repeat(F.shape[1]), F[row])


def draw_front(ax: Axes, problem: Objectives, F: Array, dot_size: float = 3) -> Locate:
    """Objective space. A third objective sets colour and size; more need parallel coordinates."""
    goals = _goals(problem)
    if len(goals) > 3:
        label(ax, "Objectives: a line for each point", y="place between least and greatest")
        return _draw_parallel(ax, F, F.min(axis=0, initial=np.inf), F.max(axis=0, initial=-np.inf), goals)
    if len(goals) == 1:
        F = np.column_stack([np.arange(len(F)) + 1, F])
        goals = ["point", *goals]
    label(ax, "Objective space", *goals[:2])
    ax.locator_params("x", nbins=5)  # so that long numbers do not touch
    if len(goals) == 3 and len(F):
        shares = (F[:, 2] - F[:, 2].min()) / (np.ptp(F[:, 2]) or 1)
        sizes = dot_size**2 * (2 + 10 * shares) / 3  # areas, from 2/3 of a plain dot's to 4 times it
        dots = ax.scatter(F[:, 0], F[:, 1], c=F[:, 2], s=sizes, cmap="viridis", linewidths=0)
        ax.figure.colorbar(dots, ax=ax).set_label(f"{goals[2]} (colour and size)", parse_math=False)
    else:
        ax.plot(F[:, 0], F[:, 1], "o", color=BLUE, ms=dot_size)
    return lambda row: (F[row, :1], F[row, 1:2])


def _draw_values(ax: Axes, problem: AnyProblem, X: Array, F: Array) -> None:
    """In one variable: the points' values alone. Whole curves would cost a black box many evaluations."""
    label(ax, "Decision space", str(problem.variables[0]), "objective values")
    for values, name, (colour, _), marker in zip(F.T, problem.labels, cycle(CURVES), cycle("os^vD")):
        ax.plot(X[:, 0], values, marker, color=colour, ms=3, label=name.replace("$", r"\$"))
    _name_objectives(ax)


def plot_points(problem: AnyProblem, X: Array, F: Array) -> Figure:
    figure = Picture()
    left, right = figure.subplots(1, 2)
    if isinstance(problem, Problem) or len(problem.variables) > 1:
        draw_decisions(left, problem, X)
    else:
        _draw_values(left, problem, X, F)
    draw_front(right, problem, F)
    return figure


def points_of(intervals: Sequence[Any], each: int = 60) -> Array:
    """Evenly spaced points of each interval, as one column."""
    low, high = np.reshape(intervals, (-1, 2)).T
    return np.linspace(low, high, each).T.reshape(-1, 1)


def plot_intervals(problem: AnyProblem, intervals: Sequence[Any]) -> Figure:
    figure = Picture()
    left, right = figure.subplots(1, 2)
    label(left, "Intervals found (shaded)", str(problem.variables[0]), "objective values")
    draw_objectives(left, problem)
    _name_objectives(left)
    for low, high in intervals:
        left.axvspan(low, high, facecolor=GREEN + "44", edgecolor=GREEN)
    draw_front(right, problem, problem.evaluate(points_of(intervals)))
    return figure


def plot_boxes(problem: Problem, low: Array, high: Array) -> Figure:
    """Boxes in their first two variables, and the values at those of their centres that are feasible."""
    if len(problem.variables) == 1:  # neighbours join into one stretch
        apart = np.append(True, low[1:, 0] > np.maximum.accumulate(high[:-1, 0]))[: len(low)]
        ends = np.maximum.reduceat(high[:, 0], np.flatnonzero(apart))
        return plot_intervals(problem, list(zip(low[apart, 0], ends)))
    figure = Picture()
    left, right = figure.subplots(1, 2)
    label(left, "Boxes that hold the Pareto set", *map(str, problem.variables[:2]))
    shade_infeasible(left, problem)
    corners = np.stack(
        [np.where(at, high[:, :2], low[:, :2]) for at in ([0, 0], [1, 0], [1, 1], [0, 1])], axis=1
    )
    left.add_collection(PolyCollection(list(corners), facecolor=GREEN + "44", edgecolor=GREEN))
    left.plot(*low[(low == high)[:, :2].all(axis=1), :2].T, "o", color=GREEN, ms=3)
    left.set(
        xlim=padded([problem.lower[0], problem.upper[0]]), ylim=padded([problem.lower[1], problem.upper[1]])
    )
    centres = np.where(problem.model.integers, low, low / 2 + high / 2)
    reduction = reduction_of(problem)
    centres = reduction.points(reduction.coordinates(centres))
    draw_front(right, problem, problem.evaluate(centres[problem.feasible(centres)]))
    return figure


def draw_brackets(ax: Axes, lower: Array, upper: Array, colour: str = BLUE) -> None:
    """One vertical stroke for each bracket, in the order of their upper ends."""
    order = np.argsort(upper)
    heights, places = strokes(lower[order], upper[order], np.arange(len(order)) + 1.0)
    ax.plot(places, heights, color=colour, marker="_")


def plot_audit(lower: Array, upper: Array) -> Figure:
    figure = Picture()
    ax = figure.subplots()
    label(
        ax, "How much each point can be improved in every objective", "points, best first", "proved bracket"
    )
    draw_brackets(ax, lower, upper)
    return figure
