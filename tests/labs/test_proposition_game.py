"""Lesson 3's game shows the library's Ω*, and can be won only by claiming too small a K."""

import itertools

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import labs
from moo_teach.labs import handles
from moo_teach.labs.grid.game import RIVALS, VALLEYS, board, f, true_constant
from moo_teach.labs.grid.proof import ledger
from tests.labs.reader import after, drag_to
from tests.support import brute_force_minimal


@pytest.fixture(scope="module")
def lab():
    return labs.ProofLab()


def settings(lab):
    sliders = lab.controls["epsilon"], lab.controls["K"]
    return itertools.product(*(np.arange(s.min, s.max + s.step / 2, s.step).tolist() for s in sliders))


def drawn(lab, name):
    return lab.canvas.parts[lab.right, name].get_xydata()


def test_at_every_setting_the_drawn_minimal_points_are_the_librarys_with_no_near_tie(lab):
    for epsilon, K in settings(lab):
        lab.move_controls({"epsilon": epsilon, "K": K})
        result, G = mt.solve(VALLEYS, epsilon, "exhaustive", lipschitz=K), drawn(lab, "_grid")
        assert len(G) == result.plan.grid.size and lab.controls["bar"].max == len(result.X) > 1
        assert drawn(lab, "_minimal") == pytest.approx(result.F)
        assert G[brute_force_minimal(G)] == pytest.approx(result.F)
        beaten_by = (G[:, None] - G).min(axis=2) - 99 * np.eye(len(G))
        assert np.abs(beaten_by.max(axis=1)).min() > 0.07


def test_a_valid_k_cannot_be_beaten_and_every_win_shows_the_false_step(lab):
    assert true_constant() == 4
    for epsilon, K in settings(lab):
        game = board(epsilon, K)
        for x in RIVALS:
            assert abs(game.nearest(x) - x) < game.eta
        gains = (f(game.minimal)[:, None] - f(np.linspace(0, 4, 4001))).min(axis=2)
        bar, x, gain = game.best_play()
        assert gain == pytest.approx(gains.max(), abs=1e-8) and (gain < epsilon or K < 4)
        if game.wins(bar, x):
            assert [holds for _, holds in ledger(game, bar, x)] == [True, False, True, False, False, True]


def test_with_the_opening_k_every_line_holds_in_every_play():
    game = board(1, 4)
    for bar, x in itertools.product(game.minimal, RIVALS):
        assert all(holds for _, holds in ledger(game, bar, x))
    assert game.best_play() == pytest.approx((8 / 3, 2.4, 8 / 15))


def test_the_opening_picture_keeps_its_three_points_apart_and_its_square_square():
    lab = labs.ProofLab()
    pixels = lab.right.transData.transform
    for a, b in itertools.combinations(["_x", "_z", "_bar"], 2):
        assert np.linalg.norm(pixels(drawn(lab, a)) - pixels(drawn(lab, b))) > 30
    square = lab.canvas.parts[lab.right, "_square"].get_window_extent()
    assert square.width == pytest.approx(square.height)


def test_each_step_of_the_proof_adds_to_the_picture():
    lab, parts = labs.ProofStepsLab(), []
    for step in range(1, 7):
        lab.move_controls({"step": step})
        assert lab.sentence.startswith(f"Step {step}.")
        parts.append({part for part in lab.canvas.wanted if part.axes is not lab.sheet})
    assert all(before < after for before, after in itertools.pairwise(parts))


def test_the_cheat_opens_with_no_false_line_and_wins_by_dragging():
    lab = labs.CheatLab()
    assert all(holds for _, holds in ledger(lab.game, lab.game.minimal[lab.values.bar - 1], lab.values.rival))
    drag_to(lab, lab.right, "x̄", *f(0.0))
    assert "YOU WIN" not in lab.sentence
    drag_to(lab, lab.right, "the rival", *f(0.8))
    assert "YOU WIN" in lab.sentence


def test_the_ledger_fits_beside_the_picture(lab):
    for values in {"K": 1, "bar": 1, "rival": 0.8}, {"K": 5, "epsilon": 0.5, "bar": 1, "rival": 3.2}:
        lab.move_controls(values)
        ends = [lab.canvas.parts[lab.sheet, f"_{row}"].get_window_extent().x1 for row in range(1, 7)]
        assert max(ends) < lab.right.yaxis.label.get_window_extent().x1


def test_the_ghost_is_a_contradiction_exactly_in_the_corner():
    lab, game = labs.SupposeLab(), board(1, 4)
    bar, images = f(8 / 3), f(game.grid)
    for f1, f2 in itertools.product((0.6, 1.5, 2.4, 2.5, 3.5, 4.4), (0, 1.1, 1.2, 2.0, 3.2)):
        lab.move_controls({"f1": f1, "f2": f2})
        square = lab.canvas.parts[lab.ax, "the square: holds f(z)"].get_path().vertices
        worst = lab.canvas.parts[lab.ax, "the worst that f(z) could be"].get_xydata()
        held = images[(abs(images - (f1, f2)) < 1).all(axis=1)]
        contradiction = "CONTRADICTION" in lab.sentence
        assert contradiction == (square <= bar).all() == (worst < bar).all()
        assert ("a grid point is there" in lab.sentence) == bool(len(held))
        assert not (contradiction and len(held))


def test_the_fence_is_empty_for_the_minimal_points_alone():
    lab = labs.FenceLab()
    empty = ["holds no other" in after(lab, point=point) for point in range(1, 11)]
    assert empty == brute_force_minimal(f(lab.grid)).tolist()


def test_the_lead_is_drawn_snapped_only_when_k_is_broken():
    lab = labs.CheatLab()
    for rival, snapped in (3.35, False), (0.8, True):
        lab.move_controls({"rival": rival})
        _, end_of_one, _, start_of_other, _ = drawn(lab, "_lead")
        assert (np.linalg.norm(end_of_one - start_of_other) > 0.1) == snapped


def test_the_squares_handle_is_on_the_square_beside_the_star():
    lab = labs.ProofLab()
    lab.move_controls({"rival": 2.4})
    (handle,) = [handle for handle in lab.image.handles if handle["key"] == "1:x̄"]
    assert handles.data_at(lab.right, handle["x"], handle["y"]) == pytest.approx(f(8 / 3), abs=0.01)


def test_with_the_false_k_of_two_nobody_wins():
    game = board(1, 2)
    assert not game.wins(*game.best_play()[:2]) and {0.8, 2.4} <= set(game.grid.round(9))


def test_too_small_a_k_may_be_lucky():
    lab = labs.LuckLab()
    for K, words in (1, "more than ε"), (2, "by luck"), (4, "guarantees"):
        lab.move_controls({"K": K})
        assert words in lab.sentence


def test_the_case_by_hand():
    result = mt.solve(VALLEYS, 1, "exhaustive", divisions=4)
    assert result.X.ravel().tolist() == [1, 2, 3, 4]
    assert result.F.round(9).tolist() == [[1.6, 3.6], [3.2, 3.2], [4.8, 2.8], [6.4, 2.4]]
    assert f(3.0) - f(2.4) == pytest.approx([2.4, 1.2])
