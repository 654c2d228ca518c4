"""The game of Proposition 4, with each step of the proof following the player in numbers."""

from typing import ClassVar

import numpy as np
from matplotlib.axes import Axes

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.canvas import WIDTH
from moo_teach.labs.grid import marks
from moo_teach.labs.grid.game import RIVALS, Board, board, f, gains_in_words, true_constant
from moo_teach.labs.grid.lettering import write
from moo_teach.labs.guess import Choice
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, GREY, ORANGE, PALE, PURPLE, RED, label

LOW, HIGH = -0.5, 6.8  # the limits of both objectives
ROUNDING = 1e-8  # images are rounded to nine places
NAME = {"size": 14, "weight": "bold", "ha": "center", "va": "center"}
BAR_NAME = (0.0, -1.7), (0.55, -0.55)  # from x̄ to its name, in each panel


def ledger(game: Board, bar: float, x: float) -> list[tuple[str, bool]]:
    """The six steps of the proof with this play's numbers, and whether each goes as the proof expects."""
    z = game.nearest(x)
    epsilon = game.epsilon
    allowed = round(game.K * abs(z - x), 9)
    change = np.abs(f(z) - f(x)).max()
    smooth = change <= allowed + ROUNDING
    inside = change < epsilon - ROUNDING
    won = game.wins(bar, x)
    i = int((f(z) - f(bar)).argmax())  # an objective in which z is no better than x̄
    fi = "f" + "₁₂"[i]
    eta = display.rounded_down(game.eta, 3)
    no_better = f"{fi}(z) = {f(z)[i]:.2f} ≥ {fi}(x̄) = {f(bar)[i]:.2f}"

    def pair(values: Array) -> str:
        return f"({values[0]:z.2f}, {values[1]:z.2f})"

    return [
        (f"x̄ = {bar:.2f} is in Ω*, with f(x̄) = {pair(f(bar))}", True),
        (
            f"f(x) = {pair(f(x))} {'is IN' if won else 'misses'} the corner at {pair(f(bar) - epsilon)}",
            not won,
        ),
        (f"z = {z:.2f} is near x:  |z − x| = {abs(z - x):.3f} < η = {eta}", True),
        (
            f"f changes by {change:.2f} {'≤' if smooth else '>'} K·|z − x| = {allowed:.2f}"
            + ("" if smooth else ": K is FALSE"),
            smooth,
        ),
        (
            f"K·|z − x| < Kη = ε = {epsilon:g}, {'and z is in' if inside else 'yet z LEFT'} the blue square",
            inside,
        ),
        (f"z does not dominate x̄:  {'it is x̄ itself' if z == bar else no_better}", True),
    ]


