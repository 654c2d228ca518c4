"""The checks behind the exercises. `check("1a", answer)` replies at once and never stops a notebook."""

import contextlib
import io

from moo_teach import arguments
from moo_teach.errors import MooTeachError
from moo_teach.exercises.catalogue import EXERCISES
from moo_teach.exercises.code import Code
from moo_teach.exercises.kinds import BLANK, Feedback
from moo_teach.exercises.own_work import borrowed

__all__ = ["check", "require"]


def check(name: str, answer: object = ..., *, seed: int = 0) -> Feedback:
    """Judge the answer to an exercise, and give a hint if it is wrong.

    Parameters
    ----------
    name : str
        The exercise's name in the lesson, such as "1a" or "C2".
    answer : str, float or callable
        Letters, a number, or the function itself, as the exercise asks.
    seed : int, optional
        A function is tried on many random cases. Another seed draws other ones.

    Returns
    -------
    Feedback
        It is true if the answer is right. Its `status` is "correct", "wrong" or "unanswered", and its `hint`
        says what to look at. A wrong answer raises no error.

    Examples
    --------
    >>> check("3b", 0.25)
    Exercise 3b: ✓ Correct.
    >>> check("3b", 0.5)
    Exercise 3b: ✗ Not yet.
    The larger quotient is too wide for the other objective.
    """
    if not isinstance(name, str) or name not in EXERCISES:
        raise MooTeachError(f"There is no exercise {name!r}. Use the name in the lesson, such as '1a'.")
    exercise = EXERCISES[name]
    seed = arguments.whole(seed, "seed", least=0)
    if answer is ... or answer is None:
        return Feedback(name, *BLANK)
    if not isinstance(exercise, Code):
        return Feedback(name, *exercise.judge(answer))
    feedback = Feedback(name, *exercise.judge(answer, seed))
    if feedback.status == "wrong":  # the fault may lie in an earlier step that this one calls
        notebook = getattr(answer, "__globals__", {})
        for function, step in exercise.needs.items():
            own = getattr(notebook.get(function), "__globals__", None) is notebook  # not an import
            if own and not check(step, notebook[function], seed=seed):
                return Feedback(name, "wrong", f"This step uses {function}(), so finish step {step} first.")
    return feedback


def require(name: str, answer: object = ..., *, seed: int = 0, hidden: bool = False) -> Feedback:
    """Judge an answer for marking: like `check`, but anything other than a right answer raises an error.

    Parameters
    ----------
    name, answer, seed
        As for `check`.
    hidden : bool, optional
        If true, the message shows nothing of the cases that were tried.

    Returns
    -------
    Feedback
        The reply to a right answer.

    Raises
    ------
    AssertionError
        If the answer is wrong or blank, or if a project's step leaves its work to a library.

    Examples
    --------
    >>> require("3b", 0.25)
    Exercise 3b: ✓ Correct.
    >>> require("3b", 0.5)
    Traceback (most recent call last):
    AssertionError: Exercise 3b: ✗ Not yet.
    The larger quotient is too wide for the other objective.
    """
    with (
        contextlib.redirect_stderr(io.StringIO()),  # nbgrader gives no marks to a cell that warns
        contextlib.redirect_stdout(io.StringIO()) if hidden else contextlib.nullcontext(),
    ):
        exercise = EXERCISES.get(str(name))
        seed = arguments.whole(seed, "seed", least=0)
        used = ""
        in_project = str(name)[:1].isalpha()  # a lesson's exercises begin with its number
        if isinstance(exercise, Code) and in_project and callable(answer):
            used = borrowed(answer, exercise, seed)  # before the check can fill a cache of the answer's
        feedback = check(name, answer, seed=seed)
        if used:
            feedback = Feedback(name, "wrong", f"Write this step yourself: your answer calls {used}.")
        elif hidden and feedback.status == "wrong":
            feedback = Feedback(name, "wrong", "Your function fails on a hidden case.")
    if not feedback:
        raise AssertionError(repr(feedback))
    return feedback
