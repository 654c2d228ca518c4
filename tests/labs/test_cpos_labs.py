"""The labs of lessons 7 and 8 show what the lessons say that they do."""

import re

import numpy as np
import pytest

from moo_teach import labs
from tests.labs.reader import drag_to


def after(lab, **values):
    lab.prediction.reveal()
    lab.move_controls(values)
    return lab.sentence


def test_a_flawed_interval_often_scores_1_unless_its_ends_are_sampled():
    def perfect(**values):
        return int(re.search(r"(\d+) give the perfect degree", after(lab, **values))[1]) / 300

    lab = labs.DegreeLab()
    assert "(3 − 1)/4 = 0.5." in lab.sentence and "perfect" not in lab.sentence
    assert perfect() == pytest.approx(0.75**4, abs=0.08)
    assert perfect(density=20) == 0
    assert perfect(ends=(0.5, 2.05), density=20) == pytest.approx((1.5 / 1.55) ** 31, abs=0.08)
    assert perfect(ends=(0.5, 2.05), places="inside and at both ends") == 0


def test_the_crest_looks_perfect_until_it_has_a_rival():
    lab = labs.RivalsLab()
    assert "its degree is −1." in lab.sentence and 2.4 < lab.rival < 3.4
    assert "its degree is 1. A perfect judge would give it −1." in after(lab) and lab.rival is None


@pytest.mark.parametrize(
    "name, opening, asked",
    [
        ("VariationLab", "recombine into [0.20, 1.80]", "not both 1"),
        ("MutationLab", "(✓): 1.", "mutants of [0.00, 2.00]"),
        ("SplitLab", "A1 = [−2.20, 1.00] and A2 = [1.00, 4.60]", "−1.90 is good, so A stays whole"),
        ("MergeLab", "merges into A", "not 1. Both stay"),
        ("VanishLab", "It vanishes", "18 of 19"),
    ],
)
def test_an_operator_opens_firing_and_its_guess_is_tried_before_it_is_told(name, opening, asked, reader):
    lab = getattr(labs, name)()
    guess, first = lab.prediction, vars(lab.values)
    assert opening in lab.sentence
    lab.move_controls(guess.case)
    assert lab.sentence.startswith("Make your prediction")
    lab.move_controls(first)
    guess.commit(next(iter(guess.reasons)))
    assert not lab.revealed
    lab.move_controls(guess.case)
    assert lab.revealed and asked in lab.sentence
    lab.move_controls(first)
    guess.reveal()
    assert asked in lab.sentence


@pytest.mark.parametrize(
    "name, values, words",
    [
        ("VariationLab", {"B": (0.5, 1)}, "one contains the other"),
        ("VariationLab", {"B": (1.5, 1.8)}, "too far apart"),
        ("VariationLab", {"B": (1, 1)}, "a point and an interval"),
        ("MergeLab", {"B": (1, 1.9)}, "Neither"),
    ],
)
def test_the_other_reasons_for_not_firing(name, values, words):
    lab = getattr(labs, name)()
    lab.move_controls(values)
    assert words in lab.sentence


@pytest.mark.parametrize(
    "name", ["Degree", "Rivals", "Variation", "Mutation", "Split", "Vanish", "Merge", "Board", "Tour", "Run"]
)
def test_a_click_on_any_cross_shows_a_rival_that_dominates_it(name):
    lab = getattr(labs, f"{name}Lab")()
    if name not in ("Rivals", "Board"):
        lab.prediction.reveal()
    crosses = [mark for mark in lab.marks if mark.dominated]
    assert crosses
    for cross in crosses[:: len(crosses) // 8 + 1]:
        drag_to(lab, lab.sample_ax, "", *cross.place, kind="click")
        chosen = lab.marks[lab.selected]
        assert chosen.x == pytest.approx(cross.x, abs=0.01) and "rival ★" in lab.sentence
        image, rival = lab.problem.evaluate([chosen.x, lab.rival])
        assert (rival <= image).all() and (rival < image).any() and lab.rival in chosen.pool
        assert lab.canvas.parts[lab.curve_ax, "_rival"].get_ydata() == pytest.approx(rival)
        circle, star = (
            lab.canvas.parts[lab.image_ax, part].get_xydata()[0] for part in ("_selected", "rival")
        )
        assert (star >= 0).all() and (circle - star >= 0.029).all() and (circle <= 1).all()


def test_next_cross_visits_every_cross():
    lab, seen = labs.VanishLab(), set()
    for _ in lab.marks:
        lab.controls["cross"].click()
        seen.add(lab.selected)
    assert len(seen) == 14


def test_a_bar_is_dragged_whole_by_its_middle():
    lab = labs.MergeLab()
    drag_to(lab, lab.ax, "B", 3, 2.6)
    assert np.allclose(lab.values.B, (2.6, 3.4))


def test_no_mutant_beats_the_right_answer_and_small_steps_win_near_it():
    def ticks(**values):
        after(lab, **values)
        return sum(
            lab.controls["again"].click() or int(re.search(r"✓\): (\d)", lab.sentence)[1]) for _ in range(12)
        )

    lab = labs.MutationLab()
    assert ticks(A=(0, 2)) == 0
    assert ticks(A=(0.1, 1.9), sigma=0.05) > 2 * ticks(sigma=0.6)


@pytest.mark.parametrize("name", ["VariationLab", "MutationLab", "SplitLab", "VanishLab", "MergeLab"])
def test_an_operator_still_fires_when_the_browser_has_rounded_its_sliders(name):
    lab = getattr(labs, name)()
    opening = lab.sentence
    lab.controls["A"].value = tuple(end + 1e-15 for end in lab.values.A)
    assert lab.sentence == opening and "Make your prediction" not in opening
