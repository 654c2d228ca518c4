"""Handles: places in a picture that can be dragged, and the sliders that they move."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from moo_teach.errors import MooTeachError

# A fixed number, the name of a slider, or the name of a range slider with 0 or 1 for one of its ends.
Coordinate = float | str | tuple[str, int]
Move = Callable[[float, float], Mapping[str, Any]]
CURSORS = {"xy": "move", "x": "ew-resize", "y": "ns-resize"}


def snapped(control: w.Widget, value: Any) -> Any:
    """The position of the control that is nearest to a value. A menu's value is left as it is."""
    if isinstance(control, w.SelectionSlider):
        stops = [option[1] if isinstance(option, tuple) else option for option in control.options]
        return value if value in stops else min(stops, key=lambda stop: abs(stop - value))
    if isinstance(control, w.FloatRangeSlider | w.IntRangeSlider):
        return tuple(sorted(_stepped(control, end) for end in value))
    return _stepped(control, value) if isinstance(control, w.FloatSlider | w.IntSlider) else value


def _stepped(control: w.Widget, value: float) -> float:
    inside = min(max(value, control.min), control.max)
    steps = round((inside - control.min) / control.step)
    position = round(control.min + steps * control.step, 14)
    tidy = float(f"{position:.12g}")  # 0.3, and not 0.30000000000000004
    return min(max(tidy, control.min), control.max)


def is_at(control: w.Widget, value: Any) -> bool:
    """Whether the control has this value, apart from the rounding of a slider's steps."""
    if isinstance(control, w.FloatSlider | w.FloatRangeSlider):
        return bool(np.allclose(control.value, value, rtol=0, atol=control.step / 4))
    return bool(control.value == value)


def nearest(ax: Axes, points: ArrayLike, x: float, y: float) -> int:
    """The point that looks nearest to a place, whatever the units and scales of the axes.

    Parameters
    ----------
    ax : Axes
        The panel in which the points are drawn.
    points : array_like
        One row of x and y for each point.
    x, y : float
        The place, in the data.

    Returns
    -------
    int
        The number of its row.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> nearest(Figure().subplots(), [(0, 0), (1, 1)], 0.8, 0.7)
    1
    """
    offsets = ax.transData.transform(np.reshape(points, (-1, 2))) - ax.transData.transform((x, y))
    return int(np.nanargmin(np.hypot(*offsets.T)))


def shares(ax: Axes, pixels: Any) -> list[float]:
    """A place in the figure, in the terms of `Screen`."""
    x, y = np.divide(pixels, ax.figure.bbox.size)
    return [round(float(x), 5), round(float(1 - y), 5)]


def pixels_at(ax: Axes, x: float, y: float) -> Any:
    return np.multiply((x, 1 - y), ax.figure.bbox.size)


def data_at(ax: Axes, x: float, y: float) -> list[float]:
    """The data at a place on the screen, or at the edge of the axes if it is outside them."""
    inside = np.clip(pixels_at(ax, x, y), ax.bbox.min, ax.bbox.max)
    return list(map(float, ax.transData.inverted().transform(inside)))


@dataclass(frozen=True)
class Handle:
    ax: Axes
    name: str
    place: tuple[float, float]
    move: Move
    cursor: str
    length: float = 0  # of a bar, which can be held anywhere along it

    @property
    def key(self) -> str:
        return f"{self.ax.figure.axes.index(self.ax)}:{self.name}"

    def shown(self) -> dict[str, Any]:
        """What the browser needs. A handle beyond the axes waits at their edge, within reach."""
        pixels = np.clip(self.ax.transData.transform(self.place), self.ax.bbox.min, self.ax.bbox.max)
        x, y = shares(self.ax, pixels)
        shown = {"key": self.key, "name": self.name, "x": x, "y": y, "cursor": self.cursor}
        if self.length:
            middle, height = self.place
            ends = [(middle - self.length / 2, height), (middle + self.length / 2, height)]
            left, right = self.ax.transData.transform(ends)[:, 0]
            shown["width"] = round(float((right - left) / self.ax.figure.bbox.width), 5)
        return shown


def make_handle(
    controls: Mapping[str, w.Widget],
    ax: Axes,
    name: str,
    place: tuple[Coordinate, Coordinate],
    to: Move | None,
    along: str | None,
) -> Handle:
    ties: dict[int, tuple[str, int | None]] = {}  # for x and y: the slider, and which of its ends
    for i, coordinate in enumerate(place):
        if isinstance(coordinate, str):
            ties[i] = (coordinate, None)
        elif isinstance(coordinate, tuple):
            ties[i] = coordinate
    if unknown := [slider for slider, _ in ties.values() if slider not in controls]:
        raise MooTeachError(f"The handle {name!r} names {unknown[0]!r}. Use one of {', '.join(controls)}.")
    if not ties and to is None:
        raise MooTeachError(
            f"The handle {name!r} moves nothing. Give a slider's name as x or y, or give `to`."
        )
    along = along or ("xy" if to else "".join("xy"[i] for i in ties))
    if along not in CURSORS:
        raise MooTeachError(f"The handle {name!r} cannot move along {along!r}. Use 'x', 'y' or 'xy'.")

    def tied(*target: float) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for i, (slider, end) in ties.items():
            if end is None:
                values[slider] = target[i]
            else:  # one end pushes the other, so that ends which coincide can be parted
                low, high = controls[slider].value
                values[slider] = (
                    (min(low, target[i]), target[i]) if end else (target[i], max(high, target[i]))
                )
        return values

    now: list[Any] = list(place)
    for i, (slider, end) in ties.items():
        now[i] = controls[slider].value if end is None else controls[slider].value[end]
    return Handle(ax, name, (float(now[0]), float(now[1])), to or tied, CURSORS[along])


def make_bar_handle(controls: Mapping[str, w.Widget], ax: Axes, name: str, slider: str, y: float) -> Handle:
    control = controls[slider]
    low, high = control.value
    length = high - low

    def slide(middle: float, _: float) -> dict[str, Any]:
        """The bar keeps its length, and stops at the ends of the slider's range."""
        start = _stepped(control, min(middle - length / 2, control.max - length))
        return {slider: (start, start + length)}

    return Handle(ax, name, ((low + high) / 2, y), slide, "grab", length)


class Handles:
    """The handles of the frame on the screen."""

    def __init__(self, handles: list[Handle]) -> None:
        self.by_key = {handle.key: handle for handle in handles if np.isfinite(handle.place).all()}

    def closest(self, ax: Axes, x: float, y: float) -> Handle | None:
        here = [handle for handle in self.by_key.values() if handle.ax is ax]
        return here[nearest(ax, [handle.place for handle in here], x, y)] if here else None

    def panels(self) -> list[Axes]:
        return list(dict.fromkeys(handle.ax for handle in self.by_key.values()))


def outline(ax: Axes) -> list[float]:
    """Left, top, width and height, in the terms of `Screen`."""
    (left, bottom) = shares(ax, ax.bbox.min)
    (right, top) = shares(ax, ax.bbox.max)
    return [left, top, right - left, bottom - top]
