"""The picture that the operator labs share: solutions with their samples above, and the result below."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from moo_teach.arrays import Array
from moo_teach.cpos.fitness import degree, sample
from moo_teach.cpos.solution import Solution
from moo_teach.labs import controls, handles
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.rivals import InspectedLab, Mark, judges_pool, marks_of
from moo_teach.plots import BLACK, BLUE, ORANGE

BEFORE = (4.3, 2.6)  # the heights of the rows
AFTER = (1.2, 0.2)
ABOVE = 0.85  # how far the samples are above their bar: clear of its handles, so that they can be clicked
DENSITY = 4  # samples for each unit of length: few enough to count
WORDS: dict[str, Any] = {"fontsize": 11, "va": "center"}
HIDDEN = "Make your prediction to see what becomes of this."


class OperatorLab(InspectedLab):
    """Every verdict here is the true one, so that the operator is the only thing to think about.

    A lab opens on its operator firing. What any other case leads to is shown once the reader has guessed.
    """

    height = 3.6
    problem = scenes.PARABOLAS
    perfect_judge = True
    window: ClassVar = (-1.0, 4.0)
    opening: Values | None = None

    @cached_property
    def pool(self) -> Array:
        return judges_pool(self.problem)

    @property
    def shows_outcome(self) -> bool:
        if self.predicted or self.opening is None:
            return True
        # A browser rounds a slider's value as soon as it shows it, so an exact comparison would fail.
        return all(handles.is_at(self.controls[name], value) for name, value in vars(self.opening).items())

    def with_cross(self, made: controls.Controls) -> controls.Controls:
        return made | {"cross": controls.button("Next cross")}

    def backdrop(self, v: Values) -> None:
        self.opening = self.opening or v
        panels = self.canvas.figure.subplot_mosaic("ac;bc", width_ratios=[5, 2], height_ratios=[2, 5])
        self.ax = panels["b"]
        scenes.curves_over(panels["a"], self.ax, self.problem, self.window)
        self.stage_rivals(panels["a"], self.ax, panels["c"])
        self.stage_rows()

    def stage_rows(self) -> None:
        self.ax.set_yticks([0.7, 3.9], ["after", "before"], fontsize=11)
        self.ax.set_ylim(-0.4, 5.7)
        self.ax.axhline(1.9, color=BLACK, lw=0.5)

    def evidence(self, solution: Solution) -> tuple[Array, Array]:
        """A solution's samples, and whether each is dominated."""
        x = sample(solution, DENSITY, np.random.default_rng(1))
        return x, scenes.truly_dominated(self.problem, x)

    def degree_of(self, solution: Solution) -> float:
        return degree(solution, self.evidence(solution)[1])

    def name_row(self, key: str, solution: Solution, height: float, words: str) -> None:
        """Words beside a bar, on the side that has more room, or else under its right end."""
        low, high = self.window
        gap = 0.035 * (high - low)
        room_left = solution.low - low
        room_right = high - solution.high
        room_needed = 0.017 * len(words) * (high - low)
        if max(room_left, room_right) < room_needed:
            place, side = (solution.high - gap, height - 0.45), "right"
        elif room_right >= room_left:
            place, side = (solution.high + gap, height), "left"
        else:
            place, side = (solution.low - gap, height), "right"
        self.canvas.text(self.ax, key, *place, words, **WORDS).set(ha=side)

    def show(
        self,
        before: Mapping[str, Solution],
        after: Mapping[str, Solution],
        story: str,
        cut: Sequence[Mark] = (),
    ) -> str:
        """Draw both halves, and return the story with the words on the selected sample.

        `before` is keyed by the sliders' names. A solution of `after` with a new name stands out.
        """
        scenes.bars(self.canvas, self.ax, "_before", list(before.values()), BEFORE[: len(before)])
        marks = list(cut)
        for (name, solution), height in zip(before.items(), BEFORE):
            marks += marks_of(*self.evidence(solution), height + ABOVE, self.pool)
            self.name_row(name, solution, height, f"{name}, degree {scenes.score(self.degree_of(solution))}")
            scenes.end_handles(self, self.ax, name, name, height)
        rival = self.inspect(marks, focus=0 if cut else None)
        if not self.shows_outcome or not after:
            words = "nothing is left" if self.shows_outcome else "?"
            self.canvas.text(self.ax, "nothing", sum(self.window) / 2, 0.7, words, ha="center", **WORDS)
        else:
            for (name, solution), height in zip(after.items(), AFTER):
                for part in scenes.bars(self.canvas, self.ax, f"_after {height}", [solution], height):
                    part.set_color(BLUE if name in before else ORANGE)
                self.name_row(f"after {height}", solution, height, name)
        return f"{story if self.shows_outcome else HIDDEN} {rival}".strip()
