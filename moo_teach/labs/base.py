"""What all labs share: controls, one picture of fixed size, a sentence, and errors shown in place."""

import html
import os
import threading
from functools import partial
from types import SimpleNamespace
from typing import Any, ClassVar

import ipywidgets as w

from moo_teach.errors import MissingExtraError, MooTeachError
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.controls import player, style_sheet

Values = SimpleNamespace  # the current value of each control, by name
# Controls may be served by another thread than cells are, and matplotlib is not thread-safe.
_DRAWING = threading.RLock()


class Lab:
    """A subclass supplies `make_controls`, `backdrop` and `draw`, and perhaps `compute` and `react`.

    A frame is drawn inside the control's callback. The browser holds back a control's next value until
    that returns, and then sends only the newest, so a fast drag leaves no backlog.
    """

    height: ClassVar[float] = 3.4  # inches, at 100 pixels each
    slow: ClassVar[tuple[str, ...]] = ()  # controls that need `compute`; they act on release
    scenery: ClassVar[tuple[str, ...]] = ()  # further controls that need a new `backdrop`
    playable: ClassVar[str] = ""  # the slider that gets play buttons
    expected: ClassVar[type[Exception]] = MissingExtraError  # shown in place even under test

    def make_controls(self) -> dict[str, w.Widget]:
        raise NotImplementedError

    def react(self, name: str) -> None:
        """Act on a button, or adjust other controls, after the control `name` was used."""

    def compute(self, v: Values) -> None:
        """The real work, whose results `draw` replays."""

    def backdrop(self, v: Values) -> None:
        """Make the axes on `self.canvas.figure`, and draw what does not move."""
        raise NotImplementedError

    def draw(self, v: Values) -> str:
        """Place the moving parts through `self.canvas`, and return the sentence under the picture."""
        raise NotImplementedError

    def __init__(self) -> None:
        self.canvas, self.controls = Canvas(self.height), self.make_controls()
        size = w.Layout(width="880px", max_width="100%", margin="0", flex="none")
        self.image = w.Image(format="jpeg", width=880, height=round(100 * self.height), layout=size)
        self.caption = w.HTML(layout=w.Layout(min_height="66px"))
        self.status = w.HTML(layout=w.Layout(min_height="24px", margin="0"))
        self.sentence = self.error = ""
        self._working, self._computed, self._staged = False, None, None
        for name, control in self.controls.items():
            if isinstance(control, w.Button):
                control.on_click(partial(self.refresh, name))
            else:
                control.observe(partial(self.refresh, name), "value")
            if name in self.slow and control.has_trait("continuous_update"):
                control.continuous_update = False
        self.widget = w.VBox([*self.arrange(), style_sheet()], layout=w.Layout(max_width="890px")).add_class(
            "moo-lab"
        )
        self.refresh()

    def arrange(self) -> list[w.Widget]:
        return [self.row(*self.controls), self.image, self.caption, self.status]

    def row(self, *names: str) -> w.Widget:
        items = []
        for name in names:
            if name == self.playable:
                items.append(player(self.controls[name]))
            items.append(self.controls[name])
        return w.Box(items, layout=w.Layout(flex_flow="row wrap"))

    @property
    def values(self) -> Values:
        return Values(**{name: c.value for name, c in self.controls.items() if not isinstance(c, w.Button)})

    def _key(self, names: tuple[str, ...]) -> Any:
        return [self.controls[name].value for name in names]

    def busy(self) -> None:
        self.status.value = '<b role="status">Working…</b>'

    def refresh(self, name: str = "", change: object = None) -> None:
        """Bring the picture up to date. On an error, keep the last good one and say what went wrong."""
        with _DRAWING:
            if self._working:  # `react` or `compute` is adjusting a control
                return
            self._working, self.error = True, ""
            try:
                self.react(name)
                self._update()
            except KeyboardInterrupt:
                self.error = "Interrupted. Move a control to try again."
            except Exception as error:
                self.error = (
                    str(error) if isinstance(error, MooTeachError) else f"{type(error).__name__}: {error}"
                )
                if os.environ.get("MOO_TEACH_STRICT") and not isinstance(error, self.expected):
                    raise
            finally:
                self._working = False
                alert = f'<pre role="alert">{html.escape(self.error)}</pre>'
                self.status.value = alert if self.error else ""

    def _update(self) -> None:
        if self._computed != self._key(self.slow):
            self._computed = self._staged = None
            self.busy()
            self.compute(self.values)
            self._computed = self._key(self.slow)
        if self._staged != self._key(self.scenery):
            self._staged = None
            self.canvas.clear()
            self.backdrop(self.values)
            self._staged = self._key(self.scenery)
        self.canvas.wanted = []
        self.sentence = self.draw(self.values)
        self.image.value = self.canvas.frame()
        self.caption.value = (
            f'<div style="font-size: 15px; line-height: 1.4">{html.escape(self.sentence)}</div>'
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        with _DRAWING:
            still = self.canvas.still(self.error or self.sentence)
        return {**self.widget._repr_mimebundle_(), "image/png": still, "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self.error or self.sentence}"
