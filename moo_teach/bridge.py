"""Hand a Problem to pymoo, which is an optional extra."""

from typing import TYPE_CHECKING, Any

import numpy as np

from moo_teach import arguments
from moo_teach.arguments import Seed
from moo_teach.arrays import Array
from moo_teach.calculus.model import Model
from moo_teach.errors import MissingExtraError, MooTeachError
from moo_teach.problem import Problem, reduction_of, require_defined

if TYPE_CHECKING:
    from pymoo.core.problem import Problem as PymooProblem

UNDEFINED = 1e100  # stands for a value that does not exist, at a point that is infeasible
LEAST_VIOLATION = 2e-9  # pymoo may take a smaller excess for none


def _rounded(model: Model, X: Any) -> Array:
    X = np.asarray(X, dtype=float)
    return np.where(model.integers, np.round(X), X)


def _excess_for_pymoo(model: Model, X: Array) -> Array:
    """The excesses, nudged so that their signs agree with `feasible` on a boundary too."""
    G = np.nan_to_num(model.excess(X), nan=UNDEFINED, posinf=UNDEFINED)
    is_worst = np.equal(G, G.max(axis=1, keepdims=True))
    if_infeasible = np.where(is_worst, np.maximum(G, LEAST_VIOLATION), G)
    return np.where(model.satisfies(X)[:, None], np.minimum(G, 0), if_infeasible)


def to_pymoo(problem: Problem) -> "PymooProblem":
    """Make the same problem for pymoo's algorithms. This needs the optional package pymoo.

    Parameters
    ----------
    problem : Problem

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
    reduction = reduction_of(problem)
    if reduction.sets or reduction.has_real_equalities:
        raise MooTeachError(
            "to_pymoo cannot pass on equalities or sets of values. Use nsga2(problem), which eliminates them."
        )
    return _for_pymoo(problem.model)


def _for_pymoo(model: Model) -> "PymooProblem":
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
        n_var=len(model.variables),
        n_obj=len(model.signs),
        n_ieq_constr=len(model.constraints),
        xl=model.lower.copy(),
        xu=model.upper.copy(),
        vtype=int if model.integers.all() else float,
    )


def nsga2(problem: Problem, population: int = 100, generations: int = 250, seed: Seed = None) -> Array:
    """Run pymoo's NSGA-II, a widely used genetic algorithm. This needs the optional package pymoo.

    Parameters
    ----------
    problem : Problem
    population : int, default 100
        The points in each generation.
    generations : int, default 250
    seed : int or numpy.random.Generator, optional
        Makes the run repeatable.

    Returns
    -------
    array
        The non-dominated feasible points of the last generation, one in each row. Nothing is guaranteed of
        them, but `audit` can prove how good they are.

    Examples
    --------
    >>> import moo_teach as mt
    >>> X = mt.nsga2(mt.problems.cpos_example(1), population=20, generations=20, seed=0)
    >>> X.shape
    (20, 1)
    """
    require_defined(problem)
    reduction = reduction_of(problem)
    model = reduction.model
    bridge = _for_pymoo(model)
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.repair import Repair
    from pymoo.optimize import minimize

    class Rounding(Repair):
        def _do(self, _: Any, X: Array, **kwargs: Any) -> Array:
            return _rounded(model, X)

    repair = {"repair": Rounding()} if model.integers.any() else {}
    algorithm = NSGA2(pop_size=arguments.whole(population, "population", least=2), **repair)
    stop = ("n_gen", arguments.whole(generations, "generations"))
    key = int(arguments.generator(seed).integers(2**31))
    found = minimize(bridge, algorithm, stop, seed=key).X  # None if no point was feasible
    return reduction.points(model.rows([] if found is None else found))
