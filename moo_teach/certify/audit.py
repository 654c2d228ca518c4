"""How far from Pareto-optimal are these points? A proved bracket for each, wherever they came from.

`gap_search.py` holds the search, and says why it is valid.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from moo_teach import arguments, display
from moo_teach.arguments import Numbers
from moo_teach.arrays import Array, frozen
from moo_teach.certify.gap_search import GapSearch
from moo_teach.certify.space import LEAST_BUDGET_FOR_PARTS, Space
from moo_teach.errors import MooTeachError
from moo_teach.problem import Points, Problem, objective_names, read_points, reduction_of, require_formulas
from moo_teach.progress import progress_bar
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROUNDING_OF_A_WIDTH = 1e-9  # a bracket may exceed its tolerance by this share and still count as closed


@stored
@dataclass(frozen=True, repr=False, eq=False)
class Audit(display.Report):
    """What `audit` returns: for each point, a proved bracket on its gap.

    The gap of a point is the most that one feasible rival improves on it in every objective at once.
    A point is ε-efficient for every ε above its `upper`, in the units of `scale`.

    Attributes
    ----------
    lower, upper : array
        The gap of row j is at least `lower[j]` and at most `upper[j]`.
    witness : array
        Row j is a feasible point that improves on row j of X by `lower[j]`.
    misses : array
        0 for a feasible row. Otherwise the most by which it breaks a constraint or a bound. Such a row may be
        slightly better than any feasible point, so for it a `lower` of 0 proves nothing.
    converged : bool
        False if some bracket is wider than the tolerance. It is valid all the same.
    evaluations : int
        The work done: one for each point, each enclosure of a box, and each of a box's gradients.

    Examples
    --------
    >>> import moo_teach as mt
    >>> report = mt.audit(mt.problems.sch(), [3], tolerance=1e-4)
    >>> report.witness.round(2).tolist(), report.converged
    ([[2.0]], True)
    """

    lower: Array
    upper: Array
    witness: Array
    converged: bool
    evaluations: int
    misses: Array = field(default_factory=lambda: frozen(np.zeros(0)))  # version 0.2 did not store it

    def plot(self) -> "Figure":
        """Draw the brackets, best first, and return the matplotlib figure.

        Examples
        --------
        >>> import moo_teach as mt
        >>> figure = mt.audit(mt.problems.sch(), [1, 3, 4]).plot()
        """
        from moo_teach.plots import plot_audit  # only now: solving must not load matplotlib

        return plot_audit(self.lower, self.upper)

    def __repr__(self) -> str:
        points = display.count(len(self.lower), "point")
        lines = [
            f"Audit of {points}, with {display.count(self.evaluations, 'evaluation')}",
            "Proved: the worst can be improved in every objective at once by at least "
            f"{display.rounded_down(self.lower.max())} and at most {display.rounded_up(self.upper.max())}.",
        ]
        if self.misses.any():
            rows = display.count(int(np.count_nonzero(self.misses)), "row")
            most = display.rounded_up(self.misses.max(), 2)
            lines.append(f"Judged though not quite feasible: {rows}, off by up to {most}, as after rounding.")
        if not self.converged:
            lines.append("The search stopped early, so the brackets are wider than asked for.")
        return "\n".join(lines)


@np.errstate(all="ignore")
def audit(
    problem: Problem,
    X: Points,
    tolerance: float | None = None,
    *,
    scale: Numbers = 1.0,
    budget: int = 5_000_000,
) -> Audit:
    """Prove how much each of some points can be improved in every objective at once.

    The points may come from anywhere, such as NSGA-II or a table in a paper.

    Parameters
    ----------
    problem : Problem
    X : table
        Feasible points: one row for each, and one column for each variable. It may be the path of a CSV
        file. A row is judged too if rounding it to eight digits can explain why it is not feasible.
    tolerance : float, optional
        How wide a bracket may be. The default is 0.1 % of the gap plus the front's shortest side.
    scale : float or one for each objective, default 1
        The unit in which each objective is measured.
    budget : int, default 5,000,000
        The most evaluations to spend. If they run out, the brackets are wider, and still proved.

    Returns
    -------
    Audit
        Guaranteed: no feasible point improves on row j by more than `upper[j]` in every objective, and
        `witness[j]` does so by `lower[j]`. A gap of 0 allows a rival that is better in some objectives and
        equal in the rest. Nothing is claimed about whether the points cover the front.

    Examples
    --------
    x = 1 is Pareto-optimal, and x = 3 can be improved by 1 in both objectives.

    >>> import moo_teach as mt
    >>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
    >>> report = mt.audit(problem, [[1], [3]], tolerance=1e-4)
    >>> report.lower.round(3).tolist(), report.upper.round(3).tolist()
    ([0.0, 1.0], [0.0, 1.0])
    """
    require_formulas(problem, "audit bounds the formulas over whole boxes")
    points, misses = _nearly_feasible_points(problem, X)
    units = objective_names(problem).positive(scale, "scale")
    if tolerance is not None:
        tolerance = arguments.positive(tolerance, "tolerance")
    budget = arguments.whole(budget, "budget", least=2)

    reduction = reduction_of(problem)
    space = Space(reduction.model, merge_parts=budget > LEAST_BUDGET_FOR_PARTS)
    search = GapSearch(space, reduction.coordinates(points), units, tolerance, budget)
    with suppress(KeyboardInterrupt), progress_bar(budget, "evaluations", False) as reached:
        for evaluations in search.rounds():
            reached(evaluations)
    upper = search.upper()
    closed = upper - search.lower <= search.allowed_width * (1 + ROUNDING_OF_A_WIDTH)
    return Audit(
        lower=frozen(search.lower),
        upper=frozen(upper),
        witness=frozen(reduction.points(search.witness)),
        converged=bool(closed.all()),
        evaluations=search.evaluations,
        misses=frozen(misses),
    )


def _nearly_feasible_points(problem: Problem, given: Points) -> tuple[Array, Array]:
    """The rows, moved back if rounding carried them out of the bounds, and how far each is infeasible."""
    X = read_points(problem, given)
    if not len(X):
        raise MooTeachError("X has no rows. Give at least one point to audit.")
    misses = reduction_of(problem).misses(X)
    if np.isinf(misses).any():
        row = int(misses.argmax())
        if ((problem.lower > X[row]) | (problem.upper < X[row])).any():
            raise MooTeachError(
                f"Row {row} of X, {X[row].tolist()}, lies outside the bounds. "
                "Check the order of the columns, "
                "or use np.clip(X, problem.lower, problem.upper)."
            )
        raise MooTeachError(
            f"Row {row} of X, {X[row].tolist()}, is infeasible: it breaks a constraint by more than "
            "rounding can explain, or is not whole where it must be. Audit X[problem.feasible(X)]."
        )
    X = np.clip(X, problem.lower, problem.upper)
    undefined = np.isnan(problem.evaluate(X)).any(axis=1)
    if undefined.any():
        raise MooTeachError(
            f"An objective is undefined at row {undefined.argmax()} of X. Leave that row out."
        )
    return X, misses
