"""What is being solved: objectives on a box, perhaps with constraints and whole-numbered variables."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from moo_teach import arguments, display
from moo_teach.arguments import Sense
from moo_teach.arrays import Array, frozen
from moo_teach.calculus.model import Model
from moo_teach.calculus.translate import to_sympy
from moo_teach.errors import MooTeachError
from moo_teach.formula.statement import Statement, heading_of, listed
from moo_teach.labelled import Names, as_names, labels_of
from moo_teach.stored import stored

Name: TypeAlias = str | sp.Symbol
Formula: TypeAlias = str | sp.Expr | float | Fraction
Bounds: TypeAlias = Mapping[Name, Sequence[Formula]] | Sequence[Sequence[Formula]]
Constraint: TypeAlias = str | sp.Rel | sp.And
Points: TypeAlias = ArrayLike | Mapping[str, ArrayLike]  # a data frame is one too


@stored
class Problem:
    """Objectives to be minimised or maximised over a box, perhaps under constraints.

    Formulas are text such as "2x^2 - sin(y)", or SymPy expressions. Text is never executed.
    Pass the problem to `solve` to find its trade-offs.

    Parameters
    ----------
    objectives : formula or list of formulas
        What is to be made small, or large.
    bounds : dict or list of pairs
        Each variable's name with its (low, high). Their order is the order of the columns of X.
        A list of pairs names the variables x1, x2, …
    maximize : bool or list of bool, default False
        One flag for all objectives, or one for each.
    labels : list of str, optional
        The objectives' names in plots and files. The default is f1, f2, …
    where : dict, optional
        Names for numbers and for parts of formulas, such as {"A": "pi r^2"}. A list c names c1, c2, …
    constraints : str or list, optional
        Inequalities such as "x + y <= 1" or "0 < x/y <= 2". A point at which one of them is undefined is
        infeasible. The branch-and-bound method of `solve` gives a guarantee under constraints; the grid
        methods do not.
    integers : name or list of names, optional
        The variables that take whole numbers only.

    Attributes
    ----------
    objectives, constraints, variables, integers : tuple
        As SymPy formulas and symbols, with named parts and sums spelt out.
    lower, upper : array
        The bounds.
    labels, maximize : tuple
        One entry for each objective.

    Notes
    -----
    Wherever a call takes a value for each variable or objective, it also takes a dictionary, a series or a
    data frame that carries their names.

    Examples
    --------
    >>> import moo_teach as mt
    >>> can = mt.Problem(
    ...     ["2 pi r (r + h)", "volume"],
    ...     bounds={"r": (1, 5), "h": (1, 10)},
    ...     maximize=[False, True],
    ...     where={"volume": "pi r^2 h"},
    ...     constraints="h <= 3r",
    ... )
    >>> can.evaluate([[1, 2]]).round(2).tolist()
    [[18.85, 6.28]]
    >>> can.feasible([[1, 2], [1, 4]]).tolist()
    [True, False]
    """

    def __init__(
        self,
        objectives: Formula | Iterable[Formula],
        bounds: Bounds,
        maximize: Sense = False,
        *,
        labels: Sequence[str] | None = None,
        where: Mapping[Name, Formula | Sequence[Formula]] | None = None,
        constraints: Constraint | Iterable[Constraint] | None = None,
        integers: Name | Iterable[Name] | None = None,
    ) -> None:
        statement = Statement(bounds, where)
        self._statement = statement
        self.variables = statement.variables
        goals = listed(objectives, "objectives")
        if not goals:
            raise MooTeachError("There are no objectives. Give a list of formulas, such as ['x^2', '1 - x'].")
        if labels is None:
            labels = _numbered(len(goals))
        self.labels = as_names(arguments.one_each(labels, len(goals), "labels", "objective"))
        names = _objective_names(self.labels, goals, statement, as_names(labels_of(objectives)))
        self.maximize: tuple[bool, ...] = tuple((names.signs(maximize, len(goals)) < 0).tolist())

        self.objectives = tuple(statement.objective(f, f"Objective f{i}") for i, f in enumerate(goals, 1))
        rules = listed(constraints, "constraints")
        relations = []
        for number, rule in enumerate(rules, 1):
            relations += statement.constraint(rule, f"Constraint {number}")
        self.constraints = tuple(relations)

        typed_bounds = list(statement.bounds.values())
        self.lower = frozen(np.array([float(low) for low, _ in typed_bounds]))
        self.upper = frozen(np.array([float(high) for _, high in typed_bounds]))
        is_whole = statement.integers(integers)
        self.integers = tuple(x for x, whole in zip(self.variables, is_whole) if whole)
        self.model = Model(
            objectives=self.objectives,
            maximize=self.maximize,
            constraints=self.constraints,
            variables=self.variables,
            integers=is_whole,
            lower=self.lower,
            upper=self.upper,
            typed_bounds=typed_bounds,
        )
        self.definition: dict[str, Any] = {  # the arguments that make it again
            "objectives": goals,
            "bounds": statement.bounds,
            "maximize": self.maximize,
            "labels": self.labels,
            "where": statement.where,
            "constraints": rules,
            "integers": self.integers,
        }

    def feasible(self, X: Points) -> Array:
        """Say of each point whether it meets the bounds and the constraints, and is whole if it must be.

        Parameters
        ----------
        X : table
            One row for each point and one column for each variable.

        Returns
        -------
        array of bool
            One flag for each row. A point within rounding of a boundary gets the benefit of the doubt.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.Problem("x", {"x": (0, 1)}, constraints="x^2 >= 0.25").feasible([0.4, 0.5, 2]).tolist()
        [False, True, False]
        """
        return self.model.feasible(read_points(self, X))

    def evaluate(self, X: Points) -> Array:
        """Compute the objectives at some points.

        Parameters
        ----------
        X : table
            One row for each point and one column for each variable. A flat list is one point, or many
            points if there is one variable.

        Returns
        -------
        array
            One row for each point and one column for each objective. Maximised objectives are not negated.
            An objective that is undefined at an infeasible point is NaN.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.Problem(["x^2", "(x - 2)^2"], {"x": (-4, 6)}).evaluate([0, 3]).tolist()
        [[0.0, 4.0], [9.0, 1.0]]
        """
        minimised = self.model.values(read_points(self, X))
        return minimised * self.model.signs + 0.0  # adding 0 turns −0 into 0

    @cached_property
    def gradients(self) -> tuple[tuple[sp.Expr, ...], ...]:
        """For each objective, its partial derivatives as SymPy formulas.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.Problem(["x^2", "(x - 2)^2"], {"x": (-4, 6)}).gradients
        ((2*x,), (2*x - 4,))
        """
        return tuple(tuple(to_sympy(f.diff(x)) for x in self.variables) for f in self.model.formulas)

    def _goals(self) -> list[str]:
        return ["maximise" if maximised else "minimise" for maximised in self.maximize]

    def __repr__(self) -> str:
        lines = [f"{goal} {self.model.describe(i)}" for i, goal in enumerate(self._goals())]
        for number in range(len(self.constraints)):
            lines.append(f"subject to {self.model.describe(len(self.objectives) + number)}")
        sides = []
        for x, low, high in zip(self.variables, self.lower, self.upper):
            note = " (whole)" if x in self.integers else ""
            sides.append(f"{low:g} ≤ {x} ≤ {high:g}{note}")
        return "\n".join([*lines, "over " + ", ".join(sides)])

    def _repr_latex_(self) -> str:
        written = self._statement
        rows = []
        for number, (goal, formula) in enumerate(zip(self._goals(), written.objectives), 1):
            rows.append((goal, f"f_{{{number}}} = {display.latex(formula)}"))
        rows += _under_one_word("subject to", [display.latex(c) for c in written.constraints])
        parts = written.names.written.items()
        rows += _under_one_word("where", [f"{display.latex(name)} = {display.latex(f)}" for name, f in parts])
        rows.append(("over", self._box_in_latex()))
        lines = r" \\ ".join(rf"\text{{{word}}}\quad & {formula}" for word, formula in rows)
        return rf"$\displaystyle \begin{{aligned}}{lines}\end{{aligned}}$"

    def _box_in_latex(self) -> str:
        """The variables' ranges. Variables with the same range share an entry."""
        names_with_range: dict[str, list[str]] = {}
        for x, low, high in zip(self.variables, self.lower, self.upper):
            whole = r" \cap \mathbb{Z}" if x in self.integers else ""
            names_with_range.setdefault(f"[{low:g}, {high:g}]{whole}", []).append(display.latex(x))
        return r",\quad ".join(rf"{', '.join(names)} \in {side}" for side, names in names_with_range.items())


