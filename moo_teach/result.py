"""What `solve` and `pareto_front` return."""

import csv
import io
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, overload

import numpy as np

from moo_teach import choosing, display
from moo_teach.arguments import Numbers
from moo_teach.arrays import Array, frozen
from moo_teach.errors import MooTeachError
from moo_teach.problem import Problem
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMULA_STARTS = tuple("=+-@\t\r")  # a spreadsheet would run a cell that starts with one of these


def points_as_csv(problem: Problem, X: Array, F: Array) -> str:
    names = [*map(str, problem.variables), *problem.labels]
    header = ["'" + name if name.startswith(FORMULA_STARTS) else name for name in names]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *np.hstack([X, F]).tolist()])
    return text.getvalue()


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
class Result(display.Report):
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
        The work done. A grid method counts every draw, repeats included. Branch and bound counts each
        point, each enclosure of a box, and each enclosure of a box's gradients. Supporting planes count
        their solves as iterations, and each point and each linear program as an evaluation.
    history : SearchHistory or tuple of Generation
        For a grid method: `.population(t)`, `.archive(t)` and `.last_change`. For branch and bound, one
        record for each round of its last run. Supporting planes keep none.
    plan : Plan or None
        A grid method's constants, grid and stopping time.
    method, reason : str
        The method that ran and, if `pareto_front` picked it, why.
    problem : Problem

    Examples
    --------
    >>> import moo_teach as mt
    >>> result = mt.solve(mt.problems.cantilever(), 0.1, "branch_and_bound")
    >>> result.guaranteed, result.stopped
    (True, 'finished')
    >>> width, height = result.X[result.choose(limits=[None, 1])]
    """

    problem: Problem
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

    def _minimised(self) -> Array:
        if not len(self.F):
            raise MooTeachError(f"There are no points to choose from. {self.guarantee}")
        return self.F * self.problem.model.signs

    @property
    def ideal(self) -> Array:
        """The best value of each objective among the points. With a guarantee, the true one is within ε."""
        return self._minimised().min(axis=0) * self.problem.model.signs + 0.0

    @property
    def nadir(self) -> Array:
        """The worst value of each objective among the points: only an estimate of the true front's."""
        return self._minimised().max(axis=0) * self.problem.model.signs + 0.0

    def choose(
        self,
        *,
        weights: Numbers | None = None,
        limits: Sequence[float | None] | Mapping[str, float | None] | None = None,
        aspiration: Numbers | None = None,
    ) -> int:
        """Pick one of the points by a rule. Give exactly one rule, with a value for each objective.

        Parameters
        ----------
        weights : list of float
            Pick the best weighted sum. No weight is negative, even for a maximised objective.
        limits : list of float, with one None
            Among the points that meet these limits, pick the best in the objective marked None.
        aspiration : list of float
            The values that you wish for. Each point falls furthest short of them in one objective,
            measured as a share of that objective's range. Pick the point for which that is least.

        Returns
        -------
        int
            The chosen point's row in `X` and `F`. With a guarantee, it is nearly the best of all feasible
            points by that rule: docs/guarantees.md says how nearly.

        Examples
        --------
        >>> import moo_teach as mt
        >>> problem = mt.Problem(["x^2", "(x - 2)^2"], bounds={"x": (-4, 6)})
        >>> result = mt.solve(problem, 0.001, "branch_and_bound")
        >>> result.X[result.choose(weights=[1, 1])].round(1).tolist()
        [1.0]
        >>> result.X[result.choose(limits=[None, 0.25])].round(1).tolist()
        [1.5]
        """
        rules = {"weights": weights, "limits": limits, "aspiration": aspiration}
        given = [name for name, values in rules.items() if values is not None]
        if len(given) != 1:
            raise MooTeachError("Give exactly one of weights=, limits= and aspiration=.")
        return choosing.choose(self.problem, self._minimised(), given[0], rules[given[0]])

    @overload
    def to_csv(self, path: None = None) -> str: ...
    @overload
    def to_csv(self, path: str | os.PathLike[str]) -> None: ...
    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Give the points as CSV in full precision: a header, then the variables and the objectives.

        Parameters
        ----------
        path : str or Path, optional
            The file to write, in UTF-8. Without it, the text is returned.

        Examples
        --------
        >>> import moo_teach as mt
        >>> print(mt.solve(mt.Problem(["x", "1 - x"], {"x": (0, 1)}), 0.6, "exhaustive").to_csv(), end="")
        x,f1,f2
        0.0,0.0,1.0
        1.0,1.0,0.0
        """
        text = points_as_csv(self.problem, self.X, self.F)
        if path is None:
            return text
        try:
            Path(path).write_text(text, encoding="utf-8", newline="")
        except (OSError, TypeError, ValueError) as error:
            raise MooTeachError(
                f"Cannot write to {path}: {error}. Give a file in a folder that exists."
            ) from None
        return None

    def _notes(self) -> list[str]:
        if not self.guaranteed:
            return []
        return [
            "The points cover the front, so one may stand in for a whole region of equally good x. "
            "pareto_boxes encloses every region."
        ]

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
