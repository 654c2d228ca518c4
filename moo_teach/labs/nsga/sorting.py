"""The two numbers by which NSGA-II orders its points: the rank and the crowding distance."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.dominance import crowding_distance, dominates, ranks
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, PALE, PURPLE, label

FIXED = {"A": (1, 8), "B": (2, 5), "C": (4, 3), "D": (8, 1), "E": (6, 5)}
MOST_LAYERS = 4  # the fixed points make two, and P and Q can each add one
EDGE = 10.8  # of the picture
LAYER_STYLES = [(BLUE, "-"), (ORANGE, "--"), (GREEN, "-."), (PURPLE, ":")]
PRODUCT = 24  # the front is f1 · f2 = 24, which has six points with whole coordinates
ENDS = (2, 12)  # so that both objectives have the range 10


def in_words(names: Iterable[str]) -> str:
    """A, B and C."""
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def shadow(F: Array) -> Array:
    """The outline of all that these points dominate, up to the picture's edge."""
    steps = F[ranks(F) == 0]
    steps = steps[np.argsort(steps[:, 0])]
    x = np.append(steps[:, 0], EDGE)
    y = np.append(EDGE, steps[:, 1])
    return np.column_stack([x.repeat(2), np.roll(y.repeat(2), -1)])


class RankLab(Lab):
    """Peel seven points into layers, and drag two of them to change the ranks."""

    def make_controls(self) -> controls.Controls:
        return {
            "peeled": controls.counter("layers peeled", 0, MOST_LAYERS, 0),
            "p1": controls.counter("P: f1", 0, 10, 5),
            "p2": controls.counter("P: f2", 0, 10, 9),
            "q1": controls.counter("Q: f1", 0, 10, 8),
            "q2": controls.counter("Q: f2", 0, 10, 7),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "P = (5, 9) is dominated by three points: A, B and C. What is its rank?",
            ["1", "2", "3"],
            "1",
            "A, B and C all leave with the first layer. After that, nothing dominates P.",
            reasons={
                "2": "That would need a point of rank 1 that dominates P. E does not: its f1 is larger.",
                "3": "A rank counts the layers in front of a point, and not the points that dominate it.",
            },
            case={"peeled": 1},
            task="Peel one layer off with the slider.",
        )

    def backdrop(self, v: Values) -> None:
        self.canvas.legend_at_side = True
        self.ax = self.canvas.figure.subplots()
        label(self.ax, "Objective space: lower left is better", "f1", "f2")
        self.ax.set(xlim=(-0.6, EDGE), ylim=(-0.6, EDGE), xticks=range(11), yticks=range(0, 11, 2))

    def draw(self, v: Values) -> str:
        c = self.canvas
        points = FIXED | {"P": (v.p1, v.p2), "Q": (v.q1, v.q2)}
        names = np.array(list(points))
        F = np.array(list(points.values()))
        rank = ranks(F)
        peeled = v.peeled if self.predicted else 0
        left = rank >= peeled
        outline = [shadow(F[left])] if left.any() else []
        c.shapes(self.ax, "dominated by a point that is left", outline, facecolor="#E8E8E8", edgecolor=PALE)
        for layer, (colour, dashes) in enumerate(LAYER_STYLES):
            members = F[(rank == layer) & (layer <= peeled)]
            line = c.line(self.ax, f"rank {layer}", *members[np.argsort(members[:, 0])].T, ls=dashes, lw=2.5)
            line.set(color=colour, alpha=0.45 if layer < peeled else 1)
        c.line(self.ax, "still there", *F[left].T, "o", color=BLACK, ms=9)
        c.line(self.ax, "peeled off", *F[~left].T, "o", color=GREY, mfc="white", ms=9)
        for row, (name, (x, y)) in enumerate(points.items()):
            earlier_twins = (F[:row] == F[row]).all(axis=1).sum()
            words = f"{name}: {rank[row]}" if rank[row] <= peeled else name
            c.text(self.ax, name, x + 0.22, y + 0.35 - earlier_twins, words, size=13, weight="bold")
        self.handle(self.ax, "P", "p1", "p2")
        self.handle(self.ax, "Q", "q1", "q2")
        return self.words(names, F, rank, peeled)

    def words(self, names: Array, F: Array, rank: Array, peeled: int) -> str:
        if peeled > rank.max():
            return f"No point is left. These seven points make {rank.max() + 1} layers."
        among = "Among all seven points" if peeled == 0 else "Among the points that are left"
        sentence = f"{among}, nothing dominates {in_words(names[rank == peeled])}: that is rank {peeled}."
        for row in np.flatnonzero((rank > peeled) & np.isin(names, ["P", "Q"])):
            rivals = names[dominates(F, F[row]) & (rank >= peeled)]
            sentence += f" {names[row]} must wait for {in_words(rivals)} to go."
        return sentence


