"""A population of eight, breeding its next generation one child at a time."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from moo_teach.dominance import dominates
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.search.genetic import GENES, MEMBERS, MINIMAL, SHAPE, F
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, RED, label

Genes = tuple[int, ...]
SIZE = len(MEMBERS)
GENERATIONS = 5
CROSSOVER_RATE = 0.9
SEED = 5  # its first child shows all three operators at work
FIRST: list[Genes] = [tuple(genes) for genes in GENES[MEMBERS].tolist()]


@dataclass(frozen=True)
class Birth:
    """How one child came about."""

    winners: tuple[Genes, Genes]
    losers: tuple[Genes, Genes]
    mixed: Genes  # after crossover
    child: Genes  # after mutation


def image(genes: Genes) -> np.ndarray:
    return F[np.ravel_multi_index(genes, SHAPE)]


def tournament(population: list[Genes], rng: np.random.Generator) -> tuple[Genes, Genes]:
    """The winner and the loser."""
    first, second = (population[i] for i in rng.integers(len(population), size=2))
    return (second, first) if dominates(image(second), image(first)) else (first, second)


def give_birth(population: list[Genes], mutation_rate: float, rng: np.random.Generator) -> Birth:
    mother, first_loser = tournament(population, rng)
    father, second_loser = tournament(population, rng)
    mixed = mother
    if rng.random() < CROSSOVER_RATE:
        mixed = tuple(pair[rng.integers(2)] for pair in zip(mother, father))
    redrawn = rng.random(len(SHAPE)) < mutation_rate
    child = tuple(np.where(redrawn, rng.integers(SHAPE), mixed).tolist())
    return Birth((mother, father), (first_loser, second_loser), mixed, child)


class BreedLab(Lab):
    """Watch a population of eight breed, one child at a time: two tournaments, crossover and mutation."""

    height = 3.3
    slow = ("rate",)
    playable = "child"
    pace = 1200

    def make_controls(self) -> controls.Controls:
        return {
            "child": controls.counter("child", 1, GENERATIONS * SIZE, 1),
            "rate": controls.stops("mutation rate μ", [0.0, 0.05, 0.2, 0.5, 1.0], 0.2),
        }

    def compute(self, v: Values) -> None:
        rng = np.random.default_rng(SEED)
        self.populations = [FIRST]
        self.births: list[Birth] = []
        for _ in range(GENERATIONS):
            births = [give_birth(self.populations[-1], v.rate, rng) for _ in range(SIZE)]
            self.births += births
            self.populations.append([birth.child for birth in births])

    def backdrop(self, v: Values) -> None:
        self.canvas.legend_at_side = True
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        for ax, title in ((self.left, "The parents' generation"), (self.right, "Their children so far")):
            label(ax, title, "gene 1", "gene 2")
            ax.set(xlim=(-0.6, 3.6), ylim=(-0.6, 3.6), xticks=range(4), yticks=range(4), aspect="equal")
            ax.plot(*GENES[~MINIMAL].T, "+", color=GREY)
            ax.plot(*GENES[MINIMAL].T, "*", color=GREEN, ms=13, label="minimal")

    def draw_members(self, ax: Axes, members: list[Genes]) -> None:
        counts = Counter(members)
        self.canvas.line(ax, "members (how many)", *np.transpose(list(counts)), "o", color=BLUE, ms=17)
        for genes, count in counts.items():
            style = {"color": "white", "weight": "bold", "ha": "center", "va": "center", "size": 11}
            self.canvas.text(ax, f"_{genes}", genes[0], genes[1], str(count), **style)

    def draw(self, v: Values) -> str:
        c = self.canvas
        generation, earlier = divmod(v.child - 1, SIZE)
        birth = self.births[v.child - 1]
        mother, father = birth.winners
        hollow = {"mfc": "none", "mew": 2.5}
        c.line(self.left, "crossover", *np.transpose([mother, birth.mixed, father]), color=ORANGE, lw=3)
        c.line(self.left, "mutation", *np.transpose([birth.mixed, birth.child]), ":", color=RED, lw=3)
        self.draw_members(self.left, self.populations[generation])
        self.draw_members(self.right, self.populations[generation + 1][: earlier + 1])
        c.line(self.left, "the two parents", *np.transpose(birth.winners), "s", color=BLACK, ms=21, **hollow)
        for ax in (self.left, self.right):
            c.line(ax, "the new child", *birth.child, "D", color=RED, ms=20, **hollow)
        mutation = "changes nothing" if birth.child == birth.mixed else f"turns it into {birth.child}"
        return (
            f"Generation {generation + 1}, child {earlier + 1} of {SIZE}. Selection draws {mother} and "
            f"{birth.losers[0]}, and takes {mother}. It draws {father} and {birth.losers[1]}, and takes "
            f"{father}. From their genes, crossover makes {birth.mixed}. Mutation {mutation}."
        )
