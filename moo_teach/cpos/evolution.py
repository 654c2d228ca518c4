"""One generation of CPOS: vary, split, merge, vanish, and rescue."""

from typing import NamedTuple

import numpy as np

from moo_teach.arrays import frozen
from moo_teach.cpos import operators
from moo_teach.cpos.events import Event, apply
from moo_teach.cpos.settings import SELECTIONS, Settings
from moo_teach.cpos.solution import Solution
from moo_teach.cpos.survey import Survey

RESCUE_ROUNDS = 20  # a cap on each search of the rescue, so that a hopeless generation still ends


class Proposal(NamedTuple):
    """An offspring that has not been judged yet. `parents` is the parent, and then its mate if it has one."""

    parents: tuple[Solution, ...]
    child: Solution
    how: str


class Evolution:
    """A population that changes only through recorded events. `survey` holds its latest verdicts."""

    def __init__(self, settings: Settings, first: list[Solution], rng: np.random.Generator) -> None:
        self.settings = settings
        self.rules = settings.rules
        self.rng = rng
        self.generation = 0
        self.population: list[Solution] = []
        self.events: list[Event] = []
        self.survey = Survey(first, settings, rng)
        self.seen_feasible = self.survey.has_feasible_point
        self._earlier_evaluations = 0
        for solution in first:
            self.record("start", (), (solution,), why="its ends are drawn at random", judged=solution)

    @property
    def evaluations(self) -> int:
        return self._earlier_evaluations + self.survey.evaluations

    def look_at(self, solutions: list[Solution]) -> None:
        """Forget the last survey's points, and sample these solutions afresh."""
        cleared = self.survey.tested & self.survey.outer_ends()
        self._earlier_evaluations = self.evaluations
        self.survey = Survey(solutions, self.settings, self.rng, cleared)
        if self.survey.has_feasible_point:
            self.seen_feasible = True

    def record(
        self,
        operator: str,
        parents: tuple[Solution, ...],
        offspring: tuple[Solution, ...],
        *,
        why: str,
        judged: Solution,
        other: Solution | None = None,
        cut: float | None = None,
        applied: bool = True,
    ) -> None:
        """Make an event happen, and keep the samples of `judged` and `other` as its evidence."""
        survey = self.survey
        other_samples = other_dominated = None
        if other is not None and other in survey.samples:
            other_samples = frozen(survey.samples[other])
            other_dominated = frozen(survey.verdicts[other])
        event = Event(
            self.generation,
            operator,
            parents,
            offspring,
            why,
            samples=frozen(survey.samples[judged]),
            dominated=frozen(survey.verdicts[judged]),
            degree=survey.degrees[judged],
            cut=cut,
            applied=applied,
            other_samples=other_samples,
            other_dominated=other_dominated,
        )
        self.events.append(event)
        apply(event, self.population)

    def step(self) -> None:
        """Make the next generation."""
        self.generation += 1
        self.vary()
        self.split()
        self.merge()
        self.vanish()
        if self.rules.rescue:
            self.rescue()

    def vary(self) -> None:
        """Each solution recombines if it has a mate, and mutates if not.

        Mates are chosen by the last survey. A new survey then judges the offspring against their parents.
        """
        degrees = {solution: self.survey.degrees[solution] for solution in self.population}
        proposals = [self.propose(parent, degrees) for parent in self.population]
        children = [proposal.child for proposal in proposals]
        self.look_at(children + self.population if self.rules.keep_better else children)
        for parents, child, how in proposals:
            operator = "mutate" if len(parents) == 1 else "recombine"
            kept, verdict = self.judge(parents, child)
            why = f"{how}, and {verdict}"
            self.record(operator, parents, (child,), why=why, judged=child, other=parents[0], applied=kept)

    def propose(self, parent: Solution, degrees: operators.Degrees) -> Proposal:
        mate = self.choose_mate(parent, degrees)
        if mate is None:
            return self.propose_mutant(parent)
        child = operators.recombine(parent, mate, weight=self.rng.random())
        return Proposal((parent, mate), child, "both are 1-nondominated")

    def choose_mate(self, parent: Solution, degrees: operators.Degrees) -> Solution | None:
        mates = operators.breeders(parent, degrees, self.settings.mating_range)
        if not mates:
            return None
        select = SELECTIONS[self.settings.selection]
        mate = select(mates, degrees, self.rng)
        if self.rules.probes and parent.is_point and self.survey.apart(parent, mate):
            return None  # the two points belong to different regions
        return mate

    def propose_mutant(self, parent: Solution) -> Proposal:
        kind = operators.MUTATIONS[self.rng.integers(len(operators.MUTATIONS))]
        child = operators.mutate(parent, kind, self.sigmas(parent), self.rng, self.settings.resolution)
        moves = "both ends move" if kind == "both" else f"its {kind} end moves"
        how = f"it has no mate, so {moves}"
        domain = self.settings.domain
        if domain.contains(child):
            return Proposal((parent,), child, how)
        if self.rules.clip:
            low, high = (min(max(end, domain.low), domain.high) for end in child)
            return Proposal((parent,), Solution(low, high), how)
        return Proposal((parent,), parent, f"{how}; that leaves the domain, so the offspring is a copy")

    def sigmas(self, parent: Solution) -> tuple[float, float]:
        """The σ of the left end and of the right. A flawless solution steps carefully near bad ground."""
        sigma = self.settings.sigma
        if not self.rules.shrink_sigma or len(self.survey.dominated_within(parent.low, parent.high)):
            return sigma, sigma
        left_room, right_room = self.survey.room(parent)
        return min(sigma, left_room), min(sigma, right_room)

    def judge(self, parents: tuple[Solution, ...], child: Solution) -> tuple[bool, str]:
        """Whether the offspring replaces its parent, and why: the higher degree wins, and then the longer."""
        if not self.rules.keep_better:
            return True, "it replaces its parent"
        parent = parents[0]
        old = self.survey.degrees[parent]
        new = self.survey.degrees[child]
        if new > old:
            return True, f"the offspring is kept (degree {new:.2f} beats {old:.2f})"
        if new < old:
            return False, f"the parent is kept (degree {old:.2f} beats {new:.2f})"
        recombined = len(parents) == 2
        if recombined or child.length > parent.length + self.settings.resolution:
            return True, "the offspring is kept (the same degree, and no shorter)"
        return False, "the parent is kept (the offspring has the same degree and is no longer)"

    def split(self) -> None:
        """Try a cut point in each interval. Only if something splits is a new survey needed."""
        size_before = len(self.population)
        intervals = [solution for solution in self.population if not solution.is_point]
        if intervals and not self.rules.split_all:
            intervals = [intervals[self.rng.integers(len(intervals))]]
        for parent in intervals:
            cut, is_dominated = self.choose_cut(parent)
            pieces = operators.split(parent, cut, is_dominated)
            applied = len(pieces) == 2
            offspring = tuple(pieces) if applied else ()
            verdict = "dominated" if is_dominated else "not dominated"
            why = f"the cut point {cut:.6g} is {verdict}"
            self.record("split", (parent,), offspring, why=why, judged=parent, cut=cut, applied=applied)
        if len(self.population) > size_before:
            self.look_at(self.population)

    def choose_cut(self, parent: Solution) -> tuple[float, bool]:
        """A cut point, and whether it is dominated."""
        if self.rules.aim_cuts:
            known_to_be_dominated = self.survey.dominated_within(parent.low, parent.high)
            if len(known_to_be_dominated):
                return float(self.rng.choice(known_to_be_dominated)), True
        cut = float(self.rng.uniform(parent.low, parent.high))
        return cut, self.survey.is_dominated(cut)

    def merge(self) -> None:
        """Go from the longest solution to the shortest, so that a host comes before all that it holds."""
        degrees = self.survey.degrees
        tidy = self.rules.tidy
        slack = self.settings.resolution if tidy else 0.0
        hosts: list[Solution] = []
        for inner in sorted(self.population, key=lambda s: (-s.length, -degrees[s])):
            host = next(
                (outer for outer in hosts if operators.merge(inner, outer, degrees, tidy, slack)), None
            )
            if host is not None:
                why = "it lies inside a 1-nondominated solution"
                self.record("merge", (inner, host), (), why=why, judged=inner, other=host)
            elif degrees[inner] == 1:
                hosts.append(inner)

    def vanish(self) -> None:
        for solution in list(self.population):
            if operators.vanish(solution, self.survey.degrees[solution], self.rules.tidy):
                why = "the point is dominated" if solution.is_point else "every sample is dominated"
                self.record("vanish", (solution,), (), why=why, judged=solution)
            elif not self.rules.spare_mixed and not solution.is_point:
                self.record("vanish", (solution,), (), why="its degree is at least −1", judged=solution)

    def rescue(self) -> None:
        """Go on from non-dominated samples that dominated ground cuts off from every solution."""
        for _ in range(RESCUE_ROUNDS):
            if self.survey.has_feasible_point:
                break
            self.look_at([*self.population, self.settings.domain])
        for point in self.candidates_for_rescue():
            if self.survey.degrees[point] == 1 or not self.population:
                why = "it was a non-dominated sample apart from every solution"
                self.record("rescue", (), (point,), why=why, judged=point)

    def candidates_for_rescue(self) -> list[Solution]:
        """Test the unclaimed points until one passes. A point that beats a candidate is tried next."""
        candidates: list[Solution] = []
        for _ in range(RESCUE_ROUNDS):
            candidates = self.survey.unclaimed(self.population)
            if not candidates:
                break
            if self.rules.probes:
                self.survey.add(candidates)
            else:  # without probes, only fresh samples can give a second opinion
                self.look_at(self.population + candidates)
            if any(self.survey.degrees[point] == 1 for point in candidates):
                break
        return candidates
