"""A figure whose fixed parts are drawn once, and whose moving parts are updated in place and blitted."""

import io
import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from PIL import Image

from moo_teach.arrays import Array
from moo_teach.labs.words import Words
from moo_teach.plots import BLUE, Picture

LEGEND: dict[str, Any] = dict(
    loc="outside lower center", frameon=False, columnspacing=1.2, handletextpad=0.5, borderaxespad=0
)
SIDE_LEGEND: dict[str, Any] = dict(loc="outside right center", frameon=False, fontsize=11, labelspacing=1.1)
LEGEND_CHARACTERS = 120  # that fit in one row under a picture of the full width
SAMPLE_CHARACTERS = 7  # the room that an entry's sample and gaps take
WIDTH = 8.8  # inches: the figure's width wherever there is room
NARROW = 660  # CSS pixels, below which panels are stacked so that their text need not shrink
MOST_PIXELS = 3200
STILL_DPI = 150
WAKE = "A still picture. To wake it, run all the cells."


class Canvas:
    """Each moving part has a name. The first call with that name makes it and fixes its style.

    Each call returns the part, whose `set` changes its style later, as when it fades.
    """

    def __init__(self, height: float) -> None:
        self.height = height
        self.figure = Picture(height)
        self.legend_at_side = False  # for a picture that leaves room there
        self.agg = FigureCanvasAgg(self.figure)
        self.clear()

    def clear(self) -> None:
        self.figure.clear()
        self.parts: dict[tuple[Axes, str], Any] = {}
        self.wanted: list[Artist] = []
        self.background: Any = None
        self._arranged = False

    def resize(self, width: float, ratio: float) -> bool:
        """Fit `width` CSS pixels of `ratio` device pixels each. True if the backdrop must be made anew."""
        inches = WIDTH if width >= NARROW else max(width / 100, 4.6)
        reshaped = inches != self.figure.get_figwidth()
        if reshaped:
            self.figure.set_size_inches(inches, self.height)
        self._set_dpi((min(round(width * ratio), MOST_PIXELS) + 0.01) / inches)
        return reshaped

    def _set_dpi(self, dpi: float) -> None:
        if dpi != self.figure.dpi:
            self.figure.set_dpi(dpi)
            self.background = None

    def _stack_if_narrow(self) -> None:
        """Put a single row of panels one above another. Any other arrangement is made taller."""
        if self._arranged or self.figure.get_figwidth() == WIDTH:
            return
        self._arranged = True
        specs = {ax: spec for ax in self.figure.axes if (spec := ax.get_subplotspec())}
        grids = {spec.get_gridspec() for spec in specs.values()}
        rows, columns = grids.pop().get_geometry() if len(grids) == 1 else (2, 2)
        if rows == 1 and columns > 1:
            stacked = self.figure.add_gridspec(columns, 1)
            for ax, spec in specs.items():
                ax.set_subplotspec(stacked[spec.colspan.start : spec.colspan.stop])
            self.figure.set_figheight(0.7 * self.height * columns + 0.6)
        elif rows > 1:
            self.figure.set_figheight(1.3 * self.height)
        for ax in specs:
            ax.title.set_text(textwrap.fill(ax.get_title(), int(8.5 * self.figure.get_figwidth())))

    def _part(self, ax: Axes, name: str, make: Any) -> Any:
        if (ax, name) not in self.parts:
            ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())  # moving parts must not move the limits
            self.parts[ax, name] = make()
            self.parts[ax, name].set(animated=True, in_layout=False)
        self.wanted.append(self.parts[ax, name])
        return self.parts[ax, name]

    def line(self, ax: Axes, name: str, *data: Any, **style: Any) -> Any:
        """Like `ax.plot(x, y, format)`. The name goes into the legend unless it starts with an underscore."""
        x, y, *form = data
        part = self._part(ax, name, lambda: ax.plot([], [], *form, label=name, **style)[0])
        part.set_data(np.atleast_1d(x), np.atleast_1d(y))
        return part

    def shapes(self, ax: Axes, name: str, corners: Any, **style: Any) -> Any:
        """Filled polygons, from an array of shape (polygons, corners, 2)."""
        part = self._part(ax, name, lambda: ax.add_artist(PathPatch(Path([(0, 0)]), label=name, **style)))
        part.set_path(
            Path.make_compound_path_from_polys(np.asarray(corners)) if np.size(corners) else Path([(0, 0)])
        )
        return part

    def boxes(self, ax: Axes, name: str, low: Any, high: Any, **style: Any) -> Any:
        """Rectangles, from their lower left and upper right corners."""
        (a, b) = np.reshape(low, (-1, 2)).T
        (c, d) = np.reshape(high, (-1, 2)).T
        return self.shapes(ax, name, np.array([[a, b], [c, b], [c, d], [a, d]]).transpose(2, 0, 1), **style)

    def text(self, ax: Axes, name: str, x: float, y: float, words: str, **style: Any) -> Any:
        """Words at a place in the data. They are never read as mathematics."""
        part = self._part(ax, name, lambda: ax.add_artist(Words(**style)))
        part.set(position=(x, y), text=words)
        return part

    def describe(self) -> str:
        """The panels and what is marked in them, for those who cannot see the picture."""
        panels = []
        for ax in self.figure.axes:
            axes = " against ".join(filter(None, [ax.get_ylabel(), ax.get_xlabel()]))
            panels.append(": ".join(filter(None, [ax.get_title().replace("\n", " "), axes])))
        marked = [text.get_text() for legend in self.figure.legends for text in legend.get_texts()]
        key = "Marked: " + "; ".join(marked) if marked else ""
        return ". ".join(filter(None, ["A plot", *panels, key])) + "."

    def add_legend(self) -> None:
        entries = {
            name: part
            for ax in self.figure.axes
            for part, name in zip(*ax.get_legend_handles_labels())
            if not ax.get_legend()
        }
        if not entries or self.figure.legends:
            return
        if self.legend_at_side and self.figure.get_figwidth() == WIDTH:
            style = SIDE_LEGEND
        else:
            style = LEGEND | {"ncols": self._legend_columns(list(entries))}
        for sample in self.figure.legend(entries.values(), entries, **style).findobj():
            sample.set_animated(False)

    def _legend_columns(self, names: list[str]) -> int:
        room = LEGEND_CHARACTERS * self.figure.get_figwidth() / WIDTH
        rows = int(sum(len(name) + SAMPLE_CHARACTERS for name in names) // room) + 1
        columns = math.ceil(len(names) / rows)
        if self.figure.get_figwidth() < WIDTH:
            widest = max(map(len, names)) + SAMPLE_CHARACTERS - 2
            columns = max(1, min(columns, int(room // widest)))
        return columns

    def pixels(self) -> Array:
        """The background, with the parts asked for since the last frame on top."""
        if self.background is None:
            self._stack_if_narrow()
            self.add_legend()
            self.agg.draw()
            self.background = self.agg.copy_from_bbox(self.figure.bbox)
        self.agg.restore_region(self.background)
        for part in self.wanted:
            self.figure.draw_artist(part)
        return np.asarray(self.agg.buffer_rgba())

    def frame(self) -> bytes:
        """A live frame. JPEG at this quality looks the same as PNG, and is several times quicker to make."""
        pixels = self.pixels()
        buffer = io.BytesIO()
        image = Image.frombuffer("RGBX", pixels.shape[1::-1], pixels, "raw", "RGBX", 0, 1)
        image.save(buffer, "jpeg", quality=95, subsampling=0)
        return buffer.getvalue()

    def still(self, caption: str) -> bytes:
        """A PNG of the frame with its caption, for readers who have no kernel."""
        width = self.figure.get_figwidth()
        live = self.figure.dpi
        lines = textwrap.wrap(caption, int(100 * width / WIDTH))
        strip = Picture()
        strip.set(size_inches=(width, 0.2 * len(lines) + 0.35), dpi=STILL_DPI)
        strip.text(0.01, 0.95, "\n".join(lines), va="top", fontsize=10.5, parse_math=False)
        strip.text(0.01, 0.07, WAKE, color=BLUE, style="italic")
        (agg := FigureCanvasAgg(strip)).draw()
        self._set_dpi(STILL_DPI)
        whole = np.vstack([self.pixels(), np.asarray(agg.buffer_rgba())])
        buffer = io.BytesIO()
        self._set_dpi(live)
        Image.fromarray(whole).convert("RGB").quantize(dither=Image.Dither.NONE).save(buffer, "png")
        return buffer.getvalue()

    def save(self, file: Any, form: str) -> None:
        """Write the figure with its moving parts, as "png" or "svg"."""
        self.figure.savefig(file, format=form, dpi=200)
        self.background = None  # saving ran the layout at another resolution
