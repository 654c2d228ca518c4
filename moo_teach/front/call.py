"""`pareto_front`: pick the method that can prove something, and say why."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import sympy as sp

from moo_teach import arguments, display
from moo_teach.arguments import Numbers
from moo_teach.calculus.model import Model
from moo_teach.calculus.quadratic import as_polynomial
from moo_teach.calculus.translate import to_sympy
from moo_teach.certify.outcome import Outcome, as_result
from moo_teach.convex.recognise import NotProvedConvex
from moo_teach.convex.relaxation import Relaxation
from moo_teach.front.by_boxes import by_boxes
from moo_teach.front.by_planes import by_planes
from moo_teach.front.tolerance import read_tolerance
from moo_teach.problem import Problem, reduction_of, require_formulas
from moo_teach.result import Result

Tolerances: TypeAlias = str | Numbers | Sequence[str | float] | Mapping[str, str | float]
PLANES = "supporting_planes"
BOXES = "branch_and_bound"
LEAST_BUDGET = 2  # one box and its centre


def _in_few_words(part: sp.Expr) -> str:
    """A part of a formula itself, or what kind of thing it is if it would be cut short."""
    text = display.brief(to_sympy(part))
    if not text.endswith("..."):
        return text
    if as_polynomial(part) is not None:
        return "a long quadratic"
    if part.is_Add:
        return "a long sum"
    return "a long product" if part.is_Mul else "a long part of the formula"


def _relaxation(problem: Problem, model: Model) -> tuple[Relaxation | None, str]:
    """The problem as planes and atoms if it is proved convex, and the reason for the choice of method."""
    if (model.integers & (model.widths > 0)).any():
        return None, "some variables take only separate values"
    try:
        relaxation = Relaxation(model)
    except NotProvedConvex as refusal:
        if refusal.formula >= len(problem.labels):
            where = "the constraints were not proved to give a convex set"
        else:
            shape = "concave" if problem.maximize[refusal.formula] else "convex"
            where = f"{problem.labels[refusal.formula]} was not proved {shape}"
        _, part = refusal.part.as_coeff_Mul()  # its sign may be only that of a maximised objective
        return None, f"{where}: no rule covers {_in_few_words(part)}"
    return relaxation, f"the problem is proved {'linear' if relaxation.is_linear else 'convex'}"


def choice_of_method(problem: Problem, epsilon: Tolerances) -> tuple[str, str]:
    """The method that `pareto_front` would start with, and why. It checks ε, and runs nothing."""
    model = reduction_of(problem).tightened
    read_tolerance(problem, model, epsilon)
    relaxation, reason = _relaxation(problem, model)
    return BOXES if relaxation is None else PLANES, reason


def _shortfall(outcome: Outcome) -> float:
    """How many times the ε that was asked for has been proved."""
    if outcome.stopped == "infeasible":
        return 0.0
    return float((outcome.proved / outcome.asked).max()) if len(outcome.X) else np.inf


def pareto_front(
    problem: Problem,
    epsilon: Tolerances = "1%",
    *,
    budget: int = 5_000_000,
    progress: bool = True,
) -> Result:
    """Find the trade-offs of a problem, with a proof that nothing much better exists.

    A problem that is proved linear or convex is solved with supporting planes, which cope with dozens of
    variables. Any other goes to branch and bound, which copes with a handful.

    Parameters
    ----------
    problem : Problem
    epsilon : str or float, or one for each objective, default "1%"
        The tolerance. A number is in the objective's own units. A percentage is a share of the objective's
        range over the front, as estimated from the points found. Where that range is 0, ε is about a
        ten-millionth of how much the objective varies within the bounds.
    budget : int, default 5,000,000
        The most evaluations. If they run out, the result gives the larger ε that was proved.
    progress : bool, default True
        Show a bar once the run has lasted about a second.

    Returns
    -------
    Result
        Guaranteed, if `guaranteed` is true: every point is feasible; no feasible point beats one by
        `result.epsilon` in every objective; and every feasible point has a returned one that is less than
        `result.epsilon` worse in each. At 1 %, two objectives give about 100 points. `method` and `reason`
        say what was used, and why.

    See Also
    --------
    solve : the methods of the papers, and branch and bound with all its points and its history.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mix = mt.Problem(
    ...     ["3 gas + 5 wind", "2 gas"],
    ...     bounds={"gas": (0, None), "wind": (0, None)},
    ...     labels=["cost", "emissions"],
    ...     constraints="gas + wind == 10",
    ... )
    >>> result = mt.pareto_front(mix)
    >>> result.reason
    'the problem is proved linear'
    >>> result.guarantee
    'Guaranteed: every point is ε-efficient for ε = (0.2, 0.2).'
    >>> result.X[result.choose(limits=[None, 5.001])].round(1).tolist()
    [2.5, 7.5]
    """
    require_formulas(problem, "pareto_front proves its result from the formulas")
    budget = arguments.whole(budget, "budget", least=LEAST_BUDGET)
    model = reduction_of(problem).tightened
    tolerance = read_tolerance(problem, model, epsilon)
    relaxation, reason = _relaxation(problem, model)
    if relaxation is None:
        return as_result(problem, BOXES, by_boxes(model, tolerance, budget, progress), reason)

    planes = by_planes(relaxation, tolerance, budget, progress)
    left = budget - planes.evaluations
    could_do_better = planes.stopped == "precision" or (planes.stopped == "budget" and not len(planes.X))
    if not could_do_better or left < LEAST_BUDGET:
        return as_result(problem, PLANES, planes, reason)
    boxes = by_boxes(model, tolerance, left, progress)
    evaluations = planes.evaluations + boxes.evaluations
    if _shortfall(planes) < _shortfall(boxes):
        return as_result(problem, PLANES, planes._replace(evaluations=evaluations), reason)
    reason += ", but supporting planes did not reach this ε"
    return as_result(problem, BOXES, boxes._replace(evaluations=evaluations), reason)
