"""A linear problem small enough to draw: a polygon of feed mixes, and its image."""

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, ORANGE, RED, label
from moo_teach.problem import Problem

FEED = Problem(
    ["x + 5y", "5x + y"],
    {"x": (0, 8), "y": (0, 4)},
    labels=["cost", "water"],
    constraints=["2x + y >= 4", "x + 2y >= 5", "x + 5y >= 8"],
)
NAMES = "ABCDE"
CORNERS = np.array([[0.0, 4], [1, 2], [3, 1], [8, 0], [8, 4]])
IMAGES = FEED.evaluate(CORNERS)
FAR = 99  # a line this long leaves the picture at both ends
TIE = 1e-9
ARROW = 17  # the length of the weights' arrow, in the objectives' units
BARB = 3  # how far the arrow's head reaches back from its tip, in the same units


def pair(values: Array) -> str:
    return f"({values[0] + 0.0:.4g}, {values[1] + 0.0:.4g})"


def _polygon(ax: Axes, corners: Array) -> None:
    ax.fill(*corners.T, facecolor=BLUE + "22", edgecolor=BLUE, lw=1.5)
    ax.plot(*corners.T, "o", color=BLUE, ms=5)
    for name, corner in zip(NAMES, corners):
        outwards = np.sign(corner - corners.mean(axis=0))
        ax.annotate(name, corner, 9 * outwards, textcoords="offset points", ha="center", va="center")


class FeedLab(Lab):
    """What the labs on the feed problem share: the polygon on the left, and its image on the right."""

    def draw_panels(self, with_image: bool = True) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "The feasible mixes", "grain x (kg)", "clover y (kg)")
        self.left.set(xlim=(-0.8, 8.8), ylim=(-0.7, 4.7))
        _polygon(self.left, CORNERS)
        label(self.right, "Their images", "cost f1 = x + 5y", "water f2 = 5x + y")
        self.right.set(xlim=(0, 32), ylim=(-2, 50))
        if with_image:
            _polygon(self.right, IMAGES)


class PolygonLab(FeedLab):
    """Linear objectives turn a polygon of designs into a polygon of values."""

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("grain x", 0, 8, 0.25, 5),
            "y": controls.slider("clover y", 0, 4, 0.25, 3),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "B has the image (11, 7), and C has (8, 16). Where is the image of the mix halfway between them?",
            ["below their chord", "halfway along their chord", "above their chord"],
            "halfway along their chord",
            "A linear function of an average is the average of its values. So edges stay straight.",
            reasons={
                "below their chord": "A mix can beat the chord only if an objective is curved.",
                "above their chord": "A mix can lose to the chord only if an objective is curved.",
            },
            case={"x": 2, "y": 1.5},
            task="Drag the mix to (2, 1.5), the middle of the edge BC.",
        )

    def backdrop(self, v: Values) -> None:
        self.draw_panels(with_image=self.revealed)
        if not self.revealed:
            self.right.plot(*IMAGES[1:3].T, "o--", color=BLUE, ms=5, lw=1)
            for name, image in zip("BC", IMAGES[1:3]):
                self.right.annotate(name, image, (-12, -9), textcoords="offset points")

    def draw(self, v: Values) -> str:
        mix = np.array([v.x, v.y])
        self.canvas.line(self.left, "your mix", *mix, "D", color=BLACK, ms=8)
        self.handle(self.left, "the mix", "x", "y")
        kind = "feasible" if FEED.feasible(mix)[0] else "not feasible: it lies outside the polygon"
        if not self.predicted:
            return f"The mix {pair(mix)} is {kind}. Its image appears once you have guessed."
        (image,) = FEED.evaluate(mix)
        self.canvas.line(self.right, "your mix", *image, "D", color=BLACK, ms=8)
        return f"The mix {pair(mix)} is {kind}. Its image is {pair(image)}."


