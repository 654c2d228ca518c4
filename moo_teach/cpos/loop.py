"""The CPOS loop, with its natural stop. plain.py has the same idea in one short function."""

import numpy as np

from moo_teach import arguments
from moo_teach.arguments import Seed
from moo_teach.cpos.events import History, Run
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.rules import WORKING, Rules
from moo_teach.cpos.settings import domain_of, settings_for
from moo_teach.cpos.solution import Solution
from moo_teach.problem import AnyProblem
from moo_teach.progress import progress_bar

__all__ = ["cpos", "domain_of", "evolve", "random_intervals"]


def cpos(
    problem: AnyProblem,
    sigma: float | None = None,
    seed: Seed = None,
    *,
    population: int = 30,
    rules: Rules = WORKING,
    selection: str = "proportional",
    mating_range: float | None = None,
    resolution: float | None = None,
    samples: int = 200,
    patience: int = 40,
    max_generations: int = 1000,
    progress: bool = True,
) -> Run:
    """Estimate the Pareto set of a problem in one variable, as intervals and points.

    This is CPOS, from Dumitrescu, Groșan and Oltean, "A New Evolutionary Approach for Multiobjective
    Optimization". It starts from random intervals and judges each by samples. In every generation they
    recombine or mutate, split at dominated points, merge if one lies inside another, and vanish if every
    sample is dominated.

    Nothing is guaranteed. A narrow region can be missed, and the run gives no sign of it. For an answer with
    a proof, use `pareto_boxes` or `solve`.

    Parameters
    ----------
    problem : Problem or BlackBox
        A problem in one real variable. Integer variables are refused. It may have constraints. A run
        takes tens of thousands of evaluations, so give a dear black box fewer `samples`.
    sigma : float, optional
        The standard deviation of a mutation. The default is 1/100 of the domain's length.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same run.
    population : int, default 30
        The number of intervals at the start. It changes during the run.
    rules : Rules, default WORKING
        The departures from the paper: `WORKING`, `ESSENTIAL`, `PRINTED`, or for example
        `Rules(probes=False)`. Import these from `moo_teach.cpos`.
    selection : {"proportional", "tournament"}, default "proportional"
        How a solution chooses among its possible mates.
    mating_range : float, optional
        The greatest distance at which two points mate, which the paper calls R. The default is `sigma`.
    resolution : float, optional
        An interval whose ends come this close becomes a point. The default is a millionth of the domain's
        length, or `sigma` / 100 if that is less.
    samples : int, default 200
        The number of samples of an interval as long as the domain. Shorter ones get fewer, in proportion.
    patience : int, default 40
        The run stops when this many generations in a row have changed nothing: its natural stop.
    max_generations : int, default 1000
        The run stops after this many generations in any case.
    progress : bool, default True
        Whether to show a progress bar during a long run.

    Returns
    -------
    Run
        The answer is its `intervals`. It also has `stopped`, `generations`, `evaluations`, the `history`
        of every event, and `plot()`.

    Notes
    -----
    An infeasible sample counts as dominated, and dominates nothing. Only samples are tested, so an interval
    can hide a narrow infeasible gap, and `stopped == "nothing_feasible"` does not prove that no point is
    feasible.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.Problem(["(x - 1)^2", "(x - 3)^2"], {"x": (-4, 6)})
    >>> run = mt.cpos(problem, sigma=0.1, seed=0, progress=False)
    >>> [(round(low, 3), round(high, 3)) for low, high in run.intervals]
    [(1.0, 3.0)]
    >>> run.stopped
    'stable'
    """
    settings = settings_for(problem, sigma, rules, samples, selection, mating_range, resolution)
    patience = arguments.whole(patience, "patience")
    max_generations = arguments.whole(max_generations, "max_generations", least=0)
    size = arguments.whole(population, "population")
    rng = arguments.generator(seed)
    first = random_intervals(settings.domain, size, rng)
    try:
        with progress_bar(max_generations, "generations", progress):  # a black box is slow here already
            evolution = Evolution(settings, first, rng)
    except KeyboardInterrupt:  # no interval has been judged, so there is none to keep
        nothing = History(events=(), populations=((),), evaluations=(0,))
        return Run(problem, nothing, stopped="interrupted", evaluations=0)
    return evolve(evolution, patience, max_generations, progress)


def random_intervals(domain: Solution, count: int, rng: np.random.Generator) -> list[Solution]:
    """The first population: intervals whose two ends are drawn uniformly from the domain."""
    ends = rng.uniform(domain.low, domain.high, size=(count, 2))
    return [Solution(min(pair), max(pair)) for pair in ends.tolist()]


def evolve(evolution: Evolution, patience: int, max_generations: int, progress: bool) -> Run:
    """Make generation after generation until there is a reason to stop."""
    populations = [tuple(sorted(evolution.population))]
    costs = [evolution.evaluations]
    unchanged = 0
    stopped = "max_generations"
    try:
        with progress_bar(max_generations, "generations", progress) as reached:
            while evolution.generation < max_generations:
                evolution.step()
                costs.append(evolution.evaluations)
                populations.append(tuple(sorted(evolution.population)))
                reached(evolution.generation)
                unchanged = unchanged + 1 if populations[-1] == populations[-2] else 0
                if not evolution.population:
                    stopped = "extinct"
                    break
                if unchanged == patience:
                    stopped = "stable"
                    break
    except KeyboardInterrupt:
        stopped = "interrupted"
    if not evolution.seen_feasible and stopped != "interrupted":
        stopped = "nothing_feasible"
    # An interruption may have left half a generation, which is dropped.
    complete = len(populations)
    events = tuple(event for event in evolution.events if event.generation < complete)
    history = History(events, populations=tuple(populations), evaluations=tuple(costs[:complete]))
    return Run(evolution.settings.problem, history, stopped=stopped, evaluations=evolution.evaluations)
