"""Find the header and the rows in a CSV file, whatever its encoding and its separator."""

import codecs
import csv
import io
import os
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain, islice
from pathlib import Path

from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.sheets.numbers import COMMA, POINT, BadCell, decimal_mark_shown, read_numbers

LARGEST_FILE = 200_000_000  # bytes. Reading takes about ten times as much memory
SEPARATORS = ("\t", ";", ",", "|")  # where two fit equally well, the earlier is taken
ROWS_TO_JUDGE_BY = 200
FORMULA_STARTS = tuple("=+-@\t\r")  # a spreadsheet would run a cell that starts with one of these
Row = list[str]


def as_text_cell(text: str) -> str:
    """Text as it is written to a CSV file, so that a spreadsheet shows it and does not run it."""
    return "'" + text if text.startswith(FORMULA_STARTS) else text


def from_text_cell(cell: str) -> str:
    is_marked = cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS)
    return (cell[1:] if is_marked else cell).strip()


def decoded(content: bytes) -> str:
    """UTF-8 or UTF-16 if it is one of those, and otherwise the western code page of Windows."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise MooTeachError("This is a spreadsheet's own format. Save the sheet as CSV, and use that file.")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _rows(text: str, separator: str) -> Iterator[tuple[int, Row]]:
    """The rows that are not empty, each with the number that a spreadsheet shows beside it."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, 1):
            if "".join(row).strip():
                yield number, row
    except csv.Error as error:
        raise MooTeachError(
            f"Line {reader.line_num} cannot be read as CSV: {error}. Check its quotes."
        ) from None


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip())


def _header_of(rows: list[tuple[int, Row]], wanted: Collection[str]) -> tuple[tuple[bool, int, int], int]:
    """How well a separator fits, and the place of the header among the first rows that it gives."""
    for place, (_, row) in enumerate(rows):
        if (
            wanted
            and set(wanted) <= set(map(from_text_cell, row))
            and len(row) >= _usual_length(rows[place:])
        ):
            return (True, _rows_like(row, rows[place:]), len(row)), place
    usual = _usual_length(rows)
    for place, (_, row) in enumerate(rows):
        # A title fills one cell. A header may leave the cell above the rows' names empty.
        is_full = len(row) >= usual and _filled(row) >= max(usual - 1, min(usual, 2))
        has_words = any(re.search(r"[^\W\deE]|^\s*[eE]", cell) for cell in row)
        if is_full and has_words and usual > 1:
            return (False, _rows_like(row, rows[place:]), len(row)), place
    return (False, 0, 0), 0


def _usual_length(rows: list[tuple[int, Row]]) -> int:
    lengths = Counter(max(place for place, cell in enumerate(row, 1) if cell.strip()) for _, row in rows)
    return max(lengths, key=lambda length: (lengths[length], length))


def _rows_like(header: Row, rows: list[tuple[int, Row]]) -> int:
    return sum(1 for _, row in rows if len(row) == len(header)) if len(header) > 1 else 0


class Sheet:
    """The cells of a CSV file, as text. `wanted` are names that its header should hold."""

    def __init__(self, text: str, wanted: Collection[str] = (), decimal: str | None = None) -> None:
        if decimal not in (None, POINT, COMMA):
            raise MooTeachError(f"decimal must be '.' or ',', but is {decimal!r}.")
        text = re.sub(r"\A\ufeff?(\"?sep=.\"?(?=[\r\n]))?", "", text)  # Excel's hint about the separator
        first_rows = {each: list(islice(_rows(text, each), ROWS_TO_JUDGE_BY)) for each in SEPARATORS}
        if not all(first_rows.values()):
            raise MooTeachError("The table is empty. Give a header, and at least one row under it.")
        fits = {each: _header_of(rows, wanted) for each, rows in first_rows.items()}
        self.separator = max(SEPARATORS, key=lambda each: fits[each][0])
        (_, header), *body = islice(_rows(text, self.separator), fits[self.separator][1], None)
        self.row_numbers = [number for number, _ in body]
        for number, row in body:
            if len(row) != len(header):
                if _filled(row[len(header) :]):
                    raise MooTeachError(
                        f"Row {number} has {len(row)} cells, but the header has {len(header)}. "
                        f"Put a cell that holds {self.separator!r} in quotes, or name every column."
                    )
                row += [""] * (len(header) - len(row))
        self._cells: dict[str, list[str]] = {}
        self._repeated = set()
        for place, heading in enumerate(header):
            cells = [row[place] for _, row in body]
            name = from_text_cell(heading)
            if name in self._cells:
                self._repeated.add(name)
            if name or any(cells):
                self._cells[name if name and name not in self._cells else f"column {place + 1}"] = cells
        self._decimal = decimal

    @classmethod
    def of_file(
        cls, path: str | os.PathLike[str], wanted: Collection[str] = (), decimal: str | None = None
    ) -> "Sheet":
        try:
            with Path(path).open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise MooTeachError(
                f"Cannot read {str(path)[:80]!r}: {cause}. Give the path of a CSV file, or the rows."
            ) from None
        if len(content) > LARGEST_FILE:
            raise MooTeachError(
                f"The file is larger than {LARGEST_FILE // 10**6} MB. "
                "Read it with pandas, and give the data frame."
            )
        return cls(decoded(content), wanted, decimal)

    @property
    def columns(self) -> list[str]:
        return list(self._cells)

    def _decimal_mark(self, cells: list[str]) -> str | None:
        """The user's mark, or else the column's own, or else that of any other column."""
        if self._decimal is not None:
            return self._decimal
        first_cells = (column[:ROWS_TO_JUDGE_BY] for column in self._cells.values())
        has_commas = COMMA in "".join(cells)
        if self.separator == COMMA and not has_commas:
            return POINT
        mark = decimal_mark_shown(cells) or decimal_mark_shown(chain(*first_cells))
        if mark is None and self.separator != ";" and not has_commas:
            return POINT  # where a point groups thousands, spreadsheets separate cells by semicolons
        return mark

    def __getitem__(self, name: str) -> Array:
        """A column as finite numbers, or an error that names the cell."""
        if name in self._repeated:
            raise MooTeachError(f"Two columns are named {name!r}. Rename one of them.")
        cells = self._cells[name]
        try:
            return read_numbers(cells, self._decimal_mark(cells))
        except BadCell as bad:
            raise MooTeachError(
                f"The cell in row {self.row_numbers[bad.place]}, column {name!r}, {bad.why}"
            ) from None

    def as_it_looks(self, name: str) -> list[object]:
        """A column as numbers if it all reads so, and otherwise as text. Codes such as 007 stay text."""
        cells = self._cells[name]
        if not any(re.match(r"\s*(0[0-9]|[0-9]{16,}\s*$)", cell) for cell in cells):
            try:
                return [
                    int(value) if value.is_integer() and abs(value) < 2**53 else value
                    for value in self[name].tolist()
                ]
            except MooTeachError:
                pass
        return [from_text_cell(cell) for cell in cells]
