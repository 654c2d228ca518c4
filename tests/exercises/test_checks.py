import math

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.exercises import check, require
from moo_teach.exercises.catalogue import EXERCISES
from moo_teach.exercises.code import Code
from moo_teach.exercises.kinds import Choice, Order
from tests.support import brute_force_minimal

# A plausible wrong answer, and words from the hint that should recognise it.
SLIPS = {
    "1a": ("A", "weak dominance"),
    "1b": (5, "smaller of"),
    "1c": (lambda a, b: all(p <= q for p, q in zip(a, b)), "weak"),
    "2a": ("ABD", "Continuity"),
    "2b": (5, "2-norm"),
    "2c": (lambda g: sum(map(abs, g)), "dual of the max-norm"),
    "3a": ("a", "every axis"),
    "3b": (0.5, "too wide"),
    "3c": (lambda w, eta: math.ceil(w / 2 / eta), "strict"),
    "4a": ("C", "logarithm"),
    "4b": (197, "rounded down"),
    "4c": (lambda b, r, t: (1 - b) ** t, "r draws"),
    "5a": ("A, C and D", "Selection"),
    "5b": (0.015, "orders"),
    "5c": (lambda mu, k, n: mu**n, "right value"),
    "6a": (["A", "D"], "one new point"),
    "6b": (1000, "rounded"),
    "6c": (lambda a, p: a + p, "dropped"),
    "7a": (0.25, "subtracts"),
    "7b": (0.85, "count against"),
    "7c": (lambda s, K: s**K, "every sample"),
    "8a": ("A", "closed"),
    "8b": (0.4, "non-dominated cut"),
    "8c": (lambda a, b: max(a[0], b[0]) <= min(a[1], b[1]), "Nested"),
    "9a": ("A", "natural stop"),
    "9b": (0.006, "better end"),
    "9c": (lambda es, o: [e.operator for e in es].count(o), "attempts"),
    "10a": ("ABD", "strict"),
    "10b": (-1, "true minimum"),
    "10c": (lambda f, rivals: max(a - b for r in rivals for a, b in zip(f, r)), "at once"),
    "11a": ("CD", "prove"),
    "11b": (78.1, "height"),
    "11c": (lambda F, limit: min(a for a, b in F if b < limit), "exactly"),
}


@pytest.mark.parametrize("name", SLIPS)
def test_usual_mistakes_are_recognised(name):
    answer, words = SLIPS[name]
    feedback = check(name, answer)
    assert feedback.status == "wrong" and words in feedback.hint


@pytest.mark.parametrize("name", ["1a", "1b", "1c", "6c"])
@pytest.mark.parametrize(
    "answer", ["<b>", [[1]], math.nan, lambda: 1, lambda *a: 1 / 0, lambda *a: None, lambda *a: "x", 1j]
)
def test_nonsense_gets_a_hint_and_not_an_exception(name, answer):
    feedback = check(name, answer)
    assert feedback.status == "wrong" and feedback.hint


def test_a_students_text_is_escaped():
    def failing(a, b):
        raise ValueError("<script>")

    assert "&lt;script&gt;" in check("1c", failing)._repr_html_()


@pytest.mark.parametrize("name", EXERCISES)
def test_every_listed_mistake_is_wrong_and_gets_its_own_hint(name):
    exercise = EXERCISES[name]
    if isinstance(exercise, Choice):
        slips = [(set(exercise.right) ^ {letter}, hint) for letter, hint in exercise.hints.items()]
    elif isinstance(exercise, Order):
        slips = [(step + exercise.right.replace(step, ""), hint) for step, hint in exercise.hints.items()]
    else:
        slips = [pair[::-1] if isinstance(exercise, Code) else pair for pair in exercise.mistakes.items()]
    for answer, hint in slips:
        feedback = check(name, answer)
        assert not feedback and (hint in feedback.hint or not answer)


def minimal(images):
    return [image for image, keep in zip(images, brute_force_minimal(images)) if keep]


@pytest.mark.parametrize(
    "name, answer",
    [
        ("1c", lambda a, b: all(np.less_equal(a, b)) and a[1] < b[1]),
        ("1c", lambda a, b: mt.dominance.dominates(a[:3], b[:3])),
        ("2c", lambda g: max(map(abs, g[:2]))),
        ("6c", lambda old, new: [p for p in old if p in minimal(old + new)] + minimal(new)),
        ("8c", lambda a, b: a[0] < b[0] <= a[1] < b[1] or b[0] < a[0] < b[1] < a[1]),
        ("11b", 11.85),
        ("11b", 12.2),
    ],
)
def test_nearly_right_answers_are_wrong(name, answer):
    assert not any(check(name, answer, seed=seed) for seed in range(3))


@pytest.mark.parametrize(
    "name, answer",
    [
        ("2c", lambda g: np.linalg.norm(g, np.inf)),
        ("4c", lambda beta, r, t: math.exp(r * t * math.log1p(-beta))),
        ("6c", lambda old, new: np.array(minimal(old + new))),
        ("11b", 12.26),
        ("11b", 12.5),
    ],
)
def test_other_right_answers_are_right(name, answer):
    assert require(name, answer)


def test_a_hint_shows_one_small_case_with_both_results(capsys):
    hint = check("2c", lambda g: print(g) or max(g)).hint
    assert hint.endswith("For the argument (3, -4), your function returned 3, but 4 was expected.")
    assert len(capsys.readouterr().out.splitlines()) == 1
    hint = check("9c", SLIPS["9c"][0]).hint
    assert "a history of a split that was not applied, your function returned 1, but 0 was expected" in hint


@pytest.mark.parametrize("answer", [..., None, lambda a, b: ..., lambda a, b: True])
def test_require_raises_on_a_blank_or_wrong_answer(answer):
    with pytest.raises(AssertionError, match="Exercise 1c"):
        require("1c", answer)


def test_an_interrupted_check_names_the_case():
    def stuck_on_equal_points(F):
        if len(set(F)) < len(F):
            raise KeyboardInterrupt
        return [0] * len(F)

    with pytest.raises(KeyboardInterrupt) as caught:
        check("15c", stuck_on_equal_points)
    assert "the argument [(1, 1), (1, 1)]" in caught.value.__notes__[0]


def test_a_mean_over_two_of_three_objectives_is_recognised():
    def halved(F):
        return mt.dominance.crowding_distance(F) * len(F[0]) / 2

    verdict, hint = EXERCISES["15d"].judge(halved)
    assert verdict == "wrong"
    assert "not always by 2" in hint
