"""The small run that lesson 9 follows, with the samplings that decided it."""

from typing import Any, NamedTuple

import numpy as np

from moo_teach.cpos.events import Event, Run
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.loop import evolve, random_intervals
from moo_teach.cpos.rules import ESSENTIAL
from moo_teach.cpos.settings import Settings, settings_for
from moo_teach.cpos.solution import Solution
from moo_teach.cpos.survey import Survey
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.cpos.lineage import phases_of, rows_in
from moo_teach.labs.cpos.scenes import EXAMPLES, WAVES
from moo_teach.problems import KnownProblem

PROBLEMS = {"Two regions": WAVES} | EXAMPLES
SAMPLES = 60  # for an interval as long as the domain: few enough to tell apart
SIGMA = 0.1  # as in the paper's examples
PATIENCE = 40  # this and the next are the defaults of `cpos`
MAX_GENERATIONS = 1000
SIZE = 6  # starting intervals: few enough to follow by name
SEED = 16


class Evidence(NamedTuple):
    """What the algorithm had before it at one event.

    `survey` judged the event. `earlier` is the survey before that: it chose the mate of a recombination,
    and found the sample that a rescue takes.
    """

    survey: Survey
    earlier: Survey
    population: tuple[Solution, ...]


class WatchedEvolution(Evolution):
    """The same run, but it remembers the surveys that the algorithm forgets."""

    def __init__(self, settings: Settings, first: list[Solution], rng: np.random.Generator) -> None:
        self.evidence: dict[Event, Evidence] = {}
        self.earlier: Survey | None = None
        super().__init__(settings, first, rng)

    def look_at(self, solutions: list[Solution]) -> None:
        self.earlier = self.survey
        super().look_at(solutions)

    def record(self, *what: Any, **details: Any) -> None:
        evidence = Evidence(self.survey, self.earlier or self.survey, tuple(self.population))
        super().record(*what, **details)
        self.evidence[self.events[-1]] = evidence


def watched_run(problem: KnownProblem, size: int, seed: int) -> tuple[Run, dict[Event, Evidence]]:
    """What `cpos` gives under the rules `ESSENTIAL`, and the evidence for each of its events."""
    settings = settings_for(problem, SIGMA, ESSENTIAL, SAMPLES)
    rng = np.random.default_rng(seed)
    evolution = WatchedEvolution(settings, random_intervals(settings.domain, size, rng), rng)
    return evolve(evolution, PATIENCE, MAX_GENERATIONS, progress=False), evolution.evidence


class SmallRunLab(Lab):
    """The controls that choose a small run, and that run in phases."""

    slow = ("example", "population", "seed")

    def make_controls(self) -> controls.Controls:
        return {
            "example": controls.menu("problem", PROBLEMS),
            "population": controls.counter("starting intervals", 4, 8, SIZE),
            "seed": controls.counter("seed", 0, 29, SEED),
        }

    def compute(self, v: Values) -> None:
        self.problem = PROBLEMS[v.example]
        self.run, self.evidence = watched_run(self.problem, v.population, v.seed)
        self.phases = phases_of(self.run)
        self.rows = rows_in(self.phases)
        self.lettering = min(11, 150 / self.rows)  # the size of the names
