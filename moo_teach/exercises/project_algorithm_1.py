"""The steps of the project that builds Algorithm 1."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from moo_teach.epsilon.stopping import t_min
from moo_teach.exercises import cases, lesson_01
from moo_teach.exercises.code import Case, Code
from moo_teach.exercises.kinds import Exercise

Point = tuple[float, ...]
Archive = dict[Point, Point]


def _box(rng: np.random.Generator) -> Case:
    """Lower bounds, upper bounds and divisions. Every step is exact in floating point, so ties are true."""
    lower = [cases.whole(rng, -3, 2) for _ in range(cases.whole(rng, 1, 3))]
    return lower, [low + cases.whole(rng, 1, 4) for low in lower], [cases.one_of(rng, 1, 2, 4) for _ in lower]


def _any_box(rng: np.random.Generator) -> Case:
    """The same with steps that are rounded, so that adding them up can miss the end of a side."""
    lower, upper, _ = _box(rng)
    return lower, upper, [cases.one_of(rng, 1, 2, 3, 6) for _ in lower]


def _diagnose_grid(case: Case, got: Any, wanted: list[Point]) -> str:
    _, _, k = case
    if isinstance(got, list) and len(got) != len(wanted) and any(n not in (1, 2, 4) for n in k):
        return (
            "A side needs exactly k + 1 values, from its lower end to its upper end. Steps are rounded, so "
            "np.arange or adding them up can give one too many or too few. Count s = 0, …, k instead."
        )
    return ""


def _steps(lower: Point, upper: Point, k: Point) -> Any:
    return np.subtract(upper, lower) / k


def _grid(lower: Point, upper: Point, k: list[int], extra: int = 1) -> list[Point]:
    axes = (np.linspace(a, b, n + extra).tolist() for a, b, n in zip(lower, upper, k))
    return list(itertools.product(*axes))


def _minimal(pool: Archive) -> Archive:
    return {x: fx for x, fx in pool.items() if not any(cases.beats(other, fx) for other in pool.values())}


def _archive_and_newcomer(rng: np.random.Generator) -> Case:
    pool: Archive = {(x,): image for x, image in enumerate(cases.images(rng, cases.whole(rng, 2, 6)))}
    x = cases.one_of(rng, *pool)
    return _minimal(dict(list(pool.items())[:-1])), x, pool[x]


def _diagnose_update(case: Case, got: Any, wanted: Archive) -> str:
    archive, x, fx = case
    tie = "Equal images do not dominate each other"
    if isinstance(got, RuntimeError):
        return "Do not delete from a dictionary while you loop over it. Build a new one."
    if got is None:
        return "Return the archive in every case, also when nothing changes."
    if isinstance(got, Exception):
        return ""
    if not isinstance(got, dict):
        return "Return a dictionary from points to their images."
    if x in got and x not in wanted:
        return "A member dominates this newcomer, so it must stay out. One such member is enough."
    if x in wanted and x not in got:
        if fx in archive.values():
            return f"{tie}, so this newcomer must enter."
        return "No member dominates this newcomer, so it must enter."
    if lost := wanted.keys() - got.keys():
        if all(archive[point] == fx for point in lost):
            return f"{tie}, so a member that ties with the newcomer must stay."
        return "Only the members that the newcomer dominates may leave. Check the order of the arguments."
    if got.keys() - wanted.keys():
        return "Every member that the newcomer dominates must leave, and there may be several."
    return "The points are right. Store each with its own image."


def _sch(x: Point) -> Point:
    return x[0] ** 2, (x[0] - 2) ** 2


class _Draws:
    """Gives every function that is tried on a case the same populations."""

    def __init__(self, seed: int) -> None:
        self.seed, self.calls = seed, 0

    def __call__(self, points: list[Point], r: int) -> list[Point]:
        self.calls += 1
        if self.calls > 500:
            raise RuntimeError("the loop has drawn 500 populations, so it seems never to stop")
        return [
            points[i] for i in np.random.default_rng([self.seed, self.calls]).integers(len(points), size=r)
        ]


def _small_run(rng: np.random.Generator) -> Case:
    points = [(x,) for x in range(-1, cases.whole(rng, 1, 5))]
    return _sch, points, cases.whole(rng, 1, 4), cases.one_of(rng, 0.6, 0.9), _Draws(cases.whole(rng, 0, 999))


def _run_in_words(f: Any, points: list[Point], r: int, delta: float, draw: _Draws) -> str:
    again = _Draws(draw.seed)
    first = ", ".join(str(again(points, r)) for _ in range(2))
    return f"SCH on the points {points} with r = {r} and δ = {delta}, where the draws begin {first}"


def _archives(
    f: Any, points: list[Point], r: int, delta: float, draw: Callable[..., Any]
) -> list[set[Point]]:
    drawn = [draw(points, r) for _ in range(t_min(len(points), r, delta) + 1)]
    return [set(_minimal({x: f(x) for x in seen})) for seen in itertools.accumulate(drawn)]


EXERCISES: dict[str, Exercise] = {
    "A1": lesson_01.EXERCISES["1c"],
    "A2": Code(
        lambda epsilon, K: np.divide(epsilon, K).min(),
        lambda rng: tuple(map(tuple, rng.integers(1, 10, (2, cases.whole(rng, 2, 4))).tolist())),
        "Take one quotient for each objective, then choose between them.",
        {
            "The largest quotient is too wide for the others.": lambda e, K: np.divide(e, K).max(),
            "Pair each ε with its own K.": lambda e, K: min(e) / max(K),
        },
    ),
    "A3": Code(
        lambda lower, upper, k, eta: bool((_steps(lower, upper, k) < 2 * eta).all()),
        lambda rng: (*_box(rng), cases.whole(rng, 1, 8) / 4),
        "Work out the step along each side. Every one must be shorter than 2η.",
        {
            "The inequality is strict.": lambda a, b, k, eta: (_steps(a, b, k) <= 2 * eta).all(),
            "A ball reaches η to both sides.": lambda a, b, k, eta: (_steps(a, b, k) < eta).all(),
            "Every side must pass, not just one.": lambda a, b, k, eta: (_steps(a, b, k) < 2 * eta).any(),
        },
    ),
    "A4": Code(
        _grid,
        _any_box,
        "List the values along each side, then take every combination, each as a tuple.",
        {"k divisions have k + 1 points.": lambda lower, upper, k: _grid(lower, upper, k, extra=0)},
        edges=[([0], [3], [3]), ([0], [1], [6]), ([0], [1], [9]), ([0], [1], [10])],
        diagnose=_diagnose_grid,
        count=60,
        form=lambda points: sorted(tuple(round(x, 9) for x in point) for point in points),
    ),
    "A5": Code(
        t_min,
        lambda rng: (cases.whole(rng, 2, 999), cases.whole(rng, 1, 30), cases.one_of(rng, 0.6, 0.9, 0.99)),
        "Use (16) as it is written, with ln(1 − 1/M), and round up.",
        {
            "Round up, or the bound is still below δ.": lambda M, r, delta: t_min(M, r, delta) - 1,
            "That counts draws. Each iteration makes r of them.": lambda M, r, delta: t_min(M, 1, delta),
            "The numerator has ln(1 − δ), not ln δ.": lambda M, r, delta: math.ceil(
                math.log(delta / M) / (r * math.log(1 - 1 / M))
            ),
        },
        returns=int,
    ),
    "A6": Code(
        lambda archive, x, fx: _minimal(archive | {x: fx}),
        _archive_and_newcomer,
        "If a member dominates the newcomer, nothing changes. If not, it enters, and those it dominates "
        "leave.",
        {
            "Members that the newcomer dominates must leave.": lambda old, x, fx: (
                old | _minimal(old | {x: fx})
            ),
            "A dominated newcomer must stay out.": lambda old, x, fx: _minimal(old | {x: fx}) | {x: fx},
        },
        edges=[({}, (0,), (1, 2)), ({(0,): (1, 2)}, (1,), (1, 2))],
        needs={"dominates": "A1"},
        diagnose=_diagnose_update,
    ),
    "A7": Code(
        _archives,
        _small_run,
        "Draw once for each t from 0 to t_min. After each population, record a new set of the archive's "
        "points.",
        {
            "Population 0 comes before the t_min iterations, so draw once more.": lambda *case: _archives(
                *case
            )[:-1]
        },
        count=25,
        form=lambda history: [sorted(archive) for archive in history],
        describe=_run_in_words,
        needs={"dominates": "A1", "t_min": "A5", "update": "A6"},
    ),
}
