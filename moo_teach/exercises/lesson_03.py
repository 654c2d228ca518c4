"""The exercises of lesson 3: Proposition 4."""

import math

from moo_teach.exercises import cases
from moo_teach.exercises.code import Code
from moo_teach.exercises.kinds import Choice, Exercise, Number, Order

EXERCISES: dict[str, Exercise] = {
    "3a": Choice(
        "C",
        {
            "A": "The steps are halved along every axis, not just one.",
            "B": "The numbers of points along the axes multiply; they do not add.",
            "C": "Count the points along each axis, then multiply.",
        },
    ),
    "3b": Number(
        0.25,
        "Formula (27): one quotient for each objective, then choose between them.",
        {
            0.5: "The larger quotient is too wide for the other objective.",
            1 / 6: "That is safe but needlessly small. Pair each ε with its own K.",
            4: "The quotient is upside down: a larger K must give a smaller η.",
        },
    ),
    "3c": Code(
        lambda width, eta: math.floor(width / (2 * eta)) + 1,
        lambda rng: (cases.whole(rng, 1, 20), cases.whole(rng, 1, 16) / 8),
        "Solve width / k < 2η for k, and take the least whole number.",
        {
            "Nearly: (32) is strict. What if width / 2η is a whole number?": lambda w, eta: math.ceil(
                w / (2 * eta)
            ),
            "Rounding down makes the steps too long.": lambda w, eta: math.floor(w / (2 * eta)),
            "A ball reaches η to both sides, so steps may be longer.": lambda w, eta: math.floor(w / eta) + 1,
        },
        edges=[(8, 0.5), (1, 2)],
    ),
    "3d": Number(
        0.3,
        "How far can a point be from the grid, and how much can an objective change over that distance?",
        {
            0.6: "That is safe, but no point is a whole step from the grid.",
            0.05: "That is the greatest distance from the grid. Turn it into a change in the objectives.",
            1.2: "The step must be less than 2η, so η is anything above half a step.",
        },
    ),
    "3e": Order(
        "CFDAEB",
        {
            "F": "It picks a grid point near x, and there is no x yet.",
            "D": "It compares f(z) with f(x), and there is no z yet.",
            "A": "It turns a bound with K into one with ε, and there is no bound with K yet.",
            "E": "It needs to know that z is less than ε worse than x.",
            "B": "There is nothing to contradict until a grid point dominates x̄.",
        },
    ),
    "3f": Choice(
        "E",
        {
            "A": "A proof by contradiction may suppose this.",
            "B": "That is the assumption on the grid.",
            "C": "That is steps 4 and 5, which hold for every x.",
            "D": "That follows from A and C, since x is no worse than x̄ in any objective.",
            "E": "Which line gets rid of the ε, and with what right?",
        },
    ),
    "3g": Choice(
        "B",
        {
            "A": "No x in [0, 2] is more than 1 from the grid, and η = 1.2.",
            "B": "Compare the change in f between 0 and 1 with what K allows.",
            "C": "The two grid points have the same image, so neither dominates the other.",
            "D": "The proposition is proved. If its conclusion fails, so does one of its hypotheses.",
        },
    ),
}
