"""Numbers in cells of text, with a decimal point or a decimal comma, and perhaps with grouped thousands."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from moo_teach.arrays import Array

POINT = "."
COMMA = ","
_TIDY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+|[0-9]+|(?=[{mark}][0-9]))"
        rf"(?:[{mark}][0-9]*)?{_EXPONENT}"
    )
    for mark, other in ((POINT, COMMA), (COMMA, POINT))
}


class BadCell(Exception):
    """The cell at this place in its column cannot be read. `why` continues the words "The cell …"."""

    def __init__(self, place: int, why: str) -> None:
        self.place = place
        self.why = why


def _tidied(cell: str) -> str:
    return cell.translate(_TIDY).strip().removeprefix("'")  # a spreadsheet marks text with an apostrophe


def _value(cell: str, mark: str) -> float | None:
    """The number that a tidied cell spells with this decimal mark, or None."""
    if not _SPELLINGS[mark].fullmatch(cell):
        return None
    grouping = COMMA if mark == POINT else POINT
    return float(re.sub(f"[{grouping} ']", "", cell).replace(mark, POINT))


def decimal_mark_shown(cells: Iterable[str]) -> str | None:
    """The mark of the first cell that is a number with only one of them, such as 1,5 but not 1,500."""
    for cell in map(_tidied, cells):
        marks = [mark for mark in (POINT, COMMA) if _SPELLINGS[mark].fullmatch(cell)]
        if len(marks) == 1:
            return marks[0]
    return None


def _plain_numbers(cells: Sequence[str]) -> Array | None:
    """The quick way, for a column in which every cell is a number as Python writes it."""
    try:
        values = np.array([float(cell) for cell in cells])
    except ValueError:
        return None
    return values if np.isfinite(values).all() and "_" not in "".join(cells) else None


def read_numbers(cells: Sequence[str], mark: str | None) -> Array:
    """The finite numbers in a column. If the decimal mark is not known, both readings must agree."""
    values = _plain_numbers(cells) if mark == POINT else None
    if values is not None:
        return values
    return np.array([_read_cell(cell, mark, place) for place, cell in enumerate(cells)], dtype=float)


def _read_cell(given: str, mark: str | None, place: int) -> float:
    cell = _tidied(given)
    if not cell:
        raise BadCell(place, "is empty. Fill it in, or remove the row.")
    readings = {_value(cell, each) for each in ([mark] if mark else [POINT, COMMA])}
    values = [value for value in readings if value is not None]
    if len(values) == 2:
        raise BadCell(
            place,
            f"is {cell}, which may be {min(values):g} or {max(values):g}. "
            "Give Table decimal='.' or decimal=',', or save the file without separators of thousands.",
        )
    if not values and any(_value(cell, each) is not None for each in (POINT, COMMA)):
        raise BadCell(place, f"is {cell}, but the decimal mark here is {mark!r}. Use one mark throughout.")
    if not values:
        raise BadCell(
            place, f"is {cell[:40]!r}, which is not a finite number. Correct it, or remove the row."
        )
    if not np.isfinite(values[0]):
        raise BadCell(place, f"is {cell[:40]}, which is too large. Correct it, or remove the row.")
    return values[0]
