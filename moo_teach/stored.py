"""The pickle format, version 1.

A pickle names `restore`, a kind from `HOMES`, and the named fields that define the thing. A class can then
move, and can gain fields that have defaults. `restore`, the kinds and the fields' names must stay.

Formulas are stored as plain trees. SymPy's own pickles would simplify x/x to 1 when they are opened.
"""

import dataclasses
import importlib
from typing import Any, TypeVar

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

from moo_teach.arrays import frozen
from moo_teach.errors import MooTeachError
from moo_teach.written import as_written

VERSION = 1
HOMES = {
    "Audit": "certify.audit",
    "BlackBox": "blackbox.box",
    "Block": "epsilon.draws",
    "Boxes": "calculus.boxes",
    "Entries": "epsilon.archive",
    "Event": "cpos.events",
    "Generation": "certify.branch_and_bound",
    "Grid": "epsilon.grid",
    "History": "cpos.events",
    "KnownProblem": "problems",
    "LipschitzBound": "lipschitz",
    "Model": "calculus.model",
    "ParetoBoxes": "certify.pareto_boxes",
    "Plan": "epsilon.plan",
    "Problem": "problem",
    "Result": "result",
    "Round": "lipschitz",
    "Run": "cpos.events",
    "Sampler": "epsilon.search",
    "SearchHistory": "epsilon.search",
    "Solution": "cpos.solution",
    "Table": "table",
}
Kind = TypeVar("Kind", bound=type)


def stored(cls: Kind) -> Kind:
    """Pickle a dataclass or a named tuple by its fields, and anything else by its `definition`."""

    def reduce(self: Any, protocol: int) -> Any:
        if type(self) is not cls:  # a user's subclass keeps its class and its attributes
            return object.__reduce_ex__(self, protocol)
        if dataclasses.is_dataclass(self):
            fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        elif hasattr(self, "_asdict"):
            fields = self._asdict()
        else:
            fields = self.definition  # type: ignore[attr-defined]
        return restore, (VERSION, cls.__name__, _packed(fields))

    cls.__reduce_ex__ = reduce  # type: ignore[method-assign, assignment]
    return cls


def restore(version: int, kind: str, fields: dict[str, Any]) -> Any:
    if version > VERSION or kind not in HOMES:
        raise MooTeachError(f"This {kind} was saved by a newer moo_teach. Upgrade moo_teach to open it.")
    fields = _unpacked(fields)
    if kind == "Problem":
        # Names are stored as text, but only a symbol may have a name that cannot be typed, such as \alpha.
        for field in ("bounds", "where"):
            fields[field] = {sp.Symbol(name): value for name, value in (fields.get(field) or {}).items()}
    home = importlib.import_module(f"moo_teach.{HOMES[kind]}")
    return getattr(home, kind)(**fields)


def _packed(value: Any) -> Any:
    if isinstance(value, sp.Basic):
        name, parts = _name_and_parts(value)
        return {"@sympy": name, "of": parts}
    if type(value) is dict:
        return {key: _packed(part) for key, part in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_packed, value))
    return value


def _name_and_parts(formula: sp.Basic) -> tuple[str, list[Any]]:
    if isinstance(formula, sp.Symbol | sp.Idx):
        return "Symbol", [formula.name]
    if isinstance(formula, sp.Rational):
        return "Rational", [formula.p, formula.q]
    if isinstance(formula, sp.Float):
        if formula._prec > np.finfo(float).nmant + 1:  # it has more digits than a float holds
            return "Float", [str(formula), None, formula._prec]
        return "Float", [float(formula)]
    parts = [_packed(part) for part in formula.args]
    if isinstance(formula, AppliedUndef):
        return "Function", [formula.name, *parts]
    return type(formula).__name__, parts


def _unpacked(value: Any) -> Any:
    if type(value) is dict and "@sympy" in value:
        return _formula(value["@sympy"], [_unpacked(part) for part in value["of"]])
    if type(value) is dict:
        return {key: _unpacked(part) for key, part in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_unpacked, value))
    if isinstance(value, np.ndarray):
        return frozen(value)
    return value


def _formula(name: str, parts: list[Any]) -> sp.Basic:
    if name == "Symbol":
        return sp.Symbol(parts[0], real=True)
    if name == "Idx":  # as version 0.2 stored an index. Only its name counts
        return parts[0]
    if name == "Function":
        return sp.Function(parts[0])(*parts[1:])
    if name in ("BooleanTrue", "BooleanFalse"):
        return sp.true if name == "BooleanTrue" else sp.false
    if not parts:
        return getattr(sp.S, name)
    operation = ExprCondPair if name == "ExprCondPair" else getattr(sp, name, None)
    if not isinstance(operation, type):  # as version 0.2 stored x(1)
        return sp.Function(name)(*parts)
    return as_written(operation, parts)
