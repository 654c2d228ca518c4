"""The controls that labs are made of, all sized so that three fit in a row on a small laptop."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import ipywidgets as w

Controls = dict[str, w.Widget]
STYLE = f"<style>{Path(__file__).with_name('lab.css').read_text(encoding='utf-8')}</style>"


def style_sheet() -> w.HTML:
    """The look of a lab. It applies inside any widget with the class `moo-lab`."""
    return w.HTML(STYLE, layout=w.Layout(display="none"))


def scaled(pixels: int) -> str:
    """A CSS length that grows with the lab's picture."""
    return f"calc({pixels}px * var(--moo-scale, 1))"


def show(widget: w.Widget, shown: bool) -> None:
    """Show a widget, or hide it and give up its room."""
    widget.layout.display = None if shown else "none"


def _look(width: int = 288) -> dict[str, Any]:
    layout = w.Layout(width=scaled(width), max_width="calc(100% - 4px)")
    return {"style": {"description_width": "initial"}, "layout": layout}


def slider(label: str, low: float, high: float, step: float, value: float) -> w.FloatSlider:
    return w.FloatSlider(
        value, min=low, max=high, step=step, description=label, readout_format=".2f", **_look()
    )


def counter(label: str, low: int, high: int, value: int, wide: bool = False) -> w.IntSlider:
    return w.IntSlider(value, min=low, max=high, description=label, **_look(440 if wide else 288))


def _labelled(values: Sequence[Any]) -> list[tuple[str, Any]]:
    return [(f"{v:g}" if isinstance(v, float) else f"{v:,}", v) for v in values]


def restock(control: w.SelectionSlider, values: Sequence[Any]) -> None:
    """Give a slider made by `stops` other positions, and leave its handle where it is."""
    index = control.index
    control.options = _labelled(values)
    control.index = min(index, len(values) - 1)


def stops(label: str, values: Sequence[Any], value: Any) -> w.SelectionSlider:
    """A slider with these positions only."""
    return w.SelectionSlider(options=_labelled(values), value=value, description=label, **_look())


def span(label: str, low: float, high: float, value: tuple[float, float]) -> w.FloatRangeSlider:
    """A slider with two handles, for the ends of an interval."""
    control = w.FloatRangeSlider(value=value, min=low, max=high, step=0.05, description=label, **_look(434))
    return control.add_class("moo-span")


def menu(label: str, options: Iterable[Any], width: int = 288) -> w.Dropdown:
    return w.Dropdown(options=list(options), description=label, **_look(width))


def field(kind: Any, label: str, value: str, width: int, **options: Any) -> w.Widget:
    """A `w.Text` or `w.Textarea` that reports its text when the user leaves it."""
    return kind(value, description=label, continuous_update=False, **_look(width), **options)


def button(label: str) -> w.Button:
    return w.Button(description=label, layout=w.Layout(width="auto"))


def row(*items: w.Widget) -> w.Box:
    return w.Box(items, layout=w.Layout(flex_flow="row wrap", align_items="center"))


def player(target: w.IntSlider, pace: int = 200) -> w.Play:
    """Play and pause buttons that move a slider. They are linked in the browser, so they never lag."""
    play = w.Play(target.value, min=target.min, max=target.max, interval=pace, show_repeat=False)
    play.layout.width = "84px"
    w.dlink((target, "max"), (play, "max"))
    w.jslink((target, "value"), (play, "value"))
    return play
