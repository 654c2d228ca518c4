"""Every lab opens, and is displayed in the way that each host needs."""

import io
import sys
from types import SimpleNamespace

import pytest
from PIL import Image

from moo_teach import labs
from moo_teach.labs import saved
from tests.support import LAB_NAMES


@pytest.fixture
def outputs(monkeypatch):
    shown = []
    monkeypatch.setattr(saved, "display", lambda data, raw, metadata: shown.append((data, metadata)))
    return shown


@pytest.mark.parametrize("name", LAB_NAMES)
def test_the_lab_opens_with_a_picture_and_a_sentence(name):
    lab = getattr(labs, name)()
    assert lab.sentence and not lab.error
    assert Image.open(io.BytesIO(lab.image.value)).width == 880


def test_a_lab_is_shown_as_a_widget_a_switch_and_a_still(outputs):
    lab = labs.ConeLab()
    lab._ipython_display_()
    (widget, metadata), (switch, _), (still, _) = outputs
    assert widget["application/vnd.jupyter.widget-view+json"]["model_id"] == lab.widget.model_id
    assert metadata == saved.LIVE
    assert "moo-switch" in switch["text/html"]
    assert Image.open(io.BytesIO(still["image/png"])).format == "PNG"


def test_in_colab_the_output_asks_for_the_manager_of_custom_widgets(outputs, monkeypatch):
    """Colab is a stand-in here, with the two names that anywidget reads. anywidget itself is real."""
    colab = SimpleNamespace(
        enable_custom_widget_manager=lambda: None, _widgets=SimpleNamespace(_installed_url="manager.js")
    )
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    labs.ConeLab()._ipython_display_()
    _, metadata = outputs[0]
    asked = metadata["application/vnd.jupyter.widget-view+json"]
    assert asked == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
    assert saved.needs_kernel({"metadata": metadata})
