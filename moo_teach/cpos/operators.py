"""The operators of sections 3 and 4. None of them looks at the problem or changes its arguments."""

from collections.abc import Mapping, Sequence

import numpy as np

from moo_teach.cpos.solution import Ends, Solution, as_solution
from moo_teach.errors import MooTeachError

Degrees = Mapping[Solution, float]
MUTATIONS = ("left", "right", "both")


def breeders(parent: Ends, degrees: Degrees, mating_range: float) -> list[Solution]:
    """List a solution's possible mates: its breeder set.

    Only solutions of degree 1 mate. Two intervals must meet, and neither may contain the other. Two points
    must be within the mating range. A point never mates with an interval.

    Parameters
    ----------
    parent : Solution or (low, high)
        The solution that seeks a mate.
    degrees : dict
        The degree of each solution of the population, including the parent.
    mating_range : float
        The greatest distance at which two points mate. The CPOS paper calls it R.

    Returns
    -------
    list of Solution
        The possible mates. If there are none, the parent mutates instead.

    Examples
    --------
    >>> from moo_teach.cpos import breeders
    >>> degrees = {(0, 2): 1, (1, 3): 1, (0.5, 1): 1, (-1, 1): 0.8}
    >>> breeders((0, 2), degrees, mating_range=0.1)
    [[1, 3]]
    """
    parent = as_solution(parent)
    if not degrees or degrees[parent] != 1:
        return []
    fit = [as_solution(s) for s in degrees if degrees[s] == 1 and s != parent]
    if parent.is_point:
        return [s for s in fit if s.is_point and abs(s.low - parent.low) <= mating_range]
    nested = [s for s in fit if parent.contains(s) or s.contains(parent)]
    return [s for s in fit if parent.meets(s) and s not in nested]


def _candidates(mates: Sequence[Ends]) -> list[Solution]:
    if len(mates) == 0:
        raise MooTeachError(
            "There is no mate to select. A solution with an empty breeder set mutates instead."
        )
    return [as_solution(mate) for mate in mates]


def tournament(mates: Sequence[Ends], degrees: Degrees, rng: np.random.Generator) -> Solution:
    """Select a mate: draw two at random, and take the one with the higher degree, or else the longer.

    Parameters
    ----------
    mates : sequence of Solution or (low, high)
        The breeder set, which must not be empty. The same mate can be drawn twice.
    degrees : dict
        The degree of each mate.
    rng : numpy.random.Generator
        The source of the random numbers.

    Returns
    -------
    Solution

    Examples
    --------
    >>> import numpy as np
    >>> from moo_teach.cpos import tournament
    >>> degrees = {(0, 1): 1, (0, 3): 1}
    >>> tournament(list(degrees), degrees, np.random.default_rng(1))
    [0, 3]
    """
    candidates = _candidates(mates)
    drawn = [candidates[i] for i in rng.integers(len(candidates), size=2)]
    return max(drawn, key=lambda mate: (degrees[mate], mate.length))


def proportional(mates: Sequence[Ends], degrees: Degrees, rng: np.random.Generator) -> Solution:
    """Select a mate at random, with a chance in proportion to its degree.

    Parameters
    ----------
    mates : sequence of Solution or (low, high)
        The breeder set, which must not be empty.
    degrees : dict
        The degree of each mate. A negative degree counts as 0. If none is positive, the draw is fair.
    rng : numpy.random.Generator
        The source of the random numbers.

    Returns
    -------
    Solution

    Examples
    --------
    >>> import numpy as np
    >>> from moo_teach.cpos import proportional
    >>> degrees = {(0, 1): 1, (2, 3): -0.5}
    >>> proportional(list(degrees), degrees, np.random.default_rng(0))
    [0, 1]
    """
    candidates = _candidates(mates)
    weights = np.maximum([degrees[mate] for mate in candidates], 0)
    chances = weights / weights.sum() if weights.any() else None
    return candidates[rng.choice(len(candidates), p=chances)]


def recombine(parent: Ends, mate: Ends, weight: float = 0.5) -> Solution:
    """Join two solutions into one offspring.

    Parameters
    ----------
    parent, mate : Solution or (low, high)
        Two intervals that meet, or two points.
    weight : float, default 0.5
        For two points, the parent's share in the offspring, from 0 to 1.

    Returns
    -------
    Solution
        The union of two intervals, or a point between two points. In a run it takes the parent's place,
        and the mate stays.

    Examples
    --------
    >>> from moo_teach.cpos import recombine
    >>> recombine((0, 2), (1, 3))
    [0, 3]
    >>> recombine((0, 0), (4, 4), weight=0.25)
    {3}
    """
    parent = as_solution(parent)
    mate = as_solution(mate)
    low = min(parent.low, mate.low)
    high = max(parent.high, mate.high)
    if parent.is_point and mate.is_point:
        x = weight * parent.low + (1 - weight) * mate.low
        x = min(max(x, low), high)  # rounding must not take it past either point
        return Solution(x, x)
    if not parent.meets(mate):
        raise MooTeachError(
            f"The union of {parent} and {mate} is not an interval. Choose a mate from breeders()."
        )
    return Solution(low, high)


