"""Boxes that hold the whole Pareto set: only what is proved dominated or infeasible is discarded."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from moo_teach import arguments, display
from moo_teach.arguments import Numbers
from moo_teach.arrays import Array, frozen
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.model import Model
from moo_teach.certify.discard import dominated
from moo_teach.certify.search import AIDS, Search
from moo_teach.certify.space import Space
from moo_teach.problem import Problem, reduction_of, require_formulas, variable_names
from moo_teach.progress import progress_bar
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NARROWEST_STEP = 16  # the most that the widths shrink by between two searches
REASONS = {
    "budget": "the budget ran out",
    "memory": "it reached the limit on kept points and boxes",
    "precision": "floating-point precision ran out",
    "interrupted": "it was interrupted",
}


@stored
@dataclass(frozen=True, repr=False, eq=False)
class ParetoBoxes(display.Report):
    """What `pareto_boxes` returns. Every Pareto-optimal x lies in one of the boxes, which hold other x too.

    Attributes
    ----------
    low, high : array
        Box i reaches from `low[i]` to `high[i]`, with one column for each variable.
    width : array
        The widths that were asked for.
    stopped : str
        "finished", "infeasible", or why some boxes are wider than asked for: "budget", "memory",
        "precision" or "interrupted".
    evaluations : int
    problem : Problem

    Examples
    --------
    >>> import moo_teach as mt
    >>> found = mt.pareto_boxes(mt.problems.sch(), width=0.5)
    >>> found.stopped, bool((found.high - found.low <= 0.5).all())
    ('finished', True)
    """

    problem: Problem
    low: Array
    high: Array
    width: Array
    evaluations: int
    stopped: str

    def plot(self) -> "Figure":
        """Draw the boxes and the values at their centres, and return the matplotlib figure.

        Examples
        --------
        >>> import moo_teach as mt
        >>> figure = mt.pareto_boxes(mt.problems.pol(), width=0.5).plot()
        """
        from moo_teach.plots import plot_boxes  # only now: solving must not load matplotlib

        return plot_boxes(self.problem, self.low, self.high)

    def __repr__(self) -> str:
        headline = (
            f"{display.count(len(self.low), 'box')}, after {display.count(self.evaluations, 'evaluation')}"
        )
        if self.stopped == "infeasible":
            return f"{headline}\nProved: the problem is infeasible."
        if not len(self.low):
            return f"{headline}\nProved: no point is Pareto-optimal."
        widest = display.rounded_up((self.high - self.low).max(axis=0))
        claim = f"Guaranteed: they hold every Pareto-optimal point. No side exceeds {widest}."
        if self.stopped != "finished":
            claim += f" That is above your width: the search stopped early, because {REASONS[self.stopped]}."
        return f"{headline}\n{claim}"


def pareto_boxes(
    problem: Problem, width: Numbers, *, budget: int = 10_000_000, progress: bool = True
) -> ParetoBoxes:
    """Enclose the whole Pareto set in small boxes.

    `solve` finds points whose values are nearly optimal. This finds where every optimal design lies.

    Parameters
    ----------
    problem : Problem
    width : float or one for each variable
        The longest side that a box may have.
    budget : int, default 10,000,000
        The most evaluations to spend. The search also stops at 500,000 kept points, or when its finished
        boxes have 8 million coordinates.
    progress : bool, default True
        Show a bar once the run has lasted about a second.

    Returns
    -------
    ParetoBoxes
        Guaranteed: every Pareto-optimal point lies in one of the boxes. If the search stopped early, that
        still holds, but some boxes are wider than `width`.

    Examples
    --------
    >>> import moo_teach as mt
    >>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
    >>> boxes = mt.pareto_boxes(problem, width=0.01)
    >>> print(f"from {abs(boxes.low.min()):.1f} to {boxes.high.max():.1f}")
    from 0.0 to 2.0
    """
    require_formulas(problem, "pareto_boxes bounds the formulas over whole boxes")
    widths = variable_names(problem).positive(width, "width")
    budget = arguments.whole(budget, "budget", least=2)
    reduction = reduction_of(problem)
    searched_widths = widths.copy()
    searched_widths[list(reduction.sets)] = 0.5  # a set's column holds a whole number
    evaluations = 0
    while True:
        found, stopped, spent = _enclose_set(reduction.model, searched_widths, budget - evaluations, progress)
        evaluations += spent
        boxes = reduction.boxes(found)
        too_wide_by = ((boxes.high - boxes.low) / widths).max(initial=0)
        if too_wide_by <= 1 or stopped != "finished":
            break
        stopped = "budget"
        if budget - evaluations < 2 * spent:
            break
        # A variable that an equality determines is not halved itself, so the others must be narrower.
        searched_widths /= min(max(too_wide_by, 2), NARROWEST_STEP)
    return ParetoBoxes(
        problem=problem,
        low=frozen(boxes.low),
        high=frozen(boxes.high),
        width=widths,
        evaluations=evaluations,
        stopped=stopped,
    )


def _enclose_set(model: Model, widths: Array, budget: int, progress: bool) -> tuple[Boxes, str, int]:
    """The boxes, why the search stopped, and its evaluations."""
    boxes, useless, stopped, evaluations = _search(model, widths, budget, progress)
    boxes = boxes.take(~useless)
    boxes = _sorted_without_repeats(boxes)
    if stopped != "infeasible" and (boxes.high - boxes.low <= widths).all():
        stopped = "finished"
    return boxes, stopped, evaluations


def _search(model: Model, widths: Array, budget: int, progress: bool) -> tuple[Boxes, Array, str, int]:
    """The undecided boxes, which of them are dominated, why the rounds ended, and the evaluations.

    Nothing else of the search outlives this call, so its queues are freed before the boxes are copied again.
    """
    space = Space(model, merge_parts=False)
    space.widths = model.upper - model.lower  # an unused variable is divided too
    search = Search(space, np.zeros(space.objectives), budget, frozenset(AIDS), widths)
    try:
        with progress_bar(budget, "evaluations", progress) as reached:
            for state in search.rounds():
                reached(state.evaluations)
        stopped = search.limit_reached or "precision"
    except KeyboardInterrupt:
        stopped = "interrupted"

    incumbents = search.state.incumbents
    boxes, lower_bounds = search.state.undecided()
    useless = dominated(lower_bounds, incumbents)  # later incumbents may dominate earlier boxes
    if not boxes.size and not len(incumbents.X):
        stopped = "infeasible"
    return boxes, useless, stopped, search.state.evaluations


def _sorted_without_repeats(boxes: Boxes) -> Boxes:
    """The boxes in order of their lower corners. Neighbours are often flattened onto one face.

    `splitting.distinct` is quicker on one batch, but it copies the boxes several times.
    """
    columns = [*boxes.low.T, *boxes.high.T]
    order = np.lexsort(columns[::-1])
    is_new = np.zeros(boxes.size, dtype=bool)
    is_new[:1] = True
    for column in columns:
        in_order = column[order]
        is_new[1:] |= in_order[1:] != in_order[:-1]
    return boxes.take(order[is_new])
