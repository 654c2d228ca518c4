"""A problem whose objectives are a Python function."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from moo_teach import arguments
from moo_teach.arguments import Sense
from moo_teach.arrays import Array, frozen
from moo_teach.blackbox.function import FunctionModel
from moo_teach.errors import MooTeachError
from moo_teach.evaluator import as_rows
from moo_teach.formula.bounds import by_variable
from moo_teach.formula.statement import constant_range
from moo_teach.labelled import Names, Points, as_names, has_labels, numbered
from moo_teach.stored import stored


@stored
class BlackBox:
    """Objectives that a Python function computes, such as a simulation, to be optimised over a box.

    `nsga2`, `cpos` and `sampled_lipschitz_estimate` take it. So do `plan` and the grid methods of `solve`,
    if you give them `lipschitz=`. Nothing can be proved from values alone, so a grid method's guarantee
    rests on your constants, and takes the function's values as exact.

    Parameters
    ----------
    function : callable
        It gets one point, as an array with an entry for each variable. It returns one finite number for
        each objective: in a list, or in a dictionary under their labels. The same point must always give
        the same values, so seed any random numbers inside it.
    bounds : dict or list of pairs
        Each variable's name with its finite (low, high), in the order in which the function gets them.
        A list of pairs names the variables x1, x2, … There are no constraints and no whole variables.
    maximize : bool or list of bool, default False
        One flag for all objectives, or one for each.
    labels : list of str, optional
        The objectives' names. Without them, the first call that needs them evaluates the function once, at
        the lower bounds. They are then the keys of its answer, or f1, f2, …
    vectorized : bool, default False
        If true, the function gets up to 1,024 points as the rows of an array, and returns a row for each.

    Attributes
    ----------
    function, vectorized
        As they were given.
    variables : tuple of str
    lower, upper : array
    labels, maximize : tuple
        One entry for each objective.

    Notes
    -----
    A grid run calls the function at most once at each grid point, and nowhere else. An interrupted run keeps
    what it has found. A black box and its results can be pickled if the function can, which a lambda cannot.

    Examples
    --------
    >>> import moo_teach as mt
    >>> def distances(point):
    ...     (x,) = point
    ...     return [abs(x), abs(x - 2)]
    >>> road = mt.BlackBox(distances, {"x": (-4, 6)})
    >>> result = mt.solve(road, epsilon=0.6, method="exhaustive", lipschitz=1, divisions=10)
    >>> result.X.tolist(), result.evaluations, result.guaranteed
    ([[0.0], [1.0], [2.0]], 11, True)

    `nsga2` returns bare points. Put them into a `Table`, which has `choose`, `plot` and `to_csv`.

    >>> X = mt.nsga2(road, population=20, generations=20, seed=0)
    >>> F = road.evaluate(X)
    >>> designs = mt.Table({"x": X[:, 0], "home": F[:, 0], "work": F[:, 1]}, minimize=["home", "work"])
    >>> row = designs.choose(limits={"home": 1, "work": None})
    >>> X[row].round().tolist()
    [1.0]
    """

    def __init__(
        self,
        function: Callable[[Array], Any],
        bounds: Mapping[str, Sequence[float | str]] | Sequence[Sequence[float | str]] | Array,
        maximize: Sense = False,
        *,
        labels: Sequence[str] | None = None,
        vectorized: bool = False,
    ) -> None:
        _require_a_function_of_one_array(function)
        if not isinstance(vectorized, bool | np.bool_):
            raise MooTeachError(f"vectorized must be True or False, but is {arguments.shown(vectorized)}.")
        sides = by_variable(bounds)
        self.function = function
        self.vectorized = bool(vectorized)
        self.variables = as_names(sides)
        ends = np.array([_finite_ends(name, side) for name, side in zip(self.variables, sides.values())])
        self.lower = frozen(ends[:, 0])
        self.upper = frozen(ends[:, 1])
        self.constraints = ()
        self.model = FunctionModel(
            function,
            variables=self.variables,
            lower=self.lower,
            upper=self.upper,
            maximize=maximize,
            labels=_labels(labels),
            vectorized=self.vectorized,
        )

    @property
    def labels(self) -> tuple[str, ...]:
        """The objectives' names."""
        return self.model.objective_names().names

    @property
    def maximize(self) -> tuple[bool, ...]:
        """For each objective: is it to be made large?"""
        return tuple((self.model.signs < 0).tolist())

    @property
    def definition(self) -> dict[str, Any]:
        """The arguments that make it again."""
        return {
            "function": self.function,
            "bounds": dict(zip(self.variables, zip(self.lower.tolist(), self.upper.tolist()))),
            "maximize": self.model.maximize,
            "labels": self.model.names and self.model.names.names,
            "vectorized": self.vectorized,
        }

    def evaluate(self, X: Points) -> Array:
        """Call the function at some points, and check what it returns.

        Parameters
        ----------
        X : table
            One row for each point and one column for each variable. A flat list is one point, or many
            points if there is one variable.

        Returns
        -------
        array
            One row for each point and one column for each objective. Maximised objectives are not negated.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.BlackBox(lambda x: [x[0] + x[1], x[0] * x[1]], [(0, 5), (0, 5)]).evaluate([2, 3]).tolist()
        [[5.0, 6.0]]
        """
        minimised = self.model.values(self._rows(X))
        return minimised * self.model.signs + 0.0  # adding 0 turns −0 into 0

    def feasible(self, X: Points) -> Array:
        """Say of each point whether it is within the bounds.

        Parameters
        ----------
        X : table
            One row for each point and one column for each variable.

        Returns
        -------
        array of bool

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.BlackBox(abs, {"x": (0, 1)}).feasible([0.5, 2]).tolist()
        [True, False]
        """
        rows = self._rows(X)
        return np.asarray(((self.lower <= rows) & (rows <= self.upper)).all(axis=1))

    def _rows(self, X: Any) -> Array:
        if has_labels(X):
            X = names_of_variables(self).table(X, "X")
        return as_rows(X, len(self.variables))

    def __repr__(self) -> str:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        lines = [f"A black box, computed by {name}"]
        if self.model.names is not None:  # printing is not worth an evaluation
            for label, maximised in zip(self.labels, self.maximize):
                lines.append(f"{'maximise' if maximised else 'minimise'} {label}")
        sides = [f"{low:g} ≤ {x} ≤ {high:g}" for x, low, high in zip(self.variables, self.lower, self.upper)]
        return "\n".join([*lines, "over " + ", ".join(sides)])


