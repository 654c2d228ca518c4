"""The rules of the game in which the reader is CPOS. Each move asks the real operator whether it may."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from moo_teach.arrays import Array
from moo_teach.cpos import operators
from moo_teach.cpos.fitness import degree, sample
from moo_teach.cpos.solution import Solution
from moo_teach.dominance import dominates, nondominated
from moo_teach.labs.cpos.scenes import number, score, written
from moo_teach.problems import KnownProblem

# Each region runs from a trough of f2 to the next trough of f1. They are wide, to hold many samples.
TROUGHS = (1.5 * np.pi, 3.5 * np.pi)
PROBLEM = KnownProblem(
    ["sin(x)", "sin(x + 2)"],
    {"x": (1, 12)},
    source="A relative of Example 2, with two wide regions",
    segments=[[trough - 2, trough] for trough in TROUGHS],
)
FIRST = {"A": Solution(1.3, 7.4), "B": Solution(5.8, 8.2), "C": Solution(9.1, 10.2), "D": Solution(9.8, 10.9)}
DENSITY = 4  # samples for each unit of length
GOOD_ENOUGH = 0.5  # the degree that wins the game: three rings for each cross. Cuts alone cannot reach 1


class Refusal(Exception):
    """A move that the rules forbid. `evidence` is a solution's name and the point of it that shows why."""

    def __init__(self, reason: str, evidence: tuple[str, float] | None = None) -> None:
        super().__init__(reason)
        self.evidence = evidence


@dataclass(frozen=True)
class Board:
    """Named solutions with their samples. A move returns a new board, or raises a `Refusal`.

    A real run draws all its samples afresh. Here they stay, so that the reader can follow each verdict: a
    new solution takes over the samples on its ground, and draws only those that it still lacks.
    """

    solutions: dict[str, Solution]
    samples: dict[str, Array]
    last_move: str = ""

    @classmethod
    def opening(cls, seed: int = 0) -> "Board":
        rng = np.random.default_rng(seed)
        return cls(FIRST, {name: sample(solution, DENSITY, rng) for name, solution in FIRST.items()})

    @cached_property
    def pool(self) -> Array:
        return np.concatenate(list(self.samples.values()))

    @cached_property
    def verdicts(self) -> dict[str, Array]:
        dominated = self.pool[~nondominated(PROBLEM.evaluate(self.pool))]
        return {name: np.isin(x, dominated) for name, x in self.samples.items()}

    def degree(self, name: str) -> float:
        return degree(self.solutions[name], self.verdicts[name])

    @property
    def degrees(self) -> dict[Solution, float]:
        return {solution: self.degree(name) for name, solution in self.solutions.items()}

    @property
    def is_won(self) -> bool:
        """No two solutions overlap, and each has a good enough degree."""
        ordered = sorted(self.solutions.values())
        overlap = any(left.meets(right) for left, right in zip(ordered, ordered[1:]))
        return not overlap and min(self.degrees.values()) >= GOOD_ENOUGH

    def cut(self, name: str, x: float) -> "Board":
        parent = self.solutions[name]
        if not parent.low < x < parent.high:
            raise Refusal(f"The cut point {number(x)} is not inside {name} = {written(parent)}.")
        is_dominated = any(dominates(PROBLEM.evaluate(self.pool), PROBLEM.evaluate(np.array([x]))))
        pieces = operators.split(parent, x, is_dominated)
        if len(pieces) == 1:
            raise Refusal(
                f"A cut point must be dominated, and {number(x)} may be part of a region.", (name, x)
            )
        halves = dict(zip(self._new_names(name), pieces))
        samples = {half: _topped_up(piece, self.samples[name]) for half, piece in halves.items()}
        words = f"{number(x)} is dominated, so {name} splits into {' and '.join(halves)}."
        return self._with(name, halves, samples, words)

    def bin(self, name: str) -> "Board":
        if not operators.vanish(self.solutions[name], self.degree(name)):
            good = self.samples[name][~self.verdicts[name]]
            reason = (
                f"Only a solution of degree −1 vanishes, and {name} has degree {score(self.degree(name))}."
            )
            raise Refusal(reason, (name, float(good[0])))
        return self._with(name, {}, {}, f"Every sample of {name} was dominated, so it has vanished.")

    def join(self, name: str, partner: str) -> "Board":
        parent, mate = self._pair(name, partner)
        if mate not in operators.breeders(parent, self.degrees, mating_range=0):
            self._require_degree_1(name, "Both mates")
            self._require_degree_1(partner, "Both mates")
            if not parent.meets(mate):
                raise Refusal(f"{name} and {partner} do not meet, so their union would not be an interval.")
            raise Refusal(f"One of {name} and {partner} contains the other, so their union is nothing new.")
        union = operators.recombine(parent, mate)
        words = f"{name} becomes the union {written(union)}. Its mate {partner} stays."
        return self._with(
            name, {name: union}, {name: np.union1d(self.samples[name], self.samples[partner])}, words
        )

    def merge(self, name: str, host: str) -> "Board":
        inner, outer = self._pair(name, host)
        if not operators.merge(inner, outer, self.degrees):
            if not outer.contains(inner):
                raise Refusal(f"{name} = {written(inner)} does not lie inside {host} = {written(outer)}.")
            self._require_degree_1(host, "A host")
        return self._with(name, {}, {}, f"{name} lay inside {host}, of degree 1, and has merged into it.")

    def _pair(self, name: str, partner: str) -> tuple[Solution, Solution]:
        if name == partner:
            raise Refusal(f"This move takes two solutions. Choose a partner other than {name}.")
        return self.solutions[name], self.solutions[partner]

    def _require_degree_1(self, name: str, who: str) -> None:
        if self.degree(name) != 1:
            cross = float(self.samples[name][self.verdicts[name]][0])
            raise Refusal(
                f"{who} must have degree 1, and {name} has {score(self.degree(name))}.", (name, cross)
            )

    def _new_names(self, parent: str) -> tuple[str, str]:
        """The next two numbers in the parent's family."""
        family = parent[0]
        last = max(int(name[1:] or 0) for name in self.solutions if name[0] == family)
        return f"{family}{last + 1}", f"{family}{last + 2}"

    def _with(self, old: str, new: dict[str, Solution], samples: dict[str, Array], words: str) -> "Board":
        """The board on which `new` has taken the place of the solution named `old`."""
        solutions: dict[str, Solution] = {}
        for name, solution in self.solutions.items():
            solutions |= new if name == old else {name: solution}
        known = self.samples | samples
        return replace(
            self, solutions=solutions, samples={name: known[name] for name in solutions}, last_move=words
        )


def _topped_up(piece: Solution, inherited: Array) -> Array:
    """The samples of a piece: its ends, its parent's samples inside it, and new ones if those are too few."""
    fresh = sample(piece, DENSITY, np.random.default_rng(0))
    inside = inherited[(piece.low < inherited) & (inherited < piece.high)]
    return np.concatenate([fresh[:2], inside, fresh[2 + len(inside) :]])
