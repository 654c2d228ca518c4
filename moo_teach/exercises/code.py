"""The exercise in which a student writes a function."""

import contextlib
import copy
import dis
import io
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from types import CodeType
from typing import Any

import numpy as np

from moo_teach.exercises.kinds import BLANK, RIGHT, Verdict

Case = tuple[Any, ...]
Function = Callable[..., Any]
LONGEST = 300  # characters of a value in a hint
CARET = "In Python, ^ is not a power. Write ** for that, as in 2**3."


def shown(value: Any) -> str:
    """A value as a student would type it."""
    with np.printoptions(legacy="1.25"):  # 3.0, not np.float64(3.0)
        text = f"{value:.10g}" if isinstance(value, float) else " ".join(repr(value).split())
    return text if len(text) <= LONGEST else text[:LONGEST] + "…"


def _listed(*case: Any) -> str:
    return f"the argument{'s' * (len(case) > 1)} {', '.join(map(shown, case))}"


def _same(got: Any, wanted: Any) -> bool:
    if isinstance(wanted, dict):
        return got.keys() == wanted.keys() and all(_same(got[key], wanted[key]) for key in wanted)
    if isinstance(wanted, list | tuple):
        return len(got) == len(wanted) and all(map(_same, got, wanted))
    return np.ndim(got) == 0 and math.isclose(got, wanted, rel_tol=1e-6, abs_tol=1e-15)


def _outcome(function: Function, case: Case) -> Any:
    """What the function returns, or the error that it raises."""
    try:
        return function(*copy.deepcopy(case))
    except Exception as error:
        return error


def _uses_caret(code: object) -> bool:
    """Whether this compiled code, or a comprehension inside it, has the operator ^."""
    if not isinstance(code, CodeType):
        return False
    operators = [step.argrepr for step in dis.get_instructions(code) if step.opname == "BINARY_OP"]
    return "^" in operators or any(map(_uses_caret, code.co_consts))


@dataclass(frozen=True)
class Code:
    """A function, compared with `right` on the `edges` and on `count` cases from `draw`.

    `mistakes` maps hints to functions that make a usual mistake. `form` tidies both results before they
    are compared, as `sorted` does if their order is free. `describe` puts a case in words. `needs` maps
    the names of the functions that an answer calls to the exercises in which they are written. `returns`
    is the type of the result, and `holds` that of its members, if later steps depend on them. For a mistake
    that is not listed, `diagnose(case, got, wanted)` may say what is wrong with one result.
    """

    right: Function
    draw: Callable[[np.random.Generator], Case]
    hint: str
    mistakes: Mapping[str, Function]
    _: KW_ONLY
    edges: Sequence[Case] = ()
    count: int = 200
    form: Function = copy.copy
    describe: Callable[..., str] = _listed
    needs: Mapping[str, str] = field(default_factory=dict)
    returns: type = object
    holds: type = object
    diagnose: Callable[[Case, Any, Any], str] | None = None

    def cases(self, seed: int) -> list[Case]:
        rng = np.random.default_rng(seed)
        return [*self.edges, *(self.draw(rng) for _ in range(self.count))]

    def wanted(self, case: Case) -> Any:
        return self.right(*copy.deepcopy(case))

    def agree(self, got: Any, wanted: Any) -> bool:
        if isinstance(got, Exception) or isinstance(wanted, Exception):
            return type(got) is type(wanted)
        try:
            return _same(self.form(got), self.form(wanted))
        except (TypeError, ValueError, OverflowError, AttributeError, LookupError):
            return False

    def judge(self, answer: Any, seed: int = 0) -> Verdict:
        if not callable(answer):
            return "wrong", "Pass the function itself, without calling it."
        cases = self.cases(seed)
        with contextlib.redirect_stdout(io.StringIO()):
            results = [self._attempt(answer, case) for case in cases]
        if all(result is ... for result in results):
            return BLANK
        if all(result is None for result in results):
            return "wrong", "Your function returns nothing. End it with return."
        tried = list(zip(cases, results))
        failed = [(case, got) for case, got in tried if not self.agree(got, self.wanted(case))]
        if not failed:
            return self._judge_types(results)
        case, got = min(failed, key=lambda failure: len(self.describe(*failure[0])))
        _outcome(answer, case)  # once more, so that what it prints is seen for this case alone
        hint = self._usual_mistake(answer, tried)
        if not hint and self.diagnose:
            hint = self.diagnose(case, got, self.wanted(case))
        did = (
            f"raised {type(got).__name__}: {got}" if isinstance(got, Exception) else f"returned {shown(got)}"
        )
        return "wrong", (
            f"{hint or self.hint}\nFor {self.describe(*case)}, your function {did}, "
            f"but {shown(self.wanted(case))} was expected."
        )

    def _attempt(self, answer: Function, case: Case) -> Any:
        """A student who interrupts an endless loop is told which case led to it."""
        try:
            return _outcome(answer, case)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"Your function was at work on {self.describe(*case)}. Does every loop end?")
            raise

    def _usual_mistake(self, answer: Function, tried: list[tuple[Case, Any]]) -> str:
        for hint, mistake in self.mistakes.items():
            if all(self.agree(got, _outcome(mistake, case)) for case, got in tried):
                return hint
        return CARET if _uses_caret(getattr(answer, "__code__", None)) else ""

    def _judge_types(self, results: list[Any]) -> Verdict:
        allowed = {int: int | np.integer, set: set | frozenset}.get(self.returns, self.returns)
        start = "The values are right, but later steps need"
        for got in results:
            if not isinstance(got, allowed):
                return "wrong", f"{start} the type {self.returns.__name__}, not {type(got).__name__}."
            members: Any = () if self.holds is object else got
            for member in members:
                if not isinstance(member, self.holds):
                    wanted = self.holds.__name__
                    return (
                        "wrong",
                        f"{start} each member to be of type {wanted}, not {type(member).__name__}.",
                    )
        return RIGHT
