"""What lesson 14 says of its labs."""

import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

import moo_teach as mt
from moo_teach import labs
from moo_teach.labs.convex.polygon import CORNERS, FEED, IMAGES
from moo_teach.labs.convex.sandwich import triangles


def sentence(lab, **values):
    lab.prediction and lab.prediction.explain()
    lab.move_controls(values)
    return lab.sentence


@pytest.mark.parametrize(
    "w, who",
    [
        (0, "corner A"),
        (0.25, "edge AB"),
        (0.5, "corner B"),
        (0.75, "edge BC"),
        (0.9, "corner C"),
        (1, "edge CD"),
    ],
)
def test_the_supporting_line_is_that_of_highs(w, who):
    rows = [[-2, -1], [-1, -2], [-1, -5]]
    least = linprog([5 - 4 * w, 1 + 4 * w], rows, [-4, -5, -8], bounds=[(0, 8), (0, 4)]).fun
    said = sentence(labs.SupportLab(), w=w)
    assert who in said and f"below {least:.4g}." in said


def test_the_polygon_and_its_image():
    assert FEED.feasible(CORNERS).all() and IMAGES.tolist() == [[20, 4], [11, 7], [8, 16], [8, 40], [28, 44]]
    assert "Its image is (9.5, 11.5)" in sentence(labs.PolygonLab(), x=2, y=1.5)


def test_m_has_no_gap_and_yet_is_dominated():
    assert mt.audit(FEED, [[5.5, 0.5]], 1e-3).upper[0] < 1.1e-3
    assert "gains (0, 12)" in sentence(lab := labs.WeakLab(), x=3, y=1) and "It dominates M" in lab.sentence
    assert "not feasible" in sentence(lab, x=2, y=1)


def test_an_average_beats_its_chord_only_where_the_objectives_are_convex():
    lab = labs.ChordLab()
    assert all("better in both" in sentence(lab, s=s) for s in np.linspace(0.05, 0.95, 7))
    assert "worse in both" in sentence(lab, s=0.5, problem="FON, of lesson 1")


def test_the_depths_that_the_lesson_quotes():
    lab = labs.ClosingLab()
    for solves, depth in [(3, "0.5"), (4, "0.5"), (5, "0.125"), (9, "0.03125")]:
        assert sentence(lab, solves=solves).endswith(f"depth of {depth}.")
    choices = itertools.combinations(np.arange(1, 20) / 20, 3)
    assert min(triangles([0, 1, *weights])[1].max() for weights in choices) == pytest.approx(0.125)


def test_going_straight_to_the_weight_in_the_question_reveals_the_answer():
    lab = labs.SupportLab()
    lab.by_reader = lambda: True
    lab.prediction.commit("B all the way")
    lab.controls["w"].value = 0.7
    assert not lab.revealed
    lab.controls["w"].value = 0.9
    assert lab.revealed


def test_the_depth_is_drawn_from_the_chord_to_the_tip():
    parts = labs.ClosingLab().canvas.parts
    (stroke,) = [part for (_, name), part in parts.items() if name.startswith("the depth")]
    # The chord from (0, 4) to (1, 1) passes through (0.5, 2.5), and the two lines cross at (0, 2).
    assert stroke.get_xydata() == pytest.approx(np.array([[0.5, 2.5], [0, 2]]))