class SupportLab(FeedLab):
    """The least weighted sum gives a line that supports the image: nothing feasible lies below it."""

    height = 4.0

    def make_controls(self) -> controls.Controls:
        return {"w": controls.slider("weight w on cost", 0, 1, 0.05, 0.5)}

    def make_guess(self) -> Choice:
        return Choice(
            "At w = 0.5 the corner B has the least weighted sum. What wins as w rises to 0.9?",
            ["B all the way", "a mix that slides along BC", "B, and then suddenly C"],
            "B, and then suddenly C",
            "The line turns about B until, at w = 0.75, it lies along BC. Then it turns about C.",
            reasons={
                "B all the way": "At w = 0.9, B scores 10.6 and C only 8.8.",
                "a mix that slides along BC": "Along an edge the score is linear, so an end is as good.",
            },
            case={"w": 0.75},
            task="Drag the arrow's tip until the line lies along the edge BC, or further.",
            tried=lambda v: v.w > 0.75 - TIE,
        )

    def backdrop(self, v: Values) -> None:
        self.draw_panels()
        self.right.set(xlim=(0, 52), aspect="equal")  # so that the arrow is at right angles to the line

    def draw(self, v: Values) -> str:
        if not self.predicted:
            return f"Each mix scores {v.w:.2f}·cost + {1 - v.w:.2f}·water. The least score wins."
        c = self.canvas
        weights = np.array([v.w, 1 - v.w])
        scores = IMAGES @ weights
        winners = np.flatnonzero(scores < scores.min() + TIE)
        along = np.array([1 - v.w, -v.w])
        start, end = IMAGES[winners[0]] + np.outer([-FAR, FAR], along)
        below = [start, end, end - FAR * weights, start - FAR * weights]
        c.shapes(self.right, "no image is here", [below], facecolor="none", edgecolor=GREY, hatch="//", lw=0)
        c.line(self.right, "supporting line", *np.transpose([start, end]), "--", color=ORANGE, lw=2.5)
        c.line(self.left, "least score", *CORNERS[winners].T, "s-", color=BLACK, ms=8, lw=4)
        c.line(self.right, "least score", *IMAGES[winners].T, "s-", color=BLACK, ms=8, lw=4)

        foot = np.array([33.0, 14.0])  # beside the image
        tip = foot + ARROW * weights
        neck = tip - BARB * weights / np.linalg.norm(weights)
        sideways = BARB / 2 * along / np.linalg.norm(along)
        arrow = [foot, tip, neck + sideways, tip, neck - sideways]
        c.line(self.right, "the weights (w, 1 − w)", *np.transpose(arrow), color=RED, lw=2)

        def weight_towards(x: float, y: float) -> dict[str, float]:
            across, up = np.maximum([x, y] - foot, TIE)
            return {"w": across / (across + up)}

        self.handle(self.right, "the arrow's tip", tip[0], tip[1], to=weight_towards)
        names = "".join(NAMES[k] for k in winners)
        who = f"the corner {names} wins" if len(winners) == 1 else f"the whole edge {names} ties"
        return f"With w = {v.w:.2f}, {who}. No feasible mix scores below {scores.min():.4g}."


class WeakLab(FeedLab):
    """A point that no rival beats in every objective can still be dominated."""

    candidate = np.array([5.5, 0.5])

    def make_controls(self) -> controls.Controls:
        return {
            "x": controls.slider("rival's x", 0, 8, 0.25, 3),
            "y": controls.slider("rival's y", 0, 4, 0.25, 2),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "M lies halfway along the edge CD. What can a feasible rival do?",
            ["beat M in both objectives", "match M in one, and beat it in the other", "neither"],
            "match M in one, and beat it in the other",
            "C costs 8, as M does, and uses 12 less water. So M is weakly efficient, but not efficient.",
            reasons={
                "beat M in both objectives": "No mix costs less than 8: that is the constraint x + 5y ≥ 8.",
                "neither": "Follow the edge from M towards C: the cost stays at 8.",
            },
            case={"x": 3, "y": 1},
            task="Drag the rival until its image is in the hatched corner, or on its border.",
            tried=lambda v: (
                bool(FEED.feasible([v.x, v.y])[0]) and self.gains(v).min() >= 0 < self.gains(v).max()
            ),
        )

    def gains(self, v: Values) -> Array:
        own, rival = FEED.evaluate(np.array([self.candidate, [v.x, v.y]]))
        return np.asarray(own - rival)

    def backdrop(self, v: Values) -> None:
        self.draw_panels()
        (image,) = FEED.evaluate(self.candidate)
        self.right.fill_between(
            [0, image[0]],
            -2,
            image[1],
            facecolor="none",
            edgecolor=RED,
            hatch="//",
            label="better than M in both",
        )
        for ax, place in ((self.left, self.candidate), (self.right, image)):
            ax.plot(*place, "*", color=ORANGE, mec=BLACK, ms=16, label="M")
        if self.revealed:
            for ax, corners in ((self.left, CORNERS), (self.right, IMAGES)):
                ax.plot(*corners[:3].T, color=GREEN, lw=4, label="efficient", zorder=1)
                ax.plot(*corners[2:4].T, ":", color=BLACK, lw=4, label="only weakly efficient", zorder=1)

    def draw(self, v: Values) -> str:
        rival = np.array([v.x, v.y])
        self.canvas.line(self.left, "the rival", *rival, "D", color=BLACK, ms=8)
        self.handle(self.left, "the rival", "x", "y")
        if not self.predicted:
            return f"M is the mix {pair(self.candidate)}. The rival's image appears once you have guessed."
        self.canvas.line(self.right, "the rival", *FEED.evaluate(rival)[0], "D", color=BLACK, ms=8)
        gains = self.gains(v)
        found = f"Against M, the rival {pair(rival)} gains {pair(gains)} in cost and water."
        if not FEED.feasible(rival)[0]:
            return f"{found} But it is not feasible, so it does not count."
        if gains.min() < 0:
            return f"{found} It loses in one of them, so it does not dominate M."
        if not gains.any():
            return f"{found} It is M itself."
        return f"{found} It dominates M, though its least gain, which is what a gap measures, is 0."
