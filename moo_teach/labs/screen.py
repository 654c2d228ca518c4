"""The widget that shows a lab's picture, and reports the room that it has and what the pointer does."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as w
import traitlets as t
from IPython import get_ipython

Event = dict[str, Any]  # a message from screen.js


def from_browser() -> bool:
    """Whether this code runs because a reader touched a widget, and not as part of a cell or a program."""
    kernel = getattr(get_ipython(), "kernel", None)
    message = kernel.get_parent() if hasattr(kernel, "get_parent") else {}  # type: ignore[union-attr]
    return bool(message.get("header", {}).get("msg_type") == "comm_msg")


class Screen(anywidget.AnyWidget):
    """Places are shares of the picture's width and height, from its top left corner."""

    _esm = Path(__file__).with_name("screen.js").read_text(encoding="utf-8")

    value = t.Bytes().tag(sync=True)  # a JPEG
    aspect = t.Float(1).tag(sync=True)
    description = t.Unicode().tag(sync=True)
    handles: Any = t.List().tag(sync=True)
    panels: Any = t.List().tag(sync=True)  # left, top, width and height of those that answer a click
    notice = t.Unicode().tag(sync=True)  # fades the picture, and says why
    work: Any = t.Dict().tag(sync=True)  # text and share, shown with a Stop button
    drag: Any = t.Dict().tag(sync=True, echo_update=False)

    def __init__(self, listen: Callable[[Event], None]) -> None:
        """`listen` gets events whose "kind" is size, move, drop, click, stop, typed or guess."""
        super().__init__(layout=w.Layout(margin="3px 0", flex="none"))
        self._listen = listen
        self._dropped = 0.0  # the time of the last release
        self.on_msg(lambda _, event, buffers: self.receive(event))
        self.observe(lambda change: self.receive({"kind": "move", **change.new}), "drag")

    def receive(self, event: Event) -> None:
        kind = event.get("kind")
        if kind == "drop":
            self._dropped = event["time"]
        if kind == "ping":
            self.send({"kind": "pong"})
        elif kind != "move" or event["time"] > self._dropped:  # a release may overtake the last move
            self._listen(event)
