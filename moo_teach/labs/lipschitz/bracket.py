"""The bracket on a Lipschitz constant, closing round by round."""

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.calculus.program import Program
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.lipschitz import lipschitz_bounds
from moo_teach.plots import BLACK, BLUE, RED, label

CLOSE_ENOUGH = 1.001  # a box whose bound is within this factor of the lower end is settled


class BracketLab(Lab):
    """Branch and bound closes a bracket on a Lipschitz constant, round by round."""

    playable = "round"
    pace = 700

    def make_controls(self) -> controls.Controls:
        self.problem = scenes.named("POL")
        self.bound = lipschitz_bounds(self.problem)[0]
        return {"round": controls.counter("round", 0, len(self.bound.history) - 1, 0, wide=True)}

    def make_guess(self) -> Choice:
        last = len(self.bound.history) - 1
        return Choice(
            "Which end of the bracket will get near its final value first?",
            ["the lower end", "the upper end"],
            "the lower end",
            "One steep point settles the lower end. Most of the work proves that none is steeper.",
            reasons={"the upper end": "It must allow for every box, and wide boxes give loose bounds."},
            case={"round": last},
            task="Press play, and watch both ends to the last round.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        problem = self.problem
        x = np.linspace(-np.pi, np.pi, 100)
        gradient = Program([problem.model.formulas[0].diff(u) for u in problem.variables], problem.variables)
        steepness = np.abs(gradient.evaluate(np.dstack(np.meshgrid(x, x)).reshape(-1, 2))).sum(axis=1)
        self.left.imshow(
            steepness.reshape(100, 100),
            "Greys",
            vmax=80,
            origin="lower",
            extent=(-np.pi, np.pi) * 2,
            aspect="auto",
        )
        scenes.plane(self.left, problem, "POL: steepness of f1 (darker is steeper)")
        self.left.plot(*self.bound.witness, "o", color=BLACK, ms=14, mfc="none", mew=2, label="steepest")
        label(self.right, "The bracket on K", "round", "K")
        rounds = len(self.bound.history)
        top = 1.05 * self.bound.history[0].upper
        self.right.set(xlim=(-0.5, rounds - 0.5), ylim=(0, top), xticks=range(0, rounds, 2))

    def settled(self, last_round: int) -> tuple[Array, Array]:
        """The corners of all the boxes that have been settled so far. They are the proof of the upper end."""
        steps = self.bound.history[: last_round + 1]
        settled = [step.boxes.take(step.bounds <= step.lower * CLOSE_ENOUGH) for step in steps]
        return np.vstack([boxes.low for boxes in settled]), np.vstack([boxes.high for boxes in settled])

    def draw(self, v: Values) -> str:
        c = self.canvas
        step = self.bound.history[v.round]
        alive = step.bounds > step.lower * CLOSE_ENOUGH
        c.boxes(self.left, "settled", *self.settled(v.round), fill=False, edgecolor=BLUE, lw=0.5)
        c.boxes(
            self.left, "may be steeper", *step.boxes.take(alive), facecolor=RED + "44", edgecolor=RED, lw=1.2
        )
        rounds = np.arange(v.round + 1)
        so_far = self.bound.history[: v.round + 1]
        c.line(self.right, "proved upper end", rounds, [past.upper for past in so_far], "v-", color=RED)
        c.line(self.right, "attained lower end", rounds, [past.lower for past in so_far], "^-", color=BLUE)
        return (
            f"Round {v.round} examines {display.count(step.boxes.size, 'box')}. Some point has steepness "
            f"at least {display.rounded_down(step.lower)}, and no box allows more than "
            f"{display.rounded_up(step.upper)}. Boxes that could still beat "
            f"the lower end by over 0.1 % are halved again: {alive.sum()} of them."
        )
