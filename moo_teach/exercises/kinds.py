"""What a check replies, and three kinds of exercise: choose, put in order, and calculate."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Protocol

from moo_teach import arguments, display
from moo_teach.errors import MooTeachError

Verdict = tuple[str, str]
BLANK: Verdict = "unanswered", "Replace the ... with your answer and run the cell again."
RIGHT: Verdict = "correct", ""


@dataclass(frozen=True, repr=False)
class Feedback(display.Report):
    exercise: str
    status: str  # "correct", "wrong" or "unanswered"
    hint: str

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        word = {"correct": "✓ Correct", "wrong": "✗ Not yet", "unanswered": "Not answered yet"}[self.status]
        return f"Exercise {self.exercise}: {word}.\n{self.hint}".strip()


class Exercise(Protocol):
    def judge(self, answer: Any) -> Verdict: ...


def _letters(answer: Any) -> str:
    """The letters of an answer such as "a, b" or ["A", "B"], in order."""
    text = "".join(map(str, answer)) if isinstance(answer, list | tuple | set) else str(answer)
    return re.sub(r"\bAND\b|[\s,;()]", "", text.upper())


@dataclass(frozen=True)
class Choice:
    """Any number of letters. `hints` has one for each option, given when that option is judged wrongly."""

    right: str
    hints: dict[str, str]

    def judge(self, answer: Any) -> Verdict:
        letters = set(_letters(answer))
        if not letters:
            return BLANK
        if not letters <= set(self.hints):
            return (
                "wrong",
                f'Answer with letters from {", ".join(sorted(self.hints))} in quotes, such as "A" or "AB".',
            )
        misjudged = sorted(letters - set(self.right)) or sorted(set(self.right) - letters)
        return ("wrong", self.hints[misjudged[0]]) if misjudged else RIGHT


@dataclass(frozen=True)
class Order:
    """Lettered steps, of which each needs the one before. `hints` says why, for all but the first."""

    right: str
    hints: dict[str, str]

    def judge(self, answer: Any) -> Verdict:
        letters = _letters(answer)
        if not letters:
            return BLANK
        example = "".join(sorted(self.right))
        if isinstance(answer, set) or sorted(letters) != sorted(self.right):
            return "wrong", f'Give every letter once, in quotes, such as "{example}".'
        needs = {later: earlier for earlier, later in pairwise(self.right)}
        for step in letters:
            if step in needs and letters.index(needs[step]) > letters.index(step):
                return "wrong", f"{step} comes too early. {self.hints[step]}"
        return RIGHT


@dataclass(frozen=True)
class Number:
    """A number. `mistakes` maps the results of usual mistakes to hints.

    For a minimum that is read off approximate results, `excess` allows that much more, but no less, and
    `too_low` is the hint for an answer that falls just short.
    """

    right: float
    hint: str
    mistakes: dict[float, str]
    tolerance: float = 0.005
    excess: float = 0.0
    too_low: str = ""

    def judge(self, answer: Any) -> Verdict:
        try:
            value = arguments.real(answer, "The answer")
        except MooTeachError:
            return "wrong", "Answer with one number, without quotes and with a decimal point, such as 2.5."
        if -self.tolerance <= value - self.right <= self.tolerance + self.excess:
            return RIGHT
        if 0 < self.right - value <= 2 * self.excess:
            return "wrong", self.too_low or self.hint
        return "wrong", next(
            (h for slip, h in self.mistakes.items() if abs(value - slip) <= self.tolerance + self.excess),
            self.hint,
        )
