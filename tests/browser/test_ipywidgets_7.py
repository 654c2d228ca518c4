"""Labs with Colab's version of ipywidgets, in the classic notebook. `.ci/versions oldest` runs this."""

import contextlib
import os
import secrets
import socket
import subprocess
import sys
import time

import ipywidgets
import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.jupyter import chromium
from tests.browser.touching import centre, drag, look_at, new_picture, type_into

pytestmark = pytest.mark.skipif(
    not os.environ.get("MOO_TEACH_OLDEST"), reason="needs ipywidgets 7; run bash .ci/versions oldest"
)

CELLS = [
    "from moo_teach import labs",
    "lab = labs.ConeLab()\nlab.prediction and lab.prediction.reveal()\nlab",
    "labs.CoveringLab()",
]


@contextlib.contextmanager
def classic_notebook(folder):
    """Serve `folder` on loopback, and yield the address of its lab.ipynb."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--port-retries=0"]
    environment = os.environ | {"JUPYTER_TOKEN": token, "JUPYTER_DATA_DIR": str(folder / "data")}
    with subprocess.Popen(
        [sys.executable, "-m", "nbclassic", *options], cwd=folder, env=environment
    ) as server:
        try:
            for _ in range(600):
                assert server.poll() is None
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                    break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/nbclassic/notebooks/lab.ipynb?token={token}"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    assert ipywidgets.__version__.startswith("7.7.")
    folder = tmp_path_factory.mktemp("classic")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), folder / "lab.ipynb"
    )
    with classic_notebook(folder) as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(address)
        page.wait_for_function(
            "window.Jupyter?.notebook?.kernel?.info_reply?.status && Jupyter.notebook.kernel.widget_manager",
            timeout=120_000,
        )
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        expect(page.locator(".moo-live")).to_have_count(2)
        yield page


def test_a_drag_moves_a_slider_the_picture_and_the_sentence(page):
    lab = page.locator(".moo-lab").first
    look_at(lab)
    readouts = lab.locator(".widget-readout")
    before = readouts.all_inner_texts()
    sentence = lab.locator(".moo-words").last
    said = sentence.inner_text()
    x, y = centre(lab.locator(".moo-handle").first)
    with new_picture(lab):
        drag(page, (x, y), (x + 60, y + 45))
    expect(readouts).not_to_have_text(before)
    expect(sentence).not_to_have_text(said)


def test_a_slider_has_a_name_and_answers_to_keys_and_typing(page):
    lab = page.locator(".moo-lab").last
    look_at(lab)
    knob = lab.locator(".ui-slider-handle:visible").first
    label = knob.get_attribute("aria-label")
    assert label
    with new_picture(lab):
        knob.press("ArrowRight")
    with new_picture(lab):
        readout = type_into(lab, label, "3*3")
    expect(readout).to_have_text("9")


def test_a_live_lab_is_not_shown_twice(page):
    stills = page.locator(".output_png img")
    expect(stills).to_have_count(2)
    expect(stills.filter(visible=True)).to_have_count(0)
    expect(page.locator(".output_error, .output_stderr")).to_have_count(0)
