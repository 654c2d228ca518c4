"""Call a user's function, and check everything that it returns."""

from collections.abc import Callable
from typing import Any

import numpy as np

from moo_teach import arguments, display, progress
from moo_teach.arguments import Sense
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.labelled import Names, as_names, labels_of, numbered

ROWS_AT_ONCE = 1024  # for a vectorized function: few enough to show progress, and enough to keep NumPy busy
ONE_POINT = "It must return one real number for each objective, as in: return [cost, weight]"
MANY_ROWS = (
    "With vectorized=True it gets one row for each point, and must return one row for each point, as in: "
    "return np.column_stack([cost, weight])"
)


class Interrupted(KeyboardInterrupt):
    """The user interrupted a batch of evaluations. It holds those that were finished, minimised."""

    def __init__(self, X: Array, F: Array) -> None:
        super().__init__()
        self.X = X
        self.F = F


def _masks_as_nan(returned: Any) -> Any:
    """A masked entry has no value. NumPy would read whatever number lies under the mask."""
    if np.ma.is_masked(returned):
        return np.where(returned.mask, np.nan, returned.data)
    if isinstance(returned, list | tuple):
        return [_masks_as_nan(entry) for entry in returned]
    return returned


def _real_numbers(returned: Any) -> Array | None:
    """As an array of floats, or None. NumPy alone would take None for NaN, and the text "3" for 3."""
    try:
        array = np.asarray(_masks_as_nan(returned))
        if array.dtype == object and not any(isinstance(entry, str | None) for entry in array.flat):
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None
    return array.astype(float) if array.dtype.kind in "biuf" else None


class FunctionModel:
    """The `Evaluator` of a black box. Without labels, the first evaluation shows what the objectives are."""

    constraints = ()

    def __init__(
        self,
        function: Callable[[Array], Any],
        *,
        variables: tuple[str, ...],
        lower: Array,
        upper: Array,
        maximize: Sense,
        labels: tuple[str, ...] | None,
        vectorized: bool,
    ) -> None:
        self.function = function
        self.variables = variables
        self.lower = lower
        self.upper = upper
        self.integers = np.zeros(len(variables), dtype=bool)
        self.maximize = maximize
        self.vectorized = vectorized
        self.names: Names | None = None
        self._signs = np.empty(0)
        self._has_answered = False
        if labels is not None:
            self._name_the_objectives(labels)

    def _name_the_objectives(self, labels: tuple[str, ...]) -> None:
        names = Names("objective", labels, synonyms=(numbered(len(labels)),), others=self.variables)
        self._signs = names.signs(self.maximize, len(labels))
        self.names = names

    def objective_names(self) -> Names:
        """If nothing has shown them yet, this costs one evaluation, at the lower bounds."""
        if self.names is None:
            self.values(self.lower[None])
        assert self.names is not None
        return self.names

    @property
    def signs(self) -> Array:
        self.objective_names()
        return self._signs

    def excess(self, X: Array) -> Array:
        return np.empty((len(X), 0))

    def satisfies(self, X: Array) -> Array:
        return np.ones(len(X), dtype=bool)

    def values(self, X: Array) -> Array:
        """The objectives, the maximised ones negated."""
        if not len(X):
            return np.empty((0, len(self.signs)))
        parts = []
        done = 0
        try:
            while done < len(X):
                # The first call is of one row. A square answer could not show that it is transposed.
                count = ROWS_AT_ONCE if self.vectorized and self._has_answered else 1
                rows = X[done : done + count]
                parts.append(self._checked(self._call(rows), rows) * self._signs)
                self._has_answered = True
                done += len(rows)
                progress.evaluated(len(rows))
        except KeyboardInterrupt:
            if not parts:
                raise
            F = np.concatenate(parts)
            raise Interrupted(X[: len(F)], F) from None
        return np.concatenate(parts)

    def _call(self, rows: Array) -> Any:
        """The function gets a copy, so that it may change its argument."""
        try:
            return self.function(np.array(rows if self.vectorized else rows[0], order="C"))
        except Exception as error:
            if len(rows) > 1:  # a half that fails too names the point more closely
                for half in np.array_split(rows, 2):
                    self._call(half)
            raise MooTeachError(
                f"The function raised {type(error).__name__} {self._at(rows)}: {error}\n"
                "Its own traceback is above. Correct it, or change the bounds to leave that place out."
            ) from error

    def _checked(self, returned: Any, rows: Array) -> Array:
        """What the function returned for these rows, as (points, objectives)."""
        F = self._as_table(returned, rows)
        if self.names is None:
            self._name_the_objectives(as_names(labels_of(returned)) or numbered(F.shape[1]))
        labels = self.objective_names().names
        if F.shape[1] != len(labels):
            raise MooTeachError(
                f"The function returned {display.count(F.shape[1], 'value')} {self._at(rows)}, but the "
                f"objectives are {', '.join(labels)}. Return one value for each of them, at every point."
            )
        if not np.isfinite(F).all():
            row, objective = np.argwhere(~np.isfinite(F))[0]
            raise MooTeachError(
                f"The function returned {F[row, objective]} for {labels[objective]} {self._at(rows[[row]])}. "
                "Change the bounds to leave that place out, or return a poor but finite value there."
            )
        return F

    def _as_table(self, returned: Any, rows: Array) -> Array:
        labels = labels_of(returned)
        has_names = any(isinstance(label, str) for label in labels)
        if has_names:
            entries = self._by_name(returned, rows)
            F = _real_numbers(entries)
            F = None if F is None else F.reshape(len(entries), -1).T
        elif self.vectorized:
            F = _real_numbers(returned)
            if F is not None and F.ndim == 1:  # a single objective
                F = F[:, None]
        else:
            # With one variable, x**2 is an array of one number, which we take for that number.
            is_list = isinstance(returned, list | tuple)
            F = _real_numbers([_unwrapped(entry) for entry in returned] if is_list else returned)
            F = None if F is None else np.atleast_2d(F.squeeze())
        if F is not None and F.ndim == 2 and len(F) == len(rows) and F.size:
            return F
        numbers = _real_numbers(returned)
        what = arguments.shown(returned) if numbers is None else f"values of the shape {numbers.shape}"
        raise MooTeachError(
            f"The function returned {what} {self._at(rows)}. {MANY_ROWS if self.vectorized else ONE_POINT}"
        )

    def _by_name(self, returned: Any, rows: Array) -> list[Any]:
        """The entries of a dictionary, a named tuple or a data frame, in the order of the objectives."""
        own = Names("objective", as_names(labels_of(returned)))
        what = f"What the function returned {self._at(rows)}"
        entries = (self.names or own).values_in(returned, what)
        if entries is None:
            raise MooTeachError(
                f"{what} has the names {', '.join(own.names)}, but the objectives are "
                f"{', '.join(self.objective_names().names)}. Use the same names in both places."
            )
        return entries if self.vectorized else [_unwrapped(entry) for entry in entries]

    def _at(self, rows: Array) -> str:
        """The point in full precision, so that it can be pasted into a call."""
        place = ", ".join(f"{name} = {value!r}" for name, value in zip(self.variables, rows[0].tolist()))
        return f"at {place}" if len(rows) == 1 else f"for {len(rows):,} points, of which the first is {place}"


def _unwrapped(entry: Any) -> Any:
    is_one_number = isinstance(entry, np.ndarray) and entry.size == 1
    return _masks_as_nan(entry).item() if is_one_number else entry
