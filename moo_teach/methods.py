"""`solve`, and the table of its methods."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from moo_teach import arguments
from moo_teach.arguments import Counts, Numbers, Seed
from moo_teach.arrays import Array
from moo_teach.blackbox.box import BlackBox
from moo_teach.certify.branch_and_bound import branch_and_bound
from moo_teach.certify.outcome import as_result
from moo_teach.epsilon.draws import GRID_METHODS
from moo_teach.epsilon.plan import Constants, plan, refuse_if_too_large, require_constants
from moo_teach.epsilon.search import Sampler, search
from moo_teach.epsilon.values import FunctionValues
from moo_teach.errors import MooTeachError
from moo_teach.problem import (
    AnyProblem,
    Problem,
    objective_names,
    reduction_of,
    require_defined,
    require_formulas,
)
from moo_teach.result import Result


@dataclass(frozen=True)
class Request:
    """The arguments of `solve`. Those that every method takes have been checked."""

    problem: AnyProblem
    epsilon: Array
    method: str
    delta: float
    population: int
    lipschitz: Constants | None
    divisions: Counts | None
    rng: np.random.Generator
    budget: int
    iterations: int | None
    mutation_rate: float
    crossover_rate: float
    progress: bool
    without: str | Iterable[str]
    first_values: Array | None  # of a black box at the lower bounds, if it had to be asked for its objectives


def _search_a_grid(request: Request) -> Result:
    if request.without:
        raise MooTeachError("The argument without= is only for method='branch_and_bound'. Remove it.")
    design = plan(
        request.problem,
        request.epsilon,
        request.method,
        request.delta,
        request.population,
        request.lipschitz,
        request.divisions,
        mutation_rate=request.mutation_rate,
    )
    iterations = design.iterations
    if request.iterations is not None:
        iterations = arguments.whole(request.iterations, "iterations", least=0)
    if design.kind.certain:
        iterations = min(iterations, design.iterations)  # after that, no point is left to visit
    refuse_if_too_large(design, iterations, request.budget, request.problem)
    draw = Sampler(request.problem, design, request.crossover_rate, key=int(request.rng.integers(2**63)))
    if isinstance(draw.values, FunctionValues) and request.first_values is not None:
        draw.values.known[0] = request.first_values.tolist()  # the lower bounds are grid point 0
    return search(draw, iterations, request.progress)


def _branch_and_bound(request: Request) -> Result:
    if any(option is not None for option in (request.lipschitz, request.divisions, request.iterations)):
        raise MooTeachError(
            "Branch and bound has no use for lipschitz, divisions or iterations. Leave them out."
        )
    assert isinstance(request.problem, Problem)
    model = reduction_of(request.problem).model
    outcome = branch_and_bound(
        model, request.epsilon, budget=request.budget, without=request.without, progress=request.progress
    )
    return as_result(request.problem, request.method, outcome)


METHODS: dict[str, Callable[[Request], Result]] = {
    **dict.fromkeys(GRID_METHODS, _search_a_grid),
    "branch_and_bound": _branch_and_bound,
}


def solve(
    problem: AnyProblem,
    epsilon: Numbers,
    method: str = "random",
    delta: float = 0.99,
    population: int = 200,
    lipschitz: Constants | None = None,
    divisions: Counts | None = None,
    seed: Seed = None,
    *,
    budget: int = 100_000_000,
    iterations: int | None = None,
    mutation_rate: float = 0.5,
    crossover_rate: float = 0.9,
    progress: bool = True,
    without: str | Iterable[str] = (),
) -> Result:
    """Find trade-offs that no feasible point can beat by a tolerance ε in every objective.

    Such points are called ε-efficient. This call is for studying one method. To have the method picked for
    you, and few points returned, use `pareto_front`.

    Parameters
    ----------
    problem : Problem or BlackBox
        A black box needs a grid method and `lipschitz`. "exhaustive" then makes the fewest calls that prove
        anything, one at each grid point.
    epsilon : float or one for each objective
        The tolerance ε, in the objectives' own units.
    method : str, default "random"
        "random" is Algorithm 1 of Rahmo and Studniarski: it draws points from a grid until t_min.
        "genetic" breeds them instead. Both succeed with probability at least `delta`.
        "exhaustive" visits every grid point once, and is certain.
        These three grid methods refuse integers and equalities, and guarantee nothing under constraints.
        "branch_and_bound" needs no grid, takes constraints and integers, and is certain.
    delta : float, default 0.99
        The wanted probability of success.
    population : int, default 200
        The grid points drawn in each iteration.
    lipschitz : float or one for each objective, optional
        Your own Lipschitz constants, for the max-norm. By default they are proved from the formulas.
        The guarantee then rests on yours. There is none if the run finds a chord that refutes one.
    divisions : int or one for each variable, optional
        The grid's steps along each side. The default is the coarsest grid that gives the guarantee.
    seed : int or numpy.random.Generator, optional
        Makes a random run repeatable.
    budget : int, default 100,000,000
        The most evaluations. A grid run that needs more is refused. Branch and bound stops there, and
        reports the larger ε that it has proved.
    iterations : int, optional
        Stop a grid method at this iteration instead of t_min. The guarantee is adjusted.
    mutation_rate, crossover_rate : float, default 0.5 and 0.9
        For "genetic": the chance that a gene is redrawn, and that a child mixes two parents.
    progress : bool, default True
        Show a bar once the run has lasted about a second.
    without : str or list of str, optional
        Aids of branch and bound to switch off, to see what each is worth.
        "monotonicity" shrinks a box to a face that is no worse in any objective or constraint.
        "cut" bounds a weighted sum of the objectives and constraints; beyond two objectives, each alone.
        "filling" also tries midpoints of kept points and, from three variables, a short evolutionary search.
        "splitting" halves the side of greatest influence in every other round.
        "parts" treats variables that enter only through one weighted sum as one variable.
        "haste" halves a small batch several times, in up to three variables. It trades evaluations for time.

    Returns
    -------
    Result
        The points `X`, their values `F`, and `guarantee`, which says in words what was proved. When a run
        succeeds, its points are feasible and ε-efficient. They also cover the front: every feasible point
        has a returned one that is less than ε worse in each objective. They need not be Pareto-optimal,
        nor close to points that are.

    See Also
    --------
    pareto_front : one call that picks the method.
    plan : the cost of a grid method, without running it.
    pareto_boxes : where the Pareto-optimal points themselves lie.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
    >>> mt.solve(problem, epsilon=0.5, seed=0)
    26 points from method 'random', after 6 iterations and 1,400 evaluations
    Plan: K = (12.01, 12.01) (proved), η = 0.04166, a grid of 122 points, t_min = 6, 1,400 evaluations
    With probability at least 0.99: every point is ε-efficient for ε = (0.5, 0.5).

    >>> disc = mt.Problem(["x", "y"], {"x": (-1, 1), "y": (-1, 1)}, constraints="x^2 + y^2 <= 1")
    >>> mt.solve(disc, epsilon=0.01, method="branch_and_bound").guarantee
    'Guaranteed: every point is ε-efficient for ε = (0.01, 0.01).'
    """
    if not isinstance(method, str) or method not in METHODS:
        raise MooTeachError(f"Unknown method {arguments.shown(method)}. Choose one of {', '.join(METHODS)}.")
    require_defined(problem)
    if isinstance(epsilon, str) and "%" in epsilon:
        raise MooTeachError(
            "solve takes epsilon as numbers. For a percentage, use pareto_front(problem, '1%')."
        )
    if method in GRID_METHODS:
        require_constants(problem, lipschitz)
    else:
        require_formulas(problem, f"The method '{method}' bounds the formulas over whole boxes")
    first_values = None
    if isinstance(problem, BlackBox) and problem.model.names is None:
        first_values = problem.model.values(problem.lower[None])[0]
    request = Request(
        problem=problem,
        epsilon=objective_names(problem).positive(epsilon, "epsilon"),
        method=method,
        delta=arguments.probability(delta, "delta"),
        population=arguments.whole(population, "population"),
        lipschitz=lipschitz,
        divisions=divisions,
        rng=arguments.generator(seed),
        budget=arguments.whole(budget, "budget", least=2),
        iterations=iterations,
        mutation_rate=arguments.probability(mutation_rate, "mutation_rate", one=True),
        crossover_rate=arguments.probability(crossover_rate, "crossover_rate", zero=True, one=True),
        progress=progress,
        without=without,
        first_values=first_values,
    )
    return METHODS[method](request)
