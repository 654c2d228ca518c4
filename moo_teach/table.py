"""A problem that is a table of alternatives, such as hotels, suppliers or tuned models."""

import difflib
import io
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from moo_teach import arguments, display
from moo_teach.alternatives import Alternatives, as_csv
from moo_teach.arrays import Array, frozen
from moo_teach.choosing import Front
from moo_teach.comparing import dominators, undominated
from moo_teach.errors import MooTeachError
from moo_teach.labelled import Names, labels_of
from moo_teach.sheets.reading import Sheet, decoded, from_text_cell
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROWS_SHOWN = 8
SUMMARY = re.compile(  # what a spreadsheet's last row is called when it sums up the others
    r"(grand |sub-?)?(totals?|totale|totaal|sums?|summe|suma|somme|gesamt|mean|average|avg|median|mittelwert"
    r"|moyenne)\W*(\(.*\))?",
    re.IGNORECASE,
)
FEWEST_SUMMED = 3  # rows; in small whole numbers, a row is often the sum of two others by chance
SUM_TOLERANCE = 1e-6  # as a share of the sum, since a file may hold fewer digits than its spreadsheet
Columns = str | Sequence[str]


class Frame(Protocol):
    """A data frame of pandas, or of a library like it."""

    @property
    def columns(self) -> Any: ...
    def __getitem__(self, name: Any) -> Any: ...


def _names(given: Columns | None, what: str) -> list[str]:
    names = [] if given is None else [given] if isinstance(given, str | int) else given
    if isinstance(given, bool | set | Mapping) or not np.iterable(names):
        raise MooTeachError(
            f"{what} must name columns in order, as in {what}=['price'], but is {arguments.shown(given)}."
        )
    return [str(name).strip() for name in names]


def _require_columns(wanted: Sequence[str], columns: Sequence[str]) -> None:
    for name in wanted:
        if wanted.count(name) > 1:
            raise MooTeachError(f"The objective {name!r} is named twice. Name it once, with one sense.")
        if name not in columns:
            by_lower_case = {column.lower(): column for column in columns}
            close = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
            guess = f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""
            raise MooTeachError(
                f"The table has no column {name!r}.{guess} Its columns are {arguments.shown(list(columns))}."
            )


def _sheet(data: Any, wanted: Sequence[str], decimal: str | None) -> Sheet | None:
    if isinstance(data, str | os.PathLike):
        return Sheet.of_file(data, wanted, decimal)
    if isinstance(data, io.IOBase):
        content = data.read()
        return Sheet(content if isinstance(content, str) else decoded(content), wanted, decimal)
    return None


def _columns_of(data: Any) -> dict[str, Any]:
    keys = labels_of(data)
    if not keys:
        raise MooTeachError(
            f"A table is a data frame, a dictionary of columns or the path of a CSV file, "
            f"not {arguments.shown(data)}."
        )
    names = [from_text_cell(str(key)) for key in keys]
    if len(set(names)) < len(names):
        raise MooTeachError(f"Two columns are named {max(names, key=names.count)!r}. Rename one of them.")
    columns = {}
    for name, key in zip(names, keys):
        column = data[key]
        if isinstance(column, str | Mapping | set) or not np.iterable(column):
            raise MooTeachError(
                f"The column {name!r} must be a list of cells, but is {arguments.shown(column)}."
            )
        kind = getattr(getattr(column, "dtype", None), "kind", "O")
        is_numeric = kind in "iuf" and np.asarray(column).ndim == 1
        columns[name] = frozen(np.asarray(column)) if is_numeric else list(column)
    index: Any = getattr(data, "index", None)
    has_row_names = hasattr(index, "dtype") and (index.name is not None or index.dtype.kind == "O")
    if has_row_names and str(index.name or "index") not in columns:  # they ride along too
        columns = {str(index.name or "index"): list(index)} | columns
    if len(set(map(len, columns.values()))) > 1:
        lengths = ", ".join(f"{name!r} has {len(column)}" for name, column in columns.items())
        raise MooTeachError(f"The columns differ in length: {lengths}. Give each a cell for every row.")
    return columns


