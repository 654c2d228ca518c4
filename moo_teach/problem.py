"""What is being solved: objectives on a box, perhaps with constraints and whole-numbered variables."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from moo_teach import arguments, display
from moo_teach.arguments import Sense
from moo_teach.arrays import Array, frozen
from moo_teach.blackbox.box import BlackBox, names_of_variables
from moo_teach.calculus.model import Model
from moo_teach.calculus.translate import to_sympy
from moo_teach.errors import MooTeachError
from moo_teach.formula.bounds import Range
from moo_teach.formula.matrices import as_scalar, scalar_constraints
from moo_teach.formula.statement import LARGEST_WHOLE, Statement, heading_of, listed
from moo_teach.labelled import Names, Points, as_names, has_labels, labels_of, numbered
from moo_teach.presolve.box import tighter_bounds
from moo_teach.presolve.reduction import Reduction, as_inequalities
from moo_teach.stored import stored

Name: TypeAlias = str | sp.Symbol
Formula: TypeAlias = str | sp.Expr | sp.Matrix | float | Fraction
Bound: TypeAlias = Sequence[Formula | None] | Set[Formula]
Bounds: TypeAlias = Mapping[Name, Bound] | Sequence[Bound]
Constraint: TypeAlias = str | sp.Rel | sp.And


@stored
class Problem:
    """Objectives to be minimised or maximised over a box, perhaps under constraints.

    Formulas are text such as "2x^2 - sin(y)", or SymPy expressions. Text is never executed.
    Pass the problem to `pareto_front` to find its trade-offs.

    Parameters
    ----------
    objectives : formula or list of formulas
        What is to be made small, or large. A 1 × 1 SymPy matrix, such as x.T*S*x, is a formula too.
    bounds : dict or list of pairs
        Each variable's name with its (low, high). Their order is the order of the columns of X.
        A list of pairs names the variables x1, x2, … An end may be None or infinite, if the constraints
        imply a bound there. A set, such as {8, 10, 12}, lists a variable's only values.
    maximize : bool or list of bool, default False
        One flag for all objectives, or one for each.
    labels : list of str, optional
        The objectives' names in plots and files. The default is f1, f2, …
    where : dict, optional
        Names for numbers and for parts of formulas, such as {"A": "pi r^2"}. A list, an array or a series c
        gives c[1], c[2], …, and a table S gives S[i, j]. An index counts from 1, and may be a whole variable.
    constraints : str or list, optional
        Such as "x + y <= 1", "0 < x/y <= 2", "x, y >= 0" or "x + y == 1". A point at which one of them is
        undefined is infeasible. An equality must have a real variable that enters it linearly, or none.
    integers : name, list of names or True, optional
        The variables that take whole numbers only. True means all.

    Attributes
    ----------
    objectives, constraints, variables, integers : tuple
        As SymPy formulas and symbols, with named parts and sums spelt out.
    lower, upper : array
        The bounds. Where one was left open, it is the bound that was proved.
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
        where: Mapping[Name, Formula | Sequence[Formula] | ArrayLike] | None = None,
        constraints: Constraint | Iterable[Constraint] | None = None,
        integers: bool | Name | Iterable[Name] | None = None,
    ) -> None:
        statement = Statement(bounds, where, integers)
        self._statement = statement
        self.variables = statement.variables
        goals = [as_scalar(goal) for goal in listed(objectives, "objectives")]
        if not goals:
            raise MooTeachError("There are no objectives. Give a list of formulas, such as ['x^2', '1 - x'].")
        if labels is None:
            labels = numbered(len(goals))
        self.labels = as_names(arguments.one_each(labels, len(goals), "labels", "objective"))
        names = _objective_names(self.labels, goals, statement, as_names(labels_of(objectives)))
        self.maximize: tuple[bool, ...] = tuple((names.signs(maximize, len(goals)) < 0).tolist())
        self.objectives = tuple(statement.objective(f, f"Objective f{i}") for i, f in enumerate(goals, 1))
        _warn_of_a_vector_minimum(goals, statement.objectives[0], self.maximize[0])
        for goal, maximised in zip(goals, self.maximize):
            _warn_of_a_contrary_heading(goal, maximised)

        rules = [rule for given in listed(constraints, "constraints") for rule in scalar_constraints(given)]
        relations = []
        for number, rule in enumerate(rules, 1):
            relations += statement.constraint(rule, f"Constraint {number}")
        self.constraints = tuple(relations)
        inequalities = as_inequalities(relations)

        typed_bounds = _closed_bounds(statement, inequalities)
        self.lower = frozen(np.array([float(low) for low, _ in typed_bounds]))
        self.upper = frozen(np.array([float(high) for _, high in typed_bounds]))
        self.integers = tuple(x for x, whole in zip(self.variables, statement.is_whole) if whole)
        self.model = Model(
            objectives=self.objectives,
            maximize=self.maximize,
            constraints=inequalities,
            variables=self.variables,
            integers=statement.is_whole,
            lower=self.lower,
            upper=self.upper,
            typed_bounds=typed_bounds,
        )
        self.definition: dict[str, Any] = {  # the arguments that make it again
            "objectives": goals,
            "bounds": {name: side.as_given() for name, side in statement.bounds.items()},
            "maximize": self.maximize,
            "labels": self.labels,
            "where": statement.where,
            "constraints": rules,
            "integers": self.integers,
        }
        reduction_of(self)  # refuses an equality that cannot be eliminated

    def feasible(self, X: Points) -> Array:
        """Say of each point whether it meets the bounds and the constraints, and is whole if it must be.

        Parameters
        ----------
        X : table
            One row for each point and one column for each variable.

        Returns
        -------
        array of bool
            One flag for each row. A point within rounding of a boundary gets the benefit of the doubt,
            and a variable that an equality determines may be off by a billionth of its larger bound.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.Problem("x", {"x": (0, 1)}, constraints="x^2 >= 0.25").feasible([0.4, 0.5, 2]).tolist()
        [False, True, False]
        """
        return reduction_of(self).feasible(read_points(self, X))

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
        lines += [f"subject to {display.brief(constraint)}" for constraint in self.constraints]
        sides = []
        for x, low, high, given in zip(self.variables, self.lower, self.upper, _ranges(self)):
            note = " (whole)" if x in self.integers else ""
            if None in (given.low, given.high):
                note += " (proved from the constraints)"
            sides.append(
                f"{x} in {{{_listed(given)}}}" if given.values else f"{low:g} ≤ {x} ≤ {high:g}{note}"
            )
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
        for x, given in zip(self.variables, _ranges(self)):
            low = r"(-\infty" if given.low is None else f"[{float(given.low):g}"
            high = r"\infty)" if given.high is None else f"{float(given.high):g}]"
            whole = r" \cap \mathbb{Z}" if x in self.integers else ""
            side = rf"\{{{_listed(given)}\}}" if given.values else f"{low}, {high}{whole}"
            names_with_range.setdefault(side, []).append(display.latex(x))
        return r",\quad ".join(rf"{', '.join(names)} \in {side}" for side, names in names_with_range.items())


