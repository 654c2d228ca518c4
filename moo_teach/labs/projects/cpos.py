"""A student's CPOS beside the library's, from the same thirty intervals."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from moo_teach import display
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.loop import cpos, random_intervals
from moo_teach.cpos.rules import ESSENTIAL
from moo_teach.cpos.scoring import endpoint_error
from moo_teach.cpos.settings import domain_of, settings_for
from moo_teach.cpos.solution import Solution, as_solution
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.projects.steps import ProjectLab
from moo_teach.plots import label, padded
from moo_teach.problem import Problem

SIGMA = 0.1  # as in the paper's examples
SIZE = 30  # this and the next three are the defaults of `cpos`
SAMPLES = 200
PATIENCE = 40
LIMIT = 1000
ALTERED_LIMIT = 200  # altered rules may never settle, and this many generations are enough to see that
CROWD = 300  # without vanishing the population can double in each generation, so it is stopped at this size

AS_TAUGHT = "as in the steps"
NO_VARIATION = "vary does nothing"
NO_CUTS = "no cut is dominated"
ANY_OFFSPRING = "vary keeps every offspring"
OLD_VERDICTS = "verdicts are reused"
ALTERATIONS = (AS_TAUGHT, NO_VARIATION, NO_CUTS, ANY_OFFSPRING, OLD_VERDICTS)

Pair = tuple[float, float]


class Halt(Exception):
    """A run cannot usefully go on. The message says why, as the end of a sentence."""


class Tools:
    """The parts of CPOS that draw random numbers or evaluate the objectives, perhaps with one alteration."""

    def __init__(self, problem: Problem, seed: int, alteration: str = AS_TAUGHT) -> None:
        rules = replace(ESSENTIAL, keep_better=alteration != ANY_OFFSPRING)
        settings = settings_for(problem, SIGMA, rules, SAMPLES)
        rng = np.random.default_rng(seed)
        self._evolution = Evolution(settings, random_intervals(settings.domain, SIZE, rng), rng)
        self._alteration = alteration
        self.first = {(low, high) for low, high in self._evolution.population}
        self.seen: list[list[Solution]] = []  # the population at the start of each generation

    def vary(self, population: Iterable[Pair]) -> set[Pair]:
        solutions = sorted(Solution(*pair) for pair in population)
        self.seen.append(solutions)
        if not solutions:
            raise Halt("it has died out")
        if len(solutions) > CROWD:
            raise Halt(f"it was halted for passing {CROWD} solutions")
        if len(self.seen) > LIMIT:
            raise Halt("it was halted for ignoring the limit")
        if any(solution not in self._evolution.survey.degrees for solution in solutions):
            self._evolution.look_at(solutions)  # altered code may make solutions that were never judged
        self._evolution.population = list(solutions)
        if self._alteration != NO_VARIATION:
            self._evolution.vary()
        return {(low, high) for low, high in self._evolution.population}

    def cut(self, solution: Pair) -> tuple[float, bool]:
        x = float(self._evolution.rng.uniform(*solution))
        return x, self._alteration != NO_CUTS and self._evolution.survey.is_dominated(x)

    def verdicts(self, population: Iterable[Pair]) -> dict[Pair, list[bool]]:
        solutions = sorted(Solution(*pair) for pair in population)
        nothing_split = all(solution in self._evolution.survey.degrees for solution in solutions)
        if not (self._alteration == OLD_VERDICTS and nothing_split):
            self._evolution.look_at(solutions)
        return {(s.low, s.high): self._evolution.survey.verdicts[s].tolist() for s in solutions}


class YourCpos(ProjectLab):
    """Run your own CPOS beside the library's. Change one of your functions, or a tool, to see what it is for.

    Parameters
    ----------
    *functions : callable
        Your degree, split, merge, vanish, generation and cpos, in that order. They are run as soon as all
        are written, even if one departs from its step.
    """

    steps = {"C1": "degree", "C2": "split", "C3": "merge", "C4": "vanish", "C5": "generation", "C6": "cpos"}
    slow = ("example", "tools", "seed")
    playable = "generation"

    def make_controls(self) -> controls.Controls:
        return {
            "example": controls.menu("problem", scenes.EXAMPLES, 190),
            "tools": controls.menu("your tools", ALTERATIONS),
            "seed": controls.counter("seed", 0, 9, 0),
            "generation": controls.counter("generation", 0, 1, 1),
        }

    def compute(self, v: Values) -> None:
        self.problem = scenes.EXAMPLES[v.example]
        ours = cpos(self.problem, SIGMA, v.seed, rules=ESSENTIAL, progress=False)
        self.histories: dict[str, Sequence[Collection[Solution]]] = {"Ours": ours.history.populations}
        self.ending = ""
        self.failure = ""
        if "unanswered" not in self.states.values():
            try:
                self.histories["Yours"] = self.run_yours(v)
            except Exception as error:  # a step that fails its check may do anything
                if not self.missing:
                    raise
                cause = str(error) if isinstance(error, MooTeachError) else f"{type(error).__name__}: {error}"
                self.failure = f"Your code could not be run ({cause})."
        self.controls["generation"].max = max(map(len, self.histories.values())) - 1
        self.controls["generation"].value = self.controls["generation"].max

    def run_yours(self, v: Values) -> list[list[Solution]]:
        tools = Tools(self.problem, v.seed, v.tools)
        limit = ALTERED_LIMIT if self.missing or v.tools != AS_TAUGHT else LIMIT
        try:
            returned = self.yours.cpos(tools.first, tools, PATIENCE, limit)
        except Halt as halt:
            self.ending = str(halt)
            return tools.seen
        history = [sorted(as_solution(pair) for pair in population) for population in returned]
        if not history:
            raise MooTeachError("cpos returned no population")
        self.ending = "it has reached the limit" if len(history) > limit else "it has stopped"
        return history

    def backdrop(self, v: Values) -> None:
        self.axes = self.canvas.figure.subplots(1, 2)
        altered = ", altered" if self.missing or v.tools != AS_TAUGHT else ""
        for ax, title in zip(self.axes, ["Ours", f"Yours{altered}"][: len(self.histories)]):
            label(ax, title, "x")
            scenes.shade_true_set(ax, self.problem)
            ax.set(xlim=padded(domain_of(self.problem), 0.02), ylim=(0, 1), yticks=[])
        if "Yours" not in self.histories:
            self.checklist(self.axes[1])

    def draw(self, v: Values) -> str:
        sentences = []
        true = scenes.true_set(self.problem)
        for ax, (whose, history) in zip(self.axes, self.histories.items()):
            generation = min(v.generation, len(history) - 1)
            now = sorted(history[generation])
            scenes.bars(self.canvas, ax, "solution", now, np.linspace(1, 0, len(now) + 2)[1:-1], lw=3)
            report = f"{whose}, at generation {generation}: {display.count(len(now), 'solution')}"
            if len(now) == len(true):
                if whose == "Yours":
                    report += f" ({', '.join(map(scenes.written, now))})"
                report += f", worst end off by {display.rounded_up(endpoint_error(now, true), 2)}"
            if whose == "Yours" and generation == len(history) - 1:
                report += f"; {self.ending}"
            sentences.append(f"{report}.")
        if "Yours" not in self.histories:
            sentences += [self.failure, self.what_is_missing()]
        elif self.missing:
            sentences.append(f"These do not follow their steps: {', '.join(self.missing)}.")
        return " ".join(filter(None, sentences))
