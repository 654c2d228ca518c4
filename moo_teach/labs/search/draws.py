"""A random search of a small grid, one iteration at a time."""

from functools import cache

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.dominance import nondominated
from moo_teach.epsilon.stopping import success_probability
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice, never
from moo_teach.plots import BLACK, GREEN, GREY, ORANGE, PALE, label, strokes

POINTS = np.array(list(np.ndindex(5, 5)))
IMAGES = np.column_stack([((POINTS - town) ** 2).sum(axis=1) for town in ([1, 1], [3, 2])])
MINIMAL = np.flatnonzero(nondominated(IMAGES))
SIZE = len(POINTS)
POPULATION = 5
RUNS = 500
SHOWN = 30  # iterations


@cache
def draws() -> Array:
    """The numbers of the points drawn, by run and iteration. The runs are far longer than any needs."""
    return np.random.default_rng(0).integers(SIZE, size=(RUNS, 150, POPULATION), dtype=np.int8)


@cache
def first_seen() -> Array:
    """For each run and each minimal point: the iteration, counted from 1, that first draws it."""
    return (draws()[..., None] == MINIMAL).any(axis=2).argmax(axis=1) + 1


def failure_chance(t: int) -> float:
    return 1 - success_probability(len(MINIMAL), SIZE, POPULATION, t)


class DrawsLab(Lab):
    """One random search of a grid of 25 points, with the wait for each of its four minimal points."""

    playable = "t"
    pace = 600

    def make_controls(self) -> controls.Controls:
        return {"t": controls.counter("iteration t", 0, SHOWN, 0), "run": controls.counter("run", 1, RUNS, 1)}

    def make_guess(self) -> Choice:
        return Choice(
            "Five iterations make 25 draws, one for each grid point. How often have they hit all four stars?",
            ["1 run in 7", "1 run in 2", "9 runs in 10"],
            "1 run in 7",
            "Many draws are wasted on points that were drawn before.",
            reasons={
                "1 run in 2": "Each star has been hit in about 2 runs of 3, but all four are needed.",
                "9 runs in 10": "That takes about 18 iterations.",
            },
            case={"t": 5},
            task="Set t = 5, and go through some runs. Then press Reveal.",
            tried=never,
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=[2, 3])
        label(self.left, f"Decision space: {SIZE} grid points")
        self.left.set(xlim=(-0.6, 4.6), ylim=(-0.6, 4.6), xticks=[], yticks=[], aspect="equal")
        self.left.spines[:].set_visible(False)
        self.left.plot(*POINTS.T, ".", color=GREY)
        for name, (x, y) in zip("ABCD", POINTS[MINIMAL]):
            self.left.text(x + 0.3, y + 0.3, name, size=12, weight="bold")
        label(self.right, "The wait for each minimal point", "iteration t")
        self.right.set(xlim=(0, SHOWN + 1), ylim=(3.6, -0.6))
        self.right.set_yticks(range(4), "ABCD", size=12, weight="bold")

    def draw(self, v: Values) -> str:
        c = self.canvas
        drawn = draws()[v.run - 1, : v.t]
        first = first_seen()[v.run - 1]
        seen = first <= v.t
        rows = np.arange(4.0)
        visited = np.unique(drawn)
        c.boxes(self.left, "drawn so far", POINTS[visited] - 0.3, POINTS[visited] + 0.3, facecolor=PALE, lw=0)
        c.line(
            self.left, "drawn now", *POINTS[drawn[-1:].ravel()].T, "o", color=ORANGE, ms=17, mfc="none", mew=3
        )
        c.line(self.right, "_waits", *strokes(0, np.minimum(first, v.t), rows), color=GREY, lw=3)
        c.line(self.right, "_now", [v.t, v.t], [-1, 4], ":", color=BLACK)
        for ax, places in ((self.left, POINTS[MINIMAL]), (self.right, np.c_[np.minimum(first, v.t), rows])):
            star = {"ms": 19, "mec": BLACK, "clip_on": False}
            c.line(ax, "minimal, not seen", *places[~seen].T, "*", color="white", **star)
            c.line(ax, "minimal, seen", *places[seen].T, "*", color=GREEN, **star)
        if not v.t:
            return f"Run {v.run} has drawn nothing yet. Each iteration draws {POPULATION} points. Press play."
        start = (
            f"After {display.count(v.t, 'iteration')}, {drawn.size} draws have hit "
            f"{display.count(len(visited), 'different point')}."
        )
        if not seen.all():
            state = f"Still missing: {', '.join(name for name, hit in zip('ABCD', seen) if not hit)}."
        else:
            state = f"All four minimal points are seen: this run finished at t = {first.max()}."
            if len(visited) < SIZE:
                state += " The search cannot be sure of that, since a point not yet drawn might be minimal."
        finished = (first_seen().max(axis=1) <= v.t).sum()
        tally = f" Of all {RUNS} runs, {finished} have finished by now." if self.revealed else ""
        return f"{start} {state}{tally}"
