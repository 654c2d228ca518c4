"""A deceptive problem: selection leads the population away from the only minimal point."""

from functools import cache

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.epsilon.genetic import breed, mutation_floor
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, ORANGE, RED, label

SHAPE = (12, 12)
GENES = np.array(list(np.ndindex(SHAPE)))
WELL = int(np.ravel_multi_index((10, 10), SHAPE))
TOWNS = np.array([[2, 3], [3, 2]])
F = np.linalg.norm(GENES[:, None] - TOWNS, axis=2)
F[WELL] = -1  # better than any distance
POPULATION = 20
RUNS = 40
GENERATIONS = 100
CROSSOVER_RATE = 0.9


@cache
def populations(rate: float, seed: int = 0) -> Array:
    """The members, by run and generation. None starts in the well. At the rate 1 the search is blind."""
    rng = np.random.default_rng(seed)
    members = rng.integers(len(GENES), size=(RUNS, GENERATIONS + 1, POPULATION))
    for run in members:
        run[0] = rng.choice(np.delete(np.arange(len(GENES)), WELL), POPULATION)
        for t in range(GENERATIONS):
            run[t + 1] = breed(run[t], F[run[t]], SHAPE, CROSSOVER_RATE, rate, rng)
    return members


def have_seen_the_well(rate: float, seed: int = 0) -> Array:
    """For each run and generation: whether the well has been in a population so far."""
    return np.logical_or.accumulate((populations(rate, seed) == WELL).any(axis=2), axis=1)


class WellLab(Lab):
    """A genetic algorithm and a blind search look for one deep well, far from a wide valley."""

    slow = ("rate",)
    playable = "t"
    pace = 300

    def make_controls(self) -> controls.Controls:
        return {
            "t": controls.counter("generation t", 0, GENERATIONS, 0),
            "rate": controls.stops("mutation rate μ", [0.01, 0.05, 0.1, 0.2, 0.5], 0.05),
            "run": controls.counter("run", 1, RUNS, 1),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "At μ = 0.05, which search more often sees the well within 30 generations?",
            ["the genetic", "they are about equal", "the blind"],
            "the blind",
            "From the valley, a child needs both of its genes redrawn just right.",
            reasons={
                "the genetic": "Selection does improve the population, but it leads away from the well.",
                "they are about equal": "Both draw 20 points a time, but breeding repeats the same few.",
            },
            case={"t": 30},
            task="Press play, and watch where the population goes.",
            tried=lambda v: v.t >= 30 and v.rate == 0.05,
        )

    def compute(self, v: Values) -> None:
        self.bred = have_seen_the_well(v.rate)
        self.blind = have_seen_the_well(1.0)

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=[2, 3])
        label(self.left, "f₁ + f₂: lighter is better", "gene 1", "gene 2")
        self.left.imshow(F.sum(axis=1).reshape(SHAPE).T, "Greys", origin="lower", vmin=0, vmax=36)
        self.left.set(xticks=range(0, 12, 2), yticks=range(0, 12, 2))
        self.left.plot(*GENES[WELL], "*", color=GREEN, mec=BLACK, ms=13, label="the well")
        label(self.right, f"The share of {RUNS} runs that have seen the well", "generation t")
        self.right.set(xlim=(0, GENERATIONS), ylim=(-0.02, 1.04))
        if not self.predicted:
            scenes.veil(self.right, scenes.GUESS_FIRST)

    def draw(self, v: Values) -> str:
        c = self.canvas
        members = populations(v.rate)[v.run - 1, v.t]
        turns = np.linspace(0, 2 * np.pi, POPULATION, endpoint=False)
        apart = 0.25 * np.column_stack([np.cos(turns), np.sin(turns)])  # so that equal members can be seen
        c.line(self.left, "population", *(GENES[members] + apart).T, "o", color=ORANGE, mec=BLACK, ms=5)
        here = (
            f"At t = {v.t}, the {POPULATION} members of genetic run {v.run} stand on "
            f"{display.count(len(set(members)), 'different point')}."
        )
        if not self.predicted:
            return here
        times = np.arange(v.t + 1)
        beta = float(mutation_floor(SHAPE, v.rate))
        floor = 1 - (1 - beta) ** (POPULATION * times)
        c.line(self.right, "blind", times, self.blind.mean(axis=0)[times], "-.", color=BLUE, lw=2.5)
        c.line(self.right, "genetic", times, self.bred.mean(axis=0)[times], color=ORANGE, lw=3)
        c.line(self.right, "(15) for the genetic, with M = 1", times, floor, "--", color=RED, lw=2)
        return (
            f"{here} So far {self.bred[:, v.t].sum()} of the {RUNS} genetic runs have seen the well, and "
            f"{self.blind[:, v.t].sum()} of the blind ones. With β = {display.rounded_down(beta, 2)}, the "
            f"bound promises a genetic run a chance of at least {display.rounded_down(floor[-1], 2)}."
        )
