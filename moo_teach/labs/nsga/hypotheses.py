"""NSGA-II, held against two hypotheses of the t_min bound: a floor for mutation, and an archive."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.dominance import dominates
from moo_teach.epsilon.stopping import t_min
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice, never
from moo_teach.labs.nsga.switches import GENERATIONS, SEEDS, history
from moo_teach.nsga.operators import MUTATION_INDEX
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, RED, label

SIDE = 10  # the gene takes the whole values from 0 to this
POPULATION = 20
SMALL_POPULATION = 8
LOWEST = 1e-30  # of the log scale


def chance_of_a_step_beyond(distance: Fraction) -> Fraction:
    """That polynomial mutation moves a gene more than this far, in one given direction."""
    return max(1 - distance / SIDE, Fraction(0)) ** (MUTATION_INDEX + 1) / 2


def landing_chances(parent: int) -> list[Fraction]:
    """Of each value, if the mutant is put back into the box and rounded."""

    def above(border: Fraction) -> Fraction:
        if border > parent:
            return chance_of_a_step_beyond(border - parent)
        return 1 - chance_of_a_step_beyond(parent - border)

    tails = [Fraction(1), *(above(value + Fraction(1, 2)) for value in range(SIDE)), Fraction(0)]
    return [here - further for here, further in zip(tails, tails[1:])]


def _power_of_ten(value: Fraction | int) -> str:
    mantissa, exponent = f"{float(value):.0e}".split("e")
    raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa} × 10{raised}"


class FloorLab(Lab):
    """The chance that NSGA-II's mutation lands on each of eleven values, and the floor β that is left."""

    def make_controls(self) -> controls.Controls:
        return {"parent": controls.counter("gene before mutation", 0, SIDE, SIDE // 2, wide=True)}

    def make_guess(self) -> Choice:
        blind = t_min(SIDE + 1, POPULATION, 0.99, Fraction(1, SIDE + 1))
        return Choice(
            f"On these 11 values, blind search with r = {POPULATION} may stop at t_min = {blind}. "
            "What is t_min with NSGA-II's mutation?",
            ["under 100", "about a million", "over 10²⁰"],
            "over 10²⁰",
            "The floor must hold for every gene and every target, so the jump from end to end sets it.",
            reasons={
                "under 100": "That would need every value to be likely, wherever the gene starts.",
                "about a million": "Look at how fast the bars fall: each tick is a factor of a million.",
            },
            case={"parent": 0},
            task="Drag the gene to where the lowest bar is as low as it can be.",
            tried=lambda v: v.parent in (0, SIDE),
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "Where a mutated gene lands", "value", "chance, on a log scale")
        self.ax.set(yscale="log", xlim=(-0.6, SIDE + 0.6), ylim=(LOWEST, 1e4), xticks=range(SIDE + 1))
        self.ax.set_yticks(10.0 ** np.arange(-30, 1, 6))
        self.ax.minorticks_off()
        self.ax.axhline(1 / (SIDE + 1), color=GREEN, lw=2, label="blind search: 1/11 each")

    def draw(self, v: Values) -> str:
        c = self.canvas
        c.line(self.ax, "the gene before", v.parent, 100, "v", color=BLACK, ms=11)
        self.handle(self.ax, "the gene", "parent", 100)
        if not self.predicted:
            return "Blind search lands on each value with the chance 1/11, wherever the gene was before."
        chances = landing_chances(v.parent)
        values = np.arange(SIDE + 1)
        feet = np.column_stack([values - 0.35, np.full(SIDE + 1, LOWEST)])
        tops = np.column_stack([values + 0.35, np.array(chances, dtype=float)])
        c.boxes(self.ax, "NSGA-II's mutation", feet, tops, facecolor=BLUE + "88", edgecolor=BLUE)
        least = min(chances)
        sentence = (
            f"From {v.parent}, the least likely landing is on {chances.index(least)}, with a chance of "
            f"about {_power_of_ten(least)}."
        )
        if not self.revealed:
            return sentence
        beta = min(landing_chances(0))
        c.line(self.ax, "the floor β", self.ax.get_xlim(), [float(beta)] * 2, "--", color=RED, lw=2)
        wait = t_min(SIDE + 1, POPULATION, 0.99, beta)
        return (
            f"{sentence} The floor under all the cases is β ≈ {_power_of_ten(beta)}, and then "
            f"t_min ≈ {_power_of_ten(wait)} for δ = 0.99."
        )


class Relapse(NamedTuple):
    """A member of the population, and one of an earlier generation that dominates it."""

    member: Array
    rival: Array
    last_seen: int  # the rival's last generation

    @property
    def gain(self) -> float:
        return float((self.member - self.rival).min())


def relapses(run: list[Array], generation: int) -> list[Relapse]:
    """For each member that no present one dominates but a dropped one does: the rival that gains most."""
    present = run[generation - 1]
    last_seen = {tuple(image): number for number, F in enumerate(run[:generation], 1) for image in F}
    earlier = np.array(list(last_seen))
    found = []
    for member in present:
        rivals = earlier[dominates(earlier, member)]
        if len(rivals) and not dominates(present, member).any():
            rival = rivals[(member - rivals).min(axis=1).argmax()]
            found.append(Relapse(member, rival, last_seen[tuple(rival)]))
    return found


class ForgetLab(Lab):
    """Watch NSGA-II drop a good point for being crowded, and later keep one that it dominated."""

    playable = "generation"
    pace = 400
    slow = ("seed",)

    def make_controls(self) -> controls.Controls:
        return {
            "generation": controls.counter("generation", 1, GENERATIONS, 1),
            "seed": controls.counter("seed", 0, SEEDS - 1, 0),
        }

    def make_guess(self) -> Choice:
        run = history(0, SMALL_POPULATION)
        gains = [max((r.gain for r in relapses(run, g)), default=0) for g in range(1, GENERATIONS + 1)]
        return Choice(
            "With elitism, can a point of rank 0 be dominated by a member of an earlier generation?",
            ["yes", "no"],
            "yes",
            "The better point was dropped for being crowded. After that, nothing kept the worse one out.",
            reasons={
                "no": "Elitism compares children with the present parents, and not with those that left."
            },
            case={"generation": int(np.argmax(gains)) + 1},
            task="Move through the generations and look for a red ring. Then press Reveal.",
            tried=never,
        )

    def compute(self, v: Values) -> None:
        self.run = history(v.seed, SMALL_POPULATION)
        self.relapses = [relapses(self.run, generation) for generation in range(1, GENERATIONS + 1)]

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=[3, 2])
        scenes.front(self.left, "FON")
        label(self.right, "Points with a red ring", "generation")
        self.right.set(xlim=(0, GENERATIONS + 1), ylim=(0, SMALL_POPULATION))
        if self.predicted:
            self.right.bar(range(1, GENERATIONS + 1), list(map(len, self.relapses)), color=RED + "88")
        else:
            scenes.veil(self.right, scenes.GUESS_FIRST)

    def draw(self, v: Values) -> str:
        c = self.canvas
        found = self.relapses[v.generation - 1] if self.predicted else []
        worst = sorted(found, key=lambda relapse: relapse.gain)[-1:]
        rivals = np.reshape([relapse.rival for relapse in worst], (-1, 2))
        members = np.reshape([relapse.member for relapse in found], (-1, 2))
        earlier = np.reshape(self.run[: v.generation - 1], (-1, 2))
        c.line(self.left, "dropped earlier", *earlier.T, "+", color=GREY, ms=5)
        if self.predicted:
            c.boxes(self.left, "_corner", rivals, rivals + 2, facecolor=GREEN + "22", edgecolor=GREEN)
        c.line(self.left, "the population", *self.run[v.generation - 1].T, "o", color=BLUE, ms=7)
        if not self.predicted:
            return f"Generation {v.generation} of a run on FON, with a population of {SMALL_POPULATION}."
        c.line(self.left, "rank 0, yet beaten", *members.T, "o", color=RED, mfc="none", ms=14, mew=2)
        c.line(self.left, "a dropped rival", *rivals.T, "s", color=GREEN, mec=BLACK, ms=7)
        c.line(self.right, "_now", [v.generation] * 2, [0, SMALL_POPULATION], color=BLACK)
        if not found:
            return f"In generation {v.generation}, no earlier member dominates a point of rank 0."
        member, rival, last_seen = worst[0]
        return (
            f"In generation {v.generation}, earlier members dominate {display.count(len(found), 'point')} "
            f"of rank 0. The green square ({rival[0]:.3f}, {rival[1]:.3f}) was last in generation "
            f"{last_seen}. Its corner holds the present point ({member[0]:.3f}, {member[1]:.3f})."
        )
