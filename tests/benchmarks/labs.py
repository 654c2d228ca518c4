"""Each lab's redraw, against `interact` building the same figure anew, and its memory over 1,000 moves."""

import contextlib
import gc
import io
import itertools

import ipywidgets as w
import numpy as np
import psutil

from moo_teach import labs
from moo_teach.labs.canvas import Canvas
from tests.benchmarks.measure import heading, row, target, timed
from tests.support import LAB_NAMES, positions


def rebuild(lab):
    """The same drawing code on a new figure, saved as a PNG. The lab's computed results are reused."""
    lab.canvas = Canvas(lab.height)
    lab.backdrop(lab.values)
    lab.draw(lab.values)
    lab.canvas.add_legend()
    lab.canvas.figure.savefig(io.BytesIO(), format="png")


def moves(lab, names, count):
    """Sweep each named control from end to end, and put it back."""
    for name in names:
        control = lab.controls[name]
        for value in [*positions(control, count), control.value]:
            if value != control.value:
                yield lambda control=control, value=value: setattr(control, "value", value)


def rebuild_times(name, quick):
    """Make the same moves on a twin whose picture is drawn by `interact`."""
    twin, trigger, times = getattr(labs, name)(), w.IntSlider(max=10**6), []
    twin._update = lambda: None
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        w.interactive(lambda tick: rebuild(twin), tick=trigger)
        for move in moves(twin, quick, 12):
            move()
            before = twin.canvas
            times.append(timed(lambda: setattr(trigger, "value", trigger.value + 1))[0])
            assert twin.canvas is not before and twin.canvas.figure.axes
    return times


def measure(name):
    lab = getattr(labs, name)()
    movable = [key for key, control in lab.controls.items() if key not in lab.slow and positions(control)]
    quick = ["point"] if name == "Workbench" else movable
    ours, peer = [timed(move)[0] for move in moves(lab, quick, 12)], rebuild_times(name, quick)

    sliders = [key for key in quick if key not in lab.scenery]
    endless = itertools.chain.from_iterable(moves(lab, sliders, 12) for _ in itertools.count())
    sizes = []
    for count in (100, 1000):
        for move in itertools.islice(endless, count):
            move()
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    assert not lab.error
    computing = [timed(move)[0] for move in moves(lab, lab.slow, 2)]

    ratio, growth = np.median(peer) / np.median(ours), sizes[1] - sizes[0]
    times = [f"{np.median(t) * 1000:.0f} / {max(t) * 1000:.0f}" for t in (ours, peer)]
    busy = f"{max(computing):.1f}" if computing else ""
    row(
        name,
        *times,
        f"{ratio:.0f}×" + target(name, ratio >= 5),
        f"{growth:z.1f}" + target(f"{name} memory", growth < 5),
        busy,
    )


def main():
    heading(
        "Lab",
        "Redraw, median / worst (ms)",
        "`interact` (ms)",
        "Faster by",
        "Growth in 1,000 moves (MB)",
        "Longest busy (s)",
    )
    for name in LAB_NAMES:
        measure(name)
