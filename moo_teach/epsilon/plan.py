"""Everything that is known before a grid search starts: constants, η, grid, t_min and cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias
from weakref import WeakKeyDictionary

import numpy as np

from moo_teach import arguments, display
from moo_teach.arguments import Counts, Numbers
from moo_teach.arrays import Array, frozen
from moo_teach.blackbox.box import BlackBox
from moo_teach.comparing import frontier
from moo_teach.epsilon.draws import GRID_METHODS, GridMethod
from moo_teach.epsilon.genetic import MOST_GENES, mutation_floor
from moo_teach.epsilon.grid import Grid, coarsest_grid, eta, given_grid
from moo_teach.epsilon.stopping import t_min
from moo_teach.errors import MooTeachError
from moo_teach.lipschitz import LipschitzBound, lipschitz_bounds, sampled_lipschitz_estimate
from moo_teach.problem import (
    AnyProblem,
    Problem,
    objective_names,
    require_defined,
    require_plain_box,
    variable_names,
)
from moo_teach.stored import stored

Constants: TypeAlias = Numbers | LipschitzBound | Sequence[LipschitzBound]
LARGEST_GRID = 2**62  # points are numbered by 64-bit integers
LIPSCHITZ_BUDGET = 200_000  # boxes; past it the constant is looser, and still proved
FRONT_SAMPLES = 200  # in each of so many rounds, for a rough idea of the front's size:
FRONT_ROUNDS = 16
_PROVED: WeakKeyDictionary[Problem, Array] = WeakKeyDictionary()


@stored
@dataclass(frozen=True, repr=False, eq=False)
class Plan(display.Report):
    """What a grid method would do, and what it would cost. `plan` returns one, and so does `result.plan`.

    Attributes
    ----------
    lipschitz : array
        The max-norm constant K of each objective.
    constants_proved, constants_estimated : bool
        Where those come from. If both are false, the user supplied them. They are estimated only under
        constraints, when none can be proved for the whole box.
    grid : Grid
        It has `.size`, `.divisions` and `.steps`.
    method, epsilon, population, delta, mutation_rate
        As they were given.

    Examples
    --------
    >>> import moo_teach as mt
    >>> design = mt.plan(mt.problems.sch(), 50, lipschitz=2004, divisions=64000)
    >>> design.grid.size, design.iterations, design.fine_enough
    (64001, 5016, True)
    """

    method: str
    epsilon: Array
    lipschitz: Array
    constants_proved: bool
    grid: Grid
    population: int
    delta: float
    mutation_rate: float
    constants_estimated: bool = False

    @property
    def kind(self) -> GridMethod:
        """The method's entry in the table of grid methods."""
        return GRID_METHODS[self.method]

    @property
    def eta(self) -> float:
        """η, the least of the ratios ε/K: every x needs a grid point nearer than this."""
        return float(min(eta(self.epsilon, self.lipschitz), 1e308))

    @property
    def fine_enough(self) -> bool:
        """Is every step of the grid shorter than 2η?"""
        return self.grid.is_fine_enough(eta(self.epsilon, self.lipschitz))

    @property
    def beta(self) -> Fraction:
        """β, the least chance that one draw gives any particular grid point."""
        rate = self.mutation_rate if self.kind.breeds else 1  # a uniform draw mutates every gene
        return mutation_floor(self.grid.shape, rate)

    @cached_property
    def iterations(self) -> int:
        """t_min, or the iterations in which exhaustive search reaches the last point."""
        if self.kind.certain:
            return (self.grid.size - 1) // self.population
        return t_min(self.grid.size, self.population, self.delta, self.beta)

    @property
    def evaluations(self) -> int:
        """The cost of the whole run."""
        return self.evaluations_in(self.iterations)

    def evaluations_in(self, iterations: int) -> int:
        """One for each member of D₀ … D_t, whether or not it was drawn before."""
        draws = self.population * (iterations + 1)
        return min(draws, self.grid.size) if self.kind.certain else draws

    def __repr__(self) -> str:
        if self.constants_proved:
            origin = "proved"
        else:
            origin = "estimated" if self.constants_estimated else "supplied"
        grid = f"a grid of {display.count(self.grid.size, 'point')}"
        if not self.fine_enough:
            grid += " (too coarse for this ε)"
        parts = [
            f"K = {display.rounded_up(self.lipschitz)} ({origin})",
            f"η = {display.rounded_down(self.eta)}",
            grid,
        ]
        if not self.kind.certain:
            parts.append(f"t_min = {display.count(self.iterations)}")
        parts.append(display.count(self.evaluations, "evaluation"))
        return ", ".join(parts)


