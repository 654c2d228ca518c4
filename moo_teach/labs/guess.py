"""A question that the reader answers before the lab does: by a choice, a number, or a place.

A guess is first open, then committed, then revealed. Committing only records it, so that the reader can
try the lab before being told.
"""

import html
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any, TypedDict, Unpack

import ipywidgets as w

from moo_teach.errors import MooTeachError
from moo_teach.labs import controls, typed

TASK = "Try it in the lab, and then press Reveal."
Case = Mapping[str, object]  # values for controls, by name


def never(values: SimpleNamespace) -> bool:
    """For `tried`, when the task has no end that the lab could see. The reader presses Reveal."""
    return False


class Trial(TypedDict, total=False):
    """How a guess is tried in its lab. See `Guess`."""

    case: Case | Callable[[Any], Case]
    task: str
    tried: Callable[[SimpleNamespace], bool]


class Guess:
    """What `Choice`, `Number` and `Place` share.

    Parameters
    ----------
    question : str
        What the reader is asked.
    answer : str
        The explanation, which is shown once the guess is revealed.
    inputs : sequence of widgets
        What the reader answers with.
    case : mapping or callable, optional
        The values of the controls that the question is about. A reveal sets them, and puts every other
        control back as it opened. Ask again puts them all back. Without a case, neither moves anything.
        If the case depends on the guess, give a function of it, which gets None from a reader who did not
        guess.
    task : str, optional
        What to try in the lab, which is shown once the guess is committed.
    tried : callable, optional
        Takes the controls' values, and says whether the reader has done the task, which reveals the answer.
        By default they have done it when they have brought the controls to the case, unless the lab
        opens there.
    """

    def __init__(
        self,
        question: str,
        answer: str,
        inputs: Sequence[w.Widget],
        *,
        case: Case | Callable[[Any], Case] | None = None,
        task: str = TASK,
        tried: Callable[[SimpleNamespace], bool] | None = None,
    ) -> None:
        self.question = question
        self.answer = answer
        self.case = case
        self.task = task
        self.tried = tried
        self.value: Any = None  # what was committed
        self.revealed = False
        self.changed: Callable[[], None] = lambda: None  # the lab redraws
        self.show_case: Callable[[], None] = lambda: None  # the lab moves to the case
        self.show_opening: Callable[[], None] = lambda: None  # the lab moves back to where it opened
        self.words = w.HTML().add_class("moo-words")
        self._inputs = controls.row(*inputs, _button("Reveal", self.reveal))
        self._reveal = _button("Reveal", self.reveal, "primary")
        self._again = _button("Ask again", self._ask_again)
        heading = w.HBox([self.words, self._reveal, self._again])
        self.widget = w.VBox([heading, self._inputs]).add_class("moo-guess")
        self.ask()

    @property
    def open(self) -> bool:
        """Whether the reader has neither committed to a guess nor asked for the answer."""
        return self.value is None and not self.revealed

    def asked(self) -> Case | None:
        """The case to show to this reader."""
        return self.case(self.value) if callable(self.case) else self.case

    def ask(self) -> None:
        """Forget the guess, and put the question again."""
        self.value = None
        self.revealed = False
        self._show(f"<b>Predict.</b> {html.escape(self.question)}")

    def _ask_again(self) -> None:
        """The picture goes back first, or the question would stand over its own answer."""
        if self.case is not None:
            self.show_opening()
        self.ask()

    def commit(self, value: Any) -> None:
        """Record a guess, and say what to try. The answer stays hidden."""
        self.value = value
        self.revealed = False
        self._show(self._words(f"{self.said(value)}.", self.task))

    def reveal(self) -> None:
        """Give the answer, and move the picture to the case that was asked."""
        self.explain()
        self.show_case()

    def explain(self) -> None:
        """Give the answer, and leave the controls where they are."""
        self.revealed = True
        if self.value is None:
            self._show(self._words(self.solution(), self.answer))
        elif reason := self.reason(self.value):  # it follows the guess, and the answer follows the truth
            guessed = self._words(f"{self.said(self.value)}.", reason)
            self._show(f"{guessed} <b>{html.escape(self.correction())}</b> {html.escape(self.answer)}")
        else:
            self._show(self._words(self.verdict(self.value), self.answer))

    def said(self, value: Any) -> str:
        """The guess in words, with no hint of whether it is right."""
        raise NotImplementedError

    def verdict(self, value: Any) -> str:
        """The guess beside the truth."""
        raise NotImplementedError

    def reason(self, value: Any) -> str:
        """Why this guess is wrong, if it is."""
        return ""

    def correction(self) -> str:
        """The truth, after the reason against a wrong guess."""
        return self.solution()

    def solution(self) -> str:
        """The truth, for a reader who did not guess."""
        return "Answer:"

    def _words(self, headline: str, rest: str) -> str:
        return f"{html.escape(self.question)} <b>{html.escape(headline)}</b> {html.escape(rest)}"

    def _show(self, words: str) -> None:
        self.words.value = words
        controls.show(self._inputs, self.open)
        controls.show(self._reveal, not self.open and not self.revealed)
        controls.show(self._again, not self.open)
        self.changed()


def _button(label: str, act: Callable[[], None], style: str = "") -> w.Button:
    button = controls.button(label)
    button.button_style = style
    button.layout.flex = "none"
    button.on_click(lambda _: act())
    return button


