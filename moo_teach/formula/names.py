"""What the names in a problem stand for, and formulas with their named parts and sums spelt out."""

import math
import re
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from moo_teach.calculus.lookup import lookup
from moo_teach.calculus.program import Program
from moo_teach.calculus.translate import depth, size, to_primitives
from moo_teach.calculus.whole_exponents import is_whole
from moo_teach.errors import MooTeachError
from moo_teach.formula.tokens import plain_name
from moo_teach.written import as_written

MAX_SIZE = 10_000  # cot u is cos u / sin u, so nesting it doubles a formula's size each time
MAX_DEPTH = 120  # SymPy takes several of Python's 1,000 frames for each level
TOO_LARGE = f"Spelt out, this has more than {MAX_SIZE:,} parts. Use fewer terms, or nest less."
Indices = dict[str, sp.Integer]  # the current value of each open sum's index


def is_family(stem: str, names: Mapping[str, object]) -> bool:
    """Are there names such as x1, x2, … for this stem?"""
    if f"{stem}1" in names:
        return True
    pattern = re.compile(rf"{re.escape(stem)}_?[0-9]+")
    return any(map(pattern.fullmatch, names))


def member(stem: str, number: int, names: Mapping[str, sp.Symbol]) -> sp.Symbol:
    """The symbol that x[1], x(1) or x_1 names."""
    declared = [name for name in (f"{stem}{number}", f"{stem}_{number}") if name in names]
    if len(declared) == 2:
        raise MooTeachError(
            f"Ambiguous: {stem}[{number}] may be {' or '.join(declared)}. Rename one of them."
        )
    if declared:
        return names[declared[0]]
    if number == 0 and is_family(stem, names):
        raise MooTeachError(
            f"There is no {stem}0. Python counts from 0, but these names start at 1: "
            f"add 1 to each index, or declare {stem}0, {stem}1, …"
        )
    raise MooTeachError(f"'{stem}{number}' is not a declared variable. Give it bounds, or change the index.")


def _refuse_if_too_large(formula: sp.Basic) -> None:
    if depth(formula) > MAX_DEPTH:
        raise MooTeachError(f"Spelt out, this is more than {MAX_DEPTH} operations deep. Simplify it.")
    if isinstance(formula, sp.Expr) and max(size(formula), size(to_primitives(formula))) > MAX_SIZE:
        raise MooTeachError(TOO_LARGE)


def _whole(formula: sp.Expr, what: str) -> int:
    if not formula.has(sp.oo, -sp.oo):
        value = to_primitives(formula)
        if value.is_Integer:
            return int(value)
    raise MooTeachError(f"{what} must be a fixed whole number, not {formula}.")


