"""The proof of Proposition 4 in small pictures, each of which brings in one thing."""

import numpy as np
from matplotlib.axes import Axes

from moo_teach.arrays import Array
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.grid import marks
from moo_teach.labs.grid.game import RIVALS, board, f, five_points, gains_in_words
from moo_teach.labs.guess import Choice
from moo_teach.labs.handles import nearest
from moo_teach.plots import RED

EPSILON = 1
K = 4


class Star(Lab):
    """A point x that is dragged along the road, or along the curve of its images."""

    height = 3.0
    start = 1.5

    def make_controls(self) -> controls.Controls:
        return {"rival": controls.slider("your x", 0, 4, 0.05, self.start)}

    def backdrop(self, v: Values) -> None:
        self.canvas.legend_at_side = True
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        marks.road_panel(self.left)
        marks.image_panel(self.right)

    def mark(self, name: str, x: float | Array, style: marks.Style) -> None:
        """Draw points of the road in every panel."""
        for ax in self.canvas.figure.axes:
            self.canvas.line(ax, name, *self.place(ax, x).T, **style)

    def place(self, ax: Axes, x: float | Array) -> Array:
        return marks.on_road(x) if ax is self.left else f(x)

    def draw_star(self, x: float) -> None:
        self.mark("x", x, marks.STAR)
        self.handle(self.left, "the star", "rival", marks.on_road(x)[1])
        for ax in self.canvas.figure.axes[1:]:
            self.handle(ax, "the star", f(x)[0], f(x)[1], self.on_the_curve)

    def on_the_curve(self, f1: float, f2: float) -> dict[str, float]:
        return {"rival": RIVALS[nearest(self.right, f(RIVALS), f1, f2)]}


class RoadLab(Star):
    """Lesson 3's road, with its two valleys. Drag a place along it, and watch its image."""

    def draw(self, v: Values) -> str:
        self.draw_star(v.rival)
        f1, f2 = f(v.rival)
        return (
            f"At x = {v.rival:.2f}, building costs {f1 - v.rival:z.2f}. With their pipes, the towns pay "
            f"f₁ = {f1:.2f} and f₂ = {f2:.2f}. The grey curve on the right holds the images of all x."
        )


class CornerLab(Star):
    """On a grid of five points, beat a minimal point by ε in both objectives."""

    bar = 3.0
    start = 3.5

    def make_guess(self) -> Choice:
        return Choice(
            "No grid point dominates x̄ = 3. Does any x on the road beat it by ε = 1 in both objectives?",
            ["yes", "no"],
            "yes",
            "The grid stepped over the valley at 2.4, so x̄ only looked good.",
            reasons={"no": "Being minimal compares x̄ with four other points, and not with the whole road."},
            case={"rival": 2.4},
            task="Try to drag the star into the red corner.",
            tried=lambda v: five_points().wins(self.bar, v.rival),
        )

    def draw(self, v: Values) -> str:
        if self.predicted:
            self.canvas.boxes(
                self.right, "beats x̄\nby ε", marks.OUTSIDE, f(self.bar) - EPSILON, **marks.CORNER
            )
        self.mark("grid", five_points().grid, marks.GRID_POINT)
        self.mark("minimal", five_points().minimal, marks.MINIMAL)
        self.mark("x̄", self.bar, marks.BAR)
        self.draw_star(v.rival)
        if five_points().wins(self.bar, v.rival):
            verdict = "Both gains are at least ε = 1, so x̄ is NOT ε-efficient."
        else:
            verdict = "To beat x̄ by ε, it must gain at least 1 in both."
        return f"{gains_in_words(self.bar, v.rival)} {verdict}"


class FenceLab(Lab):
    """Step 1 of Proposition 4: no grid point lies inside the fence of a minimal point."""

    height = 2.8

    def make_controls(self) -> controls.Controls:
        self.grid = board(EPSILON, K).grid
        return {"point": controls.counter("grid point", 1, len(self.grid), 5)}

    def backdrop(self, v: Values) -> None:
        self.canvas.legend_at_side = True
        self.ax = self.canvas.figure.subplots()
        marks.image_panel(self.ax)

    def draw(self, v: Values) -> str:
        x = self.grid[v.point - 1]
        images = f(self.grid)
        inside = (images <= f(x)).all(axis=1) & (self.grid != x)
        self.canvas.boxes(self.ax, "the fence: what dominates it", marks.OUTSIDE, f(x), **marks.FENCE)
        self.canvas.line(self.ax, "grid point", *images.T, **marks.GRID_POINT)
        self.canvas.line(self.ax, "minimal grid point", *f(board(EPSILON, K).minimal).T, **marks.MINIMAL)
        self.canvas.line(self.ax, "the one that you chose", *f(x), **marks.BAR)
        self.handle(
            self.ax, "the square", f(x)[0], f(x)[1], lambda *at: {"point": nearest(self.ax, images, *at) + 1}
        )
        if inside.any():
            return (
                f"The fence of {x:.2f} holds {inside.sum()} of the other grid points, so it is not minimal."
            )
        return f"The fence of {x:.2f} holds no other grid point, so it is minimal, and can be our x̄."


