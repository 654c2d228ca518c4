"""The steps of the project that builds CPOS. A solution is (low, high), and a population is a set of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from moo_teach.cpos import Solution, degree, merge, split, vanish
from moo_teach.exercises import cases
from moo_teach.exercises.code import Case, Code
from moo_teach.exercises.kinds import Exercise

Pair = tuple[Any, Any]
Population = set[Pair]
Degrees = dict[Pair, float]


def _sampled(rng: np.random.Generator) -> Case:
    low, high = cases.interval(rng, points=0.2)
    return (low, high), (rng.random(1 if low == high else cases.whole(rng, 1, 6)) < 0.5).tolist()


def _population(rng: np.random.Generator) -> Population:
    return {cases.interval(rng, points=0.25) for _ in range(cases.whole(rng, 1, 4))}


def _graded(rng: np.random.Generator) -> Case:
    population = _population(rng)
    grades = {True: (0, 1), False: (-1, -0.5, 0, 0.5, 1, 1)}
    return population, {s: cases.one_of(rng, *grades[s[0] == s[1]]) for s in sorted(population)}


def _after_merging(rng: np.random.Generator) -> Case:
    population, degrees = _graded(rng)
    return _merge(population, degrees), degrees


def _split(solution: Any, cut: float, cut_is_dominated: bool) -> list[Pair]:
    return [(low, high) for low, high in split(Solution(*solution), cut, cut_is_dominated)]


def _merge(population: Any, degrees: Any) -> Population:
    return {s for s in population if not any(merge(s, host, degrees) for host in population if host != s)}


def _vanish(population: Any, degrees: Degrees, tidy: bool = True) -> Population:
    return {s for s in population if not vanish(s, degrees[s], tidy)}


@dataclass
class _Toy:
    """Tools with no chance in them, on the whole numbers. Only those in `good` are non-dominated."""

    good: list[int]
    idle: list[int]  # the generations in which vary changes nothing
    generation: int = 0
    used: set[Pair | str] = field(default_factory=set)  # the calls of this generation

    def once(self, call: Pair | str, advice: str) -> None:
        if call in self.used:
            raise RuntimeError(advice)
        self.used.add(call)

    def vary(self, population: Population) -> Population:
        self.generation, self.used = self.generation + 1, set()
        if self.generation > 100:
            raise RuntimeError("the loop has run 100 generations, so it seems never to stop")
        grows = self.generation not in self.idle
        return {(low, high + (grows and high + 1 in self.good)) for low, high in population}

    def cut(self, solution: Pair) -> tuple[int, bool]:
        self.once(solution, "call tools.cut once for each solution, since a real cut is random")
        return (middle := sum(solution) // 2), middle not in self.good

    def verdicts(self, population: Population) -> dict[Pair, list[bool]]:
        self.once("verdicts", "call tools.verdicts once, on all the pieces, so that they judge one another")
        return {(low, high): [x not in self.good for x in range(low, high + 1)] for low, high in population}

    def __repr__(self) -> str:
        idle = f", except in generations {self.idle}" if self.idle else ""
        return (
            f"toy tools (the samples are the whole numbers, of which {self.good} are good; a cut is in the "
            f"middle, rounded down; vary moves a right end up by 1 onto good ground{idle})"
        )


def _toy(rng: np.random.Generator, idle: float) -> _Toy:
    return _Toy(
        [x for x in range(-1, 8) if rng.random() < 0.65], [g for g in range(1, 5) if rng.random() < idle]
    )


def _generation(population: Population, tools: _Toy, *finish: Callable[..., Population]) -> Population:
    pieces = {piece for s in tools.vary(population) for piece in _split(s, *tools.cut(s))}
    degrees = {s: degree(Solution(*s), bad) for s, bad in tools.verdicts(pieces).items()}
    for operator in finish or (_merge, _vanish):
        pieces = operator(pieces, degrees)
    return pieces


def _history(population: Population, tools: _Toy, patience: int, limit: int) -> list[Population]:
    history = [population]
    while len(history) <= limit and history[-patience - 1 :] != [history[-1]] * (patience + 1):
        history.append(_generation(history[-1], tools))
    return history


_OPERATORS = {"degree": "C1", "split": "C2", "merge": "C3", "vanish": "C4"}

EXERCISES: dict[str, Exercise] = {
    "C1": Code(
        degree,
        _sampled,
        "For an interval, take the good samples less the dominated ones, over all the samples.",
        {
            "A dominated point scores 0, not −1.": lambda s, bad: 1 - 2 * np.mean(bad),
            "Dominated samples count against an interval.": lambda s, bad: 1 - np.mean(bad),
        },
    ),
    "C2": Code(
        _split,
        lambda rng: (cases.interval(rng, points=0.1), cases.whole(rng, -1, 5), rng.random() < 0.7),
        "Two things must hold: the cut point is dominated, and it lies strictly inside.",
        {"A non-dominated cut point leaves the solution whole.": lambda s, cut, bad: _split(s, cut, True)},
        form=lambda pieces: sorted(map(tuple, pieces)),
        holds=tuple,
    ),
    "C3": Code(
        _merge,
        _graded,
        "A solution goes if a different one, of degree 1, contains it. The two may share an end.",
        {
            "Only a solution of degree 1 can be a host.": lambda p, degrees: _merge(p, dict.fromkeys(p, 1)),
            "A solution lies inside itself, but is not its own host.": lambda p, degrees: {
                s for s in _merge(p, degrees) if degrees[s] != 1
            },
        },
        form=sorted,
        returns=set,
    ),
    "C4": Code(
        _vanish,
        _after_merging,
        "A solution goes if all its samples are dominated. Which degree is that for an interval, and for a "
        "point?",
        {
            "A dominated point has degree 0, and must go too.": lambda p, degrees: _vanish(
                p, degrees, tidy=False
            ),
            "Go through the population. The degrees also list solutions that have merged away.": (
                lambda p, degrees: _vanish(degrees, degrees)
            ),
            "One good sample is enough to stay.": lambda p, degrees: {s for s in p if degrees[s] > 0},
        },
        form=sorted,
        returns=set,
    ),
    "C5": Code(
        _generation,
        lambda rng: (_population(rng), _toy(rng, idle=0)),
        "Vary once, split every solution, get verdicts on the pieces, and then merge and vanish.",
        {
            "Nothing merges yet.": lambda population, tools: _generation(population, tools, _vanish),
            "Nothing vanishes yet.": lambda population, tools: _generation(population, tools, _merge),
        },
        count=60,
        form=sorted,
        returns=set,
        needs=_OPERATORS,
    ),
    "C6": Code(
        _history,
        lambda rng: (_population(rng), _toy(rng, idle=0.4), cases.whole(rng, 1, 3), cases.whole(rng, 1, 9)),
        "Count the generations in a row that change nothing, and start again from 0 after any change.",
        {
            "The history begins with the first population.": lambda p, tools, patience, limit: _history(
                p, tools, patience, limit
            )[1:],
            "At the limit, there are limit + 1 populations.": lambda p, tools, patience, limit: _history(
                p, tools, patience, limit - 1
            ),
            "That always runs to the limit.": lambda p, tools, patience, limit: _history(
                p, tools, limit, limit
            ),
        },
        count=60,
        form=lambda history: [sorted(population) for population in history],
        needs=_OPERATORS | {"generation": "C5"},
    ),
}
