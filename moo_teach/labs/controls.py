"""The controls that labs are made of, all sized so that three fit in a row on a small laptop."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import ipywidgets as w

THIRD = 288  # pixels, so that three controls fit in a row
HALF = 434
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


def _look(width: int = THIRD) -> dict[str, Any]:
    layout = w.Layout(width=scaled(width), max_width="calc(100% - 4px)")
    return {"style": {"description_width": "initial"}, "layout": layout}


def slider(label: str, low: float, high: float, step: float, value: float) -> w.FloatSlider:
    """A slider for a real number.

    Parameters
    ----------
    label : str
        The words in front of it.
    low, high, step : float
        Its ends, and the distance between its positions.
    value : float
        Where it opens.

    Returns
    -------
    FloatSlider

    Examples
    --------
    >>> slider("slope", 0, 2, 0.1, 1).value
    1.0
    """
    return w.FloatSlider(
        value, min=low, max=high, step=step, description=label, readout_format=".2f", **_look()
    )


def counter(label: str, low: int, high: int, value: int, wide: bool = False) -> w.IntSlider:
    """A slider for a whole number.

    Parameters
    ----------
    label : str
        The words in front of it.
    low, high : int
        Its ends, both included.
    value : int
        Where it opens.
    wide : bool, optional
        Whether it takes half of a row, and not a third.

    Returns
    -------
    IntSlider

    Examples
    --------
    >>> counter("runs", 1, 500, 20).value
    20
    """
    return w.IntSlider(value, min=low, max=high, description=label, **_look(HALF if wide else THIRD))


def _labelled(values: Sequence[float]) -> list[tuple[str, float]]:
    return [(f"{v:g}" if isinstance(v, float) else f"{v:,}", v) for v in values]


def restock(control: w.SelectionSlider, values: Sequence[float]) -> None:
    """Give a slider made by `stops` other positions, and leave its handle where it is.

    Parameters
    ----------
    control : SelectionSlider
        The slider.
    values : sequence of float
        Its new positions.

    Examples
    --------
    >>> epsilon = stops("ε", [1, 2, 4], 2)
    >>> restock(epsilon, [0.1, 0.2, 0.4])
    >>> epsilon.value
    0.2
    """
    index = control.index
    control.options = _labelled(values)
    control.index = min(index, len(values) - 1)


def stops(label: str, values: Sequence[float], value: float) -> w.SelectionSlider:
    """A slider with the given positions only.

    Parameters
    ----------
    label : str
        The words in front of it.
    values : sequence of float
        Its positions, from left to right.
    value : float
        The one at which it opens.

    Returns
    -------
    SelectionSlider

    Examples
    --------
    >>> stops("samples", [10, 1000], 1000).label
    '1,000'
    """
    return w.SelectionSlider(options=_labelled(values), value=value, description=label, **_look())


def span(label: str, low: float, high: float, value: tuple[float, float]) -> w.FloatRangeSlider:
    """A slider with two handles, for the ends of an interval. Its step is 0.05.

    Parameters
    ----------
    label : str
        The words in front of it.
    low, high : float
        The ends of its range.
    value : (float, float)
        The interval with which it opens.

    Returns
    -------
    FloatRangeSlider

    Examples
    --------
    >>> span("A", -1, 4, (0, 2)).value
    (0.0, 2.0)
    """
    control = w.FloatRangeSlider(value=value, min=low, max=high, step=0.05, description=label, **_look(HALF))
    return control.add_class("moo-span")


def menu(label: str, options: Iterable[str], width: int = THIRD) -> w.Dropdown:
    """A menu, which opens at its first option.

    Parameters
    ----------
    label : str
        The words in front of it.
    options : iterable of str
        What can be chosen. Of a dictionary, the keys are taken.
    width : int, optional
        In pixels, with the label.

    Returns
    -------
    Dropdown

    Examples
    --------
    >>> menu("problem", ["FON", "SCH"]).value
    'FON'
    """
    return w.Dropdown(options=list(options), description=label, **_look(width))


def field(
    kind: type[w.Text] | type[w.Textarea], label: str, value: str, width: int, **options: object
) -> w.Widget:
    """A field that reports its text when the reader leaves it.

    Parameters
    ----------
    kind : type
        `ipywidgets.Text` for one line, or `ipywidgets.Textarea` for several.
    label : str
        The words in front of it.
    value : str
        The text with which it opens.
    width : int
        In pixels, with the label.
    **options
        Passed on to the widget, such as `placeholder`.

    Returns
    -------
    Text or Textarea

    Examples
    --------
    >>> field(w.Text, "ε", "0.1", 200).value
    '0.1'
    """
    return kind(value, description=label, continuous_update=False, **_look(width), **options)


def button(label: str) -> w.Button:
    """A button. Pressing it calls the lab's `react` with its name.

    Parameters
    ----------
    label : str
        The words on it.

    Returns
    -------
    Button

    Examples
    --------
    >>> button("New game").description
    'New game'
    """
    return w.Button(description=label, layout=w.Layout(width="auto"))


def row(*items: w.Widget) -> w.Box:
    """Widgets side by side, which wrap when there is no room.

    Parameters
    ----------
    *items : Widget
        From left to right.

    Returns
    -------
    Box

    Examples
    --------
    >>> len(row(button("Run"), button("Stop")).children)
    2
    """
    return w.Box(items, layout=w.Layout(flex_flow="row wrap", align_items="center"))


def player(target: w.IntSlider, pace: int = 200) -> w.Play:
    """Play and pause buttons that move a slider. They are linked in the browser, so they never lag."""
    play = w.Play(target.value, min=target.min, max=target.max, interval=pace, show_repeat=False)
    play.layout.width = "84px"
    w.dlink((target, "max"), (play, "max"))
    w.jslink((target, "value"), (play, "value"))
    return play
