"""Matrices and tables as users give them: 1 × 1 results of matrix algebra, and data for `where`."""

import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from sympy.matrices.expressions.matexpr import MatrixElement

from moo_teach.errors import MooTeachError
from moo_teach.formula.tokens import plain_name
from moo_teach.labelled import Names, as_names
from moo_teach.written import as_written


def is_matrix(value: Any) -> bool:
    return isinstance(value, sp.MatrixBase | sp.MatrixExpr)


def as_scalar(given: Any) -> Any:
    """A formula with each 1 × 1 matrix in it replaced by its entry. Anything else is returned as it is.

    SymPy counts a MatrixSymbol's entries from 0, and our names count from 1: its x[0, 0] is x1.
    """
    if isinstance(given, np.ndarray) and given.size == 1:
        return as_scalar(given.item())
    if is_matrix(given):
        if given.shape != (1, 1):
            raise MooTeachError(
                f"This is a {given.rows} × {given.cols} matrix, and not one number. "
                "Give its entries as formulas of their own, as in list(matrix)."
            )
        if isinstance(given, sp.MatPow):
            return as_written(sp.Pow, [as_scalar(given.base), given.exp])
        return as_scalar(given.as_explicit()[0, 0] if isinstance(given, sp.MatrixExpr) else given[0, 0])
    if isinstance(given, MatrixElement) and isinstance(given.parent, sp.MatrixSymbol):
        indices = [index + 1 for index, length in zip(given.args[1:], given.parent.shape) if length != 1]
        return sp.IndexedBase(given.parent.name)[tuple(indices or [1])]
    if isinstance(given, sp.Basic) and given.has(MatrixElement, sp.MatrixExpr):
        return as_written(given.func, [as_scalar(part) for part in given.args])
    return given


def scalar_constraints(given: Any) -> list[Any]:
    """One constraint, or one for each entry of an equation between matrices."""
    if isinstance(given, sp.Eq) and is_matrix(given.lhs) and is_matrix(given.rhs):
        pairs = zip(sp.Matrix(given.lhs), sp.Matrix(given.rhs))
        return [as_written(sp.Eq, [as_scalar(left), as_scalar(right)]) for left, right in pairs]
    return [as_scalar(given)]


def _in_order_of_index(variables: list[str]) -> list[str]:
    """x1, x2, … in the order of their numbers, so that c[i] belongs to x[i]. Other names keep their order."""
    numbers = {}
    stems = set()
    for variable in variables:
        match = re.fullmatch(r"(.+?)_?([0-9]+)", plain_name(variable) or variable)
        if match is None:
            return variables
        stems.add(match[1])
        numbers[variable] = int(match[2])
    return sorted(variables, key=numbers.__getitem__) if len(stems) == 1 else variables


class DataReader:
    """Turns arrays, matrices, series and data frames into nested lists.

    Labelled data is put in one order: that of the variables if it carries their names, and otherwise that
    of the first data with the same labels. So means and covariances cannot be paired wrongly.
    Labels that are numbers may be mere row numbers, so such data stays as it is.
    """

    def __init__(self, variables: Sequence[str]) -> None:
        self.variables = list(variables)
        self.orders: dict[frozenset[str], list[str]] = {}

    def plain(self, value: Any, name: str) -> Any:
        if np.ma.is_masked(value):
            raise MooTeachError(f"In where, {name} has masked entries. Fill in what is missing.")
        if isinstance(value, sp.MatrixBase):
            return list(value) if 1 in value.shape else value.tolist()
        if hasattr(value, "axes") and hasattr(value, "to_numpy"):  # a series or a data frame
            places = [self._places(as_names(labels), name) for labels in value.axes]
            value = value.to_numpy()[np.ix_(*places)]
        if isinstance(value, np.ndarray) and value.ndim > 0:
            return [self.plain(row, name) for row in np.asarray(value)]
        if isinstance(value, list | tuple | range | sp.Tuple):
            return [self.plain(entry, name) for entry in value]
        return value

    def _places(self, labels: tuple[str, ...], name: str) -> list[int]:
        if len(set(labels)) < len(labels):
            return list(range(len(labels)))
        if all(label.isdigit() for label in labels):
            self._warn_of_another_order(labels, name)
            return list(range(len(labels)))
        if set(labels) <= set(self.variables):
            order = _in_order_of_index([variable for variable in self.variables if variable in labels])
        else:
            if len(labels) == len(self.variables):  # refuse labels that nearly match the variables' names
                Names("variable", tuple(self.variables)).values_in(dict.fromkeys(labels), f"In where, {name}")
            order = self._first_order(labels)
        return [labels.index(label) for label in order]

    def _first_order(self, labels: tuple[str, ...]) -> list[str]:
        """The order in which these labels first came. If they are new, this one is remembered."""
        return self.orders.setdefault(frozenset(labels), list(labels))

    def _warn_of_another_order(self, labels: tuple[str, ...], name: str) -> None:
        if self._first_order(labels) != list(labels):
            warnings.warn(
                f"In where, {name} is labelled by numbers that came in another order before. Such data is "
                "read by position. To pair it by its labels, call .sort_index() on each series and frame.",
                stacklevel=2,
            )
