"""The game in which the reader is CPOS."""

import contextlib

import numpy as np
import pytest

from moo_teach import labs
from moo_teach.cpos import endpoint_error, reference_set
from moo_teach.labs.cpos.board import PROBLEM, Board, Refusal
from moo_teach.labs.cpos.scenes import true_set
from tests.labs.reader import drag_to
from tests.support import brute_force_minimal

# The way to the goal that lesson 8 gives.
WAY = [
    ("bin", {"solution": "B"}),
    ("cut", {"solution": "A", "at": 2.5}),
    ("bin", {"solution": "A1"}),
    ("cut", {"solution": "A2", "at": 4.9}),
    ("bin", {"solution": "A4"}),
    ("join", {"solution": "C", "partner": "D"}),
    ("merge", {"solution": "D", "partner": "C"}),
]


def play(lab, move, values):
    lab.move_controls(values)
    lab.controls[move].click()
    return lab.sentence


def test_the_hidden_regions_are_the_true_ones():
    assert endpoint_error(reference_set(PROBLEM), true_set(PROBLEM)) < 1e-3


def test_the_lessons_way_wins_and_cpos_then_finds_the_regions():
    lab = labs.BoardLab()
    for move, values in WAY:
        assert "reached the goal" not in lab.sentence and "Pareto" not in lab.image.description
        assert "Refused" not in play(lab, move, values)
    assert "reached the goal in 7 moves (your best is 7)" in lab.sentence
    mine = tuple(sorted(lab.board.solutions.values()))
    assert "where it stops" in play(lab, "go", {})
    assert (
        lab.run.history.populations[0] == mine and endpoint_error(lab.run.intervals, true_set(PROBLEM)) < 0.05
    )
    assert "reached the goal" in play(lab, "undo", {})
    assert "Goal:" in play(lab, "undo", {}) and lab.controls["solution"].options == ("A3", "C", "D")


@pytest.mark.parametrize(
    "move, values, reason, circled",
    [
        ("cut", {"at": 9}, "not inside A", None),
        ("cut", {"at": 3.5}, "must be dominated", "ring"),
        ("bin", {}, "Only a solution of degree −1", "ring"),
        ("join", {}, "Both mates must have degree 1, and A", "cross"),
        ("join", {"solution": "C"}, "Both mates must have degree 1, and B", "cross"),
        ("join", {"solution": "B"}, "takes two solutions", None),
        ("merge", {"solution": "C", "partner": "D"}, "does not lie inside", None),
    ],
)
def test_a_refusal_gives_its_reason_and_points_at_the_evidence(move, values, reason, circled):
    lab = labs.BoardLab()
    assert reason in play(lab, move, values) and len(lab.boards) == 1
    assert ("rival ★" in lab.sentence) == (circled == "cross")
    assert ("Nothing that was seen dominates" in lab.sentence) == (circled == "ring")


def test_the_refusals_that_take_some_moves_to_reach():
    with pytest.raises(Refusal, match="A host must have degree 1"):
        Board.opening().cut("B", 7).merge("B1", "A")
    with pytest.raises(Refusal, match="contains the other"):
        Board.opening().join("C", "D").join("C", "D")


def test_a_click_on_a_bar_chooses_it_and_brings_the_scissors():
    lab = labs.BoardLab()
    drag_to(lab, lab.ax, "", 7, lab.heights()["B"] - 0.03, kind="click")
    assert (lab.values.solution, lab.values.at) == ("B", 7)


def test_no_play_loses_true_ground_that_was_sampled_or_makes_a_piece_of_a_flawless():
    rng, start, accepted = np.random.default_rng(0), Board.opening(), 0
    good = set(start.pool[brute_force_minimal(PROBLEM.evaluate(start.pool))])
    for _ in range(10):
        board = start
        for _ in range(40):
            name, partner = map(str, rng.choice(list(board.solutions), 2))
            moves = [
                ("cut", rng.uniform(*board.solutions[name])),
                ("bin",),
                ("join", partner),
                ("merge", partner),
            ]
            move, *rest = moves[rng.integers(4)]
            with contextlib.suppress(Refusal):
                board = getattr(board, move)(name, *rest)
                accepted += 1
        verdicts = np.concatenate(list(board.verdicts.values()))
        assert (verdicts == ~brute_force_minimal(PROBLEM.evaluate(board.pool))).all()
        assert all(board.degree(name) < 1 for name in board.solutions if name.startswith("A"))
        true = [x for x in good if any(low <= x <= high for low, high in true_set(PROBLEM))]
        assert all(any(low <= x <= high for low, high in board.solutions.values()) for x in true)
    assert accepted > 80


def test_no_move_leaves_a_solution_as_its_own_partner():
    lab = labs.BoardLab()
    for move, values in WAY:
        play(lab, move, values)
        assert lab.values.partner != lab.values.solution
