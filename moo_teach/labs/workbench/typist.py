"""A field tells the kernel its text only when the reader leaves it. This reports each pause in the typing."""

from collections.abc import Callable, Mapping
from pathlib import Path

import anywidget
import ipywidgets as w

MOST_ROWS = 12  # as in typist.js


class Typist(anywidget.AnyWidget):
    """It is invisible, and must be inside the lab. `typed(name, text)` is called with unfinished text."""

    _esm = Path(__file__).with_name("typist.js").read_text(encoding="utf-8")

    def __init__(self, fields: Mapping[str, w.Widget], typed: Callable[[str, str], None]) -> None:
        super().__init__(layout=w.Layout(display="none"))
        for name, field in fields.items():
            field.add_class(f"moo-field-{name}")
            if isinstance(field, w.Textarea):
                _grow_with_text(field)

        def listen(_: object, message: dict[str, str], buffers: object) -> None:
            if message.get("name") in fields:
                typed(message["name"], str(message.get("text")))

        self.on_msg(listen)


def _grow_with_text(field: w.Textarea) -> None:
    least = field.rows

    def fit(_: object = None) -> None:
        field.rows = min(max(least, field.value.count("\n") + 1), MOST_ROWS)

    field.observe(fit, "value")
    fit()
