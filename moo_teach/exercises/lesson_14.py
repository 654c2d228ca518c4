"""The exercises of lesson 14: linear and convex problems."""

import numpy as np

from moo_teach.exercises import cases
from moo_teach.exercises.code import Case, Code
from moo_teach.exercises.kinds import Choice, Exercise, Number


def _point_and_rivals(rng: np.random.Generator) -> Case:
    f, *rivals = cases.images(rng, int(rng.integers(2, 5)), top=3)
    return f, rivals


EXERCISES: dict[str, Exercise] = {
    "14a": Choice(
        "AD",
        {
            "A": "Is any design strictly better than A in both objectives? Is any as good in both?",
            "B": "Nothing dominates B, so it is efficient.",
            "C": "B is strictly better than C in both objectives, so C is not even weakly efficient.",
            "D": "Compare D with B: a tie in one objective is no strict gain.",
        },
    ),
    "14b": Number(
        0.6,
        "Set the two scores equal: 2w + 9(1 − w) = 6w + 3(1 − w).",
        {
            0.4: "That is the weight on f2. The question asks for w, the weight on f1.",
            1.5: "That is the ratio w / (1 − w). Now solve it for w.",
        },
    ),
    "14c": Choice(
        "AC",
        {
            "A": "A sum of convex functions is convex, and so is the larger of two.",
            "B": "Look at it along the line y = −x.",
            "C": "Write it as a sum of squares, such as (x − y/2)² + 3y²/4.",
            "D": "Compare its value at x = 0 with the average of its values at −1 and 1.",
        },
    ),
    "14d": Code(
        lambda f, rivals: not (np.array(rivals) < f).all(axis=1).any(),
        _point_and_rivals,
        "It is weakly efficient unless one single rival is strictly smaller in every objective.",
        {
            "That tests for efficiency. A rival that only ties in one objective does not count.": (
                lambda f, rivals: (
                    not ((np.array(rivals) <= f).all(axis=1) & (np.array(rivals) < f).any(axis=1)).any()
                )
            ),
            "The rival must be better in every objective, and not just in one.": (
                lambda f, rivals: not (np.array(rivals) < f).any()
            ),
        },
        edges=[((2, 2), [(2, 1)]), ((2, 2), [(1, 3), (3, 1)]), ((2, 2), [(1, 1)])],
    ),
}
