"""Bring your own problem: type it, see the cost, run it, and take the results away."""

import html
import io
import warnings
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from moo_teach import choosing, display, plots
from moo_teach.arrays import Array
from moo_teach.cpos.loop import cpos, domain_of
from moo_teach.epsilon.plan import GRID_METHODS, plan, refuse_if_too_large
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.handles import nearest
from moo_teach.labs.workbench import files
from moo_teach.labs.workbench.request import (
    BUDGET,
    BUILT_IN,
    Request,
    fields_of,
    labels_of,
    lines,
    read_bounds,
    read_epsilon,
    read_integers,
    read_rule,
    read_where,
)
from moo_teach.methods import solve
from moo_teach.problem import Problem, objective_names, require_defined
from moo_teach.result import points_as_csv

OWN = "your own"
METHODS = ["branch_and_bound", "exhaustive", "random", "genetic", "cpos"]
LONGEST_SHOWN = 1500  # characters of LaTeX in one gradient
MOST_STOPS, MOST_HANDLES = 3000, 6  # designs that a drag can land on, and handles on one design's line
FIELDS = ("objectives", "bounds", "epsilon", "constraints", "where")
RULES = {"weights": "1; 1", "limits": "?; 2", "aspiration": "1; 2"}  # with an example of each
FORMS = ("csv", "png", "svg")
STALE = "Out of date: the fields have changed since this run. Press Run."


def _folded(summary: str, body: str) -> str:
    return f'<details><summary style="cursor: pointer">{summary}</summary>{body}</details>'


