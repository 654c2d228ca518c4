"""The exercises of lesson 1: dominance."""

import numpy as np

from moo_teach.dominance import dominates
from moo_teach.exercises import cases
from moo_teach.exercises.code import Code
from moo_teach.exercises.kinds import Choice, Exercise, Number

EXERCISES: dict[str, Exercise] = {
    "1a": Choice(
        "ACD",
        {
            "A": "To dominate a point, a rival must be no worse in f1. Who can match the smallest f1?",
            "B": (
                "A rival need not be better in every objective: a tie in one and a win in the other is "
                "enough."
            ),
            "C": (
                "That is weak dominance. Dominating needs a strict win somewhere, so what of two equal "
                "points?"
            ),
            "D": "Two points have equal values. Is either strictly better in any objective?",
            "E": "A tie in f2 does not protect a point. Compare f1 as well.",
        },
    ),
    "1b": Number(
        1,
        "Write down f(3). How low can each objective go, and can one x achieve the gain in both?",
        {
            5: "That is the gain in f1 at x = 2. The gap is the smaller of the two gains.",
            9: "That is the most that f1 alone can gain. Both objectives must improve at once.",
        },
    ),
    "1c": Code(
        dominates,
        lambda rng: tuple(cases.images(rng, 2)),
        "There are two conditions: one about all objectives, and one about at least one.",
        {
            "That is weak dominance: it lets a point dominate itself.": lambda a, b: all(np.less_equal(a, b)),
            "That asks for a strict win in every objective, which is too much.": lambda a, b: all(
                np.less(a, b)
            ),
            "A win in one objective is not enough if another is lost.": lambda a, b: any(np.less(a, b)),
            "We minimise, so smaller is better.": lambda a, b: dominates(b, a),
        },
        edges=[((1, 2), (1, 2)), ((1, 2), (1, 3)), ((1, 2), (2, 2))],
    ),
}
