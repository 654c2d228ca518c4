"""The exercises of lesson 15: NSGA-II from the inside."""

from typing import Any

import numpy as np

from moo_teach.dominance import crowding_distance, ranks
from moo_teach.exercises import cases
from moo_teach.exercises.code import Case, Code
from moo_teach.exercises.kinds import Choice, Exercise, Number

Images = list[tuple[int, ...]]


def _some_images(rng: np.random.Generator) -> Case:
    return (cases.images(rng, cases.whole(rng, 1, 7), top=4),)


def _count_of_rivals(F: Images) -> list[int]:
    return [sum(cases.beats(rival, image) for rival in F) for image in F]


def _ranks_by_strict_wins(F: Images) -> list[int]:
    rank: dict[tuple[int, ...], int] = {}
    for image in sorted(F):  # a point's rivals come before it
        rivals = [rival for rival in rank if all(a < b for a, b in zip(rival, image))]
        rank[image] = max((rank[rival] + 1 for rival in rivals), default=0)
    return [rank[image] for image in F]


def _one_rank(rng: np.random.Generator) -> Case:
    """Points that do not dominate one another, in any order, with no tie in any objective."""
    count = cases.whole(rng, 3, 6)
    columns = [np.sort(rng.choice(top, count, replace=False)) for top in (9, 20, 12)]
    F = np.column_stack([columns[0], columns[1][::-1], rng.permutation(columns[2])])
    objectives = cases.one_of(rng, 2, 2, 3)
    return (list(map(tuple, rng.permutation(F[:, :objectives]).tolist())),)


def _unscaled(F: Images) -> list[float]:
    gaps = [crowding_distance(column[:, None]) * np.ptp(column) for column in np.transpose(F)]
    return list(np.mean(gaps, axis=0))


def _in_sorted_order(F: Images) -> Any:
    return crowding_distance(sorted(F)).tolist()


EXERCISES: dict[str, Exercise] = {
    "15a": Number(
        0.55,
        "Take the neighbours (1, 14) and (6, 2). Divide each side of their box by that objective's range.",
        {
            1.1: "That is the sum of the two shares. We take their mean.",
            8.5: "Divide each side by its objective's range first: 10 for f1, and 20 for f2.",
            0.85: "Each objective has a range of its own, and that of f2 is 20.",
        },
    ),
    "15b": Choice(
        "ABCE",
        {
            "A": "A has rank 0, and all of rank 0 fits.",
            "B": "B has rank 0, and all of rank 0 fits.",
            "C": "C is an end of rank 1. What is its crowding distance there?",
            "D": "Only two of the three points of rank 1 can stay. Which one lies between the others?",
            "E": "E is an end of rank 1. What is its crowding distance there?",
        },
    ),
    "15c": Code(
        lambda F: ranks(F).tolist(),
        _some_images,
        "Give rank 0 to the points that no other dominates. Set them all aside at once, and repeat.",
        {
            "That counts the points that dominate each one. A rank counts layers.": _count_of_rivals,
            "The first layer has rank 0, not 1.": lambda F: (ranks(F) + 1).tolist(),
            "A point also dominates if it ties in some objectives and wins in one.": _ranks_by_strict_wins,
            "There can be more than two layers.": lambda F: np.minimum(ranks(F), 1).tolist(),
        },
        edges=[
            ([(1, 1), (1, 1)],),
            ([(1, 2), (1, 1)],),
            ([(3, 3), (1, 1), (2, 2)],),
            ([(0, 1), (1, 0), (2, 2)],),
        ],
    ),
    "15d": Code(
        lambda F: crowding_distance(F).tolist(),
        _one_rank,
        "Sort by each objective in turn. The ends get np.inf, and the others (next − previous) / range.",
        {
            "That is the sum over the objectives. Divide it by their number.": (
                lambda F: (crowding_distance(F) * len(F[0])).tolist()
            ),
            "There may be three objectives. Divide by their number, and not always by 2.": (
                lambda F: (crowding_distance(F) * len(F[0]) / 2).tolist()
            ),
            "Divide each gap by its objective's range, or the units would decide.": _unscaled,
            "The values are right, but each must stand at its own point's place in F.": _in_sorted_order,
        },
        edges=[([(0, 4), (1, 1), (2, 0)],), ([(4, 0), (1, 6), (0, 8), (2, 5)],)],
    ),
    "15e": Choice(
        "ABD",
        {
            "A": "On the real numbers, what is the chance of drawing one particular point?",
            "B": "Which chance does the bound multiply, draw after draw?",
            "C": "The bound of lesson 5 holds whatever selection does.",
            "D": "What becomes of a minimal point that is found, and then dropped for being crowded?",
        },
    ),
}
