"""Be CPOS: the board of board.py with its buttons, and then the algorithm going on from there."""

from collections.abc import Mapping

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from moo_teach import display
from moo_teach.cpos.events import Run
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.loop import evolve
from moo_teach.cpos.rules import ESSENTIAL
from moo_teach.cpos.settings import settings_for
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.board import FIRST, GOOD_ENOUGH, PROBLEM, Board, Refusal
from moo_teach.labs.cpos.rivals import InspectedLab, Mark, marks_of
from moo_teach.labs.cpos.scenes import score, written
from moo_teach.labs.cpos.small_run import MAX_GENERATIONS, PATIENCE, SIGMA
from moo_teach.plots import BLACK, BLUE, ORANGE

MOVES = {"cut": "Cut", "bin": "Bin", "join": "Join with partner", "merge": "Merge into partner"}
DOMAIN = (PROBLEM.lower[0], PROBLEM.upper[0])
SAMPLES = 200  # for the algorithm's turn: the default of `cpos`
FEWEST_ROWS = 4  # so that rows do not grow as the board empties
NAMES_ROOM = 2.1  # to the right of the domain, in units of x
GOAL = f"Goal: no two solutions overlap, and each has a degree of at least {GOOD_ENOUGH}."


class BoardLab(InspectedLab):
    """Be CPOS: cut, bin, join and merge by hand, with the Pareto set hidden. Then let the algorithm go on."""

    height = 3.9
    playable = "generation"
    pace = 150
    problem = PROBLEM

    def make_controls(self) -> controls.Controls:
        self.boards = [Board.opening()]  # every position so far, for Undo
        self.refusal: Refusal | None = None
        self.run: Run | None = None
        partner = controls.menu("partner", FIRST, 140)
        partner.value = "B"
        return {
            "solution": controls.menu("solution", FIRST, 140),
            "partner": partner,
            "at": controls.slider("cut point", *DOMAIN, 0.05, 6),
            **{name: controls.button(words) for name, words in MOVES.items()},
            "cross": controls.button("Next cross"),
            "undo": controls.button("Undo"),
            "go": controls.button("Let CPOS go on"),
            "generation": controls.counter("generation", 0, 0, 0, wide=True),
        }

    def arrange(self) -> list[w.Widget]:
        self.choosing = self.row("solution", "partner", "at")
        self.replaying = self.row("generation")
        self.update_controls()
        buttons = self.row(*MOVES, "cross", "undo", "go")
        return [self.choosing, self.replaying, buttons, self.image, self.caption, self.status]

    @property
    def board(self) -> Board:
        return self.boards[-1]

    def react(self, name: str) -> None:
        super().react(name)
        if name not in ("", "cross"):
            self.refusal = None
        if name in MOVES and not self.run:
            self.play(name)
        elif name == "go":
            self.hand_over()
        elif name == "undo" and self.run:
            self.run = None
        elif name == "undo" and len(self.boards) > 1:
            self.boards.pop()
        self.update_controls()

    def play(self, move: str) -> None:
        v = self.values
        try:
            match move:
                case "cut":
                    self.boards.append(self.board.cut(v.solution, round(v.at, 9)))
                case "bin":
                    self.boards.append(self.board.bin(v.solution))
                case "join":
                    self.boards.append(self.board.join(v.solution, v.partner))
                case "merge":
                    self.boards.append(self.board.merge(v.solution, v.partner))
        except Refusal as refusal:
            self.refusal = refusal

    def hand_over(self) -> None:
        settings = settings_for(PROBLEM, SIGMA, ESSENTIAL, SAMPLES)
        evolution = Evolution(settings, list(self.board.solutions.values()), np.random.default_rng(0))
        self.run = evolve(evolution, PATIENCE, MAX_GENERATIONS, progress=False)
        self.controls["generation"].max = self.run.generations
        self.controls["generation"].value = self.run.generations

    def update_controls(self) -> None:
        """The menus list the solutions that there are, and only the controls that can act are offered."""
        names = tuple(self.board.solutions)
        for menu in (self.controls["solution"], self.controls["partner"]):
            if tuple(menu.options) != names:
                chosen = menu.value
                relatives = [name for name in names if name[0] == chosen[0]]
                menu.options = names
                menu.value = chosen if chosen in names else (relatives or names)[0]
                if menu is self.controls["partner"] and menu.value == self.controls["solution"].value:
                    others = [name for name in names if name != menu.value]
                    menu.value = (others or names)[0]
        controls.show(self.choosing, not self.run)
        controls.show(self.replaying, bool(self.run))
        for name in (*MOVES, "cross", "go"):
            self.controls[name].disabled = bool(self.run)

    def on_other_click(self, ax: Axes, x: float, y: float) -> Mapping[str, object]:
        """A click in a solution's row chooses it, and brings the scissors there."""
        if ax is not self.ax or self.run:
            return {}
        heights = self.heights()
        return {"solution": min(heights, key=lambda name: abs(heights[name] - y)), "at": x}

    def heights(self) -> dict[str, float]:
        """The height of each solution's bar."""
        return {name: 1 - (row + 0.75) * self.spacing for row, name in enumerate(self.board.solutions)}

    @property
    def spacing(self) -> float:
        return 1 / max(len(self.board.solutions), FEWEST_ROWS)

    def backdrop(self, v: Values) -> None:
        panels = self.canvas.figure.subplot_mosaic("ac;bc", width_ratios=[3, 1], height_ratios=[2, 5])
        self.ax = panels["b"]
        scenes.curves_over(panels["a"], self.ax, PROBLEM, DOMAIN, bands=False)
        for ax in (panels["a"], self.ax):
            ax.set(xlim=(DOMAIN[0] - 0.1, DOMAIN[1] + NAMES_ROOM), xticks=range(1, 13))
        self.ax.set_ylim(0, 1)
        self.stage_rivals(panels["a"], self.ax, panels["c"])

    def draw(self, v: Values) -> str:
        return self.draw_run(self.run, v.generation) if self.run else self.draw_board(v)

    def draw_board(self, v: Values) -> str:
        c = self.canvas
        board = self.board
        heights = self.heights()
        marks: list[Mark] = []
        for row, (name, height) in enumerate(heights.items()):
            for part in scenes.bars(c, self.ax, f"_row {row}", [board.solutions[name]], height, lw=4):
                part.set_color(ORANGE if name == v.solution else BLUE)
            words = f"{name}, degree {score(board.degree(name))}"
            text = c.text(
                self.ax, f"name {row}", DOMAIN[1] + NAMES_ROOM, height, words, ha="right", va="center"
            )
            text.set(fontsize=min(11, 110 * self.spacing), weight="bold" if name == v.solution else "normal")
            marks += marks_of(
                board.samples[name], board.verdicts[name], height + 0.42 * self.spacing, board.pool
            )
        above = heights[v.partner] + 0.38 * self.spacing
        c.text(
            self.ax, "partner", DOMAIN[1] + NAMES_ROOM, above, "partner:", ha="right", va="center", fontsize=9
        )
        under = heights[v.solution] - 0.13 * self.spacing
        c.line(self.ax, "scissors", v.at, under, "^", color=BLACK, ms=10)
        self.handle(self.ax, "the scissors", "at", under)
        if self.refusal:
            focus = self.evidence_for(self.refusal, marks)
            rival = self.inspect(marks, focus)
            if focus is None and self.picked is None:  # no sample has to do with this refusal
                return f"Refused. {self.refusal}"
            return f"Refused. {self.refusal} {rival}"
        rival = self.inspect(marks)
        if board.is_won:
            moves = len(self.boards) - 1
            best = self.best_score(moves, lowest=True)
            return (
                f"{board.last_move} You have reached the goal in {moves} moves (your best is {best}). "
                "Now press “Let CPOS go on”."
            )
        return f"{board.last_move} {GOAL} {rival}".strip()

    def evidence_for(self, refusal: Refusal, marks: list[Mark]) -> int | None:
        """Add a mark for the point that shows why a move was refused, and return its index."""
        if refusal.evidence is None:
            return None
        name, x = refusal.evidence
        height = self.heights()[name] + 0.42 * self.spacing
        for index, mark in enumerate(marks):
            if mark.place == (x, height):
                return index
        marks.append(Mark(x, False, (x, height), self.board.pool))  # a cut point that nothing dominates
        return len(marks) - 1

    def draw_run(self, run: Run, generation: int) -> str:
        population = run.history.populations[generation]
        low, high = scenes.true_set(PROBLEM).T
        for ax in (self.curve_ax, self.ax):
            bottom, top = ax.get_ylim()
            self.canvas.boxes(ax, "_bands", np.c_[low, [bottom] * 2], np.c_[high, [top] * 2], **scenes.BAND)
        self.inspect([])
        for row, solution in enumerate(population):
            arc = self.images_of(np.linspace(solution.low, solution.high, 40))
            self.canvas.line(self.image_ax, f"_arc {row}", *arc.T, color=BLUE, lw=4)
        scenes.bars(self.canvas, self.ax, "_run", population, np.linspace(1, 0, len(population) + 2)[1:-1])
        story = (
            f"CPOS goes on from your board, now with mutation too. The green bands are the true regions. "
            f"Generation {generation}: {display.count(len(population), 'solution')}"
        )
        if generation < run.generations:
            return f"{story}."
        return (
            f"{story}, {' and '.join(map(written, population))}, which is where it stops. Press ▶ to replay."
        )
