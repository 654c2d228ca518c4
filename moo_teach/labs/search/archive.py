"""Algorithm 1's archive, growing."""

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.search.paper import OBSERVED, SETTINGS, paper_run
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE, label

FRAMES = 60


class ArchiveLab(Lab):
    """Algorithm 1's archive, growing, on the paper's three problems."""

    slow = ("problem", "seed")
    playable = "frame"

    def make_controls(self) -> controls.Controls:
        frame = controls.counter("time", 0, FRAMES, 0)
        frame.readout = False
        return {
            "frame": frame,
            "problem": controls.menu("problem", reversed(SETTINGS), 150),
            "seed": controls.counter("seed", 0, 9, 0),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "The search runs until t_min. When does its archive typically change for the last time?",
            ["within the first 5 %", "about a third of the way", "just before t_min"],
            "about a third of the way",
            "t_min has to allow for bad luck, and for every grid point being minimal.",
            reasons={
                "within the first 5 %": "The front takes shape early, but its last point comes much later.",
                "just before t_min": "Then many runs would end too early, and at most 1 in 100 may.",
            },
            case={"frame": FRAMES},
            task="Press play, and watch the blue dots to the end.",
            tried=lambda v: v.frame == FRAMES,
        )

    def compute(self, v: Values) -> None:
        self.run = run = paper_run(v.problem, v.seed)
        frames = np.arange(FRAMES + 1)
        self.times = np.maximum(frames, np.round(run.iterations ** (frames / FRAMES)).astype(int))
        self.times[0] = 0
        self.archives = [run.history.archive(t) for t in self.times]
        final = set(map(tuple, run.X))
        self.found = [len(final.intersection(map(tuple, X))) for X in self.archives]

    def backdrop(self, v: Values) -> None:
        self.left, self.middle, self.right = self.canvas.figure.subplots(1, 3)
        if v.problem == "SCH":
            label(self.left, "Decision space, near [0, 2]", "x")
            self.left.set(xlim=(-3, 5), ylim=(-1, 1), yticks=[])
        else:
            title = "Decision space, from above" if v.problem == "FON" else "Decision space"
            scenes.plane(self.left, self.run.problem, title)
        scenes.front(self.middle, v.problem, margin=0.15)
        label(self.right, "Final points found", "iteration t")
        if not self.revealed:
            self.right.set(xticks=[], yticks=[])
            return scenes.veil(self.right)
        last = self.run.history.last_change
        t_min = self.run.iterations
        curve = sorted([*zip(self.times, self.found), (last, len(self.run.X))])
        self.right.plot(*zip(*curve), color=BLUE, lw=2)
        self.right.axvline(last, color=BLACK, ls="--", lw=1.5, label="last change")
        self.right.axvspan(*OBSERVED[v.problem], color=ORANGE, lw=3, label="the paper's last changes")
        self.right.set_xticks([0, t_min / 3, 2 * t_min / 3, t_min], ["0", "⅓", "⅔", "t_min"])

    def draw(self, v: Values) -> str:
        c = self.canvas
        t = self.times[v.frame]
        archive = self.archives[v.frame]
        history = self.run.history

        def flat(X: Array) -> Array:
            return np.column_stack([X, 0 * X])[:, :2]

        population = history.population(t)
        for ax, view in ((self.left, flat), (self.middle, self.run.problem.evaluate)):
            c.line(ax, "population D_t", *view(population).T, "x", color=GREY, ms=4)
            c.line(ax, "archive E_t", *view(archive).T, "o", color=BLUE, ms=4)
        if not self.revealed:
            return (
                f"At t = {t:,} of t_min = {self.run.iterations:,}, the archive holds "
                + display.count(len(archive), "point")
                + "."
            )
        c.line(self.right, "_now", t, self.found[v.frame], "o", color=BLACK, ms=8)
        return (
            f"At t = {t:,} of t_min = {self.run.iterations:,}, the archive holds "
            f"{display.count(len(archive), 'point')}, including {self.found[v.frame]} of the final "
            f"{len(self.run.X)}. In this run it last changes at t = {history.last_change:,}; the search "
            "cannot know that, and goes on."
        )
