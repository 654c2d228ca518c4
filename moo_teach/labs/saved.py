"""A lab's outputs, arranged so that a notebook without a kernel shows a still picture and no error.

There are three: the widget, a style sheet, and the still. The style sheet hides the widget until it has a
kernel, and the still from then on. An untrusted notebook shows neither widgets nor styles.
"""

import html
from collections.abc import Mapping
from typing import Any

import ipywidgets as w
from IPython.display import display

from moo_teach.labs.screen import Screen

ROW = ".jp-OutputArea-child"  # one output, in JupyterLab and in its exported pages
# Any other host is only assumed to put the three outputs side by side. Whole cells lie side by side too, but
# a cell that holds a lab holds both a switch and a picture, so neither selector takes it for an output.
LIVE_OUTPUT = ":has(.moo-live):not(:has(.moo-switch))"
SWITCH_OUTPUT = ":has(.moo-switch):not(:has(img))"
SWITCH = f"""<style>
{LIVE_OUTPUT} + {SWITCH_OUTPUT} .moo-switch,
{LIVE_OUTPUT} + {SWITCH_OUTPUT} + * img,
{ROW}:has(.moo-live) + {ROW}:has(.moo-switch),
{ROW}:has(+ {ROW} .moo-switch):not(:has(.moo-live, .moo-lab .jupyter-widgets-error-widget)),
{ROW}:has(.moo-live) + {ROW}:has(.moo-switch) + {ROW} {{ display: none !important }}
</style>"""
UNSEEN = "height: 1px; overflow: hidden"  # but read out, since Jupyter gives an image no description
LIVE = {"moo_teach": {"live": True}}
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def view_of(widget: w.Widget) -> dict[str, Any]:
    """The output that shows a widget. The widgets of ipywidgets 7 have no method that returns it."""
    return {WIDGET_VIEW: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


def show(widget: w.Widget, screen: Screen, still: bytes, width: int, text: str, description: str) -> None:
    """Display the three outputs. `screen` is the picture inside `widget`."""
    # Colab loads anywidget's code only for an output that asks for it. anywidget asks in its own output's
    # metadata, so the box around it has to pass that on.
    _, for_colab = screen._repr_mimebundle_() or ({}, {})
    display({**view_of(widget), "text/plain": ""}, raw=True, metadata=LIVE | for_colab)
    words = f'<div class="moo-switch" style="{UNSEEN}">{html.escape(description)}</div>'
    display({"text/html": SWITCH + words, "text/plain": ""}, raw=True, metadata=LIVE)
    look = {"image/png": {"width": width}}
    display({"image/png": still, "text/plain": text}, raw=True, metadata=look)


def needs_kernel(output: Mapping[str, Any]) -> bool:
    """Whether a cell's output is one of the two that the course's own files leave out."""
    return "moo_teach" in output.get("metadata", {})
