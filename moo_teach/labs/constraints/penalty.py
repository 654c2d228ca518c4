"""A penalty in place of a constraint."""

import numpy as np

from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREY, PALE, RED, label

POWERS = {"squared violation": 2, "plain violation": 1}


def leftmost(rho: float, power: int) -> float:
    """Where x² + ρ·max(0, 1 − x)^power is least. The penalised Pareto set runs from there to 2."""
    return rho / (1 + rho) if power == 2 else min(rho / 2, 1)


class PenaltyLab(Lab):
    """A penalty in place of a constraint, and the infeasible points that it lets through."""

    def make_controls(self) -> controls.Controls:
        return {
            "rho": controls.stops("ρ", [0.25, 0.5, 1.0, 1.5, 2.0, 4.0, 9.0, 30.0, 100.0], 1.0),
            "penalty": controls.menu("penalty: ρ ×", POWERS),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "With the squared violation, which ρ makes every Pareto point feasible?",
            ["2 or more", "100 or more", "none"],
            "none",
            "At the boundary the squared penalty has slope 0, so a small step over it always pays.",
            reasons={
                "2 or more": "That is enough for the plain violation, but not for its square.",
                "100 or more": "The infeasible part is then small, but it is still there.",
            },
            case=lambda guess: {"rho": 2.0 if guess == "2 or more" else 100.0},
            task="Raise ρ as far as it goes.",
            tried=lambda v: v.rho == 100 and POWERS[v.penalty] == 2,
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        self.x = np.linspace(-0.1, 2.1, 441)
        label(self.ax, "", "x", "first objective")
        self.ax.axvspan(-0.1, 1, facecolor="none", edgecolor=PALE, hatch="//", label="infeasible: x < 1")
        self.ax.plot(self.x, self.x**2, ":", color=GREY, lw=2, label="f1 = x²")
        self.ax.set(xlim=(-0.1, 2.1), ylim=(-0.45, 2.6))

    def draw(self, v: Values) -> str:
        c = self.canvas
        power = POWERS[v.penalty]
        values = self.x**2 + v.rho * np.maximum(0, 1 - self.x) ** power
        c.line(self.ax, "f1 + penalty", self.x, values, "-", color=BLACK, lw=2.5)
        if not self.predicted:
            return f"The penalty, ρ = {v.rho:g} times the {v.penalty}, lifts both objectives where x < 1."
        end = leftmost(v.rho, power)
        c.line(self.ax, "_least", [end] * 2, [-0.25, np.interp(end, self.x, values)], "o--", color=BLACK)
        c.boxes(self.ax, "Pareto set: feasible", (1, -0.33), (2, -0.17), color=BLUE)
        c.boxes(
            self.ax, "infeasible part", (end, -0.33), (1, -0.17), facecolor=RED, edgecolor=BLACK, hatch="xx"
        )
        verdict = (
            f"Its part below 1 is infeasible, by up to {1 - end:.2g}."
            if end < 1
            else "All of it is feasible."
        )
        return (
            f"With ρ = {v.rho:g}, f1 + penalty is least at x = {end:.3g}, so the Pareto set is [{end:.3g}, "
            f"2]. {verdict}"
        )
