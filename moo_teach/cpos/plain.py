"""CPOS as the lessons show it: the paper's loop, made of the operators and nothing else.

It follows the rules `ESSENTIAL`, without the rescue. `cpos` runs the full form in evolution.py, which has a
switch for each rule, records every event, handles constraints and saves some evaluations.
"""

from collections.abc import Callable, Iterator

import numpy as np

from moo_teach.arrays import Array
from moo_teach.cpos.fitness import degree, sample
from moo_teach.cpos.operators import (
    MUTATIONS,
    breeders,
    merge,
    mutate,
    proportional,
    recombine,
    split,
    vanish,
)
from moo_teach.cpos.solution import Solution
from moo_teach.dominance import dominates, nondominated

__all__ = ["judge", "plain_cpos"]

Objectives = Callable[[Array], Array]


def judge(
    f: Objectives, population: set[Solution], density: float, rng: np.random.Generator
) -> tuple[dict[Solution, float], Array]:
    """Sample every solution, and let the samples judge one another.

    Parameters
    ----------
    f : callable
        Gives the minimised objectives of an array of points, with one row for each point.
    population : set of Solution
        The solutions to judge. There must be at least one.
    density : float
        The number of samples for each unit of length.
    rng : numpy.random.Generator
        The source of the random numbers.

    Returns
    -------
    degrees : dict
        The degree of each solution. It is an estimate, and depends on who else is in the population.
    images : ndarray
        The objectives of all the samples.

    Examples
    --------
    >>> import numpy as np
    >>> import moo_teach as mt
    >>> from moo_teach.cpos import Solution
    >>> from moo_teach.cpos.plain import judge
    >>> f = mt.problems.cpos_example(1).evaluate
    >>> degrees, images = judge(f, {Solution(0, 2), Solution(3, 4)}, 10, np.random.default_rng(0))
    >>> degrees
    {[0, 2]: 1.0, [3, 4]: -1.0}
    """
    samples = {s: sample(s, density, rng) for s in sorted(population)}
    images = f(np.concatenate(list(samples.values())))
    dominated = ~nondominated(images)  # every sample against every other
    degrees = {}
    for solution, x in samples.items():
        degrees[solution] = degree(solution, dominated[: len(x)])
        dominated = dominated[len(x) :]  # the verdicts that are still to be handed out
    return degrees, images


def plain_cpos(
    f: Objectives,
    domain: Solution,
    population: set[Solution],
    sigma: float,
    density: float,
    rng: np.random.Generator,
    patience: int = 40,
) -> Iterator[set[Solution]]:
    """Yield the population after each generation of CPOS. The last is the answer.

    The answer is an estimate of the Pareto set, with no guarantee. Nor is the loop certain to end: take a
    limited number of generations with `itertools.islice` if that matters.

    Parameters
    ----------
    f : callable
        Gives the minimised objectives of an array of points, with one row for each point.
    domain : Solution
        The interval that the variable ranges over.
    population : set of Solution
        The first intervals. There must be at least one.
    sigma : float
        The standard deviation of a mutation, and the range within which points mate.
    density : float
        The number of samples for each unit of length.
    rng : numpy.random.Generator
        The source of the random numbers.
    patience : int, default 40
        The loop ends when this many generations in a row have changed nothing.

    Yields
    ------
    set of Solution

    Examples
    --------
    >>> import numpy as np
    >>> import moo_teach as mt
    >>> from moo_teach.cpos import Solution
    >>> from moo_teach.cpos.plain import plain_cpos
    >>> f = mt.Problem(["(x - 1)^2", "(x - 3)^2"], {"x": (-4, 6)}).evaluate
    >>> first = {Solution(-3, 2), Solution(1.5, 5)}
    >>> *_, last = plain_cpos(f, Solution(-4, 6), first, 0.1, 20, np.random.default_rng(0))
    >>> [(round(low, 1), round(high, 1)) for low, high in last]
    [(1.0, 3.0)]
    """
    degrees, images = judge(f, population, density, rng)
    unchanged = 0
    while unchanged < patience:
        # 1. Recombine or mutate, and keep the better of parent and offspring.
        offspring = {}
        for parent in sorted(population):
            mates = breeders(parent, {s: degrees[s] for s in population}, sigma)
            if mates:
                child = recombine(parent, proportional(mates, degrees, rng), rng.random())
            else:
                child = mutate(parent, rng.choice(MUTATIONS), sigma, rng)
            offspring[parent] = child if domain.contains(child) else parent
        degrees, images = judge(f, population | set(offspring.values()), density, rng)
        kept = {max(offspring[p], p, key=lambda s: (degrees[s], s.length)) for p in population}
        # 2. Split each solution at a random point, if a sample dominates that point.
        pieces: set[Solution] = set()
        for solution in sorted(kept):
            cut = rng.uniform(solution.low, solution.high)
            cut_is_dominated = any(dominates(images, f(np.array([cut]))))
            pieces.update(split(solution, cut, cut_is_dominated))
        degrees, images = judge(f, pieces, density, rng)
        # 3. Merge.
        left = {s for s in pieces if not any(merge(s, host, degrees) for host in pieces - {s})}
        # 4. Vanish.
        left = {s for s in left if not vanish(s, degrees[s])}
        unchanged = unchanged + 1 if left == population else 0
        population = left
        yield population
