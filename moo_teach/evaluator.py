"""All that CPOS, NSGA-II and the drawing of populations ask of a problem: its box, and values at points.

A `Problem`'s model offers this and much more. A `BlackBox`'s model offers this alone.
"""

from collections.abc import Sequence
from typing import Any, Protocol

from numpy.typing import ArrayLike

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError


class Evaluator(Protocol):
    lower: Array
    upper: Array
    integers: Array  # one flag for each variable

    @property
    def constraints(self) -> Sequence[Any]: ...

    @property
    def signs(self) -> Array:
        """For each objective: −1 if it is maximised, and otherwise 1."""

    def values(self, X: Array) -> Array:
        """(points, objectives), with the maximised ones negated."""

    def excess(self, X: Array) -> Array:
        """(points, constraints): positive where a constraint fails."""

    def satisfies(self, X: Array) -> Array:
        """Does each point meet the constraints?"""


def as_rows(X: ArrayLike, variables: int) -> Array:
    """X as one row for each point. A flat list is one point, or many if there is one variable."""
    table = arguments.table(X, "X")
    if table.ndim < 2 and (variables == 1 or table.size in (0, variables)):
        return table.reshape(-1, variables)
    if table.ndim != 2 or table.shape[1] != variables:
        raise MooTeachError(
            f"X has shape {table.shape}. "
            f"Give one row for each point and one column for each variable: (points, {variables})."
        )
    return table