def mutate(
    parent: Ends,
    kind: str,
    sigma: float | tuple[float, float],
    rng: np.random.Generator,
    resolution: float = 0.0,
) -> Solution:
    """Move one end of a solution, or both, by normal noise.

    Parameters
    ----------
    parent : Solution or (low, high)
        The solution to mutate. A point can grow into an interval.
    kind : {"left", "right", "both"}
        Which ends move.
    sigma : float or (float, float)
        The standard deviation of the noise, or one for the left end and one for the right.
    rng : numpy.random.Generator
        The source of the random numbers.
    resolution : float, default 0
        Ends that cross, or come this close, become the point midway between them.

    Returns
    -------
    Solution
        The mutant. It may stick out of the problem's domain, which this function does not know.

    Examples
    --------
    >>> import numpy as np
    >>> from moo_teach.cpos import mutate
    >>> mutate((0, 2), "right", sigma=0.1, rng=np.random.default_rng(0))
    [0, 1.98679]
    """
    if kind not in MUTATIONS:
        raise MooTeachError(f"Unknown mutation {kind!r}. Choose 'left', 'right' or 'both'.")
    low, high = as_solution(parent)
    left_step, right_step = (rng.standard_normal(2) * sigma).tolist()
    if kind in ("left", "both"):
        low += left_step
    if kind in ("right", "both"):
        high += right_step
    if high - low > resolution:
        return Solution(float(low), float(high))
    middle = (low + high) / 2
    return Solution(middle, middle)


def split(parent: Ends, cut: float, cut_is_dominated: bool) -> list[Solution]:
    """Cut an interval in two at a dominated point, which may lie between two Pareto regions.

    Parameters
    ----------
    parent : Solution or (low, high)
        The interval to cut.
    cut : float
        The cut point. In a run it is drawn at random.
    cut_is_dominated : bool
        The verdict on the cut point.

    Returns
    -------
    list of Solution
        The two pieces, if the cut point is dominated and lies strictly between the ends.
        Otherwise the parent alone.

    Examples
    --------
    >>> from moo_teach.cpos import split
    >>> split((-3, 2), cut=-1, cut_is_dominated=True)
    [[-3, -1], [-1, 2]]
    >>> split((-3, 2), cut=1, cut_is_dominated=False)
    [[-3, 2]]
    """
    parent = as_solution(parent)
    if cut_is_dominated and parent.low < cut < parent.high:
        return [Solution(parent.low, cut), Solution(cut, parent.high)]
    return [parent]


def merge(
    inner: Ends,
    outer: Ends,
    degrees: Degrees,
    tidy: bool = True,
    slack: float = 0.0,
) -> bool:
    """Say whether one solution is dropped because it lies inside another, its host.

    Parameters
    ----------
    inner : Solution or (low, high)
        The solution that would be dropped.
    outer : Solution or (low, high)
        The host, which must have degree 1. It stays as it is.
    degrees : dict
        The degrees of both.
    tidy : bool, default True
        Let any solution merge. In the CPOS paper, `inner` must be an interval of degree 1 too.
    slack : float, default 0
        How far `inner` may stick out at each end.

    Returns
    -------
    bool

    Examples
    --------
    >>> from moo_teach.cpos import merge
    >>> merge((1, 2), (0, 2), {(1, 2): 1, (0, 2): 1})
    True
    >>> merge((1, 2), (0, 3), {(1, 2): 1, (0, 3): 0.4})
    False
    """
    inner = as_solution(inner)
    outer = as_solution(outer)
    if not tidy and (degrees[inner] != 1 or inner.is_point):
        return False
    return degrees[outer] == 1 and outer.contains(inner, slack)


def vanish(solution: Ends, degree: float, tidy: bool = True) -> bool:
    """Say whether a solution is dropped because every one of its samples was dominated.

    A narrow Pareto region between the samples is lost with it.

    Parameters
    ----------
    solution : Solution or (low, high)
        The solution in question.
    degree : float
        Its degree. An interval vanishes at −1, and a point at 0.
    tidy : bool, default True
        Let points vanish. In the CPOS paper they never do.

    Returns
    -------
    bool

    Examples
    --------
    >>> from moo_teach.cpos import vanish
    >>> vanish((3, 5), degree=-1), vanish((1, 5), degree=-0.5), vanish((3, 3), degree=0)
    (True, False, True)
    """
    if as_solution(solution).is_point:
        return tidy and degree == 0
    return degree == -1
