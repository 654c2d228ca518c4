"""The exercises of lesson 6: Algorithm 1."""

from typing import Any

import numpy as np

from moo_teach.exercises import cases
from moo_teach.exercises.code import Case, Code
from moo_teach.exercises.kinds import Choice, Exercise, Number


def _minimal(points: list[Any], beats: Any = cases.beats) -> set[Any]:
    return {p for p in points if not any(beats(q, p) for q in points)}


def _archive_and_population(rng: np.random.Generator) -> Case:
    images, old = cases.images(rng, 8), cases.whole(rng, 0, 4)
    return sorted(_minimal(images[:old])), images[old : old + cases.whole(rng, 1, 4)]


EXERCISES: dict[str, Exercise] = {
    "6a": Choice(
        "ABD",
        {
            "A": "What if a new point is comparable with nothing in the archive?",
            "B": "How many members can one new point dominate?",
            "C": "To leave, a point must be dominated by a grid point. What does Ω* mean?",
            "D": "What if every new point is dominated?",
        },
    ),
    "6b": Number(
        11**3,
        "First η, then the divisions of one side of length 8, then the points in three dimensions.",
        {
            10**3: "Either you rounded the divisions down, or you forgot that k divisions have k + 1 points.",
            21**3: "Steps must be shorter than 2η, not η.",
            11: "That is one axis of three.",
        },
    ),
    "6c": Code(
        lambda archive, population: _minimal(archive + population),
        _archive_and_population,
        "Pool the two lists, and keep the points that nothing in the pool dominates.",
        {
            "Dominated points must be dropped.": lambda archive, population: set(archive + population),
            "A newcomer that the archive dominates must stay out.": lambda a, p: (
                _minimal(a + p) | _minimal(p)
            ),
            "The old archive competes too.": lambda archive, population: _minimal(population),
            "A tie in one objective can still be dominance.": lambda a, p: _minimal(
                a + p, lambda q, r: all(np.less(q, r))
            ),
            "That is weak dominance: every point then removes itself.": lambda archive, population: set(),
        },
        edges=[([(1, 1)], [(2, 2)]), ([(2, 2)], [(1, 1)]), ([(1, 1)], [(1, 1)]), ([], [(1, 2)])],
        form=lambda images: sorted(set(map(tuple, images))),
    ),
}
