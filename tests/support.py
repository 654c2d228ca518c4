"""Independent oracles and generators that tests and benchmarks share."""

import warnings
from pathlib import Path

import ipywidgets as w
import numpy as np

import moo_teach as mt
from moo_teach import labs

ROOT = Path(__file__).parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LAB_NAMES = [name for name in labs.__all__ if name[0].isupper()]

# The settings that Rahmo and Studniarski print.
PAPER = {
    "sch": dict(epsilon=(50, 50), lipschitz=(2004, 2004), divisions=64000),
    "fon": dict(epsilon=(0.6, 0.6), lipschitz=(3, 3), divisions=50),
    "pol": dict(epsilon=(2.5, 1), lipschitz=(68, 26), divisions=100),
}


def brute_force_minimal(F):
    F = np.asarray(F)
    return np.array([not ((f >= F).all(axis=1) & (f > F).any(axis=1)).any() for f in F], dtype=bool)


def as_set(X, digits=9):
    return set(map(tuple, np.round(X, digits) + 0.0))


def random_formula(rng, names, depth=3, lipschitz=True):
    """Text for a function that is defined everywhere, and Lipschitz on any box if asked."""
    if depth == 0:
        return f"({rng.uniform(-2, 2):.2f}*{rng.choice(names)} + {rng.uniform(-1, 1):.2f})"
    shapes = [
        "({a} + {b})",
        "({a} - {b})",
        "({a}*{b})",
        "({a}/(1 + {b}^2))",
        "({a}^2)",
        "sin({a})",
        "cos({a})",
    ]
    shapes += [
        "exp(-{a}^2)",
        "log(1 + {a}^2)",
        "atan({a})",
        "tanh({a})",
        "abs({a})",
        "max({a}, {b})",
        "min({a}, {b})",
    ]
    if not lipschitz:
        shapes += ["sqrt(abs({a}))", "floor({a})", "Piecewise(({a}, {x} < 0.3), ({b}, True))"]
    a, b = (random_formula(rng, names, rng.integers(depth // 2, depth), lipschitz) for _ in "ab")
    return rng.choice(shapes).format(a=a, b=b, x=names[0])


def random_problem(seed, objectives=2, lipschitz=True):
    rng = np.random.default_rng(seed)
    names = ["x", "y"][: rng.integers(1, 3)]
    formulas = [random_formula(rng, names, lipschitz=lipschitz) for _ in range(objectives)]
    bounds = {name: (-rng.uniform(0.2, 2), rng.uniform(0.2, 2)) for name in names}
    with warnings.catch_warnings(action="ignore"):  # a lone min(…) is meant as it is read
        return mt.Problem(formulas, bounds, maximize=list(rng.random(objectives) < 0.3))


def dense_points(problem, count=20_000, seed=0):
    """Random points, some of them on the box's faces."""
    margin = 0.02 * (problem.upper - problem.lower)
    X = np.random.default_rng(seed).uniform(
        problem.lower - margin, problem.upper + margin, (count, len(margin))
    )
    return np.clip(X, problem.lower, problem.upper)


def minimised(problem, X):
    return problem.evaluate(X) * np.where(problem.maximize, -1, 1)


def positions(control, count=2):
    """Values of a lab's control from one end to the other; every option of a menu."""
    if isinstance(control, w.Dropdown):
        return list(control.options)
    if isinstance(control, w.SelectionSlider):
        return [
            control.options[i][1]
            for i in np.unique(np.linspace(0, len(control.options) - 1, count).round()).astype(int)
        ]
    if isinstance(control, w.Button | w.Text | w.Textarea):
        return []
    values = np.linspace(control.min, control.max, count).tolist()
    if isinstance(control, w.FloatRangeSlider):
        return [(control.min, value) for value in values] + [(control.max, control.max)]
    return sorted(set(map(round, values))) if isinstance(control, w.IntSlider) else values