def _under_one_word(word: str, formulas: list[str]) -> list[tuple[str, str]]:
    return [(word if number == 0 else "", formula) for number, formula in enumerate(formulas)]


def _numbered(count: int) -> tuple[str, ...]:
    return tuple(f"f{number}" for number in range(1, count + 1))


def _objective_names(
    labels: tuple[str, ...], given: list[Any], statement: Statement, keys: tuple[str, ...] = ()
) -> Names:
    """An objective goes by its label, by a heading in its text, by its text, and by its number."""
    headings = tuple(heading_of(formula) or label for formula, label in zip(given, labels))
    texts = tuple(formula if isinstance(formula, str) else label for formula, label in zip(given, labels))
    synonyms = [names for names in (keys, headings, texts, _numbered(len(labels))) if names]
    others = (*as_names(statement.variables), *statement.where)
    return Names("objective", labels, tuple(synonyms), others)


def objective_names(problem: Problem) -> Names:
    """For reading an argument that has a value for each objective."""
    return _objective_names(problem.labels, problem.definition["objectives"], problem._statement)


def variable_names(problem: Problem) -> Names:
    """For reading an argument that has a value for each variable."""
    headings = filter(None, map(heading_of, problem.definition["objectives"]))
    others = (*problem.labels, *headings, *_numbered(len(problem.labels)), *problem.definition["where"])
    names = as_names(problem.variables)
    return Names("variable", names, others=tuple(name for name in others if name not in names))


def read_points(problem: Problem, X: Any) -> Array:
    """X as an array with one row for each point, and the columns in the order of the variables."""
    if labels_of(X):
        X = variable_names(problem).table(X, "X")
    return problem.model.rows(X)


def require_defined(problem: Problem) -> None:
    """Raise unless `problem` is a Problem whose objectives are not found undefined at a feasible point."""
    if not isinstance(problem, Problem):
        raise MooTeachError(
            f"Expected a Problem, but got {arguments.shown(problem)}. "
            "Make one with Problem(['x^2', '1 - x'], bounds={'x': (0, 1)}) or problems.sch()."
        )
    for objective, violation in enumerate(problem.model.violations):
        if violation is not None and violation.found:
            raise problem.model.undefined(objective, violation)
