"""Read the parts of a problem as the user gives them: bounds, named parts, objectives and constraints."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.calculus.translate import to_primitives
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed
from moo_teach.formula.bounds import Range, by_variable, read_range
from moo_teach.formula.matrices import DataReader, as_scalar
from moo_teach.formula.names import Names
from moo_teach.formula.parser import Parser
from moo_teach.formula.tokens import plain_name
from moo_teach.written import as_written

LARGEST_WHOLE = 2**52  # beyond it, floats skip whole numbers
MAX_CONSTRAINTS = 10_000
AS_LESS_THAN = {sp.Le: sp.Le, sp.Lt: sp.Lt, sp.Ge: sp.Le, sp.Gt: sp.Lt}


def listed(given: Any, what: str) -> list[Any]:
    """None, one thing or several, as a list."""
    if given is None:
        return []
    if isinstance(given, Mapping) and what == "objectives":
        raise MooTeachError(
            "The objectives need an order. Give them as a list, and their names as labels=['cost', 'mass']."
        )
    if isinstance(given, Mapping) or (isinstance(given, set) and what == "objectives"):
        raise MooTeachError(f"The {what} need an order. Give them as a list.")
    several = isinstance(given, Iterable | sp.MatrixBase) and not isinstance(given, str | bytes | np.poly1d)
    return list(given) if several else [given]


def heading_of(objective: Any) -> str | None:
    """The name that an objective's text gives it, as in "cost = 3x"."""
    match = re.match(r"\s*(\w+)\s*(\([\w\s,]*\))?\s*=", objective) if isinstance(objective, str) else None
    return match[1] if match else None


@contextmanager
def _about(what: str) -> Iterator[None]:
    """Say in any error which part of the problem it is about."""
    try:
        yield
    except MooTeachError as error:
        raise MooTeachError(f"{what}: {error}") from None
    except RecursionError:
        raise MooTeachError(f"{what}: Spelt out, this is nested too deeply. Simplify it.") from None


def _name(key: Any) -> str:
    if isinstance(key, sp.Symbol | sp.MatrixSymbol):
        return str(key.name)
    name = re.sub(r"\[([0-9]+)\]$", r"\1", str(key).strip())  # x[1] is x1
    if not isinstance(key, str | sp.Indexed) or not plain_name(name):
        raise MooTeachError(
            f"{arguments.shown(key)} cannot name a variable. Use a name such as x, x1 or width."
        )
    return name


