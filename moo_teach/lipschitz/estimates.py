"""Two other ways to get at a Lipschitz constant, to compare with `lipschitz_bounds`."""

import numpy as np

from moo_teach import arguments
from moo_teach.arguments import Seed
from moo_teach.arrays import Array
from moo_teach.blackbox.box import BlackBox
from moo_teach.calculus.program import Program
from moo_teach.errors import MooTeachError
from moo_teach.lipschitz.bounds import lipschitz_bounds
from moo_teach.lipschitz.steepness import Norm, read_norm, steepness
from moo_teach.problem import AnyProblem, Problem, require_defined
from moo_teach.progress import progress_bar

STEP = 1e-6  # of a side, in a difference quotient: short enough to see a bend, and far above rounding
DUAL_ORDER: dict[Norm, float] = {"inf": 1, 2: 2, 1: np.inf}  # a gradient is measured in the dual norm


def sampled_lipschitz_estimate(
    problem: AnyProblem, norm: Norm = "inf", samples: int = 1000, seed: Seed = None
) -> Array:
    """Estimate each objective's Lipschitz constant by its steepest slope at random points.

    Parameters
    ----------
    problem : Problem or BlackBox
        A black box's slopes are difference quotients. In n variables, each sample takes n + 1 evaluations.
    norm : "inf", 2 or 1, default "inf"
        How distances are measured.
    samples : int, default 1000
        How many points to draw from the box. Only those that meet the constraints count. If none does,
        they all count.
    seed : int or numpy.random.Generator, optional
        Makes the estimate repeatable.

    Returns
    -------
    array
        One estimate for each objective. Nothing is guaranteed: it is nearly always too small, and by far
        if the samples miss a narrow spike.

    Examples
    --------
    >>> import moo_teach as mt
    >>> spike = mt.Problem("x + exp(-((x - 0.3)/1e-8)^2)", {"x": (0, 1)})
    >>> mt.sampled_lipschitz_estimate(spike, seed=0).tolist()
    [1.0]
    >>> mt.lipschitz_bounds(spike)[0].lower > 80_000_000
    True
    """
    require_defined(problem)
    norm = read_norm(norm)
    shape = (arguments.whole(samples, "samples"), len(problem.variables))
    X = arguments.generator(seed).uniform(problem.lower, problem.upper, shape)
    if isinstance(problem, BlackBox):
        gradients = _difference_quotients(problem, X)
        return np.asarray(np.linalg.norm(gradients, DUAL_ORDER[norm], axis=0).max(axis=0))
    model = problem.model
    feasible = model.satisfies(X)
    if feasible.any():
        X = X[feasible]
    formulas = [steepness(model, objective, norm) for objective in range(len(model.signs))]
    slopes = Program(formulas, model.variables).evaluate(X)
    steepest = np.fmax.reduce(slopes, axis=0)  # fmax passes over NaN, where a slope is undefined
    if np.isnan(steepest).any():
        raise MooTeachError(
            f"The slope of {model.describe(int(np.isnan(steepest).argmax()))} is undefined at every sample. "
            "Tighten the bounds round the feasible points, or use solve(..., method='branch_and_bound')."
        )
    return np.asarray(steepest)


def _difference_quotients(box: BlackBox, X: Array) -> Array:
    """(variables, points, objectives). Each step is towards the middle, so that it stays in the box."""
    widths = box.upper - box.lower
    free = np.flatnonzero(widths > 0)
    with progress_bar(len(free) + 1, "batches", wanted=True) as reached:
        F = box.model.values(X)
        quotients = np.zeros((len(widths), *F.shape))
        for done, j in enumerate(free, 1):
            reached(done)
            is_low = X[:, j] < box.lower[j] + widths[j] / 2
            step = max(STEP * widths[j], np.spacing(np.abs(X[:, j]).max()))
            moved = X.copy()
            moved[:, j] += np.where(is_low, step, -step)
            moved = np.clip(moved, box.lower, box.upper)
            distances = np.maximum(np.abs(moved - X)[:, [j]], np.finfo(float).tiny)
            quotients[j] = (box.model.values(moved) - F) / distances
    return quotients


def paper_lipschitz_recipe(problem: Problem, rtol: float = 1e-3) -> Array:
    """Compute the constants as Rahmo and Studniarski do: n times the largest partial derivative.

    Parameters
    ----------
    problem : Problem
        It has n variables.
    rtol : float, default 0.001
        How closely the largest partial derivative is bracketed.

    Returns
    -------
    array
        For each objective, a proved Lipschitz constant for the max-norm. It can be up to n times the
        smallest one, which `lipschitz_bounds` finds.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.paper_lipschitz_recipe(mt.Problem("3x + y", {"x": (0, 1), "y": (0, 1)})).round(6).tolist()
    [6.0]
    """
    largest_partials = np.array([bound.upper for bound in lipschitz_bounds(problem, norm=1, rtol=rtol)])
    constants = len(problem.variables) * largest_partials
    return np.where(constants > 0, np.nextafter(constants, np.inf), 0.0)  # rounded upwards
