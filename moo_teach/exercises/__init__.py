"""The checks behind the exercises. `check("1a", answer)` replies at once and never stops a notebook."""

from typing import Any

from moo_teach.errors import MooTeachError
from moo_teach.exercises.catalogue import EXERCISES
from moo_teach.exercises.kinds import BLANK, Feedback

__all__ = ["check"]


def check(name: str, answer: Any = ...) -> Feedback:
    """Judge an answer. The result is true if it is right, and shows a hint if it is not."""
    if not isinstance(name, str) or name not in EXERCISES:
        raise MooTeachError(f"There is no exercise {name!r}. Use the name in the lesson, such as '1a'.")
    return Feedback(name, *(BLANK if answer is ... or answer is None else EXERCISES[name].judge(answer)))
