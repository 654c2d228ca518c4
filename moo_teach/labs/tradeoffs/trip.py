"""A trade-off that needs no symbols: ways to make one journey."""

import numpy as np

from moo_teach.dominance import dominates, nondominated
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, SKY, label

TRIPS = {  # hours and euros, made up
    "plane": (2, 150),
    "fast train": (4, 90),
    "taxi": (5.5, 170),
    "car share": (5, 45),
    "hire car": (7, 115),
    "slow train": (9, 70),
    "coach": (11, 20),
}
NAMES = list(TRIPS)
COSTS = np.array(list(TRIPS.values()))


class TripLab(Lab):
    """Seven tickets for one journey, compared by time and by price."""

    height = 2.8

    def make_controls(self) -> controls.Controls:
        return {"trip": controls.counter("your ticket", 1, len(TRIPS), 5)}

    def make_guess(self) -> Choice:
        return Choice(
            "You care only about time and price. How many of the seven could be a sensible choice?",
            ["1", "2", "4", "7"],
            "4",
            "Four have an empty box. Each of the other three loses to one that is quicker and cheaper.",
            reasons={
                "1": "No ticket is both the quickest and the cheapest.",
                "2": "Besides the quickest and the cheapest, there are compromises that nothing beats.",
                "7": "The hire car, for one, is slower and dearer than the fast train.",
            },
            case={},
            task="Drag the ring to each ticket, and count the empty boxes. Then press Reveal.",
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "Seven ways to make one journey", "hours", "price in euros")
        self.ax.set(xlim=(0, 13), ylim=(0, 195))
        self.ax.plot(*COSTS.T, "o", color=GREY, ms=9)
        for name, place in TRIPS.items():
            self.ax.annotate(name, place, (13, 2), textcoords="offset points", size=12)
        if self.revealed:
            self.ax.plot(*COSTS[nondominated(COSTS)].T, "D", color=GREEN, ms=10, label="best compromises")

    def draw(self, v: Values) -> str:
        name = NAMES[v.trip - 1]
        (hours, price) = COSTS[v.trip - 1]
        self.canvas.boxes(self.ax, "_better", [-1, -9], [hours, price], facecolor=SKY + "44", edgecolor=BLUE)
        self.canvas.line(self.ax, "_yours", hours, price, "o", color=BLACK, ms=14, mfc="none", mew=2)
        self.handle(
            self.ax, "your ticket", hours, price, lambda *at: {"trip": nearest(self.ax, COSTS, *at) + 1}
        )
        better = [other for other in NAMES if dominates(TRIPS[other], TRIPS[name])]
        verdict = (
            f"It holds the {' and the '.join(better)}, so there is no reason to take the {name}."
            if better
            else "It is empty: any other ticket costs you time or money."
        )
        return (
            f"The {name} takes {hours:g} hours and costs €{price:g}. Anything in the blue box is both "
            f"quicker and cheaper. {verdict}"
        )