def _proved_constants(problem: Problem) -> Array:
    if problem not in _PROVED:
        bounds = lipschitz_bounds(problem, budget=LIPSCHITZ_BUDGET)
        _PROVED[problem] = frozen(np.array([bound.upper for bound in bounds]))
    return _PROVED[problem]


def require_constants(problem: AnyProblem, lipschitz: Constants | None) -> None:
    if isinstance(problem, BlackBox) and lipschitz is None:
        raise MooTeachError(
            "A grid needs Lipschitz constants, and a BlackBox has no formulas to prove them from. Give "
            "lipschitz=K. sampled_lipschitz_estimate(box) estimates K, though usually too low. Or use "
            "nsga2(box), which needs no constants and claims nothing."
        )


def _supplied_constants(problem: AnyProblem, given: Constants) -> Array:
    constants = []
    for K in objective_names(problem).each(given, "lipschitz"):
        if isinstance(K, LipschitzBound):
            if K.norm != "inf":
                raise MooTeachError(
                    "The grid needs constants for the max-norm. Use lipschitz_bounds(problem, norm='inf')."
                )
            K = K.upper
        constants.append(arguments.real(K, "lipschitz"))
    if min(constants) < 0:
        raise MooTeachError(f"lipschitz cannot be negative, but is {given}. Leave it out to have it proved.")
    return frozen(np.array(constants))


def _estimated_constants(problem: Problem, sets_the_grid: bool) -> Array:
    """Under constraints nothing is claimed anyway, so an estimate may stand in for a proof."""
    advice = "Give divisions=, or use pareto_front(problem) or method='branch_and_bound', which need no grid."
    try:
        constants = np.nan_to_num(sampled_lipschitz_estimate(problem, seed=0))
    except MooTeachError:
        constants = np.zeros(len(problem.objectives))
    if sets_the_grid and not constants.any():
        raise MooTeachError(
            "No Lipschitz constant could be proved, and no sample showed a slope to estimate one from, "
            f"so there is nothing to choose a grid by. {advice}"
        )
    return frozen(constants)


def plan(
    problem: AnyProblem,
    epsilon: Numbers,
    method: str = "random",
    delta: float = 0.99,
    population: int = 200,
    lipschitz: Constants | None = None,
    divisions: Counts | None = None,
    *,
    mutation_rate: float = 0.5,
) -> Plan:
    """Work out the grid and the cost of a grid method of `solve`, without running it.

    Parameters
    ----------
    problem, epsilon, method, delta, population, lipschitz, divisions, mutation_rate
        As for `solve`. The method is "random", "exhaustive" or "genetic".

    Returns
    -------
    Plan
        With the constants `.lipschitz`, the radius `.eta`, `.grid.size`, `.beta`, the stopping time
        `.iterations`, and `.evaluations`.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
    >>> mt.plan(problem, epsilon=0.5)
    K = (12.01, 12.01) (proved), η = 0.04166, a grid of 122 points, t_min = 6, 1,400 evaluations
    """
    require_defined(problem)
    if not isinstance(method, str) or method not in GRID_METHODS:
        raise MooTeachError(f"Only {tuple(GRID_METHODS)} have a grid to plan, not {arguments.shown(method)}.")
    require_constants(problem, lipschitz)
    tolerances = objective_names(problem).positive(epsilon, "epsilon")
    population = arguments.whole(population, "population")
    delta = arguments.probability(delta, "delta")
    mutation_rate = arguments.probability(mutation_rate, "mutation_rate", one=True)
    require_plain_box(problem, f"The method '{method}'")
    if GRID_METHODS[method].breeds and len(problem.variables) > MOST_GENES:
        raise MooTeachError(f"The {method} method takes at most {MOST_GENES} variables. Use another method.")

    estimated = False
    if lipschitz is not None:
        constants = _supplied_constants(problem, lipschitz)
    else:
        assert isinstance(problem, Problem)
        try:
            constants = _proved_constants(problem)
        except MooTeachError:
            if not problem.constraints:
                raise
            constants = _estimated_constants(problem, sets_the_grid=divisions is None)
            estimated = True

    if divisions is None:
        grid = coarsest_grid(problem.lower, problem.upper, eta(tolerances, constants))
    else:
        grid = given_grid(problem.lower, problem.upper, variable_names(problem).each(divisions, "divisions"))
    return Plan(
        method=method,
        epsilon=tolerances,
        lipschitz=constants,
        constants_proved=lipschitz is None and not estimated,
        constants_estimated=estimated,
        grid=grid,
        population=population,
        delta=delta,
        mutation_rate=mutation_rate,
    )