class Workbench(Lab):
    """Type a problem of your own, see what it costs, solve it, and save the results.

    Editing a field updates the preview. Only Run replaces the picture.
    """

    height = 2.9
    expected = MooTeachError
    keeps_partial = True

    def make_controls(self) -> controls.Controls:
        self.preview = w.HTMLMath()
        self.code = w.HTML()
        self.saved = w.HTML()
        self.senses = w.Box(layout=w.Layout(flex_flow="row wrap"))
        self._request: Request | None = None
        self._asked: Request | None = None  # what the fields say, if they can be read
        self._ran: Request | None = None  # what the picture shows
        self._mistake = ""
        self._refusal = ""
        self._warning = ""
        self._run_wanted = False
        self._own: Any = None  # the user's own fields, while a built-in problem is shown
        return {
            "example": controls.menu("problem", [OWN, *BUILT_IN], 240),
            "epsilon": controls.field(w.Text, "ε", "0.05", 180),
            "method": controls.menu("method", METHODS, 240),
            "run": w.Button(description="Run", button_style="primary"),
            "objectives": controls.field(
                w.Textarea, "objectives", "x² + y²\n(x - 2)² + |y - 1|", 540, rows=3
            ),
            "bounds": controls.field(w.Textarea, "bounds", "-1 <= x <= 3\n-1 <= y <= 2", 330, rows=3),
            "constraints": controls.field(
                w.Textarea, "constraints", "", 540, rows=2, placeholder="x + y <= 2"
            ),
            "where": controls.field(w.Textarea, "where", "", 330, rows=2, placeholder="A = pi r^2"),
            "rule": controls.menu("choose by", RULES, 175),
            "wish": controls.field(w.Text, "values", "", 135, placeholder=RULES["weights"]),
            "point": controls.counter("design", 1, 1, 1),
            **{form: controls.button(f"Save {form.upper()}") for form in FORMS},
        }

    def arrange(self) -> list[w.Widget]:
        top = [self.row("example", "epsilon", "method", "run"), self.row("objectives", "bounds")]
        return [
            *top,
            self.row("constraints", "where"),
            self.senses,
            self.preview,
            self.status,
            self.image,
            self.row("point", "rule", "wish", *FORMS),
            self.caption,
            self.saved,
            self.code,
        ]

    def react(self, name: str) -> None:
        if name == "example":
            self.load(self.values.example)
        elif name in FIELDS and name != "epsilon":
            self.controls["example"].value = OWN
            self._own = None
        if name in FORMS:
            self.save(name)
        elif name in ("rule", "wish"):
            self.choose()
        elif name != "point":
            self._run_wanted |= name in ("", "run")
            self.preview.value = self.saved.value = self._mistake = ""
            try:
                self._asked = self.read()
                self.recompute()
            except MooTeachError as error:
                self._asked = None
                self._mistake = str(error)
                self._run_wanted = False
            if self._ran:  # at once, since `compute` may take long
                self.caption.value = html.escape(self.narrate())

    def compute(self, v: Values) -> None:
        wanted = self._run_wanted
        self._run_wanted = False
        try:
            if request := self._asked:
                self.inspect(request)
                if wanted:
                    self.run(request)
        except MooTeachError as error:
            self._mistake = str(error)
        except KeyboardInterrupt:
            self._mistake = "Stopped before anything was found. Press Run to start again."

    def load(self, example: str) -> None:
        """Fill the fields from a built-in problem. What the user had typed comes back with "your own"."""
        boxes = [self.controls[name] for name in FIELDS]
        own = self._own or ([box.value for box in boxes], [menu.value for menu in self.senses.children])
        self._own, (texts, senses) = (None, own) if example == OWN else (own, (fields_of(example), []))
        for box, text in zip(boxes, texts):
            box.value = text
        self.offer_senses(len(senses))
        for menu, sense in zip(self.senses.children, senses):
            menu.value = sense

    def offer_senses(self, count: int) -> None:
        """One min-or-max menu for each objective."""
        menus = list(self.senses.children)
        for surplus in menus[count:]:
            surplus.close()
        for i in range(len(menus), count):
            menus.append(controls.menu(f"f{i + 1}", ["minimise", "maximise"], 140))
            menus[-1].observe(lambda _: self.refresh("senses"), "value")
        self.senses.children = menus[:count]

    def read(self) -> Request:
        v = self.values
        objectives = lines(v.objectives)
        self.offer_senses(len(objectives) or len(self.senses.children))
        for menu, name in zip(self.senses.children, labels_of(objectives)):
            menu.description = name
            menu.layout.width = controls.scaled(125 + 8 * len(name))
        maximize = [menu.value == "maximise" for menu in self.senses.children]
        epsilon = [] if v.method == "cpos" else read_epsilon(v.epsilon, len(objectives))
        return Request(
            objectives=objectives,
            bounds=read_bounds(v.bounds),
            maximize=maximize,
            epsilon=epsilon,
            method=v.method,
            constraints=lines(v.constraints.replace(";", "\n")),
            where=read_where(v.where),
            integers=read_integers(v.bounds),
        )

    def choose(self) -> None:
        """Move the marked design to the one that the rule prefers."""
        v = self.values
        self._refusal = ""
        self.controls["wish"].placeholder = RULES[v.rule]
        if self._ran and v.wish.strip():
            try:
                F = self.F * self.shown.model.signs
                self.controls["point"].value = choosing.choose(self.shown, F, v.rule, read_rule(v.wish)) + 1
            except MooTeachError as error:
                self._refusal = str(error).replace("None", "?").replace("[?, 2]", "?; 2")

    def inspect(self, request: Request) -> None:
        """Show the gradients, the constants and the cost, without running anything."""
        if self._request != (stated := request._replace(epsilon=[], method="")):
            with warnings.catch_warnings(record=True, action="always") as caught:
                self.problem = request.problem()  # kept, so that its constants are proved once
            self._request, self._warning = stated, f"{caught[0].message} " if caught else ""
        problem = self.problem
        require_defined(problem)
        texts = [r",\; ".join(map(display.latex, gradient)) for gradient in problem.gradients]
        gradients = [
            rf"$\nabla f_{{{i}}} = \left({text}\right)$"
            if len(text) <= LONGEST_SHOWN
            else f"∇f{i} is too long to show."
            for i, text in enumerate(texts, 1)
        ]
        body = "<br>".join(map(html.escape, [problem._repr_latex_(), *gradients]))
        self.preview.value = _folded("The problem as it was read, and its gradients", body)
        cost = html.escape(self._warning + self.cost(request))
        self.preview.value += f'<div style="line-height: 1.4"><b>Before running:</b> {cost}</div>'

    def cost(self, request: Request) -> str:
        if request.method == "cpos":
            domain_of(self.problem)
            return "CPOS ignores ε, proves nothing, and runs for at most 1,000 generations."
        if request.method in GRID_METHODS:
            design = plan(self.problem, request.epsilon, request.method)
            refuse_if_too_large(design, design.iterations, BUDGET)
            return f"{design}." + " With constraints, a grid guarantees nothing." * bool(request.constraints)
        objective_names(self.problem).positive(request.epsilon, "epsilon")
        if self.problem.constraints or self.problem.integers:
            return f"branch and bound adapts, and stops by {BUDGET:,} evaluations at the latest."
        try:
            grid = f"Exhaustive search would need: {plan(self.problem, request.epsilon, 'exhaustive')}."
        except MooTeachError:
            grid = "There is no proved Lipschitz constant, so the grid methods do not apply."
        return f"branch and bound adapts, and stops by {BUDGET:,} evaluations at the latest. {grid}"

    def run(self, request: Request) -> None:
        intervals = []
        if request.method == "cpos":
            run = cpos(self.problem, seed=0, progress=False)
            X = np.unique(plots.points_of(intervals := run.intervals), axis=0)
            X = X[self.problem.feasible(X)]
            F = self.problem.evaluate(X)
            claim = repr(run).replace("\n", ". ", 1).replace("\n", " ")
        else:
            result = solve(
                self.problem, request.epsilon, request.method, seed=0, budget=BUDGET, progress=False
            )
            X = result.X
            F = result.F
            claim = f"{result.guarantee} It took {display.count(result.evaluations, 'evaluation')}."
        if not len(X):
            raise MooTeachError(f"The run found no point. {claim}")
        order = np.lexsort(F.T[::-1])
        self.shown: Problem = self.problem
        self.X = X[order]
        self.F = F[order]
        self.claim = claim
        self.python = request.code()
        self._ran = request
        self.intervals = intervals
        self.controls["point"].max = len(X)
        self.controls["point"].value = (len(X) + 1) // 2
        self.choose()
        style = "white-space: pre-wrap; line-height: 1.3; user-select: all"
        self.code.value = _folded(
            "The Python that reproduces this run", f'<pre style="{style}">{html.escape(self.python)}</pre>'
        )

    @property
    def stale(self) -> bool:
        return self._asked != self._ran

    def save(self, form: str) -> None:
        if self.stale:
            self.saved.value = "Nothing was saved, since the result is out of date. Press Run first."
            return
        if form == "csv":
            content = points_as_csv(self.shown, self.X, self.F).encode()
        else:
            self.canvas.save(picture := io.BytesIO(), form)
            content = picture.getvalue()
        reports = [files.keep("front", form, content)]
        if form == "csv" and self.intervals:
            table = files.intervals_as_csv(str(self.shown.variables[0]), self.intervals)
            reports.append(files.keep("intervals", form, table.encode()))
        self.saved.value = "<br>".join(reports)

    def backdrop(self, v: Values) -> None:
        if not self._ran:
            raise MooTeachError(self._mistake)
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        self.locators = (
            plots.draw_decisions(self.left, self.shown, self.X),
            plots.draw_front(self.right, self.shown, self.F),
        )
        self.rows = np.unique(np.linspace(0, len(self.X) - 1, MOST_STOPS).round().astype(int))
        self.places = [np.array([locate(row) for row in self.rows]) for locate in self.locators]

    def draw(self, v: Values) -> str:
        self.error = self._mistake or self._refusal
        for ax, locate, places in zip((self.left, self.right), self.locators, self.places):
            x, y = locate(v.point - 1)
            self.canvas.line(ax, "_chosen", x, y, "D-", color=plots.RED, ms=9, mec=plots.BLACK)
            for i in range(0, len(x), -(-len(x) // MOST_HANDLES)):
                name = "the design" + f" at its mark {i + 1}" * (len(x) > 1)
                self.handle(ax, name, x[i], y[i], partial(self.pick, ax, places[:, :, i]))
        return self.narrate()

    def pick(self, ax: Axes, places: Array, x: float, y: float) -> dict[str, int]:
        return {"point": self.rows[nearest(ax, places, x, y)] + 1}

    def narrate(self) -> str:
        """The sentence. A result that is out of date loses its claim, and is marked so everywhere."""
        self.image.notice = STALE if self.stale else ""
        self.code.layout.display = "none" if self.stale else None
        for form in FORMS:
            self.controls[form].disabled = self.stale
        row = self.values.point - 1
        values = ", ".join(f"{name} = {value:z.5g}" for name, value in zip(self.shown.labels, self.F[row]))
        return (
            f"Point {row + 1} of {len(self.X):,}: {self.shown.model.place(self.X[row])} gives {values}. "
            f"{STALE if self.stale else self.claim}"
        )
