"""Read the parts of a problem as the user gives them: bounds, named parts, objectives and constraints."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.calculus.exact_values import exactly
from moo_teach.calculus.program import constant_value
from moo_teach.calculus.translate import to_primitives
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed
from moo_teach.formula.names import Names
from moo_teach.formula.parser import EQUALITY, read_constraint, read_formula
from moo_teach.formula.tokens import plain_name
from moo_teach.written import as_written

BOUNDS = "such as {'x': (0, 1), 'y': ('-pi', 'pi')}"
LARGEST_BOUND = 1e300  # so that the width of a box is a float too
LARGEST_WHOLE = 2**52  # beyond it, floats skip whole numbers
MAX_CONSTRAINTS = 10_000
AS_LESS_THAN = {sp.Le: sp.Le, sp.Lt: sp.Lt, sp.Ge: sp.Le, sp.Gt: sp.Lt}


def listed(given: Any, what: str) -> list[Any]:
    """None, one thing or several, as a list."""
    if given is None:
        return []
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
    if isinstance(key, sp.Symbol):
        return str(key.name)
    name = re.sub(r"\[([0-9]+)\]$", r"\1", str(key).strip())  # x[1] is x1
    if not isinstance(key, str | sp.Indexed) or not plain_name(name):
        raise MooTeachError(
            f"{arguments.shown(key)} cannot name a variable. Use a name such as x, x1 or width."
        )
    return name


def _is_list(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | tuple | sp.Tuple)


def _named_bounds(bounds: Any) -> list[tuple[str, Any]]:
    """Each variable's name with its pair of bounds. A list of pairs names them x1, x2, …"""
    if _is_list(bounds) and all(map(_is_list, bounds)):
        bounds = {f"x{number}": pair for number, pair in enumerate(bounds, 1)}
    if not isinstance(bounds, Mapping) or not bounds:
        raise MooTeachError(f"bounds must map each variable to (low, high), {BOUNDS}, or list such pairs.")
    return [(_name(key), pair) for key, pair in bounds.items()]


def _named_parts(where: Any) -> list[tuple[str, Any]]:
    """Each named part with its value. A list c names c1, c2, …"""
    if not isinstance(where, Mapping | None):
        raise MooTeachError("where must map names to numbers or formulas, such as {'A': 'pi r^2', 'E': 2e5}.")
    parts = []
    for key, value in (where or {}).items():
        if _is_list(value):
            parts += [(f"{_name(key)}{number}", entry) for number, entry in enumerate(value, 1)]
        else:
            parts.append((_name(key), value))
    return parts


