"""What the workbench's fields ask for: a problem, an ε, and the Python that says the same."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from moo_teach import problems
from moo_teach.calculus.program import constant_value
from moo_teach.calculus.translate import to_primitives
from moo_teach.errors import MooTeachError
from moo_teach.formula import read_formula
from moo_teach.formula.vocabulary import CONSTANTS
from moo_teach.labs.workbench import files
from moo_teach.labs.workbench.draft import AUTOMATIC, TABLE, Draft
from moo_teach.problem import Problem
from moo_teach.sheets.reading import Sheet

MOST_LINES = 40
# As in "mass = …", "mass (g) = …" or "cost(x, y) = …".
HEADING = re.compile(r"(?P<name>[^\W\d][\w ]*?)(?P<bracket> *[(\[][^()\[\]=]*[)\]])?\s*=(?!=)")
SET = re.compile(r"(?P<names>.+?)\s+(?:in|∈)\s*\{(?P<values>.*)\}")  # as in "d in {8, 10, 12}"
NAME = re.compile(r"[^\W\d]\w*")
WITH_UNIT = re.compile(r"(?P<name>\w+) *[(\[](?![0-9]+\])(?P<unit>.+)[)\]]")  # "mass (g)", but not "c[1]"
RANGE = re.compile(r"(\D+?)([0-9]{1,6})\s*(?:,\s*)?(?:\.\.\.?|…)\s*(?:,\s*)?(?:\1)?([0-9]{1,6})")  # x1..x30
WHOLE = re.compile(r"[\s,;]+(?:integers?|int|whole)$", re.IGNORECASE)
MOST_VARIABLES = 200
BUDGET = 20_000_000  # evaluations; the printed code can be given more
BUILT_IN = {
    "SCH": (problems.sch, "50"),
    "FON": (problems.fon, "0.2"),
    "POL": (problems.pol, "2.5; 1"),
    "Schaffer 2": (problems.schaffer2, "0.2"),
    "Kursawe": (problems.kursawe, "0.1"),
    "ZDT1, 3 variables": (lambda: problems.zdt1(3), "0.02"),
    "ZDT2, 3 variables": (lambda: problems.zdt2(3), "0.02"),
    "ZDT3, 3 variables": (lambda: problems.zdt3(3), "0.02"),
    "Viennet": (problems.viennet, "0.1; 0.1; 0.01"),
    "Cantilever (kg, mm)": (problems.cantilever, "0.2; 0.1"),
    "Binh–Korn": (problems.binh_korn, "1; 0.5"),
    "Tanaka": (problems.tanaka, "0.01"),
    "Osyczka–Kundu": (problems.osyczka_kundu, "5; 1.5"),
    "Welded beam": (problems.welded_beam, "0.3; 0.0002"),
    "DTLZ2": (problems.dtlz2, "0.05"),
}


Bound = tuple[str | None, str | None] | set[str]


class Request(NamedTuple):
    objectives: list[str]  # without their headings
    labels: list[str]
    bounds: dict[str, Bound]
    maximize: list[bool]
    epsilon: list[float | str]
    method: str
    constraints: list[str]
    where: dict[str, str]
    integers: list[str]
    headings: dict[str, str]  # each named part as it was typed, with any unit

    @property
    def extras(self) -> dict[str, Any]:
        given = {
            "labels": self.labels,
            "where": self.where,
            "constraints": self.constraints,
            "integers": self.integers,
        }
        return {name: value for name, value in given.items() if value}

    def problem(self) -> Problem:
        bounds: Any = self.bounds
        return Problem(self.objectives, bounds, self.maximize, **self.extras)

    def numbers(self) -> list[float]:
        """ε for a method that takes no percentage."""
        if any(isinstance(value, str) for value in self.epsilon):
            raise MooTeachError(
                f"Only the method {AUTOMATIC} takes ε as a percentage. Type numbers, such as 0.05"
            )
        return [float(value) for value in self.epsilon]

    def code(self, choice: str) -> str:
        """Text appears only through `repr`, so it stays text when the code is run."""
        if self.method == "cpos":
            call = "mt.cpos(problem, seed=0)"
        elif self.method == AUTOMATIC:
            call = f"mt.pareto_front(problem, {self.epsilon!r}, budget={BUDGET:_})"
        else:
            call = f"mt.solve(problem, {self.epsilon!r}, method={self.method!r}, seed=0, budget={BUDGET:_})"
        arguments = {"bounds": self.bounds, "maximize": self.maximize} | self.extras
        named = "".join(f"    {name}={value!r},\n" for name, value in arguments.items())
        problem = f"problem = mt.Problem(\n    {self.objectives!r},\n{named})"
        shown = [] if self.method == "cpos" else ["print(result.X[row], result.F[row])"]
        return "\n".join(
            ["import moo_teach as mt", problem, f"result = {call}", choice, *shown, "result.plot()"]
        )


class TableRequest(NamedTuple):
    text: str
    columns: list[str]
    maximize: list[bool]

    @property
    def minimised(self) -> list[str]:
        return [name for name, maximised in zip(self.columns, self.maximize) if not maximised]

    @property
    def maximised(self) -> list[str]:
        return [name for name, maximised in zip(self.columns, self.maximize) if maximised]

    def code(self, choice: str) -> str:
        table = (
            f"result = mt.Table(io.StringIO(text), minimize={self.minimised!r}, maximize={self.maximised!r})"
        )
        imports = "import io\nimport moo_teach as mt"
        return "\n".join(
            [imports, f"text = {self.text!r}", table, choice, "print(result.row(row))", "result.plot()"]
        )


def lines(text: str) -> list[str]:
    visible = text.replace("\ufeff", "").replace("\u200b", "")
    found = [line.strip() for line in visible.splitlines() if line.strip()]
    if len(found) > MOST_LINES:
        raise MooTeachError(
            f"The workbench takes at most {MOST_LINES} lines in a field. Use Problem in a code cell."
        )
    return found


def _without_heading(text: str, number: int, variables: Collection[str]) -> tuple[str, str]:
    """An objective's label and its formula. A bracket is a unit, unless it lists variables, as in f(x, y)."""
    heading = HEADING.match(text)
    if heading is None or heading["name"] in variables:
        return f"f{number}", text
    bracket = heading["bracket"] or ""
    lists_variables = all(name.strip() in variables for name in bracket[1:-1].split(","))
    return heading["name"] + ("" if lists_variables else bracket), text[heading.end() :].strip()