def _epsilon_that_fits(plan: Plan, budget: int) -> Array | None:
    """Nearly the least multiple of ε whose coarsest grid fits the budget, rounded up to two digits."""

    def fits(log_factor: float) -> bool:
        whole, fraction = divmod(log_factor, 1)
        factor = Fraction(2) ** int(whole) * Fraction(2**fraction)  # in two parts, so that it cannot overflow
        grid = coarsest_grid(plan.grid.lower, plan.grid.upper, eta(plan.epsilon, plan.lipschitz) * factor)
        return grid.size <= min(budget, LARGEST_GRID) and replace(plan, grid=grid).evaluations <= budget

    # Bisect on log₂ of the factor, from far below rounding up to where ε would leave the range of floats.
    low = -60.0
    high = 1000 - math.log2(max(plan.epsilon.max(), 1e-7))
    if not fits(high):
        return None
    while high - low > 0.01:
        middle = (low + high) / 2
        if fits(middle):
            high = middle
        else:
            low = middle
    round_up = Context(prec=2, rounding=ROUND_CEILING).create_decimal_from_float
    safely_above = plan.epsilon * 2**high * 1.0001
    return np.array([float(round_up(e)) for e in safely_above])


def _extent_of_front(problem: Problem) -> Array:
    """An estimate of each objective's range over the front, from random points that close in on it."""
    rng = np.random.default_rng(0)
    model = problem.model
    X = rng.uniform(model.lower, model.upper, (FRONT_SAMPLES, len(model.lower)))
    for reach in 0.5 ** np.arange(FRONT_ROUNDS):
        parents = X[rng.integers(len(X), size=FRONT_SAMPLES)]
        children = parents + reach * rng.normal(size=parents.shape) * (model.upper - model.lower)
        X = np.concatenate([X, np.clip(children, model.lower, model.upper)])
        F = np.where(model.satisfies(X)[:, None], model.values(X), np.inf)
        best = frontier(F)
        X = X[best]
    return np.ptp(F[best], axis=0) if np.isfinite(F[best]).all() else np.zeros(F.shape[1])


def refuse_if_too_large(plan: Plan, iterations: int, budget: int, problem: AnyProblem | None = None) -> None:
    cost = plan.evaluations_in(iterations)
    if cost <= budget and plan.grid.size <= LARGEST_GRID:
        return
    limit = f"the budget of {display.count(budget)}" if cost > budget else "a grid can number (2^62 points)"
    fitting = _epsilon_that_fits(plan, budget)
    if fitting is None:
        advice = "No ε would fit."
    elif isinstance(problem, Problem) and len(fitting) > 1 and (fitting > _extent_of_front(problem)).any():
        advice = "Only an ε that is wider than the whole front would fit."
    else:
        advice = f"ε = {display.numbers(fitting)} would fit, on its coarsest grid."
    others = "pareto_front(problem) or method='branch_and_bound', which need no grid"
    if isinstance(problem, BlackBox):
        others = "nsga2(box), which needs no grid and claims nothing"
    raise MooTeachError(
        f"This run needs {display.count(cost, 'evaluation')} on a grid of "
        f"{display.count(plan.grid.size, 'point')}, more than {limit}. {advice} Use {others}, "
        "or raise budget=."
    )
