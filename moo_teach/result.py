"""What `solve` and `pareto_front` return."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from moo_teach import display
from moo_teach.alternatives import Alternatives, as_csv
from moo_teach.arrays import Array, frozen
from moo_teach.choosing import Front
from moo_teach.errors import MooTeachError
from moo_teach.problem import AnyProblem, Problem, objective_names
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class GridPlan(Protocol):
    """What a result shows of a grid method's plan. `moo_teach.plan` describes it."""

    @property
    def lipschitz(self) -> Array: ...
    @property
    def eta(self) -> float: ...
    @property
    def grid(self) -> Any: ...
    @property
    def beta(self) -> Fraction: ...
    @property
    def iterations(self) -> int: ...
    @property
    def evaluations(self) -> int: ...


@stored
@dataclass(frozen=True, repr=False, eq=False)
class Result(Alternatives, display.Report):
    """The trade-offs that a solver found, and what is guaranteed of them. It cannot be changed.

    Attributes
    ----------
    X : array
        The points: one row for each, and one column for each variable.
    F : array
        Their objective values. Maximised objectives are not negated. No row dominates another.
    guarantee : str
        What is proved, in words, with anything that it assumes. Always read it.
    guaranteed : bool
        If true, then with probability at least `confidence`: every row of X is feasible, no feasible point
        beats it by `epsilon` in every objective, and every feasible point has a row that is less than
        `epsilon` worse in each.
    confidence : float
        1 if the claim is certain, and 0 if nothing is claimed.
    epsilon : array
        The ε of that claim. It is larger than you asked for if branch and bound stopped early.
    stopped : str
        "finished" or "infeasible"; or why the run ended early: "budget", "memory", "precision" or
        "interrupted". An interrupted run keeps what it found.
    iterations, evaluations : int
        The work done. A grid method counts every draw, repeats included, though it calls a black box only
        once at each point. Branch and bound counts each point, each enclosure of a box, and each enclosure
        of a box's gradients. Supporting planes count their solves as iterations, and each point and each
        linear program as an evaluation.
    history : SearchHistory or tuple of Generation
        For a grid method: `.population(t)`, `.archive(t)` and `.last_change`. For branch and bound, one
        record for each round of its last run. Supporting planes keep none.
    plan : Plan or None
        A grid method's constants, grid and stopping time.
    method, reason : str
        The method that ran and, if `pareto_front` picked it, why.
    problem : Problem or BlackBox

    Examples
    --------
    >>> import moo_teach as mt
    >>> result = mt.solve(mt.problems.cantilever(), 0.1, "branch_and_bound")
    >>> result.guaranteed, result.stopped
    (True, 'finished')
    >>> width, height = result.X[result.choose(limits=[None, 1])]
    """

    problem: AnyProblem
    method: str
    X: Array
    F: Array
    epsilon: Array
    iterations: int
    evaluations: int
    confidence: float
    guarantee: str
    stopped: str
    history: Any
    plan: GridPlan | None = None
    reason: str = ""

    def __post_init__(self) -> None:
        for name in ("X", "F", "epsilon"):
            object.__setattr__(self, name, frozen(getattr(self, name)))

    @property
    def guaranteed(self) -> bool:
        """Is anything claimed? `guarantee` says what."""
        return self.confidence > 0

    def plot(self) -> "Figure":
        """Draw the points beside their objective values, and return the matplotlib figure.

        Examples
        --------
        >>> import moo_teach as mt
        >>> figure = mt.solve(mt.problems.pol(), 1, "branch_and_bound").plot()
        """
        from moo_teach.plots import plot_points  # only now: solving must not load matplotlib

        return plot_points(self.problem, self.X, self.F)

    def _front(self) -> Front:
        if not len(self.F):
            raise MooTeachError(f"There are no points to choose from. {self.guarantee}")
        signs = self.problem.model.signs
        return Front(self.F * signs, np.arange(len(self.F)), signs, objective_names(self.problem))

    def _as_csv(self) -> str:
        names = [*map(str, self.problem.variables), *self.problem.labels]
        return as_csv(names, np.hstack([self.X, self.F]).tolist())

    def _notes(self) -> list[str]:
        if not self.guaranteed:
            return []
        note = "The points cover the front, so one may stand in for a whole region of equally good x."
        return [f"{note} pareto_boxes encloses every region." if isinstance(self.problem, Problem) else note]

    def __repr__(self) -> str:
        lines = [
            f"{display.count(len(self.X), 'point')} from method '{self.method}', after "
            f"{display.count(self.iterations, 'iteration')} and "
            f"{display.count(self.evaluations, 'evaluation')}"
        ]
        if self.reason:
            lines.append(f"This method was picked because {self.reason}.")
        if self.plan is not None:
            lines.append(f"Plan: {self.plan}")
        return "\n".join([*lines, self.guarantee])
