"""Bring your own problem: type it, see the cost, run it, choose a design, and take the results away."""

import html
import io
import warnings
from dataclasses import replace
from functools import partial

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from moo_teach import choosing, display, plots
from moo_teach.alternatives import as_csv
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.handles import nearest
from moo_teach.labs.updates import DRAWING
from moo_teach.labs.workbench import choice, files, page, preview
from moo_teach.labs.workbench.draft import AUTOMATIC, MENUS, METHODS, TABLE, Draft
from moo_teach.labs.workbench.found import Found, FoundPoints, FoundRows
from moo_teach.labs.workbench.request import (
    BUILT_IN,
    Request,
    TableRequest,
    fields_of,
    objectives_in,
    read_request,
)
from moo_teach.labs.workbench.store import Store
from moo_teach.labs.workbench.typist import Typist
from moo_teach.problem import require_defined
from moo_teach.sheets.reading import decoded

OWN = "your own"
MOST_STOPS = 3000  # designs that a drag can land on
MOST_HANDLES = 6  # on one design's line
QUICK = 300_000  # evaluations; a saved problem that took no more is run again on opening
FORMULA_FIELDS = ("objectives", "bounds", "constraints", "where")
TEXT_FIELDS = (*FORMULA_FIELDS, "epsilon", "wish", "columns", "table")
FORMS = {"html": "Save page", "csv": "Save CSV", "png": "Save PNG", "svg": "Save SVG"}
STALE = "Out of date: the fields have changed since this run. Press Run."


