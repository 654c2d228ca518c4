import pytest

from moo_teach import labs
from moo_teach.errors import MooTeachError
from moo_teach.labs import controls, typed
from moo_teach.labs.base import Lab
from moo_teach.labs.guess import Choice, Number
from tests.labs.reader import drag_to, press


class Hill(Lab):
    def make_controls(self):
        return {"x": controls.slider("x", 0, 4, 0.5, 0), "top": controls.counter("top", 5, 9, 5)}

    def make_guess(self):
        return Choice("Where is the top?", ["1", "3"], "3", "See.", reasons={"1": "Too low."}, case={"x": 3})

    def backdrop(self, v):
        self.ax = self.canvas.figure.subplots()
        self.ax.set(xlim=(-1, 5), ylim=(-1, 1))

    def draw(self, v):
        self.handle(self.ax, "x", "x", 0)
        return f"best {self.best_score(v.top - abs(v.x - 3), v.top):g}"


def test_committing_only_records_and_each_wrong_option_has_its_reason():
    reasons = {"<no>": "Look again.", "equal": "They differ."}
    guess = Choice("Is 1 < 2?", ["yes", "<no>", "equal"], "yes", "Count & see.", reasons=reasons, task="Try.")
    assert "Count" not in guess.words.value and "1 &lt; 2" in guess.words.value
    assert press(guess, "<no>").endswith("You said “&lt;no&gt;”.</b> Try.") and not guess.revealed
    assert press(guess, "Reveal").endswith("Look again. <b>In fact it is “yes”.</b> Count &amp; see.")
    assert "Count" not in press(guess, "Ask again") and guess.open
    press(guess, "yes")
    assert press(guess, "Reveal").endswith("“yes”: right.</b> Count &amp; see.")
    press(guess, "Ask again")
    assert "Answer: yes." in press(guess, "Reveal") and guess.value is None


def test_a_wrong_question_is_explained():
    with pytest.raises(MooTeachError, match="not among"):
        Choice("?", ["yes"], "no", "")
    with pytest.raises(MooTeachError, match="each of"):
        Choice("?", ["a", "b", "c"], "a", "", reasons={"b": "No."})


def test_a_reveal_moves_to_the_case_and_is_not_the_readers_score(reader):
    lab = Hill()
    lab.move_controls({"x": 2})
    lab.move_controls({"x": 1})
    assert lab.sentence == "best 4"
    lab.move_controls({"top": 9})
    assert lab.sentence == "best 7"
    press(lab.prediction, "Reveal")
    assert vars(lab.values) == {"x": 3, "top": 5} and lab.sentence == "best 4"


def test_the_answer_comes_when_a_committed_reader_lets_go_at_the_case(reader):
    lab = Hill()
    drag_to(lab, lab.ax, "x", 3, 0)
    assert not lab.predicted
    press(lab.prediction, "1")
    drag_to(lab, lab.ax, "x", 2, 0)
    drag_to(lab, lab.ax, "x", 3, 0, "move")
    assert lab.predicted and not lab.revealed
    drag_to(lab, lab.ax, "x", 3, 0)
    assert lab.revealed and "Too low." in lab.prediction.words.value


@pytest.mark.parametrize(
    "text", ["", "many", "1,5", "nan", "__import__('os')", "1/0", "9^999", "1e999", "2*"]
)
def test_what_is_not_a_number_commits_nothing(text):
    guess = Number("How many?", 1e6, "Lots.")
    guess.field.value = text
    assert "Type a number" in press(guess, "Commit") and guess.open
    guess.field.value = "2e3"
    press(guess, "Commit")
    assert "You said 2,000; it is 1,000,000." in press(guess, "Reveal")


@pytest.mark.parametrize(
    "text, value",
    [("10^6", 1e6), ("10**-2", 0.01), ("2 × 10^(3)", 2000), ("−2^2", -4), ("1/4", 0.25), ("12,500", 12500)],
)
def test_the_ways_to_write_a_number(text, value):
    assert typed.number(text) == pytest.approx(value)


def test_a_reader_may_explore_before_committing_to_a_place(reader):
    lab = labs.DominanceLab()
    drag_to(lab, lab.left, "x̄", 0, 0)
    drag_to(lab, lab.left, "your guess", 1.5, 0)
    assert lab.values.x2 == 0 and not lab.revealed and "Pareto" not in lab.sentence
    press(lab.prediction, "Commit")
    assert "your guess" not in [handle["name"] for handle in lab.image.handles]
    assert "(1.5, 0): from there, a move can help both" in press(lab.prediction, "Reveal")
    assert "your guess" in lab.image.description


def test_a_program_skips_the_guess():
    lab = labs.ConeLab()
    lab.controls["K"].value = 3
    assert "The smallest K" in lab.sentence


def test_asking_again_goes_back_to_the_set_up(reader):
    lab = labs.VariationLab()
    opening = lab.sentence
    press(lab.prediction, "Reveal")
    assert "No mating" in lab.sentence
    press(lab.prediction, "Ask again")
    assert lab.sentence == opening and lab.prediction.open
