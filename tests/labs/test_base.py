import pytest

from moo_teach import labs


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
    picture, artists = lab.image.value, len(lab.canvas.figure.findobj())
    for lab.controls["x2"].value in (0, -1, 1.2):
        pass
    assert lab.image.value == picture and len(lab.canvas.figure.findobj()) == artists
