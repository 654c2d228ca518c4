"""The events that a browser sends to a lab, without the browser."""

import time

from moo_teach import labs
from moo_teach.labs import handles


def revealed(name):
    lab = getattr(labs, name)()
    if lab.prediction:
        lab.prediction.reveal()
    return lab


def after(lab, **values):
    lab.move_controls(values)
    return lab.sentence


def drop(lab, key, x, y, kind="drop"):
    lab.image.receive({"kind": kind, "key": key, "x": x, "y": y, "time": time.perf_counter_ns()})


def drag_to(lab, ax, name, x, y, kind="drop"):
    """Take the named handle to a place in the data. The kinds are "move", "drop" and "click"."""
    drop(lab, f"{ax.figure.axes.index(ax)}:{name}", *handles.shares(ax, ax.transData.transform((x, y))), kind)


def press(guess, label):
    """Press one of a guess's visible buttons, and return its words."""
    parts = [part for row in guess.widget.children if not row.layout.display for part in row.children]
    (button,) = [part for part in parts if part.description == label and not part.layout.display]
    button.click()
    return guess.words.value


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