class Choice(Guess):
    """A question with options. One click on an option commits to it.

    Parameters
    ----------
    question, answer : str
        What is asked, and the explanation of the right option.
    options : sequence of str
        The labels of the buttons.
    right : str
        The right option.
    reasons : mapping of str to str, optional
        For each wrong option, why it is wrong. A reader sees only the reason for their own.
    case, task, tried : optional
        As for `Guess`.

    Examples
    --------
    >>> guess = Choice("Is 91 prime?", ["yes", "no"], "no", "It is 7 × 13.", reasons={"yes": "Try 7."})
    >>> guess.commit("yes")
    >>> guess.revealed
    False
    >>> guess.reveal()
    >>> guess.words.value
    'Is 91 prime? <b>You said “yes”.</b> Try 7. <b>In fact it is “no”.</b> It is 7 × 13.'
    """

    def __init__(
        self,
        question: str,
        options: Sequence[str],
        right: str,
        answer: str,
        *,
        reasons: Mapping[str, str] | None = None,
        **trial: Unpack[Trial],
    ) -> None:
        if right not in options:
            raise MooTeachError(f"The right option {right!r} is not among {list(options)}. Add it to them.")
        wrong = [option for option in options if option != right]
        if reasons is not None and set(reasons) != set(wrong):
            raise MooTeachError(f"There are reasons for {list(reasons)}. Give one for each of {wrong}.")
        self.options = list(options)
        self.right = right
        self.reasons = dict(reasons or {})
        buttons = [_button(option, partial(self.commit, option), "primary") for option in options]
        super().__init__(question, answer, buttons, **trial)

    def said(self, value: str) -> str:
        return f"You said “{value}”"

    def verdict(self, value: str) -> str:
        truth = "right" if value == self.right else f"it is “{self.right}”"
        return f"{self.said(value)}: {truth}."

    def reason(self, value: str) -> str:
        return self.reasons.get(value, "")

    def correction(self) -> str:
        return f"In fact it is “{self.right}”."

    def solution(self) -> str:
        return f"Answer: {self.right}."


class Number(Guess):
    """A question that is answered by typing a number, and pressing Enter or Commit.

    Parameters
    ----------
    question, answer : str
        What is asked, and the explanation of the right number.
    right : float
        The right number.
    reasons : callable, optional
        Takes the guess, and returns why it is wrong, or "".
    case, task, tried : optional
        As for `Guess`.

    Examples
    --------
    >>> guess = Number("How many bytes are in a megabyte?", 1e6, "Mega means a million.")
    >>> guess.enter("2^20")
    >>> guess.verdict(guess.value)
    'You said 1,048,576; it is 1,000,000.'
    """

    def __init__(
        self,
        question: str,
        right: float,
        answer: str,
        *,
        reasons: Callable[[float], str] | None = None,
        **trial: Unpack[Trial],
    ) -> None:
        self.right = right
        self.reasons = reasons
        self.field = controls.field(w.Text, "your guess", "", 220, placeholder="a number")
        self.field.continuous_update = True
        commit = _button("Commit", lambda: self.enter(self.field.value), "primary")
        super().__init__(question, answer, [self.field, commit], **trial)

    def enter(self, text: str) -> None:
        """Commit to the number in this text, or say how to write one."""
        try:
            number = typed.number(text)
        except MooTeachError as error:
            self.ask()
            self.words.value += f" <b>{html.escape(str(error))}</b>"
        else:
            self.commit(number)

    def said(self, value: float) -> str:
        return f"You said {value:,.10g}"

    def verdict(self, value: float) -> str:
        return f"{self.said(value)}; it is {self.right:,.10g}."

    def reason(self, value: float) -> str:
        return self.reasons(value) if self.reasons else ""

    def correction(self) -> str:
        return f"In fact it is {self.right:,.10g}."

    def solution(self) -> str:
        return f"Answer: {self.right:,.10g}."


class Place(Guess):
    """A question that is answered by dragging a marker in the picture.

    Parameters
    ----------
    question, answer : str
        What is asked, and the explanation. It must read rightly after a wrong place too.
    x, y : FloatSlider
        The sliders that hold the marker's place.
    judge : callable
        Takes x and y, and returns a few words on how good that place is.
    panel : int, optional
        The number of the lab's panel that holds the marker, counted from 0.
    case, task, tried : optional
        As for `Guess`.

    Examples
    --------
    >>> x, y = controls.slider("x", -1, 1, 0.5, 1), controls.slider("y", -1, 1, 0.5, 1)
    >>> guess = Place("Where is x² + y² least?", x, y, lambda x, y: f"it is {x * x + y * y}.", "At (0, 0).")
    >>> guess.verdict((1, 0))
    'You chose (1, 0): it is 1.'
    """

    def __init__(
        self,
        question: str,
        x: w.FloatSlider,
        y: w.FloatSlider,
        judge: Callable[[float, float], str],
        answer: str,
        panel: int = 0,
        **trial: Unpack[Trial],
    ) -> None:
        self.sliders = {"guess x": x, "guess y": y}
        self.judge = judge
        self.panel = panel
        commit = _button("Commit", lambda: self.commit((x.value, y.value)), "primary")
        super().__init__(question, answer, [x, y, commit], **trial)

    def said(self, value: tuple[float, float]) -> str:
        return f"You chose ({value[0]:zg}, {value[1]:zg})"

    def verdict(self, value: tuple[float, float]) -> str:
        return f"{self.said(value)}: {self.judge(*value)}"
