"""Formula (16), derived on the pile: one star's curve, M copies of it, and the height 1 − δ."""

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.epsilon.stopping import t_min
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.search.draws import MINIMAL, POPULATION, RUNS, SIZE, failure_chance, first_seen
from moo_teach.labs.search.pile import LAST, Bricks
from moo_teach.plots import BLACK, BLUE, ORANGE, RED, label

TIMES = np.arange(LAST + 1)
RISKS = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]  # the values of 1 − δ
ORANGES = (ORANGE + "88", ORANGE + "44")  # for alternate copies


def one_star_missed(t: float | Array) -> Array:
    """The chance that t iterations all miss one given point."""
    return np.power(1 - 1 / SIZE, POPULATION * t)


class Tail(Lab):
    """A chance against t, above the pile whose tail it measures."""

    height = 3.7

    def panels(self, chance: str, pile: str, ends: Array) -> None:
        self.upper, self.lower = self.canvas.figure.subplots(2, 1, sharex=True, height_ratios=[2, 1])
        label(self.upper, "", "", chance)
        label(self.lower, "", pile, "runs")
        self.upper.set(ylim=(0, 1.04))
        self.bricks = Bricks(self.canvas, self.lower, ends)

    def all_stars(self) -> None:
        self.panels(
            "a star is missing", "the iteration at which the last star is seen", first_seen().max(axis=1)
        )
        self.tail = np.array([failure_chance(int(t)) for t in TIMES])

    def draw_stack(self, copies: int) -> None:
        """Copies of one star's curve, each standing on the one before, and the real tail in front."""
        curve = one_star_missed(TIMES)
        outline = np.concatenate([TIMES, TIMES[::-1]])
        bands = [
            np.column_stack([outline, np.concatenate([k * curve, (k + 1) * curve[::-1]])])
            for k in range(copies)
        ]
        c = self.canvas
        c.shapes(self.upper, "copies of one star's curve", bands[::2], facecolor=ORANGES[0], lw=0)
        c.shapes(self.upper, "_other copies", bands[1::2], facecolor=ORANGES[1], lw=0)
        c.line(self.upper, "their sum", TIMES, copies * curve, "--", color=RED, lw=2)
        c.line(self.upper, "the real tail: the exact chance", TIMES, self.tail, color=BLUE, lw=2.5)

    def draw_time(self, t: int) -> None:
        self.canvas.line(self.upper, "_t", [t, t], [0, 2], ":", color=BLACK, lw=1.5)
        self.handle(self.lower, "the line", t + 0.5, 0.4 * self.bricks.top, lambda x, y: {"t": x - 0.5}, "x")


class OneStarLab(Tail):
    """The chance that one minimal point is still missing after t iterations, against 500 runs."""

    def make_controls(self) -> controls.Controls:
        return {"t": controls.counter("iteration t", 1, 40, 2, wide=True)}

    def make_guess(self) -> Choice:
        return Choice(
            "Five iterations make 25 draws, one for each grid point. How often is star A still missing then?",
            ["never", "about 1 run in 3", "about 4 runs in 5"],
            "about 1 run in 3",
            "Each draw misses A with the chance 0.96, so all 25 do with 0.96²⁵ = 0.36.",
            reasons={
                "never": "Draws can repeat, so 25 of them do not visit all 25 points.",
                "about 4 runs in 5": "That is the chance after one iteration, which is five draws.",
            },
            case={"t": 5},
            task="Drag the black line to t = 5.",
        )

    def backdrop(self, v: Values) -> None:
        self.panels("star A is missing", "the iteration at which star A is first seen", first_seen()[:, 0])

    def draw(self, v: Values) -> str:
        late = self.bricks.draw(RUNS, v.t, "t")
        self.draw_time(v.t)
        times = TIMES if self.revealed else TIMES[: v.t + 1]
        shares = (self.bricks.ends > times[:, None]).mean(axis=1)
        if self.revealed:
            curve = one_star_missed(TIMES)
            self.canvas.line(
                self.upper, "one star's curve, 0.96 to the power 5t", TIMES, curve, color=ORANGE, lw=5
            )
        self.canvas.line(
            self.upper, "the share of bricks to the right of t", times, shares, "o", color=BLUE, ms=4
        )
        counted = (
            f"After {display.count(v.t, 'iteration')}, {late} of the {RUNS} runs have not seen star A. "
            f"That is a share of {late / RUNS:.3f}."
        )
        if not self.revealed:
            return counted
        return (
            f"{counted} The chance that all {POPULATION * v.t} draws miss it is {one_star_missed(v.t):.3f}."
        )


