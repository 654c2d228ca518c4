"""The reader is the random search: they see its archive, and must decide when to stop."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.dominance import nondominated
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.search.draws import POINTS, POPULATION, SIZE
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, RED, label

LAST = 30  # iterations, after which a game stops by itself
# The two towns lie in these squares, so that the front is long enough to have several points.
TOWN_SQUARES = (np.array([[0.3, 0.3], [2.3, 2.0]]), np.array([[1.7, 1.7], [3.7, 3.7]]))


@dataclass(frozen=True)
class Game:
    """A problem on the small grid, and the points that each iteration draws."""

    images: Array
    draws: Array

    @property
    def minimal(self) -> set[int]:
        return set(np.flatnonzero(nondominated(self.images)).tolist())

    def archive(self, t: int) -> set[int]:
        seen = np.unique(self.draws[:t])
        return set(seen[nondominated(self.images[seen])].tolist())

    def changes(self, t: int) -> list[int]:
        """The iterations up to t at which the archive changed."""
        archives = [set(), *(self.archive(now) for now in range(1, t + 1))]
        return [now for now in range(1, t + 1) if archives[now] != archives[now - 1]]


@cache
def game(number: int) -> Game:
    """The objectives are the distances to two towns, which move from game to game."""
    rng = np.random.default_rng(number)
    towns = rng.uniform(*TOWN_SQUARES)
    images = np.linalg.norm(POINTS[:, None] - towns, axis=2)
    return Game(images, rng.integers(SIZE, size=(LAST, POPULATION)))


class SearchLab(Lab):
    """Be the random search. Watch the archive, press Stop, and see which minimal points you missed."""

    height = 3.2

    def make_controls(self) -> controls.Controls:
        self.number = 1
        self.t = 1
        self.stopped = False
        self.wins: list[bool] = []
        return {
            "draw": controls.button(f"Draw {POPULATION} more"),
            "stop": controls.button("Stop, and show the stars"),
            "new": controls.button("New game"),
        }

    def react(self, name: str) -> None:
        if name == "new":
            self.number += 1
            self.t = 1
            self.stopped = False
        elif name == "draw" and not self.stopped:
            self.t += 1
        if not self.stopped and (name == "stop" or self.t == LAST):
            self.stopped = True
            self.wins.append(game(self.number).archive(self.t) == game(self.number).minimal)
        self.controls["draw"].disabled = self.stopped
        self.controls["stop"].disabled = self.stopped
        self.controls["new"].disabled = not self.stopped
        if name in ("stop", "new") or self.stopped:
            self.restage()  # the legend changes

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=[3, 2])
        label(self.left, "Objective space", "f₁", "f₂")
        self.left.set(xlim=(-0.2, 5.3), ylim=(-0.3, 5.3))
        label(self.right, "When the archive changed", "iteration t", "points in the archive")
        self.right.set(xlim=(0, LAST + 1), ylim=(0, 13), yticks=range(0, 13, 3))

    def draw(self, v: Values) -> str:
        c = self.canvas
        now = game(self.number)
        archive = now.archive(self.t)
        changes = now.changes(self.t)
        times = np.arange(1, self.t + 1)
        sizes = np.array([len(now.archive(t)) for t in times.tolist()])
        c.line(self.right, "_sizes", times, sizes, ".-", color=GREY)
        c.line(self.right, "a change", changes, sizes[np.array(changes) - 1], "s", color=BLACK, ms=6)
        if self.stopped:
            return self.show_the_stars(now, archive)
        drawn = now.images[now.draws[self.t - 1]]
        c.line(self.left, "just drawn", *drawn.T, "o", color=ORANGE, ms=14, mfc="none", mew=2.5)
        c.line(self.left, "the archive", *now.images[sorted(archive)].T, "o", color=BLUE, ms=8)
        quiet = self.t - changes[-1]
        news = f"has not changed for {display.count(quiet, 'iteration')}" if quiet else "has just changed"
        return (
            f"Game {self.number}, iteration {self.t}. The archive holds "
            f"{display.count(len(archive), 'point')}, and {news}. Has it got every minimal point?"
        )

    def show_the_stars(self, now: Game, archive: set[int]) -> str:
        missed = now.minimal - archive
        impostors = archive - now.minimal
        for name, points, marker, style in (
            ("minimal, found", archive & now.minimal, "*", {"color": GREEN, "mec": BLACK, "ms": 16}),
            ("minimal, MISSED", missed, "*", {"color": "white", "mec": RED, "mew": 2.5, "ms": 21}),
            ("kept, but not minimal", impostors, "o", {"color": BLUE, "ms": 8}),
        ):
            self.canvas.line(self.left, name, *now.images[sorted(points)].T, marker, **style)
        if missed:
            outcome = f"You stopped at t = {self.t} and MISSED {len(missed)} of the {len(now.minimal)} stars."
        else:
            outcome = (
                f"You stopped at t = {self.t} with all {len(now.minimal)} stars. The last came at "
                f"t = {now.changes(self.t)[-1]}, but nothing told you that it was the last."
            )
        return f"{outcome} You have won {sum(self.wins)} of {display.count(len(self.wins), 'game')}."
