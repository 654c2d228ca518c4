"""`lipschitz_bounds`: rule out what a gradient cannot reveal, run the search, and report its bracket."""

from dataclasses import dataclass, field

import numpy as np
import sympy as sp

from moo_teach import arguments, display
from moo_teach.arrays import Array, frozen
from moo_teach.calculus.continuity import find_jump
from moo_teach.calculus.domain import find_undefined
from moo_teach.calculus.model import Model
from moo_teach.errors import MooTeachError
from moo_teach.lipschitz.search import FLAT, Round, SlopeSearch
from moo_teach.lipschitz.steepness import Norm, no_constant, on_free_variables, read_norm
from moo_teach.problem import Problem, require_formulas
from moo_teach.progress import progress_bar
from moo_teach.stored import stored


@stored
@dataclass(frozen=True, repr=False, eq=False)
class LipschitzBound(display.Report):
    """A proved bracket on the smallest Lipschitz constant of one objective, from `lipschitz_bounds`.

    Attributes
    ----------
    upper : float
        Guaranteed to be a Lipschitz constant: |f(x) − f(y)| ≤ upper·‖x − y‖ throughout the box.
    lower : float
        A slope that is attained, so no constant is smaller.
    witness : array
        A point where the slope is at least `lower`.
    converged : bool
        False if the search stopped with a bracket wider than `rtol`. It is valid all the same.
    boxes : int
        How many boxes were examined.
    norm : 1, 2 or "inf"
        The norm of distances.
    gradient : tuple
        The partial derivatives, as SymPy formulas.
    history : tuple
        For each round: its `lower` and `upper`, the `boxes` examined, and their `bounds` on the slope.

    Examples
    --------
    >>> import moo_teach as mt
    >>> (bound,) = mt.lipschitz_bounds(mt.Problem("x^2", {"x": (-1, 3)}))
    >>> round(bound.upper, 2), bound.witness.tolist()
    (6.0, [3.0])
    """

    lower: float
    upper: float
    witness: Array
    converged: bool
    boxes: int
    norm: Norm
    gradient: tuple[sp.Expr, ...]
    history: tuple[Round, ...] = field(repr=False)

    def __repr__(self) -> str:
        note = "" if self.converged else "; the search stopped short of rtol, so the bracket is wider"
        return (
            f"K between {display.rounded_down(self.lower, 6)} (attained) and "
            f"{display.rounded_up(self.upper, 6)} (proved), from {display.count(self.boxes, 'box')}{note}"
        )


def _require_continuous(model: Model, objective: int) -> None:
    """Raise unless the objective is proved defined and continuous on the whole box."""
    undefined = model.violations[objective]
    if model.constraints or model.integers.any():  # a constant is for infeasible points as well
        undefined = find_undefined(model.objectives[objective], model.variables, model.box)
    if undefined is not None:
        raise no_constant(
            model, objective, undefined.place, f"we could not rule out that {undefined.failure}"
        )
    jump = find_jump(on_free_variables(model, objective), model.variables, model.box)
    if jump is not None:
        raise no_constant(model, objective, jump.place, jump.failure)


def _bracket(problem: Problem, search: SlopeSearch, norm: Norm, rtol: float, budget: int) -> LipschitzBound:
    history = []
    examined = 0
    with progress_bar(budget, "boxes", False) as reached:
        for latest in search.rounds(rtol):
            history.append(latest)
            examined += latest.boxes.size
            reached(examined)
            if examined >= budget:
                break
    if latest.upper == np.inf:
        raise search.unbounded()
    return LipschitzBound(
        lower=latest.lower,
        upper=latest.upper,
        witness=frozen(search.witness),
        converged=latest.upper <= max(latest.lower * (1 + rtol), FLAT),
        boxes=examined,
        norm=norm,
        gradient=problem.gradients[search.objective],
        history=tuple(history),
    )


def lipschitz_bounds(
    problem: Problem, norm: Norm = "inf", rtol: float = 1e-3, *, budget: int = 1_500_000
) -> list[LipschitzBound]:
    """Prove how fast each objective can change: a bracket on its smallest Lipschitz constant.

    K is a Lipschitz constant of f if |f(x) − f(y)| ≤ K·‖x − y‖ for all x and y within the bounds.
    Constraints play no part. A whole variable counts as real, from its first whole number to its last.

    Parameters
    ----------
    problem : Problem
    norm : "inf", 2 or 1, default "inf"
        How the distance ‖x − y‖ is measured. The grid methods of `solve` need "inf", the max-norm.
    rtol : float, default 0.001
        Stop once upper ≤ (1 + rtol)·lower.
    budget : int, default 1,500,000
        Or stop after the round in which so many boxes have been examined for one objective.

    Returns
    -------
    list of LipschitzBound
        One for each objective. Guaranteed: `upper` is a Lipschitz constant, and none is below `lower`.

    Raises
    ------
    MooTeachError
        If an objective jumps, is undefined somewhere, or has a slope that could not be bounded.

    Examples
    --------
    >>> import moo_teach as mt
    >>> bound = mt.lipschitz_bounds(mt.problems.pol())[0]
    >>> round(bound.lower, 1), round(bound.upper, 1), bound.converged
    (46.0, 46.1, True)
    """
    require_formulas(problem, "A Lipschitz constant is proved by differentiating the formulas")
    norm = read_norm(norm)
    rtol = arguments.positive(rtol, "rtol")
    budget = arguments.whole(budget, "budget")
    try:
        searches = []  # all are started first, so that a refusal comes before any long search
        for objective in range(len(problem.objectives)):
            _require_continuous(problem.model, objective)
            searches.append(SlopeSearch(problem.model, objective, norm))
        return [_bracket(problem, search, norm, rtol, budget) for search in searches]
    except RecursionError:
        raise MooTeachError(
            "A formula is nested too deeply to differentiate. Simplify it, or use method='branch_and_bound'."
        ) from None
