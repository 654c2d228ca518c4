"""From a changed control to a new frame: compute what is slow, redraw what is stale, show what failed."""

import html
import os
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from types import SimpleNamespace
from typing import ClassVar

import ipywidgets as w

from moo_teach.errors import MissingExtraError, MooTeachError
from moo_teach.labs import handles
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.controls import Controls
from moo_teach.labs.screen import Screen
from moo_teach.labs.work import Abandoned, Work

Values = SimpleNamespace  # the current value of each control, by name
# Controls may be served by another thread than cells are, and matplotlib is not thread-safe.
DRAWING = threading.RLock()
UNFINISHED = "Out of date: this picture is from before the last change."
STOPPED = "Stopped before there was anything to show. Move a control to try again."


class Updater:
    """The part of `Lab` that decides when its hooks run, and on which thread."""

    slow: ClassVar[tuple[str, ...]] = ()  # controls that need `compute`; they act on release
    scenery: ClassVar[tuple[str, ...]] = ()  # further controls that need a new `backdrop`
    keeps_partial: ClassVar[bool] = False  # on Stop, solvers return what they have and `compute` goes on
    expected: ClassVar[type[Exception]] = MissingExtraError  # shown in place even under test

    canvas: Canvas
    controls: Controls
    image: Screen
    status: w.HTML

    def __init__(self) -> None:
        self.error = ""
        self._updating = False  # while true, a control that changes starts no further update
        self._computed: list[object] | None = None  # the slow controls' values at the last `compute`
        self._staged: list[object] | None = None  # the scenery controls' values at the last `backdrop`
        self._work: Work | None = None
        self._waiting: list[str] = []  # controls that were used during the work
        self._size: tuple[float, float] | None = None

    def by_reader(self) -> bool:
        """Whether a reader made the change, and not a program."""
        raise NotImplementedError

    def respond(self, names: list[str]) -> None:
        """Do whatever these controls ask for, before the picture is brought up to date."""
        raise NotImplementedError

    def react(self, name: str) -> None:
        raise NotImplementedError

    def compute(self, v: Values) -> None:
        raise NotImplementedError

    def backdrop(self, v: Values) -> None:
        raise NotImplementedError

    def show_frame(self, v: Values) -> None:
        raise NotImplementedError

    @property
    def values(self) -> Values:
        """The current value of each control that is not a button."""
        return Values(**{name: c.value for name, c in self.controls.items() if not isinstance(c, w.Button)})

    def recompute(self) -> None:
        """In `react`: ask for `compute`, though no slow control has moved."""
        self._computed = None

    def restage(self) -> None:
        """In `react`: ask for a new `backdrop`, as for a zoom."""
        self._staged = None

    def busy(self) -> None:
        """Say under the picture that work is going on."""
        self.status.value = '<b role="status">Working…</b>'

    def refresh(self, name: str = "", change: object = None) -> None:
        """Bring the picture up to date. On an error, keep the last good one and say what went wrong."""
        self.use_controls([name])

    def fit_to(self, width: float, ratio: float) -> None:
        """Draw for `width` CSS pixels of `ratio` device pixels each."""
        self._size = (width, ratio)
        self.redraw_frame()

    def stop_work(self) -> None:
        if self._work:
            self._waiting = [n for n in self._waiting if not isinstance(self.controls.get(n), w.Button)]
            self._work.stop()

    def set_quietly(self, movable: Controls, values: Mapping[str, object]) -> list[str]:
        """Set controls without drawing, and return the names of those that moved."""
        before = {name: movable[name].value for name in values}
        was_updating = self._updating
        self._updating = True
        try:
            for name, value in values.items():
                movable[name].value = handles.snapped(movable[name], value)
        finally:
            self._updating = was_updating
        return [name for name in values if movable[name].value != before[name]]

    def use_controls(self, names: list[str]) -> None:
        """These controls have changed. Respond, compute if need be, and draw."""
        with DRAWING:
            if self._updating or self._work is threading.current_thread():
                return  # `react` or `compute` is adjusting a control
            if self._work:
                self._waiting += [name for name in names if name not in self._waiting]
                if set(names) & set(self.slow):
                    self._work.stop()
                return
            with self.errors_in_place():
                self.respond(names)
                self._update(background=any(names) and self.by_reader())

    def redraw_frame(self, restage: bool = False) -> None:
        """A new frame of what was last computed, leaving any error on show."""
        with DRAWING:
            if restage:
                self._staged = None
            if not self._updating and not self._work and self._computed is not None:
                with self.errors_in_place(self.error):
                    self._paint()

    @contextmanager
    def errors_in_place(self, standing_error: str = "") -> Iterator[None]:
        """An error in the block is shown under the picture, and the last good picture stays."""
        self._updating = True
        self.error = standing_error
        try:
            yield
        except (KeyboardInterrupt, Abandoned):
            self.error = STOPPED
        except Exception as error:
            ours = isinstance(error, MooTeachError)
            self.error = str(error) if ours else f"{type(error).__name__}: {error}"
            if os.environ.get("MOO_TEACH_STRICT") and not isinstance(error, self.expected):
                raise
        finally:
            self._updating = False
            if not self._work:
                self.status.value = f'<pre role="alert">{html.escape(self.error)}</pre>' if self.error else ""
                if self._computed is None and self.image.value:
                    self.image.notice = UNFINISHED

    def _values_of(self, names: Iterable[str]) -> list[object]:
        return [self.controls[name].value for name in names]

    def _update(self, background: bool = False) -> None:
        if self._computed != self._values_of(self.slow):
            self._computed = None
            self._staged = None
            self.busy()
            task = partial(self.compute, self.values)
            if background:
                show_progress = partial(setattr, self.image, "work")
                self._work = Work(task, self._finish, show_progress, self.keeps_partial)
                self._work.start()
                return
            task()
            self._computed = self._values_of(self.slow)
        self._paint()

    def _finish(self, failure: BaseException | None) -> None:
        """The work has ended. Catch up with the controls that were used meanwhile."""
        with DRAWING, self.errors_in_place():
            waiting = self._waiting
            self._waiting = []
            self._work = None
            superseded = set(waiting) & set(self.slow)
            if not failure and not superseded:
                self._computed = self._values_of(self.slow)
            for name in waiting:
                self.react(name)
            if failure and not superseded:
                raise failure
            self._update(background=True)

    def _paint(self) -> None:
        v = self.values
        if self._size and self.canvas.resize(*self._size):
            self._staged = None
        if self._staged != self._values_of(self.scenery):
            self._staged = None  # it stays so if `backdrop` fails
            self.canvas.clear()
            self.backdrop(v)
            self._staged = self._values_of(self.scenery)
        self.show_frame(v)