def row_names(table: "Table") -> Array | None:
    """The first column of text, if there is one."""
    texts = [name for name, cell in table.row(0).items() if isinstance(cell, str)]
    return table[texts[0]] if texts else None


def _warn_of_a_summary(table: "Table", sheet: Sheet | None) -> None:
    """A row of totals at the foot is no alternative, and yet it may dominate all the real ones."""
    last = table.row(len(table) - 1)
    texts = [cell.strip() for cell in last.values() if isinstance(cell, str)]
    titles = [text for text in texts if SUMMARY.fullmatch(text)]
    with np.errstate(all="ignore"):
        sums = table.F[:-1].sum(axis=0)
        equals_the_sums = np.allclose(table.F[-1], sums, rtol=SUM_TOLERANCE, atol=0)
    if titles and len(table) > 1:
        sign = f"is called {titles[0]!r}"
    elif equals_the_sums and sums.any() and len(table) > FEWEST_SUMMED:
        sign = "holds the sums of the rows above it"
    else:
        return
    row = "The last row" if sheet is None else f"Row {sheet.row_numbers[-1]}, the last,"
    warnings.warn(
        f"{row} {sign}, but it is compared like any other. If it is not an alternative, remove it.",
        stacklevel=3,
    )


@stored
class Table(Alternatives, display.Report):
    """A finite list of alternatives: find those that nothing dominates, and choose among them.

    Every row is compared with every other, so there is no tolerance, and nothing is estimated.

    Parameters
    ----------
    data : data frame, dict of columns, or the path of a CSV file
        One row for each alternative. A file may be as a spreadsheet saves it: with commas, semicolons or
        tabs, decimal commas, empty rows, and a title above the header. It may have up to 200 MB.
        If the last row of a file or a frame looks like a total or an average, it is kept, with a warning.
    minimize, maximize : str or list of str
        The columns that are objectives. Each of their cells must be a finite number. The objectives' order
        is: those of `minimize`, then those of `maximize`. The other columns ride along.
    decimal : "." or ",", optional
        A file's decimal mark. It is needed only if every number could be read both ways, as 1,500 can.

    Attributes
    ----------
    F : array
        The objectives' values, with a row for every row of the table. Maximised ones are not negated.
    nondominated : array of bool
        For each row: does no other row dominate it? Equal rows are all kept.
    dominated_by : array of int
        For each row, the number of a non-dominated row that dominates it, or −1 if there is none.
    columns, labels, maximize : tuple
        The names of all the columns; those of the objectives; and a flag for each objective.

    Examples
    --------
    >>> import moo_teach as mt
    >>> hotels = mt.Table(
    ...     {"name": ["Anchor", "Bell", "Crown"], "price": [60, 80, 90], "rating": [5, 8, 7]},
    ...     minimize="price",
    ...     maximize="rating",
    ... )
    >>> hotels.nondominated.tolist(), hotels.dominated_by.tolist()
    ([True, True, False], [-1, -1, 1])
    >>> hotels.row(hotels.choose(weights=[1, 10]))
    {'name': 'Bell', 'price': 80, 'rating': 8}
    """

    def __init__(
        self,
        data: Frame | Mapping[str, ArrayLike] | str | os.PathLike[str] | io.IOBase,
        minimize: Columns | None = None,
        maximize: Columns | None = None,
        *,
        decimal: str | None = None,
    ) -> None:
        minimised = _names(minimize, "minimize")
        maximised = _names(maximize, "maximize")
        self.labels = (*minimised, *maximised)
        if not self.labels:
            raise MooTeachError(
                "Name the objectives, as in Table(data, minimize=['price'], maximize=['rating'])."
            )
        self.maximize = tuple(name in maximised for name in self.labels)
        sheet = _sheet(data, self.labels, decimal)
        self._columns = (
            _columns_of(data) if sheet is None else {name: sheet.as_it_looks(name) for name in sheet.columns}
        )
        self.columns = tuple(self._columns)
        _require_columns(self.labels, self.columns)
        if not len(self):
            raise MooTeachError("The table has no rows. Give at least one alternative.")
        if sheet is not None:
            numbers = {name: sheet[name] for name in self.labels}
            self._columns |= {
                name: column for name, column in numbers.items() if isinstance(self._columns[name][0], str)
            }
        values = [arguments.column(self._columns[name], "The table", name) for name in self.labels]
        self.F = frozen(np.column_stack(values))
        self._signs = np.where(self.maximize, -1.0, 1.0)
        self.nondominated = frozen(undominated(self.F * self._signs, keep_equal=True))
        self.definition = {"data": self._columns, "minimize": minimised, "maximize": maximised}
        if not isinstance(data, Mapping):  # columns that were typed in, or unpickled, have no foot
            _warn_of_a_summary(self, sheet)

    def __len__(self) -> int:
        return len(self._columns[self.columns[0]])

    def __getitem__(self, column: str) -> Array:
        """One whole column."""
        _require_columns([column], self.columns)
        cells = self._columns[column]
        return cells if isinstance(cells, np.ndarray) else np.fromiter(cells, dtype=object, count=len(cells))

    @cached_property
    def dominated_by(self) -> Array:
        return frozen(dominators(self.F * self._signs, self.nondominated))

    def row(self, number: int) -> dict[str, object]:
        """Give one row, with every column.

        Parameters
        ----------
        number : int
            Its place in the table as it was given, from 0, as `choose` and `dominated_by` count.

        Examples
        --------
        >>> import moo_teach as mt
        >>> mt.Table({"name": ["Anchor", "Bell"], "price": [60, 80]}, minimize="price").row(1)
        {'name': 'Bell', 'price': 80}
        """
        if arguments.whole(number, "The row's number", least=0) >= len(self):
            raise MooTeachError(f"The table has no row {number}. Its rows count from 0 to {len(self) - 1}.")
        cells = {name: column[int(number)] for name, column in self._columns.items()}
        return {name: cell.item() if isinstance(cell, np.generic) else cell for name, cell in cells.items()}

    def plot(self) -> "Figure":
        """Draw the non-dominated rows over the others, and return the matplotlib figure.

        Up to 40 rows are named by the table's first column of text, as far as there is room.

        Examples
        --------
        >>> import moo_teach as mt
        >>> figure = mt.Table({"a": [1, 2, 3], "b": [3, 1, 2]}, minimize=["a", "b"]).plot()
        """
        from moo_teach.table_plot import plot_table  # only now: filtering must not load matplotlib

        return plot_table(self, self.F, self.nondominated, row_names(self))

    def _front(self) -> Front:
        rows = np.flatnonzero(self.nondominated)
        others = tuple(name for name in self.columns if name not in self.labels)
        return Front(
            self.F[rows] * self._signs, rows, self._signs, Names("objective", self.labels, others=others)
        )

    def _as_csv(self) -> str:
        return as_csv(
            self.columns,
            (list(self.row(number).values()) for number in np.flatnonzero(self.nondominated).tolist()),
        )

    def __repr__(self) -> str:
        rows = np.flatnonzero(self.nondominated)
        senses = ["greatest" if maximised else "least" for maximised in self.maximize]
        goals = ", ".join(f"{sense} {name}" for sense, name in zip(senses, self.labels))
        lines = [f"{len(rows):,} of {display.count(len(self), 'row')} not dominated, for the {goals}"]
        lines += [f"{number}: {display.cells(self.row(number))}" for number in rows[:ROWS_SHOWN]]
        if len(rows) > ROWS_SHOWN:
            lines.append(f"and {len(rows) - ROWS_SHOWN:,} more")
        return "\n".join(lines)
