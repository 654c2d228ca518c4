"""Random search against the genetic algorithm, over many runs: when is all of Ω* seen?"""

from functools import cache

import numpy as np

from moo_teach.arrays import Array
from moo_teach.dominance import nondominated
from moo_teach.epsilon.genetic import breed
from moo_teach.epsilon.plan import Plan, plan
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, ORANGE, RED, label

RUNS = 60
CROSSOVER_RATE = 0.9


def design(rate: float) -> Plan:
    """At the mutation rate 1 every gene is redrawn, which is random search."""
    return plan(scenes.named("POL"), 4, "genetic", mutation_rate=rate)


@cache
def finishing_times(rate: float, seed: int = 0) -> Array:
    """For each run, the first t at which every minimal point has been in a population."""
    grid = design(rate).grid
    r = design(rate).population
    rng = np.random.default_rng(seed)
    F = scenes.named("POL").evaluate(grid.points(np.arange(grid.size)))
    minimal = nondominated(F)
    times = np.zeros(RUNS, dtype=int)
    for run in range(RUNS):
        population = rng.integers(grid.size, size=r)
        missing = minimal.copy()
        missing[population] = False
        while missing.any():
            population = breed(population, F[population], grid.shape, CROSSOVER_RATE, rate, rng)
            missing[population] = False
            times[run] += 1
    return times


class RaceLab(Lab):
    """When blind search and a genetic algorithm have seen all of POL's minimal points, over 60 runs each."""

    height = 3.0
    slow = ("rate",)

    def make_controls(self) -> controls.Controls:
        return {"rate": controls.stops("mutation rate μ", [0.3, 0.5, 0.7], 0.5)}

    def make_guess(self) -> Choice:
        return Choice(
            "At μ = 0.5, which search typically sees all of POL's minimal points sooner?",
            ["the genetic, by far", "neither, by much", "the random, by far"],
            "neither, by much",
            "Runs of one method differ from each other far more than the methods do.",
            reasons={
                "the genetic, by far": "Breeding favours good points, but it also repeats the same ones.",
                "the random, by far": "Its t_min is four times shorter, but that is only a bound.",
            },
            case={},
            task="Press Reveal to see the runs.",
        )

    def compute(self, v: Values) -> None:
        self.rows = [(finishing_times(rate), design(rate).iterations) for rate in (1.0, v.rate)]

    def backdrop(self, v: Values) -> None:
        self.ax = ax = self.canvas.figure.subplots()
        label(
            ax,
            f"When all of Ω* has been seen: one dot for each of {RUNS} runs",
            "iteration t, on a log scale",
        )
        ax.set(xscale="log", xlim=(7, 1500), ylim=(1.6, -0.6))
        ax.set_xticks([10, 30, 100, 300, 1000], ["10", "30", "100", "300", "1000"])
        ax.set_yticks([0, 1], ["random", "genetic"], size=12)
        ax.minorticks_off()
        if not self.revealed:
            return scenes.veil(ax)
        for row, ((times, stop), colour) in enumerate(zip(self.rows, (BLUE, ORANGE))):
            ax.plot(times, row + np.linspace(-0.3, 0.3, RUNS), "o", color=colour, ms=5)
            ax.plot([np.median(times)] * 2, [row - 0.4, row + 0.4], color=BLACK, lw=3, label="median")
            ax.plot([stop] * 2, [row - 0.4, row + 0.4], "--", color=RED, lw=3, label="t_min")

    def draw(self, v: Values) -> str:
        (blind, blind_stop), (bred, bred_stop) = self.rows
        stops = f"t_min is {blind_stop} for random search, and {bred_stop} for the genetic at μ = {v.rate:g}."
        if not self.revealed:
            return stops
        return (
            f"The random runs finish between t = {blind.min()} and {blind.max()}, with the median "
            f"{np.median(blind):g}; the genetic runs between {bred.min()} and {bred.max()}, with the median "
            f"{np.median(bred):g}. {stops}"
        )
