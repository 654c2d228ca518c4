"""Backdrops that several labs share."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from moo_teach import problems
from moo_teach.arrays import Array
from moo_teach.methods import solve
from moo_teach.plots import GREY, label, padded
from moo_teach.problem import AnyProblem

GUESS_FIRST = "Shown once you\nhave guessed"
MAKERS = {
    "SCH": problems.sch,
    "FON": problems.fon,
    "POL": problems.pol,
    "Kursawe": problems.kursawe,
    "FON in 2 variables": lambda: problems.fon(2),
    "ZDT3 in 2 variables": lambda: problems.zdt3(2),
}


@cache
def named(name: str) -> problems.KnownProblem:
    return MAKERS[name]()


@cache
def reference(name: str) -> tuple[Array, Array]:
    """X and F of the true Pareto set or, where that is unknown, of a set certified to a tiny ε."""
    problem = named(name)
    known = problem.pareto_segments is not None
    X = problem.pareto_set(401) if known else solve(problem, 0.03, "branch_and_bound", progress=False).X
    return X, problem.evaluate(X)


def plane(ax: Axes, problem: AnyProblem, title: str = "Decision space") -> None:
    """The box of the first two variables."""
    label(ax, title, *map(str, problem.variables[:2]))
    sides = np.column_stack([problem.lower, problem.upper])
    ax.set(xlim=padded(sides[0], 0.03), ylim=padded(sides[1], 0.03))


def front(ax: Axes, name: str, margin: float = 0.08) -> None:
    """Objective space around the Pareto front."""
    F = reference(name)[1]
    label(ax, "Objective space", "f1", "f2")
    ax.plot(*F.T, ".", color=GREY, ms=2, zorder=1)
    ax.plot([], [], color=GREY, label="Pareto front")
    ax.set(xlim=padded(F[:, 0], margin), ylim=padded(F[:, 1], margin))


def veil(ax: Axes, words: str = "Shown with\nthe answer") -> None:
    """Say why a panel is empty while a guess is open."""
    ax.text(
        0.5, 0.5, words, transform=ax.transAxes, ha="center", va="center", color=GREY, style="italic", size=12
    )
