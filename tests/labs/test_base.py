import io

import pytest
from PIL import Image

from moo_teach import labs
from moo_teach.labs import controls
from moo_teach.labs.base import Lab


class Fragile(labs.ConeLab):
    def compute(self, v):
        self.seen_while_computing = self.status.value
        super().compute(v)

    def draw(self, v):
        if v.K > 5:
            raise RuntimeError("<too steep>")
        return super().draw(v)


def test_an_error_is_shown_in_place_and_the_lab_recovers(monkeypatch):
    monkeypatch.delenv("MOO_TEACH_STRICT")
    lab = Fragile()
    lab.prediction.reveal()
    picture = lab.image.value
    lab.controls["K"].value = 6
    assert "&lt;too steep&gt;" in lab.status.value and lab.image.value == picture
    lab.controls["K"].value = 3
    assert lab.status.value == "" and lab.image.value != picture


def test_under_test_an_error_is_raised():
    with pytest.raises(RuntimeError):
        Fragile().controls["K"].value = 6


def test_computing_shows_that_it_is_busy():
    assert "Working" in Fragile().seen_while_computing


def test_moving_back_gives_the_same_picture_and_adds_no_artists():
    lab = labs.DominanceLab()
    lab.prediction.explain()
    picture, artists = lab.image.value, len(lab.canvas.figure.findobj())
    for lab.controls["x2"].value in (0, -1, 1.2):
        pass
    assert lab.image.value == picture and len(lab.canvas.figure.findobj()) == artists


@pytest.mark.parametrize(
    "width, ratio, pixels", [(933, 1, 933), (933, 1.25, 1166), (392, 3, 1176), (1900, 2, 3200)]
)
def test_a_frame_has_the_screens_pixels_and_a_still_does_not_depend_on_them(width, ratio, pixels):
    lab = labs.CoveringLab()
    frame, still = lab.image.value, lab._repr_mimebundle_()["image/png"]
    lab.image.receive({"kind": "size", "width": width, "ratio": ratio})
    assert Image.open(io.BytesIO(lab.image.value)).width == pixels
    lab.image.receive({"kind": "size", "width": 880, "ratio": 2})
    for old, new, size in (still, lab._repr_mimebundle_()["image/png"], 1320), (frame, lab.image.value, 1760):
        old, new = (Image.open(io.BytesIO(picture)) for picture in (old, new))
        assert new.width == size and new.height / new.width == pytest.approx(old.height / old.width)


def test_stacked_panels_keep_their_height_at_another_density():
    lab, aspects = labs.ConeLab(), []
    for ratio in (1, 2):
        lab.image.receive({"kind": "size", "width": 500, "ratio": ratio})
        aspects.append(lab.image.aspect)
    assert lab.left.bbox.y0 > lab.right.bbox.y1 and aspects[0] == pytest.approx(aspects[1], rel=0.01)


def test_a_lab_may_arrange_its_own_parts_and_use_common_names():
    class Own(Lab):
        def make_controls(self):
            self.guess = self.handles = self.work = self.size = "mine"
            return {"k": controls.slider("k", 0, 2, 0.1, 1)}

        def arrange(self):
            return [self.image, self.row("k"), self.caption, self.status]

        def backdrop(self, v):
            self.ax = self.canvas.figure.subplots()

        def draw(self, v):
            self.canvas.text(self.ax, "note", 0.5, 0.5, "$x^$")
            return f"<{v.k:g}> {self.guess} {self.handles} {self.work} {self.size}"

    (lab := Own()).controls["k"].value = 2
    assert lab.caption.value == "&lt;2&gt; mine mine mine mine"
