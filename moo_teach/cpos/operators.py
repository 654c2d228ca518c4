"""The operators of sections 3 and 4. None of them looks at the problem or changes its arguments."""

from collections.abc import Mapping, Sequence

import numpy as np

from moo_teach.cpos.solution import Solution, as_solution
from moo_teach.errors import MooTeachError

Degrees = Mapping[Solution, float]
MUTATIONS = ("left", "right", "both")


def breeders(parent: Solution, degrees: Degrees, mating_range: float) -> list[Solution]:
    """The possible mates. Only 1-nondominated solutions breed, and each with its own kind."""
    parent = as_solution(parent)
    fit = [as_solution(s) for s in degrees if degrees[s] == 1 == degrees[parent] and s != parent]
    if parent.is_point:
        return [s for s in fit if s.is_point and abs(s.low - parent.low) <= mating_range]
    nested = [s for s in fit if parent.contains(s) or s.contains(parent)]
    return [s for s in fit if parent.meets(s) and s not in nested]


def _candidates(mates: Sequence[Solution]) -> list[Solution]:
    if not len(mates):
        raise MooTeachError(
            "There is no mate to select. A solution with an empty breeder set mutates instead."
        )
    return [as_solution(mate) for mate in mates]


def tournament(mates: Sequence[Solution], degrees: Degrees, rng: np.random.Generator) -> Solution:
    """Draw two mates, and take the one with the higher degree, then the longer."""
    mates = _candidates(mates)
    drawn = [mates[i] for i in rng.integers(len(mates), size=2)]
    return max(drawn, key=lambda mate: (degrees[mate], mate.length))


def proportional(mates: Sequence[Solution], degrees: Degrees, rng: np.random.Generator) -> Solution:
    """Draw a mate with a chance in proportion to its degree. A negative degree counts as 0."""
    mates = _candidates(mates)
    weights = np.maximum([degrees[mate] for mate in mates], 0)
    return mates[rng.choice(len(mates), p=weights / weights.sum() if weights.any() else None)]


def recombine(parent: Solution, mate: Solution, weight: float = 0.5) -> Solution:
    """The union of two intervals, or a convex combination of two points."""
    parent, mate = as_solution(parent), as_solution(mate)
    if parent.is_point and mate.is_point:
        blend = weight * parent.low + (1 - weight) * mate.low
        x = sorted([parent.low, blend, mate.low])[1]  # rounding must not take it past either parent
        return Solution(x, x)
    if not parent.meets(mate):
        raise MooTeachError(
            f"The union of {parent} and {mate} is not an interval. Choose a mate from breeders()."
        )
    return Solution(min(parent.low, mate.low), max(parent.high, mate.high))


def mutate(
    parent: Solution,
    kind: str,
    sigma: float | tuple[float, float],
    rng: np.random.Generator,
    resolution: float = 0.0,
) -> Solution:
    """Add normal noise to the "left" end, the "right" end or "both". Ends that cross become a point."""
    if kind not in MUTATIONS:
        raise MooTeachError(f"Unknown mutation {kind!r}. Choose 'left', 'right' or 'both'.")
    parent, (left, right) = as_solution(parent), (rng.standard_normal(2) * sigma).tolist()
    low, high = parent.low + left * (kind != "right"), parent.high + right * (kind != "left")
    return Solution(low, high) if high - low > resolution else Solution((low + high) / 2, (low + high) / 2)


def split(parent: Solution, cut: float, cut_is_dominated: bool) -> list[Solution]:
    """A dominated point inside an interval may lie between two Pareto regions, so cut there."""
    parent = as_solution(parent)
    if cut_is_dominated and parent.low < cut < parent.high:
        return [Solution(parent.low, cut), Solution(cut, parent.high)]
    return [parent]


def merge(
    inner: Solution,
    outer: Solution,
    degrees: Degrees,
    tidy: bool = True,
    slack: float = 0.0,
) -> bool:
    """Does `inner` disappear into `outer`? As printed, both must be 1-nondominated intervals."""
    inner, outer = as_solution(inner), as_solution(outer)
    eligible = tidy or degrees[inner] == 1 and not inner.is_point
    return eligible and degrees[outer] == 1 and outer.contains(inner, slack)


def vanish(solution: Solution, degree: float, tidy: bool = True) -> bool:
    """Is it discarded? Yes if every sample was dominated. As printed, points never vanish."""
    if as_solution(solution).is_point:
        return tidy and degree == 0
    return degree == -1
