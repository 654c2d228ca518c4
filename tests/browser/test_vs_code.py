"""A lab on a page that is built as VS Code builds its own. VS Code itself is not run.

There, all outputs are in one frame about 20,000 pixels tall, and those of a cell are siblings.
The outputs, the style sheets and screen.js are real here. The kernel is a stand-in, which may answer a ping.
"""

import base64
import os

import pytest
from playwright.sync_api import expect

from moo_teach import labs
from moo_teach.labs import controls, saved
from tests.browser.jupyter import CHROMIUM, chromium

pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("MOO_TEACH_REQUIRE_BROWSER"),
    reason="no Chromium on the PATH; install it, or set MOO_TEACH_CHROMIUM to its path",
)

WIDE_WINDOW = {"width": 1900, "height": 800}  # a lab of this width would be taller than the window
RENDER = """async ([source, state, frame]) => {
    const module = await import(URL.createObjectURL(new Blob([source], {type: 'text/javascript'})));
    for (const el of document.querySelectorAll('.screen')) {
        const listeners = {};
        const answers = el.matches('.awake');
        const model = {
            get: name => name === 'value' ? new Uint8Array(frame) : state[name],
            on: (name, listener) => listeners[name] = listener,
            send: ({kind}) => answers && kind === 'ping' && listeners['msg:custom']({kind: 'pong'}),
        };
        module.default.render({model, el});
    } }"""


def cell(name, *outputs):
    rows = "".join(f'<div class="output_container"><div class="output">{row}</div></div>' for row in outputs)
    return f'<div class="cell_container" id="{name}">{rows}</div>'


@pytest.fixture(scope="module")
def frame():
    lab = labs.ConeLab()
    shown = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(saved, "display", lambda data, **options: shown.append(data))
        lab._ipython_display_()
    switch = shown[1]["text/html"]
    image = f'<img src="data:image/png;base64,{base64.b64encode(shown[2]["image/png"]).decode()}">'
    awake = f'<div class="moo-lab"><div class="screen awake"></div>{controls.STYLE}</div>'
    asleep = awake.replace("awake", "asleep")
    cells = [
        cell("first", awake, switch, image),
        cell("second", awake, switch, image, image),
        cell("plot", image),
        cell("saved", asleep, switch, image),
        cell("last", image),
    ]
    state = lab.image.get_state(["aspect", "description", "handles", "panels", "notice", "work"])
    with chromium() as browser:
        page = browser.new_page(viewport=WIDE_WINDOW, screen=WIDE_WINDOW)
        page.set_content('<iframe style="width: 100%; height: 20000px"></iframe>')
        frame = page.frames[1]
        frame.set_content("".join(cells))
        frame.evaluate(RENDER, [lab.image._esm, state, list(lab.image.value)])
        yield frame


@pytest.mark.parametrize(
    ("name", "visible"),
    [("first", [False]), ("second", [False, True]), ("plot", [True]), ("saved", [True]), ("last", [True])],
)
def test_only_the_still_of_a_live_lab_is_hidden(frame, name, visible):
    expect(frame.locator(".moo-live")).to_have_count(2)
    assert [image.is_visible() for image in frame.locator(f"#{name} .output > img").all()] == visible


def test_a_lab_fits_the_window_and_not_the_frame(frame):
    lab = frame.locator("#first .moo-lab")
    frame.wait_for_function("document.querySelector('.moo-screen').style.width")
    assert frame.evaluate("innerHeight") == 20_000
    room_under_the_toolbars = WIDE_WINDOW["height"] - 150
    assert room_under_the_toolbars / 2 < lab.bounding_box()["height"] < room_under_the_toolbars
