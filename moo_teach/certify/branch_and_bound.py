"""ε-efficient points without a grid or a Lipschitz constant: run the search, and say what it proved.

Proposition 4's proof needs only this: every feasible x is *covered*, which means that some incumbent z has
f(z) < f(x) + ε. The search discards a box only when that holds for all of it.

Incumbents are compared by proved upper bounds on their values, so rounding cannot break the proof. If some x
were better than an incumbent x̄ by ε, the z that covers x would have bounds below those of x̄ in every
objective, and x̄ would not be an incumbent.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array, frozen
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.model import Model
from moo_teach.certify.batch import COVERED, CUT, FATES, INFEASIBLE
from moo_teach.certify.discard import covered
from moo_teach.certify.incumbents import Incumbents
from moo_teach.certify.outcome import Outcome
from moo_teach.certify.search import SLACK, Search, State, aids
from moo_teach.certify.space import LEAST_BUDGET_FOR_PARTS, Space
from moo_teach.certify.thinning import fewest
from moo_teach.comparing import frontier, tied
from moo_teach.progress import progress_bar
from moo_teach.stored import stored

LARGEST_RECORDED = 10_000  # the history keeps the boxes of rounds up to this size,
MOST_RECORDED = 3_000_000  # until it holds about so many coordinates
ROUNDS_BETWEEN_FILTERS = 32  # of the discarded boxes' lower bounds, so that they do not pile up
HIGHEST_POWER = 1000  # a proved ε is looked for up to 2 to this power, near the largest float,
SMALLEST_BASE = 1e-7  # and the factor on ε must stay a float as well
CLOSE_ENOUGH = 0.01  # in log₂ of that factor, which is 0.7 %


@stored
class Generation(NamedTuple):
    """One round of branch and bound, as `result.history` holds it.

    Attributes
    ----------
    examined, remaining : int
        How many boxes it examined, and how many of those it could not discard.
    evaluations : int
        So far: one for each point, each enclosure of a box, and each enclosure of a box's gradients.
    boxes, discarded, fates, X : arrays or None
        The boxes, with `.low` and `.high`; a flag for each; each one's place in ("halved", "flattened",
        "infeasible", "covered", "cut"); and the points kept so far. They are None for a round of more
        than 10,000 boxes, and once about 3 million coordinates have been recorded.
    counts : tuple of int
        How many boxes met each of those five fates.
    """

    examined: int
    remaining: int
    evaluations: int
    boxes: Boxes | None
    discarded: Array | None
    X: Array | None
    fates: Array | None = None
    counts: tuple[int, ...] = ()


def branch_and_bound(
    model: Model, epsilon: Array, *, budget: int, without: Iterable[str] = (), progress: bool
) -> Outcome:
    """Run the rounds within the budget, and report the ε that they proved."""
    chosen = aids(without)
    space = Space(model, merge_parts="parts" in chosen and budget > LEAST_BUDGET_FOR_PARTS)
    search = Search(space, epsilon, budget, chosen)
    history, covered_bounds, interrupted = _run(search, progress)

    incumbents = search.state.incumbents
    open_bounds = search.state.undecided().lower_bounds
    factor = least_factor(open_bounds, incumbents, search.epsilon)
    if covered_bounds and len(incumbents.X) and not len(open_bounds) and not interrupted:
        targets = _lowest(covered_bounds) + search.epsilon
        incumbents = incumbents.take(fewest(incumbents.upper_bounds, targets, epsilon))
    X, F, factor_for_ties = _as_floats(space, incumbents, search.epsilon * factor, spare=epsilon * SLACK)
    proved = epsilon * factor * factor_for_ties

    if not len(X) and not len(open_bounds):
        stopped = "infeasible"
    elif (proved == epsilon).all():
        stopped = "finished"
    else:
        stopped = "interrupted" if interrupted else search.limit_reached or "precision"
    return Outcome(X, F, epsilon, proved, stopped, len(history), search.state.evaluations, tuple(history))


def _run(search: Search, progress: bool) -> tuple[list[Generation], list[Array], bool]:
    """The history; beyond two objectives, the lower bounds of the covered boxes; and: was it interrupted?"""
    history = []
    covered_bounds: list[Array] = []
    try:
        with progress_bar(search.budget, "evaluations", progress) as reached:
            for state in search.rounds():
                history.append(_record(search.space, state))
                if search.space.objectives > 2:
                    covered_bounds.append(state.examined.lower_bounds[np.isin(state.fates, (COVERED, CUT))])
                    if len(covered_bounds) == ROUNDS_BETWEEN_FILTERS:
                        covered_bounds = [_lowest(covered_bounds)]
                reached(state.evaluations)
    except KeyboardInterrupt:
        return history, covered_bounds, True
    return history, covered_bounds, False


def _lowest(lower_bounds: list[Array]) -> Array:
    """A point that covers these rows covers all the others too."""
    together = np.concatenate(lower_bounds)
    return together[frontier(together)]


@np.errstate(all="ignore")
def least_factor(lower_bounds: Array, incumbents: Incumbents, epsilon: Array) -> float:
    """A factor on ε at which these boxes are covered too: 1, or within 1 % of the least, or infinity."""
    uncovered = lower_bounds[~covered(lower_bounds, incumbents, epsilon)]
    if not len(uncovered):
        return 1.0
    # Bisect on the factor's logarithm. 2^high always covers every box, and 2^low never does.
    low = 0.0
    high = HIGHEST_POWER - np.log2(max(epsilon.max(), SMALLEST_BASE))
    if not covered(uncovered, incumbents, epsilon * 2**high).all():
        return np.inf
    while high - low > CLOSE_ENOUGH:
        middle = min(2 * low + 1, (low + high) / 2)  # small factors are the usual ones, so they come first
        still_open = ~covered(uncovered, incumbents, epsilon * 2**middle)
        if still_open.any():
            low = middle
            uncovered = uncovered[still_open]
        else:
            high = middle
    return float(2**high)


def _as_floats(space: Space, incumbents: Incumbents, used: Array, spare: Array) -> tuple[Array, Array, float]:
    """The points to return, their values in floating point, and a further factor on ε.

    Two incumbents whose bounds do not dominate each other may still do so as floats. The loser is dropped.
    The factor is nearly always 1, since the winner can take its place within the `spare` part of ε.
    """
    X = space.points(incumbents.X)
    if not len(X):
        return X, incumbents.upper_bounds, 1.0
    F = space.model.values(X)
    bounds = space.model.enclose(Boxes(X, X))
    stay = frontier(tied(F, bounds.lo, bounds.hi))
    if not np.isfinite(used).all():
        return X[stay], F[stay], 1.0
    # Every x that a dropped point covered has f(x) > its upper bound − used. Treat those x as one more box,
    # whose lower bound is raised by the spare part of ε, and see whether the points that stay cover it.
    left_behind = np.nextafter(incumbents.upper_bounds[~stay] - used + spare, -np.inf)
    return X[stay], F[stay], least_factor(left_behind, Incumbents(X[stay], bounds.hi[stay]), used)


def _record(space: Space, state: State) -> Generation:
    boxes = state.examined.boxes
    discarded = state.fates >= INFEASIBLE
    brief = Generation(
        examined=boxes.size,
        remaining=int((~discarded).sum()),
        evaluations=state.evaluations,
        boxes=None,
        discarded=None,
        X=None,
        counts=tuple(np.bincount(state.fates, minlength=len(FATES)).tolist()),
    )
    too_large = max(boxes.size, len(state.incumbents.X)) > LARGEST_RECORDED
    too_late = state.evaluations * len(space.model.lower) > MOST_RECORDED
    if too_large or too_late:
        return brief
    low, high = space.boxes(boxes)
    return brief._replace(
        boxes=Boxes(frozen(low), frozen(high)),
        discarded=frozen(discarded),
        X=frozen(space.points(state.incumbents.X)),
        fates=frozen(state.fates),
    )
