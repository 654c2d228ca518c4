"""What crowding and elitism are for, over many seeds."""

from functools import cache
from itertools import islice

import numpy as np

from moo_teach.arrays import Array
from moo_teach.indicators import additive_epsilon
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.nsga.plain import plain_nsga2
from moo_teach.plots import BLACK, BLUE, RED, label
from moo_teach.progress import progress_bar

SEEDS = 20
SIZE = 20
GENERATIONS = 40


def history(seed: int, size: int, crowding: bool = True, elitism: bool = True) -> list[Array]:
    """The images of each generation of a run on FON."""
    fon = scenes.named("FON")
    run = plain_nsga2(
        fon.evaluate, fon.lower, fon.upper, size, np.random.default_rng(seed), crowding, elitism
    )
    return [F for _, F in islice(run, GENERATIONS)]


def scores(F: Array) -> tuple[float, float]:
    """The mean gap of the points, and how far they miss the part of the front that they miss most."""
    front = scenes.reference("FON")[1]
    gains = F[:, None] - front
    gaps = np.maximum(gains.min(axis=2).max(axis=1), 0)
    return float(gaps.mean()), additive_epsilon(F, front)


@cache
def outcomes(crowding: bool, elitism: bool) -> tuple[Array, Array]:
    """Each run's last images and its scores, from the least miss to the greatest."""
    runs = []
    with progress_bar(SEEDS, "runs", wanted=False) as reached:
        for seed in range(SEEDS):
            runs.append(history(seed, SIZE, crowding, elitism)[-1])
            reached(seed + 1)
    results = np.array([scores(F) for F in runs])
    order = np.argsort(results[:, 1])
    return np.array(runs)[order], results[order]


class SwitchLab(Lab):
    """Switch off NSGA-II's crowding or its elitism, and compare twenty runs with twenty full ones."""

    slow = ("crowding", "elitism")

    def make_controls(self) -> controls.Controls:
        return {
            "crowding": controls.menu("crowding", ["on", "off"], 170),
            "elitism": controls.menu("elitism", ["on", "off"], 170),
            "run": controls.counter("run, sorted by worst miss", 1, SEEDS, SEEDS // 2, wide=True),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Switch crowding off, so that chance decides within a rank. What is lost?",
            ["nearness to the front", "parts of the front", "nothing"],
            "parts of the front",
            "The points still reach the front, but they drift into clumps, and the ends are often lost.",
            reasons={
                "nearness to the front": "The ranks still push the points forwards. Look at the mean gap.",
                "nothing": "Chance is not even. A spot with more points gets more children, and grows.",
            },
            case={"crowding": "off"},
            task="Set crowding to off.",
        )

    def compute(self, v: Values) -> None:
        _, self.full = outcomes(True, True)
        self.runs, self.results = outcomes(v.crowding == "on", v.elitism == "on")

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        scenes.front(self.left, "FON")
        self.left.set_title("The last generation of one run")
        label(self.right, f"{SEEDS} runs: lower left is better", "mean gap: how far behind", "worst miss")
        self.right.set(xlim=(0, 0.16), ylim=(0, 0.75), xticks=[0, 0.05, 0.1, 0.15])
        self.right.plot(*self.full.T, "o", color=BLUE, ms=5, label="full NSGA-II")
        self.is_full = v.crowding == v.elitism == "on"
        if not self.is_full:
            self.right.plot(*self.results.T, "x", color=RED, ms=7, mew=2, label="with your switches")

    def draw(self, v: Values) -> str:
        c = self.canvas
        F = self.runs[v.run - 1]
        gap, miss = self.results[v.run - 1]
        front = scenes.reference("FON")[1]
        misses = (F[:, None] - front).max(axis=2).min(axis=0)
        c.line(self.left, "_points", *F.T, "o" if self.is_full else "x", ms=7, mew=2).set(
            color=BLUE if self.is_full else RED
        )
        c.line(self.left, "missed most", *front[misses.argmax()], "*", color=BLACK, ms=14)
        c.line(self.right, "this run", gap, miss, "o", color=BLACK, mfc="none", ms=14, mew=2)
        sentence = f"In this run the mean gap is {gap:.3f}, and the star is missed by {miss:.2f}. "
        usual_gap, usual_miss = np.median(self.results, axis=0)
        sentence += f"Over {SEEDS} seeds, the medians are {usual_gap:.3f} and {usual_miss:.2f}"
        if self.is_full:
            return f"{sentence}."
        full_gap, full_miss = np.median(self.full, axis=0)
        return f"{sentence}, against {full_gap:.3f} and {full_miss:.2f} for the full NSGA-II."
