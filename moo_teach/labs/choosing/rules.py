"""The weighted sum, the ε-constraint method and an aspiration point, each with its level set."""

import numpy as np

from moo_teach.errors import MooTeachError
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.choosing.front import design, draw_front, front
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, GREEN, GREY, ORANGE, PALE, RED

UNITS = {"tonnes": 1.0, "kilograms": 1000.0, "kilotonnes": 0.001}
CHOSEN = dict(color=RED, mec=BLACK, ms=17)
BETTER = dict(facecolor=ORANGE + "33", edgecolor=ORANGE, lw=2.5)


class WeightsLab(Lab):
    """Choose a design by a weighted sum, and see how the choice depends on the weights and the units."""

    def make_controls(self) -> controls.Controls:
        return {"w": controls.slider("w", 0.02, 0.98, 0.02, 0.5), "unit": controls.menu("waste in", UNITS)}

    def make_guess(self) -> Choice:
        return Choice(
            "As w goes from 0 to 1, how much of the front gets chosen at some moment?",
            ["all of it", "all but the ends", "less than half"],
            "less than half",
            "A straight line touches only the outermost bulges, and jumps over everything between them.",
            reasons={
                "all of it": "Whatever the weights, one of a dent's two rims scores better than its inside.",
                "all but the ends": "The ends are chosen when one weight is nearly 0.",
            },
            case={},
            task="Move w slowly from one end to the other. Then press Reveal.",
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        draw_front(self.ax)
        if self.revealed:
            rows = np.unique([front().choose(weights=[w, 1 - w]) for w in np.linspace(0, 1, 801)])
            self.ax.plot(*front().F[rows].T, "s", color=GREEN, ms=9, label="chosen for some w")

    def draw(self, v: Values) -> str:
        weights = np.array([v.w, (1 - v.w) * UNITS[v.unit]])
        row = front().choose(weights=weights)
        point = front().F[row]
        normal = weights / np.hypot(*weights)
        along = 200 * np.array([normal[1], -normal[0]])
        corners = point + np.array([along, -along, -along - 200 * normal, along - 200 * normal])
        self.canvas.shapes(self.ax, "a lower weighted sum: no design is here", [corners], **BETTER)
        self.canvas.line(self.ax, "the choice", *point, "*", **CHOSEN)
        return (
            f"With the cost in k€ and the waste in {v.unit}, "
            f"{v.w:.2f} × cost + {1 - v.w:.2f} × waste is least "
            f"at {design(row)}. "
            "These weights say that a tonne of waste is worth "
            f"{float(f'{weights[1] / weights[0]:.3g}'):,g} k€."
        )


class LimitLab(Lab):
    """Choose the cheapest design within a limit on the waste: the ε-constraint method."""

    def make_controls(self) -> controls.Controls:
        return {"limit": controls.slider("waste at most", 5, 65, 0.5, 50)}

    def make_guess(self) -> Choice:
        return Choice(
            "Can a limit on the waste pick a design from the concave stretch between 35 and 39 k€?",
            ["yes", "no"],
            "yes",
            "Take that design's own waste as the limit. Every cheaper design wastes more, "
            "or it would dominate it.",
            reasons={"no": "Weights cannot, but the edge of a limit has a corner, which fits into a dent."},
            case={"limit": 36},
            task="Drag the limit down, and watch the star.",
            tried=self.picks_from_the_dent,
        )

    def picks_from_the_dent(self, v: Values) -> bool:
        costs, wastes = front().F.T
        return bool(35 < costs[wastes <= v.limit].min(initial=np.inf) < 39)

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        draw_front(self.ax)

    def draw(self, v: Values) -> str:
        c = self.canvas
        c.boxes(
            self.ax, "over the limit", (0, v.limit), (80, 80), facecolor="none", edgecolor=PALE, hatch="//"
        )
        c.line(self.ax, "_limit", [0, 80], [v.limit] * 2, "-", color=BLACK, lw=2)
        self.handle(self.ax, "the limit", 66, "limit")
        if not self.predicted:
            return (
                f"Designs with more than {v.limit:g} t of waste are ruled out. The cheapest of the rest wins."
            )
        try:
            row = front().choose(limits=[None, v.limit])
        except MooTeachError:
            return f"No design wastes at most {v.limit:g} t: the least is {front().ideal[1]:.1f} t."
        c.boxes(
            self.ax, "cheaper and allowed: no design is here", (0, -5), (front().F[row, 0], v.limit), **BETTER
        )
        c.line(self.ax, "the choice", *front().F[row], "*", **CHOSEN)
        return f"The cheapest design with at most {v.limit:g} t of waste has {design(row)}."


class AspirationLab(Lab):
    """Choose the design whose worst shortfall from a wish is least."""

    def make_controls(self) -> controls.Controls:
        return {
            "cost": controls.slider("cost wished", 12, 68, 0.5, 30),
            "waste": controls.slider("waste wished", 4, 66, 0.5, 22),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "You wish for 55 k€ and 45 t, which many designs beat. Which one does the rule choose?",
            ["the nearest to the wish", "one that beats it evenly in both", "none"],
            "one that beats it evenly in both",
            "The shortfalls turn negative, and the corner slides down the same diagonal.",
            reasons={
                "the nearest to the wish": "The rule does not measure distance. It compares shortfalls.",
                "none": "A shortfall may be negative, and some design always has the least.",
            },
            case={"cost": 55, "waste": 45},
            task="Drag the wish to 55 k€ and 45 t.",
            tried=lambda v: abs(v.cost - 55) <= 1 and abs(v.waste - 45) <= 2,
        )

    def backdrop(self, v: Values) -> None:
        self.ax = ax = self.canvas.figure.subplots()
        draw_front(ax)
        (a, b) = front().ideal
        (c, d) = front().nadir
        ax.plot([a, c, c, a, a], [b, b, d, d, b], ":", color=GREY, marker="s", markevery=[0, 2], mfc=BLACK)
        ax.text(a - 0.8, b, "ideal", ha="right", va="center", size=12)
        ax.text(c + 0.8, d, "nadir", va="center", size=12)

    def draw(self, v: Values) -> str:
        c = self.canvas
        wish = np.array([v.cost, v.waste])
        ranges = front().nadir - front().ideal
        c.line(self.ax, "your wish", *wish, "P", color=GREEN, mec=BLACK, ms=12)
        self.handle(self.ax, "your wish", "cost", "waste")
        row = front().choose(aspiration=wish)
        shortfall = ((front().F[row] - wish) / ranges).max()
        if not self.predicted and shortfall < 0:
            return "Some designs beat this wish. Make your prediction to see which is chosen."
        corner = wish + shortfall * ranges
        c.boxes(self.ax, "a smaller shortfall: no design is here", (0, -5), corner, **BETTER)
        c.line(self.ax, "_diagonal", *np.transpose([wish, corner]), "--", color=BLACK)
        c.line(self.ax, "the choice", *front().F[row], "*", **CHOSEN)
        outcome = "misses the wish by at most" if shortfall > 0 else "beats the wish by at least"
        return (
            f"The choice has {design(row)}. It {outcome} {abs(shortfall):.1%} of the range, "
            "in each objective."
        )
