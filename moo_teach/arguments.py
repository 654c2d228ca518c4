"""Turn arguments into clean values, or say what is wrong with them."""

import math
import numbers
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed as as_typed

# One value for all, a list of values, or values by name. A pandas series counts as values by name.
Numbers: TypeAlias = float | Sequence[float] | Mapping[str, float] | Array
Counts: TypeAlias = int | Sequence[int] | Mapping[str, int] | Array
Sense: TypeAlias = bool | Sequence[bool] | Mapping[str, bool] | Array
Seed: TypeAlias = int | np.random.Generator | None


def shown(value: object) -> str:
    """A short spelling of a value, for an error message."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def real(value: Any, name: str) -> float:
    """A finite real number."""
    try:
        if not isinstance(value, str | bytes | bool | np.bool_ | complex) and math.isfinite(value):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise MooTeachError(f"{name} must be a finite number, such as 0.5, but is {shown(value)}.")


def positive(value: Any, name: str) -> float:
    """A finite number above zero."""
    if real(value, name) <= 0:
        raise MooTeachError(f"{name} must be greater than 0, but is {shown(value)}.")
    return float(value)


def whole(value: Any, name: str, least: int = 1) -> int:
    """A whole number of at least `least`. A float such as 1e6 counts."""
    is_integer = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    is_whole_float = isinstance(value, float) and value.is_integer()
    if not (is_integer or is_whole_float) or value < least:
        raise MooTeachError(f"{name} must be a whole number of at least {least}, but is {shown(value)}.")
    return int(value)


def probability(value: Any, name: str, *, zero: bool = False, one: bool = False) -> float:
    """A number between 0 and 1. The flags admit the ends."""
    p = real(value, name)
    if 0 < p < 1 or (zero and p == 0) or (one and p == 1):
        return p
    opening = "[" if zero else "("
    closing = "]" if one else ")"
    raise MooTeachError(
        f"{name} must lie in {opening}0, 1{closing}, but is {shown(value)}. Write 99 % as 0.99."
    )


def one_each(value: Any, count: int, name: str, per: str) -> list[Any]:
    """`count` values, from one that serves for all or from a list of that length."""
    if isinstance(value, np.poly1d | Mapping | set):
        raise MooTeachError(f"{name} must be one value or a list, not a {type(value).__name__}.")
    if hasattr(value, "tolist"):  # arrays, and the columns and series of data frames
        value = value.tolist()
    if not isinstance(value, list | tuple | range):
        return [value] * count
    if len(value) != count:
        things = per if count == 1 else f"{per}s"
        raise MooTeachError(
            f"{name} has length {len(value)}, but the problem has {count} {things}. "
            f"Give a single value, or one per {per}."
        )
    return list(value)


def senses(maximize: Any, count: int) -> Array:
    """For each objective: −1 if it is maximised, and otherwise 1."""
    flags = one_each(maximize, count, "maximize", "objective")
    if not all(isinstance(flag, numbers.Integral | np.bool_) and flag in (0, 1) for flag in flags):
        raise MooTeachError(f"maximize must be True, False or a list of those, not {shown(maximize)}.")
    return np.where(flags, -1.0, 1.0)


def _finite_array(value: Any) -> Array | None:
    try:
        if not np.iscomplexobj(value) and not isinstance(value, np.poly1d):
            array = np.asarray(value, dtype=float)
            if np.isfinite(array).all():
                return array
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def _fault_of(cell: Any) -> str | None:
    """What is wrong with a cell that should be a finite number."""
    number = _finite_array(cell)
    if number is not None and number.ndim == 0:
        return None
    if str(cell).strip() in ("", "None", "nan", "<NA>", "NaT"):
        return "is empty. Fill it in, or remove the row."
    if isinstance(cell, str):
        advice = "If it comes from a CSV file, give the file's path, which is read with any decimal mark."
        return f"is the text {shown(cell)}, and not a number. {advice}"
    return f"is {shown(cell)}, which is not a finite real number. Correct it, or remove the row."


def _refuse_bad_cell(cells: Any, name: str, heading: object) -> None:
    for row, cell in enumerate(cells):
        if fault := _fault_of(cell):
            raise MooTeachError(
                f"{name}: the cell in row {row} (counting from 0), column {heading!r}, {fault}"
            )


def column(value: Any, name: str, heading: object) -> Array:
    """One column of finite real numbers, or one such number."""
    array = _finite_array(value)
    if array is None:
        _refuse_bad_cell(
            value if np.iterable(value) and not isinstance(value, str) else [value], name, heading
        )
    return table(value, name)


def table(value: Any, name: str) -> Array:
    """An array of finite real numbers. If a cell is at fault, the error names its row and its column."""
    array = _finite_array(value)
    if array is not None:
        return array
    if np.iterable(value) and not isinstance(value, str | bytes | np.poly1d | Mapping | set):
        cells = np.array(value, dtype=object)
        if cells.ndim == 2:
            for heading, entries in zip(getattr(value, "columns", range(cells.shape[1])), cells.T):
                column(entries, name, heading)
        elif cells.ndim == 1 and not any(np.ndim(cell) for cell in cells):
            _refuse_bad_cell(cells, name, 0)
    raise MooTeachError(f"{name} must be rows of finite real numbers of equal length, but is {shown(value)}.")


def generator(seed: Seed) -> np.random.Generator:
    """The random generator that belongs to `seed`."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole(seed, "seed", least=0))
