import math

import nbformat
import pytest

import moo_teach as mt
from moo_teach.exercises import check
from moo_teach.exercises.catalogue import EXERCISES
from tests.support import LESSONS, ROOT

# A plausible wrong answer to each exercise, and words from the hint that should recognise it.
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


def verdicts(path):
    """Run a notebook's exercise cells, and collect what the checks say."""
    found = []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code" and 'check("' in cell.source:
            exec(cell.source, {"mt": mt, "check": lambda *args: found.append(check(*args))})  # noqa: S102
    return {feedback.exercise: feedback.status for feedback in found}


def test_the_worked_solutions_are_accepted():
    assert verdicts(ROOT / "notebooks/solutions/worked_solutions.ipynb") == dict.fromkeys(
        EXERCISES, "correct"
    )


@pytest.mark.parametrize("number", range(1, len(LESSONS)))
def test_each_lesson_has_three_exercises_and_blanks_are_not_accepted(number):
    found = verdicts(LESSONS[number])
    assert found == {f"{number}{letter}": "unanswered" for letter in "abc"}
    assert not any(check(name) for name in found)


@pytest.mark.parametrize("name", EXERCISES)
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