class StackLab(Tail):
    """The union bound: stack copies of one star's curve until they cover the chance that any is missing."""

    def make_controls(self) -> controls.Controls:
        return {
            "copies": controls.counter("copies M", 1, SIZE, 1),
            "t": controls.counter("iteration t", 1, 40, 12),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "There are four stars. How few copies cover the blue curve at every t?",
            ["2", "4", "25"],
            "4",
            "A failed run misses at least one of the four stars, so four copies count it at least once.",
            reasons={
                "2": "Two copies leave out the runs that miss only the third star, or only the fourth.",
                "25": "They do cover it, but 21 of them stand for points that are not stars.",
            },
            case={"copies": len(MINIMAL)},
            task="Add one copy at a time, until the hatching is gone.",
            tried=lambda v: v.copies == len(MINIMAL),
        )

    def backdrop(self, v: Values) -> None:
        self.all_stars()

    def draw(self, v: Values) -> str:
        stack = v.copies * one_star_missed(TIMES)
        gap = np.concatenate([stack, np.maximum(stack, self.tail)[::-1]])
        outline = np.column_stack([np.concatenate([TIMES, TIMES[::-1]]), gap])
        self.canvas.shapes(
            self.upper, "not covered", [outline], fill=False, edgecolor=BLACK, hatch="////", lw=0
        )
        self.draw_stack(v.copies)
        late = self.bricks.draw(RUNS, v.t, "t")
        self.draw_time(v.t)
        covers = (stack >= self.tail - 1e-12).all()
        verdict = "The stack covers the tail at every t." if covers else "The stack does not cover the tail."
        return (
            f"At t = {v.t}, {late} of the {RUNS} runs still miss a star, and the exact chance of that is "
            f"{self.tail[v.t]:.3f}. The stack is {v.copies} × {one_star_missed(v.t):.4f} = {stack[v.t]:.3f} "
            f"high. {verdict}"
        )


class ReadOffLab(Tail):
    """Drag the allowed chance of failure down the bound (15), and read off t_min."""

    def make_controls(self) -> controls.Controls:
        return {"risk": controls.stops("risk 1 − δ", RISKS, 0.7)}

    def make_guess(self) -> Choice:
        return Choice(
            "How much longer must a run be for a risk of 0.01 than for a risk of 0.1?",
            ["less than twice", "about twice", "about 10 times"],
            "less than twice",
            "It goes from 28 iterations to 39. Each further factor of 10 adds about 11 more.",
            reasons={
                "about twice": "Much of the run is spent before the stack even comes down to 1.",
                "about 10 times": "The stack shrinks by the same factor in each iteration, so it falls fast.",
            },
            case={"risk": 0.01},
            task="Drag the level line down to 0.1 and read off t_min. Then go on to 0.01.",
        )

    def backdrop(self, v: Values) -> None:
        self.all_stars()

    def draw(self, v: Values) -> str:
        stop = t_min(SIZE, POPULATION, round(1 - v.risk, 9))
        before, after = SIZE * one_star_missed(np.array([stop - 1, stop]))
        grip = LAST - 6
        self.draw_stack(SIZE)
        c = self.canvas
        c.line(self.upper, "_risk", [0, LAST + 1], [v.risk, v.risk], color=BLACK, lw=1.5)
        c.line(self.upper, "_drop", [stop, stop], [after, 0], "o-", color=BLACK, lw=2, markevery=[0], ms=7)
        c.text(self.upper, "_level", grip - 1.5, v.risk + 0.04, f"1 − δ = {v.risk:g}", size=12, ha="right")
        self.handle(self.upper, "the level line", grip, "risk")
        late = self.bricks.draw(RUNS, stop)
        return (
            f"The stack of {SIZE} copies is {before:.4f} high at t = {stop - 1}, and {after:.4f} at "
            f"t = {stop}. So it first gets down to {v.risk:g} at t_min = {stop}. The real tail is lower "
            f"still, and holds {late} of the {RUNS} runs."
        )
