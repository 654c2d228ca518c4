"""The front of a convex problem: run the search for planes, and check its certificate from the start."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.certify.outcome import Outcome
from moo_teach.comparing import frontier
from moo_teach.convex.corners import open_corners
from moo_teach.convex.relaxation import Relaxation
from moo_teach.convex.search import LimitReached, PlaneSearch
from moo_teach.front.tolerance import Tolerance
from moo_teach.progress import progress_bar

MOST_RESCALINGS = 6  # of the front's ends, each time in the units that the last ones gave
SETTLED = 2  # the units have settled once they change by less than this factor
COARSE = 10  # beyond two objectives the ends do not give the ranges, so a front this much coarser comes first
STEEPEST = 1e5  # the search's own points never trade off more steeply, so a steeper end is a stray
SPARE = 2.0**-12  # of ε: left for points that tie, of which only one is returned
TOO_WIDE = 1.05  # a tolerance may exceed the share that was asked for by this factor


def _close_in(search: PlaneSearch, tolerance: Tolerance, targets: list[Array]) -> None:
    """Run the search. The last entry of `targets` is always the ε that it is working towards."""

    def wanted() -> Array:
        return tolerance.for_front(search.incumbents.upper_bounds, STEEPEST)

    for _ in range(MOST_RESCALINGS):
        search.find_ends(targets[-1])
        if not len(search.incumbents.X):
            raise LimitReached("precision")
        targets.append(wanted())
        if (np.abs(np.log(targets[-1] / targets[-2])) < np.log(SETTLED)).all() and search.solves > 2 * len(
            wanted()
        ):
            break
    if len(targets[-1]) > 2 and tolerance.shares.any():
        search.cover(COARSE * targets[-1])
        targets.append(wanted())
    search.cover(targets[-1] * (1 - SPARE))
    while (targets[-1] > TOO_WIDE * wanted()).any():  # better points have shortened the front
        targets.append(np.minimum(targets[-1], wanted()))
        search.cover(targets[-1] * (1 - SPARE))


@np.errstate(all="ignore")
def by_planes(relaxation: Relaxation, tolerance: Tolerance, budget: int, progress: bool) -> Outcome:
    model = relaxation.model
    targets = [tolerance.for_front(np.empty((0, len(model.signs))))]
    limit = "precision"
    with progress_bar(budget, "evaluations", progress) as reached:
        search = PlaneSearch(relaxation, budget, reached)
        try:
            if search.find_inside():
                _close_in(search, tolerance, targets)
            else:
                limit = "infeasible"
        except LimitReached as reason:
            (limit,) = reason.args
        except KeyboardInterrupt:
            limit = "interrupted"

    # The claim rests on this check alone: the corners of the points returned, held against the proved cuts.
    # No point's upper bounds are below another's, so coverage makes each point ε-efficient too.
    asked = targets[-1]
    F = model.values(search.incumbents.X)
    returned = frontier(F) if len(F) else np.zeros(0, dtype=bool)
    incumbents = search.incumbents.take(returned)
    depths = search.cuts.depths(open_corners(incumbents.upper_bounds, search.cuts, asked), asked)
    proved = asked * depths.max() * (1 + SPARE) if len(depths) else asked
    return Outcome(
        X=incumbents.X,
        F=F[returned],
        asked=asked,
        proved=asked if limit == "infeasible" else proved,
        stopped=limit if len(depths) else "finished",
        iterations=search.solves,
        evaluations=search.evaluations,
    )
