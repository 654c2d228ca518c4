"""From the printed algorithm to one that converges, one repair at a time."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moo_teach import display
from moo_teach.cpos.rules import PRINTED, WORKING, Rules
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.scenes import EXAMPLES
from moo_teach.labs.cpos.trials import distance, trials
from moo_teach.labs.guess import Choice
from moo_teach.labs.scenes import GUESS_FIRST, veil
from moo_teach.plots import label, padded

SEEDS, GENERATIONS = 6, 120


class Repair(NamedTuple):
    name: str
    example: str  # where its effect is plainest
    does: str
    view: tuple[float, float] | None = None  # the part of that example to magnify


REPAIRS = [
    Repair("split_all", "Example 2", "every interval is tried for a split"),
    Repair("keep_better", "Example 2", "a worse offspring is thrown away"),
    Repair("end_samples", "Example 1", "both ends are sampled too", (1.8, 2.2)),
    Repair("tidy", "Example 1", "points can merge and vanish too"),
    Repair("rescue", "Example 3", "a good sample with no solution near it becomes one"),
    Repair("extensions", "Example 1", "our six other switches are on too", (1.98, 2.02)),
]


def rules_after(repairs: int) -> Rules:
    if repairs == len(REPAIRS):
        return WORKING
    return replace(PRINTED, **{repair.name: True for repair in REPAIRS[:repairs]})


class CompareLab(Lab):
    """Six runs without a repair beside six with it, for each repair to the printed algorithm in turn."""

    slow = ("repair", "example")
    playable = "generation"
    pace = 120

    def make_controls(self) -> controls.Controls:
        return {
            "repair": controls.counter("add repair", 1, len(REPAIRS), 1),
            "example": controls.menu("problem", EXAMPLES, 190),
            "generation": controls.counter("generation", 0, GENERATIONS, GENERATIONS),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "As printed, bad ground lingers. If every interval may split in every generation, is that "
            "enough?",
            ["yes, four regions remain", "no, regions get lost", "no, nothing changes"],
            "no, regions get lost",
            "Mutants drift off the good ground, and are now cut up and cleared away. Add the next repair.",
            reasons={
                "yes, four regions remain": "Look for green bands that no bar reaches in the right panel.",
                "no, nothing changes": "Compare the sizes: the heaps of the left panel are gone.",
            },
            case={},
            task="Drag the generation back to 0, and press ▶.",
            tried=lambda v: v.generation == GENERATIONS,
        )

    def react(self, name: str) -> None:
        if name == "repair":
            self.controls["example"].value = REPAIRS[self.values.repair - 1].example

    def compute(self, v: Values) -> None:
        self.runs = trials(v.example, [rules_after(v.repair - 1), rules_after(v.repair)], SEEDS, GENERATIONS)

    def backdrop(self, v: Values) -> None:
        self.axes, problem = self.canvas.figure.subplots(1, 2, sharey=True), EXAMPLES[v.example]
        names = ["As printed", *(f"With {display.count(n, 'repair')}" for n in range(1, 5)), "ESSENTIAL"]
        becomes = {5: " = ESSENTIAL", 6: " = WORKING"}.get(v.repair, "")
        ends = [end for runs in self.runs for run in runs for solution in run.intervals for end in solution]
        repair = REPAIRS[v.repair - 1]
        magnified = repair.view if v.example == repair.example else None
        self.view = magnified or padded([*ends, *scenes.true_set(problem).ravel()], 0.06)
        for ax, title in zip(self.axes, (names[v.repair - 1], f"+ {repair.name}{becomes}")):
            label(ax, title, "x, near the right end" if magnified else "x")
            scenes.shade_true_set(ax, problem)
            ax.set(xlim=self.view, ylim=(SEEDS - 0.5, -0.5))
            ax.set_yticks(range(SEEDS), [f"seed {seed}" for seed in range(SEEDS)])
            ax.hlines(np.arange(1, SEEDS) - 0.5, *self.view, color="#DDDDDD", lw=0.8)
            ax.locator_params("x", nbins=4)
            ax.tick_params("y", length=0)
            ax.annotate("size    ", (1.02, 1), xycoords="axes fraction", va="bottom", annotation_clip=False)
        if not self.predicted:  # or the empty panel would pass for six runs that have died out
            veil(self.axes[1], GUESS_FIRST)

    def draw(self, v: Values) -> str:
        reports, true, repair = [], scenes.true_set(EXAMPLES[v.example]), REPAIRS[v.repair - 1]
        both = self.revealed or (self.predicted and v.generation < GENERATIONS)
        for ax, runs in zip(self.axes, self.runs if both else self.runs[:1]):
            now = [run.history.populations[min(v.generation, run.generations)] for run in runs]
            heights = [
                seed + y for seed, p in enumerate(now) for y in np.linspace(-0.45, 0.45, len(p) + 2)[1:-1]
            ]
            scenes.bars(self.canvas, ax, "solution", [s for p in now for s in p], heights, lw=3)
            for seed, population in enumerate(now):
                x = self.view[1] + 0.03 * np.ptp(self.view)
                self.canvas.text(ax, f"size {seed}", x, seed, str(len(population)), va="center", fontsize=12)
            errors = np.array([distance(population, true) for population in now])
            right = sum(len(population) == len(true) for population in now)
            error = (
                f"median error {np.median(errors):.2g}"
                if np.isfinite(np.median(errors))
                else f"{sum(not population for population in now)} extinct"
            )
            reports.append(f"the right number of solutions ({len(true)}) in {right} of {SEEDS} runs, {error}")
        story = f"Generation {v.generation}. Left: {reports[0]}."
        return f"{story} Right, where {repair.does}: {reports[1]}." if both else story