def _objectives(draft: Draft) -> list[tuple[str, str]]:
    variables = NAME.findall(draft.bounds)
    variables += [name for found in RANGE.finditer(draft.bounds) for name in _range_or_nothing(found)]
    return [
        _without_heading(text, number, variables) for number, text in enumerate(lines(draft.objectives), 1)
    ]


def _range_or_nothing(found: re.Match[str]) -> list[str]:
    stem = re.split(r"\W", found[1])[-1]
    return [f"{stem}{i}" for i in range(int(found[2]), int(found[3]) + 1)[:MOST_VARIABLES]]


def objectives_in(draft: Draft) -> list[str]:
    """The objectives' labels."""
    return lines(draft.columns) if draft.kind == TABLE else [label for label, _ in _objectives(draft)]


def read_request(draft: Draft, maximize: list[bool]) -> Request | TableRequest:
    if draft.kind == TABLE:
        return _table_request(draft, maximize)
    objectives = _objectives(draft)
    parts = read_where(draft.where)
    return Request(
        objectives=[formula for _, formula in objectives],
        labels=[label for label, _ in objectives],
        bounds=read_bounds(draft.bounds),
        maximize=maximize,
        epsilon=[] if draft.method == "cpos" else read_epsilon(draft.epsilon, len(objectives)),
        method=draft.method,
        constraints=lines(draft.constraints.replace(";", "\n")),
        where={name: part.formula for name, part in parts.items()},
        integers=read_integers(draft.bounds),
        headings={name: part.heading for name, part in parts.items()},
    )


def _table_request(draft: Draft, maximize: list[bool]) -> TableRequest:
    if not draft.table.strip():
        raise MooTeachError("Paste a table with its header, or press Upload and pick a CSV file.")
    files.within_limit(draft.table.encode(errors="replace"))
    if not lines(draft.columns):
        names = ", ".join(Sheet(draft.table).columns[:MOST_LINES])
        raise MooTeachError(
            f"Under objectives, name the columns that count, one on each line. They are: {names}"
        )
    return TableRequest(draft.table, lines(draft.columns), maximize)


def _names(text: str) -> list[str]:
    """One name, several with commas, or a range such as x1..x30."""
    if not (found := RANGE.fullmatch(text)):
        return [name.strip() for name in text.split(",")]
    if not 0 <= int(found[3]) - int(found[2]) < MOST_VARIABLES:
        raise MooTeachError(f"The range {text} must rise, and hold at most {MOST_VARIABLES} variables.")
    return [f"{found[1]}{i}" for i in range(int(found[2]), int(found[3]) + 1)]