AnyProblem: TypeAlias = Problem | BlackBox  # for the calls that need only values


def _warn_of_a_vector_minimum(given: list[Any], written: sp.Expr, maximised: bool) -> None:
    """Textbooks write min(f1, f2) for two objectives. To us it is one: the smaller of the two values."""
    is_goal = isinstance(written, sp.Min) or (maximised and isinstance(written, sp.Max))
    if len(given) == 1 and isinstance(given[0], str) and is_goal:
        word, which = ("min", "smallest") if isinstance(written, sp.Min) else ("max", "largest")
        warnings.warn(
            f"{word}(…) is read as one objective: the {which} of its arguments. If they are objectives of "
            "their own, give them as a list, as in Problem(['x^2', '(x - 2)^2'], ...).",
            stacklevel=3,
        )


def _warn_of_a_contrary_heading(given: Any, maximised: bool) -> None:
    """Some modelling languages write MAX = 3x to set the goal. To us a heading is only a name."""
    heading = heading_of(given) or ""
    contrary = ("min", "minimize", "minimise") if maximised else ("max", "maximize", "maximise")
    if heading.lower() in contrary:
        goal = "maximised" if maximised else "minimised"
        warnings.warn(
            f"'{heading} =' is read as a name, and this objective is {goal}. "
            f"If that is not what you mean, set maximize={not maximised} for it.",
            stacklevel=3,
        )


def _closed_bounds(statement: Statement, inequalities: list[sp.Rel]) -> list[tuple[Fraction, Fraction]]:
    """The bounds as given, with each open end replaced by one that the constraints are proved to imply."""
    given = [(side.low, side.high) for side in statement.bounds.values()]
    proved = given
    if any(None in ends for ends in given):
        proved = tighter_bounds(inequalities, statement.variables, given, statement.is_whole)
    bounds = []
    for x, whole, (low, high), (proved_low, proved_high) in zip(
        statement.variables, statement.is_whole, given, proved
    ):
        low = proved_low if low is None else low
        high = proved_high if high is None else high
        if low is None or high is None or (whole and max(-low, high) > LARGEST_WHOLE):
            side = "lower" if low is None else "upper"
            raise MooTeachError(
                f"The bounds of {x} must be finite, or follow from the constraints, but no {side} bound on "
                f"{x} could be proved. The methods search a box, and a guarantee covers only what was "
                f"searched. Give {x} bounds that hold every design of interest."
            )
        bounds.append((low, high))
    return bounds


def _ranges(problem: Problem) -> list[Range]:
    """Each variable's bounds as given. Version 0.2 kept plain pairs in its pickles of subclasses."""
    return [Range(*side) for side in problem._statement.bounds.values()]


def _listed(side: Range) -> str:
    return ", ".join(f"{float(value):g}" for value in side.values)


