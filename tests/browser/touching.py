"""What a reader does to a lab, and how to see that it has answered."""

import contextlib
import itertools

from playwright.sync_api import TimeoutError, expect

expect.set_options(timeout=60_000)

SLIDERS = "lab => [...lab.querySelectorAll('.noUi-handle')].map(node => node.ariaValueText).join(';')"
SHARP = """image => image.complete && image.clientWidth > 0 &&
    Math.abs(image.naturalWidth - Math.min(3200, image.clientWidth * devicePixelRatio)) <= 1"""
PULLS = [(60, -45), (-60, 45), (-60, -45), (60, 45), (200, 0), (-200, 0), (0, 120), (0, -120)]


def until(locator, condition, argument=None, seconds=60):
    """Wait until the JavaScript function `condition(element, argument)` holds."""
    locator.page.wait_for_function(
        f"([node, argument]) => ({condition})(node, argument)",
        arg=[locator.element_handle(), argument],
        timeout=1000 * seconds,
        polling=30,
    )


def picture(lab):
    return lab.locator(".moo-screen > img")


def look_at(lab):
    """Scroll to the lab, and wait for a frame with one pixel for each of the screen's."""
    expect(lab).to_be_visible()
    for _ in range(12):  # Jupyter may scroll away again, as it does at the end of Run All
        lab.evaluate("lab => lab.scrollIntoView({block: 'center'})")
        with contextlib.suppress(TimeoutError):
            return until(picture(lab), SHARP, seconds=5)
    until(picture(lab), SHARP, seconds=1)


@contextlib.contextmanager
def new_picture(lab):
    """A frame is sent only if its bytes differ from the last one's."""
    source = picture(lab).get_attribute("src")
    yield
    until(picture(lab), "(image, old) => image.src !== old && image.complete", source)


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def type_into(lab, label, text, key="Enter"):
    """Type over the number beside a slider, and return that readout."""
    field = lab.locator(".widget-slider:visible").filter(has_text=label).locator(".widget-readout")
    field.click()
    field.press("ControlOrMeta+a")
    field.press_sequentially(text)
    field.press(key)
    return field


def pull(lab, handle):
    """Drag a handle in one direction after another, until a slider follows. So must the picture."""
    sliders, place = lab.evaluate(SLIDERS), handle.get_attribute("style")
    assert handle.evaluate("node => getComputedStyle(node).cursor") in (
        "move",
        "ew-resize",
        "ns-resize",
        "grab",
    )
    with new_picture(lab):
        for dx, dy in itertools.islice(itertools.cycle(PULLS), 5 * len(PULLS)):
            handle.scroll_into_view_if_needed()  # the notebook may have scrolled since
            x, y = centre(handle)
            drag(lab.page, (x, y), (x + dx, y + dy))
            with contextlib.suppress(TimeoutError):
                until(lab, f"(lab, old) => ({SLIDERS})(lab) !== old", sliders, seconds=0.7)
                break
        else:
            raise AssertionError(f"No slider follows {handle.get_attribute('title')!r}")
    expect(handle.and_(lab.locator(f"[style='{place}']"))).to_have_count(0)


def pull_every_handle(lab):
    """From the top one down, since it may lie on another."""
    for key in reversed(lab.locator(".moo-handle").evaluate_all("all => all.map(node => node.dataset.key)")):
        expect(lab.locator(".moo-work")).to_be_hidden()
        if (handle := lab.locator(f'.moo-handle[data-key="{key}"]')).count():  # a drag may remove another
            pull(lab, handle)
