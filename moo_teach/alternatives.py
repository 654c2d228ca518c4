"""What a result and a table have in common: a front to choose from and to save."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import overload

from moo_teach import choosing
from moo_teach.arguments import Numbers
from moo_teach.arrays import Array
from moo_teach.choosing import Front
from moo_teach.errors import MooTeachError
from moo_teach.sheets.reading import as_text_cell


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Numbers are written in full precision, and text so that a spreadsheet does not run it."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in [header, *rows]:
        writer.writerow([as_text_cell(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue()


class Alternatives:
    """A subclass gives its non-dominated rows, through `_front` and `_as_csv`."""

    def _front(self) -> Front:
        raise NotImplementedError

    def _as_csv(self) -> str:
        raise NotImplementedError

    @property
    def ideal(self) -> Array:
        """The best value of each objective. With a guarantee, the problem's true one is within ε."""
        front = self._front()
        return front.F.min(axis=0) * front.signs + 0.0

    @property
    def nadir(self) -> Array:
        """The worst value of each objective among the non-dominated rows: for a problem, an estimate."""
        front = self._front()
        return front.F.max(axis=0) * front.signs + 0.0

    def choose(
        self,
        *,
        weights: Numbers | None = None,
        limits: Sequence[float | None] | Mapping[str, float | None] | None = None,
        aspiration: Numbers | None = None,
        knee: bool = False,
        lexicographic: str | Sequence[str | int] | None = None,
    ) -> int:
        """Pick one of the non-dominated rows by a rule. Give exactly one rule.

        Parameters
        ----------
        weights : one float for each objective
            Pick the best weighted sum. No weight is negative, even for a maximised objective.
        limits : one float for each objective, with one None
            Among the rows that meet these limits, pick the best in the objective marked None.
        aspiration : one float for each objective
            The values that you wish for. Each row falls furthest short of them in one objective,
            measured as a share of that objective's range. Pick the row for which that is least.
        knee : bool
            Pick the least sum of the objectives, each measured as a share of its range. With two
            objectives, that is the row furthest beyond the straight line between the front's ends.
        lexicographic : list of labels, or of places counted from 0
            Pick the best in the first objective named. The next breaks ties, and so on.

        Returns
        -------
        int
            The chosen row's number, from 0: in a result's `X` and `F`, or in a table as it was given.
            docs/guarantees.md says how close a result's choice is to the best of all feasible points.

        Examples
        --------
        >>> import moo_teach as mt
        >>> hotels = mt.Table({"price": [60, 80, 200], "rating": [5, 8, 9]}, "price", "rating")
        >>> hotels.choose(weights=[1, 5]), hotels.choose(limits={"price": 100, "rating": None})
        (0, 1)
        >>> hotels.choose(knee=True), hotels.choose(lexicographic=["rating", "price"])
        (1, 2)
        """
        rules = {
            "weights": weights,
            "limits": limits,
            "aspiration": aspiration,
            "knee": None if knee is False else knee,
            "lexicographic": lexicographic,
        }
        given = [name for name, values in rules.items() if values is not None]
        if len(given) != 1:
            raise MooTeachError(
                "Give exactly one of weights=, limits=, aspiration=, knee=True and lexicographic=."
            )
        return choosing.choose(self._front(), given[0], rules[given[0]])

    @overload
    def to_csv(self, path: None = None) -> str: ...
    @overload
    def to_csv(self, path: str | os.PathLike[str]) -> None: ...
    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Give the non-dominated rows as CSV, under a header and in full precision.

        A result's columns are the variables and then the objectives. A table keeps all of its own.

        Parameters
        ----------
        path : str or Path, optional
            The file to write, in UTF-8. Without it, the text is returned.

        Examples
        --------
        >>> import moo_teach as mt
        >>> print(mt.solve(mt.Problem(["x", "1 - x"], {"x": (0, 1)}), 0.6, "exhaustive").to_csv(), end="")
        x,f1,f2
        0.0,0.0,1.0
        1.0,1.0,0.0
        """
        text = self._as_csv()
        if path is None:
            return text
        try:
            Path(path).write_text(text, encoding="utf-8", newline="")
        except (OSError, TypeError, ValueError) as error:
            raise MooTeachError(
                f"Cannot write to {path}: {error}. Give a file in a folder that exists."
            ) from None
        return None
