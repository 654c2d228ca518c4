"""What a certifying search has found, and its translation into a `Result` in the user's terms."""

from typing import NamedTuple

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.problem import Problem, reduction_of
from moo_teach.result import Result

REASONS = {
    "budget": "The budget of evaluations ran out",
    "memory": "The limit on kept points and boxes was reached",
    "precision": "Floating-point precision ran out",
    "interrupted": "The run was interrupted",
}


class Outcome(NamedTuple):
    """Points of the reduced problem with their minimised values. They cover the front to within `proved`."""

    X: Array
    F: Array
    asked: Array
    proved: Array
    stopped: str
    iterations: int
    evaluations: int
    history: tuple = ()


def _claim(outcome: Outcome, has_constraints: bool) -> str:
    if outcome.stopped == "finished":
        return f"Guaranteed: every point is ε-efficient for ε = {display.rounded_up(outcome.asked, 12)}."
    if outcome.stopped == "infeasible":
        return "Proved infeasible: no point within the bounds meets all the constraints. Loosen one."
    reason = REASONS[outcome.stopped]
    if has_constraints and not len(outcome.X):
        return (
            f"Not guaranteed: {reason.lower()} before any point could be proved feasible. The set may be "
            "empty, or too thin, as when two constraints make an equality. State that with =, "
            "or allow a tolerance."
        )
    why = f"{reason} before ε = {display.numbers(outcome.asked, 12)} was proved."
    if not np.isfinite(outcome.proved).all():
        return f"Not guaranteed: no finite ε was proved. {why}"
    return f"Guaranteed only for the larger ε = {display.rounded_up(outcome.proved)}. {why}"


def as_result(problem: Problem, method: str, outcome: Outcome, reason: str = "") -> Result:
    is_guaranteed = len(outcome.X) > 0 and np.isfinite(outcome.proved).all()
    return Result(
        problem=problem,
        method=method,
        X=reduction_of(problem).points(outcome.X),
        F=outcome.F * problem.model.signs + 0.0,
        epsilon=outcome.proved,
        iterations=outcome.iterations,
        evaluations=outcome.evaluations,
        confidence=1.0 if is_guaranteed else 0.0,
        guarantee=_claim(outcome, has_constraints=bool(problem.constraints)),
        stopped=outcome.stopped,
        history=outcome.history,
        reason=reason,
    )
