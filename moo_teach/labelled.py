"""Read an argument by its labels: a dictionary, a data frame, a series, a named tuple or a record array.

A table may also be the path of a CSV file.

Every labelled argument of the library goes through `Names.values_in`. Its labels are used if they hold all
the names. They are ignored, and the order counts, only if they have nothing to do with the problem.
"""

import difflib
import os
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moo_teach import arguments
from moo_teach.arrays import Array, frozen
from moo_teach.errors import MooTeachError
from moo_teach.sheets.reading import Sheet, from_text_cell

Points: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | os.PathLike[str]  # or a data frame, or a CSV file
ALIKE = 0.75  # difflib's ratio from which two labels count as a slip for each other, as "cost" and "cots"


def opened(value: Any, wanted: Collection[str] = ()) -> Any:
    """The cells of a CSV file if this is a path, and otherwise the value itself."""
    return Sheet.of_file(value, wanted) if isinstance(value, str | os.PathLike) else value


def labels_of(value: Any) -> list[Any]:
    """The labels of a table's columns, or of a list's entries. Empty if it has none."""
    if isinstance(value, np.ndarray):
        return list(value.dtype.names or ())
    if hasattr(value, "columns"):
        return list(value.columns)
    if hasattr(value, "keys"):
        return list(value.keys())
    return list(getattr(value, "_fields", ()))


def has_labels(table: Any) -> bool:
    """A CSV file has them too."""
    return bool(labels_of(table)) or isinstance(table, str | os.PathLike)


def _text(label: Any) -> str:
    """A label as text. A saved table puts an apostrophe before a name that looks like a formula."""
    return from_text_cell(str(label).removeprefix("\ufeff"))


def _essence(label: str) -> str:
    """A label without its case, punctuation and unit: "Mass (kg)" and "mass" have the same."""
    plain = unicodedata.normalize("NFKC", label).casefold()
    without_unit = re.sub(r"\s*(\(.*\)|\[\D.*\])$", "", plain) or plain
    return re.sub(r"[\W_]", "", without_unit)


def _alike(label: str, name: str) -> bool:
    a = _essence(label)
    b = _essence(name)
    if not a or not b or a.isdigit() or b.isdigit():
        return False
    words_of_label = re.split(r"[\W_]+", label.casefold())
    words_of_name = re.split(r"[\W_]+", name.casefold())
    if b in words_of_label or a in words_of_name:  # as "x_best" for "x", or "cost" for "total cost"
        return True
    return difflib.SequenceMatcher(None, a, b).ratio() >= ALIKE


@dataclass(frozen=True)
class Names:
    """The names of the variables, or of the objectives, in their order."""

    noun: str  # "variable" or "objective"
    names: tuple[str, ...]
    synonyms: tuple[tuple[str, ...], ...] = ()  # other complete sets of names for the same things
    others: tuple[str, ...] = ()  # the names of everything else in the problem

    @classmethod
    def of_columns(cls, *tables: Any) -> "Names":
        """The objectives as the first of these tables that has labels names them."""
        for table in tables:
            if labels := labels_of(opened(table)):
                return cls("objective", tuple(map(_text, labels)))
        return cls("objective", ())

    def values_in(self, value: Any, what: str) -> list[Any] | None:
        """The entry or the column for each name, or None if `value` is to be read by position."""
        self._refuse_a_foreign_column(value, what)
        keys = labels_of(value)
        if not keys or not self.names:
            return None
        labels = [_text(key) for key in keys]
        if labels == [_text(name) for name in self.names] and len(set(labels)) < len(labels):
            return None  # repeated names, in the same order
        for names in (self.names, *self.synonyms):
            wanted = [_text(name) for name in names]
            if len(set(wanted)) == len(wanted) and set(wanted) <= set(labels):
                return [self._entry(value, keys, labels, name, what) for name in wanted]
        self._refuse_misleading(labels, what)
        return None

    def _entry(self, value: Any, keys: list[Any], labels: list[str], name: str, what: str) -> Any:
        if labels.count(name) > 1:
            raise MooTeachError(f"{what} has the label {name!r} twice. Remove one of them.")
        key = keys[labels.index(name)]
        return getattr(value, key) if isinstance(value, tuple) else value[key]

    def _refuse_a_foreign_column(self, value: Any, what: str) -> None:
        """A single column of a data frame carries its label as `name`."""
        title = getattr(value, "name", None)
        if isinstance(title, str) and len(self.names) == 1 and title in self.others:
            raise MooTeachError(
                f"{what} is the column {title!r}, which is not the {self.noun} of this problem. "
                f"Give the column {self.names[0]!r}."
            )

    def _refuse_misleading(self, labels: list[str], what: str) -> None:
        """Raise if labels that do not hold all the names still seem to be about this problem."""
        remedy = f"Use the names {', '.join(self.names)}, or give plain numbers in that order."
        missing = [name for name in map(_text, self.names) if name not in labels]
        if not missing:
            raise MooTeachError(f"{what} is labelled, but two {self.noun}s have the same name. {remedy}")
        for label in labels:
            for name in missing:
                if _alike(label, name):
                    raise MooTeachError(
                        f"{what} is labelled, but has no {name!r}. Is {label!r} meant for it? {remedy}"
                    )
        if len(missing) < len(self.names) and not all(label.isdigit() for label in labels):
            raise MooTeachError(f"{what} is labelled, but has no {missing[0]!r}. {remedy}")
        related = {_essence(name) for names in (self.others, *self.synonyms) for name in names} - {""}
        for label in labels:
            if _essence(label) in related:
                raise MooTeachError(
                    f"{what} has the label {label!r}, but needs one for each {self.noun}: "
                    f"it has no {missing[0]!r}. {remedy}"
                )

    def ordered(self, value: Any, what: str) -> Any:
        """A list of values in the order of the names, or else the argument as it is."""
        entries = self.values_in(value, what)
        return value if entries is None else entries

    def each(self, value: Any, what: str) -> list[Any]:
        """One value for each name, from labelled values, from a list, or from one that serves for all."""
        return arguments.one_each(self.ordered(value, what), len(self.names), what, self.noun)

    def positive(self, value: Any, what: str) -> Array:
        """One positive number for each name."""
        return frozen(np.array([arguments.positive(entry, what) for entry in self.each(value, what)]))

    def table(self, value: Any, what: str) -> Array:
        """Finite numbers, with the last axis in the order of the names."""
        value = opened(value, self.names)
        columns = self.values_in(value, what)
        if columns is None and isinstance(value, Sheet):
            return np.column_stack([value[name] for name in value.columns])
        if columns is None:
            return arguments.table(value, what)
        numbers = [arguments.column(entries, what, name) for entries, name in zip(columns, self.names)]
        return np.moveaxis(arguments.table(numbers, what), 0, -1)

    def signs(self, maximize: Any, count: int) -> Array:
        """For each of `count` objectives: −1 if it is maximised, and otherwise 1."""
        return arguments.senses(self.ordered(maximize, "maximize"), count)


def as_names(things: Iterable[object]) -> tuple[str, ...]:
    return tuple(map(str, things))


def numbered(count: int) -> tuple[str, ...]:
    """The default names of the objectives."""
    return tuple(f"f{number}" for number in range(1, count + 1))