def names_of_variables(box: BlackBox) -> Names:
    labels = box.model.names.names if box.model.names else ()
    others = [name for name in (*labels, *numbered(max(len(labels), 1))) if name not in box.variables]
    return Names("variable", box.variables, others=tuple(others))


def _require_a_function_of_one_array(function: Any) -> None:
    first = function[0] if isinstance(function, list | tuple) and function else function
    if isinstance(first, str | sp.Basic):
        raise MooTeachError("A BlackBox takes a Python function. For formulas, use Problem: it proves more.")
    if not callable(function):
        raise MooTeachError(
            f"A BlackBox takes one function, but got {arguments.shown(function)}. Pass it without calling "
            "it. To join several, write: lambda x: [f(x), g(x)]"
        )
    try:
        inspect.signature(function).bind("the point")
    except ValueError:  # some functions that are written in C do not tell their parameters
        pass
    except TypeError:
        raise MooTeachError(
            "The function must take one argument: the point, as an array. "
            "If it takes the variables one by one, pass: lambda x: function(*x)"
        ) from None


def _finite_ends(name: str, given: Any) -> tuple[float, float]:
    side = constant_range(name, given)
    if side.values or side.low is None or side.high is None:
        raise MooTeachError(f"In a BlackBox, the bounds of {name} must be two finite numbers (low, high).")
    return float(side.low), float(side.high)


def _labels(given: Any) -> tuple[str, ...] | None:
    if given is None:
        return None
    labels = [given] if isinstance(given, str) else given
    if not np.iterable(labels) or isinstance(labels, set | Mapping) or not (names := as_names(labels)):
        raise MooTeachError("labels must list a name for each objective, such as ['cost', 'weight'].")
    return names