def _line_of_bounds(line: str) -> tuple[str, Bound] | None:
    """The names, and their bounds. None if the line has none of the usual shapes."""
    members = SET.fullmatch(line)
    if members:
        return members["names"], {value.strip() for value in re.split("[,;]", members["values"])}
    rising = [part.strip() for part in re.split("<=|≤", line)]
    falling = [part.strip() for part in re.split(">=|≥", line)]
    if len(rising) > 1 and len(falling) > 1:
        return None
    parts = rising if len(rising) > 1 else falling[::-1]
    if len(parts) == 3:
        return parts[1], (parts[0], parts[2])
    are_names = [
        bool(re.match(r"[^\W\d]", part)) and part not in CONSTANTS and "(" not in part for part in parts
    ]
    if are_names == [True, False]:
        return parts[0], (None, parts[1])
    if are_names == [False, True]:
        return parts[1], (parts[0], None)
    return None


def read_bounds(text: str) -> dict[str, Bound]:
    """Lines such as "low <= names <= high", "names >= low" and "names in {a, b}"."""
    bounds: dict[str, Bound] = {}
    advice = (
        "Write lines such as -1 <= x <= 2.5, or x1..x5 >= 0, or 1 <= n <= 9, integer, or d in {8, 10, 12}"
    )
    for line in lines(text):
        found = _line_of_bounds(WHOLE.sub("", line))
        if found is None:
            raise MooTeachError(f"Cannot read the bounds {line[:60]!r}. {advice}")
        for name in _names(found[0]):
            if name in bounds:
                raise MooTeachError(
                    f"The variable {name} has two lines of bounds. Put both on one, as in 0 <= x <= 1"
                )
            bounds[name] = found[1]
    if not bounds:
        raise MooTeachError(f"There are no bounds. {advice}")
    return bounds


def read_integers(bounds: str) -> list[str]:
    """The variables whose line of bounds ends in "integer"."""
    return [name for line in lines(bounds) if WHOLE.search(line) for name in read_bounds(line)]


class Part(NamedTuple):
    """The two sides of a line of `where`."""

    heading: str
    formula: str


def _without_unit(heading: str, formula: str) -> str:
    """A part's name. A bracket is a unit, unless it lists names that the formula uses, as in A(r)."""
    found = WITH_UNIT.fullmatch(heading)
    if found is None:
        return heading
    in_bracket = {name.strip() for name in found["unit"].split(",")}
    if in_bracket <= set(NAME.findall(formula)):
        raise MooTeachError(
            f"In where, {heading[:60]} looks like a function, but a named part takes no arguments. "
            f"Leave out the bracket, and write just {found['name'][:60]} wherever you use it."
        )
    return found["name"]


def read_where(text: str) -> dict[str, Part]:
    """Lines of "name = formula" or "name (unit) = formula", or several with semicolons between them."""
    parts: dict[str, Part] = {}
    for line in lines(text.replace(";", "\n")):
        heading, equals, formula = (part.strip() for part in line.partition("="))
        name = _without_unit(heading, formula)
        if not equals or name in parts:
            raise MooTeachError(
                f"Cannot read {line[:60]!r} in where. Define each name once, as in A = pi r^2"
            )
        parts[name] = Part(heading, formula)
    return parts


def read_number(text: str, what: str) -> float:
    try:
        return constant_value(to_primitives(read_formula(text, {})))
    except MooTeachError as error:
        raise MooTeachError(f"{what}: {error}") from None


def read_epsilon(text: str, objectives: int) -> list[float | str]:
    """One number or percentage, or one for each objective, with semicolons between them."""
    parts = [part.strip() for part in re.split(r";|,\s", text, maxsplit=MOST_LINES)]
    values = [part if part.endswith("%") else read_number(part, "ε") for part in parts]
    return values * objectives if len(values) == 1 else values


def fields_of(name: str) -> dict[str, Any]:
    """The objectives, bounds, ε, constraints and named parts of a built-in problem, as text."""
    make, epsilon = BUILT_IN[name]
    problem = make()
    headings = ["" if label == f"f{i}" else f"{label} = " for i, label in enumerate(problem.labels, 1)]
    return {
        "objectives": "\n".join(heading + text for heading, text in zip(headings, problem.texts)),
        "bounds": "\n".join(f"{low} <= {x} <= {high}" for x, (low, high) in problem.limits.items()),
        "epsilon": epsilon,
        "constraints": "\n".join(problem.definition["constraints"]),
        "where": "\n".join(f"{part} = {text}" for part, text in problem.definition["where"].items()),
    }
