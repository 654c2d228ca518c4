"""Lesson 4's runs follow the exact law, and its promise breaks only on a false claim."""

import itertools

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import labs
from moo_teach.labs.search.derivation import RISKS, TIMES, one_star_missed
from moo_teach.labs.search.draws import MINIMAL, RUNS, SHOWN, draws, failure_chance, first_seen
from moo_teach.labs.search.game import LAST, game
from tests.labs.reader import after, drag_to
from tests.support import brute_force_minimal


def test_a_star_lights_up_when_it_is_first_drawn():
    assert len(MINIMAL) == 4
    for run, first in zip(draws(), first_seen(), strict=True):
        for point, t in zip(MINIMAL, first, strict=True):
            assert point in run[t - 1] and point not in run[: t - 1]
    lab, end = labs.DrawsLab(), first_seen()[0].max()
    lab.move_controls({"t": end - 1})
    assert "Still missing" in lab.sentence
    lab.move_controls({"t": SHOWN})
    assert f"finished at t = {end}." in lab.sentence


def test_a_run_that_has_drawn_every_point_is_not_called_unsure():
    lab = labs.DrawsLab()
    for run in range(1, 6):
        for t in (15, SHOWN):
            sentence = after(lab, run=run, t=t)
            assert ("cannot be sure" in sentence) == (
                "All four" in sentence and "25 different" not in sentence
            )
    assert f"{(first_seen().max(axis=1) <= 5).sum()} have finished" in after(lab, t=5)


def test_the_game_hides_the_stars_until_stop_and_keeps_the_score():
    lab = labs.SearchLab()
    press = {name: button.click for name, button in lab.controls.items()}
    assert "minimal" not in lab.image.description
    press["stop"]()
    stars = set(np.flatnonzero(brute_force_minimal(game(1).images)))
    missed = stars - set(game(1).draws[0])
    assert f"MISSED {len(missed)} of the {len(stars)}" in lab.sentence and "won 0 of 1" in lab.sentence
    shown = lab.canvas.parts[lab.left, "minimal, MISSED"].get_xydata()
    assert shown == pytest.approx(game(1).images[sorted(missed)])
    press["new"]()
    for _ in range(LAST + 2):
        press["draw"]()
    assert f"t = {LAST} with all" in lab.sentence and "won 1 of 2" in lab.sentence


@pytest.mark.parametrize("quiet, least, most", [(3, 0.58, 0.72), (5, 1 / 3, 0.45)])
def test_stopping_after_a_quiet_spell_often_misses_a_star(quiet, least, most):
    def misses(now):
        changes = now.changes(LAST)
        stop = next(a + quiet for a, b in zip(changes, [*changes[1:], 99]) if b - a > quiet)
        return now.archive(stop) != now.minimal

    assert least < np.mean([misses(game(number)) for number in range(1, 601)]) < most


def test_one_stars_bricks_follow_its_curve_and_four_copies_are_the_fewest_that_cover():
    shares = (first_seen()[:, 0] > TIMES[:, None]).mean(axis=1)
    assert abs(shares - one_star_missed(TIMES)).max() < 1.63 / RUNS**0.5
    lab = labs.StackLab()
    assert ["not cover" in after(lab, copies=copies) for copies in (1, 3, 4, 25)] == [
        True,
        True,
        False,
        False,
    ]


def test_the_level_line_is_dragged_down_to_28():
    lab = labs.ReadOffLab()
    drag_to(lab, lab.upper, "the level line", 40, 0.11)
    assert "0.1 at t_min = 28." in lab.sentence
    for risk in RISKS:
        first = next(t for t in range(99) if 25 * 0.96 ** (5 * t) <= risk)
        assert f"t_min = {first}." in after(lab, risk=risk)


def test_the_pile_follows_the_exact_law():
    ends = first_seen().max(axis=1)
    assert max(abs(np.mean(ends > t) - failure_chance(t)) for t in range(1, 60)) < 1.63 / RUNS**0.5
    assert 1 - failure_chance(5) == pytest.approx(1 / 7, abs=0.02)


@pytest.mark.parametrize(
    "M, beta, stop, chance, verdict",
    [
        (25, 0.04, 28, 0.013, "guaranteed"),
        (4, 0.04, 19, 0.081, "guaranteed"),
        (3, 0.04, 17, 0.12, "BROKEN"),
        (2, 0.04, 15, 0.176, "BROKEN"),
        (4, 0.08, 9, 0.51, "BROKEN"),
        (25, 0.05, 22, 0.044, "happens to hold"),
    ],
)
def test_the_claims_that_the_lesson_tries(M, beta, stop, chance, verdict):
    lab = labs.PromiseLab()
    lab.move_controls({"M": M, "beta": beta})
    assert mt.t_min(M, 5, 0.9, beta) == stop and failure_chance(stop) == pytest.approx(chance, rel=0.02)
    assert verdict in lab.sentence and f"Here {(lab.ends > stop).sum()} of" in lab.sentence


def test_true_claims_always_keep_the_promise():
    for M, beta, delta in itertools.product(range(4, 26), (0.03, 0.04), (0.5, 0.8, 0.9, 0.95, 0.99)):
        assert failure_chance(mt.t_min(M, 5, delta, beta)) <= 1 - delta


def test_the_table_by_hand_against_counting():
    fails = [not {"A", "B"} <= set(outcome) for outcome in itertools.product("ABo", repeat=2)]
    assert sum(fails) == 7 and mt.success_probability(2, 3, 1, 2) == pytest.approx(2 / 9)


def test_the_promise_lab_opens_at_the_truth_that_its_question_starts_from():
    lab = labs.PromiseLab()
    assert f"M = {lab.values.M} and β = {lab.values.beta:g}" in lab.prediction.question