class Workbench(Lab):
    """Type a problem or paste a table, solve it, choose a design, and save a page to hand in.

    What you type is kept in a text file beside the notebook, and comes back when the cell is run again.

    Parameters
    ----------
    name : str, optional
        The file is then NAME.problem.toml. By default it is named after the notebook and the cell.
    """

    height = 2.9
    expected = MooTeachError
    scenery = ("kind",)
    keeps_partial = True

    def __init__(self, name: str | None = None) -> None:
        self.store = Store(name)
        self._own = self.store.open() or Draft()  # the reader's own fields, even while a built-in is shown
        self._unfinished: dict[str, str] = {}  # text in a field that the reader has not left yet
        self._stated: Request | None = None  # what `problem` was made from
        self._asked: Request | TableRequest | None = None  # what the fields say, if they can be read
        self._ran: Request | TableRequest | None = None  # what the picture shows
        self._set_aside: tuple[Found, Request, int] | None = None  # a run and its design, during a table
        self._rule: choice.Rule | None = None  # the one that chose the marked design
        self._wanted_point = self._own.point
        self._mistake = ""
        self._refusal = ""
        self._warning = ""
        self._run_wanted = False
        self.found: Found | None = None
        super().__init__()

    # The controls

    def make_controls(self) -> controls.Controls:
        self.preview = w.HTMLMath()
        self.details = w.HTML()
        self.code = w.HTML()
        self.saved = w.HTML()
        self.keeping = w.HTML()
        self.senses = w.Box(layout=w.Layout(flex_flow="row wrap"))
        self.upload = w.FileUpload(accept=".csv,.tsv,.txt,.toml", layout=w.Layout(width="auto"))
        self.upload.observe(lambda _: self.take_upload(files.uploaded(self.upload)), "value")
        area = partial(controls.field, w.Textarea, value="")
        self.controls = {
            "kind": controls.menu("", MENUS["kind"], 105),
            "example": controls.menu("problem", [OWN, *BUILT_IN], 200),
            "epsilon": controls.field(w.Text, "ε", "", 150),
            "method": controls.menu("method", METHODS, 210),
            "run": w.Button(description="Run", button_style="primary", layout=w.Layout(width="70px")),
            "objectives": area("objectives", width=540, rows=3),
            "bounds": area("bounds", width=330, rows=3),
            "constraints": area("constraints", width=540, rows=2, placeholder="x + y <= 2"),
            "where": area("where", width=330, rows=2, placeholder="A = pi r^2"),
            "table": area(
                "table", width=540, rows=5, placeholder="Paste cells with their header, or press Upload."
            ),
            "columns": area("objectives", width=330, rows=5, placeholder="One column's name on each line"),
            "rule": controls.menu("choose by", choice.EXAMPLES, 195),
            "wish": controls.field(w.Text, "values", "", 175),
            "point": controls.counter("design", 1, 1, 1),
            **{form: controls.button(words) for form, words in FORMS.items()},
            "toml": controls.button("Save problem"),
        }
        self.typist = Typist({name: self.controls[name] for name in TEXT_FIELDS}, self.note_typing)
        self.fill(self._own)
        return self.controls

    def arrange(self) -> list[w.Widget]:
        top = self.row("kind", "example", "epsilon", "method", "run")
        top.children = (*top.children, self.upload)
        fields = [
            self.row("objectives", "bounds"),
            self.row("constraints", "where"),
            self.row("table", "columns"),
        ]
        choosing_row = [self.row("point", "rule", "wish"), self.caption, self.details]
        buttons = [self.controls[name] for name in (*FORMS, "toml")]
        # Rows wrap, so the unfolded code, and a long warning about the file, each get a line of their own.
        saving = [controls.row(*buttons, self.code), self.saved, self.typist]
        return [
            top,
            *fields,
            controls.row(self.senses, self.keeping),
            self.preview,
            self.status,
            self.image,
            *choosing_row,
            *saving,
        ]

    def offer_senses(self, count: int) -> None:
        """One min-or-max menu for each objective."""
        menus = list(self.senses.children)
        for surplus in menus[count:]:
            surplus.close()
        for i in range(len(menus), count):
            menus.append(controls.menu(f"f{i + 1}", ["minimise", "maximise"], 140))
            menus[-1].observe(self._sense_changed, "value")
        self.senses.children = menus[:count]

    def _sense_changed(self, _: object) -> None:
        if hasattr(self, "widget"):  # The menus are first set while the lab is still being built.
            self.refresh("senses")

    # The fields, and keeping them

    def fill(self, draft: Draft) -> None:
        for name in (*TEXT_FIELDS, *MENUS):
            self.controls[name].value = getattr(draft, name)
        self.offer_senses(len(draft.maximize))
        for menu, maximised in zip(self.senses.children, draft.maximize):
            menu.value = "maximise" if maximised else "minimise"

    def draft(self) -> Draft:
        texts = {name: self.controls[name].value for name in (*TEXT_FIELDS, *MENUS)}
        is_current = self.found is not None and not self.stale and not self._unfinished
        return Draft(
            **texts | self._unfinished,
            maximize=[menu.value == "maximise" for menu in self.senses.children],
            point=self.controls["point"].value if is_current else 0,
            runs_on_opening=is_current and self.found is not None and self.found.evaluations <= QUICK,
        )

    def keep(self, replacing: bool = False) -> None:
        """Write the reader's own fields to their file. A workbench that nobody has touched writes nothing."""
        if self.controls["example"].value == OWN:
            self._own = self.draft()
            self.store.keep(self._own, replacing)
        self.show_keeping()

    def show_keeping(self) -> None:
        if self.store.warning:
            self.keeping.value = f'<b style="color: {plots.RED}">⚠ {html.escape(self.store.warning)}</b>'
        elif self.store.path.exists():
            self.keeping.value = (
                f"<small>Your problem is kept in {html.escape(self.store.path.name)}.</small>"
            )

    def note_typing(self, name: str, text: str) -> None:
        with DRAWING:
            self._unfinished = {} if text == self.controls[name].value else {name: text}
            self.keep()

    def take_upload(self, upload: tuple[str, bytes] | None) -> None:
        """Open a saved problem, or put a table into its field. What it replaces is kept in a file."""
        if upload is None:
            return
        name, content = upload
        with DRAWING, self.errors_in_place():
            text = decoded(files.within_limit(content))
            is_a_problem = name.lower().endswith(".toml")
            draft = (
                Draft.from_toml(text)
                if is_a_problem
                else replace(self._own, kind=TABLE, table=text, maximize=[])
            )
            self.controls["example"].value = OWN
            self.fill(draft)
            self._wanted_point = draft.point if is_a_problem else 0
            self._asked = None
            self.keep(replacing=is_a_problem or bool(self._own.table))
        if not self.error:
            self.refresh("run" if is_a_problem and draft.runs_on_opening else "upload")

    def react(self, name: str) -> None:
        if name in (*FORMS, "toml"):
            self.save(name)
            return
        self._unfinished.pop(name, None)
        edits_a_built_in = name in (*FORMULA_FIELDS, "kind") and self.controls["example"].value != OWN
        if edits_a_built_in:
            self.controls["example"].value = OWN
        if name == "example":
            example = self.values.example
            self.fill(self._own if example == OWN else Draft(**fields_of(example), method=self.values.method))
        elif name == "method":
            self.use_numbers_for_epsilon()
        if name in ("rule", "wish"):
            self.choose()
        elif name == "point":
            self._rule = None
        else:
            self._run_wanted |= name == "run" or (name == "" and self._own.runs_on_opening)
            self.read_fields()
        if name:
            self.keep(replacing=edits_a_built_in)
        self.show_keeping()

    def use_numbers_for_epsilon(self) -> None:
        """Only the automatic method takes a percentage. The others get the numbers that it stood for."""
        epsilon = getattr(self.found, "epsilon", None)
        if (
            self.values.method not in (AUTOMATIC, "cpos")
            and "%" in self.values.epsilon
            and epsilon is not None
        ):
            self.controls["epsilon"].value = "; ".join(display.rounded_up(value, 2) for value in epsilon)

    def read_fields(self) -> None:
        self.preview.value = self.saved.value = self._mistake = ""
        is_table = self.values.kind == TABLE
        for name in (*FORMULA_FIELDS, "example", "epsilon", "method", "table", "columns"):
            controls.show(self.controls[name], is_table == (name in ("table", "columns")))
        self.match_result_to_kind(is_table)
        try:
            self._asked = self.read()
            self.recompute()
        except MooTeachError as error:
            self._asked = None
            self._mistake = str(error)
            self._run_wanted = False
        if self.found:  # at once, since `compute` may take long
            self.caption.value = html.escape(self.narrate(self.found))

    def match_result_to_kind(self, is_table: bool) -> None:
        """A result is shown only under its own kind of fields. One from formulas waits for their return."""
        if self.found is not None and is_table != isinstance(self.found, FoundRows):
            if isinstance(self._ran, Request):
                self._set_aside = (self.found, self._ran, self.values.point)
            self.found = None
            self._ran = None
            self.controls["point"].max = 1
        if self._set_aside is not None and not is_table:
            found, request, design = self._set_aside
            self._set_aside = None
            self.show_run(found, request, design)

    def read(self) -> Request | TableRequest:
        draft = replace(self.draft(), **{name: self.controls[name].value for name in self._unfinished})
        labels = objectives_in(draft)
        self.offer_senses(len(labels) or len(self.senses.children))
        for menu, label in zip(self.senses.children, labels):
            menu.description = label
            menu.layout.width = controls.scaled(125 + 8 * len(label))
        return read_request(draft, [menu.value == "maximise" for menu in self.senses.children])

    # Running and choosing

    def compute(self, v: Values) -> None:
        wanted = self._run_wanted
        self._run_wanted = False
        request = self._asked
        try:
            if isinstance(request, TableRequest):  # filtering takes no time, so it does not wait for Run
                self.show_new_run(FoundRows(request), request)
            elif request is not None:
                self.inspect(request)
                if wanted:
                    self.show_new_run(FoundPoints(self.problem, request), request)
        except MooTeachError as error:
            self._mistake = str(error)
        except KeyboardInterrupt:
            self._mistake = "Stopped before anything was found. Press Run to start again."

    def inspect(self, request: Request) -> None:
        """Show the gradients, the constants and the cost, without running anything."""
        stated = request._replace(epsilon=[], method="")
        if stated != self._stated:
            with warnings.catch_warnings(record=True, action="always") as caught:
                self.problem = request.problem()  # kept, so that its constants are proved once
            self._stated = stated
            self._warning = f"{caught[0].message} " if caught else ""
        require_defined(self.problem)
        self.preview.value = preview.as_read(self.problem)
        cost = html.escape(self._warning + preview.cost(self.problem, request))
        self.preview.value += f'<div style="line-height: 1.4"><b>Before running:</b> {cost}</div>'

    def show_new_run(self, found: Found, request: Request | TableRequest) -> None:
        is_opening = not hasattr(self, "_opening")
        self.show_run(found, request, self._wanted_point)
        self._wanted_point = 0
        if not is_opening:
            self.keep()

    def show_run(self, found: Found, request: Request | TableRequest, point: int) -> None:
        """Mark the design `point`, counted from 1. With 0, mark the rule's design, or else the middle one."""
        self.found = found
        self._ran = request
        self._rule = None
        self.controls["point"].max = len(found.F)
        self.controls["point"].value = self.middle
        self.choose()
        if point and point != self.controls["point"].value:
            self.controls["point"].value = point  # it was moved by hand after any rule
            self._rule = None

    def choose(self) -> None:
        """Move the marked design to the one that the rule prefers."""
        v = self.values
        self._refusal = ""
        self.controls["wish"].placeholder = choice.EXAMPLES[v.rule]
        if self.found is None:
            return
        try:
            rule = choice.read_rule(v.rule, v.wish, self.found.front.names.names)
            if rule is not None:
                self.controls["point"].value = choosing.choose(self.found.front, *rule) + 1
                self._rule = rule
        except MooTeachError as error:
            self._refusal = str(error).replace("None", "?").replace("[?, 2]", "?; 2")

    @property
    def middle(self) -> int:
        """The design at which the mark starts, counted from 1."""
        return (len(self.F) + 1) // 2

    def how_chosen(self, found: Found) -> str:
        if self._rule:
            maximised = [name for name, sign in zip(found.front.names.names, found.front.signs) if sign < 0]
            return self._rule.in_words(maximised)
        if len(found.F) == 1:
            return "It is the only design."
        if self.values.point == self.middle:
            return "No rule chose it. It is the middle design, which the workbench marks at first."
        return "It was chosen by hand."

    @property
    def stale(self) -> bool:
        return self._asked != self._ran

    @property
    def X(self) -> Array:
        """The designs of a problem in formulas, in the order of the slider."""
        return self.found.X if isinstance(self.found, FoundPoints) else np.empty((0, 0))

    @property
    def F(self) -> Array:
        """Their objective values."""
        return self.found.F if self.found else np.empty((0, 0))

    @property
    def python(self) -> str:
        """The code that reproduces the run, and the choice."""
        if self._ran is None or self.found is None:
            return ""
        design = self.values.point - 1
        if self.found.intervals:
            return self._ran.code(f"chosen = {self.X[design].tolist()}  # a point of one of the intervals")
        if self._rule:
            return self._ran.code(f"row = {self._rule.as_python()}")
        return self._ran.code(f"row = {self.found.rows[design]}  # {self.how_chosen(self.found)}")

    # Saving

    def save(self, form: str) -> None:
        if form == "toml":
            self.saved.value = files.keep("problem", form, self.draft().as_toml().encode())
        elif self.stale or self.found is None:
            self.saved.value = "Nothing was saved, since the result is out of date. Press Run first."
        else:
            reports = [files.keep("front", form, self.content(form, self.found))]
            if form == "csv" and self.found.intervals:
                variable = self.found.cells(0)[0][0]
                ends = [(float(low), float(high)) for low, high in self.found.intervals]
                table = as_csv([f"{variable} from", f"{variable} to"], ends)
                reports.append(files.keep("intervals", form, files.for_spreadsheets(table)))
            self.saved.value = "<br>".join(reports)

    def content(self, form: str, found: Found) -> bytes:
        chosen = self.values.point - 1
        if form == "csv":
            header = [name for name, _ in found.cells(0)]
            rows = [[*(cell for _, cell in found.cells(k)), int(k == chosen)] for k in range(len(found.F))]
            return files.for_spreadsheets(as_csv([*header, "chosen"], rows))
        picture = io.BytesIO()
        self.canvas.save(picture, "png" if form == "html" else form)
        if form != "html":
            return picture.getvalue()
        rule = self.how_chosen(found)
        bounds = self.values.bounds
        return page.hand_in(
            found, chosen, bounds=bounds, rule=rule, picture=picture.getvalue(), code=self.python
        ).encode()

    # The picture

    def backdrop(self, v: Values) -> None:
        if self.found is None:
            ax = self.canvas.figure.subplots()
            ax.set_axis_off()
            event = "the table has been read" if v.kind == TABLE else "the problem has been run"
            ax.text(0.5, 0.5, f"The front appears here once {event}.", ha="center")
            return
        self.panels = self.found.draw(self.canvas.figure)
        self.left = self.panels[0][0]
        self.right = self.panels[-1][0]
        self.stops = np.unique(np.linspace(0, len(self.F) - 1, MOST_STOPS).round().astype(int))
        self.places = [np.array([locate(row) for row in self.stops]) for _, locate in self.panels]

    def draw(self, v: Values) -> str:
        self.error = self._mistake or self._refusal
        if self.found is None:
            return self.narrate_nothing(v)
        for (ax, locate), places in zip(self.panels, self.places):
            x, y = locate(v.point - 1)
            self.canvas.line(ax, "_chosen", x, y, "D-", color=plots.RED, ms=9, mec=plots.BLACK)
            every = (len(x) + MOST_HANDLES - 1) // MOST_HANDLES
            for i in range(0, len(x), every):
                name = "the design" if len(x) == 1 else f"the design at its mark {i + 1}"
                self.handle(ax, name, x[i], y[i], partial(self.pick, ax, places[:, :, i]))
        return self.narrate(self.found)

    def pick(self, ax: Axes, places: Array, x: float, y: float) -> dict[str, int]:
        return {"point": self.stops[nearest(ax, places, x, y)] + 1}

    def narrate_nothing(self, v: Values) -> str:
        """The sentence while there is no result. Nothing of an earlier one stays on show."""
        self.image.notice = ""
        self.details.value = ""
        controls.show(self.code, False)
        for form in FORMS:
            self.controls[form].disabled = True
        if v.kind == TABLE:
            return "A table is filtered as soon as it and its objectives can be read."
        return "Your problem is back as you left it. Press Run."

    def narrate(self, found: Found) -> str:
        """The sentence. A result that is out of date loses its claim, and is marked so everywhere."""
        design = self.values.point - 1
        self.image.notice = STALE if self.stale else ""
        for form in FORMS:
            self.controls[form].disabled = self.stale
        self.details.value = f'<div style="line-height: 1.3">{page.as_table(found.details(design))}</div>'
        style = "white-space: pre-wrap; line-height: 1.3; user-select: all"
        code = f'<pre style="{style}">{html.escape(self.python)}</pre>'
        self.code.value = preview.folded("The Python that reproduces this run", code)
        controls.show(self.code, not self.stale)
        standing = STALE if self.stale else found.claim
        return f"Point {design + 1} of {len(found.F):,}: {found.describe(design)}. {standing}"