def _refuse_repeated(names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        spelling = plain_name(name) or name
        if spelling in seen:
            raise MooTeachError(f"{name} is declared twice. Give each variable and part its own name.")
        seen.add(spelling)


def _check_inequality(link: Any) -> None:
    if isinstance(link, sp.Eq) or link is False:  # SymPy's x == y is False
        raise MooTeachError(EQUALITY)
    if link is sp.true or link is sp.false:
        raise MooTeachError(f"SymPy has already made this {link}. Give it as text instead.")
    if type(link) not in AS_LESS_THAN:
        raise MooTeachError(f"{arguments.shown(link)} is not an inequality, such as 'x + y <= 1'.")


class Statement:
    """Knows every name. Returns formulas spelt out, and keeps them as written, for typesetting."""

    def __init__(self, bounds: Any, where: Any) -> None:
        pairs = _named_bounds(bounds)
        parts = _named_parts(where)
        _refuse_repeated(name for name, _ in [*pairs, *parts])
        variables = {name: sp.Symbol(name, real=True) for name, _ in pairs}
        self.where = dict(parts)
        self._named = {name: sp.Symbol(name, real=True) for name in self.where}
        self._part_symbols = set(self._named.values())
        self.variables: tuple[sp.Symbol, ...] = tuple(variables.values())
        self.names = Names(variables, self._named)
        self.objectives: list[sp.Expr] = []
        self.constraints: list[sp.Rel] = []
        for name, symbol in self._named.items():
            with _about(f"In where, {name}"):
                self.names.written[symbol] = self._written(self.where[name], self.names.symbols)
        for name, symbol in self._named.items():  # only now, since a part may use a later one
            with _about(f"In where, {name}"):
                self.names.spelt_out(symbol)
        self.bounds = {name: self._ends(name, pair) for name, pair in pairs}

    def _written(self, given: Any, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
        if isinstance(given, str):
            return read_formula(given, symbols, self._part_symbols)
        if isinstance(given, sp.Expr) and not isinstance(given, sp.Lambda):
            return given
        if callable(given):
            raise MooTeachError(
                "A Python function cannot be differentiated or bounded. Give a formula as text, such as "
                "'x^2', or as a SymPy expression."
            )
        if not hasattr(given, "__float__") or isinstance(given, bool):
            raise MooTeachError(f"{arguments.shown(given)} is not a formula. Give text, a number or SymPy.")
        arguments.real(given, "It")
        return sp.Rational(as_typed(given))

    def _spelt_out(self, written: sp.Expr) -> sp.Expr:
        formula = self.names.spelt_out(written)
        to_primitives(formula)  # refuses what we cannot enclose
        return formula

    def _end(self, name: str, given: Any) -> Fraction:
        """One bound, exactly. One that is no fraction, such as π, is first rounded to a float."""
        is_number = isinstance(given, float | np.floating | sp.Number)
        if given is None or (is_number and not math.isfinite(given)):
            value: float | Fraction = math.inf
        elif type(given) in (int, float):
            value = given
        else:
            with _about(f"A bound of {name}"):
                formula = to_primitives(self._spelt_out(self._written(given, self._named)))
                if formula.free_symbols:
                    raise MooTeachError("It depends on a variable. State it as a constraint instead.")
                value = constant_value(formula)
                exact = exactly(formula, {}) if abs(value) <= LARGEST_BOUND else sp.nan
                if exact.is_Rational:
                    value = Fraction(exact.p, exact.q)
        if not -LARGEST_BOUND <= value <= LARGEST_BOUND:
            raise MooTeachError(
                f"The bounds of {name} must be finite real numbers within ±1e300. "
                "The methods search a box, so choose one wide enough to hold every design of interest."
            )
        return as_typed(value)

    def _ends(self, name: str, pair: Any) -> tuple[Fraction, Fraction]:
        if not _is_list(pair) or len(pair) != 2:
            raise MooTeachError(f"The bounds of {name} must be a pair (low, high), {BOUNDS}.")
        low, high = (self._end(name, end) for end in pair)
        if float(low) > float(high):
            raise MooTeachError(
                f"The bounds of {name} are reversed: {float(low):g} > {float(high):g}. "
                f"Write ({float(high):g}, {float(low):g})."
            )
        return min(low, high), max(low, high)

    def objective(self, given: Any, what: str) -> sp.Expr:
        with _about(what):
            written = self._written(given, self.names.symbols)
            self.objectives.append(written)
            return self._spelt_out(written)

    def constraint(self, given: Any, what: str) -> list[sp.Rel]:
        """One relation a ≤ b or a < b for each link of a chain."""
        with _about(what):
            if isinstance(given, str):
                links = read_constraint(given, self.names.symbols, self._part_symbols)
            else:
                links = list(given.args) if isinstance(given, sp.And) else [given]
            relations = []
            for link in links:
                _check_inequality(link)
                smaller = self._spelt_out(link.lts)
                larger = self._spelt_out(link.gts)
                relations.append(as_written(AS_LESS_THAN[link.func], [smaller, larger]))
            self.constraints += links
            if len(self.constraints) > MAX_CONSTRAINTS:
                raise MooTeachError(f"A problem has at most {MAX_CONSTRAINTS:,} constraints. Leave some out.")
            return relations

    def integers(self, given: Any) -> Array:
        """One flag for each variable."""
        with _about("integers"):
            wanted = [self.names.spelt_out(sp.Symbol(_name(key))) for key in listed(given, "integers")]
            for x in wanted:
                if x not in self.variables:
                    raise MooTeachError(f"Only variables can be listed: {', '.join(self.bounds)}.")
                low, high = self.bounds[x.name]
                if math.ceil(low) > high or max(-low, high) > LARGEST_WHOLE:
                    raise MooTeachError(f"The bounds of {x} must hold a whole number, and lie within ±2^52.")
        return np.array([x in wanted for x in self.variables])
