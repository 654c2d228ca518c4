"""What a run of the workbench found: designs of a problem in formulas, or the best rows of a table."""

import io
import warnings
from functools import cached_property
from typing import NamedTuple

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from moo_teach import display, plots
from moo_teach.arrays import Array
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import to_primitives
from moo_teach.choosing import Front
from moo_teach.cpos.loop import cpos
from moo_teach.errors import MooTeachError
from moo_teach.front.call import pareto_front
from moo_teach.labelled import Names
from moo_teach.labs.workbench.draft import AUTOMATIC
from moo_teach.labs.workbench.request import BUDGET, Request, TableRequest
from moo_teach.methods import solve
from moo_teach.problem import Problem, as_written_parts, objective_names
from moo_teach.table import Table, row_names
from moo_teach.table_plot import draw_table

Panels = list[tuple[Axes, plots.Locate]]
NEGLIGIBLE = 1e-9  # a margin below this share of its sides is shown as 0


class Detail(NamedTuple):
    """One line about the chosen design."""

    name: str
    value: str


class Found:
    """The designs in order of their objectives. Design k is row `rows[k]` of what the library returned."""

    F: Array
    rows: Array
    front: Front  # its rows count the designs
    claim: str
    evaluations = 0
    intervals: list = []

    def _put_in_order(self, F: Array, rows: Array, signs: Array, names: Names) -> Array:
        order = np.lexsort(F.T[::-1])
        self.F = F[order]
        self.rows = rows[order]
        self.front = Front(self.F * signs, np.arange(len(F)), signs, names)
        return order

    def cells(self, design: int) -> list[tuple[str, object]]:
        """Every column of one design, with its name."""
        raise NotImplementedError

    def describe(self, design: int) -> str:
        raise NotImplementedError

    def details(self, design: int) -> list[Detail]:
        return []

    def draw(self, figure: Figure) -> Panels:
        raise NotImplementedError


class FoundPoints(Found):
    def __init__(self, problem: Problem, request: Request) -> None:
        self.problem = problem
        self._headings = request.headings
        if request.method == "cpos":
            run = cpos(problem, seed=0, progress=False)
            self.intervals = run.intervals
            self.evaluations = run.evaluations
            X = np.unique(plots.points_of(run.intervals), axis=0)
            X = X[problem.feasible(X)]
            F = problem.evaluate(X)
            self.claim = repr(run).replace("\n", ". ", 1).replace("\n", " ")
        else:
            if request.method == AUTOMATIC:
                result = pareto_front(problem, request.epsilon, budget=BUDGET, progress=False)
            else:
                result = solve(
                    problem, request.numbers(), request.method, seed=0, budget=BUDGET, progress=False
                )
            X = result.X
            F = result.F
            self.epsilon = result.epsilon
            self.evaluations = result.evaluations
            work = display.count(result.evaluations, "evaluation")
            subject = f"The method was {result.method.replace('_', ' ')}, and it" if result.reason else "It"
            self.claim = f"{result.guarantee} {subject} took {work}."
        if not len(X):
            raise MooTeachError(f"The run found no point. {self.claim}")
        order = self._put_in_order(F, np.arange(len(F)), problem.model.signs, objective_names(problem))
        self.X = X[order]

    def cells(self, design: int) -> list[tuple[str, object]]:
        names = [*map(str, self.problem.variables), *self.problem.labels]
        return list(zip(names, [*self.X[design].tolist(), *self.F[design].tolist()]))

    def describe(self, design: int) -> str:
        values = ", ".join(
            f"{name} = {value:z.5g}" for name, value in zip(self.problem.labels, self.F[design])
        )
        return f"{self.problem.model.place(self.X[design])} gives {values}"

    @cached_property
    def _details(self) -> tuple[list[str], list[sp.Rel], Array]:
        """The named parts, the constraints as written, and for every design the parts' and sides' values."""
        parts, constraints = as_written_parts(self.problem)
        formulas = [*parts.values(), *(side for _, sides in constraints for side in sides)]
        values = Program([to_primitives(f) for f in formulas], self.problem.variables).evaluate_at_jumps(
            self.X
        )
        return list(parts), [written for written, _ in constraints], values

    def details(self, design: int) -> list[Detail]:
        names, constraints, values = self._details
        lines = [
            Detail(self._headings.get(name, name), f"{value:z.6g}")
            for name, value in zip(names, values[design])
        ]
        for constraint, (left, right) in zip(constraints, values[design, len(names) :].reshape(-1, 2)):
            margin = abs(right - left)
            if margin <= NEGLIGIBLE * max(abs(left), abs(right)):
                margin = 0
            lines.append(
                Detail(display.brief(constraint), f"{left:z.6g} against {right:z.6g}: margin {margin:.3g}")
            )
        return lines

    def draw(self, figure: Figure) -> Panels:
        left, right = figure.subplots(1, 2)
        return [
            (left, plots.draw_decisions(left, self.problem, self.X)),
            (right, plots.draw_front(right, self.problem, self.F)),
        ]


class FoundRows(Found):
    def __init__(self, request: TableRequest) -> None:
        with warnings.catch_warnings(record=True, action="always") as caught:
            self.table = Table(io.StringIO(request.text), request.minimised, request.maximised)
        self.maximize = tuple(request.maximize)
        self.labels = tuple(request.columns)
        # The objectives stay in the order in which they were typed, which the rules' values follow.
        self._all_F = self.table.F[:, [self.table.labels.index(name) for name in self.labels]]
        rows = np.flatnonzero(self.table.nondominated)
        signs = np.where(self.maximize, -1.0, 1.0)
        self._put_in_order(self._all_F[rows], rows, signs, Names("objective", self.labels))
        total = display.count(len(self.table), "row")
        verb = "is" if len(rows) == 1 else "are"
        self.claim = f"Exact: of {total}, {len(rows):,} {verb} dominated by no other."
        self.claim += "".join(f" ⚠ {warning.message}" for warning in caught)

    def cells(self, design: int) -> list[tuple[str, object]]:
        return list(self.table.row(self.rows[design]).items())

    def describe(self, design: int) -> str:
        return display.cells(self.table.row(self.rows[design]))

    def draw(self, figure: Figure) -> Panels:
        ax = figure.subplots()
        order = np.append(self.rows, np.flatnonzero(~self.table.nondominated))  # the designs come first
        names = row_names(self.table)
        if names is not None:
            names = names[order]
        return [(ax, draw_table(ax, self, self._all_F[order], self.table.nondominated[order], names))]
