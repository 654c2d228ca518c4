"""What was typed into a workbench, and its stored format: a TOML file, version 1, which is never executed."""

import json
import re
import tomllib
from dataclasses import asdict, dataclass, field, fields

from moo_teach.choosing import RULES
from moo_teach.errors import MooTeachError

VERSION = 1
FORMULAS = "formulas"
TABLE = "a table"
AUTOMATIC = "pareto_front"
METHODS = [AUTOMATIC, "branch_and_bound", "exhaustive", "random", "genetic", "cpos"]
MENUS = {"kind": [FORMULAS, TABLE], "method": METHODS, "rule": list(RULES)}
HEADER = "# A problem for the moo_teach workbench. Open it with the workbench's Upload button.\n"


@dataclass(frozen=True)
class Draft:
    """The fields as text, whether or not they can be read. The defaults are what a new workbench shows."""

    kind: str = FORMULAS
    objectives: str = "x² + y²\n(x - 2)² + |y - 1|"
    bounds: str = "-1 <= x <= 3\n-1 <= y <= 2"
    constraints: str = ""
    where: str = ""
    epsilon: str = "1%"
    method: str = AUTOMATIC
    maximize: list[bool] = field(default_factory=list)
    rule: str = "weights"
    wish: str = ""
    point: int = 0  # the chosen design, from 1; or 0 if none has been chosen
    runs_on_opening: bool = True  # false if these fields have not been run, or took long
    columns: str = ""
    table: str = ""

    def as_toml(self) -> str:
        entries = {"version": VERSION} | asdict(self)
        return HEADER + "".join(f"{name} = {_toml(value)}\n" for name, value in entries.items())

    @classmethod
    def from_toml(cls, text: str) -> "Draft":
        with_plain_line_ends = re.sub(r"\r\n?", "\n", text)
        try:
            entries = tomllib.loads(with_plain_line_ends.removeprefix("\ufeff"))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise MooTeachError(
                f"This is not a saved problem: {error}. Correct it in a text editor."
            ) from None
        version = entries.pop("version", None)
        if type(version) is not int:
            raise MooTeachError("This is not a saved problem: it has no line version = 1.")
        if version > VERSION:
            raise MooTeachError("This problem was saved by a newer moo_teach. Upgrade moo_teach to open it.")
        examples = {entry.name: getattr(cls(), entry.name) for entry in fields(cls)}
        for name, value in entries.items():
            if name not in examples:
                raise MooTeachError(
                    f"A saved problem has no field {name!r}. Its fields are {', '.join(examples)}."
                )
            has_other_flags = isinstance(value, list) and not all(isinstance(flag, bool) for flag in value)
            if type(value) is not type(examples[name]) or has_other_flags:
                raise MooTeachError(f"In the saved problem, {name} must be like {_toml(examples[name])}.")
            if name in MENUS and value not in MENUS[name]:
                options = ", ".join(map(_toml, MENUS[name]))
                raise MooTeachError(
                    f"In the saved problem, {name} is {_toml(value[:60])}. Change it to one of {options}."
                )
        return cls(**entries)


def _toml(value: object) -> str:
    """JSON's flags, numbers and strings are TOML's too. Lines are kept as lines where that is safe."""
    if not isinstance(value, str):
        return json.dumps(value)
    text = value.encode("utf-8", errors="replace").decode("utf-8")  # a browser can send half a character
    needs_escapes = re.search(r"[\x00-\x08\x0b-\x1f\x7f]|'''|'\Z", text)
    if "\n" in text and not needs_escapes:
        return f"'''\n{text}'''"
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")
