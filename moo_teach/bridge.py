"""Hand a Problem to pymoo, which is an optional extra."""

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from moo_teach import arguments
from moo_teach.arguments import Seed
from moo_teach.arrays import Array
from moo_teach.blackbox.box import BlackBox
from moo_teach.blackbox.function import Interrupted
from moo_teach.comparing import frontier
from moo_teach.errors import MissingExtraError, MooTeachError
from moo_teach.evaluator import Evaluator
from moo_teach.problem import AnyProblem, reduction_of, require_defined
from moo_teach.progress import progress_bar

if TYPE_CHECKING:
    from pymoo.core.problem import Problem as PymooProblem

UNDEFINED = 1e100  # stands for a value that does not exist, at a point that is infeasible
LEAST_VIOLATION = 2e-9  # pymoo may take a smaller excess for none


def _rounded(model: Evaluator, X: Any) -> Array:
    X = np.asarray(X, dtype=float)
    return np.where(model.integers, np.round(X), X)


def _excess_for_pymoo(model: Evaluator, X: Array) -> Array:
    """The excesses, nudged so that their signs agree with `feasible` on a boundary too."""
    G = np.nan_to_num(model.excess(X), nan=UNDEFINED, posinf=UNDEFINED)
    is_worst = np.equal(G, G.max(axis=1, keepdims=True))
    if_infeasible = np.where(is_worst, np.maximum(G, LEAST_VIOLATION), G)
    return np.where(model.satisfies(X)[:, None], np.minimum(G, 0), if_infeasible)


def to_pymoo(problem: AnyProblem) -> "PymooProblem":
    """Make the same problem for pymoo's algorithms. This needs the optional package pymoo.

    Parameters
    ----------
    problem : Problem or BlackBox

    Returns
    -------
    pymoo.core.problem.Problem
        pymoo only minimises, so its F has maximised objectives negated. Its G is positive where a
        constraint fails. Integer variables are rounded before they are evaluated. It cannot be pickled.

    Examples
    --------
    >>> import moo_teach as mt
    >>> import numpy as np
    >>> mt.to_pymoo(mt.problems.sch()).evaluate(np.array([[3.0]])).tolist()
    [[9.0, 1.0]]
    """
    require_defined(problem)
    if isinstance(problem, BlackBox):
        return _for_pymoo(problem.model)
    reduction = reduction_of(problem)
    if reduction.sets or reduction.has_real_equalities:
        raise MooTeachError(
            "to_pymoo cannot pass on equalities or sets of values. Use nsga2(problem), which eliminates them."
        )
    return _for_pymoo(problem.model)


def _for_pymoo(model: Evaluator) -> "PymooProblem":
    try:
        from pymoo.core.problem import Problem as PymooProblem
    except ImportError as error:
        raise MissingExtraError(
            "This needs pymoo, an optional extra. Install it with: pip install pymoo"
        ) from error

    class Bridge(PymooProblem):
        def _evaluate(self, X: Array, out: dict[str, Array], *args: Any, **kwargs: Any) -> None:
            X = _rounded(model, X)
            out["F"] = np.nan_to_num(model.values(X), nan=UNDEFINED)
            if model.constraints:
                out["G"] = _excess_for_pymoo(model, X)

    return Bridge(
        n_var=len(model.lower),
        n_obj=len(model.signs),
        n_ieq_constr=len(model.constraints),
        xl=model.lower.copy(),
        xu=model.upper.copy(),
        vtype=int if model.integers.all() else float,
    )


def nsga2(
    problem: AnyProblem,
    population: int = 100,
    generations: int = 250,
    seed: Seed = None,
    *,
    progress: bool = True,
) -> Array:
    """Run pymoo's NSGA-II, a widely used genetic algorithm. This needs the optional package pymoo.

    Parameters
    ----------
    problem : Problem or BlackBox
    population : int, default 100
        The points in each generation.
    generations : int, default 250
        The first population counts as one, so a run evaluates `population` × `generations` points.
    seed : int or numpy.random.Generator, optional
        Makes the run repeatable.
    progress : bool, default True
        Show a bar once the run has lasted about a second.

    Returns
    -------
    array
        The non-dominated feasible points of the last generation, one in each row. Nothing is guaranteed of
        them, but with formulas, `audit` can prove how good they are. An interrupted run warns, and returns
        the best points so far.

    Examples
    --------
    >>> import moo_teach as mt
    >>> X = mt.nsga2(mt.problems.cpos_example(1), population=20, generations=20, seed=0)
    >>> X.shape
    (20, 1)
    """
    require_defined(problem)
    population = arguments.whole(population, "population", least=2)
    generations = arguments.whole(generations, "generations")
    key = int(arguments.generator(seed).integers(2**31))
    if isinstance(problem, BlackBox):
        return _run(problem.model, population, generations, key, progress)
    reduction = reduction_of(problem)
    return reduction.points(_run(reduction.model, population, generations, key, progress))


def _run(model: Evaluator, population: int, generations: int, key: int, progress: bool) -> Array:
    bridge = _for_pymoo(model)
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.repair import Repair

    class Rounding(Repair):
        def _do(self, _: Any, X: Array, **kwargs: Any) -> Array:
            return _rounded(model, X)

    repair = {"repair": Rounding()} if model.integers.any() else {}
    algorithm = NSGA2(pop_size=population, **repair)
    algorithm.setup(bridge, termination=("n_gen", generations), seed=key)
    X = np.empty((0, len(model.lower)))
    F = np.empty((0, len(model.signs)))
    finished = 0
    try:
        with progress_bar(generations, "generations", progress) as reached:
            while algorithm.has_next():
                algorithm.next()
                if algorithm.opt.get("feas").all():  # otherwise it holds the least infeasible point
                    X, F = algorithm.opt.get("X", "F")
                finished += 1
                reached(finished)
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            X = np.concatenate([X, interruption.X])
            X = X[frontier(np.concatenate([F, interruption.F]))]
        warnings.warn(
            f"nsga2 was interrupted after {finished} of {generations} generations. "
            "It returns the best points that it had found.",
            stacklevel=3,
        )
    return np.asarray(X, dtype=float)
