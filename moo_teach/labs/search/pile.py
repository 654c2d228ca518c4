"""The finishing times of many runs, piled up against t_min: first honestly, then with false claims."""

import numpy as np
from matplotlib.axes import Axes

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.epsilon.stopping import t_min
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.guess import Choice
from moo_teach.labs.search.draws import MINIMAL, POPULATION, RUNS, SIZE, failure_chance, first_seen
from moo_teach.plots import BLACK, BLUE, RED, label

LAST = 55  # the end of the axis; slower runs are piled there
LETTER_WIDTH = 0.9  # of a label, in iterations


class Bricks:
    """One brick for each run, above the iteration at which it ended."""

    def __init__(self, canvas: Canvas, ax: Axes, ends: Array) -> None:
        self.canvas = canvas
        self.ax = ax
        self.ends = ends
        columns = np.minimum(ends, LAST)
        heights = np.tril(columns[:, None] == columns).sum(axis=1)
        self.places = np.column_stack([columns, heights])
        self.top = 1.25 * heights.max()
        ax.set(xlim=(0, LAST + 1), ylim=(0, self.top))

    def draw(self, runs: int, stop: int, name: str = "t_min") -> int:
        """Draw the first runs against a stopping time, and count those that end after it."""
        c = self.canvas
        places = self.places[:runs]
        late = self.ends[:runs] > stop
        edge = stop + 0.5
        brick_height = self.ax.bbox.height / self.top  # in pixels
        mortar = 0.4 if brick_height > 2.5 else 0
        c.boxes(self.ax, "_late", [edge, 0], [LAST + 1, self.top], facecolor=RED + "18", lw=0)
        for key, part, colour in (("_in time", places[~late], BLUE), ("_failed", places[late], RED)):
            wall = c.boxes(
                self.ax, key, part - (0.45, 1), part + (0.45, 0), facecolor=colour, edgecolor="white"
            )
            wall.set(lw=mortar)
        c.line(self.ax, "_stop", [edge, edge], [0, self.top], color=BLACK, lw=2)
        middle = edge
        before = f"{name} = {stop}"
        after = f"{late.sum()} too late"
        if edge < LETTER_WIDTH * len(before):  # near an end, both labels go to one side of the line
            middle = edge + LETTER_WIDTH * len(before)
        elif edge > LAST - LETTER_WIDTH * len(after):
            middle = edge - LETTER_WIDTH * len(after) - 1
        words = {"size": 13, "va": "top", "weight": "bold"}
        c.text(self.ax, "_t_min", middle - 0.4, 0.98 * self.top, before, ha="right", **words)
        c.text(self.ax, "_count", middle + 0.4, 0.98 * self.top, after, color=RED, **words)
        return int(late.sum())


class Pile(Lab):
    """The pile of the iterations at which the runs had seen every minimal point."""

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "One brick for each run", "the iteration at which the last star is seen", "runs")
        self.ends = first_seen().max(axis=1)
        self.bricks = Bricks(self.canvas, self.ax, self.ends)


class PileLab(Pile):
    """Pile up the finishing times of 500 random searches, and count those that t_min cuts short."""

    playable = "runs"
    pace = 50

    def make_controls(self) -> controls.Controls:
        return {"runs": controls.counter("runs", 1, RUNS, 1, wide=True)}

    def make_guess(self) -> Choice:
        return Choice(
            "Stopping at t_min promises success in at least 90 % of runs. What share will be too late?",
            ["none, ever", "about 1 %", "about 10 %"],
            "about 1 %",
            "The promise is kept with room to spare.",
            reasons={
                "none, ever": "However long a run is, it can miss a star by bad luck.",
                "about 10 %": "That is the most that the promise allows, and not a forecast.",
            },
            case={"runs": RUNS},
            task=f"Press play, or drag the slider to {RUNS} runs.",
        )

    def draw(self, v: Values) -> str:
        stop = t_min(SIZE, POPULATION, 0.9)
        late = self.bricks.draw(v.runs, stop)
        x, y = self.bricks.places[v.runs - 1]
        self.canvas.line(self.ax, "_newest", x, y + 2, "v", color=BLACK, ms=10)
        exact = f" The exact chance of that is {failure_chance(stop):.1%}." if self.revealed else ""
        return (
            f"Run {v.runs}, under the arrow, finished at t = {self.ends[v.runs - 1]}. Of "
            f"{display.count(v.runs, 'run')} so far, {late} would have stopped at t_min = {stop} with a "
            f"star missing.{exact}"
        )


class PromiseLab(Pile):
    """Give formula (16) a false M or β, and see whether its promise survives."""

    def make_controls(self) -> controls.Controls:
        return {
            "M": controls.counter("claimed M", 1, SIZE, len(MINIMAL)),
            "beta": controls.stops("claimed β", [0.03, 0.04, 0.05, 0.08, 0.1, 0.2], 1 / SIZE),
            "delta": controls.stops("δ", [0.5, 0.8, 0.9, 0.95, 0.99], 0.9),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Start from the truth, M = 4 and β = 0.04. Which false claim makes more runs fail?",
            ["M = 2", "β = 0.08", "they do the same harm"],
            "β = 0.08",
            "Doubling β halves t_min, and then about half of the runs fail.",
            reasons={
                "M = 2": "Halving M takes only four iterations off t_min, and 18 % of runs fail.",
                "they do the same harm": "Both are wrong by a factor of 2, but M is under a logarithm.",
            },
            case={"M": 4, "beta": 0.08},
            task="Try M = 2. Then try M = 4 with β = 0.08.",
        )

    def draw(self, v: Values) -> str:
        stop = t_min(v.M, POPULATION, v.delta, v.beta)
        late = self.bricks.draw(RUNS, stop)
        exact = failure_chance(stop)
        lies = []
        if len(MINIMAL) > v.M:
            lies.append(f"M is below m = {len(MINIMAL)}")
        if v.beta > 1 / SIZE:
            lies.append(f"β is above the true {1 / SIZE:g}")
        if not lies:
            verdict = "Both claims are true, so the promise is guaranteed."
        elif exact > 1 - v.delta:
            verdict = f"THE PROMISE IS BROKEN, because {' and '.join(lies)}."
        else:
            verdict = f"The promise happens to hold, but {' and '.join(lies)}, so the theorem does not apply."
        return (
            f"The promise is that a run fails with a chance of at most {1 - v.delta:.0%}. Here {late} of "
            f"{RUNS} runs fail, and the exact chance is {100 * exact:.3g}%. {verdict}"
        )
