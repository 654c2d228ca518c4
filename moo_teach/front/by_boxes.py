"""The front of any problem: run branch and bound until the tolerance fits the front, and thin its points."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.model import Model
from moo_teach.certify.branch_and_bound import branch_and_bound
from moo_teach.certify.outcome import Outcome
from moo_teach.certify.thinning import fewest_on_a_curve
from moo_teach.front.tolerance import Tolerance

FIRST_BUDGET = 6000  # evaluations of the first run, which only has to show roughly where the front is
GROWTH = 12  # each further run may spend so many times as much, so the earlier ones cost little in all
MOST_RUNS = 12
GENTLEST_TAIL = 0.01  # an end is a tail if its gain is below the share asked for, and below this
SEARCHED = 0.65  # in two objectives, the share of ε that the search uses. Thinning its points uses the rest
TOO_WIDE = 1.05  # a search's tolerance may exceed the one that was asked for by this factor
SPARE = 1e-9  # of ε, for the rounding in adding those two parts


def _thinned(model: Model, found: Outcome, epsilon: Array, ends: Array) -> Outcome:
    """Fewer points, for an ε that is no smaller than the one proved.

    Every feasible x has a point z with f(z) < f(x) + proved. If a chosen point is less than ε − proved
    worse than z, it covers x. The chosen points are among the old ones, so they stay ε-efficient.
    """
    spare = (epsilon - found.proved) - SPARE * epsilon
    chosen = np.ones(len(found.X), dtype=bool)
    if len(epsilon) == 2 and (spare > 0).all():
        values = model.enclose(Boxes(found.X, found.X).widened(model.feasible_set.edges))
        chosen = fewest_on_a_curve(values.hi, targets=values.lo + spare)
        chosen[ends] = True  # users look for each objective's best design
    return found._replace(
        X=found.X[chosen], F=found.F[chosen], asked=epsilon, proved=epsilon, stopped="finished"
    )


def by_boxes(model: Model, tolerance: Tolerance, budget: int, progress: bool) -> Outcome:
    """A share of a range needs the front, and the front needs an ε. So each run gives the next its ε."""
    objectives = len(model.signs)
    share = SEARCHED if objectives == 2 else 1.0
    steepest = 1 / float(tolerance.shares[tolerance.shares > 0].min(initial=GENTLEST_TAIL))
    epsilon = tolerance.for_front(np.empty((0, objectives)))
    allowed = FIRST_BUDGET if tolerance.shares.any() else budget
    spent = 0
    for _ in range(MOST_RUNS):
        left = budget - spent
        is_last = left < 2 * allowed
        found = branch_and_bound(
            model, share * epsilon, budget=left if is_last else allowed, progress=progress
        )
        spent += found.evaluations
        found = found._replace(evaluations=spent, asked=epsilon)
        if found.stopped == "infeasible":
            return found._replace(proved=epsilon)
        epsilon = tolerance.for_front(found.F, steepest)
        within = found.proved * (1 + 2 * SPARE) <= epsilon
        if objectives != 2 and found.stopped == "finished":
            within |= (tolerance.shares == 0) | (found.proved <= TOO_WIDE * epsilon)
        if len(found.X) and within.all():
            main_part = np.flatnonzero(tolerance.without_tails(found.F, steepest))
            ends = main_part[found.F[main_part].argmin(axis=0)]
            return _thinned(model, found, np.maximum(epsilon, found.proved), ends)
        if is_last or budget - spent < FIRST_BUDGET or found.stopped in ("interrupted", "memory"):
            break
        if found.stopped != "finished":
            allowed *= GROWTH
    stopped = "budget" if found.stopped == "finished" else found.stopped
    return found._replace(asked=epsilon, proved=np.maximum(found.proved, epsilon), stopped=stopped)
