"""Labs against `interact` building the same figure anew: in a browser, and in the kernel alone."""

import contextlib
import gc
import io
import itertools
import tempfile
from pathlib import Path

import ipywidgets as w
import numpy as np
import psutil
from IPython.display import Image, display

from moo_teach import labs
from moo_teach.labs.canvas import Canvas
from tests.benchmarks.measure import heading, row, target, timed
from tests.browser.jupyter import CHROMIUM, jupyterlab
from tests.browser.touching import centre, look_at
from tests.support import LAB_NAMES, ROOT, positions

PICTURE = 934  # CSS pixels that a lab's picture gets in a window of 1366
RACERS = [("DominanceLab", "x̄", "x1"), ("ConeLab", "the apex", "x")]  # a lab, a handle, and its slider
WATCH = """node => {
    const stamp = name => event => window[name] = event.timeStamp;
    addEventListener('pointermove', stamp('moved'), true);
    addEventListener('pointerup', stamp('released'), true);
    const loaded = ({target}) => target.decode().then(() => window.shown = performance.now(), () => null);
    node.addEventListener('load', loaded, true) }"""


def rebuild(lab, dpi=100):
    """The same drawing code on a new figure, saved as a PNG. The lab's computed results are reused."""
    lab.canvas = Canvas(lab.height)
    lab._placed = []
    lab.backdrop(lab.values)
    lab.draw(lab.values)
    lab.canvas.add_legend()
    lab.canvas.figure.savefig(picture := io.BytesIO(), format="png", dpi=dpi)
    return picture.getvalue()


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
    twin.refresh(quick[0])  # reveals the answer to its guess
    twin._update = lambda background: None
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        w.interactive(lambda tick: rebuild(twin) and None, tick=trigger)
        for move in moves(twin, quick, 12):
            move()
            before = twin.canvas
            times.append(timed(lambda: setattr(trigger, "value", trigger.value + 1))[0])
            assert twin.canvas is not before and twin.canvas.figure.axes
    return times


def peer(name, control, dpi):
    """For a notebook: the lab's drawing code behind `interact`, with a slider like the lab's own."""
    twin = getattr(labs, name)()
    twin.prediction.explain()
    twin._update, slider = lambda background: None, twin.controls[control]

    def show(value):
        slider.value = value
        display(Image(rebuild(twin, dpi), width=PICTURE))

    like = {key: getattr(slider, key) for key in ("value", "min", "max", "step")}
    w.interact(show, value=w.FloatSlider(**like, layout=w.Layout(width="600px")))


def latencies(page, grip, watched):
    """Milliseconds from each of 16 moves of the pointer to its picture, ready to paint."""
    watched.evaluate(WATCH)
    (x, y), times = centre(grip), []
    page.mouse.move(x, y)
    page.mouse.down()
    for offset in [-40, 20, -70, 50] * 4:
        page.evaluate("window.shown = 0")
        page.mouse.move(x + offset, y)
        times.append(
            page.wait_for_function("window.shown && window.shown - window.moved", polling=50).json_value()
        )
        page.wait_for_timeout(100)
    page.mouse.up()
    return times


def after_release(page, grip):
    """Milliseconds from the end of a fast drag to its last picture."""
    x, y = centre(grip)
    page.mouse.move(x, y)
    page.mouse.down()
    for offset in (-90, 90, -90, 60):
        page.mouse.move(x + offset, y, steps=15)
    page.mouse.move(x - 60, y)
    page.mouse.up()
    page.wait_for_timeout(2000)
    return max(page.evaluate("window.shown - window.released"), 0)


def in_the_browser(jupyter, name, handle, control, ratio):
    cells = [
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tests.benchmarks.labs import labs, peer",
        f"lab = labs.{name}(); lab.prediction.explain(); lab",
        f"peer({name!r}, {control!r}, {ratio * PICTURE / 8.8})",
    ]
    with jupyter.screen(1366, 768, ratio), jupyter.running_warm(jupyter.write("race.ipynb", *cells)) as page:
        look_at(lab := page.locator(".moo-lab"))
        grip, rival = lab.get_by_title(f"Drag {handle}"), page.locator(".widget-interact")
        ours, last = latencies(page, grip, lab), after_release(page, grip)
        rival.locator("img").scroll_into_view_if_needed()
        rival.locator(".noUi-handle").hover()
        theirs = latencies(page, rival.locator(".noUi-handle"), rival)
    faster = np.median(theirs) / np.median(ours)
    row(
        name,
        ratio,
        *(f"{np.median(t):.0f} / {max(t):.0f}" for t in (ours, theirs)),
        f"{faster:.1f}×" + target(f"{name} in the browser", faster >= 3),
        f"{last:.0f}" + target(f"{name} after release", last <= 500),
    )


def race():
    if not CHROMIUM:
        return print(
            "\nNo Chromium on the PATH, so nothing was timed in the browser" + target("browser", False)
        )
    heading(
        "Lab",
        "Pixel ratio",
        "Pointer to picture, median / worst (ms)",
        "`interact` (ms)",
        "Faster by",
        "Last frame after release (ms)",
    )
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as jupyter:
        for racer, ratio in itertools.product(RACERS, (1, 2)):
            in_the_browser(jupyter, *racer, ratio)


def busy(lab):
    times = [timed(move)[0] for move in moves(lab, lab.slow, 2)]
    return f"{max(times):.1f}" if times else ""


def measure(name):
    lab = getattr(labs, name)()
    movable = [key for key, control in lab.controls.items() if key not in lab.slow and positions(control)]
    quick = ["point"] if name == "Workbench" else movable
    if not quick:
        return row(name, "", "", "", "", busy(lab))
    lab.refresh(quick[0])
    ours, theirs = [timed(move)[0] for move in moves(lab, quick, 12)], rebuild_times(name, quick)

    sliders = [key for key in quick if key not in lab.scenery]
    counts = (100, 1000) if sliders else ()  # a lab whose every control redraws the axes would take minutes
    endless = itertools.chain.from_iterable(moves(lab, sliders, 12) for _ in itertools.count())
    sizes = []
    for count in counts:
        for move in itertools.islice(endless, count):
            move()
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    assert not lab.error

    ratio, growth = np.median(theirs) / np.median(ours), np.diff(sizes)
    times = [f"{np.median(t) * 1000:.0f} / {max(t) * 1000:.0f}" for t in (ours, theirs)]
    row(
        name,
        *times,
        f"{ratio:.0f}×" + target(name, ratio >= 5),
        f"{growth[0]:z.1f}" + target(f"{name} memory", growth[0] < 5) if sliders else "",
        busy(lab),
    )


def main():
    race()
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