class CrowdLab(Lab):
    """Slide three points along a front, and watch the boxes that give their crowding distances."""

    STYLES = {"B": (ORANGE, "--"), "C": (BLUE, "-"), "D": (GREEN, ":")}

    def make_controls(self) -> controls.Controls:
        opening = {"B": 3, "C": 4, "D": 8}
        return {name: controls.slider(f"{name}: f1", 2.5, 11.5, 0.5, at) for name, at in opening.items()}

    def make_guess(self) -> Choice:
        return Choice(
            "Slide C from f1 = 4 to f1 = 7, which is close to D. What happens to C's own crowding distance?",
            ["it shrinks", "it stays the same", "it grows"],
            "it stays the same",
            "C's box runs from B to D, and neither has moved. It is the boxes of B and D that change.",
            reasons={
                "it shrinks": "It is not the distance to the nearest point. Which points make C's box?",
                "it grows": "What C gains on the side of B, it loses on the side of D.",
            },
            case={"C": 7},
            task="Drag C to f1 = 7, and watch its box.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "One rank: each box runs between two neighbours", "f1", "f2")
        f1 = np.linspace(*ENDS, 101)
        self.front = np.column_stack([f1, PRODUCT / f1])
        self.left.plot(*self.front.T, color=PALE, lw=1)
        self.left.set(xlim=(1, 13), ylim=(1, 13.4), xticks=range(2, 13, 2), yticks=range(2, 13, 2))
        label(self.right, "Crowding distance")
        self.right.set(xlim=(-0.6, 4.6), ylim=(0, 1.2), yticks=[0, 0.5, 1])
        self.right.set_xticks(range(5), list("ABCDE"), size=13, weight="bold")
        self.right.bar([0, 4], 1.2, width=0.7, color=PALE)
        for place in (0, 4):
            self.right.text(place, 1.05, "∞", ha="center", size=16)

    def slide(self, name: str, x: float, y: float) -> dict[str, float]:
        return {name: self.front[nearest(self.left, self.front, x, y), 0]}

    def draw_box(self, ax: Axes, name: str, low: Array, high: Array) -> None:
        colour, dashes = self.STYLES[name]
        key = f"{name}'s box" if ax is self.left else f"_{name}"
        self.canvas.boxes(ax, key, low, high, facecolor=colour + "33", edgecolor=colour, ls=dashes, lw=2)

    def draw(self, v: Values) -> str:
        c = self.canvas
        f1 = np.array([ENDS[0], v.B, v.C, v.D, ENDS[1]])
        F = np.column_stack([f1, PRODUCT / f1])
        distances = crowding_distance(F)
        sides = {}
        for row, name in enumerate("BCD", 1):
            low, high = _neighbours(F, row)
            sides[name] = high - low
            self.draw_box(self.left, name, low, high)
            self.draw_box(self.right, name, np.array([row - 0.35, 0]), np.array([row + 0.35, distances[row]]))
            c.text(
                self.right, name, row, distances[row] + 0.03, f"{distances[row]:.2f}", ha="center", size=12
            )
            self.handle(self.left, name, F[row, 0], F[row, 1], partial(self.slide, name))
        c.line(self.left, "_points", *F.T, "o", color=BLACK, ms=8)
        for row, name in enumerate("ABCDE"):
            earlier_twins = (f1[:row] == f1[row]).sum()
            x = F[row, 0] + 0.3 + 0.5 * earlier_twins
            c.text(self.left, f"_{name}", x, F[row, 1] + 0.4, name, size=13, weight="bold")
        width, height = sides["C"]
        most_crowded = np.array(list("ABCDE"))[np.isclose(distances, distances.min())]
        return (
            f"C's box is {width:.3g} wide and {height:.3g} high, and both ranges are 10. So its crowding "
            f"distance is ({width:.3g}/10 + {height:.3g}/10) / 2 = {distances[2]:.2f}. "
            f"The most crowded, and so the first to go: {in_words(most_crowded)}."
        )


def _neighbours(F: Array, row: int) -> tuple[Array, Array]:
    """In each objective, the values just before and just after this row's."""
    order = np.argsort(F, axis=0, kind="stable")
    in_order = np.take_along_axis(F, order, axis=0)
    places = (order == row).argmax(axis=0)
    return in_order[places - 1, [0, 1]], in_order[places + 1, [0, 1]]