def _under_one_word(word: str, formulas: list[str]) -> list[tuple[str, str]]:
    return [(word if number == 0 else "", formula) for number, formula in enumerate(formulas)]


def _objective_names(
    labels: tuple[str, ...], given: list[Any], statement: Statement, keys: tuple[str, ...] = ()
) -> Names:
    """An objective goes by its label, by a heading in its text, by its text, and by its number."""
    headings = tuple(heading_of(formula) or label for formula, label in zip(given, labels))
    texts = tuple(formula if isinstance(formula, str) else label for formula, label in zip(given, labels))
    synonyms = [names for names in (keys, headings, texts, numbered(len(labels))) if names]
    others = (*as_names(statement.variables), *statement.where)
    return Names("objective", labels, tuple(synonyms), others)


def objective_names(problem: AnyProblem) -> Names:
    """For reading an argument that has a value for each objective."""
    if isinstance(problem, BlackBox):
        return problem.model.objective_names()
    return _objective_names(problem.labels, problem.definition["objectives"], problem._statement)


def variable_names(problem: AnyProblem) -> Names:
    """For reading an argument that has a value for each variable."""
    if isinstance(problem, BlackBox):
        return names_of_variables(problem)
    headings = filter(None, map(heading_of, problem.definition["objectives"]))
    others = (*problem.labels, *headings, *numbered(len(problem.labels)), *problem.definition["where"])
    names = as_names(problem.variables)
    return Names("variable", names, others=tuple(name for name in others if name not in names))


def as_written_problem(problem: Problem) -> tuple[list[sp.Expr], list[sp.Rel], dict[sp.Symbol, sp.Expr]]:
    """The objectives, the constraints and the named parts, with nothing spelt out."""
    statement = problem._statement
    return statement.objectives, statement.constraints, statement.names.written


def as_written_parts(problem: Problem) -> tuple[dict[str, sp.Expr], list[tuple[sp.Rel, list[sp.Expr]]]]:
    """Each named part in the variables alone; and each constraint as written, with its two sides so."""
    _, constraints, parts = as_written_problem(problem)
    spelt_out = problem._statement.names.spelt_out
    sides = [(constraint, [spelt_out(side) for side in constraint.args]) for constraint in constraints]
    return {name.name: spelt_out(name) for name in parts}, sides


def read_points(problem: Problem, X: Any) -> Array:
    """X as an array with one row for each point, and the columns in the order of the variables."""
    if has_labels(X):
        X = variable_names(problem).table(X, "X")
    return problem.model.rows(X)


_REDUCTIONS: WeakKeyDictionary[Problem, Reduction] = WeakKeyDictionary()  # so that pickles leave them out


def reduction_of(problem: Problem) -> Reduction:
    """The problem without its equalities and its sets of values, which is what a search runs on."""
    if problem not in _REDUCTIONS:
        _REDUCTIONS[problem] = Reduction(problem.model, problem.constraints, _ranges(problem))
    return _REDUCTIONS[problem]


def require_plain_box(problem: AnyProblem, method: str) -> None:
    """Raise unless every variable can take any value of its interval, whatever the others are."""
    if isinstance(problem, BlackBox):
        return
    problem.model.no_integers(method)
    reduction = reduction_of(problem)
    if reduction.sets or reduction.has_real_equalities:
        raise MooTeachError(f"{method} cannot take equalities or sets of values. Use pareto_front(problem).")


def require_formulas(problem: AnyProblem, why: str) -> Problem:
    """As `require_defined`, for a call that cannot take a black box. `why` says what it does."""
    if isinstance(problem, BlackBox):
        searches = "nsga2(box) or cpos(box)" if len(problem.variables) == 1 else "nsga2(box)"
        raise MooTeachError(
            f"{why}, and a BlackBox has none: its values at some points prove nothing about the others. "
            f"Use {searches} to search with no claim, or solve(box, epsilon, 'exhaustive', "
            "lipschitz=K), whose claim rests on your K. sampled_lipschitz_estimate(box) estimates K."
        )
    require_defined(problem)
    return problem


def require_defined(problem: AnyProblem) -> None:
    """Raise unless this is a problem whose objectives are not found undefined at a feasible point."""
    if isinstance(problem, BlackBox):
        return  # each value is checked as it comes
    if callable(problem) and not isinstance(problem, sp.Basic):
        raise MooTeachError(
            "Expected a problem, but got a function. If it computes objectives, pass "
            "BlackBox(function, bounds). If it makes a problem, call it, as in problems.sch()."
        )
    if not isinstance(problem, Problem):
        raise MooTeachError(
            f"Expected a Problem, but got {arguments.shown(problem)}. "
            "Make one with Problem(['x^2', '1 - x'], bounds={'x': (0, 1)}) or problems.sch()."
        )
    reduction = reduction_of(problem)
    for objective, violation in enumerate(reduction.model.violations):
        if violation is not None and violation.found:
            place = reduction.points(violation.place[None])[0]
            raise problem.model.undefined(objective, violation._replace(place=place))
