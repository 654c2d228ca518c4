"""A run retold for the eye: every solution gets a name and a row for life, and events come in phases."""

import math
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_uppercase

from moo_teach.cpos.events import Event, Run
from moo_teach.cpos.solution import Solution

RESCUED = "R"  # the family letter of rescued points; the starting intervals are A, B, C, …


@dataclass(eq=False)
class Life:
    """A solution, from its birth until it splits, merges or vanishes. Variation only reshapes it."""

    name: str
    born: int  # the number of a phase
    died: float = math.inf
    halves: tuple["Life", ...] = ()
    row: int = 0


Population = dict[Life, Solution]


@dataclass(frozen=True)
class Change:
    """An event with names. `actor` is its first parent or else the newcomer; `other` is its mate or host."""

    event: Event
    actor: Life
    other: Life | None

    def apply(self, population: Population) -> None:
        population.pop(self.actor, None)
        heirs = self.actor.halves if self.event.operator == "split" else [self.actor]
        population.update(zip(heirs, self.event.offspring))


@dataclass(frozen=True)
class Phase:
    """One line of the loop in one generation: "vary", "stop", or else the name of its operator."""

    generation: int
    line: str
    before: Population
    changes: list[Change] = field(default_factory=list)
    refusals: list[Change] = field(default_factory=list)  # the events that changed nothing

    @property
    def attempts(self) -> int:
        return len(self.changes) + len(self.refusals)

    def after(self, count: int | None = None) -> Population:
        """The population after the first `count` changes, or after all."""
        population = dict(self.before)
        for change in self.changes[:count]:
            change.apply(population)
        return population


def _line(event: Event) -> tuple[int, str]:
    return event.generation, "vary" if event.operator in ("mutate", "recombine") else event.operator


def _holder(solution: Solution, population: Population, but: Life | None = None) -> Life:
    return next(life for life, held in population.items() if held == solution and life is not but)


def phases_of(run: Run, idle: bool = False) -> list[Phase]:
    """The phases in which something changed, or with `idle` was at least tried, and then the stop."""
    phases: list[Phase] = []
    now: Population = {}
    births: Counter[str] = Counter()

    def newborn(family: str) -> Life:
        births[family] += 1
        return Life(f"{family}{births[family]}", len(phases))

    for (generation, line), events in groupby(run.history.events, _line):
        phase = Phase(generation, line, dict(now))
        for event in events:
            if not event.parents:
                actor = Life(ascii_uppercase[len(now)], 0) if line == "start" else newborn(RESCUED)
            else:
                actor = _holder(event.parents[0], now)
            # A mate is chosen before anyone varies; a host is the one that is left.
            among = phase.before if line == "vary" else now
            other = _holder(event.parents[1], among, actor) if len(event.parents) == 2 else None
            if not event.applied:
                phase.refusals.append(Change(event, actor, other))
                continue
            if line in ("split", "merge", "vanish"):
                actor.died = len(phases)
                actor.halves = tuple(newborn(actor.name[0]) for _ in event.offspring)
            phase.changes.append(Change(event, actor, other))
            phase.changes[-1].apply(now)
        if phase.changes or idle:
            phases.append(phase)
    _seat([change.actor for phase in phases for change in phase.changes if not change.event.parents])
    return [*phases, Phase(run.generations, "stop", now)]


def _last_of_line(life: Life) -> float:
    return max(map(_last_of_line, life.halves), default=life.died)


def _lanes(life: Life) -> list[list[Life]]:
    """A family's rows. The half whose line lasts longer stays in its parent's, and the other goes below."""
    if not life.halves:
        return [[life]]
    (own, *later), other = map(_lanes, sorted(life.halves, key=lambda half: -_last_of_line(half)))
    return [[life, *own], *later, *other]


def _seat(founders: list[Life]) -> None:
    """Give each lane the highest row that keeps it below the earlier lanes that live at the same time."""
    seated: list[tuple[int, float, int]] = []
    for lane in (lane for founder in founders for lane in _lanes(founder)):
        born, died = lane[0].born, lane[-1].died
        row = 1 + max((row for start, end, row in seated if start <= died and born <= end), default=-1)
        seated.append((born, died, row))
        for life in lane:
            life.row = row


def rows_in(phases: list[Phase]) -> int:
    return 1 + max(life.row for phase in phases for life in phase.before)