def _refuse_repeated(names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        spelling = plain_name(name) or name
        if spelling in seen:
            raise MooTeachError(f"{name} is declared twice. Give each variable and part its own name.")
        seen.add(spelling)


def _named_parts(where: Any, variables: list[str]) -> list[tuple[str, Any]]:
    """Each named part with its value. A list c names c1, c2, …, and a table stays a list of rows."""
    if not isinstance(where, Mapping | None):
        raise MooTeachError("where must map names to numbers or formulas, such as {'A': 'pi r^2', 'E': 2e5}.")
    reader = DataReader(variables)
    parts = []
    for key, given in (where or {}).items():
        name = _name(key)
        value = reader.plain(given, name)
        if not isinstance(value, list):
            parts.append((name, as_scalar(value)))
        elif not any(isinstance(entry, list) for entry in value):
            parts += [(f"{name}{number}", entry) for number, entry in enumerate(value, 1)]
        elif all(isinstance(row, list) and row and len(row) == len(value[0]) for row in value):
            parts.append((name, value))
        else:
            raise MooTeachError(f"In where, the rows of {name} differ in length. Fill in what is missing.")
    return parts


def _signed_powers(formula: sp.Expr) -> list[sp.Pow]:
    """Its powers whose base is not plainly a positive number."""
    return [power for power in formula.atoms(sp.Pow) if not (power.base.is_Number and power.base > 0)]


def _check_relation(link: Any) -> None:
    if link is False or link is True:
        raise MooTeachError(
            f"Python has already made this {link}: its == compares formulas as they are written. "
            "Write sp.Eq(left, right), or give the equality as text."
        )
    if link is sp.true or link is sp.false:
        raise MooTeachError(f"SymPy has already made this {link}. Give it as text instead.")
    if not isinstance(link, sp.Eq) and type(link) not in AS_LESS_THAN:
        raise MooTeachError(
            f"{arguments.shown(link)} is not an inequality or an equality, such as 'x + y <= 1'."
        )


def constant_range(name: str, given: Any) -> Range:
    """One variable's bounds, where a problem has no formulas. An end may still be text, such as "2pi"."""

    def read(end: Any) -> sp.Expr:
        with _about(f"A bound of {name}"):
            if isinstance(end, str):
                end = Parser(end, {}, set(), set()).formula()
            if isinstance(end, sp.Expr) and not end.free_symbols:
                return to_primitives(end)
            return sp.Rational(as_typed(arguments.real(end, "It")))

    return read_range(name, given, read)


class Statement:
    """Knows every name. Returns formulas spelt out, and keeps them as written, for typesetting."""

    def __init__(self, bounds: Any, where: Any, integers: Any = None) -> None:
        given_bounds = [(_name(key), entry) for key, entry in by_variable(bounds).items()]
        variables = {name: sp.Symbol(name, real=True) for name, _ in given_bounds}
        parts = _named_parts(where, list(variables))
        _refuse_repeated(name for name, _ in [*given_bounds, *parts])
        self.where = dict(parts)
        tables = {name: value for name, value in parts if isinstance(value, list)}
        named = {name: sp.Symbol(name, real=True) for name in self.where if name not in tables}
        self._part_symbols = set(named.values())
        self._table_names = set(tables)
        self.variables: tuple[sp.Symbol, ...] = tuple(variables.values())
        self.names = Names(variables, named)
        self.objectives: list[sp.Expr] = []
        self.constraints: list[sp.Rel] = []

        for name, symbol in named.items():
            with _about(f"In where, {name}"):
                self.names.written[symbol] = self._written(self.where[name])
        for name, rows in tables.items():
            with _about(f"In where, {name}"):
                self.names.tables[name] = [[self._written(entry) for entry in row] for row in rows]
        self.bounds = {
            name: read_range(name, entry, partial(self._bound, name)) for name, entry in given_bounds
        }
        self.is_whole = self._whole_flags(integers)
        for name, symbol in named.items():  # only now, since a part may use a later one, or a whole variable
            with _about(f"In where, {name}"):
                self.names.spelt_out(symbol)

    def _parser(self, text: str) -> Parser:
        return Parser(text, self.names.symbols, self._part_symbols, self._table_names)

    def _written(self, given: Any) -> sp.Expr:
        if isinstance(given, str):
            return self._parser(given).formula()
        if isinstance(given, sp.Expr) and not isinstance(given, sp.Lambda):
            return given
        if callable(given):
            raise MooTeachError(
                "A Python function cannot be differentiated or bounded. Give a formula as text, such as "
                "'x^2', or as a SymPy expression. If the objectives have no formula, use "
                "BlackBox(function, bounds), which takes no constraints."
            )
        if not hasattr(given, "__float__") or isinstance(given, bool):
            raise MooTeachError(f"{arguments.shown(given)} is not a formula. Give text, a number or SymPy.")
        arguments.real(given, "It")
        return sp.Rational(as_typed(given))

    def _spelt_out(self, written: sp.Expr) -> sp.Expr:
        formula = self.names.spelt_out(written)
        to_primitives(formula)  # refuses what we cannot enclose
        return formula

    def _bound(self, name: str, given: Any) -> sp.Expr:
        with _about(f"A bound of {name}"):
            formula = to_primitives(self._spelt_out(self._written(given)))
            if formula.free_symbols:
                raise MooTeachError(
                    f"{given} depends on a variable, and a bound must be a number. Write None or a number "
                    f"here, and put the limit in constraints, as in constraints='{name} <= {given}'."
                )
            return formula

    def _whole_flags(self, given: Any) -> Array:
        """One flag for each variable. Those with finite bounds may then serve as indices."""
        with _about("integers"):
            if isinstance(given, bool | np.bool_):
                wanted = [x for x in self.variables if given and not self.bounds[x.name].values]
            else:
                wanted = [self.names.spelt_out(sp.Symbol(_name(key))) for key in listed(given, "integers")]
            if not set(wanted) <= set(self.variables):
                raise MooTeachError(f"Only variables can be listed: {', '.join(self.bounds)}.")
            for x in self.variables:
                low, high, values = self.bounds[x.name]
                has_whole_values = bool(values) and all(value.denominator == 1 for value in values)
                if x in wanted and values and not has_whole_values:
                    raise MooTeachError(
                        f"The set of values of {x} holds fractions. Leave {x} out of integers."
                    )
                if (x in wanted or has_whole_values) and low is not None and high is not None:
                    if x in wanted and (math.ceil(low) > high or max(-low, high) > LARGEST_WHOLE):
                        raise MooTeachError(
                            f"The bounds of {x} must hold a whole number, and lie within ±2^52."
                        )
                    self.names.whole_ranges[x] = (float(math.ceil(low)), float(math.floor(high)))
        return np.array([x in wanted for x in self.variables])

    def _searched(self, written: sp.Expr) -> sp.Expr:
        """An objective or a side of a constraint, spelt out.

        A set of whole numbers in an exponent is flagged as whole, so that x^k is defined for a negative x.
        """
        formula = self._spelt_out(written)
        sets = [x for x in self.names.whole_ranges if self.bounds[x.name].values]
        for x in sets:
            is_small = max(map(abs, self.names.whole_ranges[x])) <= LARGEST_WHOLE
            if is_small and any(x in power.exp.free_symbols for power in _signed_powers(formula)):
                self.is_whole[self.variables.index(x)] = True
        return formula

    def objective(self, given: Any, what: str) -> sp.Expr:
        with _about(what):
            written = self._written(given)
            self.objectives.append(written)
            return self._searched(written)

    def constraint(self, given: Any, what: str) -> list[sp.Rel]:
        """One relation a ≤ b, a < b or a = b for each link of a chain."""
        with _about(what):
            if isinstance(given, str):
                links = self._parser(given).constraint()
            else:
                links = list(given.args) if isinstance(given, sp.And) else [given]
            relations = []
            for link in links:
                _check_relation(link)
                if isinstance(link, sp.Eq):
                    relations.append(as_written(sp.Eq, [self._searched(side) for side in link.args]))
                else:
                    sides = [self._searched(link.lts), self._searched(link.gts)]
                    relations.append(as_written(AS_LESS_THAN[link.func], sides))
            self.constraints += links
            if len(self.constraints) > MAX_CONSTRAINTS:
                raise MooTeachError(f"A problem has at most {MAX_CONSTRAINTS:,} constraints. Leave some out.")
            return relations
