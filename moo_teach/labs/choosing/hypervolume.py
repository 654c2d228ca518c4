"""Hypervolume, as the area that it is."""

from functools import partial

import numpy as np

from moo_teach.indicators import hypervolume
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.choosing.front import draw_front, front
from moo_teach.labs.guess import Choice, never
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, GREEN, ORANGE, RED

OPENING = (65, 65)  # the reference point


class HypervolumeLab(Lab):
    """Place three designs so that the area which they dominate, their hypervolume, is largest."""

    def make_controls(self) -> controls.Controls:
        self.F = front().F[np.linspace(0, len(front().F) - 1, 100).round().astype(int)]
        self.known: dict[tuple[float, float], np.ndarray] = {}  # the best three, by reference point
        return {
            **{name: controls.counter(f"design {name}", 0, 99, at) for name, at in zip("ABC", (5, 45, 90))},
            "cost": controls.slider("reference cost", 40, 70, 1, OPENING[0]),
            "waste": controls.slider("reference waste", 30, 68, 1, OPENING[1]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "You may show a client three designs. "
            "Does the best three by this area depend on the reference point?",
            ["yes", "no"],
            "yes",
            "A far reference point rewards the ends of the front, "
            "and a near one ignores what lies beyond it.",
            reasons={"no": "The area is cut off at that point, so it decides what each design adds."},
            case={"cost": 44, "waste": 50},
            task="Make the area as large as you can. Move the black square and try again, then Reveal.",
            tried=never,
        )

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        draw_front(self.ax)

    def pick(self, name: str, x: float, y: float) -> dict[str, int]:
        return {name: nearest(self.ax, self.F, x, y)}

    def best_three(self, reference: np.ndarray) -> np.ndarray:
        """By trying all triples. Along a front, each design adds the strip below the one before it."""
        width, height = np.maximum(reference - self.F, 0).T
        adds = np.maximum(height - height[:, None], 0) * width  # what j adds after i
        areas = (width * height)[:, None, None] + adds[:, :, None] + adds
        i, j, k = np.ogrid[:100, :100, :100]
        return self.F[list(np.unravel_index((areas * ((i <= j) & (j <= k))).argmax(), areas.shape))]

    def draw(self, v: Values) -> str:
        c = self.canvas
        reference = np.array([v.cost, v.waste])
        points = self.F[[v.A, v.B, v.C]]
        counted = points[(points < reference).all(axis=1)]  # a design beyond the reference adds no area
        steps = counted[np.argsort(counted[:, 0])]
        x = np.append(steps[:, 0], v.cost)
        y = np.append(v.waste, steps[:, 1])
        outline = np.column_stack([x.repeat(2), np.roll(y.repeat(2), -1)])
        c.shapes(self.ax, "dominated by A, B or C", [outline], facecolor=GREEN + "44", edgecolor=GREEN, lw=2)
        c.line(self.ax, "_designs", *points.T, "o", color=RED, mec=BLACK, ms=9)
        c.line(self.ax, "reference point", *reference, "s", color=BLACK, ms=9)
        self.handle(self.ax, "the reference point", "cost", "waste")
        for name, point in zip("ABC", points):
            c.text(self.ax, name, point[0] - 2.4, point[1] - 6, name, size=13, weight="bold")
            self.handle(self.ax, f"design {name}", point[0], point[1], partial(self.pick, name))
        area = hypervolume(counted, reference) if len(counted) else 0.0
        yours = f"The shaded area, the hypervolume of A, B and C, is {area:,.0f} k€·t."
        record = self.best_score(area, (v.cost, v.waste))
        if not self.revealed:
            return f"{yours} Your best with this reference point is {record:,.0f}."
        for place in {OPENING, (v.cost, v.waste)} - self.known.keys():
            self.known[place] = self.best_three(np.array(place))
        best = self.known[v.cost, v.waste]
        hollow = {"color": ORANGE, "mfc": "none", "ms": 14, "mew": 2.5}
        c.line(self.ax, f"the best three for {OPENING}", *self.known[OPENING].T, "D", **hollow)
        c.line(self.ax, "the best three now", *best.T, "x", color=BLACK, ms=13, mew=2.5)
        return (
            f"{yours} The best three, marked ×, give {hypervolume(best, reference):,.0f}, "
            f"and the whole front gives {hypervolume(front().F, reference):,.0f}."
        )