class BandLab(Star):
    """Step 3 of Proposition 4: wherever x is, a grid point z is less than η away."""

    height = 2.0
    start = 1.2

    def backdrop(self, v: Values) -> None:
        self.left = self.canvas.figure.subplots()
        marks.road_panel(self.left)
        self.left.set(title="", ylabel="c(x)")

    def draw(self, v: Values) -> str:
        game = board(EPSILON, K)
        x = v.rival
        z = game.nearest(x)
        self.canvas.boxes(
            self.left, "less than η from x", [x - game.eta, -1], [x + game.eta, 4], **marks.REACH
        )
        self.mark("grid", game.grid, marks.GRID_POINT)
        self.mark("z, the nearest grid point", z, marks.DIAMOND)
        self.draw_star(x)
        return (
            f"The grid point nearest to x = {x:.2f} is z = {z:.2f}, at a distance of {abs(z - x):.3f}. "
            f"The farthest that you have got from the grid is {self.best_score(abs(z - x)):.3f}, and "
            f"η = {game.eta:g}."
        )


class SquareLab(Star):
    """Steps 4 and 5 of Proposition 4: the image of z stays in a square around the image of x."""

    start = 1.15

    def draw(self, v: Values) -> str:
        game = board(EPSILON, K)
        x = v.rival
        z = game.nearest(x)
        allowed = K * abs(z - x)
        change = np.abs(f(z) - f(x)).max()
        self.canvas.boxes(self.left, "_band", [x - game.eta, -1], [x + game.eta, 4], **marks.REACH)
        self.canvas.boxes(self.right, "less than ε\nfrom f(x)", f(x) - EPSILON, f(x) + EPSILON, **marks.REACH)
        self.mark("grid", game.grid, marks.GRID_POINT)
        self.mark("z", z, marks.DIAMOND)
        self.draw_star(x)
        marks.draw_lead(self.canvas, self.right, f(x), f(z), allowed)
        return (
            f"From x to z is {abs(z - x):.3f}, so no objective may change by more than K = {K} times that, "
            f"which is {allowed:.2f}. The larger change is {change:.2f}. The most that you have found is "
            f"{self.best_score(change):.2f}, and ε = {EPSILON}."
        )


class SupposeLab(Lab):
    """Step 6 of Proposition 4: suppose that a rival wins, and see the grid point that would have to exist."""

    height = 3.4
    rival = 2.4  # the real x that comes nearest to the corner
    # The square has no edge, so the worst z is just short of ε in each objective.
    worst_loss = 0.97 * EPSILON

    def make_controls(self) -> controls.Controls:
        self.game = board(EPSILON, K)
        self.bar = f(self.game.minimal[-1])
        return {
            "f1": controls.slider("the ghost's f₁", 0.6, 4.4, 0.1, f(self.rival)[0]),
            "f2": controls.slider("the ghost's f₂", 0, 3.2, 0.1, f(self.rival)[1]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "Suppose that some x had its image in the red corner. Where would its blue square lie?",
            ["wholly inside the fence", "partly outside it", "it depends on the place"],
            "wholly inside the fence",
            "The corner keeps ε away from both sides of the fence, and the square reaches less than ε.",
            reasons={
                "partly outside it": "That is so for every real x, but none of those is in the corner.",
                "it depends on the place": "The corner's tip is the worst place, and even there it fits.",
            },
            case={"f1": 2.0, "f2": 0.8},
            task="Pull the ghost off the curve, and into the red corner.",
            tried=self.in_corner,
        )

    def in_corner(self, v: Values) -> bool:
        return bool((np.array([v.f1, v.f2]) <= self.bar - EPSILON).all())

    def backdrop(self, v: Values) -> None:
        self.canvas.legend_at_side = True
        self.ax = self.canvas.figure.subplots()
        marks.image_panel(self.ax)
        self.ax.set(title="", xlim=(0, 6.2), ylim=(-0.3, 3.7))

    def draw(self, v: Values) -> str:
        c = self.canvas
        ghost = np.array([v.f1, v.f2])
        images = f(self.game.grid)
        c.boxes(self.ax, "the fence: dominates x̄", marks.OUTSIDE, self.bar, **marks.FENCE)
        c.boxes(self.ax, "the corner: beats x̄ by ε", marks.OUTSIDE, self.bar - EPSILON, **marks.CORNER)
        c.boxes(self.ax, "the square: holds f(z)", ghost - EPSILON, ghost + EPSILON, **marks.REACH)
        c.line(self.ax, "the real grid points", *images.T, **marks.GRID_POINT | {"mfc": "black"})
        c.line(self.ax, "x̄", *self.bar, **marks.BAR)
        c.line(self.ax, "the ghost: a supposed f(x)", *ghost, **marks.GHOST)
        c.line(self.ax, "the worst that f(z) could be", *ghost + self.worst_loss, **marks.DIAMOND)
        self.handle(self.ax, "the ghost", "f1", "f2")
        start = "If some x had this image, its grid point z would have to be in the square."
        if self.in_corner(v):
            self.point_at(
                ghost + self.worst_loss, "z would have to\nbe in this square,\nbut no grid point is!"
            )
            return (
                f"{start} The whole square is inside the fence, so z would dominate x̄. But x̄ is minimal: "
                "there is no grid point there. CONTRADICTION. No x can have its image in the corner."
            )
        if not (np.abs(images - ghost) < EPSILON).all(axis=1).any():
            return (
                f"{start} This square happens to hold no grid point, so no x has this image. But the ghost "
                "does not beat x̄ by ε yet. For that, pull it into the red corner."
            )
        return (
            f"{start} Part of the square is outside the fence, and a grid point is there. No contradiction."
        )

    def point_at(self, place: Array, words: str) -> None:
        """Words in the empty part of the picture, to the right of the fence."""
        x, y = 3.7, 0.8
        self.canvas.line(self.ax, "_pointer", [place[0], x], [place[1] - 0.5, y], color=RED, lw=1.5)
        self.canvas.text(self.ax, "_note", x + 0.05, y, words, color=RED, size=12, weight="bold", va="center")
