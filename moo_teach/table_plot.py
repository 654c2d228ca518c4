"""The picture of a table: its rows as marks, with their names if they are few."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform

from moo_teach.arrays import Array
from moo_teach.plots import BLACK, GREY, Locate, Objectives, Picture, draw_front

MOST_DOTS = 20_000  # of a table's dominated rows; beyond that, one is drawn in each of
CELLS = 200  # so many cells along each axis
FEW_ROWS = 40  # of a table; up to so many leave room for large marks, and for their names
LONGEST_NAME = 24  # characters; a longer name would crowd out its neighbours
MARK_RADIUS = 5  # points that are kept clear around a row's mark
NAME_GAP = 8  # points from a mark to its name, which clears the workbench's diamond too
NAME_SIDES = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)]  # the best first


def _one_in_each_cell(F: Array) -> Array:
    """Of very many points, one in each cell of a fine grid. The picture looks the same, strays included."""
    if len(F) <= MOST_DOTS:
        return F
    cells = ((F - F.min(axis=0)) / np.maximum(np.ptp(F, axis=0), 1e-300) * (CELLS - 1)).astype(int)
    occupant = np.full((CELLS, CELLS), -1)
    occupant[cells[:, 0], cells[:, 1]] = np.arange(len(F))
    return F[occupant[occupant >= 0]]


class RowNames(Artist):
    """Names beside marks. They are placed while drawing, since only then is the panel's size known.

    Each takes the first side of its mark on which it covers no mark and no earlier name. If there is no such
    side, it is left out. `shown` holds those of the last drawing.
    """

    def __init__(self, ax: Axes, marks: Array, names: Sequence[object]) -> None:
        super().__init__()
        self.ax = ax
        self.marks = marks
        self.names = [_shortened(str(name)) for name in names]
        self.shown: list[Text] = []
        self.set(in_layout=False, zorder=3)

    def draw(self, renderer: RendererBase) -> None:
        centres = self.ax.transData.transform(self.marks)
        radius = MARK_RADIUS * self.ax.figure.dpi / 72
        taken = [Bbox([centre - radius, centre + radius]) for centre in centres]
        self.shown = []
        for name, centre in zip(self.names, centres):
            text = Text(text=name, size=10, ha="center", va="center", parse_math=False)
            text.set(figure=self.ax.figure, transform=IdentityTransform())
            box = self._free_place(text.get_window_extent(renderer), centre, taken)
            if box is not None:
                text.set_position(tuple(box.get_points().mean(axis=0)))
                text.draw(renderer)
                taken.append(box)
                self.shown.append(text)

    def _free_place(self, extent: Bbox, centre: Array, taken: list[Bbox]) -> Bbox | None:
        gap = NAME_GAP * self.ax.figure.dpi / 72
        half = np.array(extent.size) / 2
        for side in NAME_SIDES:
            middle = centre + np.array(side) * (half + gap)
            box = Bbox([middle - half, middle + half])
            is_inside = self.ax.bbox.contains(*box.min) and self.ax.bbox.contains(*box.max)
            if is_inside and not box.count_overlaps(taken):
                return box
        return None


def _shortened(name: str) -> str:
    one_line = " ".join(name.split())
    return one_line if len(one_line) <= LONGEST_NAME else one_line[: LONGEST_NAME - 1] + "…"


def draw_table(ax: Axes, table: Objectives, F: Array, is_best: Array, names: Array | None = None) -> Locate:
    """The non-dominated rows and, with two or three objectives, the others behind them. A few are named."""
    is_small = len(F) <= FEW_ROWS
    shows_others = F.shape[1] in (2, 3)
    if shows_others and not is_best.all():
        others = _one_in_each_cell(F[~is_best, :2])
        (crosses,) = ax.plot(*others.T, "x", color=GREY, ms=3, mew=0.6, zorder=0)
        if is_small:
            crosses.set(color=BLACK, ms=7, mew=1.4)
    locate = draw_front(ax, table, F[is_best], dot_size=7 if is_small else 3)
    if shows_others:
        ax.set_title("Dots: not dominated. Crosses: dominated")

    rows = np.flatnonzero(is_best)
    if names is not None and len(rows) <= FEW_ROWS:
        marks = np.array([locate(k) for k in range(len(rows))])[:, :, -1]  # a line is named at its end
        if shows_others and is_small:
            rows = np.append(rows, np.flatnonzero(~is_best))  # they come last, and take the room that is left
            marks = F[rows, :2]
        ax.margins(0.1)  # room for the names of the outermost rows
        if F.shape[1] > 3:
            ax.set_xlim(-0.3, 1.25 * (F.shape[1] - 1))  # the last fifth is for the names
        ax.add_artist(RowNames(ax, marks, names[rows].tolist()))
    return locate


def plot_table(table: Objectives, F: Array, is_best: Array, names: Array | None = None) -> Figure:
    figure = Picture()
    draw_table(figure.subplots(), table, F, is_best, names)
    return figure
