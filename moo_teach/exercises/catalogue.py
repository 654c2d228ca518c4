"""Every exercise's check and hints. The questions are in the lessons; the number is the lesson's."""

import math
from typing import Any

import numpy as np

from moo_teach.cpos import breeders, cpos
from moo_teach.dominance import dominates
from moo_teach.epsilon.stopping import t_min
from moo_teach.exercises.kinds import Choice, Code, Number
from moo_teach.problems import cpos_example


def _minimal(points: list[Any], beats: Any = dominates) -> set[Any]:
    return {p for p in points if not any(beats(q, p) for q in points)}


def _all_smaller(a: Any, b: Any) -> bool:
    return all(np.less(a, b))


def _event_cases() -> list[tuple[Any, ...]]:
    events = cpos(cpos_example(1), seed=0, population=6, max_generations=20, progress=False).history.events
    return [(events, operator) for operator in ("split", "mutate", "vanish")]


_HEIGHT = (4e12 / (210_000 * 20 * 2)) ** (1 / 3)  # the height at which the narrowest bar sinks by 2 mm

EXERCISES: dict[str, Choice | Number | Code] = {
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
            "D": "Two points with equal values stand or fall together. Does either win strictly anywhere?",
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
        lambda: [
            ((1, 2), (2, 3)),
            ((1, 2), (1, 3)),
            ((1, 2), (1, 2)),
            ((1, 4), (2, 3)),
            ((2, 3), (1, 2)),
            ((0, 0, 2), (1, 1, 1)),
        ],
        "There are two conditions: one about all objectives, and one about at least one.",
        {
            "That is weak dominance: it lets a point dominate itself.": lambda a, b: all(np.less_equal(a, b)),
            "That asks for a strict win in every objective, which is too much.": _all_smaller,
            "A win in one objective is not enough if another is lost.": lambda a, b: any(np.less(a, b)),
            "We minimise, so smaller is better.": lambda a, b: dominates(b, a),
        },
    ),
    "2a": Choice(
        "AD",
        {
            "A": "A kink is no obstacle. How steep can a chord across it be?",
            "B": "Continuity is not enough. Work out the slope of the chord from 0 to a small h.",
            "C": "The derivative is 0 wherever it exists, but look at a short chord across 0.",
            "D": "Steep is allowed. Is the derivative bounded on the interval?",
        },
    ),
    "2b": Number(
        7,
        "Which step h with |h1| ≤ 1 and |h2| ≤ 1 raises f most?",
        {
            5: "That is the gradient's 2-norm, which suits Euclidean distances. Ours are in the max-norm.",
            4: "That is the gradient's max-norm. Distances in the max-norm need its dual.",
            8: "That is n times the largest partial derivative: valid, but not the smallest.",
            1: "The step may go down in one variable while it goes up in the other.",
        },
    ),
    "2c": Code(
        lambda g: max(np.abs(g)),
        lambda: [((3, -4),), ((2, 1),), ((-1, 0.5, 0.25),)],
        "The steps of 1-norm 1 form a diamond. Which of its corners rises most?",
        {
            "That is the dual of the max-norm. Here distances are in the 1-norm.": lambda g: sum(np.abs(g)),
            "That is right for Euclidean distances only.": lambda g: math.hypot(*g),
            "A negative partial derivative is steep too.": max,
        },
    ),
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
        lambda: [(10, 0.75), (8, 0.5), (1, 2), (3, 0.25)],
        "Solve width / k < 2η for k, and take the least whole number.",
        {
            "Nearly: (32) is strict. What if width / 2η is a whole number?": lambda w, eta: math.ceil(
                w / (2 * eta)
            ),
            "Rounding down makes the steps too long.": lambda w, eta: math.floor(w / (2 * eta)),
            "A ball reaches η to both sides, so steps may be longer.": lambda w, eta: math.floor(w / eta) + 1,
        },
    ),
    "4a": Choice(
        "A",
        {
            "A": "Look at where M stands in (16).",
            "B": "ln 1000 is added to the numerator of (16); it does not multiply it.",
            "C": "That would need β to shrink as well. With β fixed, M enters only through its logarithm.",
        },
    ),
    "4b": Number(
        t_min(1000, 50, 0.95),
        "Put β = 1/M into (16), and use natural logarithms throughout.",
        {
            t_min(1000, 50, 0.95) - 1: "You rounded down. One iteration earlier, the bound is still below δ.",
            t_min(1000, 50, 0.05): "The numerator has ln(1 − δ), not ln δ.",
            t_min(1000, 1, 0.95): "That is the number of draws. Each iteration makes r of them.",
            197.97: "Iterations come in whole numbers. Which way must you round?",
        },
        tolerance=0.02,
    ),
    "4c": Code(
        lambda beta, r, t: (1 - beta) ** (r * t),
        lambda: [(0.1, 2, 3), (0.001, 200, 10), (0.5, 1, 4)],
        "One draw misses with probability 1 − β, and the draws are independent.",
        {
            "That is the chance of seeing the point.": lambda beta, r, t: 1 - (1 - beta) ** (r * t),
            "Each iteration makes r draws.": lambda beta, r, t: (1 - beta) ** t,
        },
    ),
    "5a": Choice(
        "CD",
        {
            "A": "Selection may speed up a real run, but does it appear in (16)?",
            "B": "Does crossover change β?",
            "C": "Which operator sets β?",
            "D": "Look at the denominator of (16).",
        },
    ),
    "5b": Number(
        0.18,
        "Formula (9): the chance of one order of draws, times the number of orders.",
        {
            0.015: "That is one particular order. In how many orders can this population be drawn?",
            0.36: "Swapping the two copies of individual 0 does not make a new order.",
        },
        tolerance=0.001,
    ),
    "5c": Code(
        lambda mu, k, n: (mu / k) ** n,
        lambda: [(0.1, 4, 2), (1, 11, 3), (0.5, 2, 5)],
        "The least likely mutation changes every gene.",
        {
            "Each of the n genes must be redrawn.": lambda mu, k, n: mu / k**n,
            "A redrawn gene must also land on the right value.": lambda mu, k, n: mu**n,
            "A redrawn gene may get its old value again.": lambda mu, k, n: (mu / (k - 1)) ** n,
        },
    ),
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
        lambda: [
            ([(1, 4), (3, 2)], [(2, 2), (5, 5)]),
            ([(1, 1)], [(1, 1), (0, 3)]),
            ([], [(2, 1), (1, 2), (2, 2)]),
        ],
        "Pool the two lists, and keep the points that nothing in the pool dominates.",
        {
            "Dominated points must be dropped.": lambda archive, population: set(archive + population),
            "The old archive competes too.": lambda archive, population: _minimal(population),
            "A tie in one objective can still be dominance.": lambda a, p: _minimal(a + p, _all_smaller),
            "That is weak dominance: every point knocks itself out.": lambda archive, population: set(),
        },
    ),
    "7a": Number(
        -0.5,
        "Which share of [1, 5] lies in [0, 2], and which share does not?",
        {
            0.25: "That is the non-dominated share. The degree subtracts the dominated share.",
            0.5: "Check the sign: are most samples good or bad?",
        },
    ),
    "7b": Number(
        0.7,
        "The degree is (N₁ − N₂) / K.",
        {
            0.85: "That is N₁ / K. Dominated samples count against the interval.",
            -0.7: "N₁ counts the non-dominated samples.",
        },
    ),
    "7c": Code(
        lambda share, K: (1 - share) ** K,
        lambda: [(0.05, 10), (0.5, 3), (0.01, 200)],
        "Degree 1 needs every sample to land in the good part.",
        {
            "That is the chance that the flaw is noticed.": lambda share, K: 1 - (1 - share) ** K,
            "That is the chance that every sample is dominated.": lambda share, K: share**K,
        },
    ),
    "8a": Choice(
        "AC",
        {
            "A": "Mates overlap, and neither contains the other. Go through the list again.",
            "B": "Would the union be anything new? Nested intervals are for merging.",
            "C": "The intervals are closed. Is one shared point an intersection?",
            "D": "Would the union be an interval?",
            "E": "Points mate only with points.",
        },
    ),
    "8b": Number(
        0.6,
        "The split fires when the cut point is dominated. Which parts of [−1, 4] are?",
        {
            0.4: "That is the chance of a non-dominated cut, or of just one of the two dominated parts.",
            0.2: "There is dominated ground on both sides of [0, 2].",
        },
    ),
    "8c": Code(
        lambda a, b: bool(breeders(a, {a: 1, b: 1}, 0)),
        lambda: [
            ((0, 2), b)
            for b in ((1, 3), (-1, 1), (2, 4), (3, 5), (0.5, 1), (-1, 3), (0, 2), (0, 3), (-3, -1))
        ],
        "They must share a point, and neither may contain the other. Try both orders.",
        {
            "Nested intervals meet, but they do not mate.": lambda a, b: a[0] <= b[1] and b[0] <= a[1],
            "Closed intervals that touch do intersect.": lambda a, b: (
                a[0] < b[0] < a[1] < b[1] or b[0] < a[0] < b[1] < a[1]
            ),
        },
    ),
    "9a": Choice(
        "B",
        {
            "A": "The natural stop needs generations in which nothing changes. What does a mutation do?",
            "B": "When is a population unchanged, if each mutant replaces its parent?",
            "C": "A small mutation rarely makes a good interval wholly dominated.",
        },
    ),
    "9b": Number(
        abs(-8.47 + 5 * math.pi / 2 + 0.7),
        "Work out both true ends, and compare each with the printed one.",
        {
            0.006: "That is the better end. The error is that of the worse one.",
            0.045: "That is the mean of the two errors. Take the worse.",
        },
        tolerance=0.001,
    ),
    "9c": Code(
        lambda events, operator: sum(e.operator == operator and e.applied for e in events),
        _event_cases,
        "Look at each event's .operator and .applied.",
        {
            "That counts attempts that changed nothing, too.": lambda events, name: sum(
                e.operator == name for e in events
            )
        },
    ),
    "10a": Choice(
        "AD",
        {
            "A": "A kept point need not beat the floor itself, only the floor plus ε.",
            "B": "The inequality is strict in every objective.",
            "C": "A large lead in one objective does not make up for the other.",
            "D": "Compare each point with the floor plus ε, not with the floor.",
        },
    ),
    "10b": Number(
        -6,
        "Bound x² and 2x separately. A difference is least when the second part is greatest.",
        {
            -1: "That is the true minimum. Interval arithmetic does not know that the two x are the same.",
            0: "The least value of a − b takes the least a and the greatest b.",
        },
    ),
    "10c": Code(
        lambda f_bar, rivals: np.subtract(f_bar, rivals).min(axis=1).max(),
        lambda: [
            ((3, 3), [(1, 2.5), (2, 1), (4, 0)]),
            ((9, 1), [(4, 0), (0, 4)]),
            ((1, 2, 3), [(0, 0, 0), (1, 2, 3)]),
        ],
        "For each rival take its smallest gain. Then take the best rival.",
        {
            "A rival must gain in every objective at once.": lambda f, rivals: np.subtract(f, rivals).max(),
            "One rival must do it all, not one for each objective.": lambda f, rivals: (
                np.subtract(f, rivals).max(axis=0).min()
            ),
        },
    ),
    "11a": Choice(
        "C",
        {
            "A": "A grid needs a Lipschitz constant. What is the slope of √x near 0?",
            "B": "Visiting every grid point does not help if no grid is fine enough.",
            "C": "Which method needs no Lipschitz constant?",
            "D": "It runs, but what does it prove?",
        },
    ),
    "11b": Number(
        7.85e-3 * 20 * _HEIGHT,
        "Step along the front to the first point whose f2 is at most 2, and read f1.",
        {
            _HEIGHT: "That is the height in mm. The question asks for the mass.",
            20: "That is the width in mm. The question asks for the mass.",
        },
        tolerance=0.45,
    ),
    "11c": Code(
        lambda F, limit: F[F[:, 1] <= limit, 0].min(),
        lambda: [(np.array([[9.0, 1], [5, 2], [1, 7], [3, 4]]), limit) for limit in (1.5, 2, 5)],
        "Keep the rows whose second column is within the limit, and minimise the first.",
        {
            "A point exactly at the limit is allowed.": lambda F, limit: F[F[:, 1] < limit, 0].min(),
            "That ignores the limit.": lambda F, limit: F[:, 0].min(),
        },
    ),
}