class ProofLab(Lab):
    """The whole game of Proposition 4: try to beat a minimal grid point by ε, while the proof follows you."""

    height = 4.0
    opening: ClassVar[dict[str, float]] = {}  # other starting values for controls

    def make_controls(self) -> controls.Controls:
        start = self.opening.get
        return {
            "rival": controls.slider("your x", 0, 4, 0.05, start("rival", 1.15)),
            "bar": controls.counter("x̄: which green dot", 1, 3, 3),
            "epsilon": controls.slider("ε", 0.5, 1, 0.25, 1),
            "K": controls.slider("claimed K", 1, 5, 0.5, start("K", 4)),
        }

    def make_guess(self) -> Choice | None:
        return Choice(
            "With ε = 1 and K = 4, how much can the best play gain on x̄ in both objectives at once?",
            ["nothing", "about 0.5", "about 1.5"],
            "about 0.5",
            "Take x̄ = 2.67 and x = 2.4. So x̄ is dominated, but not by ε.",
            reasons={
                "nothing": "No grid point gains on x̄ in both, but a point between them can.",
                "about 1.5": "That is more than ε, which Proposition 4 rules out.",
            },
            case={"bar": 3, "rival": 2.4},
            task="Play for the highest score. Try each green dot as x̄.",
        )

    def steps_shown(self, v: Values) -> int:
        return 6

    def react(self, name: str) -> None:
        if name in ("", "epsilon", "K"):
            self.game = board(self.values.epsilon, self.values.K)
            self.controls["bar"].max = len(self.game.minimal)

    def backdrop(self, v: Values) -> None:
        wide = self.canvas.figure.get_figwidth() == WIDTH
        panels = self.canvas.figure.subplot_mosaic(
            "DO;LO" if wide else "DOL", width_ratios=[5, 4] if wide else None
        )
        self.left = panels["D"]
        self.right = panels["O"]
        self.sheet = panels["L"]
        label(self.left, "Decision space")
        self.left.plot(RIVALS, f(RIVALS)[:, 0], color=GREY, lw=2)
        self.left.plot(RIVALS, f(RIVALS)[:, 1], "--", color=ORANGE, lw=2)
        for name, height in zip(("f₁", "f₂"), f(4.0)):
            self.left.text(4.06, height, name, size=12, va="center")
        self.left.set(xlim=(-0.2, 4.3), ylim=(-2.8, 7), yticks=[0, 3, 6], xticks=range(5))
        label(self.right, "Objective space", "f₁", "f₂")
        self.right.plot(*f(RIVALS).T, color=PALE, lw=2.5)
        self.right.set(xlim=(LOW, HIGH), ylim=(LOW, HIGH), aspect="equal")
        self.right.plot([], [], label="Ω*", **marks.MINIMAL)
        self.right.plot([], [], label="grid", **marks.GRID_POINT)
        self.right.legend(loc="upper right", handletextpad=0, borderaxespad=0)
        self.sheet.set(xlim=(0, 1), ylim=(6.5, 0.5))
        self.sheet.axis("off")

    def draw(self, v: Values) -> str:
        game = self.game
        x = round(v.rival, 9)
        step = self.steps_shown(v)
        bar = game.minimal[v.bar - 1]
        self.draw_regions(step, bar, x)
        for ax in (self.left, self.right):
            self.draw_points(ax, step, bar, x)
            self.offer_handles(ax, bar, x)
        for row, (words, expected) in enumerate(ledger(game, bar, x)[:step], 1):
            colour = BLACK if expected else RED
            write(
                self.canvas, self.sheet, f"_{row}", -0.04, row + 0.2, f"{row}.  {words}", colour, not expected
            )
        return self.verdict(bar, x)

    def draw_regions(self, step: int, bar: float, x: float) -> None:
        c = self.canvas
        ax = self.right
        epsilon = self.game.epsilon
        eta = self.game.eta
        if step >= 2:
            c.boxes(ax, "_win", marks.OUTSIDE, f(bar) - epsilon, **marks.CORNER)
            c.text(ax, "_goal", LOW + 0.1, LOW + 0.1, "win", size=12, weight="bold", va="bottom")
        if step >= 3:
            c.boxes(self.left, "_ball", [x - eta, -3], [x + eta, 8], **marks.REACH)
        if step >= 5:
            c.boxes(ax, "_square", f(x) - epsilon, f(x) + epsilon, **marks.REACH)
        if step >= 6:
            c.boxes(ax, "_fence", marks.OUTSIDE, f(bar), **marks.FENCE)

    def place(self, ax: Axes, x: float | Array) -> Array:
        """Where points are drawn: on the line under the curves, or at their images."""
        return f(x) if ax is self.right else np.stack([x, np.full(np.shape(x), -0.4)], axis=-1)

    def draw_points(self, ax: Axes, step: int, bar: float, x: float) -> None:
        c = self.canvas
        game = self.game
        on_left = ax is self.left
        z = game.nearest(x)
        if step >= 4 and not on_left:
            marks.draw_lead(c, ax, f(x), f(z), game.K * abs(z - x))
        c.line(ax, "_grid", *self.place(ax, game.grid).T, **marks.GRID_POINT)
        c.line(ax, "_minimal", *self.place(ax, game.minimal).T, **marks.MINIMAL)
        c.line(ax, "_x", *self.place(ax, x), **marks.STAR)
        c.line(ax, "_bar", *self.place(ax, bar), **marks.BAR)
        names = [("x", x, RED, (0.0, 1.9), (-0.5, 0.05)), ("x̄", bar, BLACK, *BAR_NAME)]
        if step >= 3:
            c.line(ax, "_z", *self.place(ax, z), **marks.DIAMOND)
            names.append(("z", z, PURPLE, (0.16 * (z == bar), -1.7), (0.35, 0.35)))
        for name, point, colour, left_offset, right_offset in names:
            across, up = self.place(ax, point) + (left_offset if on_left else right_offset)
            c.text(ax, f"_name {name}", across, up, name, color=colour, **NAME)

    def offer_handles(self, ax: Axes, bar: float, x: float) -> None:
        """x̄ moves among the minimal points, and x along its curve."""
        minimal = self.place(ax, self.game.minimal)
        curve = self.place(ax, RIVALS)
        square = self.place(ax, bar)
        star = self.place(ax, x)
        along = "x" if ax is self.left else "xy"
        self.handle(ax, "x̄", square[0], square[1], lambda *at: {"bar": nearest(ax, minimal, *at) + 1}, along)
        self.handle(
            ax, "the rival", star[0], star[1], lambda *at: {"rival": RIVALS[nearest(ax, curve, *at)]}, along
        )

    def verdict(self, bar: float, x: float) -> str:
        game = self.game
        play = gains_in_words(bar, x)
        best = self.best_score((f(bar) - f(x)).min(), (game.epsilon, game.K))
        if game.wins(bar, x):
            return (
                f"{play} YOU WIN: x̄ is not ε-efficient. The claimed K = {game.K:g} is below the true "
                f"{true_constant():g}, and the grid is so coarse that z escapes from the square."
            )
        play += f" Your score is the smaller gain, and it takes ε = {game.epsilon:g} to win."
        play += f" The best that you have played is {best:z.2f}.".replace("-", "−")
        if not self.revealed:
            return play
        if true_constant() > game.K:
            return f"{play} K is below the true {true_constant():g}, so nothing is guaranteed."
        return f"{play} K is valid, so it is guaranteed that you cannot win."