class Names:
    """The variables, and the named parts with their formulas as written."""

    def __init__(self, variables: Mapping[str, sp.Symbol], parts: Mapping[str, sp.Symbol]) -> None:
        self.symbols = {plain_name(name) or name: symbol for name, symbol in {**variables, **parts}.items()}
        self.written: dict[sp.Symbol, sp.Expr] = {}
        self.tables: dict[str, list[list[sp.Expr]]] = {}
        self.whole_ranges: dict[sp.Symbol, tuple[float, float]] = {}  # of the variables that may be indices
        self._spelt: dict[sp.Symbol, sp.Expr] = {}
        self._open: list[sp.Symbol] = []  # the named parts that are being spelt out, outermost first
        self._terms = 0  # of all the sums in the current formula

    def spelt_out(self, formula: sp.Basic) -> sp.Basic:
        """The formula in our own variables alone. Symbols are matched by name, and nothing is simplified."""
        self._terms = 0
        can_grow = bool(self.written) or formula.has(sp.Sum, sp.Product)
        return self._speller({}, can_grow)(formula)

    def _speller(self, indices: Indices, can_grow: bool = True) -> Callable[[sp.Basic], sp.Basic]:
        """A function that spells formulas out for these values of the indices, each shared part once."""

        @cache
        def spell(node: sp.Basic) -> sp.Basic:
            if isinstance(node, sp.Symbol | sp.Idx):
                return indices[node.name] if node.name in indices else self._value(self._symbol(node.name))
            if isinstance(node, sp.Indexed):
                return self._element(node, node.base.name, [spell(index) for index in node.indices])
            if isinstance(node, AppliedUndef):
                return self._element(node, node.name, [spell(index) for index in node.args])
            if isinstance(node, sp.Sum | sp.Product):
                node = self._series(node.func, node.function, node.limits, indices)
            else:
                parts = tuple(spell(part) for part in node.args)
                node = node if parts == node.args else as_written(node.func, parts)
            if can_grow:
                _refuse_if_too_large(node)
            return node

        return spell

    def _symbol(self, name: str) -> sp.Symbol:
        plain = plain_name(name) or name
        if plain in self.symbols:
            return self.symbols[plain]
        numbered = re.fullmatch(r"(.+?)_?([0-9]{1,9})", plain)
        if numbered:
            return member(numbered[1], int(numbered[2]), self.symbols)
        raise MooTeachError(f"{name!r} is not a declared variable. Give it bounds, or a value in where.")

    def _element(self, node: sp.Basic, stem: str, index: list[sp.Expr]) -> sp.Expr:
        if stem in self.tables and len(index) == 2:
            row, column = index
            return self._picked(row, lambda i: self._picked(column, lambda j: self._table_entry(stem, i, j)))
        if len(index) != 1 or not is_family(stem, self.symbols):
            raise MooTeachError(f"{node} names no variable. Declare {stem}1, {stem}2, …, or spell it out.")
        return self._picked(index[0], lambda i: self._value(member(stem, i, self.symbols)))

    def _table_entry(self, stem: str, row: int, column: int) -> sp.Expr:
        table = self.tables[stem]
        if not (1 <= row <= len(table) and 1 <= column <= len(table[0])):
            raise MooTeachError(
                f"There is no {stem}[{row}, {column}]. Its rows count from 1 to {len(table)}, and its "
                f"columns from 1 to {len(table[0])}. Change the index."
            )
        entry = table[row - 1][column - 1]
        return entry if entry.is_Rational else self._speller({})(entry)

    def _picked(self, index: sp.Expr, entry: Callable[[int], sp.Expr]) -> sp.Expr:
        """The entry with this index, which is a whole number or a whole-valued formula of whole variables."""
        if not index.free_symbols:
            return entry(_whole(index, "An index"))
        formula = to_primitives(index)
        if not formula.free_symbols <= set(self.whole_ranges) or not is_whole(
            formula, set(self.whole_ranges)
        ):
            raise MooTeachError(
                f"An index must be a whole number, not {index}. For a variable to be one, list it in "
                "integers, and give it finite bounds."
            )
        low, high = np.transpose([*self.whole_ranges.values()])[:, None]
        least, most = Program([formula], list(self.whole_ranges)).enclose(low, high).at((0, 0))
        if not most - least < MAX_SIZE:
            raise MooTeachError(TOO_LARGE)
        numbers = range(math.ceil(least), math.floor(most) + 1)
        return lookup(index, [entry(number) for number in numbers], first=numbers[0])

    def _value(self, symbol: sp.Symbol) -> sp.Expr:
        """A variable itself, or a named part spelt out."""
        if symbol not in self.written:
            return symbol
        if symbol not in self._spelt:
            if symbol in self._open:
                circle = " → ".join(map(str, [*self._open[self._open.index(symbol) :], symbol]))
                raise MooTeachError(f"The definitions are circular: {circle}. Define one without the others.")
            self._open.append(symbol)
            self._spelt[symbol] = self._speller({})(self.written[symbol])
            self._open.pop()
        return self._spelt[symbol]

    def _series(self, kind: type, term: sp.Expr, limits: tuple, indices: Indices) -> sp.Expr:
        """A sum or a product with one (index, first, last) in `limits` for each level, outermost last."""
        spell = self._speller(indices)
        if not limits:
            return spell(term)
        index, *ends = limits[-1]
        first, last = (_whole(spell(end), "Each limit of a sum or product") for end in ends)
        count = last - first + 1
        if count < 0:
            raise MooTeachError(f"{index} runs from {first} down to {last}. Give the smaller limit first.")
        self._terms += count
        if self._terms > MAX_SIZE:
            raise MooTeachError(TOO_LARGE)
        terms = []
        for k in range(first, last + 1):
            terms.append(self._series(kind, term, limits[:-1], indices | {index.name: sp.Integer(k)}))
            if size(terms[-1]) * (count - 1) > 2 * MAX_SIZE:  # refuse now, before spelling out the rest
                raise MooTeachError(TOO_LARGE)
        return as_written(sp.Add if kind is sp.Sum else sp.Mul, terms)
