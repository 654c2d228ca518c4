import html
import io
import itertools

import ipywidgets as w
import pytest
from matplotlib import pyplot
from PIL import Image

from moo_teach import labs
from moo_teach.labs.guess import Choice
from tests.labs.reader import drop
from tests.support import LAB_NAMES, positions


def assert_nothing_is_cut_off(lab):
    figure = lab.canvas.figure
    for part in [
        *figure.legends,
        *(t for ax in figure.axes for t in (ax.title, ax.xaxis.label, ax.yaxis.label)),
    ]:
        box = part.get_window_extent()
        assert box.width == 0 or (
            box.x0 >= -1 and box.y0 >= -1 and box.x1 <= figure.bbox.x1 + 1 and box.y1 <= figure.bbox.y1 + 1
        ), part


def assert_the_guess_comes_first(lab):
    if guess := lab.prediction:
        answer = html.escape(guess.answer)
        assert not lab.revealed and answer not in guess.words.value
        if isinstance(guess, Choice):
            assert set(guess.reasons) == set(guess.options) - {guess.right}
            guess.commit(guess.options[0])
            assert lab.predicted and not lab.revealed and answer not in guess.words.value
        guess.reveal()
        assert lab.revealed and answer in guess.words.value and not lab.error


def assert_every_handle_moves_a_control(lab):
    first = vars(lab.values)
    for handle in lab.image.handles:
        assert 0 < handle["x"] < 1 and 0 < handle["y"] < 1
        states = {(repr(first), lab.image.value)}
        for x, y in itertools.product((-1, 2), repeat=2):
            drop(lab, handle["key"], x, y)
            states.add((repr(vars(lab.values)), lab.image.value))
            assert not lab.error
            lab.move_controls(first)
        assert all(len(set(part)) > 1 for part in zip(*states)), handle


def test_each_lab_describes_itself():
    kinds = [getattr(labs, name) for name in LAB_NAMES]
    assert [kind.__name__ for kind in kinds if not kind.__doc__] == []  # a class does not inherit __doc__
    assert len({kind.__doc__ for kind in kinds}) == len(kinds)


@pytest.mark.parametrize("name", LAB_NAMES)
def test_every_control_to_both_ends(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lab = getattr(labs, name)()
    assert_nothing_is_cut_off(lab)
    assert_the_guess_comes_first(lab)
    assert_every_handle_moves_a_control(lab)
    for key, control in lab.controls.items():
        if isinstance(control, w.Button):
            control.click()
            assert not lab.error
        if not (values := positions(control)) or name == "Workbench" and key != "point":
            continue  # the workbench's fields act through Run, and have tests of their own
        first, states = control.value, set()
        for control.value in values:
            states.add((lab.sentence, bytes(lab.image.value)))
            assert not lab.error and not lab.status.value and "nan" not in lab.sentence.split()
            assert Image.open(io.BytesIO(lab.image.value)).size == (880, round(100 * lab.height))
            assert_nothing_is_cut_off(lab)
        waits = {"VariationLab": ("kind", "sigma"), "GeneticLab": ("crossover",)}  # idle in the first frame
        assert len(states) > 1 or key in waits.get(name, ()), key
        assert key not in lab.slow or not getattr(control, "continuous_update", False)
        control.value = first
    assert not pyplot.get_fignums()
    lab.image.receive({"kind": "size", "width": 392, "ratio": 1})
    assert Image.open(io.BytesIO(lab.image.value)).width == 392 and not lab.error


@pytest.mark.parametrize("name", [name for name in LAB_NAMES if name != "Workbench"])
def test_all_quick_controls_at_an_end_together(name):
    lab = getattr(labs, name)()
    quick = [c for key, c in lab.controls.items() if key not in lab.slow and positions(c)]
    for end in (0, -1):
        for control in quick:
            control.value = positions(control)[end]
        assert lab.sentence and not lab.error
