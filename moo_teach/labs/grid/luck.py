"""The best play in the game of Proposition 4, for every claimed K at once."""

import numpy as np

from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.grid.game import RIVALS, board, f, true_constant
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, GREY, RED, label, strokes

CLAIMS = np.arange(2, 11) / 2


class LuckLab(Lab):
    """The best play in Proposition 4's game for each claimed K. A false K may still be lucky."""

    def make_controls(self) -> controls.Controls:
        return {"K": controls.slider("claimed K", 1, 5, 0.5, 4)}

    def make_guess(self) -> Choice:
        return Choice(
            "K = 1 let you win. Can you win for every claimed K below the true 4?",
            ["yes, for all of them", "only for some"],
            "only for some",
            "A grid that is too coarse may still happen to land in the valleys.",
            reasons={
                "yes, for all of them": "A false K loses the guarantee, and that is all: at K = 2 you lose."
            },
            case={"K": 2},
            task="Lower K one step at a time.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        label(self.left, "Where the grid lands", "x", "building cost c(x)")
        self.left.plot(RIVALS, f(RIVALS)[:, 0] - RIVALS, color=GREY, lw=2)
        self.left.set(xlim=(-0.2, 4.2), ylim=(-0.2, 2.6))
        label(self.right, "The gain of the best play", "claimed K", "gain in both objectives")
        self.right.set(xlim=(0.6, 5.4), ylim=(-0.1, 1.8))
        if not self.predicted:
            return scenes.veil(self.right, scenes.GUESS_FIRST)
        gains = np.array([board(1, K).best_play()[2] for K in CLAIMS])
        self.right.axvspan(true_constant(), 6, color=GREEN + "22", lw=0)
        self.right.text(4.7, 1.6, "K is valid", ha="center", size=12)
        self.right.axhline(1, color=RED, ls="--")
        self.right.text(2.2, 1.04, "ε: a win above here", size=11)
        if not self.revealed:
            return
        self.right.plot(*strokes(0, gains, CLAIMS)[::-1], color=GREY, lw=2)
        self.right.plot(CLAIMS[gains <= 1], gains[gains <= 1], "o", color=BLUE, ms=8)
        self.right.plot(CLAIMS[gains > 1], gains[gains > 1], "*", color=RED, mec=BLACK, ms=15)

    def draw(self, v: Values) -> str:
        game = board(1, v.K)
        c = self.canvas
        c.line(self.left, "_grid", game.grid, f(game.grid)[:, 0] - game.grid, "o", color=BLACK, ms=8)
        start = f"With ε = 1, the claim K = {v.K:g} gives a grid of {len(game.grid)} points."
        if not self.predicted:
            return start
        bar, x, gain = game.best_play()
        self.handle(self.right, "K", "K", gain)
        c.line(self.right, "_now", v.K, gain, "o", color=BLACK, ms=17, mfc="none")
        if game.wins(bar, x):
            return (
                f"{start} It misses a valley, and x = {x:g} beats x̄ = {bar:.2f} by {gain:.2f}, more than ε."
            )
        why = (
            "as Proposition 4 guarantees" if true_constant() <= v.K else "but only by luck, since K is false"
        )
        return f"{start} The best play gains {gain:z.2f}, less than ε, {why}."
