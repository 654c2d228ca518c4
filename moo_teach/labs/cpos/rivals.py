"""Dominated by whom? Any sample of a picture can be selected, to see the point that beats it."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.dominance import dominates, nondominated
from moo_teach.labs import handles
from moo_teach.labs.base import Lab
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.scenes import number
from moo_teach.plots import BLACK, GREY, PALE, PURPLE, RED, SKY, label, padded, strokes
from moo_teach.problems import KnownProblem

CLOSE = 0.03  # a lead of less than this share of an objective's range cannot be seen, so it is magnified
REACH = 0.025  # how near to a sample a click must be, as a share of the picture's width
JUDGE_POINTS = 201  # in each true region: the rivals that the perfect judge can point to
NEARBY = np.geomspace(1e-6, 0.3, 60)  # steps from a sample, which keep the curve smooth under any zoom
STAR = {"color": PURPLE, "mec": BLACK, "mew": 0.7, "ms": 14}
CIRCLE = {"mfc": "none", "mec": BLACK, "mew": 1.5, "ms": 17}


class Mark(NamedTuple):
    """A sample as it is drawn, at `place` in its panel. `pool` is every point that it was compared with."""

    x: float
    dominated: bool
    place: tuple[float, float]
    pool: Array


def marks_of(x: Array, dominated: Array, height: float, pool: Array) -> list[Mark]:
    """The samples of one solution, in a row at this height."""
    return [Mark(at, bad, (at, height), pool) for at, bad in zip(x.tolist(), dominated.tolist())]


def judges_pool(problem: KnownProblem) -> Array:
    """What the perfect judge compares a sample with: points from end to end of every true region."""
    return np.concatenate([np.linspace(low, high, JUDGE_POINTS) for low, high in scenes.true_set(problem)])


def rival_of(problem: KnownProblem, x: float, pool: Array) -> float | None:
    """The good point of the pool that dominates x most clearly, or None if no point dominates x."""
    images = problem.evaluate(pool)
    (image,) = problem.evaluate(np.array([x]))
    beats = dominates(images, image) & nondominated(images)
    if not beats.any():
        return None
    smaller_lead = (image - images[beats]).min(axis=1)
    return float(pool[beats][smaller_lead.argmax()])


def _digits(*gaps: float) -> int:
    """Enough decimals to show each of these differences."""
    return max([2, *(-math.floor(math.log10(abs(gap))) for gap in gaps if gap)])


class InspectedLab(Lab):
    """A lab whose samples can be selected, by a click or by the button named "cross".

    `backdrop` calls `stage_rivals`, and `draw` calls `inspect` with the samples that it wants drawn.
    """

    problem: KnownProblem
    perfect_judge = False  # if so, the rivals are not samples, and only the one that matters is drawn
    marks: Sequence[Mark] = ()
    picked: int | None = None  # the reader's choice among the marks
    selected: int | None = None  # the mark that is circled, which is the lab's choice until they make one
    rival: float | None = None

    def react(self, name: str) -> None:
        if name == "cross":
            self.picked = self._next_cross()
        elif name:
            self.picked = None

    def _next_cross(self) -> int | None:
        crosses = [i for i, mark in enumerate(self.marks) if mark.dominated]
        crosses.sort(key=lambda i: (-self.marks[i].place[1], self.marks[i].x))
        if self.selected in crosses:
            return crosses[(crosses.index(self.selected) + 1) % len(crosses)]
        return crosses[0] if crosses else self.picked

    def on_click(self, ax: Axes, x: float, y: float) -> Mapping[str, object]:
        if self.marks and ax in (self.sample_ax, self.image_ax):
            in_rows = ax is self.sample_ax
            places = np.array([mark.place for mark in self.marks]) if in_rows else self._mark_images
            nearest = handles.nearest(ax, places, x, y)
            pixels = math.dist(*ax.transData.transform([places[nearest], (x, y)]))
            if pixels <= REACH * ax.figure.bbox.width:
                self.picked = nearest
                self.refresh()
                return {}
        return self.on_other_click(ax, x, y)

    def on_other_click(self, ax: Axes, x: float, y: float) -> Mapping[str, object]:
        """A click that is not on a sample."""
        return super().on_click(ax, x, y)

    def stage_rivals(self, curves: Axes, samples: Axes, images: Axes) -> None:
        """Name the three panels. Objective space runs from 0 to 1, so that a zoom needs no new backdrop."""
        self.curve_ax = curves
        self.sample_ax = samples
        self.image_ax = images
        low, high = np.clip(curves.get_xlim(), self.problem.lower, self.problem.upper)
        self._along = np.linspace(low, high, 300)
        self._whole = np.array([padded(values, 0.12) for values in self.problem.evaluate(self._along).T]).T
        label(images, x="f1", y="f2")
        images.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
        images.set_title("Objective space", y=1, fontsize=11)

    def inspect(self, marks: Sequence[Mark], focus: int | None = None, tell: bool = True) -> str:
        """Draw these samples, circle one, and say who dominates it.

        Until the reader picks a sample, `focus` is circled, or else a cross. If `tell` is false, the
        verdict on `focus` is what the reader is being asked, so it is drawn as undecided.
        """
        self.marks = marks
        crosses = [i for i, mark in enumerate(marks) if mark.dominated]
        if self.picked is not None and self.picked < len(marks):
            self.selected = self.picked
        elif focus is None and crosses:
            self.selected = self._clearest(crosses)
        else:
            self.selected = focus
        secret = None if tell else focus
        mark = None if self.selected is None else marks[self.selected]
        self.rival = rival_of(self.problem, mark.x, mark.pool) if mark and mark.dominated else None
        pair = [] if mark is None else [mark.x] if self.rival is None else [mark.x, self.rival]
        self._zoom_to(pair)
        if self.selected == secret:
            self.rival = None
            pair = pair[:1]
        self._draw_objective_space(mark, pair)
        self._draw_marks(secret)
        self._draw_pair(mark, pair)
        return "" if mark is None or self.selected == secret else self._in_words(pair)

    def _clearest(self, crosses: list[int]) -> int:
        """The cross whose rival has the largest lead in both objectives, which is the easiest to see."""
        images = self.problem.evaluate(np.array([self.marks[i].x for i in crosses]))
        rivals = self.problem.evaluate(self.marks[crosses[0]].pool)
        rivals = rivals[nondominated(rivals)]
        leads = images[:, None] - rivals  # for each cross, rival and objective
        return crosses[leads.min(axis=2).max(axis=1).argmax()]

    def _zoom_to(self, pair: list[float]) -> None:
        """Choose the part of objective space to show: all of it, unless a rival's lead is then unseen."""
        self._view = self._whole
        if len(pair) == 2:
            image, rival_image = self.problem.evaluate(np.array(pair))
            lead = image - rival_image
            too_close = (lead > 0) & (lead < CLOSE * np.ptp(self._whole, axis=0))
            magnified = np.array([rival_image - 2 * lead, image + 2 * lead])
            self._view = np.where(too_close, magnified, self._whole)

    def images_of(self, x: Sequence[float] | Array) -> Array:
        """Where these points are drawn in objective space."""
        if len(x) == 0:
            return np.empty((0, 2))
        low, high = self._view
        return (self.problem.evaluate(np.array(x)) - low) / (high - low)

    def _draw_objective_space(self, mark: Mark | None, pair: list[float]) -> None:
        c = self.canvas
        ax = self.image_ax
        corner = self.images_of(pair[:1])
        c.boxes(ax, "better in both", np.full_like(corner, -1), corner, facecolor=SKY + "44", edgecolor=SKY)
        along = self._along
        if not np.array_equal(self._view, self._whole):
            c.text(ax, "zoom", 0.98, 0.02, "zoomed in", ha="right", va="bottom", fontsize=9)
            nearby = np.add.outer(pair, np.append(-NEARBY, NEARBY))
            along = np.union1d(along, np.clip(nearby, along[0], along[-1]))
        c.line(ax, "_curve", *self.images_of(along).T, color=PALE, lw=1.5)
        if mark and not self.perfect_judge:
            c.line(ax, "_pool", *self.images_of(mark.pool).T, ".", color=GREY, ms=5)

    def _draw_marks(self, secret: int | None) -> None:
        places = np.reshape([mark.place for mark in self.marks], (-1, 2))
        dominated = np.array([mark.dominated for mark in self.marks], dtype=bool)
        known = np.arange(len(self.marks)) != secret
        self._mark_images = self.images_of([mark.x for mark in self.marks])
        # Marks from another sampling did not take part in this verdict, so objective space leaves them out.
        pool = None if self.selected is None else self.marks[self.selected].pool
        together = np.array([pool is None or mark.pool is pool for mark in self.marks], dtype=bool)
        for ax, at, shown in (
            (self.sample_ax, places, known),
            (self.image_ax, self._mark_images, known & together),
        ):
            scenes.verdicts(self.canvas, ax, at[shown, 0], at[shown, 1], dominated[shown])
            self.canvas.line(ax, "_undecided", at[~known, 0], at[~known, 1], "s", color=BLACK, ms=6)

    def _draw_pair(self, mark: Mark | None, pair: list[float]) -> None:
        """Circle the sample and star its rival: among the samples, in objective space and on the curves."""
        c = self.canvas
        own = [mark.place] if mark else []
        rivals = [m.place for m in self.marks if mark and m.x == self.rival and m.pool is mark.pool]
        c.line(self.sample_ax, "_selected", *np.reshape(own, (-1, 2)).T, "o", **CIRCLE)
        c.line(self.sample_ax, "_rival", *np.reshape(rivals, (-1, 2)).T, "*", **STAR)
        c.line(self.image_ax, "_selected", *self.images_of(pair[:1]).T, "o", **CIRCLE)
        c.line(self.image_ax, "rival", *self.images_of(pair[1:]).T, "*", **STAR)
        if not pair:
            return
        ax = self.curve_ax
        values = self.problem.evaluate(np.array(pair))
        heights, places = strokes(*ax.get_ylim(), pair)
        c.line(ax, "_places", places, heights, color=GREY, lw=1)
        c.line(ax, "_levels", *strokes(pair[0], pair[-1], values[0]), ":", color=BLACK, lw=1)
        if len(pair) == 1:
            c.line(ax, "_selected", [pair[0]] * 2, values[0], "o", color=BLACK, ms=5)
        else:
            c.line(ax, "_cross", [pair[0]] * 2, values[0], "x", color=RED, ms=7, mew=2, clip_on=False)
            c.line(ax, "_rival", [pair[1]] * 2, values[1], "*", clip_on=False, **STAR)

    def _in_words(self, pair: list[float]) -> str:
        if len(pair) == 1:
            nothing = "No point" if self.perfect_judge else "Nothing that was seen"
            return f"{nothing} dominates the circled point, x = {number(pair[0])}."
        images = self.problem.evaluate(np.array(pair))
        x, rival = (number(value, _digits(pair[0] - pair[1])) for value in pair)
        digits = [_digits(lead) for lead in images[0] - images[1]]
        own, better = (", ".join(map(number, image, digits)) for image in images)
        return f"The circled cross, x = {x}, has f = ({own}). Its rival ★, x = {rival}, has ({better})."
