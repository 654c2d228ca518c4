import pytest

from moo_teach import labs
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls, handles
from moo_teach.labs.base import Lab
from tests.labs.reader import drag_to


class Bars(Lab):
    slow = ("size",)

    def make_controls(self):
        self.frames = 0
        return {
            "ends": controls.span("ends", 0, 10, (2, 4)),
            "height": controls.slider("height", 0, 1, 0.1, 0.5),
            "size": controls.stops("size", [1, 10, 100], 10),
        }

    def backdrop(self, v):
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        self.left.set(xlim=(-1, 11), ylim=(-1, 2))
        self.right.set(yscale="log", ylim=(0.5, 200))

    def draw(self, v):
        self.frames += 1
        self.handle(self.left, "low", ("ends", 0), "height")
        self.handle(self.left, "high", ("ends", 1), v.height)
        self.bar_handle(self.left, "bar", "ends", v.height)
        self.handle(self.right, "size", 0.5, "size")
        return "Bars."


@pytest.fixture
def lab():
    return Bars()


def test_a_drag_snaps_to_the_steps_and_draws_one_frame(lab):
    drag_to(lab, lab.left, "low", 1.16, 0.71)
    assert (lab.values.ends, lab.values.height, lab.frames) == ((1.15, 4), 0.7, 2)
    place = handles.shares(lab.left, lab.left.transData.transform((1.15, 0.7)))
    assert [lab.image.handles[0][side] for side in "xy"] == place
    assert [handle["cursor"] for handle in lab.image.handles] == ["move", "ew-resize", "grab", "ns-resize"]


def test_one_end_pushes_the_other_and_stays_in_range(lab):
    drag_to(lab, lab.left, "low", 99, 99)
    assert (lab.values.ends, lab.values.height) == ((10, 10), 1)
    drag_to(lab, lab.left, "high", 3, 0)
    assert (lab.values.ends, lab.values.height) == ((3, 3), 1)


@pytest.mark.parametrize("middle, ends", [(6.02, (5, 7)), (99, (8, 10)), (-99, (0, 2))])
def test_a_bar_is_dragged_whole(lab, middle, ends):
    drag_to(lab, lab.left, "bar", middle, 0.5)
    assert lab.values.ends == ends


@pytest.mark.parametrize(
    "control, text, value, note",
    [
        (0, "−1 – 3.5", (0, 3.5), "nearest"),
        (0, "[7, 1/2]", (0.5, 7), ""),
        (0, "3", (2, 4), "both ends"),
        (1, "0.7", 0.7, ""),
        (1, "1e308", 1, "nearest"),
        (2, "10^2", 100, ""),
        (2, "2", 1, "nearest"),
        (2, "<b>", 10, "“&lt;b&gt;” was not understood"),
    ],
)
def test_a_typed_value_moves_its_slider_or_says_why_not(lab, control, text, value, note):
    lab.image.receive({"kind": "typed", "control": control, "text": text})
    assert list(lab.controls.values())[control].value == value
    assert note in lab.status.value and bool(note) == bool(lab.status.value)


def test_a_slow_control_moves_on_release(lab):
    drag_to(lab, lab.right, "size", 0.5, 90, "move")
    assert lab.values.size == 10
    drag_to(lab, lab.right, "size", 0.5, 90)
    assert lab.values.size == 100


def test_a_click_brings_the_nearest_handle(lab):
    drag_to(lab, lab.left, "", 7, 0.5, "click")
    assert lab.values.ends == (2, 7)


def test_a_move_that_arrives_after_the_release_is_ignored(lab):
    drag_to(lab, lab.left, "high", 8, 0)
    lab.image.drag = {"key": "0:high", "x": 0, "y": 0, "time": 1}
    assert lab.values.ends == (2, 8)


@pytest.mark.parametrize(
    "place, message",
    [(("width", 0), "Use one of ends"), ((0, 0), "moves nothing"), (("size", 0, None, "z"), "'xy'")],
)
def test_a_wrong_handle_is_explained(lab, place, message):
    with pytest.raises(MooTeachError, match=message):
        lab.handle(lab.left, "it", *place)


def test_dragging_the_cone_moves_its_point():
    lab = labs.DominanceLab()
    drag_to(lab, lab.right, "the cone", 5, 1)
    assert (lab.values.x1, lab.values.x2) == (1, 1)
